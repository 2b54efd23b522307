import math

import numpy as np
import pytest
from scipy import stats

from emref.tracking._rule import RISK, Estimate, estimate, judge_error, judge_time
from emref.tracking._speed import ROUNDS


@pytest.mark.parametrize(
    ("stored", "current", "verdict"),
    [
        (1e-14, 4e-14, "unchanged"),
        (1e-14, 4.1e-14, "regression"),
        (0.0, 3e-15, "unchanged"),
        (0.0, 4e-15, "regression"),
        (1e-16, 1e-14, "regression"),
        (1e-14, math.nan, "regression"),
        (1e-14, math.inf, "regression"),
        (1e-13, 1e-14, "improved"),
        (1e-15, 0.0, "unchanged"),
    ],
)
def test_an_error_may_grow_fourfold_above_a_floor(stored, current, verdict):
    assert judge_error("name", "max error", stored, current).verdict == verdict


@pytest.mark.parametrize(
    ("ratio", "verdict"),
    [
        ((1.3, 1.2, 1.4), "regression"),
        ((1.3, 0.95, 1.4), "inconclusive"),
        ((1.09, 1.08, 1.1), "unchanged"),
        ((1.0, 0.7, 1.4), "inconclusive"),
        ((0.5, 0.4, 0.6), "improved"),
        ((0.8, 0.6, 1.1), "unchanged"),
    ],
)
def test_a_slowdown_needs_both_size_and_significance(ratio, verdict):
    assert judge_time(Estimate(*ratio)) == verdict


@pytest.mark.parametrize("count", [13, ROUNDS, 100])
def test_the_interval_is_the_narrowest_that_the_sign_test_allows(count):
    median, low, high = estimate(range(count))
    assert (median, high) == ((count - 1) / 2, count - 1 - low)
    assert stats.binom.cdf(low, count, 0.5) <= RISK < stats.binom.cdf(low + 1, count, 0.5)


def test_wild_noise_is_inconclusive_rather_than_an_alarm():
    ratios = np.exp(0.5 * np.random.default_rng(0).standard_t(2, (2000, ROUNDS)))
    verdicts = [judge_time(estimate(row)) for row in ratios]
    assert verdicts.count("regression") <= 2
    assert verdicts.count("inconclusive") > 1500
