"""Physical-optics forward scattering, on the axis behind an obstacle, for a unit incident wave.

Equation numbers are those of Schejbal, Svoboda, Pidanic and Fiser, "Two-Dimensional Forward
Scattering: Comparisons of Approximate and Exact Solutions". Lengths are in metres. A field is
relative to the incident one at the obstacle; add exp(-jk·distance) for the total.
"""

import cmath
import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import fresnel, wofz

from fastimpl._blocks import blockwise
from fastimpl._checks import nonnegative, positive, warn_outside
from fastimpl._graded import integrate_graded
from fastimpl._half_turns import cospi_sinpi
from fastimpl._twofold import add, divide, exact_product, square_root, subtract
from fastimpl._types import Array
from fastimpl._waves import cos_sin, outgoing

__all__ = [
    "beamwidth",
    "disc",
    "far",
    "forward_rcs",
    "near",
    "plate",
    "plate_fresnel",
    "strip",
    "strip_far",
]

_ROOT_J = cmath.exp(0.25j * math.pi)
# Least and greatest, in wavelengths to the power that follows.
_SIZES, _DOMAINS = (1e-3, 200, 1), {"distance": (0, 5e4, 1), "area": (1e-6, 1.3e5, 2)}


def _checked(wavelength: ArrayLike, **given: ArrayLike) -> list[Any]:
    """The arguments, and then the wavelength: as arrays, or as numpy scalars if they are floats."""
    if isinstance(wavelength, float) and wavelength > 0:
        for name, value in given.items():
            low, high, power = _DOMAINS.get(name, _SIZES)
            if not (isinstance(value, float) and low < value / wavelength**power <= high):
                break
        else:
            return [*map(np.float64, given.values()), np.float64(wavelength)]
    wavelength, arguments = positive("wavelength", wavelength), []
    for name, value in given.items():
        low, high, power = _DOMAINS.get(name, _SIZES)
        arguments.append((positive if low else nonnegative)(name, value))
        if power == 1:
            warn_outside(name, arguments[-1], low, high, wavelength)
        else:
            warn_outside(f"{name} in square wavelengths", arguments[-1] / wavelength**2, low, high)
    return [*arguments, wavelength]


def _field(relative: Callable[..., Any], distance: Any, *others: Any) -> Any:
    """exp(-jk·distance) times `relative` of the arguments, the last being the wavelength."""
    if isinstance(distance, float):  # one point, for which arrays would take most of the time
        phase = cmath.rect(1, -2 * math.pi * (distance / others[-1] % 1))
        return np.complex128(relative(distance, *others) * phase)

    def kernel(distance: Array, *others: Array) -> list[Array]:
        return [relative(distance, *others) * outgoing(distance / others[-1])]

    return blockwise(kernel, distance, *others)[0]


def _edge_wave(cos: Array, sin: Array) -> Array:
    """exp(-2jx) - 1 from the cosine and sine of x, which does not cancel when x is small."""
    return -2 * sin * (sin + 1j * cos)


def _plate(distance: Array, width: Array, height: Array, wavelength: Array) -> Array:
    distance, a, b = np.broadcast_arrays(
        *(x / wavelength for x in (distance, width / 2, height / 2))
    )
    distance, a, b = np.tile(distance, 2), np.concatenate([a, b]), np.concatenate([b, a])

    def side(owner: Array, y: Array, weight: Array) -> list[Array]:
        square = a[owner] ** 2 + y * y
        detour = square / (np.sqrt(distance[owner] ** 2 + square) + distance[owner])
        cos, sin = cos_sin(detour / 2)
        weight *= sin / square
        return [-2 * a[owner] * ((weight * sin).sum(axis=0) + 1j * (weight * cos).sum(axis=0))]

    nearest = np.hypot(distance, a)
    period = np.hypot(nearest, b) / b  # the shortest along the side
    if (b > 1e6 * period).any():
        raise ValueError("width or height spans over a million Fresnel zones: use plate_fresnel")
    return 2 / np.pi * integrate_graded(side, b, nearest, period).reshape(2, -1).sum(axis=0)


def _disc(distance: Array, radius: Array, wavelength: Array) -> Array:
    square = radius * radius
    turns = square / ((np.sqrt(distance * distance + square) + distance) * wavelength)
    cos, sin = np.cos(np.pi * turns), np.sin(np.pi * turns)
    if (near_null := np.abs(sin) < np.minimum(turns, 0.25)).any():
        d, a, unit = (
            np.broadcast_to(x, turns.shape)[near_null] for x in (distance, radius, wavelength)
        )
        detour = subtract(square_root(add(exact_product(d, d), exact_product(a, a))), (d, 0.0))
        cos, sin = np.asarray(cos), np.asarray(sin)
        cos[near_null], sin[near_null] = cospi_sinpi(detour[0], unit, detour[1])
    return _edge_wave(cos, sin)


def _fresnel(distance: Array, size: Array, wavelength: Array) -> Array:
    """F(size)/√(λR), where F = ∫exp(-jπy²/λR) dy over ±size/2."""
    x = size / np.sqrt(2 * wavelength * distance)
    sine, cosine = fresnel(x)
    value = math.sqrt(2) * (cosine - 1j * sine)
    if (wide := (x > 30) & (x < 1e16)).any():  # the edges' phase πx²/2 needs more than a double
        d, w, unit = (np.broadcast_to(v, x.shape)[wide] for v in (distance, size, wavelength))
        turns, rest = divide(exact_product(w, w), exact_product(8 * d, unit))
        edges = wofz(1j * _ROOT_J * math.sqrt(math.pi / 2) * x[wide])
        value = np.asarray(value)
        value[wide] = (1 - edges * outgoing(turns % 1 + rest)) / _ROOT_J
    return value


def _inverse(values: Array) -> Array:
    """1/values, but NaN on the obstacle itself."""
    return values / (values * values)


def plate(
    distance: ArrayLike, width: ArrayLike, height: ArrayLike, *, wavelength: ArrayLike = 1.0
) -> Array:
    """The shadow field behind a rectangular plate: eq. (2), with r exact.

    Each sector of the plate gives its share of a disc's field, which leaves an integral along
    the edge.
    """
    arguments = _checked(wavelength, distance=distance, width=width, height=height)
    return _field(_plate, *map(np.asarray, arguments))


def disc(distance: ArrayLike, radius: ArrayLike, *, wavelength: ArrayLike = 1.0) -> Array:
    """The shadow field behind a disc, eq. (2): exp(-jk√(R² + a²)) - exp(-jkR)."""
    return _field(_disc, *_checked(wavelength, distance=distance, radius=radius))


def plate_fresnel(
    distance: ArrayLike, width: ArrayLike, height: ArrayLike, *, wavelength: ArrayLike = 1.0
) -> Array:
    """The plate's shadow field with r to second order in the phase: eq. (5)."""

    def relative(distance: Array, width: Array, height: Array, wavelength: Array) -> Array:
        return -1j * _fresnel(distance, width, wavelength) * _fresnel(distance, height, wavelength)

    return _field(relative, *_checked(wavelength, distance=distance, width=width, height=height))


def far(distance: ArrayLike, area: ArrayLike, *, wavelength: ArrayLike = 1.0) -> Array:
    """The shadow field far behind an obstacle of `area` m²: eq. (3). NaN at distance 0."""

    def relative(distance: Array, area: Array, wavelength: Array) -> Array:
        return -1j * area * _inverse(wavelength * distance)

    return _field(relative, *_checked(wavelength, distance=distance, area=area))


def near(distance: ArrayLike, *, wavelength: ArrayLike = 1.0) -> Array:
    """The shadow field close behind a large obstacle, which cancels the incident wave: eq. (6)."""
    return _field(lambda *_: -1, *_checked(wavelength, distance=distance))


def beamwidth(size: ArrayLike, *, wavelength: ArrayLike = 1.0) -> Array:
    """57λ/size degrees, in radians: eq. (4). It is the forward lobe's peak-to-null angle."""
    size, wavelength = _checked(wavelength, size=size)
    return math.radians(57) * wavelength / size


def forward_rcs(area: ArrayLike, *, wavelength: ArrayLike = 1.0) -> Array:
    """The forward radar cross section in m² of an obstacle of `area` m²: eqs. (3) and (7)."""
    area, wavelength = _checked(wavelength, area=area)
    return 4 * math.pi * (area / wavelength) ** 2


def strip(distance: ArrayLike, width: ArrayLike, *, wavelength: ArrayLike = 1.0) -> Array:
    """The shadow field behind an infinitely long strip: eq. (8)."""

    def relative(distance: Array, width: Array, wavelength: Array) -> Array:
        return -_ROOT_J * _fresnel(distance, width, wavelength)

    return _field(relative, *_checked(wavelength, distance=distance, width=width))


def strip_far(distance: ArrayLike, width: ArrayLike, *, wavelength: ArrayLike = 1.0) -> Array:
    """The strip's shadow field for distances over width²/2λ: eq. (9). NaN at distance 0."""

    def relative(distance: Array, width: Array, wavelength: Array) -> Array:
        return -_ROOT_J * width * _inverse(np.sqrt(wavelength * distance))

    return _field(relative, *_checked(wavelength, distance=distance, width=width))
