"""Planted mistakes are named, and errors that are no such mistake get no diagnosis."""

import re

import numpy as np
import pytest

import emref
from emref.verify.diagnosis import _explain
from fastimpl import ETA, crosswire, cylinder, wire

WAVELENGTH = 0.37
K = 2 * np.pi / WAVELENGTH
CYLINDER = {"radius": 0.2, "polarization": "tm", "wavelength": WAVELENGTH}
DIPOLE = {"length": 0.5, "shape": "sinusoidal", "wavelength": WAVELENGTH}
RANDOM = np.random.default_rng(0)
RHO, PHI = RANDOM.uniform(0.5, 1.1, 60), RANDOM.uniform(0, 2 * np.pi, 60)
NOISE = RANDOM.normal(size=60) + 1j * RANDOM.normal(size=60)
THETA = np.linspace(0, np.pi, 37)
FACTORS = {
    "rms": 0.5**0.5,
    "sign": -1,
    "scale": ETA,
    "range_factor": RHO**0.5 * np.exp(1j * K * RHO),
}
KINDS = [
    *FACTORS,
    "time_convention",
    "length_unit",
    "angle_unit",
    "total_field",
    "origin",
    "frequency",
]


ALIKE = [("frequency", "medium"), ("frequency", "dispersion")]
"""Causes that give the same Ez here."""


def planted(*kinds, factor=1, noise=1e-3, part="scattered", **options):
    """Verify a cylinder's scattered field from a solver that makes these mistakes."""
    points = RHO * np.exp(1j * PHI) - (0.11 - 0.06j) * ("origin" in kinds)
    call = CYLINDER | {"wavelength": WAVELENGTH / 1.07 ** ("frequency" in kinds)}
    held = "total" if "total_field" in kinds else "scattered"
    ez = cylinder.plane_wave(np.abs(points), np.angle(points), part=held, **call)
    for kind in FACTORS.keys() & kinds:
        ez = ez * FACTORS[kind]
    ez = ez * factor * (1 + noise * NOISE)
    data = {
        "rho": RHO * 1000 ** ("length_unit" in kinds),
        "phi": np.radians(PHI) if "angle_unit" in kinds else PHI,
        "ez": ez.conj() if "time_convention" in kinds else ez,
    }
    return emref.verify(data, "cylinder.plane_wave", part=part, **CYLINDER, **options)


def explanations(result):
    return [set(rows["kind"]) for _, rows in result.diagnoses.groupby("explanation")]


@pytest.mark.parametrize(
    "kinds",
    [
        *([kind] for kind in KINDS),
        *(["time_convention", kind] for kind in ("scale", "length_unit", "origin", "frequency")),
        ["sign", "rms"],
        ["sign", "scale"],
        ["length_unit", "angle_unit"],
        ["length_unit", "origin"],
        ["rms", "total_field"],
        ["scale", "frequency"],
        ["total_field", "origin"],
        ["origin", "frequency"],
    ],
    ids="+".join,
)
def test_planted_mistakes_are_named_with_the_error_that_would_remain(kinds):
    result = planted(*kinds)
    assert result.verdict == "fail"
    first, *others = explanations(result)
    assert first == set(kinds)
    assert all(
        other in [first ^ {one, two} for one, two in ALIKE if one in first] for other in others
    )
    assert result.diagnoses["remaining_error"][0] == pytest.approx(1.4e-3, rel=0.25)


def test_the_scattered_field_where_the_total_was_asked_for():
    assert explanations(planted(part="total")) == [{"scattered_field"}]


@pytest.mark.parametrize(
    ("factor", "words"),
    [
        (2, "times 2."),
        (0.5, "times 1/2."),
        (2 * np.pi, "times 2π"),
        (1 / (4 * np.pi), "times 1/(4π)"),
        (120 * np.pi, "times η"),
        (K, "times k"),
        (3.7j, "at 90°. If the source's amplitude is arbitrary, give --fit-scale"),
    ],
)
def test_a_scale_is_named_when_it_fits(factor, words):
    values = factor * wire.near_field(RHO, PHI / 6, **DIPOLE).e_z * (1 + 1e-3 * NOISE)
    result = emref.verify({"rho": RHO, "z": PHI / 6, "ez": values}, "wire.near_field", **DIPOLE)
    assert explanations(result) == [{"scale"}]
    assert words in result.diagnoses["message"][0]


@pytest.mark.parametrize("kind", ["time_convention", "origin"])
def test_the_advice_leads_to_a_pass(kind):
    options = {"factor": 2 + 1j, "fit_scale": True}
    advice = re.search(r"ive --([\w-]+)=(\S+)\.$", planted(kind, **options).diagnoses["message"][0])
    assert planted(kind, **options, **{advice[1].replace("-", "_"): advice[2]})


def test_a_needless_time_convention_is_named():
    assert "leave out --time-convention" in str(planted(time_convention="-i"))


def test_a_mistake_is_named_under_a_coarse_solvers_own_error():
    result = planted("time_convention", noise=0.05)
    assert explanations(result) == [{"time_convention"}]
    assert result.diagnoses["remaining_error"][0] > result.tolerance


@pytest.mark.parametrize(
    ("noise", "verdict"), [(0, "pass"), (0.005, "pass"), (0.008, "fail"), (0.3, "fail")]
)
def test_clean_or_merely_noisy_data_get_no_diagnosis(noise, verdict):
    result = planted(noise=noise)
    assert (result.verdict, explanations(result)) == (verdict, [])
    assert ("None of the usual mistakes" in str(result)) == (verdict == "fail")


@pytest.mark.parametrize(("seconds", "is_short"), [(0, True), (1e3, False)])
def test_a_search_that_ran_out_of_time_says_so(monkeypatch, seconds, is_short):
    monkeypatch.setattr(_explain, "_SEARCH_SECONDS", seconds)
    assert ("ran out of time" in str(planted(noise=0.3))) == is_short


def test_all_that_fit_are_listed():
    pattern = wire.far_field(THETA, **DIPOLE).e_theta  # imaginary, so its conjugate is its negative
    result = emref.verify({"theta": THETA, "e_theta": -pattern}, "wire.far_field", **DIPOLE)
    assert list(result.diagnoses["kind"]) == ["time_convention", "sign"]


@pytest.mark.parametrize(
    "columns", [{}, {"r": np.full(37, 25.0)}], ids=["range unknown", "range given"]
)
def test_a_pattern_that_keeps_its_range_factor(columns):
    values = wire.far_field(THETA, **DIPOLE).e_theta * np.exp(-25j * K) / 25
    result = emref.verify(
        {"theta": THETA, "e_theta": values, **columns}, "wire.far_field", **DIPOLE
    )
    assert {"range_factor"} in explanations(result)


@pytest.mark.parametrize("phi", [PHI, np.radians(PHI)], ids=["alone", "and the angles too"])
def test_phases_in_radians_read_as_degrees(phi):
    ez = cylinder.plane_wave(RHO, PHI, part="total", **CYLINDER)
    data = {"rho": RHO, "phi": phi, "ez_abs": np.abs(ez), "ez_phase [deg]": np.angle(ez)}
    result = emref.verify(data, "cylinder.plane_wave", part="total", **CYLINDER)
    assert explanations(result) == [{"angle_unit"}]


def test_a_frequency_that_was_never_given_is_found():
    ez = cylinder.plane_wave(RHO / 10, PHI, 0.015, "te", "total", wavelength=0.03)
    call = {"rho": RHO / 10, "phi": PHI, "radius": 0.015, "polarization": "te", "part": "total"}
    assert "wavelength=0.03," in str(emref.verify(ez, "cylinder.plane_wave", **call))


def test_the_incident_field_of_a_formula_that_has_no_part():
    geometry = {"distance": 0.2, "radius": 1e-3, "beta_ratio": 1.05}
    rho, z = RHO[:3], PHI[:3]
    total = crosswire.line_total(0.2 + rho, 0.0, z, **geometry)
    result = emref.verify(
        {"rho": rho, "z": z, "ez": total.ez}, "crosswire.line_scattered", **geometry
    )
    assert explanations(result) == [{"total_field"}]


def test_an_explanation_must_hold_at_every_point_not_only_on_the_sample():
    theta = np.linspace(0.1, 3, 50_000)
    values = 2 * wire.far_field(theta, **DIPOLE).e_theta
    values[123] = 1e5
    result = emref.verify({"theta": theta, "e_theta": values}, "wire.far_field", **DIPOLE)
    assert explanations(result) == [{"scale", "outliers"}]
    assert "1 of 50,000 rows: 124." in result.diagnoses["message"][1]


def test_one_number_is_not_explained_by_fitting():
    assert emref.verify(
        {"theta": 1.0, "e_theta": 7 + 9j}, "wire.far_field", **DIPOLE
    ).diagnoses.empty


def test_magnitudes_named_as_a_field_get_a_note_and_no_far_fetched_diagnosis():
    rho, phi = np.random.default_rng(1).uniform([2, 0.3], [4, 1.2], (60, 2)).T
    problem = {"radius": 0.7, "polarization": "tm", "part": "scattered"}
    data = {"rho": rho, "phi": phi, "ez": abs(cylinder.plane_wave(rho, phi, **problem))}
    result = emref.verify(data, "cylinder.plane_wave", **problem)
    assert not result
    assert result.diagnoses.empty
    assert any("ez_abs" in note for note in result.notes)
