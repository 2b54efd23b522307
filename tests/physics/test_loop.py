"""Loops and arcs against elements, each other, the magnetic dipole and magnetostatics."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special

import fastimpl
from emref import patterns
from fastimpl import ETA

pytestmark = pytest.mark.physics("loop", "radiation")

K = 2 * np.pi
POINTS = np.array([[0.9, -0.3, 0.05, 0, 7], [0.2, 0.5, 0.02, 0, -3], [0.3, -0.1, 0, 0.4, 5]])
THETA, PHI = np.array([0, 0.3, 1.1, 1.9, 2.8]), np.array([0, 0.4, 2.5, -2.0, -0.7])


def error(got, wanted):
    """The worst over the points, and over E and H."""
    got, wanted = (np.reshape(field, (2, len(field) // 2, -1)) for field in (got, wanted))
    return np.max(np.linalg.norm(got - wanted, axis=1) / np.linalg.norm(wanted, axis=1))


def turned(x, y, angle):
    return x * np.cos(angle) - y * np.sin(angle), x * np.sin(angle) + y * np.cos(angle)


def test_a_short_arc_tends_to_one_element():
    radius, errors = 0.4, []
    for half_angle in (1e-3, 1e-4):
        element = [[radius, 0, 0]], [[0, 2 * radius * half_angle, 0]]
        near = fastimpl.loop.arc_field(*POINTS, radius, half_angle, 2)
        far = fastimpl.loop.arc_far_field(THETA, PHI, radius, half_angle, 2)
        errors.append(
            [
                error(near, fastimpl.radiation.near_field(*POINTS, *element)),
                error(far, fastimpl.radiation.far_field(THETA, PHI, *element)),
            ]
        )
    assert np.max(errors[1]) < 1e-7
    assert_allclose(np.divide(*errors), 100, rtol=1e-3)


@pytest.mark.parametrize("order", [0, 1, -1, 0.37, -2.5])
@pytest.mark.parametrize("count", [1, 3, 8])
def test_arcs_add_up_to_the_loop(order, count):
    radius, half_angle = 0.4, np.pi / count
    x, y, z = points = POINTS + np.array([[0.03], [0], [0]])
    near = far = 0
    for centre in half_angle * np.arange(1, 2 * count, 2):
        arc = fastimpl.loop.arc_field(*turned(x, y, -centre), z, radius, half_angle, order)
        parts = *turned(arc.ex, arc.ey, centre), arc.ez, *turned(arc.hx, arc.hy, centre), arc.hz
        pattern = fastimpl.loop.arc_far_field(
            THETA[1:], PHI[1:] - centre, radius, half_angle, order
        )
        near += np.exp(-1j * order * centre) * np.array(parts)
        far += np.exp(-1j * order * centre) * np.array(pattern)
    assert error(near, fastimpl.loop.near_field(*points, radius, order)) < 1e-12
    assert error(far, fastimpl.loop.far_field(THETA[1:], PHI[1:], radius, order)) < 1e-12


def test_a_small_uniform_loop_is_a_magnetic_dipole():
    radius, points = 1e-4, POINTS[:, [0, 1, 4]]
    dipole = [[0, 0, 0]], None, [[0, 0, 1j * K * ETA * np.pi * radius**2]]
    near = fastimpl.loop.near_field(*points, radius, 0)
    far = fastimpl.loop.far_field(THETA[1:], PHI[1:], radius, 0)
    assert error(near, fastimpl.radiation.near_field(*points, *dipole)) < 2e-7
    assert error(far, fastimpl.radiation.far_field(THETA[1:], PHI[1:], *dipole)) < 2e-7


def test_the_radiation_resistance_of_a_small_loop():
    power = patterns.radiated_power("loop.far_field", radius=1e-3, order=0)
    assert 2 * power == pytest.approx(ETA * np.pi / 6 * (K * 1e-3) ** 4, rel=1e-4)


def test_near_h_tends_to_the_static_field():
    rho, z = np.array([0.3, 1.2, 1, 1.5]), np.array([0.2, 0, -0.4, 1])  # in radii
    far, near = (1 + rho) ** 2 + z**2, (1 - rho) ** 2 + z**2
    first, second = special.ellipk(4 * rho / far), special.ellipe(4 * rho / far)
    radial = z / rho * ((1 + rho**2 + z**2) / near * second - first)
    axial = (1 - rho**2 - z**2) / near * second + first
    static = np.array([radial, 0 * z, axial]) / (2 * np.pi * np.sqrt(far))
    h = [fastimpl.loop.near_field(rho, 0, z, 1, 0, wavelength=w)[3:] for w in (100, 200)]
    errors = np.linalg.norm(h - static, axis=1) / np.linalg.norm(static, axis=0)
    assert errors.max() < 0.01
    assert_allclose(errors[0] / errors[1], 4, rtol=0.1)


@pytest.mark.parametrize("rho", [0, 1e-9, 1e-100])
def test_on_and_next_to_the_axis(rho):
    """No divergence of H, and Faraday's law round a small circle, fix the small components."""
    radius, z = 0.3, 0.2
    r = np.hypot(radius, z)
    wave = radius**2 / 2 * np.exp(-1j * K * r)
    hz, slope = wave * (1 + 1j * K * r) / r**3, wave * z * ((K * r) ** 2 - 3 - 3j * K * r) / r**5
    field = fastimpl.loop.near_field(rho, 0, z, radius, 0)
    wanted = hz, -rho / 2 * slope, -1j * K * ETA * rho / 2 * hz
    assert_allclose((field.hz, field.hx, field.ey), wanted, rtol=1e-13)


@pytest.mark.parametrize("order", [0, 3, 7.3])
def test_amperes_and_gausss_laws_round_the_conductor(order):
    radius, off, phi = 5, 1e-3, 0.8
    angle = np.linspace(0, 2 * np.pi, 16, endpoint=False)
    point = *turned(radius + off * np.cos(angle), 0, phi), off * np.sin(angle)
    current = np.exp(-1j * order * phi)
    for field in (
        fastimpl.loop.near_field(*point, radius, order),
        fastimpl.loop.arc_field(*point, radius, 2, order),
    ):
        e_rho, h_rho = turned(field.ex, field.ey, -phi)[0], turned(field.hx, field.hy, -phi)[0]
        circulation = 2 * np.pi * off * np.mean(h_rho * np.sin(angle) - field.hz * np.cos(angle))
        flux = 2 * np.pi * off * np.mean(e_rho * np.cos(angle) + field.ez * np.sin(angle))
        assert_allclose(circulation, current, rtol=1e-3)
        assert_allclose(flux / ETA, order * current / (K * radius), atol=1e-3)


@pytest.mark.parametrize("order", [5, 20, 64])
def test_a_high_order_on_a_tiny_loop_is_a_multipole(order):
    """It grows as radius^order, and far away it is the far field, down to 1e-240."""
    r, theta = 9000.25, 1.2
    small, large = (
        np.array(fastimpl.loop.near_field(r * np.sin(theta), 0, r * np.cos(theta), radius, order))
        for radius in (1e-3, 2e-3)
    )
    assert_allclose(large[1] / small[1], 2.0**order, rtol=1e-4)
    far = fastimpl.loop.far_field(theta, 0, 1e-3, order).e_phi * np.exp(-1j * K * r) / r
    assert_allclose(small[1], far, rtol=order**2 / (K * r))
