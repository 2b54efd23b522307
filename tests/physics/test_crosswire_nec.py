"""nec2c, on a wire 40 wavelengths long, finds the current that a dipole drives."""

import shutil
import subprocess

import numpy as np
import pytest

import fastimpl
from emref.readers._read import read_source

pytestmark = pytest.mark.physics("crosswire")

DISTANCE, RADIUS, SOURCE_Y = 0.5, 0.001, 0.3
# Without the KH card NEC takes segments over a wavelength apart for point dipoles.
DECK = f"""\
CM A long wire beside an element of 1 A m along y, at a wavelength of 1 m
CE
GW 1 600 {DISTANCE} 0 -20 {DISTANCE} 0 20 {RADIUS}
GE 0
FR 0 1 0 0 299.792458
KH 0 0 0 0 1000
EX 4 1 1 0 0 {SOURCE_Y} 0 0 90 1
XQ
EN
"""


def error_without_the_reflection(listing):
    """Relative L2 error for 0 < z < 8, once the ends' standing wave c·sin kz is fitted away."""
    (table,) = (t for t in read_source(listing).tables if t.kind == "current")
    near = table.coordinates["z"].between(0, 8, inclusive="neither")
    z, found = table.coordinates["z"][near].to_numpy(), table.values["current"][near].to_numpy()
    exact = fastimpl.crosswire.dipole_current(z, DISTANCE, RADIUS, SOURCE_Y)
    standing, residual = np.sin(2 * np.pi * z), found - exact
    residual -= standing * (standing @ residual) / (standing @ standing)
    return np.linalg.norm(residual) / np.linalg.norm(exact)


@pytest.mark.skipif(not shutil.which("nec2c"), reason="nec2c is not installed")
def test_nec2c_agrees_to_about_three_percent(tmp_path):
    (tmp_path / "wire.nec").write_text(DECK)
    subprocess.run(["nec2c", "-iwire.nec", "-owire.out"], cwd=tmp_path, check=True, timeout=300)
    assert error_without_the_reflection(tmp_path / "wire.out") < 0.035


def test_a_listing_with_800_segments_agrees_too(shared):
    error = error_without_the_reflection(shared / "solver-files/nec/long_wire.out")
    assert error < 0.03
