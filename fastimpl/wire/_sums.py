"""The near field by quadrature, for the cosine current and wherever the closed form cancels.

Lengths are in radians (k = 1), z ≥ 0, and the fields are in the units of `_near`.
"""

from collections.abc import Callable

import numpy as np

from fastimpl._blocks import pick
from fastimpl._graded import NODES, WEIGHTS, integrate_graded
from fastimpl._types import Array, Axial
from fastimpl._waves import cos_sin, outgoing
from fastimpl.wire._currents import Current

WIDEST = 4.0
"""The widest panel, in radians."""
_CHUNK = 16384  # elements times points at a time

Elements = Callable[[Array], tuple[Array, Array, Array]]
"""From a column of element numbers: their heights, each point's height above them, and moments."""


def _dot(weight: Array, real: Array, imaginary: Array) -> Array:
    """The column sums of weight·(real + j·imaginary)."""
    if len(real) > 32:  # numpy adds a row in pairs, which rounds less than adding down a column
        return np.multiply(weight.T, (real + 1j * imaginary).T, order="C").sum(axis=1)
    sums = np.empty(real.shape[1], np.complex128)
    sums.real = np.einsum("ij,ij->j", weight, real)
    sums.imag = np.einsum("ij,ij->j", weight, imaginary)
    return sums


def sum_elements(rho: Array, z: Array, count: int, elements: Elements) -> Array:
    """The field of `count` elements, over the phase from the origin; shaped (3, points).

    With P = exp(-jR)/R and Q = P(j + 1/R)/R, an element has h_phi = ρQ,
    e_z = 2Q + ρ²(P - 3Q)/R² and e_rho = -ρ(z - z′)(P - 3Q)/R².
    """
    square = rho * rho
    centre = np.sqrt(square + z * z)
    plain, across, along = np.zeros((3, rho.size), np.complex128)
    step = max(1, _CHUNK // rho.size)
    for start in range(0, count, step):
        height, above, moment = elements(np.arange(start, min(start + step, count))[:, None])
        r = np.sqrt(above * above + square)
        cos, sin = cos_sin((z + above) * (height / (2 * np.pi)) / (r + centre))
        inverse = 1 / r
        q_real, q_imag = cos * inverse - sin, sin * inverse + cos
        weight = moment * inverse * inverse
        plain += _dot(weight, q_real, q_imag)
        weight *= inverse
        inverse *= 3
        cos -= q_real * inverse
        sin -= q_imag * inverse
        across += _dot(weight, cos, sin)
        along += _dot(weight * above, cos, sin)
    return np.stack([-rho * along, 2 * plain + square * across, rho * plain])


def panel_count(wire: Current) -> Array:
    """How many equal panels each half of the wire needs, seen from a distance."""
    return np.ceil(wire.u / WIDEST).astype(np.int64)


def is_distant(distance: Array, wire: Current) -> Array:
    """Whether those panels will do at this distance from the wire."""
    return 1.2 * distance >= wire.u / panel_count(wire)


def gauss_elements(number: Array, panels: int, wire: Current) -> tuple[Array, Array]:
    """Heights and moments of the 32·panels elements that stand for the wire at a distance."""
    panel, node = np.divmod(number // 2, NODES.size)
    width = wire.u / panels
    v = (panel + NODES[node]) * width
    return (wire.u - v) * (1 - 2 * (number % 2)), wire.profile(v)[0] * (WEIGHTS[node] * width)


def _distant(rho: Array, z: Array, panels: int, wire: Current) -> Array:
    def elements(number: Array) -> tuple[Array, Array, Array]:
        height, moment = gauss_elements(number, panels, wire)
        return height, z - height, moment

    return sum_elements(rho, z, 2 * NODES.size * panels, elements)


def _piece(
    rho: Array, gap: Array, v_start: Array, direction: int, length: Array, wire: Current
) -> Array:
    """∫Q dI/dv, ∫SP and ∫QI along a piece that starts `gap` from the point's height."""
    square = rho * rho

    def integrand(owner: Array, x: Array, weight: Array) -> Axial:
        v = pick(v_start, owner) + x if direction > 0 else pick(v_start, owner) - x
        value, slope, source = wire.take(owner).profile(v)
        r = np.sqrt((x + gap[owner]) ** 2 + square[owner])
        cos, sin = cos_sin(r * (-0.5 / np.pi))
        inverse = 1 / r
        weight *= inverse
        e_z = _dot(weight * source, cos, sin)
        weight *= inverse
        q = cos * inverse - sin, sin * inverse + cos
        return Axial(_dot(weight * slope, *q), e_z, _dot(weight * value, *q))

    return integrate_graded(integrand, length, np.hypot(rho, gap), WIDEST, outputs=3)


def _close(rho: Array, z: Array, inside: Array, wire: Current, foot: Array | None) -> Array:
    """The integrals after parts, whose kernels do not cancel, on panels graded toward the point."""
    u, above = wire.u, np.maximum(inside, 0)
    foot, centre = (above, u) if foot is None else (foot, np.arctan2(wire.sin_u, wire.cos_u))
    up = _piece(rho, np.zeros_like(rho), foot, -1, above, wire)
    down = _piece(rho, above - inside, foot, 1, np.minimum(z, u), wire)
    lower = _piece(rho, z, centre, -1, u, wire)
    field = up + down + lower
    field[0] = up[0] + down[0] - lower[0]
    field[::2] *= rho

    r = np.hypot(rho, np.stack([inside, u + z, z]))
    phase = outgoing(r / (2 * np.pi))
    field[1] += wire.a * wire.rate * (phase[0] / r[0] + phase[1] / r[1])
    if wire.shape == "sinusoidal":
        field[1] -= 2 * wire.cos_u * phase[2] / r[2]
    return field * phase[2].conj()


def integrated(
    rho: Array, z: Array, inside: Array, wire: Current, foot: Array | None = None
) -> Array:
    """The field over the phase from the centre, shaped (3, points); NaN on the wire.

    `inside` is u - z, which the caller has with less rounding. For the sinusoid, `foot` may give
    v at the nearest point of the wire less its whole turns, which matters beside a node.
    """
    field = np.full((3, rho.size), complex(np.nan, np.nan))
    distance = np.sqrt(rho * rho + np.minimum(inside, 0) ** 2)
    distant, counts = is_distant(distance, wire), panel_count(wire)
    for panels in np.unique(counts):
        if (at := np.flatnonzero(distant & (counts == panels))).size:
            field[:, at] = _distant(rho[at], z[at], panels, wire.take(at))
    if (at := np.flatnonzero(~distant & (distance > 0))).size:
        foot = None if foot is None else pick(foot, at)
        field[:, at] = _close(rho[at], z[at], inside[at], wire.take(at), foot)
    return field
