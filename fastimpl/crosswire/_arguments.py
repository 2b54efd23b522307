"""Argument checks shared by the crossed wire's formulas."""

import numpy as np
from numpy.typing import ArrayLike

from fastimpl._checks import extremes, positive, real, warn_domain, warn_outside
from fastimpl._types import Array

_SLACK = 1e-9  # a point on the domain's edge stays inside after rounding


def checked_beta_ratio(beta_ratio: ArrayLike) -> Array:
    """β/k, which must exceed 1: the line's wave is slower than light."""
    values = real("beta_ratio", beta_ratio)
    least = extremes(values)[0]
    if least <= 1:
        raise ValueError(f"beta_ratio must be above 1, not {least:g}")
    warn_outside("beta_ratio", values, 1.001, 3)
    return values


def checked_wire(distance: ArrayLike, radius: ArrayLike, wavelength: Array) -> tuple[Array, Array]:
    """The wire's distance and radius, in metres. It must not touch the source."""
    distance, radius = positive("distance", distance), positive("radius", radius)
    radii = extremes(distance / radius)[0]
    if radii <= 1:
        raise ValueError("radius must be less than distance")
    warn_outside("radius", radius, 1e-5, 1e-2, wavelength)
    warn_outside("distance", distance, 0, 5, wavelength)
    if radii < 10 * (1 - _SLACK):
        warn_domain("distance is less than 10 radii")
    return distance, radius


def checked_offset(name: str, value: ArrayLike, wavelength: Array) -> Array:
    """A coordinate of either sign, in metres."""
    values = real(name, value)
    warn_outside(name, values, -1e3, 1e3, wavelength)
    return values


def warn_rho(rho: Array, radius: Array, wavelength: Array) -> None:
    """Warn if a point is inside the wire, or beyond the domain."""
    warn_outside("rho", rho, 0, 1e3, wavelength)
    if np.any(rho < radius * (1 - _SLACK)):
        warn_domain("rho is less than radius, so the point is inside the wire")
