"""The four current distributions, in one form that neither cancels nor has a pole."""

import functools
import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fastimpl._blocks import pick
from fastimpl._checks import choice, extremes, positive, real, warn_outside
from fastimpl._half_turns import cospi_sinpi
from fastimpl._scalars import pointwise
from fastimpl._twofold import exact_product, exact_sum
from fastimpl._types import Array
from fastimpl._waves import cos_sin
from fastimpl.wire._one_point import current_at

_SHAPES = ("sinusoidal", "cosine", "two_term", "two_term_corrected")
_J1_SERIES = [(-1) ** n * (2 * n + 2) / math.factorial(2 * n + 3) for n in reversed(range(9))]
# The length in wavelengths at which u tan u = 1, as the sum of two doubles.
_POLE, _POLE_REST = 0.2738526868008509, 1.462873212995051e-17


class Coefficients(NamedTuple):
    """The constants of the two-term current, and its correction factor."""

    a0: Array
    a1: Array
    gamma: Array


def j1(x: Array, cos: Array, sin: Array) -> Array:
    """The spherical Bessel function (sin x - x cos x)/x², given the cosine and sine of x ≥ 0."""
    square = x * x
    value = (sin - x * cos) / square
    small = x < 1
    if small.any():
        series = _J1_SERIES[0] * square
        for term in _J1_SERIES[1:-1]:
            series += term
            series *= square
        value = np.where(small, x * (series + _J1_SERIES[-1]), value)
    return value


class Current(NamedTuple):
    """I = a sin(rate·v) + b(sin v - v cos v), v being k times the distance from the nearer end.

    In the paper's terms a = a1(1 + a0) and b = -a1·a0. Only the cosine has a rate other than 1,
    and only the two-term shapes have a b.
    """

    shape: str
    u: Array
    """k times the half length."""
    cos_u: Array
    sin_u: Array
    rate: Array
    a: Array
    b: Array

    @property
    def feed(self) -> Array:
        """The current at the centre."""
        if self.shape == "sinusoidal":
            return self.sin_u
        return self.profile(self.u)[0]

    def take(self, where: Array) -> "Current":
        """The wires of some of the points."""
        return Current(self.shape, *(pick(values, where) for values in self[1:]))

    def profile(self, v: Array) -> tuple[Array, Array, Array]:
        """I, dI/dv, and I + d²I/dv², which is the part of the wire that radiates."""
        cos, sin = cos_sin(v * (self.rate / (2 * np.pi)))
        if self.shape.startswith("two_term"):
            value = self.a * sin + self.b * v * v * j1(v, cos, sin)
            return value, self.a * cos + self.b * v * sin, 2 * self.b * sin
        return sin, self.rate * cos, (1 - self.rate**2) * sin


def _two_term(u: Array, cos_u: Array, sin_u: Array) -> tuple[Array, Array, Array, Array]:
    """a, b, γ, and the denominator of a and b."""
    denominator = u * (sin_u**2 - u * cos_u * j1(u, cos_u, sin_u))  # u - sin u cos u
    a, b = u * sin_u / denominator, -cos_u / denominator
    cos, sin = np.cos(u / 2), np.sin(u / 2)
    moment = sin * (2 * a * sin + b * u * u * j1(u / 2, cos, sin))
    return a, b, 2 * u / (np.pi * moment), denominator


def _describe(length: Array, wavelength: Array, shape: str) -> Current:
    u = np.pi * (length / wavelength)
    cos_u, sin_u = cospi_sinpi(length, wavelength)
    one: Any = np.float64(1)
    a, b = one, 0 * one
    if shape.startswith("two_term"):
        a, b, gamma, _ = _two_term(u, cos_u, sin_u)
        if shape == "two_term_corrected":
            a, b = gamma * a, gamma * b
    rate = np.pi / (2 * u) if shape == "cosine" else one
    return Current(shape, u, cos_u, sin_u, rate, a, b)


@functools.lru_cache(maxsize=32)
def _describe_one(length: float, wavelength: float, shape: str) -> Current:
    return _describe(np.asarray(length), np.asarray(wavelength), shape)


def describe(length: Array, wavelength: Array, shape: str) -> Current:
    """The current of each wire in a block; of numpy scalars if all points share one wire."""
    if length.size == wavelength.size == 1:
        return _describe_one(length.item(), wavelength.item(), shape)
    return _describe(length, wavelength, shape)


def checked_length(length: ArrayLike, shape: str, wavelength: Array, name: str = "length") -> Array:
    """Check a wire's length and shape."""
    choice("shape", shape, _SHAPES)
    length = positive(name, length)
    warn_outside(name, length, 1e-4, 1 if shape.startswith("two_term") else 10, wavelength)
    return length


def refuse_longer(name: str, length: Array, wavelength: Array, limit: float) -> None:
    """Refuse a wire, far outside the domain, whose quadrature would all but never end."""
    if extremes(length / wavelength)[1] > limit:
        raise ValueError(f"{name} is over {limit:g} wavelengths, too long to integrate along")


def from_end(inside: Array, rest: Array, wavelength: Array, wire: Current) -> Array:
    """The current `inside` + `rest` metres from the nearer end, accurate at its nodes too."""
    if wire.shape == "sinusoidal":
        return cospi_sinpi(inside, wavelength / 2, rest)[1]
    return wire.profile((inside + rest) * (2 * np.pi / wavelength))[0]


def _coefficients(length: Array, wavelength: Array) -> tuple[Array, Array, Array]:
    cos_u, sin_u = cospi_sinpi(length, wavelength)
    _, _, gamma, denominator = _two_term(np.pi * (length / wavelength), cos_u, sin_u)
    pole, rest = exact_product(_POLE, wavelength)
    beyond = np.pi * ((length - pole) - rest - _POLE_REST * wavelength) / wavelength
    slope = math.pi * _POLE * math.cos(math.pi * _POLE) + math.sin(math.pi * _POLE)
    numerator = beyond * sin_u + slope * np.sin(beyond)  # u sin u - cos u, about its root
    return cos_u / numerator, numerator / denominator, gamma


def two_term_coefficients(length: ArrayLike, *, wavelength: ArrayLike = 1.0) -> Coefficients:
    """a0, a1 and the correction factor γ of the two-term current: eqs. (5), (6) and (9).

    `length` is the whole wire's, in metres. At 0.27385 wavelengths a0 has a pole and a1 a zero;
    the current has neither.
    """
    wavelength = positive("wavelength", wavelength)
    length = checked_length(length, "two_term", wavelength)
    return Coefficients(*pointwise(_coefficients, length, wavelength, outputs=3, dtype=np.float64))


def current(z: ArrayLike, length: ArrayLike, shape: str, *, wavelength: ArrayLike = 1.0) -> Array:
    """The current in A at height z, zero beyond the ends. Lengths in metres.

    With l = length/2 and v = k(l - |z|), "sinusoidal" is sin v, "cosine" is cos(πz/2l),
    "two_term" is a1(sin v + a0 v cos v), eq. (4), and "two_term_corrected" is γ times that.
    """
    if (value := current_at(z, length, shape, wavelength)) is not None:
        return value
    z, wavelength = real("z", z), positive("wavelength", wavelength)
    length = checked_length(length, shape, wavelength)

    def kernel(z: Array, length: Array, wavelength: Array) -> list[Array]:
        half = length / 2
        inside, rest = exact_sum(half, -np.minimum(abs(z), half))
        return [from_end(inside, rest, wavelength, describe(length, wavelength, shape))]

    return pointwise(kernel, z, length, wavelength, dtype=np.float64)[0]
