"""A short cut for one point of a cheap formula, where array overhead would be most of the time."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from fastimpl._blocks import blockwise
from fastimpl._types import Array


def pointwise(
    kernel: Callable[..., Sequence[Any]],
    *arguments: Array,
    outputs: int = 1,
    dtype: type = np.complex128,
) -> list[Array]:
    """`blockwise`, for a kernel that also takes numpy scalars: it gets them for a single point."""
    for argument in arguments:
        if argument.ndim:
            return blockwise(kernel, *arguments, outputs=outputs, dtype=dtype)
    with np.errstate(all="ignore"):
        return [dtype(part) for part in kernel(*[argument[()] for argument in arguments])]
