"""The formulas for a plane wave."""

import functools
import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fastimpl import _work_area
from fastimpl._blocks import LONG_BLOCK, _each, get_threads, pick
from fastimpl._checks import choice, positive, real
from fastimpl._layers import WALL, layerwise
from fastimpl._long import LONG_PI, long
from fastimpl._materials import Layer, Layers, root
from fastimpl._types import ETA, Array, Cartesian
from fastimpl.planar._scattered import Scattered
from fastimpl.planar._stack import (
    PARTS,
    Wave,
    checked_media,
    common_shape,
    dual,
    locate,
    scaled,
)
from fastimpl.planar._sweep import normal_square, split_sine_square, sweep

_POLARIZATIONS = ("te", "tm")
_TILE = 16384
_SHARPEST = 1e9  # a field whose rounding is amplified by more is solved again in long double


class Coefficients(NamedTuple):
    """Ratios of tangential E, and fractions of the incident power."""

    r: Array
    t: Array
    reflectance: Array
    transmittance: Array
    absorptance: Array


def _angle(angle: ArrayLike) -> Array:
    angle = real("angle", angle)
    if (np.abs(angle) > math.pi / 2).any():
        raise ValueError("angle must be from -π/2 to π/2 radians: the wave comes from above")
    return angle


def _normals(media: list[Layer], angle: Array) -> list[Array]:
    """Each q, which is negative in a lossless medium of negative index: a small loss's limit."""
    sine_square = split_sine_square(np.cos(angle), np.sin(angle))
    roots = ((root(normal_square(eps, mu, angle, sine_square)), mu) for _, eps, mu in media)
    return [np.where((q.imag == 0) & (mu.real < 0), -q, q) for q, mu in roots]


def _wavenumber(wavelength: Array) -> Array:
    return wavelength.dtype.type(2 * LONG_PI) / wavelength


def _wave(media: list[Layer], angle: Array, wavelength: Array) -> Wave:
    media = scaled(media, _wavenumber(wavelength))
    return Wave(media, np.sin(angle), np.cos(angle) + 0j, _normals(media, angle), alone=True)


def _solved(
    sharpest: Callable[[list[Array]], Array | float],
    read: Callable[..., list[Array]],
    media: list[Layer],
    angle: Array,
    wavelength: Array,
    *more: Array,
) -> list[Array]:
    """What `read(wave, media, k, *more)` gives, by the admittance recursion, which always holds.

    A lossless resonance can be narrower than the rounding of a double. Only more digits tell on
    which side of it the arguments lie. They are taken where rounding is amplified by more than
    `sharpest(values)`.
    """

    def attempt(media: list[Layer], *numbers: Array) -> tuple[Wave, list[Array]]:
        wave = _wave(media, *numbers[:2])
        return wave, read(wave, media, _wavenumber(numbers[1]), *numbers[2:])

    wave, values = attempt(media, angle, wavelength, *more)
    if not (sharp := ~(wave.amplification() <= sharpest(values))).any():
        return values
    sharp, *values = (part.copy() for part in np.broadcast_arrays(sharp, *values))
    films = [Layer(*(long(pick(entry, sharp)) for entry in layer)) for layer in media]
    _, better = attempt(films, *(long(pick(entry, sharp)) for entry in (angle, wavelength, *more)))
    for value, part in zip(values, better, strict=True):
        value[sharp] = part
    return values


def _block(media: list[Layer]) -> int:
    """How many points the recursion takes at once: it holds several arrays for each film."""
    return min(8192, max(1024, 2**18 // len(media)))


def _results(
    polarization: str, cos: Array, admittance: Array, reflected: Array, *through: Array
) -> list[Array]:
    """`through` is u and v/jq0 on the substrate's face, and the absorptance."""
    u, v, absorbed = through
    if polarization == "te":
        r, t = reflected, np.where(admittance == WALL, 0, u)
    else:
        r, t = -reflected, v
    return [r, t, np.abs(r) ** 2, np.abs(u) * (admittance.imag / cos) * np.abs(u), absorbed]


def _tiles(shape: tuple[int, ...], most: int) -> Iterator[tuple[slice, ...]]:
    """Boxes of at most `most` points that cover an array, whole along its last axes."""
    sizes: list[int] = []
    for length in reversed(shape):
        pieces = math.ceil(length / max(most // math.prod(sizes), 1))
        sizes.insert(0, math.ceil(length / pieces))
    for corner in np.ndindex(*(math.ceil(n / size) for n, size in zip(shape, sizes, strict=True))):
        yield tuple(slice(i * size, (i + 1) * size) for i, size in zip(corner, sizes, strict=True))


def _cut(values: Array, tile: tuple[slice, ...]) -> Array:
    """An argument's share of a tile, still of length one along the axes it does not vary on."""
    values = values.reshape((1,) * (len(tile) - values.ndim) + values.shape)
    return values[
        tuple(s if n > 1 else slice(None) for s, n in zip(tile, values.shape, strict=True))
    ]


def _quick(polarization: str, media: list[Layer], angle: Array, wavelength: Array) -> list[Array]:
    """The coefficients by the product of matrices, and where they can be trusted."""
    cos, sin = np.cos(angle), np.sin(angle)
    _, eps, mu = media[-1]
    admittance = 1j * _normals(media[-1:], angle)[0] / mu
    admittance = np.where(np.isinf(eps), WALL, np.where(np.isinf(mu), 0, admittance))
    reflected, u, absorbed, trusted = sweep(
        scaled(media[:-1], _wavenumber(wavelength)), admittance, cos, sin
    )
    return [
        *_results(
            polarization, cos, admittance, reflected, u, u * (admittance / (1j * cos)), absorbed
        ),
        trusted,
    ]


def _careful(polarization: str, media: list[Layer], angle: Array, wavelength: Array) -> list[Array]:
    """The coefficients where the product of matrices cannot be trusted."""

    def read(wave: Wave, *_: Any) -> list[Array]:
        parts = Scattered(wave).reflection, wave.u[-1], wave.last_slope(), wave.absorbed()
        return _results(polarization, wave.q0.real, wave.admittances[-1], *parts)

    def sharpest(values: list[Array]) -> Array:
        """At a resonance's peak the powers are level, and so are allowed little error."""
        return np.maximum(1e3 * np.abs(values[0]), 20)

    return _solved(sharpest, read, media, angle, wavelength)


def coefficients(
    angle: ArrayLike,
    polarization: str,
    permittivity: ArrayLike,
    permeability: ArrayLike = 1,
    layers: Layers = (),
    *,
    wavelength: ArrayLike = 1.0,
) -> Coefficients:
    """Reflection, transmission and absorption of the plane wave.

    r and t are ratios of tangential E, at z = 0 and on the substrate's face, so "te" equals "tm"
    at normal incidence and an electric conductor gives r = -1; a ratio of H has the other sign.
    The transmittance is the power that enters the substrate, and the absorptance what the films
    take. Thicknesses in metres.
    """
    choice("polarization", polarization, _POLARIZATIONS)
    angle, wavelength = _angle(angle), positive("wavelength", wavelength)
    media = checked_media(permittivity, permeability, layers, wavelength)
    media = media if polarization == "te" else dual(media)
    shape = common_shape(media, angle, wavelength)
    kinds = complex, complex, float, float, float, bool
    *results, trusted = (np.empty(shape or 1, kind) for kind in kinds)

    def fill(route: Callable[..., list[Array]], take: Callable[..., Array], where: Any) -> None:
        parts = [Layer(*(take(entry, where) for entry in layer)) for layer in media]
        with np.errstate(all="ignore"):
            values = route(polarization, parts, take(angle, where), take(wavelength, where))
        for result, value in zip([*results, trusted], values, strict=False):
            result[where] = value

    def gather(values: Array, where: tuple[Array, ...]) -> Array:
        return values.reshape(1) if values.size == 1 else np.broadcast_to(values, shape)[where]

    _work_area.prepare(sum(result.nbytes for result in results))
    most, threads = (LONG_BLOCK, get_threads()) if trusted.size >= 2 * LONG_BLOCK else (_TILE, 1)
    tiles = list(_tiles(trusted.shape, most)) if trusted.size else []
    _each(lambda n: fill(_quick, _cut, tiles[n]), range(len(tiles)), threads)
    doubtful = np.flatnonzero(~trusted)
    block = _block(media)
    for start in range(0, doubtful.size, block):
        fill(_careful, gather, np.unravel_index(doubtful[start : start + block], trusted.shape))
    return Coefficients(*(result.reshape(shape)[()] for result in results))


def near_field(
    x: ArrayLike,
    z: ArrayLike,
    angle: ArrayLike,
    polarization: str,
    permittivity: ArrayLike,
    part: str,
    permeability: ArrayLike = 1,
    layers: Layers = (),
    *,
    wavelength: ArrayLike = 1.0,
    eta: ArrayLike = ETA,
) -> Cartesian:
    """The field under the plane wave, above the films, in them or in the substrate.

    The "total" `part` vanishes within a conductor. Lengths in metres.
    """
    choice("polarization", polarization, _POLARIZATIONS)
    choice("part", part, PARTS)

    def read(
        wave: Wave, media: list[Layer], k: Array, x: Array, z: Array, eta: Array
    ) -> list[Array]:
        cos, sin, place = wave.q0.real, wave.radial, locate(z, media, k)
        incident, scattered = np.exp(1j * cos * (k * z)), Scattered(wave)
        if part == "total":
            u, v = (incident * field for field in wave.standing(-1, k * z))
        else:
            u = scattered.reflection * incident.conj()
            v = -1j * cos * u
        fields = [u, v, u]
        for number in np.unique(place.medium[place.medium >= 0]):
            solved = wave if part == "total" else scattered
            inside = solved.inside(number, place.below_top, place.above_bottom)
            here = place.medium == number
            fields = [np.where(here, new, old) for new, old in zip(inside, fields, strict=True)]
        along, zero = np.exp(-1j * sin * (k * x)), np.zeros(1)
        u, v, normal = fields[0] * along, fields[1] * (-1j * along), fields[2] * (sin * along)
        if polarization == "te":
            return [zero, u, zero, v / eta, zero, normal / eta]
        return [v, zero, normal, zero, -u / eta, zero]

    angle, wavelength, eta = _angle(angle), positive("wavelength", wavelength), positive("eta", eta)
    media = checked_media(permittivity, permeability, layers, wavelength)
    media = media if polarization == "te" else dual(media)
    numbers = angle, wavelength, real("x", x), real("z", z), eta
    kernel = functools.partial(_solved, lambda _: _SHARPEST, read)
    return Cartesian(*layerwise(kernel, media, *numbers, outputs=6, block=_block(media)))
