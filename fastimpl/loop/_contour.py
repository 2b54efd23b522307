"""Paths in the plane of ψ along which the elements do not cancel, and integrals along them.

On the real axis a high order, a small loop or a point near the axis leaves a result hundreds of
digits below the integrand. Off it the current decays, and the integrand is as small as the result.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from fastimpl._graded import NODES, WEIGHTS
from fastimpl._types import Array
from fastimpl.loop._view import View

PANEL_PHASE = 7.0  # radians in half a panel that the 16-point rule takes to 1e-17
CLEARANCE = 2.4  # half-widths from a panel's centre to a branch point, likewise
_NEGLIGIBLE = 60.0  # nepers below the largest part of a path
_CHUNK = 8192  # panels at a time

Integrand = Callable[..., Sequence[Array]]
"""From the view, ψ and a logarithm to add to that of the current, to E and H."""


class Pieces(NamedTuple):
    """Straight pieces of many paths."""

    owner: Array
    start: Array
    end: Array
    weight: Array

    def at(self, where: Array) -> "Pieces":
        """Some of the pieces."""
        return Pieces(*(part[where] for part in self))


def saddle_depth(view: View) -> Array:
    """How far from the real axis the current's decay stops outrunning the wave's growth."""
    order, (mean, swing) = np.abs(view.order), view.semiaxes
    root = np.sqrt((order**2 - mean**2) * (order**2 - swing**2) + 0j)
    depth = np.abs(np.arccos((order**2 + root) / (view.radius * view.rho)).imag)
    # Under order 1, the element's own turning outgrows the current's decay.
    limit = np.minimum(view.beta + 2, np.where(order < 1, 2 / (1 - order), np.inf))
    return np.where(order > np.maximum(swing, 0.9), np.minimum(depth, limit), 0)


def path(
    view: View, depth: Array, ends: tuple[Array, Array], wraps: Array, weights: Sequence[Array]
) -> Pieces:
    """Down from the first end, along at `depth` with a notch round the branch cut, and up again.

    A path that `wraps` passes ψ = π and goes on from -π. `weights` are those of the way down,
    of the stretches before and after the wrap, and of the way up.
    """
    side = np.minimum(2 / np.abs(view.order), 1)
    down = -1j * np.sign(view.order)
    floor, top = down * depth, down * np.clip(view.beta - side, 0, depth)
    side = np.where(top == floor, np.pi, side)

    def below(angle: Array) -> Array:
        return angle + np.where((-side <= angle) & (angle < side), top, floor)

    def stretch(low: Array, high: Array, weight: Array) -> list[tuple[Array, Array, Array]]:
        left, right = np.clip(-side, low, high), np.clip(side, low, high)
        return [
            (low + floor, left + floor, weight),
            (left + floor, left + top, weight * ((low < -side) & (-side <= high))),
            (left + top, right + top, weight),
            (right + top, right + floor, weight * ((low < side) & (side <= high))),
            (right + floor, high + floor, weight),
        ]

    first, last = ends
    rows = [
        (first + 0j, below(first), weights[0]),
        *stretch(first, np.where(wraps, np.pi, last), weights[1]),
        *stretch(np.full_like(last, -np.pi), last, weights[2] * wraps),
        (below(last), last + 0j, weights[3]),
    ]
    owner = np.tile(np.arange(depth.size), len(rows))
    pieces = Pieces(owner, *(np.concatenate(column) for column in zip(*rows, strict=True)))
    return pieces.at((pieces.start != pieces.end) & (pieces.weight != 0))


def _panels(view: View, pieces: Pieces) -> tuple[Pieces, Array]:
    """The pieces halved until Gauss's rule fits each, and the log of each path's largest part."""
    peak, done = np.full(view.rho.size, -np.inf), []
    while pieces.owner.size:
        here = view.at(pieces.owner)
        middle, half = (pieces.start + pieces.end) / 2, np.abs(pieces.end - pieces.start) / 2
        probes = np.array([pieces.start, middle, pieces.end])
        sin, _, distance, _ = here.reach(probes)
        order = np.abs(here.order)
        phase = half * (order + 4 + np.abs(here.radius * here.rho * sin / distance).max(axis=0))
        level = (distance.imag - (order - 1) * np.abs(probes.imag)).max(axis=0)
        level += np.log(np.abs(pieces.weight))
        np.maximum.at(peak, pieces.owner, level)

        across = middle.real - 2 * np.pi * np.rint(middle.real / (2 * np.pi))
        crowded = np.hypot(across, np.abs(middle.imag) - here.beta) < CLEARANCE * half
        coarse = (
            (crowded | (phase > PANEL_PHASE)) & (middle != pieces.start) & (middle != pieces.end)
        )
        negligible = level + phase < peak[pieces.owner] - _NEGLIGIBLE
        done.append(pieces.at(~coarse & ~negligible))
        pieces, middle = pieces.at(coarse & ~negligible), middle[coarse & ~negligible]
        halves = pieces._replace(end=middle), pieces._replace(start=middle)
        pieces = Pieces(*(np.concatenate(column) for column in zip(*halves, strict=True)))
    return Pieces(*(np.concatenate(column) for column in zip(*done, pieces, strict=True))), peak


def integrate(view: View, pieces: Pieces, integrand: Integrand, *extras: Array) -> Array:
    """The six integrals along each path. `extras`, a value a path, go on to the integrand."""
    panels, peak = _panels(view, pieces)
    panels = panels.at(np.argsort(panels.owner, kind="stable"))
    totals = np.zeros((6, peak.size), np.complex128)
    for first in range(0, panels.owner.size, _CHUNK):
        owner, start, end, weight = (part[first : first + _CHUNK] for part in panels)
        psi = start + (end - start) * NODES[:, None]
        psi = psi if psi.imag.any() else psi.real
        values = integrand(view.at(owner), psi, -peak[owner], *(extra[owner] for extra in extras))
        sums = np.array([WEIGHTS @ value for value in values]) * (weight * (end - start))
        firsts = np.flatnonzero(np.diff(owner, prepend=-1))
        totals[:, owner[firsts]] += np.add.reduceat(sums, firsts, axis=1)
    root = np.exp(peak / 2)  # in two steps, as the whole factor may underflow before the result
    return totals * root * root
