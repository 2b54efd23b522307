"""The spectral integrals for each kind of source, over one block of points.

Arguments are 1-D arrays of one element or of one a point, and lengths are multiplied by k.
Results have a row for each of `_spectrum.response`, and are for |z|. Points share a contour
where that pays and is accurate; the others get their own.
"""

from collections.abc import Callable

import numpy as np

from fastimpl._blocks import pick
from fastimpl._types import Array
from fastimpl._waves import cos_sin
from fastimpl.crosswire._bessel import scaled_k
from fastimpl.crosswire._descent import descend
from fastimpl.crosswire._shared import Drive, share
from fastimpl.crosswire._spectrum import Source, odd_in_z

_TERMS = 1 << 16  # of an array, worked on together


def _solve(
    rho: Array | None, z: Array, radius: Array, drive: Drive | None, alone: Callable[..., Array]
) -> Array:
    """Try the shared contour of `drive`, then call `alone(rho, z, radius, points)` for the rest."""
    results = np.full((len(odd_in_z(rho)), z.size), complex(np.nan, np.nan))
    pending = (
        np.arange(z.size) if rho is None else np.flatnonzero(np.broadcast_to(rho > 0, z.shape))
    )
    if drive is not None and radius.size == 1 and pending.size:
        at = None if rho is None else pick(rho, pending)
        results[:, pending], trusted = share(at, z[pending], radius, drive)
        pending = pending[~trusted]
    if pending.size:
        at = None if rho is None else pick(rho, pending)
        results[:, pending] = alone(at, z[pending], pick(radius, pending), pending)
    return results


def _single(rho: Array | None, z: Array, radius: Array, source: Source) -> Array:
    drive = None
    if source.gap.size == 1 and (source.q is None or source.q.size == 1):
        drive = Drive(source.spectrum, source.gap.item(), source.gap.item(), source.q, 1)
    return _solve(
        rho, z, radius, drive, lambda at, z, a, some: descend(at, z, a, source.take(some))
    )


def line(
    rho: Array | None, z: Array, radius: Array, k: Array, distance: Array, beta_ratio: Array
) -> Array:
    """For the line current, eq. (2.17). `distance` is in metres."""
    q = np.sqrt((beta_ratio - 1) * (beta_ratio + 1))
    return -1j * np.pi * beta_ratio * _single(rho, z, radius, Source(k * distance, q))


def dipole(
    rho: Array | None, z: Array, radius: Array, k: Array, distance: Array, source_y: Array
) -> Array:
    """For the dipole, eq. (2.25). `distance` and `source_y` are in metres."""
    gap = np.hypot(distance, source_y)
    return k * source_y / gap * _single(rho, z, radius, Source(k * gap))


def _pairs(
    index: Array, distance: Array, beta_ratio: Array, half_length: Array, count: Array
) -> tuple[Array, Array]:
    """Gap and weight of the array's pairs of dipoles at ±y, counted from the ends."""
    y = half_length * ((count - 1 - 2 * index) / (count - 1))
    gap, sine = np.hypot(distance, y), cos_sin(beta_ratio * y / (2 * np.pi))[1]
    return gap, -4j * half_length / (count - 1) * sine * y / gap


def _array_drive(*geometry: Array) -> Drive:
    terms = int(geometry[-1].item()) // 2
    nearest, farthest = _pairs(np.array([terms - 1, 0]), *geometry)[0]

    def spectrum(s: Array, kappa: Array) -> tuple[Array, Array]:
        total, count = np.zeros_like(s), max(1, _TERMS // s.size)
        for start in range(0, terms, count):
            gap, weight = _pairs(np.arange(start, min(terms, start + count)), *geometry)
            x = gap[:, None] * kappa
            total += weight @ (scaled_k(1, x) * np.exp(nearest * kappa - x))
        return s * kappa * total, -nearest * kappa

    return Drive(spectrum, nearest, farthest, None, terms)


def array(
    rho: Array | None,
    z: Array,
    radius: Array,
    k: Array,
    distance: Array,
    beta_ratio: Array,
    half_length: Array,
    count: Array,
) -> Array:
    """For the array, eq. (2.27). `distance` and `half_length` are in metres."""
    geometry = (k * distance, beta_ratio, k * half_length, count)

    def alone(rho: Array | None, z: Array, radius: Array, points: Array) -> Array:
        terms = np.broadcast_to(pick(count, points) // 2, z.shape)
        ends = np.cumsum(terms)
        totals = np.zeros((z.size, len(odd_in_z(rho))), np.complex128)
        for start in range(0, ends[-1], _TERMS):
            term = np.arange(start, min(ends[-1], start + _TERMS))
            owner = np.searchsorted(ends, term, side="right")
            index = term - (ends - terms)[owner]
            gap, weight = _pairs(index, *(pick(part, points[owner]) for part in geometry))
            at = None if rho is None else pick(rho, owner)
            np.add.at(
                totals, owner, (weight * descend(at, z[owner], pick(radius, owner), Source(gap))).T
            )
        return totals.T

    is_common = all(part.size == 1 for part in geometry)
    return _solve(rho, z, radius, _array_drive(*geometry) if is_common else None, alone)
