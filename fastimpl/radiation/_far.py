"""Radiation vectors, and the far field of currents or of fields on a closed surface."""

import functools
import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fastimpl._blocks import LONG_BLOCK, blockwise, get_threads, pick
from fastimpl._checks import extremes, nonnegative, positive, real
from fastimpl._types import ETA, Array, Far
from fastimpl.radiation import _sums
from fastimpl.radiation._sources import Sources, checked_sources, phasors, rows

_TRANSFORM_BLOCK = 2**17  # directions


class Vectors(NamedTuple):
    """The transverse parts of the radiation vectors: N in A·m and L in V·m."""

    n_theta: Array
    n_phi: Array
    l_theta: Array
    l_phi: Array


def _frame(sources: Sources, theta: Array, phi: Array, eta: Array) -> tuple[Array, Array]:
    """r̂, and the weights that turn the Cartesian sums into ηN_θ + L_φ and ηN_φ - L_θ."""
    cos_theta, sin_theta, cos_phi, sin_phi, eta = np.broadcast_arrays(
        np.cos(theta), np.sin(theta), np.cos(phi), np.sin(phi), eta
    )
    down = np.array([cos_theta * cos_phi, cos_theta * sin_phi, -sin_theta])
    around = np.array([-sin_phi, cos_phi, np.zeros_like(sin_phi)])
    weights = [eta * np.array([down, around])] if sources.has_electric else []
    weights += [np.array([around, -down])] if sources.has_magnetic else []
    return np.array([sin_theta * cos_phi, sin_theta * sin_phi, cos_theta]), np.hstack(weights)


def _by_terms(sources: Sources, theta: Array, phi: Array, wavelength: Array, eta: Array) -> Array:
    sums = _sums.direct(sources.positions, sources.moments, theta, phi, wavelength)
    return (_frame(sources, theta, phi, eta)[1] * sums).sum(axis=1)


def _by_transform(
    sources: Sources, threads: int, theta: Array, phi: Array, wavelength: Array, eta: Array
) -> Array:
    """The transform, with the directions where its noise could show summed term by term."""
    centre = np.array([[(axis.min() + axis.max()) / 2 for axis in sources.positions.T]])
    positions, moments = sources.positions - centre, sources.moments
    theta, phi = np.broadcast_arrays(theta, phi, wavelength, eta)[:2]
    radial, weights = _frame(sources, theta, phi, eta)
    k, reach = 2 * np.pi / wavelength, np.abs(positions).max()
    sums = _sums.transformed(positions, moments, k * radial, threads)
    shift = _sums.direct(centre, np.ones((1, 1), np.complex128), theta, phi, wavelength)
    result = (weights * sums).sum(axis=1) * shift

    shares = np.linalg.norm(weights, axis=0)
    floor = 1e-3 * (np.abs(moments).sum(axis=0) @ shares)
    budget = 1e-12 + 2e-15 * k * np.abs(sources.positions).max()
    allowed = budget * np.maximum(np.linalg.norm(result, axis=0), floor)
    slope = np.broadcast_to(reach * np.abs(sums).max(axis=1, keepdims=True), sums.shape).copy()

    def doubtful() -> Array:
        return (shares * _sums.noise(moments, sums, slope, k, reach)).sum(axis=0) > allowed

    again = doubtful()
    if _sums.transform_pays(positions, len(sums), again.sum(), wavelength.min()):
        wavevectors = (k * radial)[:, again]
        slope[:, again] = _sums.slopes(positions, moments, wavevectors, sums[:, again], threads)
        again &= doubtful()
    if again.any():
        rest = (pick(part, again) for part in (theta, phi, wavelength, eta))
        result[:, again] = _by_terms(sources, *rest)
    return result


def _transverse(
    sources: Sources, theta: Array, phi: Array, wavelength: Array, eta: Array
) -> list[Array]:
    """ηN_θ + L_φ and ηN_φ - L_θ, by whichever route is quicker."""
    try:
        count = math.prod(np.broadcast_shapes(theta.shape, phi.shape, wavelength.shape, eta.shape))
    except ValueError:
        count = 0  # blockwise names the shapes
    block, columns = min(count, _TRANSFORM_BLOCK), sources.moments.shape[1]
    if _sums.transform_pays(sources.positions, columns, block, extremes(wavelength)[0]):
        kernel = functools.partial(_by_transform, sources, get_threads() if count == block else 1)
    else:
        kernel = functools.partial(_by_terms, sources)
        block = min(max(2**21 // (len(sources.positions) + 1), 256), LONG_BLOCK)
    return blockwise(
        lambda *part: list(kernel(*part)), theta, phi, wavelength, eta, outputs=2, block=block
    )


def vectors(
    theta: ArrayLike,
    phi: ArrayLike,
    positions: ArrayLike,
    electric: ArrayLike | None,
    magnetic: ArrayLike | None = None,
    *,
    wavelength: ArrayLike = 1.0,
) -> Vectors:
    """N = Σ electric·exp(+jk r̂·r′) in A·m and L likewise in V·m, along θ̂ and φ̂."""
    point = real("theta", theta), real("phi", phi), positive("wavelength", wavelength)
    sources = checked_sources(positions, electric, magnetic, point[2])

    def of_kind(present: bool, moments: Array) -> list[Array]:
        used = slice(None if present else 0)
        alone = Sources(sources.positions[used], np.ascontiguousarray(moments[used]), True, False)
        return _transverse(alone, *point, np.ones(()))

    return Vectors(
        *of_kind(sources.has_electric, sources.moments[:, :3]),
        *of_kind(sources.has_magnetic, sources.moments[:, -3:]),
    )


def far_field(
    theta: ArrayLike,
    phi: ArrayLike,
    positions: ArrayLike,
    electric: ArrayLike | None,
    magnetic: ArrayLike | None = None,
    *,
    wavelength: ArrayLike = 1.0,
    eta: ArrayLike = ETA,
) -> Far:
    """r·exp(+jkr) times the field, E in V and H in A.

    e_theta = -(jk/4π)(L_φ + ηN_θ), e_phi = (jk/4π)(L_θ - ηN_φ) and H = r̂ × E/η. Many sources
    in many directions go through a non-uniform FFT, to the same accuracy.
    """
    wavelength, eta = positive("wavelength", wavelength), positive("eta", eta)
    sources = checked_sources(positions, electric, magnetic, wavelength)
    e_theta, e_phi = _transverse(sources, real("theta", theta), real("phi", phi), wavelength, eta)
    e_theta *= -0.5j / wavelength
    e_phi *= -0.5j / wavelength
    return Far(e_theta, e_phi, e_phi / -eta, e_theta / eta)


def near_to_far(
    theta: ArrayLike,
    phi: ArrayLike,
    positions: ArrayLike,
    normals: ArrayLike,
    areas: ArrayLike,
    e: ArrayLike,
    h: ArrayLike,
    *,
    wavelength: ArrayLike = 1.0,
    eta: ArrayLike = ETA,
) -> Far:
    """The far field of what a closed surface holds, from J = n̂ × H and M = -n̂ × E on it.

    Each sample has an outward normal of any length, an area in m², E in V/m and H in A/m.
    """
    count = len(rows("positions", real("positions", positions)))
    normals, areas = rows("normals", real("normals", normals), count), nonnegative("areas", areas)
    if areas.shape != (count,):
        raise ValueError("areas must have shape (N,), with a real number for each source")
    lengths = np.hypot.reduce(normals, axis=1)
    if not lengths.all():
        raise ValueError("normals must not be zero")
    patches = normals * (areas / lengths)[:, None]
    electric = np.cross(patches, phasors("h", h, count))
    magnetic = np.cross(phasors("e", e, count), patches)
    return far_field(theta, phi, positions, electric, magnetic, wavelength=wavelength, eta=eta)
