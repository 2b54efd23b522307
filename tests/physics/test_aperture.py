"""An opening's pattern is the far field of its sampled currents."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special

import fastimpl

pytestmark = pytest.mark.physics("aperture", "radiation")

MEDIUM = {"wavelength": 0.8, "eta": 250.0}
CHI = special.jnp_zeros(1, 1)[0]
NODES, WEIGHTS = np.polynomial.legendre.leggauss(32)
WIDTH, HEIGHT, RADIUS = 2.1, 1.3, 1.1
POLES = np.arcsin([0.4 / WIDTH, CHI * 0.8 / (2 * np.pi * RADIUS)])
THETA = np.array([0, 0.1, 0.5, 1.0, 1.5, 1.7, 2.9, *POLES])
PHI = np.array([0.3, 1.0, 2.5, -2.0, -0.7, 0.9, 2.0, 0, 0.4])


def rectangle(illumination):
    x, y = np.meshgrid(NODES * WIDTH / 2, NODES * HEIGHT / 2)
    ey = np.cos(np.pi * x / WIDTH * (illumination == "te10"))
    return x, y, np.outer(WEIGHTS, WEIGHTS) * WIDTH * HEIGHT / 4, 0 * ey, ey


def circle(illumination):
    t, angle = np.meshgrid((1 + NODES) / 2, np.arange(48) * np.pi / 24)
    radial, around = np.sin(angle), np.cos(angle)
    if illumination == "te11":
        radial = radial * 2 * special.j1(CHI * t) / (CHI * t)
        around = around * 2 * special.jvp(1, CHI * t)
    ex, ey, _ = fastimpl.coordinates.vector_cylindrical_to_cartesian(radial, around, 0, angle)
    areas = RADIUS**2 * t * WEIGHTS * np.pi / 48
    return RADIUS * t * np.cos(angle), RADIUS * t * np.sin(angle), areas, ex, ey


@pytest.mark.parametrize("mount", ["ground", "free"])
@pytest.mark.parametrize(
    ("name", "sizes", "sample", "illumination"),
    [
        ("rectangular", (WIDTH, HEIGHT), rectangle, "uniform"),
        ("rectangular", (WIDTH, HEIGHT), rectangle, "te10"),
        ("circular", (RADIUS,), circle, "uniform"),
        ("circular", (RADIUS,), circle, "te11"),
    ],
)
def test_the_pattern_is_that_of_the_sampled_currents(name, sizes, sample, illumination, mount):
    x, y, areas, ex, ey = (part.ravel() for part in sample(illumination))
    positions, e = np.column_stack([x, y, 0 * x]), np.column_stack([ex, ey, 0 * x]) * areas[:, None]
    crossed = np.cross([0, 0, 1], e)
    if mount == "ground":
        currents, seen = (None, -2 * crossed), np.pi / 2 > THETA
    else:
        currents, seen = (np.cross([0, 0, 1], crossed) / MEDIUM["eta"], -crossed), True
    wanted = seen * np.array(
        fastimpl.radiation.far_field(THETA, PHI, positions, *currents, **MEDIUM)
    )
    got = getattr(fastimpl.aperture, name)(THETA, PHI, *sizes, illumination, mount, **MEDIUM)
    assert_allclose(got, wanted, rtol=1e-10, atol=1e-15)
