"""Numbers held as a sum of two doubles, for phases that one double would blur.

In a shadow the incident and scattered waves cancel, so each needs its phase to 1e-16 radians
even when that phase is thousands. `np.longdouble` is no help where it is just a double.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from fastimpl._types import Array

_UPPER_BITS = np.int64(-1 << 27)


def upper(values: Any) -> Array:
    """The leading 26 bits of each double: the product of two such is exact."""
    return (np.asarray(values).view(np.int64) & _UPPER_BITS).view(np.float64)


@dataclass(frozen=True, slots=True)
class Wide:
    """high + low, good to about 22 digits."""

    high: Any
    low: Any = 0.0

    @staticmethod
    def sum(a: Any, b: Any) -> "Wide":
        """a + b, exactly (Knuth)."""
        total = a + b
        share = total - a
        return Wide(total, (a - (total - share)) + (b - share))

    def __getitem__(self, where: Array) -> "Wide":
        return Wide(self.high[where], self.low[where])

    def __add__(self, other: "Wide") -> "Wide":
        total = Wide.sum(self.high, other.high)
        return Wide.sum(total.high, total.low + (self.low + other.low))

    def __sub__(self, other: "Wide") -> "Wide":
        return self + other.scaled(-1.0)

    def __mul__(self, other: "Wide") -> "Wide":
        (a, a_rest), (b, b_rest) = self.split(), other.split()
        exact, rest = a * b, a * b_rest + a_rest * other.high
        total = exact + rest
        return Wide(total, rest - (total - exact))

    def __truediv__(self, other: "Wide") -> "Wide":
        quotient = self.high / other.high
        return Wide.sum(quotient, (self - other * Wide(quotient)).high / other.high)

    def split(self) -> tuple[Array, Array]:
        """The leading 26 bits, and the rest."""
        leading = upper(self.high)
        return leading, (self.high - leading) + self.low

    def scaled(self, power_of_two: float) -> "Wide":
        """The exact multiple."""
        return Wide(self.high * power_of_two, self.low * power_of_two)

    def sqrt(self) -> "Wide":
        """The square root of a positive number."""
        root = Wide(np.sqrt(self.high))
        return Wide.sum(root.high, (self - root * root).high / (2 * root.high))

    def phasor(self) -> Array:
        """exp(j·self)."""
        if np.any(self.low):
            return np.exp(1j * self.high) * np.exp(1j * self.low)
        return np.exp(1j * self.high)

    def haversine(self) -> "Wide":
        """sin²(self/2), to 1e-19, by the sine's Taylor series."""
        half = self.scaled(0.5)
        turns = Wide(np.rint(half.high / math.pi))
        half = half - turns * Wide(PI.high) - turns * Wide(PI.low)
        square = half * half
        series = Wide(np.polyval(_SINE_TAIL, square.high))
        for coefficient in _SINE_HEAD:
            series = series * square + coefficient
        return series * series * square


PI = Wide(math.pi, 1.2246467991473532e-16)
_SINE_TAIL = [(-1) ** n / math.factorial(2 * n + 1) for n in range(12, 3, -1)]
_SINE_HEAD = [Wide((-1.0) ** n) / Wide(float(math.factorial(2 * n + 1))) for n in range(3, -1, -1)]


def electrical(length: Wide, wavelength: Array) -> Wide:
    """k·length."""
    return length / Wide(wavelength) * PI.scaled(2.0)
