"""The outgoing-wave phase factor."""

import numpy as np

from fastimpl._types import Array


def cos_sin(turns: Array) -> tuple[Array, Array]:
    """cos and sin of 2π·turns, to an absolute 4e-16.

    Whole turns are removed exactly. One tangent of the half angle is several times cheaper
    than a sine and a cosine, because numpy vectorises it.
    """
    tangent = np.tan(np.pi * (turns - np.rint(turns)))
    square = tangent * tangent
    scale = 1 / (1 + square)
    return (1 - square) * scale, 2 * tangent * scale


def outgoing(turns: Array) -> Array:
    """exp(-2πj·turns): the phase after a path of `turns` wavelengths."""
    cosine, sine = cos_sin(turns)
    result = np.empty(np.shape(turns), np.complex128)
    result.real, result.imag = cosine, -sine
    return result
