"""The fields of the line and of the dipole, with no wire present."""

import functools

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fastimpl._blocks import blockwise
from fastimpl._checks import positive, real
from fastimpl._types import ETA, Array, Electric
from fastimpl._waves import outgoing
from fastimpl.crosswire._arguments import checked_beta_ratio, checked_offset


def line_field(
    x: Array, y: Array, z: Array, b: Array, wavelength: Array, eta: Array, far: bool = False
) -> tuple[Array, Array, Array]:
    """The line's E over one block of points."""
    rho, root = np.hypot(x, z), np.sqrt((b - 1) * (b + 1))
    rho[rho == 0] = np.nan
    rate = root / wavelength
    t = 2 * np.pi * rate * rho
    k0, k1 = (np.sqrt(np.pi / 2 / t),) * 2 if far else (special.k0e(t), special.k1e(t))
    wave = outgoing(b * y / wavelength) * (eta * rate * np.exp(-t))
    radial = b * k1 / rho
    return wave * (radial * x), wave * (1j * root * k0), wave * (radial * z)


def _line(
    x: ArrayLike,
    y: ArrayLike,
    z: ArrayLike,
    beta_ratio: ArrayLike,
    wavelength: ArrayLike,
    eta: ArrayLike,
    far: bool,
) -> Electric:
    wavelength = positive("wavelength", wavelength)
    point = real("x", x), checked_offset("y", y, wavelength), checked_offset("z", z, wavelength)
    rest = checked_beta_ratio(beta_ratio), wavelength, positive("eta", eta)
    return Electric(*blockwise(functools.partial(line_field, far=far), *point, *rest, outputs=3))


def line_incident(
    x: ArrayLike,
    y: ArrayLike,
    z: ArrayLike,
    beta_ratio: ArrayLike,
    *,
    wavelength: ArrayLike = 1.0,
    eta: ArrayLike = ETA,
) -> Electric:
    """E, in V/m, of the current exp(−jβy) A on the y axis, with β = beta_ratio·k.

    Eqs. (2.20) and (4.11). Lengths in metres.
    """
    return _line(x, y, z, beta_ratio, wavelength, eta, far=False)


def line_incident_far(
    x: ArrayLike,
    y: ArrayLike,
    z: ArrayLike,
    beta_ratio: ArrayLike,
    *,
    wavelength: ArrayLike = 1.0,
    eta: ArrayLike = ETA,
) -> Electric:
    """`line_incident` with each Bessel function replaced by its large-argument form.

    Eq. (4.12). Lengths in metres, E in V/m.
    """
    return _line(x, y, z, beta_ratio, wavelength, eta, far=True)


def _dipole_field(
    x: Array, y: Array, z: Array, source_y: Array, wavelength: Array, eta: Array
) -> tuple[Array, Array, Array]:
    along, across = y - source_y, x * x + z * z
    square = across + along * along
    r = np.sqrt(square)
    inverse = wavelength / (2 * np.pi) / r
    near = inverse * (inverse + 1j)
    scale = outgoing(r / wavelength) * (-0.5j * eta / wavelength / (r * square))
    mixed = scale * (3 * near - 1) * along
    return mixed * x, scale * ((1 - near) * across + 2 * near * along * along), mixed * z


def dipole_incident(
    x: ArrayLike,
    y: ArrayLike,
    z: ArrayLike,
    source_y: ArrayLike,
    *,
    wavelength: ArrayLike = 1.0,
    eta: ArrayLike = ETA,
) -> Electric:
    """E, in V/m, of a dipole of 1 A·m along y at (0, source_y, 0).

    Eq. (2.24), split into radial and transverse parts so that nothing cancels on the dipole's
    axis. Lengths in metres.
    """
    wavelength = positive("wavelength", wavelength)
    point = real("x", x), real("y", y), real("z", z)
    rest = checked_offset("source_y", source_y, wavelength), wavelength, positive("eta", eta)
    return Electric(*blockwise(_dipole_field, *point, *rest, outputs=3))
