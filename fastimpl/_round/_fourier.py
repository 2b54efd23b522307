"""A cosine series at many angles, in doubles."""

import math

import numpy as np

from fastimpl._matmul import matmul
from fastimpl._types import Array

_TABLE = 1 << 16  # √orders times angles, at a time


def _cosines_and_sines(angle: Array, count: int) -> Array:
    """cos and sin of n·angle for n < count."""
    tables, turn = np.empty((2, count, angle.size)), np.exp(1j * angle)
    power = np.ones_like(turn)
    for n in range(count):
        tables[0, n], tables[1, n] = power.real, power.imag
        power *= turn
    return tables


def cosine_series(weights: Array, angle: Array) -> tuple[Array, float]:
    """Σ weights[i, m]·cos(m·angle) for each row i, and a bound on the rounding of any.

    Writing m = qB ± r with B near 2√N turns N cosines an angle into 1.5√N and a matrix product.
    """
    rows, count = weights.shape
    half = 1 << round(math.log2(count) / 2)  # a power of two, so that B·angle is exact
    steps = (count + half - 1) // (2 * half) + 1
    padded = np.zeros((2 * rows, steps, 2 * half))
    padded.reshape(2 * rows, -1)[:, half : half + count] = np.vstack([weights.real, weights.imag])
    above, below = np.zeros((2, 2 * rows, steps, half + 1))
    above[..., :-1], below[..., 1:] = padded[..., half:], padded[..., half - 1 :: -1]
    grids = np.array([below + above, below - above]).reshape(2, -1, half + 1)

    result, width = np.empty((rows, angle.size), np.complex128), max(_TABLE // half, 256)
    for start in range(0, angle.size, width):
        span = slice(start, start + width)
        inner = np.empty((2, grids.shape[1], angle[span].size))
        for grid, table, out in zip(
            grids, _cosines_and_sines(angle[span], half + 1), inner, strict=True
        ):
            matmul(grid, table, out)
        coarse = _cosines_and_sines(2 * half * angle[span], steps)
        sums = np.einsum("crqp,cqp->rp", inner.reshape(2, 2 * rows, steps, -1), coarse)
        result.real[:, span], result.imag[:, span] = sums[:rows], sums[rows:]
    return result, 2.0**-52 * float(np.linalg.norm(weights)) * (4 + math.sqrt(count))
