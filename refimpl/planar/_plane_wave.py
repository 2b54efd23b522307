"""The formulas for a plane wave."""

from typing import Any, NamedTuple

from refimpl._checks import choice
from refimpl._context import mp
from refimpl._element import cross
from refimpl._materials import Layer, root
from refimpl._precision import to_digits
from refimpl._types import ETA, Cartesian, Layers, Material, Real
from refimpl.planar._stack import PARTS, Media, amplitudes, checked_media, locate, waves_at

_DEEPEST = 700  # digits: an echo from further down stays under every double


class Coefficients(NamedTuple):
    """Ratios of tangential E, and fractions of the incident power."""

    r: Any
    t: Any
    reflectance: Any
    transmittance: Any
    absorptance: Any


def _normal(layer: Layer, angle: Real) -> Any:
    q = root(layer.permittivity * layer.permeability - 1 + mp.cos(angle) ** 2)
    return -q if not q.imag and layer.permeability.real < 0 else q  # its power must go down


def _hidden_digits(media: Media, angle: Real, k: Real) -> int:
    """How far the deepest echo lies under the incident wave.

    Behind a matched absorber it is all the reflection there is. Two precisions that both lost it
    would agree, and be wrong.
    """
    nepers = mp.fsum(-_normal(layer, angle).imag * k * layer.thickness for layer in media.layers)
    return int(min(2 * nepers / mp.ln10, _DEEPEST))


def _solve(media: Media, angle: Real, polarization: str, k: Real) -> tuple[list[Any], list[Any]]:
    """Each medium's normal wavenumber over k, and its two amplitudes."""
    choice("polarization", polarization, ("te", "tm"))
    if abs(angle) > mp.pi / 2:
        raise ValueError("angle must be from -π/2 to π/2 radians: the wave comes from above")
    with mp.extradps(_hidden_digits(media, angle, k)):
        normals = [_normal(layer, angle) for layer in media.layers]
        delays = [
            mp.expj(-q * k * layer.thickness)
            for q, layer in zip(normals, media.layers, strict=True)
        ]
        return normals, amplitudes(media, polarization, normals, delays)


@to_digits
def coefficients(
    angle: Real,
    polarization: str,
    permittivity: Material,
    permeability: Material = 1,
    layers: Layers = (),
    *,
    wavelength: Real = 1.0,
) -> Coefficients:
    """Reflection, transmission and absorption of the plane wave.

    r and t are ratios of tangential E, at z = 0 and on the substrate's face. The transmittance is
    the power that enters the substrate, and the absorptance what enters each lossy film and does
    not leave it. Thicknesses in metres.
    """
    media, k = checked_media(permittivity, permeability, layers, wavelength), 2 * mp.pi / wavelength
    normals, waves = _solve(media, angle, polarization, k)
    reflected, through, cos = waves[0][1], waves[-1][0], mp.cos(angle)
    if media.conductor:
        u, v = (0, through) if media.conductor == polarization else (through, 0)
        transmittance = mp.zero
    else:
        admittance = normals[-1] / media.weight(-1, polarization)
        u, v = through, through * admittance
        transmittance = abs(u) ** 2 * admittance.real / cos
    r, t = (reflected, u) if polarization == "te" else (-reflected, v / cos)
    absorptance = mp.zero
    for number in media.films:
        (thickness, eps, mu), q = media.layers[number], normals[number]
        if thickness and (eps.imag or mu.imag):
            for depth, sign in ((0, 1), (thickness, -1)):
                down, up = waves_at(waves[number], k * q, depth, thickness, mp.exp)
                v = (down - up) * q / media.weight(number, polarization)
                absorptance += sign * (v * mp.conj(down + up)).real / cos
    return Coefficients(r, mp.mpc(t), abs(r) ** 2, transmittance, absorptance)


@to_digits
def near_field(
    x: Real,
    z: Real,
    angle: Real,
    polarization: str,
    permittivity: Material,
    part: str,
    permeability: Material = 1,
    layers: Layers = (),
    *,
    wavelength: Real = 1.0,
    eta: Real = ETA,
) -> Cartesian:
    """The field under the plane wave, above the films, in them or in the substrate.

    The "total" `part` vanishes within a conductor. Lengths in metres.
    """
    choice("part", part, PARTS)
    media, k = checked_media(permittivity, permeability, layers, wavelength), 2 * mp.pi / wavelength
    normals, pairs = _solve(media, angle, polarization, k)
    number, depth = locate(z, media)
    waves = []  # each one's u, its wavenumber along z, and w
    if number < len(media.layers):
        q, w = normals[number], media.weight(number, polarization)
        down, up = waves_at(pairs[number], k * q, depth, media.layers[number].thickness, mp.exp)
        waves = [(down, -q, w), (up, q, w)]
    if part == "scattered":
        incident = (-mp.expj(k * normals[0] * z), -normals[0], 1)
        waves = [*waves, incident] if number else waves[1:]
    along = mp.expj(-k * mp.sin(angle) * x)
    own = [mp.mpc(0), along * mp.fsum(u for u, _, _ in waves), mp.mpc(0)]
    turned = [cross((mp.sin(angle), 0, kz), (0, u / w, 0)) for u, kz, w in waves]
    other = [along * mp.fsum(vector[axis] for vector in turned) for axis in range(3)]
    if polarization == "te":
        return Cartesian(*own, *(field / eta for field in other))
    return Cartesian(*other, *(-field / eta for field in own))
