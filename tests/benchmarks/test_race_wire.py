"""The wire's near field against nec2c and against the two-term paper's Gauss rule."""

import shutil
import subprocess

import numpy as np
import pytest

from fastimpl import ETA, wire

LENGTH = 0.7
RHO, Z = np.meshgrid(0.01 + 0.008 * np.arange(250), -2 + 0.01 * np.arange(400))
CELLS = 620
WORK = "{} wire, E and H, 1e5 points from 0.01 λ"

# A passive wire in a plane wave, at wavelength 1. Its near field is the scattered field alone.
DECK = f"""CE
GW 1 21 0 0 {-LENGTH / 2} 0 0 {LENGTH / 2} 1e-3
GE 0
FR 0 1 0 0 299.8 0
EX 1 1 1 0 90 0 0
NE 0 250 1 400 0.01 0 -2 0.008 0 0.01
NH 0 250 1 400 0.01 0 -2 0.008 0 0.01
EN
"""


def worst_error(got, exact):
    got, exact = np.array(got), np.array(exact)
    e_error = np.linalg.norm((got - exact)[:2], axis=0) / np.linalg.norm(exact[:2], axis=0)
    return max(e_error.max(), np.abs(got[2] / exact[2] - 1).max())


def nec_fields(listing):
    """e_rho, e_z and h_phi from the two tables of a listing."""
    tables = []
    for title in ("NEAR ELECTRIC FIELDS", "NEAR MAGNETIC FIELDS"):
        rows = [row for row in listing.partition(title)[2].splitlines()[1:] if row.strip()]
        table = np.loadtxt(rows[3 : 3 + RHO.size])
        tables.append(table[:, 3::2] * np.exp(1j * np.radians(table[:, 4::2])))
    return np.array([tables[0][:, 0], tables[0][:, 2], tables[1][:, 1]])


@pytest.mark.skipif(not shutil.which("nec2c"), reason="nec2c is not installed")
@pytest.mark.parametrize(("shape", "target"), [("two_term", 10), ("cosine", 4)])
def test_against_nec2c(race, tmp_path, shape, target):
    """nec2c's time includes writing its listing, its only output, but not reading that back."""
    resource = pytest.importorskip("resource")
    (tmp_path / "wire.nec").write_text(DECK)

    def nec2c():
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        subprocess.run(["nec2c", "-i", "wire.nec", "-o", "wire.out"], cwd=tmp_path, check=True)
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before, None

    ours, _ = race(
        WORK.format(shape.replace("_", "-")),
        "nec2c, 21 segments, NE and NH",
        ours=lambda: wire.near_field(RHO, Z, LENGTH, shape),
        peer=nec2c,
        self_timed=True,
        at_least=target,
    )
    # nec2c finds the true current, so the two agree to the model's error, after one amplitude.
    in_volts = np.array([[1], [1], [ETA]])
    model = np.reshape(ours, (3, -1)) * in_volts
    solved = nec_fields((tmp_path / "wire.out").read_text()) * in_volts
    model *= np.vdot(model, solved) / np.vdot(model, model)
    assert np.linalg.norm(solved - model) < 0.1 * np.linalg.norm(model)


def test_against_the_gauss_rule(race):
    """The peer is emref's own tuned rule, on a sample that has the points nearest the wire."""
    sample = np.s_[:, ::125]
    ours, theirs = race(
        WORK.format("two-term"),
        f"the paper's Gauss rule, {CELLS} cells for 1e-9 (`gauss_near_field`)",
        ours=lambda: wire.near_field(RHO, Z, LENGTH, "two_term"),
        peer=lambda: wire.gauss_near_field(RHO[sample], Z[sample], LENGTH, "two_term", CELLS),
        scale=125,
        at_least=200,
    )
    exact = [values[sample] for values in ours]
    assert worst_error(theirs, exact) < 1e-9
    fewer = wire.gauss_near_field(RHO[sample], Z[sample], LENGTH, "two_term", CELLS - 40)
    assert worst_error(fewer, exact) > 1e-9
