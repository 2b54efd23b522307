"""Reflection and transmission over large sweeps, by the product of the films' matrices.

A film's matrix is a function of q², so it is taken from a Padé approximant of the exponential,
with no root, sine or division; and it is real where the film is lossless. Arguments keep their own
shapes, so what depends on the wavelength alone or the angle alone is done once. Points at which
this route would lose digits are marked, for the admittance recursion to do.
"""

import functools
import math

import numpy as np

from fastimpl._materials import Layer, index_square
from fastimpl._matmul import matmul
from fastimpl._twofold import divide, exact_product, multiply, subtract
from fastimpl._types import Array

# Orders n, and the phase x up to which each is exact in double precision. The relative error is
# (n!)²x^2n/((2n)!(2n + 1)!), and is held under 2⁻⁵³ of x²/16, the size of the terms that carry the
# loss. Past order 11 the divisor would cancel in an opaque film.
_ORDERS = {
    n: (2.0**-57 * math.comb(2 * n, n) * math.factorial(2 * n + 1)) ** (0.5 / (n - 1))
    for n in (3, 5, 7, 9, 11)
}
_MOST_DOUBLINGS = 3
_THINNEST = 1e-100  # stands for no thickness
_MOST_GUIDED = 30  # the substrate's terms in u and v may exceed their sum by this factor
_MOST_CANCELLED = 100  # the terms of the absorbed power may exceed their sum by this factor


@functools.cache
def _pade(order: int, doublings: int) -> Array:
    """Rows E and O of coefficients in x², where exp(jx/2^doublings) ≈ (E + jxO)/(E - jxO)."""
    terms = [
        math.comb(order, n) / math.perm(2 * order, n) * (-1) ** (n // 2) for n in range(order + 1)
    ]
    halved = np.array(terms) * 0.5 ** (doublings * np.arange(order + 1))
    return np.array([halved[::2], halved[1::2]])


def _cos_and_sinc(powers: Array, reach: float, out: Array) -> None:
    """Fill `out` with cos x and sin(x)/2x, each times a divisor, and then that divisor.

    `powers` has 1 and x² in its first rows, and room for more. |x| is at most `reach`.
    """
    square, (cos, sinc, divisor, even, odd) = powers[1], out
    doublings = math.ceil(math.log2(max(reach / _ORDERS[11], 1)))
    if doublings > _MOST_DOUBLINGS:
        x = np.sqrt(square + 0j)
        pair = np.array([np.cos(x), np.sin(x) / (2 * x)])
        out[:2], out[2] = pair if np.iscomplexobj(out) else pair.real, 1
        return
    order = next((n for n, most in _ORDERS.items() if reach <= most * 2**doublings), 11)
    weights = _pade(order, doublings)
    count = weights.shape[1]
    for n in range(2, count):
        np.multiply(powers[n - 1], square, out=powers[n])
    rows, sums = (
        part.reshape(len(part), -1).view(np.float64) for part in (powers[:count], out[3:])
    )
    matmul(weights, rows, sums)
    for remaining in range(doublings, -1, -1):
        np.multiply(even, odd, out=sinc)
        even *= even
        odd *= odd
        odd *= square
        if remaining == doublings:
            np.add(even, odd, out=divisor)
        else:
            divisor *= divisor
        if remaining:
            even -= odd
            np.multiply(sinc, 2, out=odd)
    np.subtract(even, odd, out=cos)


def _narrowed(values: Array) -> Array:
    return values if values.imag.any() else values.real


def split_sine_square(cos: Array, sin: Array) -> tuple[Array, Array]:
    """sin²θ as 0 or 1 and a rest, to be taken from εμ in turn: nothing cancels near grazing."""
    steep = np.abs(sin) < cos
    return np.where(steep, 0.0, 1.0), np.where(steep, sin * sin, -cos * cos)


def normal_square(eps: Array, mu: Array, angle: Array, sine_square: tuple[Array, Array]) -> Array:
    """q² = εμ - sin²θ. By a critical angle it is taken in two doubles, so that its sign holds."""
    whole, rest = sine_square
    product, lost = index_square(eps, mu)
    square = (product - whole) - (rest - lost)
    if (close := np.abs(square) < 1e-6 * np.abs(rest)).any():
        eps, mu = (np.broadcast_to(a, close.shape)[close].astype(complex) for a in (eps, mu))
        angle = np.broadcast_to(angle, close.shape)[close].astype(float)
        sine, step = (1.0, 0.0), exact_product(angle, angle)
        for n in range(34, 0, -2):
            sine = subtract((1.0, 0.0), divide(multiply(sine, step), (n * (n + 1.0), 0.0)))
        product, lost = index_square(eps, mu)
        high, low = subtract((product.real, lost), multiply(multiply(sine, sine), step))
        square.real[close] = high.astype(rest.dtype) + low
    return square


class _Watch:
    """Looks for resonances, at which the matrix grows on the way up and then cancels."""

    _UNSEEN, _OPAQUE = 7, 1.5  # between two looks: at most so many films, or so many nepers
    _MOST_SHRUNK = 30

    def __init__(self) -> None:
        self.peak, self.steady, self._unseen = np.zeros(1), np.ones(1, bool), 0.0

    def look(self, matrix: Array, divisor: Array) -> Array:
        """The size of the product so far, which is noted."""
        size = np.abs(matrix).max(axis=0) / np.abs(divisor)
        self.steady = self.steady & (self.peak < self._MOST_SHRUNK * size)
        self.peak, self._unseen = np.maximum(self.peak, size), 0.0
        return size

    def before(
        self, nepers: float, film: tuple[Array, Array], product: tuple[Array, Array]
    ) -> None:
        """A film of at most `nepers` comes next. Its cosine and the product are over divisors."""
        is_opaque = nepers > self._OPAQUE
        if is_opaque or self._unseen > self._UNSEEN:
            size = self.look(*product)
            if is_opaque:  # the growth and the cancellation could both be in this one step
                self.peak = np.maximum(self.peak, size * np.abs(film[0] / film[1]))
        self._unseen += 1 + nepers * self._UNSEEN / self._OPAQUE


def _spread(values: Array, shape: tuple[int, ...], kind: np.dtype) -> Array:
    """Values that every film uses, laid out once: numpy is slow to broadcast a short axis."""
    return (values if values.size == 1 else np.broadcast_to(values, shape)).astype(kind, order="C")


def _product(films: list[Layer], cos: Array, sin: Array, watch: _Watch) -> Array:
    """The stack's matrix. All work is in place, which keeps it in the processor's cache."""
    if not films:
        return np.array([1.0, 0.0, 0.0, 1.0])[:, None]
    films = [Layer(d, _narrowed(eps), _narrowed(mu)) for d, eps, mu in films]
    entries = [entry for film in films for entry in film]
    kind = np.result_type(float, *{entry.dtype for entry in entries})
    shape = np.broadcast_shapes(cos.shape, *{entry.shape for entry in entries})
    powers, parts, matrix, (common,) = np.split(np.empty((16, *shape), kind), (6, 11, 15))
    diagonal, upper, divisor, lower, spare = parts
    powers[0] = 1
    whole, rest, sine = (
        _spread(part, shape, kind) for part in (*split_sine_square(cos, sin), sin * sin)
    )
    for number, (thickness, eps, mu) in enumerate(reversed(films)):
        product, lost = index_square(eps, mu)
        product, thickness = product.astype(kind), np.maximum(thickness, _THINNEST)
        reach = thickness * np.sqrt(np.abs(product - 0.5) + 0.5)
        fading = max(1 - product.real.min(), 0) + np.abs(product.imag).max()
        square, span = powers[1], (2 * thickness * mu).astype(kind)
        if product.size == cos.size == 1:
            np.multiply(thickness * thickness, (product - whole) - rest + lost, out=square)
        else:
            np.subtract(product, whole, out=square)
            square -= rest
            if np.any(lost):
                square += lost
            square *= (thickness * thickness).astype(kind)
        _cos_and_sinc(powers, reach.max(), parts)
        below = (matrix, common) if number else (np.ones((1, 1)), np.ones(1))
        watch.before(thickness.max() * math.sqrt(fading), (diagonal, divisor), below)
        if np.iscomplexobj(mu):  # q²/μ, in the form whose imaginary part does not cancel
            np.multiply(sine, 4 * thickness**2 / span, out=lower)
            lower -= (2 * thickness * eps).astype(kind)
        else:
            np.multiply(square, -4 / span, out=lower)
        lower *= upper
        upper *= span
        if not number:
            matrix[::3], matrix[1], matrix[2], common[...] = diagonal, upper, lower, divisor
            continue
        common *= divisor
        for top, bottom in zip(matrix[:2], matrix[2:], strict=True):
            np.multiply(upper, bottom, out=spare)
            bottom *= diagonal
            bottom += np.multiply(lower, top, out=divisor)
            top *= diagonal
            top += spare
    if watch.peak.any():
        watch.look(matrix, common)
    matrix *= np.reciprocal(common, out=common)
    return matrix


def sweep(films: list[Layer], admittance: Array, cos: Array, sin: Array) -> tuple[Array, ...]:
    """The reflected u, u on the substrate, the absorptance, and where all can be trusted."""
    watch = _Watch()
    a, b, c, d = _product(films, cos, sin, watch)
    loads = b * admittance, d * admittance
    u, v = a + loads[0], c + loads[1]
    u = u * (1j * cos)
    inverse = np.reciprocal(u + v)
    reflection, through = (u - v) * inverse, 2j * cos * inverse
    power = through.real**2 + through.imag**2
    trusted = (np.abs(reflection) > 0.005 * math.sqrt(len(films) + 1)) & (power > 1e-280)
    trusted &= watch.steady
    if (np.abs(admittance.real) > np.abs(admittance.imag)).any():
        # The substrate may guide a surface wave, by which u and v cancel.
        trusted &= (cos * np.abs(loads[0]) + np.abs(loads[1])) * np.abs(inverse) < _MOST_GUIDED
    if not np.iscomplexobj(a):
        return reflection, through, np.zeros(1), trusted
    # Im(u*v) less its value on the substrate, in terms that each vanish with the loss.
    load = np.abs(admittance) ** 2
    terms = [a.real * c.imag, -a.imag * c.real, load * b.real * d.imag, -load * b.imag * d.real]
    terms += [-2 * a.imag * loads[1].real, 2 * c.imag * loads[0].real]
    absorbed = sum(terms)
    trusted &= sum(map(np.abs, terms)) < _MOST_CANCELLED * absorbed
    trusted &= absorbed > _THINNEST**0.5
    return reflection, through, absorbed * power / cos, trusted
