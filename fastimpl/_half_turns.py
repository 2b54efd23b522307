"""Sines and cosines of a ratio of lengths, with whole half turns removed before dividing."""

import numpy as np

from fastimpl._types import Array


def cospi_sinpi(length: Array, unit: Array, rest: Array | float = 0.0) -> tuple[Array, Array]:
    """cos and sin of π(length + rest)/unit, to full relative accuracy next to their zeros.

    `length` is not negative, and `rest` is what rounding left out of it.
    """
    within = np.fmod(length, unit)
    sign = 1 - 2 * (np.rint((length - within) / unit) % 2)
    to_zero = np.minimum(within + rest, (unit - within) - rest)
    to_peak = (unit / 2 - within) - rest
    return sign * np.sin(np.pi * (to_peak / unit)), sign * np.sin(np.pi * (to_zero / unit))
