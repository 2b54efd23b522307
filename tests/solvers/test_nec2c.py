"""nec2c is run on the decks in examples/, and its output verified."""

import pytest

import emref
from emref.testing import assert_matches

GRID = "NE 0 5 1 4 0.1 0 0 0.2 0 0.15"
VARIANTS = {
    "slope-discontinuity source": ("dipole", ("EX 0", "EX 5")),
    "current source": ("dipole", ("EX 0 1 13 0 1 0", "EX 4 1 1 0 0.3 0.3 0 40 90 1")),
    "loaded": ("dipole", ("FR 0", "LD 4 1 5 5 200 -300\nFR 0")),
    "scaled": ("dipole", ("GE 0", "GS 0 0 0.9\nGE 0")),
    "on and in the wire": ("dipole", (GRID, "NE 0 3 1 9 0 0 0.003 0.0001 0 0.035")),
    "very distant": ("dipole", (GRID, "NE 0 3 1 1 4000 0 0 3000 0 0"), ("299.8", "299.79246")),
    "extended kernel": ("radials", ("FR 0", "EK 0\nFR 0")),
}


@pytest.mark.parametrize("deck", ["dipole", "scatterer", "radials", "helix_and_loop"])
def test_fields_are_those_of_the_listings_own_currents(nec2c, deck):
    result = assert_matches(nec2c(deck), tolerance="0.1%")
    assert len(result.scores) >= 2


@pytest.mark.parametrize("variant", VARIANTS)
def test_other_sources_and_places(nec2c, variant):
    assert_matches(nec2c(*VARIANTS[variant]), tolerance="0.1%")


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (("GE 0", "GM 0 0 0 0 0 0 0 1 0\nGE 1\nGN 1"), "ground"),
        (("GE 0", "SP 0 0 1 1 1 0 0 0.01\nGE 0"), "patches"),
        (("FR 0", "PT 0 1 1 5\nFR 0"), "PT card"),
    ],
)
def test_what_cannot_be_radiated_is_refused(nec2c, edit, words):
    with pytest.raises(emref.InputError, match=words):
        emref.verify(nec2c("dipole", edit))


def test_a_scatterer_carries_nearly_the_cosine_current(nec2c):
    listing = nec2c("scatterer")
    call = {"formula": "wire.near_field", "length": 0.7, "fit_scale": True, "tolerance": "3%"}
    assert_matches(listing, shape="cosine", **call)
    assert not emref.verify(listing, shape="sinusoidal", **call)


def test_refining_a_dipole_meets_the_floor_of_model_error(nec2c):
    runs = {
        0.5 / n: nec2c("dipole", ("GW 1 25", f"GW 1 {n}"), ("EX 0 1 13", f"EX 0 1 {n // 2 + 1}"))
        for n in (21, 41, 81)
    }
    study = emref.converge(
        runs, "wire.near_field", length=0.5, shape="sinusoidal", fit_scale=True, tolerance="5%"
    )
    assert study
    assert "floor" in study.warnings[0]
