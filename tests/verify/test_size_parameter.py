"""Sweeps over ka, and over the radius."""

import numpy as np
import pandas as pd
import pytest

import emref
from fastimpl import cylinder, sphere

KA, GLASS = np.linspace(0.3, 6, 24), 2.25 - 0.1j
QSCA = sphere.efficiencies(KA / (2 * np.pi), GLASS).scattering
TIGHT = {"tolerance": 1e-9, "strict": True}


def verdict(columns, formula="sphere.efficiencies", **problem):
    return emref.verify(pd.DataFrame(columns), formula, **{"permittivity": GLASS} | problem)


@pytest.mark.parametrize("heading", ["x", "ka", "size parameter"])
@pytest.mark.parametrize("known", [{}, {"radius": "2mm"}, {"frequency": "3GHz"}])
def test_ka_gives_whichever_is_not_known(heading, known):
    assert verdict({heading: KA, "Qsca": QSCA}, **known, **TIGHT)
    assert not verdict({heading: KA[::-1], "Qsca": QSCA}, **known)


def test_ka_is_of_the_outer_radius_in_the_surroundings():
    wavelength = 2 * np.pi * 0.3 / KA
    q = sphere.efficiencies(0.2, GLASS / 1.77, layers=[(0.1, 4 / 1.77)], wavelength=wavelength)
    data = {"ka": KA, "Csca": q.scattering * np.pi * 0.09}
    assert verdict(data, radius=0.2, layers="4@0.1", background=1.77, **TIGHT)


def test_ka_beside_a_conducting_cylinder():
    width = cylinder.echo_width(np.pi, KA / (2 * np.pi), "tm")
    data = pd.DataFrame({"ka": KA, "echo_width": width})
    assert emref.verify(data, "cylinder.echo_width", phi="180deg", polarization="tm", **TIGHT)


def test_ka_is_not_used_beside_a_radius_and_a_wavelength():
    data = {"wavelength [m]": 2 * np.pi / KA, "Qsca": QSCA}
    assert not verdict(data | {"ka": KA.round(4)}, radius=1).notes
    result = verdict(data | {"ka": 2 * KA}, radius=1, tolerance=1e-9)
    assert result
    assert "ka is not k times the radius" in result.notes[0]


@pytest.mark.parametrize(
    ("ka", "problem", "cause"),
    [(KA - 0.3, {}, "positive, and is not in row 1"), (KA, {"layers": "4@0.1"}, "no room")],
)
def test_an_impossible_ka_is_refused(ka, problem, cause):
    with pytest.raises(emref.InputError, match=cause):
        verdict({"ka": ka, "Qsca": QSCA}, **problem)


@pytest.mark.parametrize("sweep", [{"radius": KA / (2 * np.pi)}, {"ka": KA}])
def test_a_sweep_over_sizes_is_diagnosed(sweep):
    result = verdict(sweep | {"Qsca": QSCA}, permittivity=2.25)
    assert result.diagnoses["kind"].iloc[0] == "permittivity"
    assert "permittivity=2.25-0.1j" in result.diagnoses["message"].iloc[0]


@pytest.mark.parametrize("known", [{}, {"radius": 0.01}])
def test_no_argument_is_offered_that_ka_would_undo(known):
    message = " ".join(verdict({"ka": 2 * KA, "Qsca": QSCA}, **known).diagnoses["message"])
    assert "0.5 times" in message
    assert "=" not in message
