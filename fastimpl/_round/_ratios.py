"""Tables of F_n = z·Z_n+1(z)/Z_n(z), with a row for each order and a column for each argument.

With ν the Bessel function's order, F_n-1·(2ν - F_n) = z². That holds z² alone, so a small loss
stays a small imaginary part, and keeps its relative accuracy.
"""

import itertools
from collections.abc import Callable
from typing import Any

import numpy as np

from fastimpl._long import LONG_PI
from fastimpl._round._shapes import Shape
from fastimpl._types import Array

_FEW = 5  # up to this many columns, scalars are quicker than arrays
_LARGE, _TERMS = 60, 20  # from this abs(z), Hankel's expansion is exact in this many terms


def _recur(fill: Callable[..., None], count: int, square: Array, *columns: Array) -> Array:
    """The table that `fill` writes. Should a function round to zero, z² is moved by a rounding."""
    table = np.empty((count, square.size), np.result_type(square, *columns))
    for nudge in (1, 1 + 4 * np.finfo(square.dtype).eps):
        if square.size > _FEW:
            fill(table, square * nudge, *columns)
        else:
            for column, scalars in zip(
                table.T, zip(square * nudge, *columns, strict=True), strict=True
            ):
                fill(column, *scalars)
        # In complex arithmetic, a division by zero spoils every later row.
        if np.isfinite(table[[0, -1]] if table.dtype.kind == "c" else table).all():
            break
    return table


def upward(shape: Shape, square: Array, first: Array, count: int) -> Array:
    """The ratios of the function whose lowest ratio is `first`."""

    def fill(table: Array, square: Any, ratio: Any) -> None:
        table[0] = ratio
        for row in range(1, count):
            table[row] = ratio = (2.0 * row + 3 * shape.first) - square / ratio

    return _recur(fill, count, square, first)


def _downward(shape: Shape, square: Array, count: int, start: int) -> Array:
    def fill(table: Array, square: Any) -> None:
        ratio: Any = 0.0
        for row in range(start, -1, -1):
            below = (2.0 * row + 2 + 3 * shape.first) - ratio
            if row >= count:
                ratio = square / below
            elif table.ndim > 1:
                ratio = np.divide(square, below, out=table[row])
            else:
                table[row] = ratio = square / below

    return _recur(fill, count, square)


def _first_regular(shape: Shape, z: Array) -> Array:
    """The regular function's lowest ratio at a large z, by Hankel's expansion."""
    z = np.where(z.real < 0, -z, z)  # the ratio is even, and the expansion is not
    order, k = 1.5 * shape.first, np.arange(1, _TERMS + 1)[:, None]
    signs, sums = (-1.0) ** (k // 2), []
    for nu in (order, order + 1):
        terms = signs * np.cumprod((4 * nu**2 - (2 * k - 1) ** 2) / (8 * k * z), axis=0)
        sums.append((1 + terms[1::2].sum(axis=0), terms[::2].sum(axis=0)))
    (even, odd), (next_even, next_odd) = sums
    tangent = np.tan(z if shape.first else z - z.real.dtype.type(LONG_PI / 4))
    return z * (next_even * tangent + next_odd) / (even - odd * tangent)


def regular(shape: Shape, z: Array, square: Array, count: int) -> Array:
    """The ratios of J_n or ψ_n. The work is a few times `count`, however large z is."""
    size, loss = np.abs(z).astype(np.float64), np.abs(z.imag).astype(np.float64)
    rises = (size > max(_LARGE, 2 * count)) & (count**2 * loss < size**2)
    if rises.all():
        return upward(shape, square, _first_regular(shape, z), count)
    if rises.any():
        table = np.empty((count, z.size), square.dtype)
        for part in (rises, ~rises):
            table[:, part] = regular(shape, z[part], square[part], count)
        return table
    # A wrong start dies out above the order abs(z), and with loss below it too.
    past = np.maximum(size + 8.5 * np.cbrt(size), count + 3 * np.cbrt(size)) + 5
    lossy = np.sqrt(count**2 + 55 * size**2 / np.maximum(loss, 1e-9)) + 5
    return _downward(shape, square, count, int(np.where(lossy < size, lossy, past).max()))


def accumulate(table: Array) -> Array:
    """The table, with each row multiplied in place by all above it."""
    if table.shape[1] < 100:
        return np.cumprod(table, axis=0, out=table)
    for above, row in itertools.pairwise(table):  # numpy's own goes a column at a time
        row *= above
    return table


def running_product(first: Array, factors: Array) -> Array:
    """`first` times the product of the rows of `factors` above each row."""
    table = np.empty(factors.shape, np.result_type(first, factors))
    table[0], table[1:] = first, factors[:-1]
    return accumulate(table)
