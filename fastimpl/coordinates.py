"""Points and vectors between Cartesian, cylindrical and spherical coordinates.

Angles are in radians: theta from the +z axis, phi from the +x axis. Every argument broadcasts.
A vector function takes the three components, then the angles of the point it is attached to.
"""

import numpy as np
from numpy.typing import ArrayLike

from fastimpl._types import Array

__all__ = [
    "cartesian_to_cylindrical",
    "cartesian_to_spherical",
    "cylindrical_to_cartesian",
    "cylindrical_to_spherical",
    "spherical_to_cartesian",
    "spherical_to_cylindrical",
    "vector_cartesian_to_cylindrical",
    "vector_cartesian_to_spherical",
    "vector_cylindrical_to_cartesian",
    "vector_cylindrical_to_spherical",
    "vector_spherical_to_cartesian",
    "vector_spherical_to_cylindrical",
]

_Triple = tuple[Array, Array, Array]


def _triple(a: ArrayLike, b: ArrayLike, c: ArrayLike) -> _Triple:
    first, second, third = (part * 1.0 for part in np.broadcast_arrays(a, b, c))
    return first, second, third


def _turn(a: ArrayLike, b: ArrayLike, angle: ArrayLike) -> tuple[Array, Array]:
    """Components of (a, b) along axes turned by `angle` from a toward b."""
    cos, sin = np.cos(angle), np.sin(angle)
    return np.multiply(a, cos) + np.multiply(b, sin), np.multiply(b, cos) - np.multiply(a, sin)


def cartesian_to_cylindrical(x: ArrayLike, y: ArrayLike, z: ArrayLike) -> _Triple:
    """(rho, phi, z) of a point."""
    return _triple(np.hypot(x, y), np.arctan2(y, x), z)


def cylindrical_to_cartesian(rho: ArrayLike, phi: ArrayLike, z: ArrayLike) -> _Triple:
    """(x, y, z) of a point."""
    return _triple(np.multiply(rho, np.cos(phi)), np.multiply(rho, np.sin(phi)), z)


def cylindrical_to_spherical(rho: ArrayLike, phi: ArrayLike, z: ArrayLike) -> _Triple:
    """(r, theta, phi) of a point."""
    return _triple(np.hypot(rho, z), np.arctan2(rho, z), phi)


def spherical_to_cylindrical(r: ArrayLike, theta: ArrayLike, phi: ArrayLike) -> _Triple:
    """(rho, phi, z) of a point."""
    return _triple(np.multiply(r, np.sin(theta)), phi, np.multiply(r, np.cos(theta)))


def cartesian_to_spherical(x: ArrayLike, y: ArrayLike, z: ArrayLike) -> _Triple:
    """(r, theta, phi) of a point."""
    return cylindrical_to_spherical(*cartesian_to_cylindrical(x, y, z))


def spherical_to_cartesian(r: ArrayLike, theta: ArrayLike, phi: ArrayLike) -> _Triple:
    """(x, y, z) of a point."""
    return cylindrical_to_cartesian(*spherical_to_cylindrical(r, theta, phi))


def vector_cartesian_to_cylindrical(
    vx: ArrayLike, vy: ArrayLike, vz: ArrayLike, phi: ArrayLike
) -> _Triple:
    """(v_rho, v_phi, v_z) of a vector."""
    return _triple(*_turn(vx, vy, phi), vz)


def vector_cylindrical_to_cartesian(
    v_rho: ArrayLike, v_phi: ArrayLike, v_z: ArrayLike, phi: ArrayLike
) -> _Triple:
    """(vx, vy, vz) of a vector."""
    return _triple(*_turn(v_rho, v_phi, np.negative(phi)), v_z)


def vector_cylindrical_to_spherical(
    v_rho: ArrayLike, v_phi: ArrayLike, v_z: ArrayLike, theta: ArrayLike
) -> _Triple:
    """(v_r, v_theta, v_phi) of a vector."""
    return _triple(*_turn(v_z, v_rho, theta), v_phi)


def vector_spherical_to_cylindrical(
    v_r: ArrayLike, v_theta: ArrayLike, v_phi: ArrayLike, theta: ArrayLike
) -> _Triple:
    """(v_rho, v_phi, v_z) of a vector."""
    v_z, v_rho = _turn(v_r, v_theta, np.negative(theta))
    return _triple(v_rho, v_phi, v_z)


def vector_cartesian_to_spherical(
    vx: ArrayLike, vy: ArrayLike, vz: ArrayLike, theta: ArrayLike, phi: ArrayLike
) -> _Triple:
    """(v_r, v_theta, v_phi) of a vector."""
    return vector_cylindrical_to_spherical(*vector_cartesian_to_cylindrical(vx, vy, vz, phi), theta)


def vector_spherical_to_cartesian(
    v_r: ArrayLike, v_theta: ArrayLike, v_phi: ArrayLike, theta: ArrayLike, phi: ArrayLike
) -> _Triple:
    """(vx, vy, vz) of a vector."""
    cylindrical = vector_spherical_to_cylindrical(v_r, v_theta, v_phi, theta)
    return vector_cylindrical_to_cartesian(*cylindrical, phi)
