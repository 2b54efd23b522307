"""The modes of a core in its coats: each one's admittance on every face, and what it scatters.

A mode's kind is 0 if its radial function u is a tangential H, and 1 if it is E. That is also
the place of its weight in (permittivity, permeability). Tables run over kinds, orders and bodies.
"""

import functools
from typing import NamedTuple

import numpy as np

from fastimpl._layers import WALL, climb
from fastimpl._long import LONG
from fastimpl._materials import root
from fastimpl._round._body import Body
from fastimpl._round._coat import Constants, sections
from fastimpl._round._face import Face
from fastimpl._round._shapes import Shape
from fastimpl._types import Array


class Medium(NamedTuple):
    """The core or a coat. f/u on a face is offset + weight·admittance; see `_coat`."""

    inner: Face | None
    outer: Face
    weight: Array
    offset: Array
    inner_admittance: Array | None
    outer_admittance: Array


class Modes:
    """`count` orders of each of `kinds`. With `absorbing`, small losses keep their accuracy."""

    def __init__(
        self,
        shape: Shape,
        body: Body,
        count: int,
        kinds: tuple[int, ...],
        real: type = LONG,
        absorbing: bool = False,
    ) -> None:
        self.shape, self.body, self.count, self.kinds = shape, body, count, kinds
        self.powers = shape.powers(count)
        self.is_conductor = np.isinf(body.permittivity) | np.isinf(body.permeability)
        radii, self.k = body.radii(real), body.k(real)
        columns: Array = np.zeros(max(column.size for column in body.columns()), real)
        sizes = [self.k * radius + columns for radius in radii]
        self.surface = Face(shape, np.ones(1, real), sizes[-1], count)

        self.media = [self._core(sizes[0])]
        self.falls: list[Array] = []
        for number, layer in enumerate(body.layers):
            index, constants = self._constants(layer.permittivity, layer.permeability)
            inner, outer = (Face(shape, index, x, count) for x in sizes[number : number + 2])
            below, (weight, _, offset) = self.media[-1], constants
            admittance = below.outer_admittance + (below.offset - offset)
            coat = sections(inner, outer, layer.thickness / radii[number], constants, absorbing)
            above, falls = zip(*climb(admittance, coat), strict=True)
            self.media.append(Medium(inner, outer, weight, offset, admittance, above[-1]))
            self.falls.append(functools.reduce(np.multiply, falls))
        self.admittance = self.media[-1].outer_admittance + self.media[-1].offset
        """f/u just outside the surface."""

    def _constants(self, *constants: Array) -> tuple[Array, Constants]:
        """A medium's index, and how each kind of mode sees it."""
        pair = np.array(np.broadcast_arrays(*constants), np.result_type(self.k, 1j))[:, None]
        weight, other = pair[list(self.kinds)], pair[[1 - kind for kind in self.kinds]]
        return root(pair[0, 0] * pair[1, 0]), Constants(weight, other, self.powers * (weight != 1))

    def _core(self, x: Array) -> Medium:
        constants = self.body.media()[0]
        index, (weight, other, offset) = self._constants(
            *(np.where(self.is_conductor, 1, constant) for constant in constants)
        )
        face = Face(self.shape, index, x, self.count)
        if self.is_conductor.all():
            admittance = np.zeros((len(self.kinds), self.count, x.size), index.dtype)
        else:
            admittance = (face.regular - offset) / weight
            if not self.shape.first:  # z²/weight, lest a lossy weight leave a rounding of loss
                admittance[:, 0] = other[:, 0] * x**2 / (2 - face.regular[1])
        if self.is_conductor.any():  # either du/dr vanishes, or u
            is_flat = np.array(
                [np.isinf(constants[kind]) & self.is_conductor for kind in self.kinds]
            )
            wall = np.where(is_flat[:, None], self.powers, WALL)
            admittance = np.where(self.is_conductor, wall, admittance)
        return Medium(None, face, weight, offset, None, admittance)

    @functools.cached_property
    def total(self) -> Array:
        """u on the surface, for an incident mode that is the regular function times Z̃(ka)."""
        return self.surface.wronskian / (self.admittance - self.surface.outgoing)

    @functools.cached_property
    def incident(self) -> Array:
        """The incident part of `total`."""
        return self.surface.wronskian / (self.surface.regular - self.surface.outgoing)

    @functools.cached_property
    def scattered(self) -> Array:
        """The scattered part of `total`."""
        face = self.surface
        mismatch = (face.regular - self.admittance) / (face.regular - face.outgoing)
        return self.total * mismatch * ~self.body.is_void()

    def coefficients(self) -> Array:
        """The amplitude of the outgoing function, under a unit regular one: -a_n or -b_n."""
        return self.scattered * self.surface.inverse_outgoing**2

    def absorbed(self) -> Array:
        """-Re c - abs(c)² for each coefficient c, from the power that enters the surface."""
        u = np.abs(self.total * self.surface.inverse_outgoing)
        flux = -self.admittance.imag * u**2 / np.abs(self.surface.wronskian)
        return np.where(self.body.is_lossless(), 0, flux)
