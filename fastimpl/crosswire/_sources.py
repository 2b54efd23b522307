"""The spectral integrals for each kind of source, over one block of points.

Arguments are 1-D arrays of one element or of one a point. rho, z ≥ 0 and radius come multiplied
by k; the source's own lengths are in metres. Results have a row for each of `_spectrum.response`.
Points share a contour where that pays and is accurate; the others get their own.
"""

from collections.abc import Callable

import numpy as np

from fastimpl._blocks import pick
from fastimpl._twofold import divide, exact_product, multiply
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
    rho: Array | None,
    z: Array,
    radius: Array,
    wavelength: Array,
    distance: Array,
    beta_ratio: Array,
) -> Array:
    """For the line current, eq. (2.17)."""
    k, q = 2 * np.pi / wavelength, np.sqrt((beta_ratio - 1) * (beta_ratio + 1))
    return -1j * np.pi * beta_ratio * _single(rho, z, radius, Source(k * distance, q))


def dipole(
    rho: Array | None, z: Array, radius: Array, wavelength: Array, distance: Array, source_y: Array
) -> Array:
    """For the dipole, eq. (2.25)."""
    k, gap = 2 * np.pi / wavelength, np.hypot(distance, source_y)
    return k * source_y / gap * _single(rho, z, radius, Source(k * gap))


def _pairs(
    index: Array,
    wavelength: Array,
    distance: Array,
    beta_ratio: Array,
    half_length: Array,
    count: Array,
) -> tuple[Array, Array]:
    """Gap and weight of the array's pairs of dipoles at ±y, counted from the ends.

    A pair's weight has sin βy as a factor. Its phase is carried in two doubles, because at a
    zero of the sine the phase's rounding would be all that is left.
    """
    k, spaces = 2 * np.pi / wavelength, count - 1.0
    y = divide(exact_product(half_length, spaces - 2 * index), (spaces, 0.0))
    turns, rest = divide(multiply(y, (beta_ratio, 0.0)), (wavelength, 0.0))
    gap, sine = np.hypot(distance, y[0]), cos_sin(turns - np.rint(turns) + rest)[1]
    return k * gap, -4j * k * half_length / spaces * sine * y[0] / gap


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
    wavelength: Array,
    distance: Array,
    beta_ratio: Array,
    half_length: Array,
    count: Array,
) -> Array:
    """For the array, eq. (2.27)."""
    geometry = (wavelength, distance, beta_ratio, half_length, count)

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
