"""A sensitive output is allowed what rounding the input costs, and shelters no other."""

import json
import math

import pytest

import emref
from emref.accuracy._crosscheck import _point, _reference
from emref.accuracy._sensitivity import sensitivities
from emref.catalogue import _stored, load_stored, lookup
from tests.faults.planting import alter

FORMULA = lookup("planar.coefficients")
# t goes as the cosine, which the angle's last bit changes by 2e-7; r is -1 and hardly moves.
GRAZING = {"angle": math.pi / 2 - 1e-9, "polarization": "te", "permittivity": 4 - 1j}


def spoil(monkeypatch, name, factor):
    def change(value, output, call):
        return value * factor(call) if FORMULA.outputs[output].name == name else value

    alter(monkeypatch, "fastimpl", FORMULA, change)


def at_grazing():
    return _point(FORMULA, "grazing", "live", GRAZING, lambda: _reference(FORMULA, GRAZING))


def test_each_output_has_its_own_sensitivity():
    found = sensitivities(FORMULA, GRAZING, _reference(FORMULA, GRAZING))
    assert found.keys() == {"t", "transmittance"}
    assert found["t"] == pytest.approx(math.pi / 2 / 1e-9, rel=0.05)


@pytest.mark.parametrize(
    ("name", "error", "passes"), [("t", 1e-7, True), ("t", 1e-5, False), ("r", 1e-10, False)]
)
def test_only_the_sensitive_output_gets_the_wide_budget(monkeypatch, name, error, passes):
    spoil(monkeypatch, name, lambda _: 1 + error)
    row = at_grazing()
    assert row["error"] == pytest.approx(error, rel=1e-3)
    assert (row["error"] <= row["budget"]) == passes


def test_a_noisy_twin_cannot_widen_its_own_budget(monkeypatch):
    spoil(monkeypatch, "r", lambda call: 1 + 1e-9 * (2 + math.sin(1e15 * call["angle"])))
    row = at_grazing()
    assert row["error"] > 100 * row["budget"]


def test_a_stored_point_with_a_wide_budget_still_holds_its_other_outputs(monkeypatch):
    spoil(monkeypatch, "r", lambda call: 1 + 1e-9 * (call["angle"] == math.pi / 2))
    points = emref.check(FORMULA.name, workers=1, claims=False, live=0).points
    at_the_edge = points[points["call"].str.contains(f"angle={math.pi / 2}")]
    assert (~at_the_edge["passed"]).sum() > len(at_the_edge) / 2


def test_a_lone_stored_sensitivity_holds_for_every_output(monkeypatch, tmp_path):
    row = {"regime": "grazing", "arguments": GRAZING | {"permittivity": 4}, "values": {}}
    path = tmp_path / "stored.json"
    path.write_text(json.dumps({"format": 1, "points": [row | {"sensitivity": 1e9}]}))
    monkeypatch.setattr(_stored, "stored_path", lambda _: path)
    (point,) = load_stored(FORMULA)
    assert point.sensitivities == {output.name: 1e9 for output in FORMULA.outputs}
