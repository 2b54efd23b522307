"""Turn arguments into arrays, refusing what is unphysical and warning outside the domain."""

import math
import os
import sys
import warnings
from collections.abc import Collection

import numpy as np
from numpy.typing import ArrayLike

from fastimpl._types import Array

_PACKAGE = os.path.dirname(__file__) + os.sep
_SLACK = 1e-9  # a point on the domain's edge stays inside after rounding


class DomainWarning(UserWarning):
    """The input is physically valid but outside the domain where accuracy is promised."""


def extremes(values: Array) -> tuple[float, float]:
    """Least and greatest element; NaN if any is NaN, and (inf, -inf) if there is none."""
    if values.size == 1:
        value = values.item()
        return value, value
    return values.min(initial=math.inf), values.max(initial=-math.inf)


def _checked(name: str, value: ArrayLike) -> tuple[Array, float]:
    try:
        values = np.asarray(value)
        if values.dtype.kind not in "fiuO":
            raise TypeError
        values = values.astype(np.float64, copy=False)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be a real number or an array of them") from None
    low, high = extremes(values)
    if not (low > -math.inf and high < math.inf):
        raise ValueError(f"{name} must be finite")
    return values, low


def real(name: str, value: ArrayLike) -> Array:
    """The argument as a finite float array."""
    return _checked(name, value)[0]


def positive(name: str, value: ArrayLike) -> Array:
    """The argument as a finite float array above zero."""
    values, low = _checked(name, value)
    if low <= 0:
        raise ValueError(f"{name} must be positive, not {low:g}")
    return values


def nonnegative(name: str, value: ArrayLike) -> Array:
    """The argument as a finite float array of zero or more."""
    values, low = _checked(name, value)
    if low < 0:
        raise ValueError(f"{name} must not be negative, but is {low:g}")
    return values


def whole(name: str, value: ArrayLike, least: int) -> Array:
    """The argument as an integer array of `least` or more."""
    values, low = _checked(name, value)
    if low < least or np.any(values != np.rint(values)):
        raise ValueError(f"{name} must be a whole number of at least {least}")
    return values.astype(np.int64)


def choice(name: str, value: str, options: Collection[str]) -> str:
    """The argument, if it is one of `options`."""
    if not isinstance(value, str) or value not in options:
        raise ValueError(f"{name} must be one of {', '.join(options)}, not {value!r}")
    return value


def warn_domain(what: str) -> None:
    """Warn, at the caller's own line, that `what` is outside the supported domain."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(f"{what}: accuracy is not promised", DomainWarning, stacklevel=level)


def warn_outside(
    name: str, values: Array, low: float, high: float, wavelength: Array | None = None
) -> None:
    """Warn unless low ≤ values ≤ high; in wavelengths when `wavelength` is given."""
    if wavelength is None:
        least, most = extremes(values)
    elif wavelength.size == 1:
        least, most = extremes(values)
        least, most = least / wavelength.item(), most / wavelength.item()
    else:
        least, most = extremes(values / wavelength)
    if least < low - _SLACK * abs(low) or most > high + _SLACK * abs(high):
        unit = "" if wavelength is None else " wavelengths"
        warn_domain(f"{name} is outside {low:g} to {high:g}{unit}")
