import json
from pathlib import Path

import pytest


@pytest.fixture
def verified(cli):
    """Write what `emref verify --json` prints, and return the file's name."""

    def write(name="run.json", l2=0.01, **changes):
        content = {
            "verdict": "pass",
            "formula": "shadow.disc",
            "arguments": {"radius": 2.0},
            "error": {"l2": l2, "max": l2},
        }
        Path(name).write_text(json.dumps(content | changes))
        return name

    return write


@pytest.fixture
def benchmarked(cli):
    """Write pytest-benchmark's JSON for these median times, and return the file's name."""

    def write(times, spread=0.02, rounds=100, processor="one", **changes):
        tests = [
            {
                "name": name,
                "fullname": f"test_solver.py::{name}",
                "params": None,
                "extra_info": {},
                "options": {"timer": "perf_counter"},
                "stats": {"median": t, "q1": t * (1 - spread), "q3": t * (1 + spread)}
                | {"rounds": rounds},
            }
            | changes
            for name, t in times.items()
        ]
        content = {"machine_info": {"cpu": {"brand_raw": processor}}, "benchmarks": tests}
        Path("times.json").write_text(json.dumps(content))
        return "times.json"

    return write
