"""The two round shapes, which differ in their Bessel functions' order and in the first of them.

A cylinder's radial functions are J_n and H_n, from n = 0. A sphere's are ψ_n = z j_n and
ζ_n = z h_n, from n = 1: Bessel functions of order n + ½, times √(πz/2).
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import special

from fastimpl._long import LONG, LONG_PI
from fastimpl._types import Array

_EULER = LONG("0.5772156649015328606065121")
_STEP = 0.125  # of the trapezoidal rule, whose error is then below exp(-50)
_SQUARES = (LONG(_STEP) * np.arange(55)) ** 2
_WEIGHTS = np.exp(-_SQUARES) * np.where(_SQUARES, 2 * _STEP, _STEP)
_MINUS_J = np.array([1, -1j, -1, 1j])


def _scaled_k(w: Array) -> tuple[Array, Array]:
    """exp(w)·K_0(w) and exp(w)·K_1(w) for Re w ≥ 0. scipy has no long double."""
    if w.dtype == np.complex128:
        return special.kve(0, w), special.kve(1, w)
    zeroth, first = np.empty_like(w), np.empty_like(w)
    small = np.abs(w) < 1
    if not small.all():  # ∫ exp(-t²) (1 + t²/w)^n / √(2w + t²) dt
        large = w[~small]
        terms = _WEIGHTS / np.sqrt(2 * large[:, None] + _SQUARES)
        zeroth[~small] = terms.sum(axis=1)
        first[~small] = zeroth[~small] + (terms * _SQUARES).sum(axis=1) / large
    if small.any():  # the power series of K_0, and its derivative
        near, k = w[small][:, None], np.arange(1, 13, dtype=LONG)
        log, terms = -np.log(near / 2) - _EULER, np.cumprod((near / (2 * k)) ** 2, axis=1)
        factors, scale = log + np.cumsum(1 / k), np.exp(w[small])
        zeroth[small] = scale * (log[:, 0] + (terms * factors).sum(axis=1))
        first[small] = scale * (1 - (terms * (2 * k * factors - 1)).sum(axis=1)) / w[small]
    return zeroth, first


def _hankel(z: Array) -> tuple[Array, Array]:
    zeroth, first = _scaled_k(1j * z)
    return 1j * zeroth * z.real.dtype.type(2 / LONG_PI), 1j * z * first / zeroth


def _riccati(z: Array) -> tuple[Array, Array]:
    return 1j / z - 1, 3 - z * z / (1 + 1j * z)


class Shape(NamedTuple):
    """Tables have a row for each order from `first`."""

    first: int
    """The lowest order; also the power of z by which a Wronskian Z·Z̃·(F̃ - F) grows."""
    outgoing: Callable[[Array], tuple[Array, Array]]
    """The lowest outgoing function times exp(jz), and its ratio F = z·Z_n+1/Z_n."""
    wronskian: np.longdouble
    """j·Z·Z̃·(F - F̃)/z^first, for the regular function Z and the outgoing one Z̃."""

    def orders(self, count: int) -> Array:
        """n, as a column."""
        return np.arange(self.first, self.first + count, dtype=np.float64)[:, None]

    def powers(self, count: int) -> Array:
        """p, as a column: the regular function starts as z^p, and z·Z′/Z = p - F for any."""
        return self.orders(count) + self.first

    def plane_wave(self, count: int) -> Array:
        """(-j)^n, as a column: the phase of each mode in a plane wave."""
        return _MINUS_J[np.arange(self.first, self.first + count) % 4, None]


CYLINDER = Shape(0, _hankel, 2 / LONG_PI)
SPHERE = Shape(1, _riccati, LONG(1))
