"""What must hold for a wire whatever the formula."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import roots_legendre, sici

import fastimpl
from fastimpl import ETA, wire

pytestmark = pytest.mark.physics("wire")

K = 2 * np.pi
WIRES = [
    ("sinusoidal", 0.5),
    ("sinusoidal", 2.3),
    ("cosine", 0.7),
    ("cosine", 3.1),
    ("two_term", 0.05),
    ("two_term", 0.2738),
    ("two_term", 1.0),
    ("two_term_corrected", 0.7),
]
each_wire = pytest.mark.parametrize(("shape", "length"), WIRES)
RHO, Z = np.array([0.05, 0.3, 0.02, 2.0, 0.4]), np.array([0.013, -0.2, 1.9, 0.7, -6.0])


def halves(length, count=40):
    """Gauss nodes and weights along a wire, with a break at its centre."""
    x, w = roots_legendre(count)
    return np.concatenate([x - 1, x + 1]) * length / 4, np.tile(w, 2) * length / 4


def slope(function, step=1e-4):
    near, far = (function(h) - function(-h) for h in (step, 2 * step))
    return (8 * near - far) / (12 * step)


@each_wire
def test_maxwells_curl_equations(shape, length):
    def field(rho, z):
        return np.array(wire.near_field(rho, z, length, shape))

    e_rho, e_z, h_phi = field(RHO, Z)
    by_rho, by_z = slope(lambda h: field(RHO + h, Z)), slope(lambda h: field(RHO, Z + h))
    assert_allclose(by_z[0] - by_rho[1], -1j * K * ETA * h_phi, rtol=1e-6)
    assert_allclose(-by_z[2], 1j * K / ETA * e_rho, rtol=1e-6)
    assert_allclose(by_rho[2] + h_phi / RHO, 1j * K / ETA * e_z, rtol=1e-6)


@each_wire
def test_amperes_and_gausss_laws_at_the_wire(shape, length):
    rho, z = 1e-4, length * np.array([-0.31, 0.12, 0.27])
    field = wire.near_field(rho, z, length, shape)
    assert_allclose(2 * np.pi * rho * field.h_phi, wire.current(z, length, shape), atol=3e-4)
    charge = 1j * ETA / K * slope(lambda h: wire.current(z + h, length, shape), 1e-5)  # over ε
    assert_allclose(2 * np.pi * rho * field.e_rho, charge, atol=1e-3 * np.abs(charge).max())


@each_wire
def test_the_near_field_tends_to_the_far_field(shape, length):
    theta = np.array([0.3, 1.0, 2.2])
    far = wire.far_field(theta, length, shape)
    misses = []
    for r in (900.25, 9000.25):
        near = wire.near_field(r * np.sin(theta), r * np.cos(theta), length, shape)
        e_theta = near.e_rho * np.cos(theta) - near.e_z * np.sin(theta)
        got = np.array([e_theta, ETA * near.h_phi]) * r * np.exp(1j * K * r)
        misses.append(np.abs(got - [far.e_theta, ETA * far.h_phi]).max())
    assert misses[1] < 2e-3 * np.abs(far.e_theta).max()
    assert misses[0] / misses[1] == pytest.approx(10, rel=0.01)
    assert not far.e_phi.any()
    assert not far.h_theta.any()


@each_wire
def test_the_field_is_that_of_the_currents_elements(shape, length):
    z, weights = halves(length)
    positions, moments = np.outer(z, [0, 0, 1]), weights * wire.current(z, length, shape)
    summed = fastimpl.radiation.near_field(RHO + 0.4, 0, Z, positions, np.outer(moments, [0, 0, 1]))
    field = wire.near_field(RHO + 0.4, Z, length, shape)
    assert_allclose(field, [summed.ex, summed.ez, summed.hy], rtol=1e-9)


@each_wire
def test_the_gauss_rule_converges_at_sixth_order(shape, length):
    point = (0.4 * length, 0.45 * length, length, shape)
    exact = np.array(wire.near_field(*point))
    coarse, fine = (np.linalg.norm(wire.gauss_near_field(*point, n) - exact) for n in (24, 48))
    assert fine < 1e-7 * np.linalg.norm(exact)
    assert np.log2(coarse / fine) == pytest.approx(6, abs=0.3)


@each_wire
def test_self_resistance_carries_the_radiated_power(shape, length):
    cosine, weights = roots_legendre(80)
    far = wire.far_field(np.arccos(cosine), length, shape)
    power = np.pi * weights @ (far.e_theta * far.h_phi.conj()).real
    resistance = wire.mutual_impedance(1e-4, 0, length, length, shape).real
    assert resistance * wire.current(0, length, shape) ** 2 / 2 == pytest.approx(power, rel=1e-6)


@pytest.mark.parametrize("shape", ["sinusoidal", "cosine", "two_term", "two_term_corrected"])
@pytest.mark.parametrize(("spacing", "offset"), [(0.2, 0.1), (0.0, -0.9), (3.0, 1.0)])
def test_reciprocity(shape, spacing, offset):
    def reaction(source, probe, centre):
        z, weights = halves(probe)
        e_z = wire.near_field(spacing, centre + z, source, shape).e_z
        feeds = wire.current(0, source, shape) * wire.current(0, probe, shape)
        return -weights @ (e_z * wire.current(z, probe, shape)) / feeds

    impedance = wire.mutual_impedance(spacing, offset, 0.35, 0.8, shape)
    assert reaction(0.35, 0.8, offset) == pytest.approx(impedance, rel=1e-10)
    assert reaction(0.8, 0.35, -offset) == pytest.approx(impedance, rel=1e-10)


def test_half_wave_dipoles_side_by_side_follow_carters_formula():
    spacing = np.geomspace(1e-3, 100, 30)
    diagonal = np.hypot(spacing, 0.5)
    si, ci = sici(K * np.array([spacing, diagonal + 0.5, diagonal - 0.5]))
    expected = ETA / (4 * np.pi) * np.array([2, -1, -1]) @ (ci - 1j * si)
    assert_allclose(wire.mutual_impedance(spacing, 0, 0.5, 0.5, "sinusoidal"), expected, rtol=1e-9)


@pytest.mark.parametrize("length", [0.01, 0.2738, 0.5, 0.75, 1.0])
def test_the_coefficients_meet_the_conditions_that_define_them(length):
    a0, a1, gamma = wire.two_term_coefficients(length)
    z, weights = halves(length)

    def two_term(z):
        v = K * (length / 2 - z)
        return a1 * (np.sin(v) + a0 * v * np.cos(v))

    assert two_term(0.0) == pytest.approx(1)
    assert slope(two_term) * length == pytest.approx(0, abs=1e-8)
    assert_allclose(wire.current(z, length, "two_term"), two_term(np.abs(z)), atol=1e-10)
    moment = weights @ wire.current(z, length, "cosine")
    assert moment == pytest.approx(2 * length / np.pi)
    assert gamma * weights @ two_term(np.abs(z)) == pytest.approx(moment)
    assert weights @ wire.current(z, length, "two_term_corrected") == pytest.approx(moment)


@pytest.mark.parametrize("shape", ["cosine", "two_term", "two_term_corrected"])
def test_at_half_a_wavelength_every_shape_is_the_sinusoid(shape):
    expected = wire.near_field(RHO, Z, 0.5, "sinusoidal")
    assert_allclose(wire.near_field(RHO, Z, 0.5, shape), expected, rtol=1e-11)
