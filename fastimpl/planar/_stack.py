"""One plane wave, travelling or evanescent, solved through the films. Lengths are in units of 1/k.

Only "te" is solved, where u is the tangential E and v = (du/dz)/μ. Exchanging ε and μ gives "tm",
where u is the tangential ηH. A wave that goes down as exp(jqz) has the admittance v/u = jq/μ.
"""

import functools
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fastimpl._checks import warn_outside
from fastimpl._layers import WALL, Section, descend
from fastimpl._materials import Layer, Layers, index, medium, stack
from fastimpl._twofold import add, exact_sum
from fastimpl._types import Array
from fastimpl.planar._film import Load, loss, outward, section

PARTS = ("scattered", "total")

_NUDGE = 1e-100  # stands for q = 0, where a film's matrix has a finite limit


def checked_media(
    permittivity: ArrayLike, permeability: ArrayLike, layers: Layers, wavelength: Array
) -> list[Layer]:
    """The films and then the substrate, which is given no thickness."""
    substrate, films = medium(permittivity, permeability, conductor=True), stack(layers)
    for number, (thickness, _, _) in enumerate(films, 1):
        present = thickness if thickness.all() else np.where(thickness, thickness, wavelength)
        warn_outside(f"thickness of layer {number}", present, 1e-7, 1e3, wavelength)
    return [*films, Layer(np.zeros(()), *substrate)]


def common_shape(media: list[Layer], *arguments: Array) -> tuple[int, ...]:
    """The shape that all broadcast to. There may be more of them than `np.broadcast` takes."""
    shapes = {entry.shape for group in (arguments, *media) for entry in group}
    try:
        return np.broadcast_shapes(*shapes)
    except ValueError:
        listed = ", ".join(str(shape) for shape in sorted(shapes) if shape)
        raise ValueError(f"arguments of shapes {listed} do not broadcast together") from None


def dual(media: list[Layer]) -> list[Layer]:
    """The media with ε and μ exchanged."""
    return [Layer(thickness, mu, eps) for thickness, eps, mu in media]


def scaled(media: list[Layer], k: Array) -> list[Layer]:
    """The media with their thicknesses in units of 1/k."""
    return [Layer(k * thickness, eps, mu) for thickness, eps, mu in media]


def is_empty(media: list[Layer]) -> Array:
    """Where every medium is the one above, so that nothing is scattered."""
    *films, (_, eps, mu) = media
    absent = [(d == 0) | ((eps == 1) & (mu == 1)) for d, eps, mu in films]
    return functools.reduce(np.logical_and, absent, (eps == 1) & (mu == 1))


class Place(NamedTuple):
    """Where points are among the media."""

    medium: Array
    """Its index; -1 above the films."""
    below_top: Array
    above_bottom: Array


def locate(z: Array, media: list[Layer], k: Array) -> Place:
    """Interfaces are summed in two doubles, so a thin film under a thick one keeps its points."""
    number, below_top, above_bottom = np.where(z < 0, 0, -1), -z, z
    depth = exact_sum(0.0, 0.0)
    for i, film in enumerate(media[:-1]):
        depth = add(depth, (film.thickness, 0.0))
        height = add(depth, (z, 0.0))[0]
        above_bottom = np.where(number == i, height, above_bottom)
        number, below_top = (
            np.where(height < 0, i + 1, number),
            np.where(height < 0, -height, below_top),
        )
    return Place(number, k * below_top, k * above_bottom)


def difference(a: Array, b: Array, of_squares: Array) -> Array:
    """a - b, given a² - b²."""
    return np.where(np.abs(a + b) > np.abs(a - b), of_squares / (a + b), a - b)


class Wave:
    """The field in every medium under a wave that comes down with u = 1 at z = 0."""

    def __init__(
        self, media: list[Layer], radial: Array, q0: Array, normals: list[Array], *, alone: bool
    ) -> None:
        """`normals` are the media's normal wavenumbers q; a conductor's is not used.

        A wave is not `alone` if it is one of a spectrum, to be summed over `radial` wavenumbers.
        """
        self.radial, self.alone = radial, alone
        *films, (_, eps, mu) = self.media = media
        self.q0, self.conductor = q0, np.isinf(eps) | np.isinf(mu)
        self.substrate = np.where(self.conductor, 1, eps), np.where(self.conductor, 1, mu)
        self.q = [q if q.all() else np.where(q == 0, _NUDGE, q) for q in normals[:-1]]
        self.q.append(np.where(self.conductor, 1, normals[-1]))
        free = 1j * normals[-1] / self.substrate[1]
        admittance = np.where(np.isinf(eps), WALL, np.where(np.isinf(mu), 0, free))
        self.constants = [*(film[1:] for film in films), self.substrate]
        self.sections = [self.section(n, film.thickness) for n, film in enumerate(films)]
        self.admittances = [admittance]
        """On the top of each medium, as is `u`."""
        self.loads: list[Load] = []
        self.inverses: list[Array] = []
        """For each film, u on its bottom over u on its top, without the scale of its section."""
        self._losses: list[Array | float] = []
        for number, film in reversed(list(enumerate(films))):
            q, part = self.q[number], self.sections[number]
            load = Load(1j * q / film.permeability, admittance)
            if self.loads:
                load.rest_on(self.loads[0], self.sections[number + 1], self.inverses[0])
            if alone:
                self._losses.insert(0, loss(film, q, radial, load))
                admittance, inverse = load.balanced_top(part, self._losses[0])
            else:
                admittance, inverse = load.top(part)
            admittance = self.undone(number, admittance, self.admittances)
            self.admittances.insert(0, admittance)
            self.loads.insert(0, load)
            self.inverses.insert(0, inverse)
        falls = [film.scale * n for film, n in zip(self.sections, self.inverses, strict=True)]
        self.u = descend(2j * q0 / (1j * q0 + admittance), falls[::-1])[::-1]

    def undone(self, number: int, value: Array, below: list[Array]) -> Array:
        """`value` on top of a film, or that under the next film if the two are exact opposites.

        Such a pair is no obstacle at all, and at grazing even its rounding would be one. `below`
        has the values on the faces under this one.
        """
        upper, lower = self.media[number : number + 2]
        if len(below) < 2 or not (opposite := upper.permeability == -lower.permeability).any():
            return value
        same = (upper.permittivity == -lower.permittivity) & (upper.thickness == lower.thickness)
        return np.where(opposite & same, below[1], value)

    def amplification(self) -> Array:
        """Roughly how many times a rounding of the admittances grows in the fields."""
        error, worst = np.abs(self.admittances[-1]), np.ones(1)
        for number, film in reversed(list(enumerate(self.sections))):
            fall = np.abs(self.inverses[number])
            worst = np.maximum(worst, np.abs(film.b) * error * fall)
            top, (thickness, _, mu) = self.admittances[number], self.media[number]
            delay = np.abs((top * top - self.loads[number].free ** 2) * mu) * thickness
            error = error * (np.abs(film.scale) * fall) ** 2 + np.abs(top) + delay
            error += np.abs(film.c) * fall
        return np.maximum(worst, error / np.abs(1j * self.q0 + self.admittances[0]))

    def _exponents(self, number: int, depth: Array) -> tuple[Array, Array]:
        """-jq·depth, as its value at normal incidence and the rest.

        Kept apart, the first is rounded alike for all the waves of a spectrum, so that its error
        does not grow when they cancel.
        """
        m = index(*self.constants[number])
        rest = -1j * difference(self.q[number], m, -np.square(self.radial)) * depth
        np.minimum(rest.real, 300, out=rest.real)
        return -1j * m * depth, rest

    def delay(self, number: int, depth: Array) -> Array:
        """exp(-jq·depth) in one medium."""
        if self.alone:
            return np.exp(-1j * self.q[number] * depth)
        common, rest = self._exponents(number, depth)
        return np.exp(common) * np.exp(rest)

    def section(self, number: int, thickness: Array) -> Section:
        """The matrix of some thickness of one medium."""
        q, mu = self.q[number], self.constants[number][1]
        if self.alone:
            return section(q, mu, thickness)
        common, rest = self._exponents(number, thickness)
        turn = np.exp(common)
        part = section(q, mu, thickness, turn * np.exp(rest))
        # A dense film of whole quarter waves has a small cosine or sine all along the spectrum.
        if (tuned := (np.abs(turn**4 - 1) < 0.1) & (np.abs(common) > 1)).any():
            tuned, change = tuned & (np.abs(rest) < 0.25), turn**2 * np.expm1(2 * rest)
            cos, half = ((turn**2 + sign + change) / 2 for sign in (1, -1))
            better = Section(cos, half * (1j * mu / q), half * (-1j * q / mu), cos, part.scale)
            return Section(
                *(np.where(tuned, *pair) for pair in zip(better[:5], part[:5], strict=True))
            )
        return part

    def standing(
        self, number: int, height: Array, part: Section | None = None
    ) -> tuple[Array, Array]:
        """u and v at `height` above the bottom of a film, or of the medium above (-1).

        They lack the factor exp(-jq·depth) of the wave that comes down to there. `part` is the
        section up to there, if it is known.
        """
        if number < 0:
            size, (u, v) = self.u[0], outward(section(self.q0, 1.0, height), self.admittances[0])
        else:
            size, inverse = self.u[number], self.inverses[number]
            u, v = self.loads[number].outward(part or self.section(number, height))
            u, v = u * inverse, v * inverse  # first, or a weak field on a wall would underflow
        return size * u, size * v

    def _in_step(self, number: int, height: Array, arrival: Array, depth: Array) -> Section:
        """The section under a point. In the film's upper half, its phase is the whole film's less
        the `arrival`'s: they then share their rounding, which a node on top would amplify."""
        is_upper = (depth < height) & (np.abs(arrival) > 0.5)
        own = self.delay(number, height)
        scale = np.where(is_upper, self.sections[number].scale / arrival, own)
        return section(self.q[number], self.constants[number][1], height, scale)

    def last_slope(self) -> Array:
        """v on the substrate's face over jq0. On a wall or at grazing, u may have underflowed."""
        field = 2 / (1j * self.q0 + self.admittances[0])
        if not self.sections:
            return field * self.admittances[0]
        steps = [*self.inverses[:-1], self.inverses[-1] * self.admittances[-1]]
        for film, step in zip(self.sections, steps, strict=True):
            field = field * (film.scale * step)
        return field

    def inside(
        self, number: int, below_top: Array, above_bottom: Array
    ) -> tuple[Array, Array, Array]:
        """u, v and u/μ in a film or in the substrate."""
        arrival = self.delay(number, below_top)
        if number < len(self.sections):
            part = self._in_step(number, above_bottom, arrival, below_top) if self.alone else None
            u, v = (arrival * field for field in self.standing(number, above_bottom, part))
            return u, v, u / self.media[number].permeability
        u = arrival * np.where(self.conductor, 0, self.u[-1])
        return u, u * self.admittances[-1], u / self.substrate[1]

    def absorbed(self) -> Array:
        """The share of the incident power that the films take from a wave that is `alone`."""
        sizes = (np.abs(u * inverse) for u, inverse in zip(self.u, self.inverses, strict=False))
        parts = (size * lost * size for size, lost in zip(sizes, self._losses, strict=True))
        return sum(parts, np.zeros(1)) / self.q0.real
