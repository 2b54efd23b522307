"""Result tuples, the number alias and the default impedance."""

from typing import Any, NamedTuple, TypeAlias

import mpmath as mp

ETA = 376.730313412
"""Impedance of free space, in ohms."""

Real: TypeAlias = Any
"""A float, an integer or an mpmath number; inside a formula, always `mp.mpf`."""


class Cartesian(NamedTuple):
    """E in V/m and H in A/m."""

    ex: mp.mpc
    ey: mp.mpc
    ez: mp.mpc
    hx: mp.mpc
    hy: mp.mpc
    hz: mp.mpc


class Electric(NamedTuple):
    """E in V/m."""

    ex: mp.mpc
    ey: mp.mpc
    ez: mp.mpc


class Axial(NamedTuple):
    """The field of a current along z: E in V/m and H in A/m."""

    e_rho: mp.mpc
    e_z: mp.mpc
    h_phi: mp.mpc


class Far(NamedTuple):
    """r·exp(+jkr) times the field, phase referred to the origin: E in V and H in A."""

    e_theta: mp.mpc
    e_phi: mp.mpc
    h_theta: mp.mpc
    h_phi: mp.mpc
