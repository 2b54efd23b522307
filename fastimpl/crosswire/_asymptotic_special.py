"""The special functions of the asymptotic forms, scaled so that none overflows or cancels."""

import math
from collections.abc import Callable

import numpy as np
from scipy import special

from fastimpl._graded import NODES, WEIGHTS
from fastimpl._twofold import exact_product
from fastimpl._types import Array

_STEP = 0.135  # of the trapezoid rule in `sine_tail`; its poles are 0.86 or more off the axis
_SQUARES = (_STEP * np.arange(1, 49)) ** 2
_GAUSSIAN = 4 / math.sqrt(math.pi) * _STEP * _SQUARES * np.exp(-_SQUARES)
_TAYLOR = np.array([1 / (math.factorial(n) * (0.5 - n)) for n in range(22, -1, -1)])


def patch(values: Array, where: Array, function: Callable[..., Array], *arguments: Array) -> Array:
    """`values`, but `function(*arguments)` at the points `where`, which alone it is given."""
    if not np.count_nonzero(where):
        return values
    values, where, *columns = np.broadcast_arrays(values, where, *arguments)
    values = values.copy()
    values[where] = function(*(column[where] for column in columns))
    return values[()]


def inverse_hankel(x: Array) -> Array:
    """1/H_0(x) for real x ≥ 0; its limit at zero is zero."""
    return np.sign(x) / (special.j0(x) - 1j * special.y0(x + 5e-324))


def parabolic_factor(w: Array) -> Array:
    """√ζ exp(ζ²/4) D_-½(ζ) at ζ² = 4jw, which is √(2u/π) exp(u) K_¼(u) at u = jw."""
    exact = np.sqrt(2j / math.pi * w) * special.kve(0.25, 1j * w)  # `kve` gives up at a large w
    return patch(exact, w > 1e5, lambda w: 1 + (3j / 32 - 105 / 2048 / w) / w, w)


def _faddeeva_cosine(a: Array, b: Array) -> Array:
    """The two error functions of [4.24], as Faddeeva functions in the upper half plane."""
    root = np.sqrt(a)
    y = b / (2 * root)
    side = np.copysign(1.0, root.real + y.imag)  # w(z) = 2 exp(-z²) - w(-z)
    ends = np.exp(-1j * b) * special.wofz(1j * root - y)
    ends = ends + side * np.exp(1j * b) * special.wofz(side * (1j * root + y))
    return math.sqrt(math.pi) / (4 * root) * ((1 + side) * np.exp(-y * y) - np.exp(-a) * ends)


def gaussian_integral(method: str, a: Array, b: Array) -> Array:
    """∫ f exp(-av²) dv from 0 to 1, for Re a > 0; f is cos(bv), or two or one of its terms."""

    def one_panel(a: Array, b: Array) -> Array:
        """Exact where the integrand hardly varies, which is where the closed forms cancel."""
        bv = b[:, None] * NODES
        f = np.cos(bv) if method == "erf" else 1 - bv * bv / 2
        return (f * np.exp(-a[:, None] * NODES**2)) @ WEIGHTS

    if method == "erf":
        return patch(_faddeeva_cosine(a, b), (abs(a) < 1) & (b < 4), one_panel, a, b)
    root = np.sqrt(a)
    first = math.sqrt(math.pi) / 2 * special.erf(root) / root
    if method == "low_frequency":
        return first
    return patch(first - b * b * (first - np.exp(-a)) / (4 * a), abs(a) < 1, one_panel, a, b)


def _tail_series(zeta: Array) -> Array:
    return np.vander(-zeta, _TAYLOR.size).imag @ _TAYLOR - 2 * np.sqrt(math.pi * zeta).imag


def sine_tail(start: Array, gap: Array, z: Array) -> Array:
    """Im[exp(-ζ) U(1, ½, ζ)] at ζ = start·(gap - jz), accurate however small z makes it.

    U = (4/√π) ∫ x² exp(-x²)/(x² + ζ) dx over x > 0, whose real and imaginary parts are sums
    of terms of one sign. A small ζ takes the power series.
    """
    decay, (phase, rest) = start * gap, exact_product(start, z)
    shifted = _SQUARES + decay[..., None]
    inverse = 1 / (shifted * shifted + (phase * phase)[..., None])
    u = (shifted * inverse) @ _GAUSSIAN + 1j * (phase * (inverse @ _GAUSSIAN))
    result = np.exp(-decay) * (np.exp(1j * phase) * np.exp(1j * rest) * u).imag
    zeta = decay - 1j * phase
    return patch(result, abs(zeta) < 1.5, _tail_series, zeta)
