"""The quick route for many points around one cylinder: recur over the order, all points at once.

It works in plain doubles, so the caller sends points where waves cancel to the careful route.
"""

import math

import numpy as np
from scipy import special

from fastimpl._matmul import matmul
from fastimpl._twofold import TWO_PI, Pair, divide
from fastimpl._types import Array
from fastimpl._waves import outgoing
from fastimpl.cylinder._bessel import Table, growth

_BATCH = 8  # orders that one matrix product adds to the sum
_FAR = 30.0  # from here on Hankel's expansion is good to rounding in 16 terms
_EXPANSIONS = [
    np.cumprod([1.0] + [(4 * order**2 - (2 * m - 1) ** 2) / (8 * m) for m in range(1, 16)])[::-1]
    for order in (0, 1)
]
_NEAR = ((special.j0, special.y0), (special.j1, special.y1))


def _horner(coefficients: Array, x: Array) -> Array:
    """`np.polyval` in place, which halves its time."""
    total = np.full(x.shape, coefficients[0])
    for coefficient in coefficients[1:]:
        total *= x
        total += coefficient
    return total


def quick_hankels(turns: Pair, count: int) -> list[Array]:
    """H_n(2π·turns) for n < count ≤ 2. The orders share one phase, so it rounds alike in both."""
    x = 2 * math.pi * turns[0]
    near, inverse = np.flatnonzero(x < _FAR), 1 / x
    wave = outgoing((turns[0] - np.rint(turns[0])) + turns[1]) * np.sqrt(inverse / math.pi)
    square = -inverse * inverse
    results = []
    for order in range(count):
        h = np.empty(x.shape, np.complex128)
        h.real = _horner(_EXPANSIONS[order][1::2], square)
        h.imag = -inverse * _horner(_EXPANSIONS[order][::2], square)
        h *= wave * ((1 + 1j) * 1j**order)
        h.real[near], h.imag[near] = _NEAR[order][0](x[near]), -_NEAR[order][1](x[near])
        results.append(h)
    return results


def stream(weights: Table, ka: Array, turns: Pair, starts: list[Array], turn: Array) -> Array:
    """Σ w_n H_n(kρ) exp(jnφ) over all whole n, for one row of weights with w_-n H_-n = w_n H_n.

    `turns` is ρ/λ, `starts` is H_0 and H_1 there, and `turn` is exp(jφ). The running values are
    rescaled between batches as H_n(ka) grows, which bounds them at every ρ ≥ a.
    """
    count, size = weights.mantissa.size, turn.size
    shifts = growth(ka, np.arange(0, count, _BATCH))[0]
    scaled = 2 * weights.values(np.repeat(shifts, _BATCH)[:count])[0]
    scaled[0] /= 2
    parts = np.stack([scaled.real, scaled.imag])

    now, then = (np.stack([h.real, h.imag]) for h in starts)
    spare, terms = np.empty_like(now), np.empty((_BATCH, 2, size))
    sums, update = np.zeros((2, 2 * size)), np.empty((2, 2 * size))
    step, factor, cosine = (
        np.add(*divide(divide((2.0, 0.0), TWO_PI), turns)),
        np.empty(size),
        np.empty(size),
    )
    rotor = np.ones(size, np.complex128)
    for first, drop in zip(range(0, count, _BATCH), np.diff(shifts, prepend=0), strict=True):
        if drop:
            now *= np.ldexp(1.0, -drop)
            then *= np.ldexp(1.0, -drop)
        batch = parts[:, first : first + _BATCH]
        for row in range(batch.shape[1]):
            cosine[:] = rotor.real
            np.multiply(now, cosine, out=terms[row])
            rotor *= turn
            np.multiply(step, first + row + 1, out=factor)
            np.subtract(np.multiply(then, factor, out=spare), now, out=now)
            now, then = then, now
        sums += matmul(batch, terms[: batch.shape[1]].reshape(-1, 2 * size), update)
    (real_real, real_imag), (imag_real, imag_imag) = sums.reshape(2, 2, size)
    return (real_real - imag_imag) + 1j * (real_imag + imag_real)
