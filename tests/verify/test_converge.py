import numpy as np
import pytest

import emref
from fastimpl import cylinder

CALL = {"phi": np.linspace(0, 3, 20), "radius": 0.5, "polarization": "tm"}
EXACT = cylinder.surface_current(**CALL)
STEPS = (0.1, 0.05, 0.025, 0.0125)


def study(error, steps=STEPS, **options):
    ripple = np.exp(2.4j * np.arange(20) ** 2)
    runs = {step: EXACT * (1 + error(step) * ripple) for step in steps}
    return emref.converge(runs, "cylinder.surface_current", **CALL, **options)


def test_fitted_and_pairwise_orders_whatever_the_order_of_the_runs():
    result = study(lambda step: step**2, steps=(0.05, 0.1, 0.02))
    assert result.order == pytest.approx(2)
    assert list(result.runs["step"]) == [0.1, 0.05, 0.02]
    assert list(result.runs["order"][1:]) == pytest.approx([2, 2])
    assert (result.verdict, result.warnings) == ("measured", ())


@pytest.mark.parametrize(("expected", "verdict"), [(1, "pass"), (1.65, "pass"), (1.75, "fail")])
def test_an_expected_order(expected, verdict):
    result = study(lambda step: 0.1 * step**1.5, expect_order=expected)
    assert (result.verdict, bool(result)) == (verdict, verdict == "pass")


def test_a_tolerance_applies_to_the_finest_run():
    assert study(lambda step: step**2, tolerance=2e-4).verdict == "pass"
    assert study(lambda step: step**2, tolerance=1e-4).verdict == "fail"


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (lambda step: step**2 + 2e-3, "floor near 0.216 %"),
        (lambda step: 0.005, "floor near 0.5 %"),
        (lambda step: 0, "floor of double precision"),
        (lambda step: 1e-4 / step, "not its resolution"),
    ],
)
def test_an_error_that_stops_falling_is_warned_of(error, words):
    result = study(error, expect_order=2)
    assert words in result.warnings[0]
    assert not result


def test_nan_in_a_coarse_run_fails():
    result = study(lambda step: np.where((np.arange(20) == 3) & (step == 0.1), np.nan, step**2))
    assert result.verdict == "fail"
    assert result.problems[0].startswith("Step 0.1: NaN")


@pytest.mark.parametrize("steps", [(0.1,), (0.1, "10cm"), (0.1, 0), (0.1, "1/0"), (0.1, "1,2")])
def test_unusable_steps(steps):
    with pytest.raises(emref.InputError, match="step"):
        study(lambda step: 0, steps=steps)
