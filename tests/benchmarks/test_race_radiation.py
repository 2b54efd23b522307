import numpy as np
import pytest

from fastimpl import ETA, radiation

K = 2 * np.pi


def cloud(count):
    """Elements in a box 10 wavelengths wide."""
    rng = np.random.default_rng(0)
    return rng.uniform(-5, 5, (count, 3)), rng.normal(size=(count, 3, 2)) @ [1, 1j]


def assert_same(ours, theirs):
    assert np.linalg.norm(ours - theirs) < 1e-11 * np.linalg.norm(theirs)


def test_near_field_against_fmm3dpy(race):
    fmm3dpy = pytest.importorskip("fmm3dpy")
    positions, moments = cloud(1000)
    points = np.random.default_rng(1).uniform(-8, 8, (3, 10_000))

    def peer():
        """A from three sets of charges and -div A from dipoles, each with its gradient."""
        shared = {"zk": -K + 0j, "sources": positions.T, "targets": points[:, ::10], "pgt": 2}
        a = fmm3dpy.h3ddir(charges=moments.T, nd=3, **shared)
        divergence = fmm3dpy.h3ddir(dipvec=moments.T, **shared)
        e = -1j * K * ETA * (a.pottarg - divergence.gradtarg / K**2)
        h = [a.gradtarg[i, j] - a.gradtarg[j, i] for i, j in ((2, 1), (0, 2), (1, 0))]
        return e, np.array(h)

    ours, (e, h) = race(
        "`radiation.near_field`, 1e3 sources × 1e4 points",
        "fmm3dpy's direct sum, `h3ddir`",
        ours=lambda: radiation.near_field(*points, positions, moments),
        peer=peer,
        scale=10,
        at_least=1.5,
    )
    assert_same(np.array(ours[:3])[:, ::10], e)
    assert_same(np.array(ours[3:])[:, ::10], h)


def test_far_field_against_the_direct_sum(race):
    positions, moments = cloud(100_000)
    rng = np.random.default_rng(1)
    theta, phi = np.arccos(rng.uniform(-1, 1, 10_000)), rng.uniform(0, 2 * np.pi, 10_000)

    def peer():
        t, p = theta[::200], phi[::200]
        radial = np.array([np.sin(t) * np.cos(p), np.sin(t) * np.sin(p), np.cos(t)]).T
        n = sum(
            np.exp(1j * (K * radial @ places.T)) @ part
            for places, part in zip(np.split(positions, 200), np.split(moments, 200), strict=True)
        ).T
        n_theta = np.cos(t) * (n[0] * np.cos(p) + n[1] * np.sin(p)) - np.sin(t) * n[2]
        return (
            -1j * K * ETA / (4 * np.pi) * np.array([n_theta, n[1] * np.cos(p) - n[0] * np.sin(p)])
        )

    ours, theirs = race(
        "`radiation.far_field`, 1e5 sources in a 10 λ box × 1e4 directions",
        "the direct sum in numpy, `exp(1j * phases) @ moments` in blocks",
        ours=lambda: radiation.far_field(theta, phi, positions, moments),
        peer=peer,
        scale=200,
        at_least=50,
    )
    assert_same(np.array(ours[:2])[:, ::200], theirs)
