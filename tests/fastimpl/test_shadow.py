import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose

import fastimpl
import refimpl
from fastimpl import shadow

each_twin = pytest.mark.parametrize("twin", [fastimpl, refimpl], ids=["fast", "reference"])
SIZES = {
    "plate": (3.0, 2.0),
    "plate_fresnel": (3.0, 2.0),
    "disc": (2.3,),
    "strip": (3.0,),
    "near": (),
}


@pytest.mark.parametrize("name", SIZES)
def test_at_the_obstacle_the_field_is_its_limit(name):
    at_zero, close = getattr(shadow, name)([0, 1e-20], *SIZES[name])
    assert at_zero == pytest.approx(close, rel=1e-9)
    assert at_zero == pytest.approx(
        complex(getattr(refimpl.shadow, name)(0, *SIZES[name])), rel=1e-13
    )


@pytest.mark.parametrize("name", ["far", "strip_far"])
def test_a_far_form_is_nan_at_the_obstacle_alone(name):
    assert np.isnan(getattr(shadow, name)([0, 1], 2)).tolist() == [True, False]
    assert np.isnan(getattr(shadow, name)(0.0, 2.0))
    assert mp.isnan(getattr(refimpl.shadow, name)(0, 2))


@each_twin
def test_whole_pairs_of_zones_cancel_exactly(twin):
    assert twin.shadow.disc(3.0, 4.0) == 0


@pytest.mark.parametrize(
    ("name", "calls"),
    [
        ("disc", [(3.0, 4.000001), (8.0, 2.0), (5e4, 1e-3)]),
        ("strip", [(1e-5, 199.7), (50.0, 10.0), (5e4, 1e-3)]),
        ("plate", [(0.01, 150.0, 0.002), (8.0, 3.0, 2.0), (5e4, 1e-3, 1e-3)]),
    ],
)
def test_an_array_takes_the_same_routes_as_single_points(name, calls):
    formula = getattr(shadow, name)
    assert_allclose(formula(*np.transpose(calls)), [formula(*call) for call in calls], rtol=1e-14)


@each_twin
@pytest.mark.parametrize(
    ("name", "call", "blamed"),
    [
        ("plate", (-1.0, 1.0, 1.0), "distance"),
        ("plate_fresnel", (1.0, 1.0, 0.0), "height"),
        ("disc", (1.0, -1.0), "radius"),
        ("far", (1.0, -1.0), "area"),
        ("near", (np.nan,), "distance"),
        ("beamwidth", (0.0,), "size"),
        ("strip", (1.0, np.inf), "width"),
    ],
)
def test_unphysical_input_is_refused_by_name(twin, name, call, blamed):
    with pytest.raises(ValueError, match=f"^{blamed} "):
        getattr(twin.shadow, name)(*call)


@pytest.mark.parametrize(
    ("name", "call"), [("disc", (1e3, 1e-12)), ("plate", (1e3, 400.0, 1.0)), ("far", (1e5, 2.0))]
)
def test_outside_the_domain_it_warns_and_still_answers(name, call):
    with pytest.warns(fastimpl.DomainWarning):
        fast = getattr(shadow, name)(*call)
    with pytest.warns(refimpl.DomainWarning):
        reference = complex(getattr(refimpl.shadow, name)(*call, digits=15))
    assert_allclose(fast, reference, rtol=1e-9)


def test_endless_work_is_refused():
    with pytest.warns(fastimpl.DomainWarning), pytest.raises(ValueError, match="Fresnel zones"):
        shadow.plate(1.0, 1e9, 1.0)
