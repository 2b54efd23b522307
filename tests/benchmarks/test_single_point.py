"""What a closed form costs at one point, beside its textbook expression in numpy.

The expressions take plain floats, check nothing and guard against no cancellation.
"""

import numpy as np
import pytest
from numpy import cos, exp, pi, sin, sqrt
from numpy.testing import assert_allclose
from scipy import special

from emref.catalogue._registry import lookup
from fastimpl import ETA

K = 2 * pi


def far(e_theta, e_phi):
    return e_theta, e_phi, -e_phi / ETA, e_theta / ETA


def two_term_coefficients(length):
    u = K * length / 2
    a0 = 1 / (u * np.tan(u) - 1)
    a1 = 1 / (sin(u) + a0 * u * cos(u))
    return a0, a1, 2 * u / (pi * (a1 * (1 - a0) * (1 - cos(u)) + a0 * a1 * u * sin(u)))


def wire_current(z, length, shape):
    return sin(K * (length / 2 - abs(z)))


def wire_near_field(rho, z, length, shape):
    l = length / 2
    r1, r2, r0 = np.hypot(rho, z - l), np.hypot(rho, z + l), np.hypot(rho, z)
    w1, w2, w0 = exp(-1j * K * r1), exp(-1j * K * r2), -2 * cos(K * l) * exp(-1j * K * r0)
    e_rho = 1j * ETA / (4 * pi * rho) * ((z - l) * w1 / r1 + (z + l) * w2 / r2 + z * w0 / r0)
    e_z = -1j * ETA / (4 * pi) * (w1 / r1 + w2 / r2 + w0 / r0)
    return e_rho, e_z, 1j / (4 * pi * rho) * (w1 + w2 + w0)


def wire_far_field(theta, length, shape):
    u = K * length / 2
    return far(1j * ETA / (2 * pi) * (cos(u * cos(theta)) - cos(u)) / sin(theta), 0)


def loop_far_field(theta, phi, radius, order):
    x = K * radius * sin(theta)
    c = -ETA * K * radius / 2 * 1j**order * exp(-1j * order * phi)
    below, above = special.jv(order - 1, x), special.jv(order + 1, x)
    return far(1j * c * cos(theta) * (below + above) / 2, c * (below - above) / 2)


def rectangular(theta, phi, width, height, illumination, mount):
    x, y = pi * width * sin(theta) * cos(phi), pi * height * sin(theta) * sin(phi)
    s = 1j * width * height * sin(x) / x * sin(y) / y
    return far(s * sin(phi), s * cos(phi) * cos(theta))


def circular(theta, phi, radius, illumination, mount):
    z = K * radius * sin(theta)
    s = 2j * pi * radius**2 * special.j1(z) / z
    return far(s * sin(phi), s * cos(phi) * cos(theta))


def disc(distance, radius):
    return exp(-1j * K * np.hypot(distance, radius)) - exp(-1j * K * distance)


def shadow_far(distance, area):
    return -1j * area / distance * exp(-1j * K * distance)


def line_incident(x, y, z, beta_ratio):
    q, rho = K * sqrt(beta_ratio**2 - 1), np.hypot(x, z)
    w = ETA * q / (2 * pi) * exp(-1j * K * beta_ratio * y)
    radial = w * beta_ratio * special.k1(q * rho) / rho
    return radial * x, 1j * w * q / K * special.k0(q * rho), radial * z


def line_saddle(r, theta, distance, radius, beta_ratio):
    p = K * sqrt(beta_ratio**2 - sin(theta) ** 2)
    wave = exp(-distance * p - 1j * K * r) / (p * r * special.hankel2(0, K * radius * sin(theta)))
    return beta_ratio * ETA * cos(theta) * wave


UNIFORM = {"illumination": "uniform", "mount": "ground"}
BARE = {
    "wire.two_term_coefficients": (two_term_coefficients, {}),
    "wire.current": (wire_current, {"shape": "sinusoidal"}),
    "wire.near_field": (wire_near_field, {"shape": "sinusoidal"}),
    "wire.far_field": (wire_far_field, {"shape": "sinusoidal"}),
    "loop.far_field": (loop_far_field, {}),
    "aperture.rectangular": (rectangular, UNIFORM),
    "aperture.circular": (circular, UNIFORM),
    "shadow.disc": (disc, {}),
    "shadow.far": (shadow_far, {}),
    "crosswire.line_incident": (line_incident, {}),
    "crosswire.line_saddle": (line_saddle, {}),
}


@pytest.mark.parametrize("name", BARE)
def test_single_point(race, name):
    bare, choices = BARE[name]
    formula = lookup(name)
    fast, arguments = formula.fast, formula.example | choices
    ours, theirs = race(
        ", ".join([f"`{name}`", *choices.values(), "one point"]),
        "the bare numpy expression",
        lambda: fast(**arguments),
        lambda: bare(**arguments),
        at_most=20,
    )
    assert_allclose(ours, theirs, rtol=1e-10)
