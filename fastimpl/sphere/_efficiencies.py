"""The sphere's efficiencies, from its coefficients."""

import numpy as np

from fastimpl._long import LONG
from fastimpl._round._body import CROWD, Body, batches, far_count
from fastimpl._round._modes import Modes
from fastimpl._round._shapes import SPHERE
from fastimpl._types import Array
from fastimpl.sphere import _sweep

_WIDTH = 4096  # spheres in one sweep
_TABLE = 1 << 21  # orders times spheres in one sweep, at most


def _sums(body: Body, count: int, real: type) -> list[Array]:
    """The sums over the orders that give scattering, absorption, backscatter and g·scattering."""
    modes = Modes(SPHERE, body, count, (0, 1), real, absorbing=True)
    c, n = modes.coefficients(), SPHERE.orders(count).astype(modes.k.dtype)
    back = ((2 * n + 1) * (1 - 2 * (n % 2)) * (c[0] - c[1])).sum(axis=0)
    neighbours = (c[:, :-1] * c[:, 1:].conj()).real.sum(axis=0) * (n * (n + 2) / (n + 1))[:-1]
    crossed = (c[0] * c[1].conj()).real * (2 * n + 1) / (n * (n + 1))
    return [
        2 * ((2 * n + 1) * (c.real**2 + c.imag**2)).sum(axis=(0, 1)),
        2 * ((2 * n + 1) * modes.absorbed()).sum(axis=(0, 1)),
        back.real**2 + back.imag**2,
        4 * (neighbours.sum(axis=0) + crossed.sum(axis=0)),
    ]


def _from_sums(sums: list[Array], ka: Array) -> Array:
    scattering, absorption, back, onward = (total / ka**2 for total in sums)
    pressure, asymmetry = (
        absorption + (scattering - onward),
        np.where(scattering, onward / scattering, 0),
    )
    return np.array([scattering + absorption, scattering, absorption, back, pressure, asymmetry])


def _by_modes(body: Body, ka: Array, real: type) -> Array:
    result = np.empty((6, ka.size))
    for rows, bodies, count in batches(body, far_count(ka)):
        result[:, rows] = _from_sums(_sums(body.take(bodies), count, real), ka[bodies])
    return result


def _in_doubles(body: Body, ka: Array) -> tuple[Array, Array]:
    """The results for many bare spheres, and where cancellation may have left them too rough."""
    result = np.empty((6, ka.size))
    small, waiting = np.flatnonzero(ka < _sweep.SMALLEST), np.flatnonzero(ka >= _sweep.SMALLEST)
    if small.size:
        result[:, small] = _by_modes(body.take(small), ka[small], np.float64)
    waiting = waiting[np.argsort(-ka[waiting])]
    while waiting.size:
        width = min(_WIDTH, _TABLE // int(far_count(ka[waiting[0]])))
        rows, waiting = waiting[:width], waiting[width:]
        result[:, rows] = _from_sums(_sweep.sweep_sums(body.take(rows), ka[rows]), ka[rows])

    extinction, scattering, _, back, pressure, asymmetry = result
    blur = 2.0**-52 * (20 + 1.3 * ka) / body.budget()  # of a coefficient, against the budget
    contrast = np.maximum(np.abs(body.permittivity - 1), np.abs(body.permeability - 1))
    sound = (contrast > 0.1) & (pressure > 0.01 * extinction) & (back > 4 * blur**2 * scattering)
    return result, ~(sound & (np.abs(asymmetry) > 0.01 * np.minimum(ka, 1) ** 2))


def efficiency_kernel(body: Body) -> Array:
    """The six results, for a block of spheres."""
    ka = np.broadcast_to(body.ka(), max(column.size for column in body.columns()))
    if body.layers or ka.size < CROWD:
        return _by_modes(body, ka, LONG)
    result, rough = _in_doubles(body, ka)
    if rough.any():
        result[:, rough] = _by_modes(body.take(rough), ka[rough], LONG)
    return result
