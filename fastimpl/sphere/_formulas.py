"""The public formulas: their arguments, their checks and their constant factors."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fastimpl._checks import choice, positive, real, warn_outside, whole
from fastimpl._materials import Layers
from fastimpl._round._body import Body, batches, checked_body, near_count
from fastimpl._round._modes import Modes
from fastimpl._round._near import distance
from fastimpl._round._shapes import SPHERE
from fastimpl._types import ETA, Array, Cartesian, Far
from fastimpl.sphere._efficiencies import efficiency_kernel
from fastimpl.sphere._far import Amplitudes
from fastimpl.sphere._near import SphereField


class Coefficients(NamedTuple):
    """The electric and the magnetic multipole of one order."""

    a: Array
    b: Array


class Efficiencies(NamedTuple):
    """Cross sections over πa², and the mean cosine of the scattering angle."""

    extinction: Array
    scattering: Array
    absorption: Array
    backscatter: Array
    pressure: Array
    asymmetry: Array


def coefficients(
    order: ArrayLike,
    radius: ArrayLike,
    permittivity: ArrayLike,
    permeability: ArrayLike = 1,
    layers: Layers = (),
    *,
    wavelength: ArrayLike = 1.0,
) -> Coefficients:
    """a_n and b_n of one `order`, the conjugates of Bohren and Huffman's. Lengths in metres.

    For a conductor they are ψ′/ζ′ and ψ/ζ, with ψ = x j_n(x), ζ = x h_n⁽²⁾(x) and x = ka.
    """

    def kernel(body: Body, order: Array) -> list[Array]:
        size = max(column.size for column in (order, *body.columns()))
        order = np.broadcast_to(np.minimum(order, 6 * near_count(body.ka()) + 100), size)
        result = np.empty((2, size), np.complex128)  # that order has underflowed, as all above it
        for rows, bodies, count in batches(body, order):
            table = Modes(SPHERE, body.take(bodies), count, (0, 1)).coefficients()
            result[:, rows] = -table[:, order[rows] - 1, np.arange(table.shape[2])]
        return list(result)

    body = checked_body(radius, permittivity, permeability, layers, wavelength)
    return Coefficients(*body.evaluate(kernel, whole("order", order, 1), outputs=2))


def near_field(
    x: ArrayLike,
    y: ArrayLike,
    z: ArrayLike,
    radius: ArrayLike,
    permittivity: ArrayLike,
    part: str,
    permeability: ArrayLike = 1,
    layers: Layers = (),
    *,
    wavelength: ArrayLike = 1.0,
    eta: ArrayLike = ETA,
) -> Cartesian:
    """E and H inside or outside, "total" or "scattered", for 1 V/m. Lengths in metres."""
    field = SphereField((0, 1), choice("part", part, ("scattered", "total")))
    body = checked_body(radius, permittivity, permeability, layers, wavelength, largest=200)
    point = real("x", x), real("y", y), real("z", z)

    def kernel(body: Body, eta: Array, *point: Array) -> list[Array]:
        h, e = np.split(field(body, *point), 2)
        return [*e, *(h * (1 / eta))]

    result = Cartesian(*body.evaluate(kernel, positive("eta", eta), *point, outputs=6))
    warn_outside("the distance from the centre", distance(point), 0, 5e4, body.wavelength)
    return result


def _far(amplitudes: Amplitudes, body: Body, theta: Array, phi: Array) -> Array:
    """e_theta and e_phi."""
    return amplitudes(body, theta, np.array([np.cos(phi), -np.sin(phi)])) * (-1j / body.k())


def far_field(
    theta: ArrayLike,
    phi: ArrayLike,
    radius: ArrayLike,
    permittivity: ArrayLike,
    permeability: ArrayLike = 1,
    layers: Layers = (),
    *,
    wavelength: ArrayLike = 1.0,
    eta: ArrayLike = ETA,
) -> Far:
    """e_theta = S₂ cos φ/jk and e_phi = -S₁ sin φ/jk; θ = 0 is forward. Lengths in metres."""

    def kernel(body: Body, theta: Array, phi: Array, eta: Array) -> list[Array]:
        e_theta, e_phi = _far(amplitudes, body, theta, phi)
        return [e_theta, e_phi, e_phi * (-1 / eta), e_theta * (1 / eta)]

    body = checked_body(radius, permittivity, permeability, layers, wavelength)
    amplitudes, angles = Amplitudes(body), (real("theta", theta), real("phi", phi))
    return Far(*body.evaluate(kernel, *angles, positive("eta", eta), outputs=4))


def rcs(
    theta: ArrayLike,
    phi: ArrayLike,
    radius: ArrayLike,
    permittivity: ArrayLike,
    permeability: ArrayLike = 1,
    layers: Layers = (),
    *,
    wavelength: ArrayLike = 1.0,
) -> Array:
    """Bistatic radar cross section in m², of both polarizations together; θ = π is back."""

    def kernel(body: Body, theta: Array, phi: Array) -> list[Array]:
        far = _far(amplitudes, body, theta, phi)
        return [4 * math.pi * (far.real**2 + far.imag**2).sum(axis=0)]

    body = checked_body(radius, permittivity, permeability, layers, wavelength)
    amplitudes = Amplitudes(body)
    return body.evaluate(kernel, real("theta", theta), real("phi", phi), dtype=np.float64)[0]


def efficiencies(
    radius: ArrayLike,
    permittivity: ArrayLike,
    permeability: ArrayLike = 1,
    layers: Layers = (),
    *,
    wavelength: ArrayLike = 1.0,
) -> Efficiencies:
    """Cross sections over πa², and the asymmetry g, which is 0 if nothing is scattered.

    `backscatter` is the monostatic `rcs` over πa², and `pressure` is extinction - g·scattering.
    """
    body = checked_body(radius, permittivity, permeability, layers, wavelength)
    return Efficiencies(*body.evaluate(efficiency_kernel, outputs=6, dtype=np.float64))
