"""The radial part of every mode at points in one medium, ready to be summed over the angles."""

from typing import NamedTuple

import numpy as np

from fastimpl._layers import descend
from fastimpl._matmul import matmul
from fastimpl._round._face import Face
from fastimpl._round._modes import Modes
from fastimpl._types import Array

FAINT = 0.05
"""Below this ka, the field inside is too near the incident one for that to be subtracted."""


class Wave(NamedTuple):
    """Radial functions over orders and points, with amplitudes over kinds, orders and bodies.

    u is amplitudes·values, (r du/dr)/w is reduced·slopes, and u/w is reduced·normals. The three
    tables are `planar`.
    """

    values: Array
    slopes: Array
    normals: Array
    amplitudes: Array
    reduced: Array


def planar(table: Array) -> Array:
    """Each row as its real and its imaginary part, which multiply quickly by a real row."""
    return np.stack([table.real, table.imag], axis=1)


def contract(weights: Array, angular: Array, radial: Array) -> Array:
    """Σ weights·angular·radial over the orders, for each of the first axis of `weights`."""
    count, _, size = radial.shape
    parts = np.concatenate([weights.real, weights.imag])
    if weights.shape[-1] > 1:
        sums = np.einsum("wnp,ncp->wcp", parts * angular, radial)
    elif radial.dtype != np.float64:
        sums = np.einsum("wn,ncp->wcp", parts[..., 0], angular[:, None] * radial)
    else:
        terms = (angular[:, None] * radial).reshape(count, -1)
        sums = matmul(parts[..., 0], terms).reshape(-1, 2, size)
    real, imaginary = sums[: len(weights)], sums[len(weights) :]
    result = np.empty((len(weights), size), weights.dtype)
    result.real, result.imag = real[:, 0] - imaginary[:, 1], real[:, 1] + imaginary[:, 0]
    return result


def _bulge(face: Face) -> Array:
    """The regular function over its leading power, less one, for abs(z) ≤ 1."""
    nu, total = face.shape.orders(face.count) + face.shape.first / 2, np.zeros(1)
    for k in range(11, 0, -1):
        total = -face.square / (4 * k * (nu + k)) * (1 + total)
    return total


class Interior:
    """The amplitudes in every medium, for an incident wave of `drive`·Z̃(ka) in each mode."""

    def __init__(self, modes: Modes, drive: Array) -> None:
        self.modes, self.drive = modes, drive
        fields = descend(drive * modes.total, modes.falls)
        self.regular, self.outgoing = [fields[0] * ~modes.is_conductor], [0 * fields[0]]
        """Each wave's u: the regular one's on the outer face, the outgoing one's on the inner."""
        for medium, inner, outer in zip(modes.media[1:], fields, fields[1:], strict=False):
            assert medium.inner is not None
            near = medium.offset + medium.weight * medium.inner_admittance
            far = medium.offset + medium.weight * medium.outer_admittance
            low, high = medium.inner, medium.outer
            self.outgoing.append(inner * (near - low.regular) / (low.outgoing - low.regular))
            self.regular.append(outer * (high.outgoing - far) / (high.outgoing - high.regular))

    def waves(self, number: int, x: Array, count: int) -> list[Wave]:
        """The total field in medium `number` at kr = x, or the scattered one outside."""
        modes, kind = self.modes, np.result_type(x, 1j)

        def wave(values: Array, ratios: Array, amplitudes: Array, weight: Array | int) -> Wave:
            amplitudes = amplitudes[:, :count]
            slopes = modes.powers[:count].astype(kind) - ratios
            slopes *= values
            values, reduced = planar(values), (amplitudes / weight).astype(kind)
            return Wave(values, planar(slopes), values, amplitudes.astype(kind), reduced)

        if number == len(modes.media):
            face = modes.surface.moved(x, count)
            scattered = self.drive * modes.scattered
            return [wave(face.outgoing_over(modes.surface), face.outgoing, scattered, 1)]
        if number == 0 and modes.is_conductor.all():
            return []
        inner, outer, weight, *_ = modes.media[number]
        face = outer.moved(x, count)
        waves = [wave(face.regular_over(outer), face.regular, self.regular[number], weight)]
        if inner is not None:
            waves.append(
                wave(face.outgoing_over(inner), face.outgoing, self.outgoing[number], weight)
            )
        return waves

    def _faint(self, number: int, x: Array, rim: Array) -> tuple[Array, Array, Array]:
        """The scattered u, (r du/dr)/w and u/w at kr = x, from `rim`, its u on the outer face."""
        modes, surface = self.modes, self.modes.surface
        inner, outer, weight, *_ = modes.media[number]
        leading = self.drive * modes.incident / (1 + _bulge(surface))

        def parts(face: Face) -> tuple[Array, Array, Array]:
            """The incident u; how a regular wave of its leading power differs; the outgoing u."""
            power = leading * (face.x / surface.x) ** modes.powers
            bulge = _bulge(surface.moved(face.x))
            echo = 0 if inner is None else self.outgoing[number] * face.outgoing_over(inner)
            return power * (1 + bulge), power * (_bulge(face) - bulge), echo + 0 * power

        face = outer.moved(x)
        (incident, bend, echo), (_, rim_bend, rim_echo) = parts(face), parts(outer)
        profile = face.regular_over(outer)
        own = self.regular[number] * profile
        is_smooth = (np.abs(outer.z) <= 1) & ~(modes.is_conductor & (number == 0))
        u = np.where(is_smooth, (rim - rim_bend - rim_echo) * profile + bend, own - incident) + echo
        normal = np.where(weight == 1, u, (own + echo) / weight - incident)
        f = own * face.regular + (0 if inner is None else echo * face.outgoing)
        return u, modes.powers * normal - (f / weight - incident * surface.moved(x).regular), normal

    def faint_waves(self, number: int, x: Array) -> list[Wave]:
        """The scattered field inside a small body, carried inward from the surface by itself."""
        modes = self.modes
        rim = self.drive * modes.scattered
        for above in range(len(modes.media) - 1, number, -1):
            rim = self._faint(above, modes.media[above - 1].outer.x, rim)[0]
        tables = zip(*self._faint(number, x, rim), strict=True)
        picks = np.eye(len(modes.kinds))[:, :, None, None] * np.ones((modes.count, 1), rim.dtype)
        return [
            Wave(planar(u), planar(v), planar(w), pick, pick)
            for (u, v, w), pick in zip(tables, picks, strict=True)
        ]
