"""The cylinder's twins beside scipy, treams and plain mpmath."""

import json
import os
import subprocess

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special

import fastimpl
import refimpl

K = 2 * np.pi
RADIUS = 100 / K
RHO = RADIUS * np.linspace(1.01, 10, 10_000)
PHI = np.random.default_rng(0).uniform(-np.pi, np.pi, RHO.size)
LAST = 140  # the peers stop here, which is just enough for 1e-12
WORK = "cylinder, ka = 100, {} field at 1e4 distinct radii"

TREAMS = """
import json, sys, time
import numpy as np
import treams

radius, last, points = json.load(sys.stdin)
k, conductor, vacuum = 2 * np.pi, treams.Material(1e16, 1e-16), treams.Material()
matrix = treams.TMatrixC.cylinder(0, last, k, radius, [conductor, vacuum])
wave = treams.plane_wave([k, 0, 0], [0, 0, 1], k0=k, material=vacuum, poltype=matrix.poltype)
scattered = matrix @ wave.expand(matrix.basis)
start = time.process_time()
field = np.asarray(scattered.efield(np.array(points)))[:, 2].conj()  # its time goes as exp(-iωt)
json.dump([time.process_time() - start, field.real.tolist(), field.imag.tolist()], sys.stdout)
"""


def ours(part="scattered"):
    return fastimpl.cylinder.plane_wave(RHO, PHI, RADIUS, "tm", part)


@pytest.mark.parametrize("part", ["scattered", "total"])
def test_against_scipy(race, part):
    sample = slice(None, None, 10)
    rho, phi = RHO[sample], PHI[sample]

    def peer():
        n = np.arange(LAST + 1)
        weights = (
            np.where(n, -2, -1) * (-1j) ** (n % 4) * special.jv(n, 100) / special.hankel2(n, 100)
        )
        field = (special.hankel2(n, K * rho[:, None]) * np.cos(n * phi[:, None])) @ weights
        return field + np.exp(-1j * K * rho * np.cos(phi)) if part == "total" else field

    against = "scipy `hankel2` over orders × points"
    got, wanted = race(WORK.format(part), against, lambda: ours(part), peer, scale=10, at_least=120)
    assert_allclose(got[sample], wanted, rtol=0, atol=1e-11)


@pytest.mark.skipif(
    not os.environ.get("EMREF_TREAMS_PYTHON"), reason="EMREF_TREAMS_PYTHON is unset"
)
def test_against_treams(race):
    sample = slice(None, None, 50)
    points = np.stack([RHO * np.cos(PHI), RHO * np.sin(PHI), 0 * RHO], axis=1)[sample]

    def peer():
        """Only the field is timed, not the T-matrix."""
        command = [os.environ["EMREF_TREAMS_PYTHON"], "-c", TREAMS]
        given = json.dumps([RADIUS, LAST, points.tolist()])
        answer = subprocess.check_output(command, input=given, text=True, timeout=300)
        seconds, real, imaginary = json.loads(answer)
        return seconds, np.array(real) + 1j * np.array(imaginary)

    against = "treams, `Material(1e16, 1e-16)`"
    got, wanted = race(
        WORK.format("scattered"), against, ours, peer, scale=50, at_least=2000, self_timed=True
    )
    assert_allclose(got[sample], wanted, rtol=0, atol=1e-10)


def test_reference_against_mpmath(race):
    rho, phi, radius = 48.0, 0.5, 150 / K

    def peer():
        """One pass at 30 digits, where the reference makes two at more to check itself."""
        with mp.workdps(30):
            ka, x = 2 * mp.pi * radius, 2 * mp.pi * rho
            return mp.fsum(
                (-2 if n else -1)
                * mp.expjpi(-mp.mpf(n) / 2)
                * mp.besselj(n, ka)
                / mp.hankel2(n, ka)
                * mp.hankel2(n, x)
                * mp.cos(n * mp.mpf(phi))
                for n in range(212)
            )

    got, wanted = race(
        "`refimpl` cylinder, ka = 150",
        "one mpmath Bessel call an order",
        lambda: refimpl.cylinder.plane_wave(rho, phi, radius, "tm", "scattered"),
        peer,
        at_least=10,
    )
    assert abs(got - wanted) < 1e-26
