"""What counts as a regression."""

import math
import statistics
import sys
from collections.abc import Sequence
from typing import NamedTuple

GROWTH = 4.0
"""An error may grow by this factor."""
FLOOR = 4 * sys.float_info.epsilon
"""A stored error counts as at least this, since the last bits differ between machines."""
SLOWDOWN = 1.1
"""A time may grow by this factor."""
RULED_OUT = 1.25
"""A time is unchanged only if a slowdown of this size lies outside its interval."""
RISK = 2e-4
"""The chance that a median lies beyond one end of its interval. It is small because a run
judges over a hundred benchmarks, and one false alarm fails it."""


class Finding(NamedTuple):
    """One row of a comparison."""

    name: str
    measure: str
    verdict: str
    baseline: float = math.nan
    current: float = math.nan
    ratio: float = math.nan
    low: float = math.nan
    high: float = math.nan
    note: str = ""


class Estimate(NamedTuple):
    """A median, and the interval that noise leaves it in."""

    median: float
    low: float
    high: float

    def over(self, other: "Estimate") -> "Estimate":
        """The ratio to an independent estimate: its interval holds 1 if the two overlap."""
        return Estimate(self.median / other.median, self.low / other.high, self.high / other.low)

    def widened(self, factor: float) -> "Estimate":
        """The same median, less certain by this factor either way."""
        return Estimate(self.median, self.low / factor, self.high * factor)


def estimate(samples: Sequence[float]) -> Estimate:
    """The median with the sign test's interval, which assumes no distribution.

    With fewer than 13 samples no interval is as sure as RISK, and it is their whole range.
    """
    ordered, count = sorted(samples), len(samples)
    cut = 0
    while sum(math.comb(count, k) for k in range(cut + 2)) <= RISK * 2**count:
        cut += 1
    return Estimate(statistics.median(ordered), ordered[cut], ordered[-1 - cut])


def judge_error(name: str, measure: str, stored: float, current: float) -> Finding:
    """Compare an error with the stored one. NaN is a regression."""
    ratio = current / max(stored, FLOOR)
    if not ratio <= GROWTH:
        verdict = "regression"
    else:
        verdict = "improved" if stored > GROWTH * max(current, FLOOR) else "unchanged"
    return Finding(name, measure, verdict, stored, current, ratio)


def judge_time(ratio: Estimate) -> str:
    """The verdict on a ratio of the current time to the old one."""
    if ratio.median > SLOWDOWN:
        return "regression" if ratio.low > 1 else "inconclusive"
    if ratio.median < 1 / SLOWDOWN and ratio.high < 1:
        return "improved"
    return "unchanged" if ratio.high < RULED_OUT else "inconclusive"
