"""The integrands over s, the wavenumber along the wire. Lengths are multiplied by k.

Every result is a multiple of ∫ v(s) f(s) exp(−jsz) ds with z ≥ 0, where v is the spectrum of
the incident E_z on the wire and f is the wire's response. With κ = jg = √(s² − 1) the Hankel
functions become K_0 and K_1. Their exponentials are kept apart and joined in one exponent.
"""

from typing import NamedTuple

import numpy as np

from fastimpl._blocks import pick
from fastimpl._types import Array
from fastimpl.crosswire._bessel import scaled_k


def radial_root(s: Array) -> Array:
    """κ = jg = √(s² − 1), with cuts straight down from s = 1 and straight up from s = −1.

    It is the continuation, off the real axis, of the root with Im g ≤ 0 and g > 0 between ±1.
    """
    root = 1j * np.sqrt((1 - s) * (1 + s))
    return np.where((np.abs(s.real) >= 1) & (root.real < 0), -root, root)


def line_root(s: Array, q: Array) -> Array:
    """p = √(s² + q²) with Re p ≥ 0: its cuts run along the imaginary axis, outward from ±jq."""
    return np.sqrt((s - 1j * q) * (s + 1j * q))


class Source(NamedTuple):
    """A line, whose spectrum is s·exp(−p·gap)/p, or a dipole, with sκ·K_1(κ·gap)."""

    gap: Array
    """From the source to the wire's axis."""
    q: Array | None = None
    """√(β² − 1) of a line; None for a dipole."""

    def take(self, where: Array) -> "Source":
        """The sources of some of the points."""
        return Source(pick(self.gap, where), None if self.q is None else pick(self.q, where))

    def spectrum(self, s: Array, kappa: Array) -> tuple[Array, Array]:
        """v as a factor and an exponent."""
        if self.q is None:
            return s * kappa * scaled_k(1, kappa * self.gap), -self.gap * kappa
        p = line_root(s, self.q)
        return s / p, -self.gap * p


def response(s: Array, kappa: Array, rho: Array | None, radius: Array) -> list[Array]:
    """f without its factor exp(−κ(rho − radius)), for E_ρ, E_z and H_φ.

    With no rho it is f for the current, without exp(κ·radius).
    """
    inverse = 1 / scaled_k(0, kappa * radius)
    if rho is None:
        return [inverse / (kappa * kappa)]
    h_phi = scaled_k(1, kappa * rho) * (inverse / kappa)
    return [s * h_phi, scaled_k(0, kappa * rho) * inverse, h_phi]


def odd_in_z(rho: Array | None) -> tuple[bool, ...]:
    """Which of `response`'s results are odd in z; the others are even."""
    return (True,) if rho is None else (False, True, True)
