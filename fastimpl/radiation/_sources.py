"""Check the arrays that describe a set of sources."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fastimpl._checks import real, warn_outside
from fastimpl._types import Array


class Sources(NamedTuple):
    """Current elements, a row each."""

    positions: Array
    moments: Array
    """Three columns for each kind of current that is present, the electric first."""
    has_electric: bool
    has_magnetic: bool

    def impedances(self, eta: Array) -> list[Array]:
        """For each kind present, the factor that turns its moment into V·m."""
        return [eta] * self.has_electric + [np.ones(1)] * self.has_magnetic


def rows(name: str, values: Array, count: int | None = None) -> Array:
    """The array, if it has three columns and `count` rows."""
    if values.shape == (0,):
        values = values.reshape(0, 3)
    if values.ndim != 2 or values.shape[1] != 3 or count not in (None, len(values)):
        raise ValueError(f"{name} must have shape (N, 3), with a row for each source")
    return values


def phasors(name: str, value: ArrayLike, count: int) -> Array:
    """The argument as `count` finite complex vectors."""
    try:
        values = np.asarray(value)
        if values.dtype.kind not in "fiucO":
            raise TypeError
        values = values.astype(np.complex128, order="C", copy=False)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must hold numbers, in shape (N, 3)") from None
    if not np.isfinite(rows(name, values, count)).all():
        raise ValueError(f"{name} must be finite")
    return values.reshape(count, 3)


def checked_sources(
    positions: ArrayLike, electric: ArrayLike | None, magnetic: ArrayLike | None, wavelength: Array
) -> Sources:
    """The sources, with a warning if they spread further than the supported domain."""
    if electric is None and magnetic is None:
        raise ValueError("electric and magnetic cannot both be None")
    places = rows("positions", real("positions", positions))
    if len(places):
        extent = np.asarray(max(np.ptp(axis) for axis in places.T))
        warn_outside("the extent of positions", extent, 0, 200, wavelength)
    kinds = (("electric", electric), ("magnetic", magnetic))
    moments = [phasors(name, value, len(places)) for name, value in kinds if value is not None]
    return Sources(places, np.hstack(moments), electric is not None, magnetic is not None)
