"""Both twins refuse, warn and give NaN alike."""

import cmath

import pytest

import fastimpl
import refimpl
from emref.catalogue._registry import lookup

both_twins = pytest.mark.parametrize("twin", [fastimpl, refimpl], ids=["fast", "reference"])


def call(twin, name, **changes):
    digits = {"digits": 15} if twin is refimpl else {}
    arguments = lookup(f"crosswire.{name}").example | changes | digits
    return getattr(twin.crosswire, name)(**arguments)


@both_twins
@pytest.mark.parametrize(
    ("name", "argument", "value"),
    [
        ("line_incident", "beta_ratio", 1),
        ("line_current", "beta_ratio", 0.5),
        ("line_total", "radius", 0.5),
        ("dipole_current", "distance", -1),
        ("dipole_scattered", "rho", -1),
        ("dipole_incident", "source_y", float("nan")),
        ("array_current", "count", 1),
        ("array_current", "count", 2.5),
        ("array_scattered", "half_length", 0),
    ],
)
def test_the_unphysical_is_refused_by_name(twin, name, argument, value):
    with pytest.raises(ValueError, match=argument):
        call(twin, name, **{argument: value})


@pytest.mark.parametrize(
    ("name", "argument", "value"),
    [
        ("line_current", "beta_ratio", 1 + 1e-9),
        ("line_current", "distance", 0.002),
        ("line_current", "distance", 12),
        ("dipole_current", "z", 1e6),
        ("dipole_current", "radius", 0.03),
    ],
)
def test_outside_the_domain_both_warn_and_still_agree(name, argument, value):
    results = []
    for twin in (fastimpl, refimpl):
        with pytest.warns(twin.DomainWarning, match=argument):
            results.append(complex(call(twin, name, **{argument: value})))
    assert results[0] == pytest.approx(results[1], rel=1e-8, abs=0)


@both_twins
@pytest.mark.parametrize("name", ["line_incident", "line_incident_far", "dipole_incident"])
def test_the_field_on_the_source_is_nan(twin, name):
    assert all(cmath.isnan(part) for part in call(twin, name, x=0, y=0.3, z=0))


@both_twins
def test_the_field_on_the_wire_s_axis_is_nan(twin):
    with pytest.warns(twin.DomainWarning, match="inside the wire"):
        assert all(cmath.isnan(part) for part in call(twin, "line_total", x=0.5, y=0))


@both_twins
def test_zeros_from_symmetry_are_exact(twin):
    assert call(twin, "dipole_current", source_y=0) == 0
    assert call(twin, "line_current", z=0) == 0


def test_a_point_too_far_for_a_double_to_hold_its_phase_ends_in_nan():
    with pytest.warns(fastimpl.DomainWarning):
        assert cmath.isnan(call(fastimpl, "line_current", z=1e300))
