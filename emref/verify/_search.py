"""Find the origin or the frequency that the data were computed with: a scan, then least squares."""

import itertools
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.optimize import least_squares

from emref._units import LIGHT_SPEED
from emref.verify._block import Block
from emref.verify._exact import AS_STATED, Variation
from emref.verify._frame import listed
from emref.verify._mistakes import Mistake, length_columns
from emref.verify._points import CARTESIAN
from emref.verify._probe import Probe
from fastimpl._types import Array

PARAMETERS = {"origin": 3, "frequency": 1}

_STARTS = 3
_STEPS = 25
_PROMISING = 0.75  # a scan's best error must be under this to be worth refining
_NUDGE = 1e-6


def _sizes(block: Block) -> list[float]:
    """The lengths in the problem's statement."""
    names = [a.name for a in block.formula.arguments if a.kind == "length" and not a.point]
    values = [block.arguments.get(name) for name in names if name != "wavelength"]
    return [float(np.abs(value).max()) for value in values if value is not None]


def _shifts(block: Block) -> Array:
    """Origins to try: along the axes, on a lattice, at the geometry's sizes, amid the points."""
    steps = np.arange(1, 25) * block.wavelength / 8
    along = np.concatenate([steps, *(np.multiply(size, (0.5, 1)) for size in _sizes(block))])
    lattice = np.array(list(itertools.product(range(-3, 4), repeat=3))) * block.wavelength / 4
    middle = [np.mean(block.points.get(name, 0.0)) for name in CARTESIAN]
    amid = middle - block.frame.origin + lattice[np.abs(lattice).max(axis=1) < block.wavelength / 3]
    shifts = np.vstack([np.kron(np.append(along, -along)[:, None], np.eye(3)), lattice, amid])
    return shifts[np.argsort(np.linalg.norm(shifts, axis=1), kind="stable")]


def _frequencies(block: Block) -> Array:
    """Factors to try, close enough together that the phase across the problem moves little."""
    reach = [float(np.abs(block.points[name]).max()) for name in length_columns(block)]
    phase = 2 * np.pi * max([*reach, *_sizes(block), 1e-9 * block.wavelength]) / block.wavelength
    step = 0.5 / phase
    nearby = 1 + min(step, 0.01) * np.arange(-40, 41)
    return np.concatenate([nearby, step * np.geomspace(0.05, 4, 12), step * np.arange(5, 160)])


class Search:
    """Fits the origin, the frequency or both on top of other changes, sharing the scans."""

    def __init__(self, probe: Probe) -> None:
        self._probe = probe
        self._scans: dict[tuple[str, Variation], Array] = {}
        self._trials = {"origin": _shifts(probe.block), "frequency": _frequencies(probe.block)}

    def _change(self, base: Variation, kinds: Sequence[str], numbers: Array) -> Variation:
        """The numbers are the shift in wavelengths, then the logarithm of the frequency factor."""
        if "origin" in kinds:
            base = replace(base, shift=tuple(numbers[:3] * self._probe.block.wavelength))
        return replace(base, frequency=np.exp(numbers[-1])) if "frequency" in kinds else base

    def _numbers(self, change: Variation, kinds: Sequence[str]) -> Array:
        shift = np.divide(change.shift, self._probe.block.wavelength)
        parts = {"origin": shift, "frequency": np.log([change.frequency])}
        return np.concatenate([parts[kind] for kind in kinds])

    def _error(self, change: Variation, free: bool) -> float:
        return float(self._probe.errors(self._probe.exact(change, False), change, free))

    def refine(self, start: Variation, kinds: Sequence[str], free: bool) -> Variation:
        """The best change of these kinds near `start`."""
        first = self._numbers(start, kinds)

        def residuals(step: Array) -> Array:
            change = self._change(start, kinds, first + step)
            misses = self._probe.residuals(self._probe.exact(change, False), change, free)[0]
            # The nudge holds still whatever the data do not depend on, such as z for a cylinder.
            return np.append(
                np.nan_to_num(misses.ravel().view(float), nan=9).clip(-9, 9), _NUDGE * step
            )

        reach = np.where(np.arange(len(first)) < 3 * ("origin" in kinds), 10.0, 1.0)
        found = least_squares(
            residuals,
            np.zeros_like(first),
            bounds=(-reach, reach),
            x_scale=0.05,
            max_nfev=_STEPS,
            ftol=1e-3,
        )
        return self._change(start, kinds, first + found.x)

    def _tidy(self, change: Variation, free: bool) -> Variation:
        """Without the parts of the shift that do nothing for the fit."""
        for axis in range(3):
            shift = tuple(0.0 if i == axis else part for i, part in enumerate(change.shift))
            simpler = replace(change, shift=shift)
            if self._error(simpler, free) <= 1.1 * self._error(change, free) + 1e-7:
                change = simpler
        return change

    def fit(self, kind: str, base: Variation, free: bool) -> Variation:
        """`base` with the origin or the frequency that fits best."""
        trials, name = self._trials[kind], "shift" if kind == "origin" else "frequency"
        if (kind, base.problem) not in self._scans:
            self._scans[kind, base.problem] = self._probe.scan(base, name, trials)
        errors = self._probe.errors(self._scans[kind, base.problem], base, free)
        # Of trials that fit alike the first, which is the smallest, stands for all.
        levels, firsts = np.unique(errors.astype(np.float32), return_index=True)
        starts = [
            replace(base, **{name: tuple(trial) if kind == "origin" else trial})
            for trial in trials[firsts[levels < _PROMISING][:_STARTS]]
        ]
        fits = [self.refine(start, [kind], free) for start in starts]
        best = min([base, *fits], key=lambda change: max(self._error(change, free), 1e-7))
        return self._tidy(best, free)

    def fit_both(self, free: bool) -> Variation:
        """The origin and the frequency together, from the best of each alone."""
        kinds = list(PARAMETERS)
        starts = [AS_STATED, self.fit("origin", AS_STATED, free)]
        starts.append(self.fit("origin", self.fit("frequency", AS_STATED, free), free))
        fits = [self.refine(start, kinds, free) for start in dict.fromkeys(starts)]
        return self._tidy(min(fits, key=lambda change: self._error(change, free)), free)

    def mistake(self, kind: str, change: Variation) -> Mistake:
        """The part of a fitted change that is of this kind, in words."""
        block = self._probe.block
        if kind == "origin":
            origin = listed(block.frame.origin + change.shift)
            message = f"The geometry is not where it was said to be: give --origin={origin}."
            return Mistake(kind, message, Variation(shift=change.shift))
        wavelength = block.wavelength / change.frequency
        message = (
            f"The data fit a frequency {change.frequency:.5g} times the one used: "
            f"wavelength={wavelength:.6g}, or frequency={LIGHT_SPEED / wavelength / 1e6:.6g}MHz."
        )
        return Mistake(kind, message, Variation(frequency=change.frequency))
