import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import fastimpl
import refimpl
from fastimpl import crosswire

WIRE = 0.5, 0.001, 1.1
METHODS = ("integral", "erf", "ishimaru", "low_frequency")
SADDLES = ("line_saddle", "line_modified_saddle", "dipole_saddle")
FIELDS = [*((name, ()) for name in SADDLES), *(("line_branch_cut", (m,)) for m in METHODS)]
twins = pytest.mark.parametrize("twin", [fastimpl, refimpl], ids=["fast", "reference"])


@pytest.mark.parametrize(("name", "method"), FIELDS)
def test_a_field_is_odd_in_z_and_the_same_alone_as_in_a_map(name, method):
    form = getattr(crosswire, name)
    r, theta = np.array([[0.02], [4.0]]), np.array([0.1, 0.7, math.asin(1 / 1.1) - 1e-4, 1.4])
    together = form(r, theta, *WIRE, *method)
    assert_allclose(together, np.vectorize(form)(r, theta, *WIRE, *method), rtol=1e-13)
    assert_allclose(form(r, math.pi - theta, *WIRE, *method), -together, rtol=1e-10)


@twins
@pytest.mark.parametrize(
    ("name", "last"), [("dipole_current_far", ()), ("line_current_tail", (9,))]
)
def test_a_current_is_odd_in_z(twin, name, last):
    behind, middle, ahead = (
        complex(getattr(twin.crosswire, name)(z, *WIRE, *last)) for z in (-2, 0, 2)
    )
    assert middle == 0
    assert behind == -ahead != 0


@twins
@pytest.mark.parametrize(("name", "method"), FIELDS)
def test_on_the_axis_a_saddle_point_is_zero_and_the_cut_is_nan(twin, name, method):
    with pytest.warns(twin.DomainWarning, match="inside the wire"):
        value = complex(getattr(twin.crosswire, name)(3, 0, *WIRE, *method))
    assert np.isnan(value) if method else value == 0


@pytest.mark.parametrize("method", METHODS)
def test_a_point_on_the_axis_spoils_no_other(method):
    with pytest.warns(fastimpl.DomainWarning):
        values = crosswire.line_branch_cut(3, [0, 0.5], *WIRE, method)
    assert_allclose(values, [np.nan, crosswire.line_branch_cut(3, 0.5, *WIRE, method)], rtol=1e-13)


@twins
@pytest.mark.parametrize("method", METHODS)
def test_the_cut_ends_at_the_right_double(twin, method):
    below = math.pi / 6  # just under 30°
    assert twin.crosswire.line_branch_cut(1, below, 0.5, 0.001, 2, method) != 0
    assert twin.crosswire.line_branch_cut(1, math.nextafter(below, 1), 0.5, 0.001, 2, method) == 0


@twins
@pytest.mark.parametrize(
    ("name", "arguments", "culprit"),
    [
        ("line_saddle", (0, 1, *WIRE), "r"),
        ("line_saddle", (1, -0.1, *WIRE), "theta"),
        ("dipole_saddle", (1, 45, *WIRE), "theta"),
        ("line_modified_saddle", (1, 1, 0.5, 0.001, 1), "beta_ratio"),
        ("line_branch_cut", (1, 1.5, *WIRE, "exact"), "method"),
        ("dipole_current_far", (1, 0.001, 0.001, 1), "radius"),
        ("line_current_tail", (1, *WIRE, 0), "cutoff"),
    ],
)
def test_unphysical_input_is_refused_by_name(twin, name, arguments, culprit):
    with pytest.raises(ValueError, match=f"^{culprit} "):
        getattr(twin.crosswire, name)(*arguments)


@twins
@pytest.mark.parametrize(("theta", "culprit"), [(0.1, "z"), (1.5, "rho")])
def test_beyond_the_domain_it_warns(twin, theta, culprit):
    with pytest.warns(twin.DomainWarning, match=f"^{culprit} is outside"):
        assert twin.crosswire.line_saddle(2000, theta, *WIRE) != 0
