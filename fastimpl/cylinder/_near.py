"""A penetrable cylinder's modes summed over the angle, under either source."""

import numpy as np

from fastimpl._long import LONG, long
from fastimpl._round._body import Body, near_count
from fastimpl._round._modes import Modes
from fastimpl._round._near import NearField, distance
from fastimpl._round._ratios import running_product
from fastimpl._round._shapes import CYLINDER
from fastimpl._round._waves import Wave, contract
from fastimpl._types import Array

_DECAY = 48  # terms below exp(-48) of the first are dropped
_MOST_EXTRA = 50_000  # reached only by a source within 1.001 radii of the axis
_ON_SOURCE = 2.0**-50  # of source_rho: a source's x and y are seldom doubles


class UnderPlaneWave(NearField):
    """u, which is E_z or H_z, then its gradient along kx and ky over the medium's weight."""

    shape, dimensions, vectors = CYLINDER, 2, (slice(0, 1), slice(1, 3))

    def incident(self, k: Array, *point: Array) -> Array:
        wave = np.exp(-1j * (k.astype(point[0].dtype) * point[0]))
        return np.array([wave, -1j * wave, 0 * wave])

    def turn(self, direction: Array, *source: Array) -> Array:
        """exp(j·angle) from the modes' line of symmetry, given exp(jφ)."""
        return direction

    def summed(self, waves: list[Wave], x: Array, *point: Array) -> Array:
        field = np.zeros((3, x.size), np.result_type(x, 1j))
        if not waves:
            return field
        rho, n = distance(point[:2]), CYLINDER.orders(len(waves[0].values))
        cos, sin = np.where(rho, point[0] / rho, 1), np.where(rho, point[1] / rho, 0)
        turn = self.turn(cos + 1j * sin, *point[2:])
        turns = running_product(np.full(1, 2), np.broadcast_to(turn, (len(n), x.size)))
        turns[0] = 1
        for wave in waves:
            field[:1] += contract(wave.amplitudes, turns.real, wave.values)
            field[1:2] += contract(wave.reduced, turns.real, wave.slopes)
            field[2:] -= contract(n * wave.reduced, turns.imag, wave.normals)
        outward, around = field[1:] / x
        field[1:] = outward * cos - around * sin, outward * sin + around * cos
        return field


class BesideLine(UnderPlaneWave):
    """The incident u is H_0 of k times the distance from a line at (source_rho, source_phi)."""

    def counts(self, body: Body, r: Array, *source: Array) -> Array:
        radius = body.radii()[-1]  # past ka the terms fall only as (a²/ρρ′)^n
        extra = _DECAY / np.log(source[0] / radius * np.maximum(r / radius, 1))
        return near_count(body.ka()) + np.minimum(extra, _MOST_EXTRA).astype(np.int64)

    def drive(self, modes: Modes, *source: Array) -> Array:
        surface = modes.surface
        x = modes.k * source[0] + 0 * surface.x
        # The phase of the long way to the source is rounded here just as in `incident`.
        rounding = np.exp(1j * (x - surface.x)) * np.exp(-1j * x) * np.exp(1j * surface.x)
        return rounding * surface.moved(x).outgoing_over(surface)

    def incident(self, k: Array, *point: Array) -> Array:
        at, rho, phi = np.array(point[:2]), long(point[2]), long(point[3])
        source = np.array([rho * np.cos(phi), rho * np.sin(phi)])
        gap = np.hypot(*(offset := at - source))
        beyond = (at * (offset - source)).sum(axis=0) / (gap + rho)  # gap - rho
        on_source = gap <= _ON_SOURCE * rho
        x = (k * np.where(on_source, 1, gap)).astype(at.dtype)
        value, ratio = CYLINDER.outgoing(x)
        phase = np.exp(-1j * (k * rho)) * np.exp(-1j * (k * beyond).astype(at.dtype))
        value *= np.where(on_source, np.nan, phase)
        return np.array([value, *(-value * ratio / x * (offset / gap))], value.dtype)

    def turn(self, direction: Array, *source: Array) -> Array:
        return direction * np.exp(-1j * source[1].astype(LONG)).astype(direction.dtype)
