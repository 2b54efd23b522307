"""The current exp(-j·order·φ′) on a loop or an arc, and its Fourier series."""

from typing import NamedTuple

import numpy as np

from fastimpl import _twofold as twofold
from fastimpl._blocks import pick
from fastimpl._types import Array


def electrical(radius: Array, wavelength: Array) -> twofold.Pair:
    """k·radius in two doubles."""
    return twofold.multiply(twofold.divide((radius, 0.0), (wavelength, 0.0)), twofold.TWO_PI)


def table_width(rate: float) -> int:
    """How many points a table over harmonics or nodes takes at once, for k·radius + abs(order)."""
    return int(2**17 / (rate + 32))


class Current(NamedTuple):
    """The order is split, because what is left over from a whole one may be all that radiates."""

    whole: Array
    part: Array
    half_angle: Array | None
    """None for the loop, 0 ≤ φ′ ≤ 2π."""

    @property
    def order(self) -> Array:
        """The order, rounded."""
        return self.whole + self.part

    def at(self, where: Array) -> "Current":
        """The currents of some of the points."""
        half_angle = None if self.half_angle is None else pick(self.half_angle, where)
        return Current(pick(self.whole, where), pick(self.part, where), half_angle)

    def moment(self, n: Array | int) -> Array:
        """∫ I exp(jnφ′) dφ′ for whole n, to full relative accuracy where it nearly vanishes."""
        steps = n - self.whole
        excess = steps - self.part
        if self.half_angle is None:
            seam = -2 * np.sin(np.pi * self.part) / excess
            return np.where(excess == 0, 2 * np.pi, seam) * np.exp(-1j * np.pi * self.part)
        high, low = twofold.subtract(
            twofold.exact_product(steps, self.half_angle),
            twofold.exact_product(self.part, self.half_angle),
        )
        sine = np.sin(high) + low * np.cos(high)
        return 2 * np.where(np.abs(high) < 1e-9, self.half_angle, sine / excess)


def current(
    radius: Array, wavelength: Array, order: Array | None, half_angle: Array | None
) -> Current:
    """The current of this order, or the travelling wave for None."""
    high, low = electrical(radius, wavelength) if order is None else (order, 0.0)
    whole = np.rint(high)
    return Current(whole, (high - whole) + low, half_angle)
