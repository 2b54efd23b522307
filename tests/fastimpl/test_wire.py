import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose

import fastimpl
import refimpl
from fastimpl import wire
from fastimpl.wire import _near
from fastimpl.wire._expint import scaled_e1

SHAPES = ["sinusoidal", "cosine", "two_term", "two_term_corrected"]
each_shape = pytest.mark.parametrize("shape", SHAPES)
each_twin = pytest.mark.parametrize("twin", [fastimpl, refimpl], ids=["fast", "reference"])


def test_the_table_of_exponential_integrals():
    s = np.concatenate([np.geomspace(3e-10, 16000, 150), [1.0, np.nextafter(2, 0), 2.0]])
    with mp.workdps(25):
        expected = [complex(mp.expj(x) * mp.e1(mp.mpc(0, x))) for x in s]
    assert_allclose(scaled_e1(s), expected, rtol=2e-15)
    assert np.isnan(scaled_e1(np.array([0, 1e-10, 2e4, 1e300]))).all()


@pytest.mark.parametrize(("shape", "longest"), [("two_term", 1), ("sinusoidal", 10)])
def test_the_closed_form_is_kept_only_where_it_agrees_with_quadrature(shape, longest):
    random = np.random.default_rng(0).random((4, 20000))
    length, distance = 0.02 * (50 * longest) ** random[0], 1e-4 * 1e6 ** random[1]
    rho, z = (
        distance * np.sin(1.57 * random[2]) + 1e-4,
        length * random[3] + distance * (1 - random[2]),
    )
    arguments = [rho, z, length, np.ones(1), np.ones(1)]
    closed, summed = (
        np.array(_near._evaluate(method, shape, arguments))
        for method in (_near._closed, _near._summed)
    )
    kept = np.isfinite(closed[2])
    assert 0.3 < kept.mean() < 1
    for part in (slice(0, 2), slice(2, 3)):
        error, size = (np.linalg.norm(v[part, kept], axis=0) for v in (closed - summed, summed))
        assert (error / size).max() < 1e-12


def test_an_ordinary_two_term_field_needs_no_quadrature(monkeypatch):
    monkeypatch.delattr(_near, "integrated")
    field = wire.near_field(np.geomspace(1e-4, 3, 50), [[0.1], [0.25]], 0.7, "two_term")
    assert np.isfinite(field).all()


@each_shape
def test_only_points_on_the_wire_are_nan(shape):
    rho, z = [0, 0, 0, 0, 0.1], [0, -0.2, 0.35, 0.5, 0.1]
    for field in (
        wire.near_field(rho, z, 0.7, shape),
        wire.gauss_near_field(rho, z, 0.7, shape, 4),
    ):
        assert (np.isnan(field) == [True, True, True, False, False]).all()
        assert field.e_rho[3] == field.h_phi[3] == 0
    assert all(map(mp.isnan, refimpl.wire.near_field(0, 0.35, 0.7, shape)))
    assert all(map(mp.isnan, refimpl.wire.gauss_near_field(0, 0.1, 0.7, shape, 4)))


@each_shape
def test_mixed_geometries_in_one_call_equal_separate_calls(shape):
    length = np.array([1e-3, 0.4, 0.9] if "two" in shape else [1e-3, 0.9, 4.3])[:, None]
    rho, z, cells = [1e-3, 0.0, 0.3, 40.0], [0.1, -6.0, 0.0, 3.0], [1, 7, 2, 7]
    calls = [
        (wire.near_field, (rho, z, length), ()),
        (wire.gauss_near_field, (rho, z, length), (cells,)),
        (wire.mutual_impedance, (rho, z, length, [0.3, 0.8, 0.01, 0.6]), ()),
    ]
    for formula, before, after in calls:
        together = np.array(formula(*before, shape, *after))
        for index in np.ndindex(3, 4):
            one = [[np.broadcast_to(a, (3, 4))[index] for a in part] for part in (before, after)]
            alone = formula(*one[0], shape, *one[1])
            assert_allclose(together[..., *index], alone, rtol=1e-12)


@each_shape
def test_the_current_ends_with_the_wire(shape):
    assert not wire.current([-9, -0.35, 0.35, 0.36], 0.7, shape).any()


@each_shape
def test_nothing_is_radiated_along_the_axis(shape):
    assert not np.any(wire.far_field(0, 0.7, shape))


@each_twin
def test_an_impedance_that_does_not_exist_is_nan(twin):
    assert mp.isnan(twin.wire.mutual_impedance(0, 0.4, 0.5, 0.5, "cosine"))
    assert mp.isnan(twin.wire.mutual_impedance(0.5, 0, 1.0, 0.5, "sinusoidal"))


def test_collinear_dipoles_may_touch():
    call = (0, 0.5, 0.5, 0.5, "sinusoidal")
    with pytest.warns(fastimpl.DomainWarning, match="between the wires"):
        fast = wire.mutual_impedance(*call)
    with pytest.warns(refimpl.DomainWarning, match="between the wires"):
        reference = complex(refimpl.wire.mutual_impedance(*call, digits=15))
    assert fast == pytest.approx(reference, rel=1e-12)
    assert fast == pytest.approx(26.4 + 20.2j, abs=0.1)


@each_twin
@pytest.mark.parametrize(
    ("name", "call", "blamed"),
    [
        ("two_term_coefficients", (0,), "length"),
        ("current", (0, -1, "cosine"), "length"),
        ("current", (0, 1, "triangular"), "shape"),
        ("near_field", (-0.1, 0, 1, "cosine"), "rho"),
        ("near_field", (0.1, np.nan, 1, "cosine"), "z"),
        ("gauss_near_field", (0.1, 0, 1, "cosine", 0), "cells"),
        ("gauss_near_field", (0.1, 0, 1, "cosine", 2.5), "cells"),
        ("far_field", (np.inf, 1, "cosine"), "theta"),
        ("mutual_impedance", (-1, 0, 1, 1, "cosine"), "spacing"),
        ("mutual_impedance", (1, 0, 1, 0, "cosine"), "other_length"),
    ],
)
def test_unphysical_input_is_refused_by_name(twin, name, call, blamed):
    with pytest.raises(ValueError, match=f"^{blamed} "):
        getattr(twin.wire, name)(*call)


@pytest.mark.parametrize(
    "call",
    [
        (0.5, 0.2, 1.7, "two_term"),
        (0.5, 0.2, 25.3, "cosine"),
        (0.5, 0.2, 1e-6, "sinusoidal"),
        (1e-7, 0.2, 0.7, "two_term"),
        (2e4, 0.2, 0.7, "two_term"),
    ],
)
def test_outside_the_domain_it_warns_and_still_answers(call):
    with pytest.warns(fastimpl.DomainWarning):
        fast = wire.near_field(*call)
    with pytest.warns(refimpl.DomainWarning):
        reference = [complex(value) for value in refimpl.wire.near_field(*call, digits=15)]
    assert_allclose(fast, reference, rtol=1e-7)


@pytest.mark.filterwarnings("ignore::fastimpl.DomainWarning")
def test_endless_work_is_refused():
    with pytest.raises(ValueError, match="length is over"):
        wire.near_field(1, 0, 1e9, "cosine")
    with pytest.raises(ValueError, match="other_length is over"):
        wire.mutual_impedance(1, 0, 1, 1e4, "cosine")
    with pytest.raises(ValueError, match="cells"):
        wire.gauss_near_field(1, 0, 1, "cosine", 1e12)
