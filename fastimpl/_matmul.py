"""A matrix product that stays on the calling thread.

Given a large product, BLAS starts threads of its own. Those fight with the blocks' threads, and a
call then takes twice as long. BLAS's settings belong to the host, so it is handed small products.
"""

import numpy as np

from fastimpl._types import Array

_SMALL = 1 << 18  # multiplications, up to which OpenBLAS uses one thread
_NARROWEST = 16  # columns


def matmul(left: Array, right: Array, out: Array | None = None) -> Array:
    """`left @ right` for real arrays. `left` is one matrix, and `right` may have many columns."""
    width, columns = max(_SMALL // left.size // 8 * 8, _NARROWEST), right.shape[-1]
    if columns <= width:
        return np.matmul(left, right, out=out)
    if out is None:
        out = np.empty((*right.shape[:-2], len(left), columns))
    whole = columns - columns % width

    def strips(array: Array) -> Array:
        return array[..., :whole].reshape(*array.shape[:-1], -1, width).swapaxes(-2, -3)

    np.matmul(left, strips(right), out=strips(out))
    np.matmul(left, right[..., whole:], out=out[..., whole:])
    return out
