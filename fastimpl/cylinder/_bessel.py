"""Tables of J_n(x) and H_n(x) over the order, a row for each x, good to the last bit or two.

The three-term recurrence is a banded triangular system, so LAPACK runs it for every row at once.
Its residual is then found exactly and solved for in turn, which removes the rounding that
thousands of steps gather. Each order carries its own power of two, so none overflows.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special
from scipy.linalg.lapack import dtbtrs

from fastimpl._twofold import Pair, divide, halves
from fastimpl._types import Array
from fastimpl.cylinder._phases import multiples, phasor

_NODES = np.arange(72) + 0.5
_REACH = 6.4  # exp(-t²) is below rounding past this
_SCALE = 0.9003163161571061  # 2√2/π, rounded once
_SMALL = 0.5  # below this x, scipy's series are the better


def _power_of_two(exponent: Array) -> Array:
    """2^exponent, or 0 where that underflows; built from its bits, since `np.ldexp` is slow."""
    return (np.maximum(exponent + 1023, 0) << 52).view(np.float64)


@dataclass(frozen=True, slots=True)
class Table:
    """mantissa·2^exponent, with a row for each argument and a column for each order from 0."""

    mantissa: Array
    exponent: Array

    def __mul__(self, other: "Table") -> "Table":
        return Table(self.mantissa * other.mantissa, self.exponent + other.exponent)

    def __truediv__(self, other: "Table") -> "Table":
        return Table(self.mantissa / other.mantissa, self.exponent - other.exponent)

    def values(self, shift: Array | int = 0) -> Array:
        """The numbers themselves, times 2^shift."""
        return self.mantissa * _power_of_two(self.exponent + shift)

    def first(self, count: int) -> "Table":
        """The orders `[:count]`."""
        return Table(self.mantissa[:, :count], self.exponent[:, :count])

    def slopes(self) -> "Table":
        """Z_n′ = (Z_n-1 - Z_n+1)/2, for all but the last order."""
        own = self.exponent[:, :-1]
        above = Table(self.mantissa[:, 1:], self.exponent[:, 1:]).values(-own)
        below = Table(self.mantissa[:, :-2], self.exponent[:, :-2]).values(-own[:, 1:])
        return Table((np.concatenate([-above[:, :1], below], axis=1) - above) / 2, own)


def growth(x: Array, orders: Array) -> Array:
    """log₂|H_n(x)| and -log₂|J_n(x)| by Debye's expansion, as a whole number."""
    if x.min() >= orders[-1]:
        return np.zeros((1, orders.size), np.int64)
    ratio = np.minimum(x[:, None] / np.maximum(orders, 1), 1)
    root = np.sqrt(1 - ratio * ratio)
    return (orders / math.log(2) * (np.log((1 + root) / ratio) - root)).astype(np.int64)


def first_hankels(x: Pair) -> tuple[Array, Array]:
    """H_0(x) and H_1(x), to a rounding or two at any x; scipy's lose digits as x grows.

    Hankel's integrals of exp(-t²) t^2ν (1 - jt²/2x)^(ν - ½), by the midpoint rule in s, where
    t = √(2x) sinh s.
    """
    twice = 2 * x[0][:, None]
    step = np.arcsinh(_REACH / np.sqrt(twice)) / _NODES.size
    square = np.sinh(step * _NODES) ** 2
    weight, root = np.exp(-twice * square) * np.sqrt(1 + square), np.sqrt(1 - 1j * square)
    factor = step[:, 0] * _SCALE * ((1 + 1j) * phasor(x).conj())
    zeroth, first = (weight / root).sum(axis=1), (weight * square * root).sum(axis=1)
    small = x[0] < _SMALL
    return (
        np.where(small, special.j0(x[0]) - 1j * special.y0(x[0]), factor * zeroth),
        np.where(small, special.j1(x[0]) - 1j * special.y1(x[0]), factor * 4j * x[0] * first),
    )


def _recur(x: Pair, orders: Array, exponent: Array, starts: Array) -> Array:
    """Mantissas of Z_n-1 + Z_n+1 = (2n/x) Z_n along `orders`, which may rise or fall.

    `starts` holds the first two of each row for one or more real solutions: (solutions, rows, 2).
    """
    factor, factor_rest = multiples(divide((2.0, 0.0), x), orders[1:-1])
    leading, rest = halves(factor)
    shrink = _power_of_two(exponent[:, :-1] - exponent[:, 1:])
    leading, rest = leading * shrink[:, 1:], (rest + factor_rest) * shrink[:, 1:]
    band = np.zeros((len(factor), orders.size, 3))
    band[:, 1:-1, 1] = -(leading + rest)
    band[:, :-2, 2] = behind = shrink[:, :-1] * shrink[:, 1:]

    def solve(side: Array) -> Array:
        columns = side.reshape(len(side), -1).T
        solution, _ = dtbtrs(band.reshape(-1, 3).T, columns, uplo="L", diag="U")
        return solution.T.reshape(side.shape)

    side = np.zeros((len(starts), len(factor), orders.size))
    side[..., :2] = starts
    rough = solve(side)
    top, bottom = halves(rough)
    # The leading halves combine exactly, and rounding in the rest is too small to matter.
    side[..., :2] = 0
    side[..., 2:] = (leading * top[..., 1:-1] - (behind * top[..., :-2] + top[..., 2:])) + (
        leading * bottom[..., 1:-1]
        + rest * rough[..., 1:-1]
        - (behind * bottom[..., :-2] + bottom[..., 2:])
    )
    return rough + solve(side)


def hankels(x: Pair, count: int) -> Table:
    """H_n(x) for n < count, recurring upward, the way it grows."""
    orders = np.arange(count, dtype=np.float64)
    exponent = growth(x[0], orders)
    starts = Table(np.stack(first_hankels(x), axis=1), -exponent[:, :2]).values()
    real, imaginary = _recur(x, orders, exponent, np.stack([starts.real, starts.imag]))
    return Table(real + 1j * imaginary, exponent)


def bessels(x: Pair, count: int) -> Table:
    """J_n(x) for n < count, recurring downward from a last order that is taken as zero.

    The scale comes from J_0 + 2ΣJ_2n = 1, so nothing is divided by a J_n, which may vanish.
    """
    orders = np.arange(count, dtype=np.float64)
    exponent = -growth(x[0], orders)
    (falling,) = _recur(x, orders[::-1], exponent[:, ::-1], np.array([[[0.0, 1.0]]]))
    mantissa = falling[:, ::-1]
    even = Table(mantissa[:, ::2], exponent[:, ::2]).values()
    even[:, 1:] *= 2
    return Table(mantissa / even.sum(axis=1, keepdims=True), exponent)
