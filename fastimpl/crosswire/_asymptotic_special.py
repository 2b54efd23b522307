"""The special functions of the asymptotic forms, scaled so that none overflows or cancels."""

import math

import numpy as np
from scipy import special

from fastimpl._graded import NODES, WEIGHTS
from fastimpl._twofold import exact_product
from fastimpl._types import Array

_STEP = 0.135  # of the trapezoid rule in `sine_tail`; its poles are 0.86 or more off the axis
_SQUARES = (_STEP * np.arange(1, 49)) ** 2
_GAUSSIAN = 4 / math.sqrt(math.pi) * _STEP * _SQUARES * np.exp(-_SQUARES)
_TAYLOR = np.array([1 / (math.factorial(n) * (0.5 - n)) for n in range(22, -1, -1)])


def hankel_0(x: Array) -> Array:
    """H_0(x) for real x ≥ 0. At zero it is infinite, so that dividing by it gives zero."""
    result = np.empty(x.shape, np.complex128)
    result.real, result.imag = special.j0(x), -special.y0(x)
    return result


def parabolic_factor(w: Array) -> Array:
    """√ζ exp(ζ²/4) D_-½(ζ) at ζ² = 4jw, which is √(2u/π) exp(u) K_¼(u) at u = jw."""
    u, inverse = 1j * w, -1j / w
    expansion = 1 + inverse * (-3 / 32 + 105 / 2048 * inverse)  # `kve` gives up at a large w
    return np.where(w > 1e5, expansion, np.sqrt(2 / math.pi * u) * special.kve(0.25, u))


def _faddeeva_cosine(a: Array, b: Array) -> Array:
    """The two error functions of [4.24], as Faddeeva functions in the upper half plane."""
    root = np.sqrt(a)
    y = b / (2 * root)
    side = np.where(root.real + y.imag < 0, -1, 1)  # w(z) = 2 exp(-z²) - w(-z)
    ends = np.exp(-1j * b) * special.wofz(1j * root - y)
    ends += side * np.exp(1j * b) * special.wofz(side * (1j * root + y))
    return math.sqrt(math.pi) / (4 * root) * ((1 + side) * np.exp(-y * y) - np.exp(-a) * ends)


def gaussian_integral(method: str, a: Array, b: Array) -> Array:
    """∫ f exp(-av²) dv from 0 to 1, for Re a > 0; f is cos(bv), or two or one of its terms.

    Where the integrand hardly varies the closed forms cancel, and one Gauss panel is exact.
    """
    if method == "erf":
        result, smooth = _faddeeva_cosine(a, b), (np.abs(a) < 1) & (b < 4)
    else:
        root = np.sqrt(a)
        result, smooth = math.sqrt(math.pi) / 2 * special.erf(root) / root, np.abs(a) < 1
        if method == "low_frequency":
            return result
        result -= b * b * (result - np.exp(-a)) / (4 * a)
    if smooth.any():
        bv = b[smooth, None] * NODES
        f = np.cos(bv) if method == "erf" else 1 - bv * bv / 2
        result[smooth] = (f * np.exp(-a[smooth, None] * NODES**2)) @ WEIGHTS
    return result


def sine_tail(start: Array, gap: Array, z: Array) -> Array:
    """Im[exp(-ζ) U(1, ½, ζ)] at ζ = start·(gap - jz), accurate however small z makes it.

    U = (4/√π) ∫ x² exp(-x²)/(x² + ζ) dx over x > 0, whose real and imaginary parts are sums
    of terms of one sign. A small ζ takes the power series.
    """
    decay, phase, rest = np.broadcast_arrays(start * gap, *exact_product(start, z))
    shifted = _SQUARES + decay[:, None]
    inverse = 1 / (shifted * shifted + (phase * phase)[:, None])
    u = (shifted * inverse) @ _GAUSSIAN + 1j * (phase * (inverse @ _GAUSSIAN))
    result = np.exp(-decay) * (np.exp(1j * phase) * np.exp(1j * rest) * u).imag
    zeta = decay - 1j * phase
    if (small := np.abs(zeta) < 1.5).any():
        zeta = zeta[small]
        series = np.vander(-zeta, _TAYLOR.size).imag @ _TAYLOR
        result[small] = series - 2 * np.sqrt(math.pi * zeta).imag
    return result
