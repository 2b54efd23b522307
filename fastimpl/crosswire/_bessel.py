"""exp(x)·K_0(x) and exp(x)·K_1(x) for complex x, which neither overflow nor underflow.

With scipy's `kve`, at a microsecond a value, they would be most of an integral's time. Short
polynomials are several times quicker: the two expansions of DLMF 10.31.1 and 10.40.2, and
between them Taylor series about a grid of values from `kve`.
"""

import functools

import numpy as np
from scipy import special

from fastimpl._types import Array

_SMALL, _LARGE = 0.5, 19.0
_CELLS = 12  # to a neper of |x|, and to a radian
_TURN = 30  # cells on either side of the real axis
_DEGREE = 12

_n = np.arange(8)
_DIGAMMAS = [special.digamma(_n + 1) + special.digamma(_n + 1 + order) for order in (0, 1)]
_ASCENDING = [1 / (special.factorial(_n) * special.factorial(_n + order)) for order in (0, 1)]
_m = np.arange(1, 24)
_DESCENDING = [
    np.cumprod([np.sqrt(np.pi / 2), *(4 * order**2 - (2 * _m - 1) ** 2) / (8 * _m)])
    for order in (0, 1)
]


def _polynomial(coefficients: Array, x: Array) -> Array:
    """Horner's rule in place, without the terms that are below rounding at every x."""
    sizes = np.abs(coefficients) * np.abs(x).max() ** np.arange(coefficients.size)
    kept = coefficients[: np.count_nonzero(sizes >= 1e-17 * sizes[0])]
    total = np.full_like(x, kept[-1])
    for coefficient in kept[-2::-1]:
        total *= x
        total += coefficient
    return total


def _small(order: int, x: Array) -> Array:
    square, logarithm = x * x / 4, np.log(np.abs(x) / 2) + 1j * np.angle(x)
    series = _polynomial(_ASCENDING[order] * _DIGAMMAS[order] / 2, square)
    series -= logarithm * _polynomial(_ASCENDING[order], square)
    return (1 / x - x / 2 * series if order else series) * np.exp(x)


def _large(order: int, x: Array) -> Array:
    inverse = 1 / x
    return _polynomial(_DESCENDING[order], inverse) * np.sqrt(inverse)


@functools.cache
def _taylor() -> tuple[Array, Array]:
    """1/c for the centre c of each cell, and the series of both functions in t = x/c − 1.

    They follow from A′ = A − B and B′ = B − A − B/x, for A = exp(x)K_0 and B = exp(x)K_1.
    """
    rings = np.arange(_CELLS * np.log(_LARGE / _SMALL) + 1)[:, None]
    c = _SMALL * np.exp((rings + 1j * np.arange(-_TURN, _TURN + 1)) / _CELLS).ravel()
    a, b, previous = [special.kve(0, c)], [special.kve(1, c)], 0 * c
    for n in range(_DEGREE):
        slope = c * (a[n] - b[n])
        a.append(slope / (n + 1))
        b.append(-(slope + previous) / (n + 1) - b[n])
        previous = slope
    return 1 / c, np.array([a, b])


def _middle(order: int, x: Array) -> Array:
    inverses, series = _taylor()
    ring, turn = np.rint(_CELLS * np.log(np.abs(x) / _SMALL)), np.rint(_CELLS * np.angle(x))
    cell = (ring * (2 * _TURN + 1) + turn + _TURN).astype(np.intp)
    t, total = x * inverses.take(cell, mode="clip") - 1, np.zeros_like(x)
    for coefficients in series[order, ::-1]:
        total *= t
        total += coefficients.take(cell, mode="clip")
    return total


def scaled_k(order: int, x: Array) -> Array:
    """exp(x)·K(x) of order 0 or 1, for |arg x| ≤ 3π/4."""
    size = np.abs(x)
    small, large = size < _SMALL, size > _LARGE
    result = np.empty_like(x)
    for method, where in ((_small, small), (_large, large), (_middle, ~(small | large))):
        if where.any():
            result[where] = method(order, x[where])
    return result
