"""The far field, as products of spherical Bessel functions."""

import numpy as np
from numpy.typing import ArrayLike

from fastimpl._checks import positive, real
from fastimpl._scalars import pointwise
from fastimpl._types import ETA, Array, Far
from fastimpl.wire._currents import Current, checked_length, describe, j1


def _j0(x: Array, sin: Array) -> Array:
    zero = x == 0
    return (sin + zero) / (x + zero)


def _pattern(theta: Array, wire: Current) -> Array:
    """k∫I exp(jkz cos θ) dz."""
    u = wire.u
    if wire.shape == "cosine":
        x = u * np.abs(np.cos(theta))
        return np.pi * u * _j0(np.pi / 2 - x, np.sin(np.pi / 2 - x)) / (np.pi / 2 + x)
    small = u * np.sin(theta) ** 2 / (2 + 2 * np.abs(np.cos(theta)))  # u(1 - |cos θ|)/2
    large = u - small
    cos_small, sin_small = np.cos(small), np.sin(small)
    sin_large = wire.sin_u * cos_small - wire.cos_u * sin_small
    j0_small, j0_large = _j0(small, sin_small), _j0(large, sin_large)
    if wire.shape == "sinusoidal":
        return u * u * j0_small * j0_large
    cos_large = wire.cos_u * cos_small + wire.sin_u * sin_small
    mixed = j1(small, cos_small, sin_small) * j0_large + j1(large, cos_large, sin_large) * j0_small
    return u * u * (wire.a * j0_small * j0_large + wire.b * u / 2 * mixed)


def far_field(
    theta: ArrayLike,
    length: ArrayLike,
    shape: str,
    *,
    wavelength: ArrayLike = 1.0,
    eta: ArrayLike = ETA,
) -> Far:
    """r·exp(+jkr) times the field, in V and A, at `theta` radians from the wire's axis.

    `length` is in metres. The textbook difference of cosines is written as a product, so that
    nothing cancels next to the axis or on a short wire.
    """
    theta, wavelength = real("theta", theta), positive("wavelength", wavelength)
    length, eta = checked_length(length, shape, wavelength), positive("eta", eta)

    def kernel(theta: Array, length: Array, wavelength: Array, eta: Array) -> list[Array | float]:
        pattern = _pattern(theta, describe(length, wavelength, shape))
        h_phi = 1j / (4 * np.pi) * (np.sin(theta) * pattern)
        return [eta * h_phi, 0.0, 0.0, h_phi]

    return Far(*pointwise(kernel, theta, length, wavelength, eta, outputs=4))
