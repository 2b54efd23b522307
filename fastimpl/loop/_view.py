"""The circle as an observer sees it. Lengths are in radians, that is, multiplied by k."""

from typing import NamedTuple

import numpy as np

from fastimpl import _twofold as twofold
from fastimpl._types import Array
from fastimpl._waves import cos_sin


class View(NamedTuple):
    """An element is placed by ψ = φ′ - φ, and vectors are along the observer's ρ̂, φ̂ and ẑ."""

    radius: Array
    rho: Array
    z: Array
    outside: Array
    """rho - radius, without cancellation."""
    nearest: Array
    """The distance to the circle."""
    beta: Array
    """The distance to an element vanishes at ψ = ±jβ."""
    order: Array

    def at(self, where: Array) -> "View":
        """The views of some of the points."""
        return View(*(part[where] for part in self))

    @property
    def semiaxes(self) -> tuple[Array, Array]:
        """Half the sum and half the difference of the greatest and least distance.

        The second is also the fastest that the path's phase changes with ψ.
        """
        mean = (np.hypot(self.rho + self.radius, self.z) + self.nearest) / 2
        return mean, self.radius * self.rho / mean

    def reach(self, psi: Array) -> tuple[Array, Array, Array, Array]:
        """sin ψ, 1 - cos ψ, the distance to that element, and how much it exceeds `nearest`."""
        cos, sin = cos_sin(psi.real / (4 * np.pi))
        if np.iscomplexobj(psi):
            cosh, sinh = np.cosh(psi.imag / 2), 1j * np.sinh(psi.imag / 2)
            cos, sin = cos * cosh - sin * sinh, sin * cosh + cos * sinh
        versine = 2 * sin * sin
        growth = 2 * self.radius * self.rho * versine
        distance = np.sqrt(self.nearest**2 + growth)
        return 2 * sin * cos, versine, distance, growth / (distance + self.nearest)


def view_from(x: Array, y: Array, z: Array, radius: Array, k: Array, order: Array) -> View:
    """The view from points given in metres."""
    squares = [twofold.exact_product(length, length) for length in (x, y, radius)]
    rho = np.hypot(x, y)
    outside = twofold.subtract(twofold.add(*squares[:2]), squares[2])[0] / (rho + radius)
    nearest = np.hypot(outside, z)
    beta = 2 * np.arcsinh(nearest / (2 * np.sqrt(radius) * np.sqrt(rho)))
    return View(k * radius, k * rho, k * z, k * outside, k * nearest, beta, order)


def bearing(x: Array, y: Array, angle: Array) -> Array:
    """ψ, from -π to π, of the element at φ′ = angle; accurate however small it is."""
    cos, sin = twofold.cos_and_sin(angle)
    across = twofold.subtract(twofold.multiply((x, 0.0), sin), twofold.multiply((y, 0.0), cos))
    return np.arctan2(across[0], x * cos[0] + y * sin[0])
