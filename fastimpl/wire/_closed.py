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

_MOST_LOSS = 1000.0  # how many times larger than their sum the terms may be


def closed_form(rho: Array, z: Array, inside: Array, wire: Current) -> tuple[Axial, Array]:
    """The field at z ≥ 0 over the phase from the centre, and where it keeps 12½ digits.

    `inside` is u - z, which the caller has with less rounding.
    """
    u, square = wire.u, rho * rho
    t = np.stack([inside, -(u + z), -z])  # the upper end, the lower end, the centre
    r = np.sqrt(t * t + square)
    phase = outgoing(np.stack([inside - z, u + 2 * z]) * (u / (2 * np.pi)) / (r[:2] + r[2]))
    centre = -2 * wire.cos_u

    def ends(values: Array) -> Array:
        weighted = values[:2] * phase
        return weighted[0] + weighted[1]

    def braces(values: Array) -> Array:
        return ends(values) + centre * values[2]

    inverse, both = 1 / r, phase[0] + phase[1]
    if wire.shape == "sinusoidal":
        e_rho, e_z, h_phi = braces(t * inverse), braces(inverse), both + centre
        terms = 2 + u
    else:
        larger = r + np.abs(t)
        behind, ahead = scaled_e1(larger), scaled_e1(square / larger)
        difference = ahead - behind  # Δ where t < 0, as it is except at the upper end
        difference[0] *= np.where(inside > 0, -1.0, 1.0)
        total, a, b = braces(ahead + behind), wire.a, wire.b
        half = b / 2 * square
        e_rho = a * ends(t * inverse) + 1j * b * braces(t) - half * braces(difference)
        e_z = a * ends(inverse) + 1j * b * total
        h_phi = (a + b) * both + b * centre + 1j * b * braces(r) + half * total
        terms = 2 * np.abs(a) + np.abs(b) * (2 + np.abs(centre)) * (r[1] + 1)

    least = terms / _MOST_LOSS
    kept = (np.abs(h_phi) > least) & (np.abs(e_rho) + rho * np.abs(e_z) > least) & (rho > 0)
    across = 1 / rho
    return Axial(e_rho * across, e_z, h_phi * (1j * across)), kept
