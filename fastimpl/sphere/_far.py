"""The amplitudes S₁ and S₂ of the sphere's far field."""

import functools

import numpy as np

from fastimpl._long import LONG, long
from fastimpl._round._body import CROWD, Body, batches, far_count
from fastimpl._round._fourier import cosine_series
from fastimpl._round._modes import Modes
from fastimpl._round._shapes import SPHERE
from fastimpl._types import Array
from fastimpl.sphere._angles import angular

_TABLE = 1 << 16  # orders times angles, at a time


def _direct(terms: Array, theta: Array) -> Array:
    """(S₂, S₁) in long double, from (n + ½)·(a_n, b_n) for one sphere or for one an angle."""
    count = terms.shape[1]
    width = max(_TABLE // count, 64)
    if terms.shape[2] == 1 and theta.size > width:
        return np.hstack(
            [_direct(terms, theta[i : i + width]) for i in range(0, theta.size, width)]
        )
    pi, tau = angular(np.cos(long(theta)), np.sin(long(theta)), count)
    real, imaginary = (
        (part * tau).sum(axis=1) + (part[::-1] * pi).sum(axis=1)
        for part in (terms.real, terms.imag)
    )
    return real + 1j * imaginary


def _harmonics(terms: Array) -> Array:
    """The weights of cos mθ in S₂ and S₁, for m from 0.

    τ_n is -d²P_n/dθ² and π_n is dP_n/d(cos θ). The series of both have positive weights, which are
    products of two binomial coefficients, of (1 - t)^(-½) and of (1 - t)^(-3/2).
    """
    count = terms.shape[1]
    k = np.arange(count + 1)
    halves = np.cumprod(np.append(LONG(1), 1 - LONG(0.5) / k[1:])).astype(np.float64)
    n = k[1:]
    weights = np.zeros((2, count + 2), np.complex128)
    weights[:, 1:-1] = terms[..., 0] * 4 / (n * (n + 1))
    sums = np.zeros((2, 2, count + 1), np.complex128)
    for total, binomials, shift in zip(sums, (halves, halves * (2 * k + 1)), (0, 1), strict=True):
        padded = np.zeros((2, 3 * count + 3), np.complex128)
        padded[:, : count + 1] = weights[:, shift : count + 1 + shift]
        tail, windows = (
            np.append(binomials, np.zeros(count)),
            np.lib.stride_tricks.sliding_window_view,
        )
        step = max(_TABLE // count, 1)
        for first in range(0, count + 1, step):  # order m + 2i holds cos mθ with weight b_i·b_m+i
            rows, width = slice(first, min(first + step, count + 1)), (count - first) // 2 + 1
            products = windows(tail, width)[rows] * binomials[:width]
            total[:, rows] = (windows(padded, 2 * width, axis=1)[:, rows, ::2] * products).sum(
                axis=2
            )
    harmonics = sums[0] * k**2 + sums[1, ::-1]
    harmonics[:, 0] /= 2
    return harmonics


class _Pattern:
    """The series of one sphere, or of one for each angle."""

    def __init__(self, body: Body, count: int) -> None:
        self.terms = (
            -(SPHERE.orders(count) + 0.5) * Modes(SPHERE, body, count, (0, 1)).coefficients()
        )
        self.budget = body.budget()

    @functools.cached_property
    def harmonics(self) -> Array:
        return _harmonics(self.terms)


class Amplitudes:
    """(S₂, S₁) for the blocks of one call. If they share a sphere, its series is found once."""

    def __init__(self, body: Body) -> None:
        self._is_shared = all(column.size == 1 for column in body.columns())
        self._last: _Pattern | None = None

    def _pattern(self, body: Body, count: int) -> _Pattern:
        if not self._is_shared:
            return _Pattern(body, count)
        self._last = self._last or _Pattern(body, count)
        return self._last

    def __call__(self, body: Body, theta: Array, shares: Array) -> Array:
        """The amplitudes times `shares`, which is (cos φ, sin φ), at a block of angles."""
        size = max(column.size for column in (theta, shares[0], *body.columns()))
        theta, shares = np.broadcast_to(theta, size), np.broadcast_to(shares, (2, size))
        result = np.empty((2, size), np.complex128)
        for rows, bodies, count in batches(body, np.broadcast_to(far_count(body.ka()), size)):
            pattern = self._pattern(body.take(bodies), count)
            if bodies.size == 1 and rows.size >= CROWD + count // 16:
                crowd = slice(None) if rows.size == size else rows  # a slice is far quicker
                quick, blur = cosine_series(pattern.harmonics, theta[crowd])
                quick *= shares[:, crowd]
                strength = (quick.real**2 + quick.imag**2).sum(axis=0)
                result[:, crowd] = quick
                rows = np.arange(size)[crowd][~(blur**2 <= pattern.budget**2 * strength)]
            if rows.size:
                result[:, rows] = _direct(pattern.terms, theta[rows]) * shares[:, rows]
        return result
