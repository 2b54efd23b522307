"""Stacks whose answer hangs on what rounding would hide, against values known in closed form."""

import cmath
import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import fastimpl
import refimpl

each_twin = pytest.mark.parametrize("twin", [fastimpl, refimpl], ids=["fast", "reference"])


@each_twin
@pytest.mark.parametrize("thickness", [0.1, 5, 20])
def test_a_matched_absorber_returns_only_the_echo_of_its_wall(twin, thickness):
    film = 2 - 2j
    r = twin.planar.coefficients(0, "te", math.inf, layers=[(thickness, film, film)]).r
    assert_allclose(complex(r), -cmath.exp(-4j * math.pi * film * thickness), rtol=1e-12)


@each_twin
@pytest.mark.parametrize("polarization", ["te", "tm"])
@pytest.mark.parametrize("thickness", [0.25, 4, 20])
def test_a_film_of_opposite_constants_undoes_an_opaque_one(twin, polarization, thickness):
    pair = [(thickness, -4, 1), (thickness, 4, -1)]
    through = twin.planar.coefficients(0.3, polarization, 1, layers=pair).t
    assert_allclose(complex(through), 1, rtol=1e-12)


def test_a_lossless_resonance_of_any_sharpness_returns_all_the_power():
    gap, core, sine_square = 0.1, 0.9, 0.5
    across, decay = math.sqrt(core - sine_square), math.sqrt(sine_square - gap)
    tuned = math.atan(decay / across) / (math.pi * across)
    films = [(np.linspace(0.5, 6, 12)[:, None], gap), (tuned + np.arange(-9, 9) * 1e-16, core)]
    result = fastimpl.planar.coefficients(math.pi / 4, "te", gap, layers=films)
    assert np.abs(result.t).max() > 1e6
    assert_allclose(result.reflectance, 1, rtol=1e-14)


@pytest.mark.skipif(np.finfo(np.longdouble).eps > 1e-18, reason="needs a wide long double")
def test_a_sweep_across_a_cavity_agrees_with_the_reference_on_its_peak():
    high, low = (0.25 / 3, 9), (0.25 / 1.5, 2.25)
    films = [high, low] * 10 + [(0.5 / 3, 9)] + [low, high] * 10
    wavelengths = np.append(np.linspace(0.9, 1.1, 200), 1 + np.arange(-2, 3) * 1e-9)
    sweep = fastimpl.planar.coefficients(0, "te", 1, layers=films, wavelength=wavelengths)
    for wavelength, got in zip(wavelengths[-5:], sweep.transmittance[-5:], strict=True):
        exact = refimpl.planar.coefficients(0, "te", 1, layers=films, wavelength=wavelength)
        assert got == pytest.approx(float(exact.transmittance), rel=1e-12)
