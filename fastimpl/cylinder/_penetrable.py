"""The public formulas for a cylinder of any material, bare or in layers."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fastimpl._checks import choice, positive, real, warn_outside
from fastimpl._long import long
from fastimpl._materials import Layers
from fastimpl._round._body import CROWD, Body, batches, checked_body, far_count
from fastimpl._round._fourier import cosine_series
from fastimpl._round._modes import Modes
from fastimpl._round._near import NearField
from fastimpl._round._ratios import running_product
from fastimpl._round._shapes import CYLINDER
from fastimpl._types import ETA, Array, Cartesian
from fastimpl.cylinder._formulas import conductor_width
from fastimpl.cylinder._near import BesideLine, UnderPlaneWave

_KINDS = {"tm": (1,), "te": (0,)}
_TABLE = 1 << 16  # orders times angles, at a time


class Efficiencies(NamedTuple):
    """Widths over the outer diameter."""

    extinction: Array
    scattering: Array
    absorption: Array


def _kinds(polarization: str) -> tuple[int]:
    return _KINDS[choice("polarization", polarization, _KINDS)]


def _both_signs(table: Array) -> Array:
    """Each order's term counted for n and for -n."""
    return np.where(CYLINDER.orders(table.shape[1]), 2, 1) * table[0]


def near_field(
    x: ArrayLike,
    y: ArrayLike,
    radius: ArrayLike,
    permittivity: ArrayLike,
    polarization: str,
    part: str,
    permeability: ArrayLike = 1,
    layers: Layers = (),
    source_rho: ArrayLike | None = None,
    source_phi: ArrayLike = math.pi,
    *,
    wavelength: ArrayLike = 1.0,
    eta: ArrayLike = ETA,
) -> Cartesian:
    """E and H inside or outside, under the plane wave or, given `source_rho`, the line source.

    The wave along +x has E_z = 1 V/m (tm) or H_z = 1 A/m (te). The source, at (source_rho,
    source_phi), carries 1 A or 1 V; on it the total field is NaN. Lengths in metres.
    """
    options = _kinds(polarization), choice("part", part, ("scattered", "total"))
    body = checked_body(radius, permittivity, permeability, layers, wavelength, largest=200)
    point, azimuth = [real("x", x), real("y", y)], real("source_phi", source_phi)
    field: NearField = UnderPlaneWave(*options)
    if source_rho is not None:
        field, point = BesideLine(*options), [*point, real("source_rho", source_rho)]
        if np.any(point[2] <= body.radii()[-1]):
            raise ValueError("source_rho must exceed the outer radius")
        warn_outside("source_rho/radius", point[2] / body.radii()[-1], 1.05, math.inf)

    def kernel(body: Body, eta: Array, azimuth: Array, *point: Array) -> list[Array]:
        impedance = eta if polarization == "tm" else 1 / eta
        if source_rho is None:
            u, along_x, along_y = field(body, *point)
        else:
            u, along_x, along_y = -body.k() * impedance / 4 * field(body, *point, azimuth)
        zero, curl = 0 * u, (along_y * (1j / impedance), along_x * (-1j / impedance))
        if polarization == "tm":
            return [zero, zero, u, *curl, zero]
        return [-curl[0], -curl[1], zero, zero, zero, u]

    result = Cartesian(*body.evaluate(kernel, positive("eta", eta), azimuth, *point, outputs=6))
    warn_outside("the distance from the axis", np.hypot(*point[:2]), 0, 5e4, body.wavelength)
    return result


def _pattern(body: Body, phi: Array, kinds: tuple[int]) -> Array:
    """Σ a_n exp(jnφ) at a block of angles: in doubles for a crowd, but for where it cancels."""
    size = max(column.size for column in (phi, *body.columns()))
    phi, result = np.broadcast_to(phi, size), np.empty(size, np.complex128)
    for rows, bodies, count in batches(body, np.broadcast_to(far_count(body.ka()), size)):
        modes = Modes(CYLINDER, body.take(bodies), count, kinds)
        terms, width = _both_signs(modes.coefficients()), rows.size
        if bodies.size == 1 and rows.size >= CROWD:
            (result[rows],), blur = cosine_series(terms.T.astype(np.complex128), phi[rows])
            rows = rows[~(blur <= modes.body.budget() * np.abs(result[rows]))]
            width = max(_TABLE // count, 1)
        for start in range(0, rows.size, width):
            chunk = rows[start : start + width]
            turn = np.broadcast_to(np.exp(1j * long(phi[chunk])), (count, chunk.size))
            result[chunk] = (terms * running_product(np.ones(1), turn).real).sum(axis=0)
    return result


def echo_width(
    phi: ArrayLike,
    radius: ArrayLike,
    polarization: str,
    permittivity: ArrayLike = math.inf,
    permeability: ArrayLike = 1,
    layers: Layers = (),
    *,
    wavelength: ArrayLike = 1.0,
) -> Array:
    """Scattering width in metres toward `phi`; 0 is forward [14]. By default, a conductor's."""
    kinds = _kinds(polarization)
    body = checked_body(radius, permittivity, permeability, layers, wavelength)

    def kernel(body: Body, phi: Array) -> list[Array]:
        if not body.layers and np.isinf(body.permittivity).all():
            return [conductor_width(phi, body.radius, body.wavelength, polarization)]
        return [4 / body.k() * np.abs(_pattern(body, phi, kinds)) ** 2]

    return body.evaluate(kernel, real("phi", phi), dtype=np.float64)[0]


def efficiencies(
    radius: ArrayLike,
    permittivity: ArrayLike,
    polarization: str,
    permeability: ArrayLike = 1,
    layers: Layers = (),
    *,
    wavelength: ArrayLike = 1.0,
) -> Efficiencies:
    """The widths of extinction, scattering and absorption, over the outer diameter."""
    kinds = _kinds(polarization)

    def kernel(body: Body) -> list[Array]:
        ka = np.broadcast_to(body.ka(), max(column.size for column in body.columns()))
        scattering, absorption = np.empty((2, ka.size))
        for rows, bodies, count in batches(body, far_count(ka)):
            modes = Modes(CYLINDER, body.take(bodies), count, kinds, absorbing=True)
            scattering[rows] = _both_signs(np.abs(modes.coefficients()) ** 2).sum(axis=0)
            absorption[rows] = _both_signs(modes.absorbed()).sum(axis=0)
        return [2 / ka * width for width in (scattering + absorption, scattering, absorption)]

    body = checked_body(radius, permittivity, permeability, layers, wavelength)
    return Efficiencies(*body.evaluate(kernel, outputs=3, dtype=np.float64))
