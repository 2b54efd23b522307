"""An electric dipole's field as a spectrum over the radial wavenumber s. Lengths are in 1/k.

The field is -k²/4π times integrals of these integrands against J_n(sρ), combined by `assemble`.
Above the films the total field is taken whole, from the standing wave, so nothing cancels between
the dipole and its image.
"""

from dataclasses import dataclass

import numpy as np

from fastimpl._materials import Layer, root
from fastimpl._types import Array
from fastimpl.planar._scattered import Scattered
from fastimpl.planar._stack import Wave, dual


def continued(s: Array, eps: Array, mu: Array) -> Array:
    """q = √(εμ - s²) with Im q ≤ 0 on the real axis, continued from there straight up or down."""
    square = eps * mu
    branch = np.sqrt(square)
    sign = np.where((square.imag > 0) | ((square.imag == 0) & (mu.real < 0)), -1, 1)
    before = s.real < branch.real
    q = np.sqrt(np.where(before, 1, -1) * (branch - s) * (branch + s))
    return np.where(before, sign, -1j) * q


def solve(media: list[Layer], s: Array) -> Wave:
    """The "te" wave of radial wavenumber s."""
    _, eps, mu = media[-1]
    one = np.ones(1, complex)
    substrate = continued(s, *((one, one) if np.isinf(eps) or np.isinf(mu) else (eps, mu)))
    normals = [root(film.permittivity * film.permeability - s * s) for film in media[:-1]]
    return Wave(media, s, continued(s, one, one), [*normals, substrate], alone=False)


@dataclass(frozen=True)
class Spectrum:
    """The integrands for rows of points in one medium, each with its own dipole's height."""

    media: list[Layer]
    vertical: bool
    number: int
    """The medium; -1 above the films."""
    total: bool
    """Whether the dipole's own field is included."""
    below_top: Array
    above_bottom: Array
    height: Array

    @property
    def orders(self) -> tuple[int, ...]:
        """n for each integrand; those of E come first."""
        return (1, 0, 1) if self.vertical else (0, 2, 1, 0, 2, 1)

    def _responses(self, wave: Wave) -> tuple[Array, ...]:
        """u, v/j and u/μ, for waves of 1/q both ways from the source, then of 1 down and -1 up."""
        q, height, z = wave.q0, self.height[:, None], self.above_bottom[:, None]
        if self.number >= 0:
            arrival = np.exp(-1j * q * height)
            solved = wave if self.total else Scattered(wave)
            u, v, normal = solved.inside(self.number, self.below_top[:, None], z)
            odd = u * arrival, v * (-1j * arrival), normal * arrival
        elif not self.total:
            u = Scattered(wave).reflection * np.exp(-1j * q * (z + height))
            odd = u, u * -q, u
        else:
            arrival, over = np.exp(-1j * q * np.abs(z - height)), z > height
            u, v = wave.standing(-1, np.minimum(z, height))
            u, v = u * arrival, v * (-1j * arrival)
            even, turned = u * (1 / q), np.where(over, v * (-1 / q), u)
            return even, np.where(over, -u, v * (1 / q)), even, turned, v, turned
        return *(part * (1 / q) for part in odd), *odd

    def __call__(self, s: Array, only: str = "") -> Array:
        """Shaped (integrands, rows, len(s)); `only` keeps one polarization."""
        tm = self._responses(solve(dual(self.media), s))
        s_tm, s_te = s * (only != "te"), s * (only != "tm")
        if self.vertical:
            return np.array([tm[1] * (s * s_tm), tm[2] * (s * s * s_tm), tm[0] * (s * s_tm)])
        te = self._responses(solve(self.media, s))
        e_te, h_te, e_tm, h_tm = te[0] * s_te, te[1] * s_te, tm[4] * s_tm, tm[3] * s_tm
        e = [e_te + e_tm, e_te - e_tm, tm[5] * (s * s_tm)]
        return np.array([*e, h_te + h_tm, h_te - h_tm, te[2] * (s * s_te)])

    def condition(self, s: Array) -> Array:
        """How rounding errors grow: in exponents, and where neighbours have opposite constants."""
        above = self.height + (self.above_bottom if self.number < 0 else 0)
        if self.number >= 0 and not self.total:
            above = above + self.below_top + sum(d for d, _, _ in self.media[: self.number])
        q = root(1 - s * s)
        radians = np.minimum(np.abs(q) * above.max(), 40 + np.abs(q.real) * above.max())
        for number, (thickness, eps, mu) in enumerate(self.media):
            if np.isfinite(eps * mu):
                q = root(eps * mu - s * s)
                crossed = (
                    thickness
                    if number < self.number
                    else self.below_top.max() * (number == self.number)
                )
                echo = 2 * thickness * np.exp(q.imag * thickness)
                radians += np.abs(q) * (crossed + echo)
        constants = np.array([(1, 1), *(layer[1:] for layer in self.media)])
        opposed = np.nanmax(np.abs(constants[:-1] / (constants[:-1] + constants[1:])), initial=0)
        return radians + np.minimum(opposed, np.abs(s) ** 2)


def assemble(integrals: Array, x: Array, y: Array, direction: str) -> list[Array]:
    """E/η and H over -k²/4π, from the integrals against J_n(sρ)/ρⁿ."""
    if direction == "z":
        radial, ez, around = -1j * integrals[0], integrals[1], 1j * integrals[2]
        return [radial * x, radial * y, ez, around * -y, around * x, 0 * ez]
    along, across = (x, y) if direction == "x" else (y, -x)
    e0, e2, ez, h0, h2, hz = integrals
    cos, sin = (along - across) * (along + across) / 2, along * across
    e, h = (e0 / 2 + e2 * cos, e2 * sin), (h2 * sin, -h0 / 2 - h2 * cos)
    if direction == "y":
        e, h = (-e[1], e[0]), (-h[1], h[0])
    return [*e, -1j * ez * along, *h, 1j * hz * across]
