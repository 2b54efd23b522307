"""Free sources: a plane wave, a dipole, a line current and a pulsed dipole.

Sources sit at the origin, in a uniform medium that may be lossy. Its `permittivity` and
`permeability` are relative to the medium that `wavelength` and `eta` describe, loss is a negative
imaginary part, and m = √(εμ) has Im m ≤ 0. An electric source carries amperes and a magnetic one
volts. `pulse` alone is in the time domain, and in vacuum.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fastimpl._blocks import blockwise
from fastimpl._checks import choice, extremes, positive, real, warn_outside
from fastimpl._element import DIRECTIONS, KINDS, element, in_units
from fastimpl._materials import index, medium
from fastimpl._types import ETA, Array, Cartesian, Far

__all__ = ["dipole", "dipole_far_field", "line", "plane_wave", "pulse"]

_LIGHT_SPEED = 299792458.0
_WAVEFORMS = ("gaussian", "gaussian_derivative", "ricker")


def _setting(
    permittivity: ArrayLike, permeability: ArrayLike, wavelength: ArrayLike, eta: ArrayLike
) -> tuple[Array, Array, Array, Array]:
    constants = medium(permittivity, permeability)
    return *constants, positive("wavelength", wavelength), positive("eta", eta)


class _Distances:
    """The least and the greatest distance from the source, noted block by block."""

    def __init__(self) -> None:
        self._squares: list[float] = []

    def note(self, point: Sequence[Array], unit: Array) -> None:
        square = sum(part * part for part in point) / (unit * unit)
        self._squares += extremes(square if square.all() else np.where(square, square, 1))

    def warn(self, unit: str = "wavelengths") -> None:
        warn_outside(f"the distance in {unit}", np.sqrt(self._squares), 1e-9, 1e4)


def plane_wave(
    x: ArrayLike,
    y: ArrayLike,
    z: ArrayLike,
    permittivity: ArrayLike = 1,
    permeability: ArrayLike = 1,
    *,
    wavelength: ArrayLike = 1.0,
    eta: ArrayLike = ETA,
) -> Cartesian:
    """The wave E = x̂ exp(-jkmz) in V/m, and its H. Lengths in metres."""

    def kernel(
        _x: Array, _y: Array, z: Array, eps: Array, mu: Array, wavelength: Array, eta: Array
    ) -> list[Array]:
        m, zero = index(eps, mu), np.zeros(1)
        ex = np.exp(-2j * math.pi * m * (z / wavelength))
        return [ex, zero, zero, zero, ex * (m / (mu * eta)), zero]

    point = real("x", x), real("y", y), real("z", z)
    setting = _setting(permittivity, permeability, wavelength, eta)
    fields = blockwise(kernel, *point, *setting, outputs=6)
    warn_outside("z", point[2], -1e4, 1e4, setting[2])
    return Cartesian(*fields)


def dipole(
    x: ArrayLike,
    y: ArrayLike,
    z: ArrayLike,
    kind: str,
    permittivity: ArrayLike = 1,
    permeability: ArrayLike = 1,
    *,
    wavelength: ArrayLike = 1.0,
    eta: ArrayLike = ETA,
) -> Cartesian:
    """Field of a Hertzian dipole along z: "electric", of 1 A·m, or "magnetic", of 1 V·m.

    Lengths in metres. On the dipole the field is NaN.
    """
    choice("kind", kind, KINDS)
    distances = _Distances()

    def kernel(
        x: Array, y: Array, z: Array, eps: Array, mu: Array, wavelength: Array, eta: Array
    ) -> list[Array]:
        distances.note((x, y, z), wavelength)
        constants = (eps, mu) if kind == "electric" else (mu, eps)
        return in_units(element((x, y, z), "z", 2 * math.pi / wavelength, *constants), kind, eta)

    point = [real("x", x), real("y", y), real("z", z)]
    setting = _setting(permittivity, permeability, wavelength, eta)
    fields = blockwise(kernel, *point, *setting, outputs=6)
    distances.warn()
    return Cartesian(*fields)


def dipole_far_field(
    theta: ArrayLike,
    kind: str,
    permittivity: ArrayLike = 1,
    permeability: ArrayLike = 1,
    *,
    wavelength: ArrayLike = 1.0,
    eta: ArrayLike = ETA,
) -> Far:
    """r·exp(+jkmr) times the field of `dipole`, far away. The medium must be transparent."""
    choice("kind", kind, KINDS)
    setting = _setting(permittivity, permeability, wavelength, eta)
    if setting[0].imag.any() or setting[1].imag.any():
        raise ValueError("permittivity and permeability must be real: loss leaves no far field")
    if ((setting[0] * setting[1]).real < 0).any():
        raise ValueError("permittivity and permeability must have one sign, or no wave travels")

    def kernel(theta: Array, eps: Array, mu: Array, wavelength: Array, eta: Array) -> list[Array]:
        lobe, m, zero = 0.5j / wavelength * np.sin(theta), index(eps, mu), np.zeros(1)
        if kind == "electric":
            return [lobe * (eta * mu), zero, zero, lobe * m]
        return [zero, lobe * -m, lobe * (eps / eta), zero]

    return Far(*blockwise(kernel, real("theta", theta), *setting, outputs=4))


def _hankels(x: Array) -> tuple[Array, Array]:
    """H_0 and H_1 of the second kind, for Im x ≤ 0."""
    if not x.imag.any() and (x.real >= 0).all():
        x = x.real
        return special.j0(x) - 1j * special.y0(x), special.j1(x) - 1j * special.y1(x)
    wave, jx = 2 / math.pi * np.exp(-1j * x), 1j * x
    k0, k1 = special.kve(0, jx), special.kve(1, jx)
    if (huge := np.abs(x) > 1e8).any():  # scipy gives up near 1e9, where two terms are exact
        leading, step = np.sqrt(math.pi / (2 * jx[huge])), 1 / (8 * jx[huge])
        k0[huge], k1[huge] = leading * (1 - step), leading * (1 + 3 * step)
    return 1j * wave * k0, -wave * k1


def line(
    x: ArrayLike,
    y: ArrayLike,
    kind: str,
    direction: str,
    permittivity: ArrayLike = 1,
    permeability: ArrayLike = 1,
    *,
    wavelength: ArrayLike = 1.0,
    eta: ArrayLike = ETA,
) -> Cartesian:
    """Field of a current of 1 A ("electric") or 1 V ("magnetic") on the z axis, uniform in z.

    It points along `direction`, "x", "y" or "z", and its potential is H_0(kmρ)/4j. Lengths in
    metres. On the axis the field is NaN.
    """
    choice("kind", kind, KINDS)
    choice("direction", direction, DIRECTIONS)
    distances = _Distances()

    def kernel(
        x: Array, y: Array, eps: Array, mu: Array, wavelength: Array, eta: Array
    ) -> list[Array]:
        distances.note((x, y), wavelength)
        k, rho, m = 2 * math.pi / wavelength, np.hypot(x, y), index(eps, mu)
        cos, sin, phase = x / rho, y / rho, k * m * rho
        h0, h1 = _hankels(phase)
        strength, curl = -k / 4 * (mu if kind == "electric" else eps), 0.25j * k * m * h1
        zero = 0 * cos
        if direction == "z":
            return in_units(
                [zero, zero, strength * h0 + zero, curl * sin, -curl * cos, zero], kind, eta
            )
        radial, tangential = (cos, -sin) if direction == "x" else (sin, cos)
        e_rho, e_phi = strength * radial * h1 / phase, strength * tangential * (h0 - h1 / phase)
        e = [e_rho * cos - e_phi * sin, e_rho * sin + e_phi * cos, zero]
        return in_units([*e, zero, zero, curl * tangential], kind, eta)

    point = [real("x", x), real("y", y)]
    setting = _setting(permittivity, permeability, wavelength, eta)
    fields = blockwise(kernel, *point, *setting, outputs=6)
    distances.warn()
    return Cartesian(*fields)


def _history(waveform: str, u: Array) -> tuple[Array, Array, Array]:
    """The waveform's integral over u from -∞, its value and its slope."""
    bell = np.exp(-u * u)
    if waveform == "gaussian":
        return math.sqrt(math.pi) / 2 * special.erfc(-u), bell, -2 * u * bell
    if waveform == "gaussian_derivative":
        return bell, -2 * u * bell, (4 * u * u - 2) * bell
    return u * bell, (1 - 2 * u * u) * bell, (4 * u * u - 6) * u * bell


def pulse(
    time: ArrayLike,
    x: ArrayLike,
    y: ArrayLike,
    z: ArrayLike,
    waveform: str,
    duration: ArrayLike,
    delay: ArrayLike,
    *,
    eta: ArrayLike = ETA,
) -> Cartesian:
    """The real, instantaneous field of a pulsed electric dipole along z, in vacuum.

    With u = (t - delay)/duration, the moment in A·m is exp(-u²) for "gaussian", -2u exp(-u²) for
    "gaussian_derivative" and (1 - 2u²) exp(-u²) for "ricker". The charge that a Gaussian leaves
    behind keeps its static field. Times in seconds and lengths in metres; NaN on the dipole.
    """
    choice("waveform", waveform, _WAVEFORMS)
    distances = _Distances()

    def kernel(
        time: Array, x: Array, y: Array, z: Array, duration: Array, delay: Array, eta: Array
    ) -> list[Array]:
        distances.note((x, y, z), _LIGHT_SPEED * duration)
        across = x * x + y * y
        r = np.sqrt(across + z * z)
        x, y, z, across = x / r, y / r, z / r, across / (r * r)
        spans = r / (_LIGHT_SPEED * duration)
        charge, moment, slope = _history(waveform, (time - delay) / duration - spans)
        spread = 1 / (4 * math.pi * r * r)
        bound, radiated = spread * (charge / spans + moment), spread * slope * spans
        sideways, around = eta * (3 * bound + radiated) * z, spread * moment + radiated
        ez = eta * (bound * (2 - 3 * across) - radiated * across)
        return [sideways * x, sideways * y, ez, around * -y, around * x, 0 * x]

    time, point = real("time", time), [real("x", x), real("y", y), real("z", z)]
    duration = positive("duration", duration)
    setting = duration, real("delay", delay), positive("eta", eta)
    fields = blockwise(kernel, time, *point, *setting, outputs=6, dtype=np.float64)
    distances.warn("units of c·duration")
    return Cartesian(*fields)
