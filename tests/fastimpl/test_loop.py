"""Both twins of the loop family at their edges."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import fastimpl
import refimpl

both = pytest.mark.parametrize("twin", [fastimpl, refimpl])


def numbers(result):
    return np.array(result, complex)


@both
@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"radius": 0}, "radius must be positive"),
        ({"radius": 1e9}, "k·radius"),
        ({"half_angle": -1}, "half_angle must be positive"),
        ({"half_angle": 3.2}, "half_angle must be at most π"),
        ({"order": np.inf}, "order"),
        ({"order": None}, "order"),
    ],
)
def test_bad_arguments_are_named(twin, change, message):
    arc = {"radius": 1, "half_angle": 1} | change
    with pytest.raises(ValueError, match=message):
        twin.loop.arc_field(0, 0, 1, **arc)
    with pytest.raises(ValueError, match=message):
        twin.loop.arc_far_field(1, 1, **arc)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ((1, 1, 1, 1e-5, 0.1), "radius"),
        ((1, 1, 1, 12, 0.1), "radius"),
        ((1, 1, 1, 1, 0.1, 70), "order"),
        ((1, 0, 1e-4, 1, 0.01), "of the wire"),
        ((2e4, 0, 1, 1, 0.1), "beyond 1e4"),
    ],
)
def test_outside_the_domain_they_warn_and_still_agree(call, message):
    results = []
    for twin in (fastimpl, refimpl):
        with pytest.warns(twin.DomainWarning, match=message):
            results.append(numbers(twin.loop.arc_field(*call)))
    assert np.linalg.norm(results[0] - results[1]) < 1e-10 * np.linalg.norm(results[1])


def test_only_points_on_the_wire_are_nan():
    x, y = np.array([5, 3, -3, 6]), np.array([0, 4, 4, 0])
    on_loop, on_arc = fastimpl.loop.near_field(x, y, 0, 5), fastimpl.loop.arc_field(x, y, 0, 5, 1)
    assert (np.isnan(on_loop) == [True, True, True, False]).all()
    assert (np.isnan(on_arc) == [True, True, False, False]).all()
    assert np.isnan(numbers(refimpl.loop.near_field(3, 4, 0, 5))).all()
    assert np.isnan(numbers(refimpl.loop.arc_field(3, 4, 0, 5, 1))).all()


@both
def test_orders_past_one_leave_nothing_on_the_axis(twin):
    assert not numbers(twin.loop.near_field(0, 0, 0.3, 0.5, 2)).any()
    assert not numbers(twin.loop.far_field(0, 1, 0.5, -3)).any()


@both
def test_no_order_means_the_travelling_wave(twin):
    given = twin.loop.far_field(1, 2, 0.6, 2 * np.pi * 0.3, wavelength=2)
    assert_allclose(numbers(twin.loop.far_field(1, 2, 0.6, wavelength=2)), numbers(given), 1e-13)


def test_points_that_take_different_routes_can_share_a_call():
    x, y, z = np.array(
        [[0, 0.502, 0.49, -0.5, 30], [0, 0.02, 0.1, 0.01, 9], [0.1, 0, 0.01, 0.02, 4]]
    )
    order, half_angle = np.array([0, 0.01, 1, -9.5, 40])[:, None], np.array([0.01, 2, 3.1])
    calls = [
        (fastimpl.loop.near_field, (x, y, z, 0.5, order)),
        (fastimpl.loop.far_field, (x, y, 0.5, order)),
        (fastimpl.loop.arc_field, (x, y, z, 0.5, half_angle[:, None, None], order)),
        (fastimpl.loop.arc_far_field, (x, y, 0.5, half_angle[:, None, None], order)),
    ]
    for formula, arguments in calls:
        together = numbers(formula(*arguments))
        alone = np.transpose([formula(*point) for point in np.broadcast(*arguments)])
        excess = np.abs(together.reshape(alone.shape) - alone) - 1e-13 * np.abs(alone).max(axis=0)
        assert (excess <= 0).all()
