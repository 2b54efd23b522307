"""What the crossed wire's exact fields and currents must obey, whatever their formulas."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special

import fastimpl

pytestmark = pytest.mark.physics("crosswire")

K = 2 * np.pi
DISTANCE, RADIUS = 0.4, 1e-3
SOURCES = {"line": (1.5,), "dipole": (0.3,), "array": (1.2, 0.6, 7)}
every_source = pytest.mark.parametrize("kind", SOURCES)


def current(kind, z, radius=RADIUS):
    return getattr(fastimpl.crosswire, f"{kind}_current")(z, DISTANCE, radius, *SOURCES[kind])


def scattered(kind, rho, z, radius=RADIUS):
    formula = getattr(fastimpl.crosswire, f"{kind}_scattered")
    return formula(rho, z, DISTANCE, radius, *SOURCES[kind])


def incident_ez(kind, z):
    """On the wire's axis."""
    if kind != "array":
        return getattr(fastimpl.crosswire, f"{kind}_incident")(DISTANCE, 0, z, *SOURCES[kind]).ez
    ratio, half_length, count = SOURCES[kind]
    y, step = np.linspace(-half_length, half_length, count, retstep=True)
    fields = fastimpl.crosswire.dipole_incident(DISTANCE, 0, z[:, None], y).ez
    return fields @ (step * np.exp(-1j * ratio * K * y))


def radiated(points, direction, amperes, offset=(0, 0, 0)):
    """The field of an endless current, faded out so gently that its ends radiate nothing."""
    along, step = np.linspace(-40, 40, 3201, retstep=True)
    moments = step * amperes(along) * special.erfc((np.abs(along) - 25) / 3) / 2
    positions = np.outer(along, direction) + offset
    return fastimpl.radiation.near_field(*points, positions, np.outer(moments, direction))


POINTS = np.array([[0.9, -0.5, 1.4], [0.3, 0.8, -0.6], [0.7, -1.1, 0.05]])


def test_the_line_is_a_row_of_elements():
    elements = radiated(POINTS, [0, 1, 0], lambda y: np.exp(-1.5j * K * y))
    assert_allclose(fastimpl.crosswire.line_incident(*POINTS, 1.5), elements[:3], rtol=1e-6)


def test_the_dipole_is_one_element():
    element = fastimpl.radiation.near_field(*POINTS, [[0, 0.2, 0]], [[0, 1, 0]])
    assert_allclose(fastimpl.crosswire.dipole_incident(*POINTS, 0.2), element[:3], rtol=1e-12)


def test_the_far_incident_field_is_off_by_the_next_term_of_its_expansion():
    rho = np.array([20, 40])
    point, t = (0.6 * rho, 0.3, -0.8 * rho, 1.5), K * np.sqrt(1.25) * rho
    exact = np.array(fastimpl.crosswire.line_incident(*point))
    ratio = exact / np.array(fastimpl.crosswire.line_incident_far(*point))
    assert_allclose(8 * t * (ratio - 1), [[3, 3], [-1, -1], [3, 3]], rtol=0.01)


@every_source
def test_the_total_ez_vanishes_on_the_wire(kind):
    z = np.array([-2.6, -0.3, 1e-7, 0.05, 1.1])
    assert_allclose(scattered(kind, RADIUS, z).e_z, -incident_ez(kind, z), rtol=1e-9)


def test_line_total_has_no_ez_around_the_wire():
    phi, z = np.linspace(0, 2 * np.pi, 8, endpoint=False), np.array([[0.2], [-1.3]])
    x, y = DISTANCE + RADIUS * np.cos(phi), RADIUS * np.sin(phi)
    total = fastimpl.crosswire.line_total(x, y, z, DISTANCE, RADIUS, 1.5).ez.mean(axis=1)
    assert np.abs(total / incident_ez("line", z[:, 0])).max() < (K * RADIUS) ** 2


def test_line_total_is_the_field_of_both_currents():
    line = radiated(POINTS, [0, 1, 0], lambda y: np.exp(-1.5j * K * y))
    wire = radiated(POINTS, [0, 0, 1], lambda z: current("line", z), (DISTANCE, 0, 0))
    total = fastimpl.crosswire.line_total(*POINTS, DISTANCE, RADIUS, 1.5)
    assert_allclose(total, np.add(line[:3], wire[:3]), rtol=1e-6)


@every_source
def test_ampere_s_law_gives_the_current(kind):
    z, radius = np.array([-800, -3.3, 0.01, 0.4, 25]), 1e-5
    around = 2 * np.pi * radius * scattered(kind, radius, z, radius).h_phi
    assert_allclose(around, current(kind, z, radius), rtol=1e-6)


@every_source
def test_the_current_is_odd_in_z(kind):
    z = np.array([1e-12, 0.3, 7, 900])
    assert_allclose(current(kind, -z), -current(kind, z), rtol=1e-12)
    assert current(kind, 0) == 0
    assert_allclose(current(kind, 1e-12) * 1e6, current(kind, 1e-6), rtol=1e-9)


@every_source
def test_the_current_radiates_the_scattered_field(kind):
    rho, z = np.array([0.3, 1.5, 4]), np.array([0.6, -2, 1])
    field = radiated((rho, 0, z), [0, 0, 1], lambda along: current(kind, along))
    assert_allclose(scattered(kind, rho, z), (field.ex, field.ez, field.hy), rtol=1e-6)


@every_source
@pytest.mark.parametrize(("rho", "z"), [(0.2, 0.3), (2, -40), (300, 500)])
def test_the_scattered_field_obeys_maxwell_s_equations(kind, rho, z):
    step, weights = 1e-3, np.array([1, -8, 0, 8, -1]) / 12e-3
    shifts = step * np.arange(-2, 3)
    across, along = scattered(kind, rho + shifts, z), scattered(kind, rho, z + shifts)
    e_rho, e_z, h_phi = scattered(kind, rho, z)
    admittance, impedance = 1j * K / fastimpl.ETA, 1j * K * fastimpl.ETA
    curl_h = -weights @ along.h_phi, weights @ ((rho + shifts) * across.h_phi) / rho
    assert_allclose(curl_h, admittance * np.array([e_rho, e_z]), rtol=1e-6)
    assert_allclose(weights @ (along.e_rho - across.e_z), -impedance * h_phi, rtol=1e-6)


def test_two_dipoles_couple_reciprocally_through_the_wire():
    def ey(source, observer, z):
        rho = np.hypot(DISTANCE, observer)
        field = fastimpl.crosswire.dipole_scattered(rho, z, DISTANCE, RADIUS, source)
        return field.e_rho * observer / rho

    assert_allclose(ey(0.2, -3.1, 1.7), ey(-3.1, 0.2, -1.7), rtol=1e-10)


def test_the_array_tends_to_the_line():
    wire = (DISTANCE, RADIUS, 1.5)
    lengths, counts = np.array([5, 20]), np.array([202, 802])
    amperes = fastimpl.crosswire.array_current(0.7, *wire, lengths, counts)
    field = fastimpl.crosswire.array_scattered(0.5, 0.7, *wire, lengths, counts).e_z
    for array, line in (
        (amperes, fastimpl.crosswire.line_current(0.7, *wire)),
        (field, fastimpl.crosswire.line_scattered(0.5, 0.7, *wire).e_z),
    ):
        short, long = np.abs(array / line - 1)
        assert long < min(0.03, short / 8)
