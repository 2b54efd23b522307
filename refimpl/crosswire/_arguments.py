"""Argument checks shared by the crossed wire's formulas."""

from refimpl._checks import nonnegative, positive, warn_domain, warn_outside
from refimpl._types import Real

_SLACK = 1e-9  # a point on the domain's edge stays inside after rounding


def check_beta_ratio(beta_ratio: Real) -> None:
    """β/k must exceed 1: the line's wave is slower than light."""
    if beta_ratio <= 1:
        raise ValueError(f"beta_ratio must be above 1, not {float(beta_ratio):g}")
    warn_outside("beta_ratio", beta_ratio, 1.001, 3)


def check_wire(distance: Real, radius: Real, wavelength: Real) -> None:
    """The wire must not touch the source."""
    positive(distance=distance, radius=radius)
    if radius >= distance:
        raise ValueError("radius must be less than distance")
    warn_outside("radius", radius, 1e-5, 1e-2, wavelength)
    warn_outside("distance", distance, 0, 5, wavelength)
    if distance < 10 * radius * (1 - _SLACK):
        warn_domain("distance is less than 10 radii")


def check_offsets(wavelength: Real, **offsets: Real) -> None:
    """Warn if a coordinate of either sign is beyond the domain."""
    for name, value in offsets.items():
        warn_outside(name, value, -1e3, 1e3, wavelength)


def check_rho(rho: Real, radius: Real, wavelength: Real) -> None:
    """Refuse a negative rho; warn if the point is inside the wire, or beyond the domain."""
    nonnegative(rho=rho)
    warn_outside("rho", rho, 0, 1e3, wavelength)
    if rho < radius * (1 - _SLACK):
        warn_domain("rho is less than radius, so the point is inside the wire")
