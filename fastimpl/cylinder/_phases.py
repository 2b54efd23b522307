"""Phases carried in two doubles.

In a shadow the incident and scattered waves cancel, so each needs its phase to 1e-16 radians
even when that phase is thousands.
"""

import numpy as np

from fastimpl._twofold import TWO_PI, Pair, divide, exact_sum, halves, multiply
from fastimpl._types import Array


def electrical(length: Pair, wavelength: Array) -> Pair:
    """k·length."""
    return exact_sum(*multiply(divide(length, (wavelength, 0.0)), TWO_PI))


def phasor(angle: Pair) -> Array:
    """exp(j·angle)."""
    turn = np.exp(1j * angle[0])
    return turn * np.exp(1j * angle[1]) if np.any(angle[1]) else turn


def multiples(value: Pair, orders: Array) -> Pair:
    """n·value, a row a value and a column an order, as an exact leading part and the rest."""
    leading, rest = halves(value[0])
    return leading[:, None] * orders, (rest + value[1])[:, None] * orders


def take(value: Pair, rows: Array) -> Pair:
    """Both parts at `rows`."""
    return value[0][rows], value[1][rows]
