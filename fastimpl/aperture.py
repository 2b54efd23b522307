"""Far fields of openings in z = 0, with E = ŷ·1 V/m at the centre, in closed form.

With P and Q the transform of the opening's E along and across the azimuth, an opening in a
conducting plane (`mount="ground"`) has e_theta = (jk/2π)P and e_phi = (jk/2π)Q cos θ, and no
field behind it. In free space (`mount="free"`) both factors are (jk/4π)(1 + cos θ). See
Bhattacharya, "Analysis and Design Principles of Microwave Antennas", lecture 32.
"""

import functools
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fastimpl._blocks import blockwise
from fastimpl._checks import choice, positive, real, warn_outside
from fastimpl._types import ETA, Array, Far

__all__ = ["circular", "rectangular"]

_TINY = 1e-100  # keeps 0/0 out of the limits on the axis
_CHI = 1.8411837813406593  # the first zero of J1′
_TE11_MEAN = 2 * special.j1(_CHI) / _CHI  # of E_y over the opening
# Taylor's series of J1′(Z)/(Z - χ) about χ, highest power first.
_NEXT_TO_CHI = [special.jvp(1, _CHI, n + 1) / special.factorial(n) for n in range(18, 0, -1)]


def _sinc(x: Array) -> Array:
    x = abs(x) + _TINY
    return np.sin(x) / x


def _jinc(z: Array) -> Array:
    """2 J1(z)/z, for z above zero."""
    return 2 * special.j1(z) / z


def _te11_across(z: Array, jinc: Array) -> Array:
    """2 J1′(z)/(1 - z²/χ²), through its removable pole."""
    close = abs(z - _CHI) < 1
    quotient = (special.j0(z) - jinc / 2) / (z - _CHI + 2 * close)
    if np.any(close):
        series = functools.reduce(lambda total, term: total * (z - _CHI) + term, _NEXT_TO_CHI)
        quotient = np.where(close, series, quotient)
    return -2 * _CHI**2 * quotient / (z + _CHI)


def _radiate(
    transform: Callable[..., tuple[Array, Array]],
    theta: ArrayLike,
    phi: ArrayLike,
    sizes: dict[str, ArrayLike],
    mount: str,
    wavelength: ArrayLike,
    eta: ArrayLike,
) -> Far:
    """`transform(k sin θ, cos φ, sin φ, *sizes)` gives P/sin φ and Q/cos φ."""
    choice("mount", mount, ("ground", "free"))
    wavelength = positive("wavelength", wavelength)
    lengths = [positive(name, size) for name, size in sizes.items()]
    for name, length in zip(sizes, lengths, strict=True):
        warn_outside(name, length, 1e-3, 200, wavelength)

    def kernel(theta: Array, phi: Array, wavelength: Array, eta: Array, *lengths: Array) -> Far:
        cos_phi, sin_phi = np.cos(phi), np.sin(phi)
        p, q = transform(2 * np.pi / wavelength * np.sin(theta), cos_phi, sin_phi, *lengths)
        if mount == "free":
            along = across = np.cos(theta / 2) ** 2
        else:
            cos_theta = np.cos(theta)
            across = (cos_theta + abs(cos_theta)) / 2  # zero behind the plane
            along = across / cos_theta
        e_theta, e_phi = p * sin_phi * along / wavelength, q * cos_phi * across / wavelength
        return Far(1j * e_theta, 1j * e_phi, -1j * (e_phi / eta), 1j * (e_theta / eta))

    arguments = real("theta", theta), real("phi", phi), wavelength, positive("eta", eta), *lengths
    if any(argument.ndim for argument in arguments):
        return Far(*blockwise(kernel, *arguments, outputs=4))
    # Arithmetic on floats is many times quicker than on arrays of one element.
    return Far._make(map(np.complex128, kernel(*[argument.item() for argument in arguments])))


def rectangular(
    theta: ArrayLike,
    phi: ArrayLike,
    width: ArrayLike,
    height: ArrayLike,
    illumination: str,
    mount: str,
    *,
    wavelength: ArrayLike = 1.0,
    eta: ArrayLike = ETA,
) -> Far:
    """r·exp(+jkr) times the field of a rectangle, E in V and H in A.

    `width` (along x) and `height` are in metres. `illumination` is "uniform" or "te10",
    cos(πx/width). `mount` is "ground", in a conducting plane, or "free".
    """
    choice("illumination", illumination, ("uniform", "te10"))

    def transform(
        radial: Array, cos_phi: Array, sin_phi: Array, width: Array, height: Array
    ) -> tuple[Array, Array]:
        u = abs(radial * cos_phi * (width / 2))
        if illumination == "uniform":
            along_x = _sinc(u)
        else:  # (2/π)cos u/(1 - (2u/π)²), written without its pole
            along_x = _sinc(u - np.pi / 2) / (1 + u * (2 / np.pi))
        s = width * height * along_x * _sinc(radial * sin_phi * (height / 2))
        return s, s

    sizes = {"width": width, "height": height}
    return _radiate(transform, theta, phi, sizes, mount, wavelength, eta)


def circular(
    theta: ArrayLike,
    phi: ArrayLike,
    radius: ArrayLike,
    illumination: str,
    mount: str,
    *,
    wavelength: ArrayLike = 1.0,
    eta: ArrayLike = ETA,
) -> Far:
    """r·exp(+jkr) times the field of a circle of `radius` metres, E in V and H in A.

    `illumination` is "uniform" or "te11", the lowest mode of a round waveguide. `mount` is
    "ground", in a conducting plane, or "free".
    """
    choice("illumination", illumination, ("uniform", "te11"))

    def transform(radial: Array, _cos: Array, _sin: Array, radius: Array) -> tuple[Array, Array]:
        z = abs(radial * radius) + _TINY
        area, jinc = np.pi * radius**2, _jinc(z)
        if illumination == "uniform":
            return area * jinc, area * jinc
        return _TE11_MEAN * area * jinc, _TE11_MEAN * area * _te11_across(z, jinc)

    return _radiate(transform, theta, phi, {"radius": radius}, mount, wavelength, eta)
