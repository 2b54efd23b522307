"""The near field of the sinusoidal and two-term currents in closed form.

Lengths are in radians (k = 1), and the fields are in the units of `_near`. With t = z′ - z and
S = I + I″, which includes the steps of I′ at the ends and the centre, parts give

    e_z = ∫S exp(-jR)/R dz′,   ρ·e_rho = ∫S exp(-jR) t/R dz′,   ρ·h_phi = j∫S exp(-jR) dz′.

For the sinusoid S is those steps alone. For the two-term current it is a step of a at each end
and 2b sin v between, and s = R ± t turns the integrals into F(s) = exp(js)·E1(js). Write {X} for
X exp(-jR) at the two ends less 2 cos u times the same at the centre, and Σ and Δ for
F(R + t) ± F(R - t). Then the parts with b are

    e_z: jb{Σ},   ρ·e_rho: b{jt - ρ²Δ/2},   ρ·h_phi: jb{1 + jR + ρ²Σ/2}.
"""

import numpy as np

from fastimpl._types import Array, Axial
from fastimpl._waves import outgoing
from fastimpl.wire._currents import Current
from fastimpl.wire._expint import scaled_e1
from fastimpl.wire._one_point import MOST_LOSS

_SIDES = np.array([[1.0], [-1.0]])


def closed_form(rho: Array, z: Array, inside: Array, wire: Current) -> Axial:
    """The field at z ≥ 0 over the phase from the centre; h_phi is NaN where digits are lost.

    `inside` is u - z, which the caller has with less rounding.
    """
    u, a, b, square, centre = wire.u, wire.a, wire.b, rho * rho, -2 * wire.cos_u
    t = np.array([inside, -u - z, -z])  # the upper end, the lower end, the centre
    r = t * t
    r += square
    np.sqrt(r, out=r)
    turns = t[:2] - z
    turns *= _SIDES * (u / (2 * np.pi))
    turns /= r[:2] + r[2]
    phase = outgoing(turns)

    def braces(values: Array) -> Array:
        """{values}, which it overwrites."""
        values[:2] *= phase
        values[2] *= centre
        values[2] += values[0]
        values[2] += values[1]
        return values[2]

    if wire.shape == "sinusoidal":
        e_rho, e_z = (braces((x / r).astype(np.complex128)) for x in (t, 1))
        h_phi, terms = phase[0] + phase[1] + centre, 3 + 2 * np.minimum(u, 32)
    else:
        larger = np.abs(t)
        larger += r
        behind, e_z = scaled_e1(larger), scaled_e1(square / larger)
        e_rho = behind - e_z  # -Δ where t < 0, as it is except at the upper end
        e_rho[0] *= np.copysign(1, -inside)
        e_z += behind
        half = (b / 2 * square).astype(np.complex128)
        h_phi = e_z * half
        e_rho *= half
        e_z *= 1j * b
        step = a / r[:2]
        e_z.real[:2] += step
        step *= t[:2]
        e_rho.real[:2] += step
        e_rho.imag += b * t
        h_phi.imag += b * r
        h_phi[:2] += a + b
        h_phi[2] += b
        e_rho, e_z, h_phi = braces(e_rho), braces(e_z), braces(h_phi)
        terms = 2 * np.abs(a) + np.abs(b) * (2 + np.abs(centre)) * (r[1] + 1)

    kept = np.minimum(np.abs(h_phi), np.abs(e_rho) + rho * np.abs(e_z)) * MOST_LOSS > terms
    across = np.where(kept & (rho > 0), 1 / rho, np.nan).astype(np.complex128)
    return Axial(e_rho * across, e_z, 1j * h_phi * across)
