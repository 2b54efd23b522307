"""A contour of its own for each point, close to the path of steepest descent.

The integrand is exp Φ times slowly varying factors, Φ = −jsz − κ·across − p·gap. The contour is
five straight legs in the s plane, each followed downhill from a pass of Φ:

                                   top
    - - - - - - - - - - - saddle - (1) - - - - - real axis
                 neck       /         \\
               /  |  \\    /            tail
           tail  (−jq) dip

The saddle is at s = cos θ, and gives the wave that the wire radiates. The neck is the lowest
place on the imaginary axis above the branch point −jq, and gives the line's evanescent field.
Neither is much higher than the answer, so little cancels, and a leg ends where the integrand
is negligible, so the work does not grow with distance.
"""

from typing import NamedTuple

import numpy as np

from fastimpl._blocks import pick
from fastimpl._types import Array
from fastimpl.crosswire._panels import DOWN_RIGHT, NODES, WEIGHTS, clear_step
from fastimpl.crosswire._spectrum import Source, line_root, odd_in_z, radial_root, response

_NEGLIGIBLE = 36.0  # nepers below the highest pass
_SWING = 16.0  # how much Φ may change along a panel at the height of that pass
_UNDERFLOW = -745.0
_MOST_PANELS = 500  # on one leg; the domain needs under a tenth of it
_POINTS = 1024  # whose contours are laid out together
_PANELS = 1024  # evaluated together


class _Phase(NamedTuple):
    """The coefficients of Φ, one of each for every point or leg."""

    z: Array
    across: Array
    gap: Array
    q: Array | None
    is_folded: bool

    def take(self, where: Array) -> "_Phase":
        q = None if self.q is None else self.q[where]
        return _Phase(self.z[where], self.across[where], self.gap[where], q, self.is_folded)

    def shape(self, s: Array) -> tuple[Array, Array, Array]:
        """Re Φ, |Φ′| and |Φ″|. Folded, the greater of those for z and for −z."""
        kappa = radial_root(s)
        level, slope = -self.across * kappa.real, self.across * s / kappa
        bend = -self.across / (kappa * kappa * kappa)
        if self.q is not None:
            p = line_root(s, self.q)
            level, slope = level - self.gap * p.real, slope + self.gap * s / p
            bend = bend + self.gap * self.q**2 / (p * p * p)
        if self.is_folded:
            return level + self.z * np.abs(s.imag), np.abs(slope) + self.z, np.abs(bend)
        return level + self.z * s.imag, np.abs(slope + 1j * self.z), np.abs(bend)


def _legs(phase: _Phase) -> tuple[Array, Array, Array]:
    """Start, end and orientation of each leg, a row a leg. The two tails come first."""
    z, across = phase.z, np.maximum(phase.across, 0)
    if phase.is_folded:
        top = np.full(z.shape, 1 + 1j)
        return np.array([top, 0 * top]), np.array([top + DOWN_RIGHT, top]), np.array([1, 1])
    r = np.hypot(across, z)
    # At grazing angles the saddle nears the singularity at s = 1: stay 1/z from it.
    height = np.minimum(np.maximum(across / r * (across / (r + z)), 1 / z), 1)
    saddle, top = 1 - height, 1 + 1j * height
    depth = saddle
    if phase.q is not None:
        least = phase.q * z / np.hypot(z, phase.gap)
        depth = np.minimum(depth, np.minimum(least, phase.q - np.minimum(phase.q / 2, 1 / z)))
    neck, dip = -1j * depth, saddle - (1 + 1j) * np.maximum(depth, saddle / 2)
    starts = np.array([top, neck, saddle, saddle, neck])
    ends = np.array([top + DOWN_RIGHT, neck - np.conj(DOWN_RIGHT), top, dip, dip])
    return starts, ends, np.array([1, -1, 1, -1, 1])


def _panels(phase: _Phase) -> tuple[Array, Array, Array]:
    """Point, centre and half-width of every panel. A contour that cannot end gets a NaN."""
    starts, ends, signs = _legs(phase)
    tails = 1 if phase.is_folded else 2
    lengths = np.abs(ends - starts)
    directions = (ends - starts) / lengths
    peak = np.maximum(phase.shape(starts)[0].max(axis=0), _UNDERFLOW)
    finals = peak - phase.shape(ends)[0]
    lengths[:tails] = finals[:tails] = np.inf

    leg, point = np.nonzero(lengths > 0)
    s, direction, left, final = (a[leg, point] for a in (starts, directions, lengths, finals))
    sign, found = signs[leg], []
    for _ in range(_MOST_PANELS):
        here = phase.take(point)
        level, slope, bend = here.shape(s)
        drop = peak[point] - level
        # The lower the integrand, the fewer digits a panel needs and the longer it may be.
        swing = _SWING * np.exp(np.clip(np.minimum(drop, final), 0, _NEGLIGIBLE) / 32)
        step = 2 * swing / (slope + np.sqrt(slope * slope + 12 * bend * swing))
        step = np.minimum(np.minimum(step, left), clear_step(s, direction, here.q))
        matters = np.minimum(drop, final) < _NEGLIGIBLE
        half = direction * step / 2
        found.append((point[matters], (s + half)[matters], (sign * half)[matters]))
        s, left, going = s + 2 * half, left - step, matters & (step < left)
        point, s, direction, left, final, sign = (
            a[going] for a in (point, s, direction, left, final, sign)
        )
        if not point.size:
            break
    found.append((point, s, s * np.nan))
    owners, centres, halves = (np.concatenate(column) for column in zip(*found, strict=True))
    return owners, centres, halves


def _integrate(phase: _Phase, rho: Array | None, radius: Array, source: Source) -> Array:
    odd = odd_in_z(rho)
    owners, centres, halves = _panels(phase)
    totals = np.zeros((len(odd), phase.z.size), np.complex128)
    for start in range(0, owners.size, _PANELS):
        span = slice(start, start + _PANELS)
        point = owners[span]
        s, z = centres[span] + halves[span] * NODES[:, None], phase.z[point]
        kappa, a = radial_root(s), pick(radius, point)
        at = None if rho is None else pick(rho, point)
        factor, exponent = source.take(point).spectrum(s, kappa)
        exponent -= kappa * (-a if at is None else at - a)
        if phase.is_folded:
            factor *= np.exp(exponent)
            waves = {True: -2j * np.sin(s * z) * factor}
            waves[False] = 2 * np.cos(s * z) * factor if False in odd else factor
        else:
            waves = dict.fromkeys(odd, factor * np.exp(exponent - 1j * z * s))
        for total, f, is_odd in zip(totals, response(s, kappa, at, a), odd, strict=True):
            np.add.at(total, point, WEIGHTS @ (f * waves[is_odd]) * halves[span])
    return totals


def descend(rho: Array | None, z: Array, radius: Array, source: Source) -> Array:
    """The integrals of `_spectrum`, a row each, at points that need have nothing in common.

    Near z = 0 the contour's left half is folded onto its right, and exp(−jsz) becomes a sine
    or a cosine: a result that is odd in z then keeps its digits however small z is.
    """
    across = (0 if rho is None else rho) - radius + (source.gap if source.q is None else 0)
    gap, q = (0.0, 0.0) if source.q is None else (source.gap, source.q)
    z, across, gaps, qs = np.broadcast_arrays(z, across, gap, q)
    folded = z <= np.minimum(1 + 2 * np.sqrt(np.maximum(across, 0)), (across + gaps) / 2)
    results = np.empty((len(odd_in_z(rho)), z.size), np.complex128)
    for is_folded in (False, True):
        phase = _Phase(z, across, gaps, None if source.q is None else qs, is_folded)
        chosen = np.flatnonzero(folded == is_folded)
        for start in range(0, chosen.size, _POINTS):
            some = chosen[start : start + _POINTS]
            at = None if rho is None else pick(rho, some)
            results[:, some] = _integrate(
                phase.take(some), at, pick(radius, some), source.take(some)
            )
    return results
