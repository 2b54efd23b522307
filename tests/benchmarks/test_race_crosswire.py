"""The crossed wire against scipy's `quad`, and against itself far away."""

import math

import numpy as np
from numpy.testing import assert_allclose
from scipy import integrate, special

from fastimpl import ETA, crosswire

K = 2 * math.pi
DISTANCE, RADIUS, BETA_RATIO = WIRE = 0.5, 1e-3, 1.1
Q = K * math.sqrt(BETA_RATIO**2 - 1)
PEER = "scipy `quad` a point at 1e-10, for E_z alone"


def quad_ez(rho, z):
    """On the real axis, folded, with the source's own change of variable on either side of k."""

    def spectrum(s):
        p = math.hypot(s, Q)
        return s * math.exp(-DISTANCE * p) / p * math.sin(s * z)

    def radiating(angle):
        g = K * math.cos(angle)
        ratio = special.hankel2(0, g * rho) / special.hankel2(0, g * RADIUS)
        return spectrum(K * math.sin(angle)) * g * ratio

    def evanescent(angle):
        g = K * math.sinh(angle)
        return spectrum(K * math.cosh(angle)) * g * special.k0(g * rho) / special.k0(g * RADIUS)

    options = {"epsabs": 0, "epsrel": 1e-10, "limit": 500}
    inner = integrate.quad(radiating, 0, math.pi / 2, complex_func=True, **options)[0]
    outer = integrate.quad(evanescent, 0, math.acosh(1 + 5 / (DISTANCE + rho)), **options)[0]
    return -ETA * BETA_RATIO / (2 * math.pi) * (inner + outer)


def race_quad(race, work, rho, z, stride, at_least):
    sample = np.stack(np.broadcast_arrays(rho, z), axis=-1).reshape(-1, 2)
    ours, theirs = race(
        work,
        PEER,
        ours=lambda: crosswire.line_scattered(rho, z, *WIRE),
        peer=lambda: [quad_ez(*point) for point in sample[::stride].tolist()],
        scale=len(sample) / len(sample[::stride]),
        at_least=at_least,
    )
    assert_allclose(ours.e_z.ravel()[::stride], theirs, rtol=1e-9)


def test_map(race):
    axis = np.linspace(0.05, 10, 200)
    race_quad(race, "crossed wire, 200 × 200 map within 10 λ", axis[:, None], axis, 997, 1000)


def test_scattered_points(race):
    rho, z = np.random.default_rng(0).uniform(0.05, 10, (2, 2000))
    race_quad(race, "crossed wire, 2000 scattered points within 10 λ", rho, z, 50, 30)


def test_far_points(race):
    theta = np.pi * np.linspace(0.1, 0.499, 1000)

    def arc(r):
        return crosswire.line_scattered(r * np.sin(theta), r * np.cos(theta), *WIRE).e_z

    far, near = race(
        "crossed wire at r = 1000, θ ≥ 0.1π",
        "itself at r = 10",
        ours=lambda: arc(1000),
        peer=lambda: arc(10),
        at_most=5,
    )
    assert_allclose(far, crosswire.line_saddle(1000, theta, *WIRE), rtol=0.02)
    assert_allclose(near[0], quad_ez(10 * math.sin(theta[0]), 10 * math.cos(theta[0])), rtol=1e-9)
