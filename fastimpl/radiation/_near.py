"""The near field, as real matrix products over tiles of sources and points."""

import functools

import numpy as np
from numpy.typing import ArrayLike

from fastimpl import _twofold as twofold
from fastimpl._blocks import blockwise, pick
from fastimpl._checks import positive, real, warn_outside
from fastimpl._types import ETA, Array, Cartesian
from fastimpl._waves import cos_sin
from fastimpl.radiation._sources import Sources, checked_sources

_TILE = 32768  # pairs of a source and a point worked on at once
_SOURCES = 32  # in a tile, when there are points enough to fill it


def _exact_turns(points: Array, positions: Array, wavelength: Array) -> Array:
    """The distances in wavelengths, less whole ones, to the last bit of what remains."""
    offset = twofold.exact_sum(points[:, None, :], -positions.T[:, :, None])
    x, y, z = zip(*twofold.multiply(offset, offset), strict=True)
    distance = twofold.square_root(twofold.add(twofold.add(x, y), z))
    high, low = twofold.divide(distance, (wavelength, 0.0))
    return (high - np.rint(high)) + low


def _weights(points: Array, positions: Array, wavelength: Array, exact: bool, out: Array) -> None:
    """Fill `out`, of shape (10, 2, sources, points), with what multiplies the moments.

    With x = kR, g = exp(-jx)/x and n = R̂, these are the real and imaginary parts of
    c = (j + 1/x)g/x, of three n·(j + 1/x)g, and of six n·n·(g - 3c): xx, yy, zz, xy, yz, zx.
    """
    unit = points[:, None, :] - positions.T[:, :, None]
    distance = np.sqrt(np.einsum("isp,isp->sp", unit, unit))
    inverse = 1 / distance
    unit *= inverse
    turns = _exact_turns(points, positions, wavelength) if exact else distance / wavelength
    cos, sin = cos_sin(turns)
    inverse *= wavelength / (2 * np.pi)
    green, curl = np.empty((2, 2, *distance.shape))
    np.multiply(cos, inverse, out=green[0])
    np.multiply(sin, -inverse, out=green[1])
    np.multiply(green, inverse, out=curl)
    curl[0] -= green[1]
    curl[1] += green[0]
    np.multiply(curl, inverse, out=out[0])
    np.multiply(curl, unit[:, None], out=out[1:4])
    green -= 3 * out[0]
    np.multiply(green, unit[:, None], out=out[4:7])
    np.multiply(out[4:6], unit[1:, None], out=out[7:9])
    np.multiply(out[6], unit[0], out=out[9])
    out[4:7] *= unit[:, None]


def _dyad_and_curl(sums: Array) -> tuple[Array, Array]:
    """Σ[2c p + (g - 3c)(p - n n·p)] and Σ(j + 1/x)g p × n, from sums[weight, component of p].

    1 - n_x² is taken as n_y² + n_z², so that nothing cancels along an element's axis.
    """
    c, x, y, z, xx, yy, zz, xy, yz, zx = sums
    dyad = [
        2 * c[0] + (yy[0] + zz[0] - xy[1] - zx[2]),
        2 * c[1] + (zz[1] + xx[1] - yz[2] - xy[0]),
        2 * c[2] + (xx[2] + yy[2] - zx[0] - yz[1]),
    ]
    return np.array(dyad), np.array([z[1] - y[2], x[2] - z[0], y[0] - x[1]])


def _fields(sources: Sources, points: Array, wavelength: Array, eta: Array, exact: bool) -> Array:
    """E and ηH over k²/4π, of shape (2, 3, points)."""
    count, step = points.shape[1], max(1, _TILE // points.shape[1])
    parts = sources.moments.view(np.float64).T
    weights = np.empty((10, 2, min(step, len(sources.positions)), count))
    total = np.zeros((10, 2, len(parts), count))
    for start in range(0, len(sources.positions), step):
        positions = sources.positions[start : start + step]
        tile = weights[:, :, : len(positions)]
        _weights(points, positions, wavelength, exact, tile)
        total += parts[:, start : start + step] @ tile
    sums = np.empty((10, len(parts) // 2, count), np.complex128)
    np.subtract(total[:, 0, ::2], total[:, 1, 1::2], out=sums.real)
    np.add(total[:, 0, 1::2], total[:, 1, ::2], out=sums.imag)

    fields = np.zeros((2, 3, count), np.complex128)
    if sources.has_electric:
        dyad, curl = _dyad_and_curl(sums[:, :3])
        fields[0], fields[1] = -1j * eta * dyad, eta * curl
    if sources.has_magnetic:
        dyad, curl = _dyad_and_curl(sums[:, -3:])
        fields[0] -= curl
        fields[1] -= 1j * dyad
    return fields


def _kernel(
    sources: Sources, strengths: Array, x: Array, y: Array, z: Array, wavelength: Array, eta: Array
) -> list[Array]:
    points = np.array(np.broadcast_arrays(x, y, z, wavelength, eta)[:3])
    fields = _fields(sources, points, wavelength, eta, exact=False)
    k = 2 * np.pi / wavelength

    # Rounding kR costs each term 1e-16·kR of a size that falls as 1/kR, so the noise is the
    # same everywhere. Where the sum is small enough to show it, the phases are taken exactly.
    noise = 5e-16 * sum(s * z for s, z in zip(strengths, sources.impedances(eta), strict=True))
    allowed = 1e-12 + 2e-15 * k * np.abs(points).max(axis=0)
    again = noise > allowed * np.abs(fields).max(axis=1).min(axis=0)
    if len(sources.positions) > 1 and again.any():
        medium = pick(wavelength, again), pick(eta, again)
        fields[:, :, again] = _fields(sources, points[:, again], *medium, exact=True)
    scale = k * k / (4 * np.pi)
    return [*(fields[0] * scale), *(fields[1] * (scale / eta))]


def near_field(
    x: ArrayLike,
    y: ArrayLike,
    z: ArrayLike,
    positions: ArrayLike,
    electric: ArrayLike | None,
    magnetic: ArrayLike | None = None,
    *,
    wavelength: ArrayLike = 1.0,
    eta: ArrayLike = ETA,
) -> Cartesian:
    """E in V/m and H in A/m at (x, y, z), in metres; NaN on a source.

    With G = exp(-jkR)/4πR and x = kR, an element p radiates H = (jk + 1/R)G p × R̂ and
    E = -jkηG[(1 - j/x - 1/x²)p - (1 - 3j/x - 3/x²)(R̂·p)R̂]. A magnetic one is its dual.
    """
    wavelength, eta = positive("wavelength", wavelength), positive("eta", eta)
    point = [real(name, value) for name, value in zip("xyz", (x, y, z), strict=True)]
    for name, value in zip("xyz", point, strict=True):
        warn_outside(name, value, -5e4, 5e4, wavelength)
    sources = checked_sources(positions, electric, magnetic, wavelength)
    strengths = np.hypot.reduce(np.linalg.norm(sources.moments, axis=0).reshape(-1, 3), axis=1)
    kernel = functools.partial(_kernel, sources, strengths)
    block = _TILE // min(len(sources.positions) + 1, _SOURCES)
    return Cartesian(*blockwise(kernel, *point, wavelength, eta, outputs=6, block=block))
