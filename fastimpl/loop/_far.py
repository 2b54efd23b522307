"""The far field, as Bessel functions."""

import numpy as np
from scipy import special

from fastimpl import _twofold as twofold
from fastimpl._blocks import pick
from fastimpl._graded import NODES, WEIGHTS
from fastimpl._types import Array, Far
from fastimpl._waves import outgoing
from fastimpl.loop._contour import PANEL_PHASE
from fastimpl.loop._current import Current, electrical, table_width

_POWERS_OF_J = np.array([1, 1j, -1, -1j])

# Each route returns the integrals over φ′ of I exp(jX cos(φ - φ′)) times sin(φ - φ′) and
# cos(φ - φ′), with X = k·radius·sin θ.


def _bessels(x: twofold.Pair, top: int) -> Array:
    """J_n(x) for n from -top to top, a row each, by Miller's recurrence on the ratios."""
    table = np.ones((top + 2, x[0].size))
    ratio = np.zeros(x[0].size)
    for n in range(top + 1, 0, -1):
        below = 2 * n - x[0] * ratio
        table[n] = ratio = x[0] / np.where(below == 0, 1e-16, below)
    np.cumprod(table, axis=0, out=table)
    table /= 2 * table[::2].sum(axis=0) - 1
    table = np.vstack([table[:0:-1] * (-1.0) ** np.arange(top + 1, 0, -1)[:, None], table])
    return table[1:-1] + x[1] * (table[:-2] - table[2:]) / 2


def _series(
    theta: Array, phi: Array, radius: Array, wavelength: Array, current: Current
) -> tuple[Array, Array]:
    """The sum over the current's harmonics, each of which radiates as a whole order does."""
    x = twofold.multiply(electrical(radius, wavelength), twofold.cos_and_sin(theta)[1])
    reach = max(np.abs(x[0]).max(), np.abs(current.whole).max())
    top = int(reach + 10 * np.cbrt(reach)) + 12
    bessel, n = _bessels(x, top + 1), np.arange(-top, top + 1)[:, None]
    turns, left_out = twofold.divide((phi, 0.0), twofold.TWO_PI)
    high, low = twofold.halves(turns)
    phase = outgoing((n * high - np.rint(n * high)) + n * (low + left_out))
    terms = current.moment(n) * _POWERS_OF_J[n % 4] * phase
    below, above = (terms * bessel[:-2]).sum(axis=0), (terms * bessel[2:]).sum(axis=0)
    return (below + above) / 2, -0.5j * (below - above)


def _folded(x: Array, phi: Array, order: Array, half_angle: Array) -> tuple[Array, Array]:
    """One Gauss panel over a short arc, with ±φ′ paired so that odd parts cancel exactly."""
    angle = half_angle * (2 * NODES[8:, None] - 1)
    cos_phi, sin_phi = np.cos(phi), np.sin(phi)
    lead = x * sin_phi * np.sin(angle) - order * angle
    shared = 4 * half_angle * WEIGHTS[8:, None] * np.exp(-2j * x * cos_phi * np.sin(angle / 2) ** 2)
    centre = np.exp(1j * x * cos_phi)
    even = centre * (shared * np.cos(angle) * np.cos(lead)).sum(axis=0)
    odd = 1j * centre * (shared * np.sin(angle) * np.sin(lead)).sum(axis=0)
    return sin_phi * even - cos_phi * odd, cos_phi * even + sin_phi * odd


def _closed(x: Array, phi: Array, order: Array) -> tuple[Array, Array, Array]:
    """A whole order; and where it is so near a null or underflow that scipy's J will not do."""
    below, above = special.jv(order - 1, x), special.jv(order + 1, x)
    factor = np.pi * np.exp(1j * order * (np.pi / 2 - phi))
    oscillating = np.abs(x) > np.maximum(np.abs(order), 1)
    doubtful = np.abs(below - above) < np.where(oscillating, 0.04, 1e-250)
    return factor * (below + above), -1j * factor * (below - above), doubtful


def far_kernel(
    theta: Array, phi: Array, radius: Array, wavelength: Array, eta: Array, current: Current
) -> Far:
    """The far field for a block of directions."""
    ka = 2 * np.pi * radius / wavelength
    x = ka * np.sin(theta)
    count = max(part.size for part in (x, phi, *current) if part is not None)
    sums, rest = np.empty((2, count), np.complex128), np.ones(count, bool)
    if current.half_angle is not None:
        rest &= current.half_angle * (np.abs(current.order) + np.abs(x) + 4) > PANEL_PHASE
        if not rest.all():
            parts = x, phi, current.order, current.half_angle
            sums[:, ~rest] = _folded(*(pick(part, ~rest) for part in parts))
    elif not current.part.all():
        sums[0], sums[1], doubtful = _closed(x, phi, current.whole)
        rest &= doubtful | (current.part != 0)
    if rest.any():
        waiting, width = np.flatnonzero(rest), table_width(ka.max() + np.abs(current.order).max())
        for start in range(0, waiting.size, width):
            rows = waiting[start : start + width]
            angles, sizes = (
                (pick(theta, rows), pick(phi, rows)),
                (pick(radius, rows), pick(wavelength, rows)),
            )
            sums[:, rows] = _series(*angles, *sizes, current.at(rows))
    factor = -0.25j / np.pi * ka
    h_phi, h_theta = factor * np.cos(theta) * sums[0], -factor * sums[1]
    return Far(eta * h_phi, -eta * h_theta, h_theta, h_phi)
