"""Result tuples, array aliases and the default impedance."""

from typing import Any, NamedTuple

from numpy.typing import NDArray

ETA = 376.730313412
"""Impedance of free space, in ohms."""

Array = NDArray[Any]


class Cartesian(NamedTuple):
    """E in V/m and H in A/m."""

    ex: Array
    ey: Array
    ez: Array
    hx: Array
    hy: Array
    hz: Array


class Electric(NamedTuple):
    """E in V/m."""

    ex: Array
    ey: Array
    ez: Array


class Axial(NamedTuple):
    """The field of a current along z: E in V/m and H in A/m."""

    e_rho: Array
    e_z: Array
    h_phi: Array


class Far(NamedTuple):
    """r·exp(+jkr) times the field, phase referred to the origin: E in V and H in A."""

    e_theta: Array
    e_phi: Array
    h_theta: Array
    h_phi: Array
