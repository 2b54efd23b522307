"""Sum a series of modes to the last bits, sharing the work between points of one geometry."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from fastimpl._crowds import crowds, rows_of
from fastimpl._matmul import matmul
from fastimpl._twofold import Pair
from fastimpl._types import Array
from fastimpl.cylinder._phases import multiples, phasor, take

_CHUNK = 1 << 16  # points times orders in one table
_CROWD = 8  # this many points are worth a table of their own


def _fourier(modes: Array, angle: Pair) -> Array:
    """Σ c_n exp(jnφ) over all whole n, from c_n = c_-n; `modes` has one row, or one a point.

    Writing n = qB + r with B = √N turns N cosines a point into 2√N and a matrix product.
    """
    rows, count = modes.shape
    base = math.isqrt(count - 1) + 1
    padded = np.zeros((rows, base * base), np.complex128)
    padded[:, :count] = 2 * modes
    padded[:, 0] = modes[:, 0]
    grid = padded.reshape(rows, base, base).swapaxes(1, 2)
    fine, coarse = (phasor(multiples(angle, np.arange(base) * step)) for step in (1, base))
    inner = np.stack([fine.real, fine.imag], axis=1)
    if rows == 1:
        sums, parts = np.empty(inner.shape, np.complex128), grid[0].copy().view(np.float64)
        matmul(parts.T, inner.reshape(-1, base).T, sums.view(np.float64).reshape(-1, 2 * base).T)
    else:
        sums = inner @ grid
    return (coarse.real * sums[:, 0] - coarse.imag * sums[:, 1]).sum(axis=1)


def sum_modes(
    modes: Callable[..., Array], counts: Array, angle: Pair, columns: Sequence[Array]
) -> Array:
    """The series at each point, where `modes(count, *columns)` gives c_n for 0 ≤ n < count.

    `counts` is how many orders each point needs. As in a kernel, an array that all points share
    has one element.
    """
    counts, high, low, *_ = np.broadcast_arrays(counts, *angle, *columns)
    result, alone = np.empty(counts.size, np.complex128), np.ones(counts.size, bool)

    for crowd in crowds(columns, counts.size, _CROWD):
        count = int(counts[crowd[0]])
        shared, step = modes(count, *rows_of(columns, crowd[:1])), _CHUNK // math.isqrt(count)
        for rows in np.split(crowd, range(step, crowd.size, step)):
            result[rows] = _fourier(shared, take((high, low), rows))
        alone[crowd] = False

    waiting = np.flatnonzero(alone)
    waiting = waiting[np.argsort(-counts[waiting], kind="stable")]
    while waiting.size:
        count = int(counts[waiting[0]])
        rows, waiting = np.split(waiting, [max(1, _CHUNK // (count + 64))])
        result[rows] = _fourier(modes(count, *rows_of(columns, rows)), take((high, low), rows))
    return result
