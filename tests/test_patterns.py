"""Pattern measures against textbook values."""

import functools

import numpy as np
import pytest
from scipy import special

import fastimpl
from emref import InputError, patterns
from fastimpl import ETA

HALF_WAVE = {"length": 0.5, "shape": "sinusoidal"}
E_PLANE = np.pi / 2


def rectangle(size, illumination="uniform"):
    return {"width": size, "height": size, "illumination": illumination, "mount": "ground"}


def circle(radius, illumination="uniform"):
    return {"radius": radius, "illumination": illumination, "mount": "ground"}


def test_a_short_dipole_from_a_users_function():
    def element(t, p):
        return 1j * ETA / 2 * np.sin(t), 0

    assert patterns.half_power_beamwidth(element) == pytest.approx(np.pi / 2, rel=1e-10)
    assert patterns.directivity(element) == pytest.approx(1.5, rel=1e-10)
    assert patterns.radiated_power(element) == pytest.approx(ETA * np.pi / 3, rel=1e-12)
    assert patterns.radiated_power(element, eta=2 * ETA) == pytest.approx(
        ETA * np.pi / 6, rel=1e-12
    )
    assert patterns.first_side_lobe(element) == pytest.approx(0, abs=1e-9)
    assert patterns.directivity(element, theta=[0, np.pi / 4], phi=1) == pytest.approx([0, 0.75])


def test_the_half_wave_dipole():
    cin = np.euler_gamma + np.log(2 * np.pi) - special.sici(2 * np.pi)[1]
    assert patterns.directivity("wire.far_field", **HALF_WAVE) == pytest.approx(4 / cin, rel=1e-9)
    assert 2 * patterns.radiated_power("wire.far_field", **HALF_WAVE) == pytest.approx(
        73.08, abs=0.005
    )
    width = patterns.half_power_beamwidth(fastimpl.wire.far_field, **HALF_WAVE)
    assert np.degrees(width) == pytest.approx(78.08, abs=0.005)


def test_a_far_fields_own_h_gives_its_power():
    bound = functools.partial(fastimpl.wire.far_field, **HALF_WAVE, eta=ETA / 2)
    assert 4 * patterns.radiated_power(bound) == pytest.approx(73.08, abs=0.005)


@pytest.mark.parametrize(
    ("name", "opening", "phi", "width", "side_lobe"),
    [
        ("rectangular", rectangle(200), E_PLANE, 0.886, -13.26),
        ("rectangular", rectangle(200, "te10"), 0, 1.189, -23.0),
        ("circular", circle(100), E_PLANE, 1.029, -17.57),
        ("circular", circle(100, "te11"), 0, 1.296, -26.13),
    ],
)
def test_beams_along_the_axis(name, opening, phi, width, side_lobe):
    name = f"aperture.{name}"
    assert 200 * patterns.half_power_beamwidth(name, phi=phi, **opening) == pytest.approx(
        width, abs=2e-3
    )
    assert patterns.first_side_lobe(name, phi=phi, **opening) == pytest.approx(side_lobe, abs=0.05)


def test_a_ground_plane_doubles_a_small_slots_directivity():
    assert patterns.directivity("aperture.circular", **circle(1e-3)) == pytest.approx(3, rel=1e-4)
    huygens = circle(1e-3) | {"mount": "free"}
    assert patterns.directivity("aperture.circular", **huygens) == pytest.approx(3, rel=1e-4)


def test_a_steered_row_of_isotropic_sources_has_their_count_as_directivity():
    def row(theta, phi, count):
        phase = np.pi * (np.sin(theta) * np.cos(phi - 0.3) - 0.437)
        return sum(np.exp(1j * n * phase) for n in range(count))

    assert patterns.directivity(row, count=9) == pytest.approx(9, rel=1e-9)


def test_cones_components_and_chosen_lobes():
    def field(theta, phi):
        return np.cos(3 * phi) * (2 + np.cos(phi) ** 101), np.sin(phi) * np.sin(theta)

    cone = {"theta": 1.0, "component": "e_theta"}
    assert patterns.half_power_beamwidth(field, **cone, toward=2) == pytest.approx(np.pi / 6)
    assert patterns.first_side_lobe(field, **cone) == pytest.approx(20 * np.log10(2 / 3))
    assert patterns.half_power_beamwidth(field, theta=1, component="e_phi") == pytest.approx(
        np.pi / 2
    )


def test_formula_arguments_take_units():
    opening = circle("3cm") | {"frequency": "29.9792458GHz"}
    widths = [patterns.half_power_beamwidth("aperture.circular", **o) for o in (opening, circle(3))]
    assert widths[0] == pytest.approx(widths[1], rel=1e-9)


def test_the_cross_section_of_a_plate():
    """Physical optics puts 2n̂ × H on the lit face, which gives 4π·area²/λ²."""
    area, wavelength, incident = 0.06, 0.03, 2j
    current = {"positions": [[0, 0, 0]], "electric": [[2 * incident / ETA * area, 0, 0]]}
    got = patterns.radar_cross_section(
        "radiation.far_field",
        theta=[0, np.pi / 3],
        incident=incident,
        wavelength=wavelength,
        **current,
    )
    assert got == pytest.approx(4 * np.pi * area**2 / wavelength**2 * np.array([1, 0.25]))


def cardioid(theta):
    return 1 + np.cos(theta)


@pytest.mark.parametrize(
    ("measure", "pattern", "keywords", "message"),
    [
        ("half_power_beamwidth", lambda theta: 1, {}, "never falls to half power"),
        ("half_power_beamwidth", lambda theta: 0, {}, "zero all along"),
        ("half_power_beamwidth", lambda theta: np.sinc(4000 * theta), {}, "too narrow"),
        ("half_power_beamwidth", cardioid, {"theta": 1, "phi": 0}, "not both"),
        ("half_power_beamwidth", cardioid, {"phi": [0, 1]}, "one angle"),
        ("half_power_beamwidth", cardioid, {"component": "e_phi"}, "one array"),
        ("half_power_beamwidth", cardioid, {"component": "ephi"}, "did you mean 'e_phi'"),
        ("first_side_lobe", cardioid, {}, "no side lobe"),
        ("first_side_lobe", lambda t: np.sin(t) ** 2 + np.cos(t) ** 2, {}, "no side lobe"),
        ("first_side_lobe", "aperture.circular", circle(0.1), "no side lobe"),
        ("radiated_power", lambda theta: np.where(theta > 2, np.nan, 1), {}, "not finite"),
        ("radiated_power", lambda theta: np.ones(3), {}, "one value for each direction"),
        ("radiated_power", lambda theta: (theta, theta, theta), {}, "far-field tuple"),
        ("radiated_power", lambda theta: theta < 1, {}, "larger tolerance"),
        ("radiated_power", cardioid, {"tolerance": 0}, "tolerance"),
        ("radiated_power", "loop.near_field", {"radius": 1}, "not a far field"),
        ("radiated_power", "loop.farfield", {}, "did you mean 'loop.far_field'"),
        ("radiated_power", "loop.far_field", {}, "needs radius"),
        ("radiated_power", "loop.far_field", {"radius": [1, 2]}, "one value"),
        ("radiated_power", np.ones(4), {}, "or a function"),
        ("directivity", lambda theta: 0, {}, "zero everywhere"),
        ("directivity", cardioid, {"phi": 1}, "give theta"),
    ],
)
def test_what_cannot_be_measured_is_refused(measure, pattern, keywords, message):
    with pytest.raises(InputError, match=message):
        getattr(patterns, measure)(pattern, **keywords)
