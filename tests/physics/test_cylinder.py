import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special

import fastimpl
from fastimpl import ETA

pytestmark = pytest.mark.physics("cylinder")

K = 2 * np.pi
PHI = np.linspace(0, 2 * np.pi, 256, endpoint=False)
both = pytest.mark.parametrize("polarization", ["tm", "te"])
radii = pytest.mark.parametrize("radius", [0.003, 0.4, 7.0])


def plane(*arguments):
    return fastimpl.cylinder.plane_wave(*arguments)


def line(*arguments):
    return fastimpl.cylinder.line_source(*arguments)


def slope(field, rho, step):
    """The outward derivative, from points that are all outside."""
    weights = np.array([-25, 48, -36, 16, -3]) / (12 * step)
    return sum(weight * field(rho + n * step) for n, weight in enumerate(weights))


def free_line(distance, polarization):
    return -K / 4 * (ETA if polarization == "tm" else 1 / ETA) * special.hankel2(0, K * distance)


@both
def test_total_less_scattered_is_the_incident_wave(polarization):
    rho = np.array([[0.1], [0.9], [30]])
    x, y = rho * np.cos(PHI), rho * np.sin(PHI)
    total, scattered = (plane(rho, PHI, 0.5, polarization, part) for part in ("total", "scattered"))
    assert_allclose(total - scattered, np.exp(-1j * K * x), rtol=1e-12)
    total, scattered = (line(rho, PHI, 0.5, 2, polarization, p) for p in ("total", "scattered"))
    assert_allclose(total - scattered, free_line(np.hypot(x + 2, y), polarization), rtol=1e-12)


@radii
def test_tangential_e_vanishes_at_the_surface(radius):
    rho, step = radius * (1 + 1e-12), 1e-4 * min(radius, 1)
    for field in (
        lambda rho, polarization, part: plane(rho, PHI, radius, polarization, part),
        lambda rho, polarization, part: line(rho, PHI, radius, 1.05 * radius, polarization, part),
    ):
        assert np.all(
            abs(field(rho, "tm", "total")) < 1e-9 * abs(field(rho, "tm", "scattered")).max()
        )
        total, scattered = (
            slope(lambda rho, f=field, part=part: f(rho, "te", part), radius, step)
            for part in ("total", "scattered")
        )
        assert abs(total).max() < 1e-7 * abs(scattered).max()


@both
def test_the_field_solves_the_wave_equation(polarization):
    step = 1e-4
    x, y = 0.9 + step * np.array([0, 1, -1, 0, 0]), 0.7 + step * np.array([0, 0, 0, 1, -1])
    point = np.hypot(x, y), np.arctan2(y, x), 0.6
    for u in (plane(*point, polarization, "total"), line(*point, 2, polarization, "total")):
        assert_allclose((u[1:].sum() - 4 * u[0]) / step**2, -(K**2) * u[0], rtol=1e-5)


@radii
def test_the_current_is_the_tangential_h(radius):
    e_slope = slope(
        lambda rho: plane(rho, PHI, radius, "tm", "total"), radius, 1e-3 * min(radius, 0.3)
    )
    j_z, j_phi = (fastimpl.cylinder.surface_current(PHI, radius, p) for p in ("tm", "te"))
    assert_allclose(j_z, e_slope / (1j * K * ETA), rtol=0, atol=1e-8 * abs(j_z).max())
    assert_allclose(j_phi, -plane(radius, PHI, radius, "te", "total"), rtol=0, atol=1e-12)


def test_the_current_radiates_the_scattered_field():
    radius, point = 0.8, 2.5 * np.exp(0.7j)
    strips = fastimpl.cylinder.surface_current(PHI, radius, "tm") * radius * PHI[1]
    radiated = strips @ free_line(abs(point - radius * np.exp(1j * PHI)), "tm")
    assert_allclose(radiated, plane(2.5, 0.7, radius, "tm", "scattered"), rtol=1e-12)


@both
def test_source_and_observer_can_change_places(polarization):
    there = line(0.75, 0.4, 0.7, 3.0, polarization, "total", 2.2)
    assert_allclose(there, line(3.0, 2.2, 0.7, 0.75, polarization, "total", 0.4), rtol=1e-12)


@both
def test_a_distant_line_source_is_a_plane_wave(polarization):
    field = line(1.5, PHI, 0.7, 1e8, polarization, "total") / free_line(1e8, polarization)
    assert_allclose(field, plane(1.5, PHI, 0.7, polarization, "total"), atol=1e-6)


@both
@radii
def test_the_far_field_gives_the_echo_width_and_the_optical_theorem(radius, polarization):
    rho = np.array([[2.5e4], [5e4]])
    near, far = plane(rho, PHI, radius, polarization, "scattered") / special.hankel2(0, K * rho)
    pattern = 2 * far - near  # extrapolated in 1/rho
    width = fastimpl.cylinder.echo_width(PHI, radius, polarization)
    assert_allclose(width, 4 / K * abs(pattern) ** 2, rtol=0, atol=1e-5 * width.max())
    assert_allclose(width.mean(), -4 / K * pattern[0].real, rtol=1e-4)


@both
def test_a_large_cylinder_reflects_as_in_geometrical_optics(polarization):
    phi = np.linspace(2, np.pi, 5)
    width = fastimpl.cylinder.echo_width(phi, 1000, polarization)
    assert_allclose(width, np.pi * 1000 * np.sin(phi / 2), rtol=1e-5)


def test_the_papers_terms_pass_the_modes_that_reach_the_cylinder():
    radius = np.geomspace(1e-3, 300, 12)
    terms = fastimpl.cylinder.paper_terms(radius)
    assert np.all(terms > K * radius)
    whole, cut = (plane(2 * radius, 1, radius, "tm", "scattered", n) for n in (None, terms))
    assert_allclose(cut, whole, rtol=1e-10)
