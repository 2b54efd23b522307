"""Numbers held as the sum of two doubles, for phases and differences that one cannot carry.

Next to a null, a phase of a thousand radians is needed to better than its last bit. numpy's
long double would do on some platforms only. The algorithms are Dekker's, "A floating-point
technique for extending the available precision".
"""

import functools
from fractions import Fraction
from typing import Any

import numpy as np

from fastimpl._types import Array

Pair = tuple[Any, Any]
"""A rounded value, and what the rounding left out."""

TWO_PI: Pair = (6.283185307179586, 2.4492935982947064e-16)
_STEPS = 256  # of the table of cosines, in a turn


def halves(a: Any) -> Pair:
    """Two parts of 26 bits each, so that products of parts are exact."""
    spread = 134217729.0 * a
    high = spread - (spread - a)
    return high, a - high


def exact_sum(a: Any, b: Any) -> Pair:
    """a + b of two doubles."""
    total = a + b
    share = total - a
    return total, (a - (total - share)) + (b - share)


def exact_product(a: Any, b: Any) -> Pair:
    """a·b of two doubles."""
    (a_high, a_low), (b_high, b_low) = halves(a), halves(b)
    product = a * b
    return product, ((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low


def add(a: Pair, b: Pair) -> Pair:
    """a + b."""
    total, rest = exact_sum(a[0], b[0])
    return exact_sum(total, rest + (a[1] + b[1]))


def subtract(a: Pair, b: Pair) -> Pair:
    """a - b."""
    return add(a, (-b[0], -b[1]))


def multiply(a: Pair, b: Pair) -> Pair:
    """a·b."""
    product, rest = exact_product(a[0], b[0])
    return product, rest + (a[0] * b[1] + a[1] * b[0])


def divide(a: Pair, b: Pair) -> Pair:
    """a/b."""
    quotient = a[0] / b[0]
    product, rest = exact_product(quotient, b[0])
    return quotient, ((a[0] - product) - rest + a[1] - quotient * b[1]) / b[0]


def square_root(a: Pair) -> Pair:
    """√a."""
    root = np.sqrt(a[0])
    square, rest = exact_product(root, root)
    return root, ((a[0] - square) - rest + a[1]) / (2 * root)


@functools.cache
def _cosines() -> Array:
    """cos(2πn/_STEPS) in two rows, by Taylor's series in fixed-point integers."""
    one, quarter = 1 << 128, []
    step = (Fraction(TWO_PI[0]) + Fraction(TWO_PI[1])) / _STEPS
    for n in range(_STEPS // 4):
        square, term, total = int((n * step) ** 2 * one), one, one
        for power in range(2, 40, 2):
            term = -term * square // (one * power * (power - 1))
            total += term
        high = total / one
        quarter.append((high, float(Fraction(total, one) - Fraction(high))))
    half = np.array([*quarter, (0, 0), *[(-high, -low) for high, low in quarter[:0:-1]]])
    return np.concatenate([half, -half]).T.copy()


def cos_and_sin(angle: Array) -> tuple[Pair, Pair]:
    """Cosine and sine of an angle in radians, to 1e-19."""
    turns = divide((angle, 0.0), TWO_PI)
    steps = np.rint(turns[0] * _STEPS)
    rest = multiply(exact_sum(turns[0] - steps / _STEPS, turns[1]), TWO_PI)
    square = rest[0] * rest[0]
    cos_less_one = -square / 2 * (1 - square / 12 * (1 - square / 30 * (1 - square / 56)))
    sin_less_rest = -rest[0] * square / 6 * (1 - square / 20 * (1 - square / 42))
    sin_rest = exact_sum(rest[0], rest[1] + sin_less_rest)
    index = (steps % _STEPS).astype(np.intp)
    cos, sin = (tuple(_cosines()[:, n]) for n in (index, index - _STEPS // 4))
    return (
        subtract((cos[0], cos[1] + cos[0] * cos_less_one), multiply(sin, sin_rest)),
        add((sin[0], sin[1] + sin[0] * cos_less_one), multiply(cos, sin_rest)),
    )
