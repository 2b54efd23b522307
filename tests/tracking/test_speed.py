"""The machinery of timing. tests/benchmarks/measure_rule.py measures how well it judges."""

import shutil
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from emref import tracking
from emref.catalogue._registry import catalogue
from emref.tracking import _speed
from emref.tracking._workloads import signature, spread

OLD = """
import time
__all__ = ["near", "far", "disc", "plate", "retired"]
def near(distance): pass
def far(distance, area): time.sleep(0.02)
def disc(distance, diameter): pass
def plate(distance, width, height): pass
def retired(): pass
"""
NEW = """
import time
__all__ = ["near", "far", "disc", "plate", "strip"]
def near(distance): time.sleep(0.02)
def far(distance, area): pass
def disc(distance, radius): pass
def plate(distance, width, height): raise ArithmeticError("broken")
def strip(distance, width): pass
"""


needs_git = pytest.mark.skipif(not shutil.which("git"), reason="no git")


def git(*words):
    identity = "-c", "user.name=test", "-c", "user.email=test@example.invalid"
    subprocess.run(["git", *identity, *words], check=True, capture_output=True)


@pytest.fixture
def few_rounds(monkeypatch):
    monkeypatch.setattr(_speed, "SCREENING_ROUNDS", 1)
    monkeypatch.setattr(_speed, "ROUNDS", 2)


@pytest.fixture
def checkout(cli):
    git("init")
    git("commit", "--allow-empty", "-m", "Start")
    Path("fastimpl").mkdir()
    Path("fastimpl/__init__.py").write_text('__all__ = ["shadow"]')
    Path("fastimpl/shadow.py").write_text(OLD)
    git("add", ".")
    git("commit", "-m", "Old")
    Path("fastimpl/shadow.py").write_text(NEW)


@needs_git
def test_against_a_revision_runs_its_code_and_leaves_the_checkout(cli, checkout, few_rounds):
    def files():
        return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}

    before = files()
    run = cli("track", "compare", "shadow", "--against", "HEAD", "--json")
    assert files() == before
    assert run.status == 1
    assert {
        "shadow.near [point]": "regression",
        "shadow.near [array]": "regression",
        "shadow.far [point]": "improved",
        "shadow.disc [point]": "not comparable",
        "shadow.plate [point]": "regression",
        "shadow.strip [point]": "new",
        "shadow.retired": "missing",
    }.items() <= {row["name"]: row["verdict"] for row in run.json["findings"]}.items()


@pytest.mark.parametrize(
    ("revision", "cause"),
    [("absent", "no revision 'absent'"), ("--all", "no revision"), ("HEAD~", "has no fastimpl")],
)
@needs_git
def test_an_unusable_revision(cli, checkout, revision, cause):
    run = cli("track", "compare", f"--against={revision}")
    assert run.status == 2
    assert cause in run.err


@needs_git
def test_a_revision_that_cannot_be_imported(cli, checkout):
    Path("fastimpl/__init__.py").write_text("raise RuntimeError('unfinished')")
    git("commit", "-am", "Break")
    run = cli("track", "compare", "--against=HEAD")
    assert (run.status, run.err) == (
        2,
        "emref: error: cannot load HEAD: RuntimeError: unfinished\n",
    )


@needs_git
def test_against_needs_a_checkout(cli):
    assert "git checkout of emref" in cli("track", "compare", "--against=HEAD").err


def test_a_calibrated_baseline_notices_a_changed_example(cli, few_rounds, monkeypatch):
    recorded = tracking.record("shadow.near", speed=True)
    assert list(recorded.name) == ["shadow.near [array]", "shadow.near [point]"]
    monkeypatch.setattr("emref.tracking._workloads.POINTS", 7)
    array, point = tracking.compare("shadow.near", speed=True).itertuples()
    assert array.verdict == "not comparable"
    assert (point.measure, point.baseline) == ("calibrations", recorded.value[1])
    assert point.low <= point.current / point.baseline <= point.high


@pytest.mark.parametrize("formula", catalogue().values(), ids=catalogue())
def test_every_formula_has_an_array_of_distinct_points_inside_its_domain(formula):
    arguments = spread(formula, 3)
    values = np.array(list(formula.named(formula.fast(**arguments), formula.example).values()))
    assert values.shape[1:] == (3,)
    assert np.isfinite(values).all()
    assert signature(arguments) == signature(spread(formula, 3)) != signature(formula.example)


def test_bench_ignores_the_users_folder_and_writes_what_track_reads(cli):
    for name in ("conftest.py", "fastimpl.py", "pytest.py"):
        Path(name).write_text("raise SystemExit('the wrong file')")
    run = cli("bench", "shadow.near", "--json", "--out", "out")
    [row] = run.json["formulas"]
    assert row["formula"] == "shadow.near"
    assert row["speedup"] == pytest.approx(row["reference_call"] / row["fast_per_point"])
    assert pd.read_csv("out/bench.csv").fast_call[0] == pytest.approx(row["fast_call"])
    assert "shadow.near" in Path("out/bench.md").read_text()
    assert list(tracking.record("out/pytest-benchmark.json").measure) == ["calibrations"] * 3
