"""Poles that lie between the real axis and a path lifted above it.

Guided waves normally have their poles on or under the real axis. But a film with a negative ε or μ
can guide a backward wave, whose power runs against its phase, and whose pole is above. Such poles
are counted by the argument principle and enclosed in circles, which restore their residues.
"""

import math
from collections.abc import Iterator

import numpy as np

from fastimpl._checks import warn_domain
from fastimpl._materials import Layer
from fastimpl._types import Array
from fastimpl.planar._spectrum import solve
from fastimpl.planar._stack import dual

_LOSS = 1e-11  # added to every material, to take each pole to its own side of the axis
_STEPS = np.linspace(0, 1, 9)
_MOST_LEVELS, _MOST_SAMPLES, _MOST_CELLS = 17, 2**20, 4000
_CLEAR = 8  # cells from a pole to the next singularity; its circle's radius is two


def is_ordinary(media: list[Layer]) -> bool:
    """Whether no pole can lie under the diagonal of the first quadrant.

    A wave decays in the direction of its power, Re(s·∫|u|²/μ dz). That is forward under the
    diagonal if no loss tangent exceeds one; and a bare substrate's poles are known.
    """
    _, eps, mu = media[-1]
    if len(media) == 1 and 1 in (eps, mu):
        return True
    constants = np.array([layer[1:] for layer in media])
    return bool((constants.real >= np.abs(constants.imag)).all())


def _steps(media: list[Layer], s: Array) -> tuple[Array, Array]:
    """Between neighbours in each row of s: how far the function that vanishes at the poles turns,
    and a measure of its change, which must be small for that to be trusted."""
    wave = solve(media, s)
    change = np.diff(np.log(1j * wave.q0 + wave.admittances[0]))
    known, blur = np.zeros((2, *change.shape))
    for number, film in enumerate(media[:-1]):
        phase = wave.q[number] * film.thickness
        step, before = np.diff(phase), phase[:, :-1]
        # An opaque film's own phase turns the function smoothly, by any amount.
        opaque = (np.maximum(before.imag, phase[:, 1:].imag) < -2) & (np.abs(step / before) < 0.5)
        change += np.diff(np.log(1 / wave.inverses[number])) + np.where(opaque, 0, 1j * step.real)
        known += np.where(opaque, step.real, 0)
        blur += np.where(opaque, 0, np.abs(np.diff(np.abs(phase.real))))
    turn = (change.imag + math.pi) % (2 * math.pi) - math.pi
    return turn + known, np.hypot(change.real, turn) + blur


def _count(media: list[Layer], corners: Array) -> int:
    """How many poles a polygon holds, whose corners run anticlockwise."""
    start, end, turned = corners, np.roll(corners, -1), 0.0
    for level in range(_MOST_LEVELS, 0, -1):
        s = start[:, None] + (end - start)[:, None] * _STEPS
        batches = np.array_split(s, -(-s.size * len(media) // 2**18))
        turn, change = np.concatenate([_steps(media, batch) for batch in batches], axis=1)
        steep = change > 0.7
        # A pair of zeros may sit evenly within one step, and then shows only in the next ones.
        rough = (steep | np.roll(steep, 1) | np.roll(steep, -1)) & (level > 1)
        if rough.sum() > _MOST_SAMPLES:
            warn_domain("the stack has more resonances than can be searched for backward waves")
            return 0
        turned += np.nansum(turn[~rough])
        start, end = s[:, :-1][rough], s[:, 1:][rough]
        if not start.size:
            break
    return round(turned / (2 * math.pi))


def _circles(media: list[Layer], path: Array) -> Iterator[tuple[complex, float]]:
    _, eps, mu = media[-1]
    branches = np.sqrt(np.array([1, eps * mu if np.isfinite(eps * mu) else 1]))
    cells = [
        (0.0, path[-1].real, 0.0, 1.0)
    ]  # along the axis, and in fractions of the path's height
    for _ in range(_MOST_CELLS):
        if not cells:
            return
        left, right, low, high = cells.pop()
        x = np.array([left, *path.real[(path.real > left) & (path.real < right)], right])
        y = np.interp(x, path.real, path.imag)
        if not (
            count := _count(media, np.concatenate([x + 1j * low * y, (x + 1j * high * y)[::-1]]))
        ):
            continue
        bottom, top = low * y.min(), high * y.max()
        centre, size = complex(left + right, bottom + top) / 2, max(right - left, top - bottom)
        clear = _CLEAR * size
        beside = np.abs(centre.real - branches.real) > clear
        away = np.where(branches.imag > 0, -1, 1) * (centre.imag - branches.imag) > clear
        if size <= path.imag.max() / 2 and (beside | away).all():
            box = centre + clear * np.array([1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j])
            if _count(media, box) == count:
                yield centre, 2 * size
                continue
        if right - left > (high - low) * y.max():
            middle = left + 0.49 * (right - left)
            cells += [(left, middle, low, high), (middle, right, low, high)]
        else:
            middle = (low + high) / 2
            cells += [(left, right, low, middle), (left, right, middle, high)]
    warn_domain("the stack has more backward waves than can be told apart")


def backward_poles(
    media: list[Layer], path: Array, vertical: bool
) -> list[tuple[str, complex, float]]:
    """A polarization, and a circle's centre and radius, for each pole under the path's corners."""
    if is_ordinary(media):
        return []
    lossy = [
        Layer(d, *(c - 1j * _LOSS * np.abs(c) if np.isfinite(c) else c for c in constants))
        for d, *constants in media
    ]
    problems = {"tm": dual(lossy)} if vertical else {"tm": dual(lossy), "te": lossy}
    return [(name, *circle) for name, each in problems.items() for circle in _circles(each, path)]
