"""The cylinder's modes: how many there are, and the weight of each."""

import numpy as np

from fastimpl._twofold import Pair
from fastimpl._types import Array
from fastimpl.cylinder._bessel import Table, bessels, hankels

_DECAY = 40  # terms below exp(-40) of the first are dropped
_MOST_EXTRA = 50_000  # reached only by a source within 1.001 radii of the axis
_MINUS_J = np.array([1, -1j, -1, 1j])


def mode_count(ka: Array, log_ratio: Array | float = np.inf) -> Array:
    """How many orders matter: J_n(ka) dies within a few (ka)^⅓ past n = ka.

    Under a line source the terms then fall only as (a²/ρρ′)^n; `log_ratio` is ln(ρρ′/a²).
    """
    extra = np.minimum(_DECAY / np.maximum(log_ratio, 0), _MOST_EXTRA)
    return (ka + 12 * np.cbrt(ka) + 6 + extra).astype(np.int64)


def plane_modes(count: int) -> Array:
    """j^-n, the weight of each J_n(kρ) in a plane wave along +x."""
    return _MINUS_J[np.arange(count) % 4]


def _on_surface(table: Table, polarization: str) -> Table:
    """What the boundary condition holds at zero: Z_n(ka) for tm, Z_n′(ka) for te."""
    return table.first(-1) if polarization == "tm" else table.slopes()


def coefficients(ka: Pair, count: int, polarization: str) -> tuple[Table, Table]:
    """a_n [12], and H_n(ka)."""
    j, h = bessels(ka, count + 1), hankels(ka, count + 1)
    ratio = _on_surface(j, polarization) / _on_surface(h, polarization)
    return Table(-ratio.mantissa, ratio.exponent), h.first(count)


def current_modes(ka: Pair, count: int, polarization: str) -> Array:
    """j^-n over H_n(ka) or H_n′(ka)."""
    below = _on_surface(hankels(ka, count + 1), polarization)
    return Table(plane_modes(count) / below.mantissa, -below.exponent).values()
