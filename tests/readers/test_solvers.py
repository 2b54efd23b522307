"""Feko, CST, HFSS and COMSOL."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from emref import InputError


def first_row(table):
    return pytest.approx(table.coordinates.iloc[0].to_dict() | table.values.iloc[0].to_dict())


def test_feko_blocks_and_a_local_frame(load, sample):
    plain, turned = load(sample("feko.hfe")).tables
    assert (plain.kind, plain.frequency, plain.label) == ("near", 1e9, "near H, 1 GHz, cut")
    assert first_row(plain) == {"x": 1, "y": 0, "z": 0.25, "hx": 1 + 2j, "hy": 3 + 4j, "hz": 5 + 6j}
    # The local x, y and z are the global y, z and x, so rho points along z and phi along -y.
    assert first_row(turned) == {"x": 3, "y": 0, "z": 3, "hx": 4, "hy": -2j, "hz": 1}


def test_feko_pattern_and_its_phase_centre(load, sample):
    text = sample("feko.ffe")
    (table,) = load(text).tables
    assert table.kind == "far"
    assert table.values["gain"].tolist() == [1, 100]
    (raised,) = load(text.replace("#Result", "#Origin: (0, 0, 0.5)\n#Result")).tables
    assert_allclose(raised.values["e_theta"], [1j, 10j], atol=1e-14)


def test_feko_rcs_is_linear_or_decibels_as_the_field_shows(load, sample):
    text = sample("feko.ffe").replace("Gain", "RCS").replace("-9.9E+002", "0")
    linear = text.replace("0.0E+000\n", "1.0E+000\n").replace("2.0E+001", "1.0E+002")
    for version in (text, linear):
        (table,) = load(version).tables
        assert table.values["rcs"].tolist() == [1, 100]
        assert table.scattered_only


def test_cst_near_field_columns_go_by_name(load, sample):
    reading = load(sample("cst_near.txt"))
    assert reading.format == "CST near field"
    place = {"x": 1.5e-3, "y": 2e-3, "z": -3e-3}
    assert first_row(reading.tables[0]) == place | {"ex": 1 + 4j, "ey": 2 + 5j, "ez": 3 + 6j}


@pytest.mark.parametrize(
    ("quantity", "unit", "total", "e_theta"),
    [
        ("Dir.", "", {"directivity": 13}, 2j),
        ("Gain", "dB", {"gain": 10**1.3}, 10**0.2 * 1j),
        ("E   ", "V/m", {"e": 13}, 4j),
    ],
)
def test_cst_far_field_power_ratios(load, sample, quantity, unit, total, e_theta):
    text = sample("cst_far.txt").replace("Dir.", quantity).replace(")[  ", f")[{unit}")
    row = load(text).tables[0].values.iloc[0]
    assert row[[*total, "e_theta"]].to_dict() == pytest.approx(total | {"e_theta": e_theta})


def test_cst_source_has_phi_first(load, sample):
    low, high = load(sample("cst.ffs")).tables
    assert (low.frequency, high.frequency) == (1e9, 2e9)
    place = {"theta": 0, "phi": np.pi / 6}
    assert first_row(high) == place | {"e_theta": 1.5 + 2.5j, "e_phi": 3.5 + 4.5j}


def test_hfss_points_are_in_whichever_unit_spans_the_grid(load, sample, assert_same):
    text = sample("hfss.fld")
    reading = load(text)
    assert reading.tables[0].coordinates.iloc[-1].tolist() == [0.001, 0.002, 0.004]
    assert reading.tables[0].values["hz"].iloc[-1] == 5 + 6.5j
    assert_same(load(text.replace("0.00", "")), reading)
    lines = text.splitlines()
    bare = lines[:2] + [line.split(maxsplit=3)[3] for line in lines[2:]]
    assert_same(load("\n".join(bare)), reading)


def test_hfss_real_vectors_with_a_stated_unit(load):
    (table,) = load('Unit: "mm"\nVector data "Vector_E"\nNumElems 9\n1\t2\t3\t4\t5\tNan\n').tables
    assert table.coordinates.iloc[0].tolist() == [0.001, 0.002, 0.003]
    assert_allclose(table.values[["ex", "ey", "ez"]], [[4, 5, np.nan]])


@pytest.mark.parametrize("separator", [" ", ",", ", ", ";"])
def test_hfss_pattern_has_phi_fastest(load, sample, separator):
    _, table = load(sample("hfss.ffd").replace(" ", separator)).tables
    assert table.frequency == 2e9
    assert_allclose(np.degrees(table.coordinates), [[0, -180], [0, 180], [90, -180], [90, 180]])
    assert table.values["e_theta"].tolist() == [5 + 6j, 5.1 + 6j, 5.2 + 6j, 5.3 + 6j]


def test_hfss_reports(load, sample):
    low, high = load(sample("hfss_long.csv")).tables
    assert (low.kind, low.frequency, high.frequency) == ("far", 1e9, 2e9)
    assert first_row(low) == {"theta": np.pi / 6, "phi": 0, "e_theta": 0.5 - 0.25j, "gain": 10}
    front, side = load(sample("hfss_wide.csv")).tables
    assert first_row(front) == {"theta": np.pi / 6, "phi": 0, "e_phi": 2j}
    assert first_row(side) == {"theta": np.pi / 6, "phi": np.pi / 2, "e_phi": 4.5}
    assert (side.frequency, side.magnitudes) == (2.4e9, {"e_phi"})


def test_comsol_sweeps(load, sample):
    low, high = load(sample("comsol.txt")).tables
    assert (low.frequency, high.frequency, low.scattered_only) == (1e9, 2e9, True)
    assert first_row(low) == {"x": 1.5e-3, "y": 2e-3, "ez": 0.15 - 2.5j, "e": 3}
    (ring,) = load(sample("comsol.csv")).tables
    assert ring.frequency == 3e9
    assert first_row(ring) == {"rho": 0.5, "z": 1, "e_rho": 1.5 + 2.5j}


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("feko.ffe", "Theta Samples: 2", "Theta Samples: 3", "2 rows and should have 3"),
        ("feko.ffe", "Spherical", "Conical", "'conical' coordinates"),
        ("feko.hfe", "Magnetic Field Values", "Magnetic Vector Potential", "no electric or"),
        ("feko.hfe", "V-Vector: (0.0, 0.0", "V-Vector: (0.0, 1.0", "right angles"),
        ("cst.ffs", "\nFarfield", "\nMultipoles", "Multipoles"),
        ("hfss.fld", "Smooth(", "Conj(", "Conj.*--columns"),
        ("hfss.fld", "0.00", "0.0", "--length-unit"),
        ("hfss.fld", "2mm", "2deg", "not Cartesian"),
        ("hfss.ffd", "frequencies 2", "frequencies 3", "cut short before frequency 3"),
        ("comsol.txt", "% x ", "% Coordinates\n% x ", "as a spreadsheet"),
        ("comsol.csv", "Nodes,2", "Nodes,3", "cut short"),
        ("octave.txt", "(3,4)\n", "(3,4)\n# name: other\n", "second variable"),
    ],
)
def test_refusals(load, sample, name, old, new, message):
    with pytest.raises(InputError, match=message):
        load(sample(name).replace(old, new))
