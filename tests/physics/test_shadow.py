"""What must hold for shadow radiation whatever the formula."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import roots_legendre

from fastimpl import aperture, cylinder, shadow

pytestmark = pytest.mark.physics("shadow")


def incident(distance):
    return np.exp(-2j * np.pi * distance)


def test_the_strip_tends_to_the_exact_cylinder():
    """At a fixed Fresnel number, what is left falls as (ka)^(-2/3)."""
    radius = np.array([1.5625, 12.5, 100.0])
    distance = 4.9 * radius**2
    exact = cylinder.plane_wave(distance, 0, radius, "tm", "scattered")
    errors = np.abs(shadow.strip(distance, 2 * radius) / exact - 1)
    assert errors[-1] < 0.02
    assert_allclose(errors[:-1] / errors[1:], 4, rtol=0.2)


def test_a_large_cylinder_casts_a_dark_shadow():
    exact = cylinder.plane_wave(60.3, 0, 50, "tm", "scattered")
    assert shadow.near(60.3) == pytest.approx(exact, rel=1e-3)
    assert shadow.near(60.3) + incident(60.3) == pytest.approx(0, abs=1e-12)


def test_the_plate_is_the_sum_of_its_huygens_sources():
    x, w = roots_legendre(60)
    r = np.sqrt(0.7**2 + (1.5 * x[:, None]) ** 2 + x**2)
    assert shadow.plate(0.7, 3, 2) == pytest.approx(-1.5j * w @ (incident(r) / r) @ w, rel=1e-10)


def test_the_spot_behind_a_disc_is_as_bright_as_the_incident_wave():
    distance, radius = np.array([0.3, 8.1, 700.7]), np.array([[0.2], [2.0], [33.0]])
    total = shadow.disc(distance, radius) + incident(distance)
    assert_allclose(total, incident(np.hypot(distance, radius)), rtol=1e-10)


def test_far_away_only_the_area_counts():
    far = shadow.far(40000.3, 6.0)
    assert shadow.plate(40000.3, 3, 2) == pytest.approx(far, rel=2e-4)
    assert shadow.plate_fresnel(40000.3, 1.5, 4) == pytest.approx(far, rel=2e-4)
    assert shadow.disc(40000.3, np.sqrt(6 / np.pi)) == pytest.approx(far, rel=2e-4)
    assert shadow.strip(40000.3, 3) == pytest.approx(shadow.strip_far(40000.3, 3), rel=2e-4)


def test_the_optical_theorem_gives_twice_the_shadow():
    distance = 1234.6
    amplitude = shadow.far(distance, 6.0) * distance / incident(distance)
    assert -2 * amplitude.imag == pytest.approx(2 * 6.0)
    assert shadow.forward_rcs(6.0) == pytest.approx(4 * np.pi * abs(amplitude) ** 2)
    amplitude = shadow.strip_far(distance, 3.0) * np.sqrt(distance) / incident(distance)
    assert -2 * (amplitude * np.exp(-0.25j * np.pi)).real == pytest.approx(2 * 3.0)


def test_the_fresnel_plate_tends_to_the_plate_and_to_the_strip():
    assert shadow.plate_fresnel(2e4, 200, 150) == pytest.approx(
        shadow.plate(2e4, 200, 150), rel=1e-4
    )
    assert shadow.plate_fresnel(1.1, 1.5, 200) == pytest.approx(shadow.strip(1.1, 1.5), rel=5e-3)
    assert shadow.strip(1.1, 200) == pytest.approx(shadow.near(1.1), rel=5e-3)


def test_the_beamwidth_reaches_the_first_null_of_the_complementary_aperture():
    angle = shadow.beamwidth(40.0)
    assert angle == pytest.approx(np.arcsin(1 / 40), rel=0.01)
    peak, edge = aperture.rectangular([0, angle], 0, 40, 3, "uniform", "ground").e_phi
    assert abs(edge) < 0.01 * abs(peak)
