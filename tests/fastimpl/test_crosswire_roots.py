"""The branch of each square root, and the Bessel functions on every sheet the contours reach."""

import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special

from fastimpl.crosswire._bessel import scaled_k
from fastimpl.crosswire._spectrum import line_root, radial_root


def continued(square, path, start):
    """The root of `square` that starts as `start`, followed along the path by its phase."""
    values = square(path)
    turn = np.unwrap(np.angle(values))
    return start * np.sqrt(np.abs(values / values[0])) * np.exp(0.5j * (turn - turn[0]))


def polygon(*corners):
    return np.concatenate([np.linspace(a, b, 200) for a, b in itertools.pairwise(corners)])


@pytest.mark.parametrize("zero", [0.0, -0.0])
def test_on_the_real_axis_the_wave_goes_out_or_decays(zero):
    s = np.array([complex(x, zero) for x in (-2.6, -0.6, 0, 0.6, 2.6)])
    assert_allclose(-1j * radial_root(s), [-2.4j, 0.8, 1, 0.8, -2.4j])
    assert_allclose(line_root(s, np.array(0.8)), np.hypot(s.real, 0.8))


@pytest.mark.parametrize(
    "corners",
    [
        pytest.param((0, 1 + 0.1j, 3 + 2j, 0.2 + 3j), id="first"),
        pytest.param((0, -0.9 + 2j), id="second, inside the cut"),
        pytest.param((0, -1 - 0.1j, -2 - 0.1j, -2 + 3j), id="second, beyond the cut"),
        pytest.param((0, -1 - 0.1j, -3 - 2j, -0.2 - 3j), id="third"),
        pytest.param((0, 0.9 - 2j), id="fourth, inside the cut"),
        pytest.param((0, 1 + 0.1j, 2 + 0.1j, 2 - 3j), id="fourth, beyond the cut"),
    ],
)
def test_each_quadrant_continues_the_real_axis(corners):
    path = polygon(*corners).astype(complex)
    assert_allclose(radial_root(path), continued(lambda s: s * s - 1, path, 1j))
    assert_allclose(line_root(path, np.array(0.3)), continued(lambda s: s * s + 0.09, path, 0.3))


def test_the_root_is_continuous_across_the_line_above_k():
    s = 1 + np.array([-1e-12, 0, 1e-12]) + 0.5j
    assert_allclose(radial_root(s), np.sqrt(s[1] ** 2 - 1))


@pytest.mark.parametrize("order", [0, 1])
def test_scaled_k_equals_scipy_s(order):
    size = np.concatenate([np.geomspace(1e-9, 1e6, 300), np.linspace(0.5, 19, 300)])
    x = size[:, None] * np.exp(0.75j * np.pi * np.linspace(-1, 1, 73))
    error = np.abs(scaled_k(order, x) / special.kve(order, x) - 1)
    assert (error < 3e-14 + 4e-16 * np.abs(x)).all()  # kve rounds a phase near the imaginary axis
