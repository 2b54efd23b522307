"""Each asymptotic form tends to the exact value, at its proper rate."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, special

import fastimpl

pytestmark = pytest.mark.physics("crosswire")

K = 2 * np.pi
R = np.array([250.0, 500.0, 1000.0])


def assert_halves(got, exact, at_most):
    """Each step of the large parameter doubles it, so an error of first order halves."""
    errors = abs(got / exact - 1)
    assert errors[-1] < at_most
    assert_allclose(errors[1:] / errors[:-1], 0.5, rtol=0.06)


@pytest.mark.parametrize("theta", [0.4, 0.75, 1.45, 2.7])  # at 0.9 the line's first order is nil
@pytest.mark.parametrize(
    ("form", "exact", "source"),
    [
        ("line_saddle", "line_scattered", 1.2),
        ("line_modified_saddle", "line_scattered", 1.2),
        ("dipole_saddle", "dipole_scattered", -0.4),
    ],
)
def test_a_saddle_point_errs_by_one_over_r(form, exact, source, theta):
    wire = 0.5, 0.001, source
    field = getattr(fastimpl.crosswire, exact)(R * np.sin(theta), R * np.cos(theta), *wire).e_z
    assert_halves(getattr(fastimpl.crosswire, form)(R, theta, *wire), field, 2e-3)


def test_the_modification_is_the_mean_of_an_inverse_root_over_the_saddle():
    r, theta, b = 3.0, 1.3, 1.02
    zeta = np.exp(0.25j * np.pi) * np.sqrt(K * r) * (b**2 - np.sin(theta) ** 2) / np.sin(2 * theta)
    x = np.linspace(-9, 9, 721)
    mean = np.trapezoid(np.exp(-(x**2) / 2) / np.sqrt(1 + 1j * x / zeta), x) / np.sqrt(2 * np.pi)
    point = r, theta, 0.5, 0.001, b
    ratio = fastimpl.crosswire.line_modified_saddle(*point) / fastimpl.crosswire.line_saddle(*point)
    assert_allclose(ratio, mean, rtol=1e-10)


@pytest.mark.parametrize("theta", [0.15, 0.5, 2.8])
def test_the_cut_is_the_field_where_the_saddle_point_has_died(theta):
    r, wire = 5.0, (5.0, 0.001, 1.05)
    field = fastimpl.crosswire.line_scattered(r * np.sin(theta), r * np.cos(theta), *wire).e_z
    cut = fastimpl.crosswire.line_branch_cut(r, theta, *wire, "integral")
    assert_allclose(cut, field, rtol=1e-5)


@pytest.mark.parametrize("method", ["erf", "ishimaru", "low_frequency"])
def test_an_expansion_of_the_cut_errs_by_one_over_r(method):
    point = R / 4, 0.6, 0.5, 0.001, 1.02
    integral = fastimpl.crosswire.line_branch_cut(*point, "integral")
    assert_halves(fastimpl.crosswire.line_branch_cut(*point, method), integral, 5e-3)


def test_ishimarus_form_is_the_erf_form_to_the_fourth_power_of_the_distance():
    point = 10, 0.6, np.array([0.4, 0.2, 0.1]), 0.001, 1.02
    erf, ishimaru, flat = (
        fastimpl.crosswire.line_branch_cut(*point, m) for m in ("erf", "ishimaru", "low_frequency")
    )
    for form, power in ((ishimaru, 4), (flat, 2)):
        errors = abs(form / erf - 1)
        assert_allclose(errors[:-1] / errors[1:], 2**power, rtol=0.02)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_far_current_errs_by_the_inverse_square_of_its_logarithm(sign):
    z, radius = sign * np.array([300.0, 1000.0]), np.array([[1e-3], [1e-5]])
    point = z, 0.01, radius, 0.01
    ratio = fastimpl.crosswire.dipole_current_far(*point) / fastimpl.crosswire.dipole_current(
        *point
    )
    logarithm = np.log(-2j * abs(z) / (np.exp(np.euler_gamma) * K * radius**2))
    assert_allclose((ratio - 1) * logarithm**2, np.pi**2 / 6, rtol=0.2)


def test_the_tail_errs_by_one_over_the_cutoff():
    z, d, a, b = 1e-4, 0.1, 0.01, 1.1
    cutoffs = np.array([1000.0, 2000.0, 4000.0])

    def spectrum(s):
        p, g = np.sqrt(s**2 + K**2 * (b**2 - 1)), -1j * np.sqrt(s**2 - K**2)
        return -2j * b * K * s * np.exp(-d * p) / (p * g**2 * special.hankel2(0, g * a))

    exact = [
        1j
        / np.pi
        * integrate.fixed_quad(lambda s: spectrum(s) * np.sin(s * z), c, c + 400, n=60)[0]
        for c in cutoffs
    ]
    assert_halves(fastimpl.crosswire.line_current_tail(z, d, a, b, cutoffs), exact, 4e-3)
