"""F(s) = exp(js)·E1(js) for real s, from a table of Taylor series.

F is the pair of auxiliary functions g - jf of the sine and cosine integrals. It does not
oscillate, and with F_n = exp(js)·E_n(js) its series is F(s(1 + δ)) = Σ (-δ)ⁿ F_{n+1}(s).
The leading bits of a double name its cell in the table, so finding the cell takes one shift.
"""

import functools

import numpy as np
from scipy.special import sici

from fastimpl._types import Array

_TERMS = 6
_SHIFT = 43  # keeps 9 bits of the mantissa, so |δ| ≤ 1/1024
_FIRST, _LAST = np.array([2.0**-32, 2.0**14]).view(np.int64) >> _SHIFT


def _centres(cells: Array) -> Array:
    return ((cells << _SHIFT) | (1 << (_SHIFT - 1))).view(np.float64)


def _upward(s: Array) -> list[Array]:
    """F_1 to F_TERMS for s below 2."""
    si, ci = sici(s)
    orders = [np.exp(1j * s) * (1j * (si - np.pi / 2) - ci)]
    for n in range(1, _TERMS):
        orders.append((1 - 1j * s * orders[-1]) / n)
    return orders


def _downward(s: Array) -> list[Array]:
    """F_1 to F_TERMS for s from 2, starting with the continued fraction of the last."""
    js = 1j * s
    tail = np.zeros_like(js)
    for i in range(130, 0, -1):
        tail = i * (_TERMS - 1 + i) / (js + (_TERMS + 2 * i) - tail)
    orders = [1 / (js + _TERMS - tail)]
    for n in range(_TERMS - 1, 0, -1):
        orders.append((1 - n * orders[-1]) / js)
    return orders[::-1]


@functools.cache
def _table() -> Array:
    """A row for each power of the step from a cell's centre."""
    s = _centres(np.arange(_FIRST, _LAST + 1))
    table = np.hstack([_upward(s[s < 2]), _downward(s[s >= 2])])
    table *= (-1 / s) ** np.arange(_TERMS)[:, None]
    # Chebyshev's economisation folds the last term into the others, to within δ⁵/16 < 6e-17.
    reach = np.spacing(s) * 2 ** (_SHIFT - 1)
    table[3] += 5 / 4 * reach**2 * table[5]
    table[1] -= 5 / 16 * reach**4 * table[5]
    table[:, [0, -1]] = np.nan
    return table[:5]


def scaled_e1(s: Array) -> Array:
    """exp(js)·E1(js), to a few units in the last place; NaN unless 2.4e-10 < s < 16384."""
    cells = s.view(np.int64) >> _SHIFT
    step = (s - _centres(cells)).astype(np.complex128)
    cells -= _FIRST
    *lower, highest = _table()
    total, term = highest.take(cells, mode="clip"), np.empty_like(step)
    for row in reversed(lower):
        total *= step
        total += row.take(cells, mode="clip", out=term)
    return total
