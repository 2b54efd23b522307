import functools
import json
from pathlib import Path

import pytest

import emref
import fastimpl
from emref import tracking
from emref.accuracy._casefile import Claim, built_in_cases

BASELINE = Path("reports/accuracy-baseline.json")
NAME = "shadow.beamwidth"


def plant(monkeypatch, change):
    honest = fastimpl.shadow.beamwidth
    faulty = functools.wraps(honest)(lambda *args, **kwargs: change(honest(*args, **kwargs)))
    monkeypatch.setattr(fastimpl.shadow, "beamwidth", faulty)


def test_a_hundredfold_loss_inside_the_budget_is_caught(cli, monkeypatch):
    errors = tracking.record(NAME, workers=1).query("measure == 'max error'")
    assert cli("track", "compare", NAME, "--workers=1").status == 0

    loss = 100 * errors.value.max()
    plant(monkeypatch, lambda value: value * (1 + loss))
    assert emref.check(NAME, live=0, workers=1).passed
    run = cli("track", "compare", NAME, "--workers=1")
    assert run.status == 1
    assert f"regression: {NAME} [domain]" in run.out


def test_a_nan_is_a_regression_and_never_a_baseline(cli, monkeypatch):
    tracking.record(NAME, workers=1)
    before = BASELINE.read_text()
    plant(monkeypatch, lambda value: value * float("nan"))
    assert cli("track", "compare", NAME, "--workers=1").status == 1
    assert "no finite result" in cli("track", "record", NAME, "--workers=1").err
    assert BASELINE.read_text() == before


@pytest.mark.parametrize("verdict", ["holds", "does not hold"])
def test_a_claim_that_changes_either_way_is_a_regression(cli, verdict):
    claims = [each for each in built_in_cases() if isinstance(each, Claim)]
    claim = next(c for c in claims if c.expected == verdict and c.family == "shadow")
    tracking.record(claim.formulas[0], workers=1)
    content, name = json.loads(BASELINE.read_text()), f"{claim.formulas[0]} claim {claim.id}"
    entry = content["recordings"][0]["entries"][name]
    assert entry == {"verdict": verdict}
    entry["verdict"] = "holds" if verdict == "does not hold" else "does not hold"
    BASELINE.write_text(json.dumps(content))
    assert list(tracking.compare(claim.formulas[0], workers=1).query("fails").name) == [name]


def test_names_limit_what_is_due_and_what_is_pruned(cli):
    tracking.record(NAME, "shadow.forward_rcs", workers=1)
    BASELINE.write_text(BASELINE.read_text().replace(f"{NAME} [domain]", f"{NAME} [gone]"))
    assert not tracking.compare("shadow.forward_rcs", workers=1).fails.any()
    failed = tracking.compare(NAME, workers=1).query("fails")
    assert failed[["name", "verdict"]].to_numpy().tolist() == [[f"{NAME} [gone]", "missing"]]
    tracking.record(NAME, prune=True, workers=1)
    assert set(tracking.compare(NAME, "shadow.forward_rcs", workers=1).verdict) == {"unchanged"}
