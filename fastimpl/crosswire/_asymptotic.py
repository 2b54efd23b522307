"""Asymptotic forms of the scattered E_z and of the current. Each is odd in z."""

import functools
import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fastimpl._checks import choice, extremes, positive, real, warn_outside
from fastimpl._scalars import pointwise
from fastimpl._types import ETA, Array
from fastimpl._waves import outgoing
from fastimpl.crosswire._arguments import checked_beta_ratio, checked_offset, checked_wire, warn_rho
from fastimpl.crosswire._asymptotic_cut import METHODS, branch_cut
from fastimpl.crosswire._asymptotic_special import inverse_hankel, parabolic_factor, sine_tail


def _is_plainly_inside(
    r: Array, least: float, most: float, radius: Array, wavelength: Array
) -> bool:
    """Whether the extremes alone put every point in the domain, which saves a sine a point."""
    nearest, farthest = extremes(r)
    sine = min(math.sin(least), math.sin(most)) if least <= most else 1
    return nearest * sine >= extremes(radius)[1] and farthest <= 1e3 * extremes(wavelength)[0]


def _polar(
    r: ArrayLike,
    theta: ArrayLike,
    distance: ArrayLike,
    radius: ArrayLike,
    wavelength: ArrayLike,
    eta: ArrayLike,
) -> tuple[Array, ...]:
    """The arguments that the forms of E_z share, checked, in the same order."""
    r, theta = positive("r", r), real("theta", theta)
    least, most = extremes(theta)
    if least < 0 or most > math.pi:
        raise ValueError(f"theta must be from 0 to π, not {least if least < 0 else most:g}")
    wavelength = positive("wavelength", wavelength)
    distance, radius = checked_wire(distance, radius, wavelength)
    if not _is_plainly_inside(r, least, most, radius, wavelength):
        warn_rho(r * np.sin(theta), radius, wavelength)
        warn_outside("z", r * np.cos(theta), -1e3, 1e3, wavelength)
    return r, theta, distance, radius, wavelength, positive("eta", eta)


def _line_saddle(
    is_modified: bool,
    r: Array,
    theta: Array,
    distance: Array,
    radius: Array,
    wavelength: Array,
    eta: Array,
    b: Array,
) -> list[Array]:
    k, cos, sin = 2 * math.pi / wavelength, np.cos(theta), np.sin(theta)
    square = (b - 1) * (b + 1) + cos * cos  # b² - sin²θ, without its cancellation at broadside
    p = np.sqrt(square)
    size = b * eta / (2 * math.pi) * cos * np.exp(-k * distance * p) / (p * r)
    field = size * outgoing(r / wavelength) * inverse_hankel(k * radius * sin)
    if is_modified:
        field = field * parabolic_factor(k * r * (square / (4 * sin * cos)) ** 2)
    return [field]


def line_saddle(
    r: ArrayLike,
    theta: ArrayLike,
    distance: ArrayLike,
    radius: ArrayLike,
    beta_ratio: ArrayLike,
    *,
    wavelength: ArrayLike = 1.0,
    eta: ArrayLike = ETA,
) -> Array:
    """Scattered E_z in V/m under the line, from the saddle point alone [4.8]."""
    point = _polar(r, theta, distance, radius, wavelength, eta)
    return pointwise(
        functools.partial(_line_saddle, False), *point, checked_beta_ratio(beta_ratio)
    )[0]


def line_modified_saddle(
    r: ArrayLike,
    theta: ArrayLike,
    distance: ArrayLike,
    radius: ArrayLike,
    beta_ratio: ArrayLike,
    *,
    wavelength: ArrayLike = 1.0,
    eta: ArrayLike = ETA,
) -> Array:
    """`line_saddle`, corrected for the branch point near the saddle [4.29-4.32]."""
    point = _polar(r, theta, distance, radius, wavelength, eta)
    return pointwise(functools.partial(_line_saddle, True), *point, checked_beta_ratio(beta_ratio))[
        0
    ]


def line_branch_cut(
    r: ArrayLike,
    theta: ArrayLike,
    distance: ArrayLike,
    radius: ArrayLike,
    beta_ratio: ArrayLike,
    method: str,
    *,
    wavelength: ArrayLike = 1.0,
    eta: ArrayLike = ETA,
) -> Array:
    """The branch cut's E_z in V/m, to add to either saddle; zero when b sin θ ≥ 1.

    `method` is "integral" [4.14], or one of its expansions about the branch point: "erf" [4.24],
    "ishimaru" [4.19] or "low_frequency" [4.27]. On the wire's axis it is NaN.
    """
    kernel = functools.partial(branch_cut, choice("method", method, METHODS))
    point = _polar(r, theta, distance, radius, wavelength, eta)
    return pointwise(kernel, *point, checked_beta_ratio(beta_ratio))[0]


def dipole_saddle(
    r: ArrayLike,
    theta: ArrayLike,
    distance: ArrayLike,
    radius: ArrayLike,
    source_y: ArrayLike,
    *,
    wavelength: ArrayLike = 1.0,
    eta: ArrayLike = ETA,
) -> Array:
    """Scattered E_z in V/m under the dipole, from the saddle point [4.36]."""

    def kernel(
        r: Array, theta: Array, d: Array, a: Array, wavelength: Array, eta: Array, y: Array
    ) -> list[Array]:
        k, sin, rho0 = 2 * math.pi / wavelength, np.sin(theta), np.hypot(d, y)
        x = np.maximum(k * rho0 * sin, 1e-300)  # x·H_1(x) is finite on the axis
        size = eta / (4 * math.pi) * y / rho0**2 * np.cos(theta) / r
        source = x * special.j1(x) - 1j * (x * special.y1(x))
        return [size * source * outgoing(r / wavelength) * inverse_hankel(k * a * sin)]

    point = _polar(r, theta, distance, radius, wavelength, eta)
    return pointwise(kernel, *point, checked_offset("source_y", source_y, point[4]))[0]


def dipole_current_far(
    z: ArrayLike,
    distance: ArrayLike,
    radius: ArrayLike,
    source_y: ArrayLike,
    *,
    wavelength: ArrayLike = 1.0,
) -> Array:
    """The current in A far along the wire, under the dipole [4.39]."""

    def kernel(z: Array, y: Array, d: Array, a: Array, wavelength: Array) -> list[Array]:
        along = abs(z)
        logarithm = np.log(along * (wavelength / (math.pi * a * a))) - np.euler_gamma
        size = -np.sign(z) * (y / (d * d + y * y))
        return [size * np.exp(-2j * math.pi / wavelength * along) / (logarithm - 0.5j * math.pi)]

    wavelength = positive("wavelength", wavelength)
    offsets = checked_offset("z", z, wavelength), checked_offset("source_y", source_y, wavelength)
    return pointwise(kernel, *offsets, *checked_wire(distance, radius, wavelength), wavelength)[0]


def line_current_tail(
    z: ArrayLike,
    distance: ArrayLike,
    radius: ArrayLike,
    beta_ratio: ArrayLike,
    cutoff: ArrayLike,
    *,
    wavelength: ArrayLike = 1.0,
) -> Array:
    """The part of the line's current, in A, from wavenumbers above `cutoff` in 1/m [App. C]."""

    def kernel(
        z: Array, d: Array, a: Array, b: Array, cutoff: Array, wavelength: Array
    ) -> list[Array]:
        size = b / wavelength * np.sqrt(8 * math.pi * a / cutoff)
        return [1j * (size * sine_tail(cutoff, d - a, z))]

    wavelength = positive("wavelength", wavelength)
    point = checked_offset("z", z, wavelength), *checked_wire(distance, radius, wavelength)
    line = checked_beta_ratio(beta_ratio), positive("cutoff", cutoff)
    return pointwise(kernel, *point, *line, wavelength)[0]
