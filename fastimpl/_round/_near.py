"""The field in and around a round body: which route each point takes."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from fastimpl._blocks import pick
from fastimpl._long import long
from fastimpl._round._body import CROWD, Body, batches, near_count
from fastimpl._round._modes import Modes
from fastimpl._round._shapes import Shape
from fastimpl._round._waves import FAINT, Interior, Wave
from fastimpl._types import Array

_TABLE = 1 << 18  # orders times points, at a time
_NARROWEST = 256  # points at a time, below which numpy's overhead would be most of the cost
_SAMPLE = 32  # the size of the modes is found at one point in this many
_CENTRE = 1e-25  # of the core's radius: a point this near the centre has the field's limit there
_ROUNDING = 2.0**-52


def distance(coordinates: Sequence[Array]) -> Array:
    """How far points are from the origin."""
    return np.sqrt(sum(c * c for c in coordinates))


@dataclass(frozen=True)
class NearField(ABC):
    """A shape under a source. A point is its coordinates, then the numbers that set the source.

    A field is an array with a row a component, in which H is multiplied by η.
    """

    shape: ClassVar[Shape]
    dimensions: ClassVar[int]
    vectors: ClassVar[tuple[slice, slice]]
    """The rows of the field that the first kind's u belongs to, then those of the other."""

    kinds: tuple[int, ...]
    part: str

    def counts(self, body: Body, r: Array, *source: Array) -> Array:
        """How many orders each point needs."""
        return near_count(body.ka())

    def drive(self, modes: Modes, *source: Array) -> Array:
        """Each regular function's weight in the incident wave, over the outgoing one at ka."""
        return self.shape.plane_wave(modes.count) * modes.surface.inverse_outgoing

    @abstractmethod
    def incident(self, k: Array, *point: Array) -> Array:
        """The incident field, in the precision of the point; k is a long double."""

    @abstractmethod
    def summed(self, waves: list[Wave], x: Array, *point: Array) -> Array:
        """The field of these waves, at points with kr = x."""

    def __call__(self, body: Body, *point: Array) -> Array:
        """The field at a block of points."""
        size = max(column.size for column in (*point, *body.columns()))
        coordinates = [np.broadcast_to(c, size) for c in point[: self.dimensions]]
        source, r = point[self.dimensions :], distance(coordinates)
        numbers = body.medium_at(coordinates, r)
        counts = np.broadcast_to(self.counts(body, r, *source), size)
        is_faint = np.broadcast_to((body.ka() < FAINT) & (self.part == "scattered"), size)
        groups = 2 * numbers + (is_faint & (numbers <= len(body.layers)))
        field = np.empty((self.vectors[1].stop, size), np.complex128)

        def at(rows: Array) -> list[Array]:
            return [c[rows] for c in coordinates] + [pick(s, rows) for s in source]

        for rows, bodies, count in batches(body, counts, *source, groups=groups):
            modes = Modes(self.shape, body.take(bodies), count, self.kinds)
            interior = Interior(modes, self.drive(modes, *(pick(s, bodies) for s in source)))
            for group in np.unique(groups[rows]):
                members = rows[groups[rows] == group]
                number, faint = divmod(int(group), 2)
                if bodies.size == 1 and members.size >= CROWD and not faint:
                    members = members[np.argsort(r[members])]
                    field[:, members], rough = self._in_doubles(interior, number, at(members))
                    members = members[rough]
                width = max(_TABLE // 4 // count, _NARROWEST) if bodies.size == 1 else rows.size
                for start in range(0, members.size, width):
                    chunk = members[start : start + width]
                    precise = [long(column) for column in at(chunk)]
                    field[:, chunk] = self._field(interior, number, precise, count, bool(faint))
        return field

    def _in_doubles(
        self, interior: Interior, number: int, point: list[Array]
    ) -> tuple[Array, Array]:
        """The field at points of one body, sorted by radius; and where it may be too rough."""
        body = interior.modes.body
        x = self._kr(body, point)
        sizes, counts = self._survey(interior, number, x)
        field, start = np.empty((self.vectors[1].stop, x.size), np.complex128), 0
        while start < x.size:
            span = slice(start, start + max(_TABLE // counts[start:].max(), _NARROWEST))
            part = [column if column.size == 1 else column[span] for column in point]
            field[:, span] = self._field(interior, number, part, int(counts[span].max()))
            start = span.stop

        # The bound on rounding is about twice the worst seen against long double.
        inside = number <= len(body.layers)
        depth = np.float64(np.abs(interior.modes.media[number].outer.z[0])) if inside else 0.0
        blur = _ROUNDING * (40 + 2 * np.maximum(x, depth))
        allowed = np.maximum(body.budget(x / body.k()), 2e-15 * depth) / blur
        rough = np.zeros(x.size, bool)
        for vector, size in zip(self.vectors, sizes + abs(self._share(body, number)), strict=True):
            rough |= ~(size <= allowed * np.abs(field[vector]).max(axis=0))
        return field, rough

    def _share(self, body: Body, number: int) -> int:
        """How many times the incident wave must be added to the modes."""
        return int(self.part == "total") - int(number <= len(body.layers))

    def _kr(self, body: Body, point: list[Array]) -> Array:
        r = np.maximum(distance(point[: self.dimensions]), _CENTRE * body.radius)
        return body.k(r.dtype.type) * r

    def _field(
        self, interior: Interior, number: int, point: list[Array], count: int, faint: bool = False
    ) -> Array:
        """The field of the first `count` orders, in the precision of `point`."""
        body = interior.modes.body
        k, x = interior.modes.k, self._kr(body, point)
        waves = interior.faint_waves(number, x) if faint else interior.waves(number, x, count)
        field = self.summed(waves, x, *point)
        if not faint and (share := self._share(body, number)):
            field += share * self.incident(k, *point)
        if (void := body.is_void()).any():
            field = np.where(void, self.incident(k, *point) if self.part == "total" else 0, field)
        return field

    def _survey(self, interior: Interior, number: int, x: Array) -> tuple[Array, Array]:
        """Each vector's root mean square over the angles at rising x, and the orders needed."""
        count, first = interior.modes.count, self.shape.first
        sample, orders = np.append(x[::_SAMPLE], x[-1]), self.shape.orders(count)
        terms, weights = np.zeros((2, count, sample.size)), np.sqrt(orders + 0.5 if first else 2)
        for wave in interior.waves(number, sample, count):
            values, slopes = (np.abs(table[:, 0] + 1j * table[:, 1]) for table in wave[:2])
            gradients = np.maximum(slopes, orders * values) / sample
            for row in range(len(self.kinds)):
                terms[row] += weights * np.abs(wave.amplitudes[row]) * values
                terms[1 - row] += weights * np.abs(wave.reduced[row]) * gradients
        largest = terms.max(axis=1)  # deep in a lossy medium, squares would underflow
        terms /= np.where(largest, largest, 1)[:, None]
        sizes = largest * np.linalg.norm(terms, axis=1)
        matters = ~(terms <= _ROUNDING).all(axis=0)
        counts = np.minimum((matters * (orders - first)).max(axis=0).astype(np.intp) + 2, count)

        def spread(table: Array) -> Array:
            between = np.maximum(table[..., :-1], table[..., 1:])
            return between.repeat(_SAMPLE, axis=-1)[..., : x.size]

        return spread(sizes / sample**first), spread(counts)
