import numpy as np
import pytest
from numpy.testing import assert_allclose

from fastimpl import coordinates as c

X, Y, Z, *VECTOR = np.random.default_rng(0).normal(size=(6, 20))


def test_a_known_point():
    assert_allclose(c.cartesian_to_spherical(0, 3, 3), [3 * 2**0.5, np.pi / 4, np.pi / 2])
    assert_allclose(c.cartesian_to_cylindrical(0, -3, 1), [3, -np.pi / 2, 1])


def test_points_come_back():
    assert_allclose(c.spherical_to_cartesian(*c.cartesian_to_spherical(X, Y, Z)), [X, Y, Z])


@pytest.mark.parametrize("axis", range(3))
def test_unit_vectors_point_the_way_their_coordinate_grows(axis):
    point = np.array(c.cartesian_to_spherical(X, Y, Z))
    step = 1e-7 * np.eye(3)[axis][:, None]
    moved = np.array(c.spherical_to_cartesian(*point + step)) - [X, Y, Z]
    unit = c.vector_spherical_to_cartesian(*np.eye(3)[axis], *point[1:])
    assert_allclose(unit, moved / np.linalg.norm(moved, axis=0), atol=1e-6)


def test_complex_vectors_come_back():
    vector = np.array(VECTOR) * (1 + 2j)
    _, theta, phi = c.cartesian_to_spherical(X, Y, Z)
    spherical = c.vector_cartesian_to_spherical(*vector, theta, phi)
    assert_allclose(c.vector_spherical_to_cartesian(*spherical, theta, phi), vector)
