"""A file's points, components and frequencies are taken to the formula's."""

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.transform import Rotation

import emref
from emref.catalogue._registry import lookup
from fastimpl import coordinates, crosswire, cylinder, radiation, wire

POINTS = np.random.default_rng(0).uniform(-2, 2, (3, 30))
ORIGIN = np.array([0.3, -0.2, 0.1])
AXIS = np.array([2.0, -1.0, 2.0]) / 3
DIPOLE = {"length": 0.5, "shape": "cosine"}
PLACED = {"origin": ORIGIN, "axis": 5 * AXIS, "tolerance": 1e-9}


def elements(axis=AXIS):
    """The dipole in the file's frame, as elements: their field needs no change of frame."""
    nodes, weights = np.polynomial.legendre.leggauss(40)
    moments = np.cos(np.pi * nodes / 2) * weights / 4
    return ORIGIN + np.outer(nodes / 4, axis), np.outer(moments, axis)


FIELD = radiation.near_field(*POINTS, *elements())


@pytest.mark.parametrize("axis", [AXIS, (0, 1, 0), (0, 0, 1), (0, 0, -1)])
def test_cartesian_components_about_a_moved_and_tilted_wire(axis):
    data = (
        dict(zip("xyz", POINTS, strict=True))
        | radiation.near_field(*POINTS, *elements(axis))._asdict()
    )
    result = emref.verify(data, "wire.near_field", **DIPOLE, **PLACED | {"axis": axis})
    assert result
    assert list(result.scores["quantity"]) == ["E", "H"]


def test_spherical_and_cylindrical_files():
    r, theta, phi = coordinates.cartesian_to_spherical(*POINTS)
    parts = coordinates.vector_cartesian_to_spherical(*FIELD[:3], theta, phi)
    spherical = dict(
        zip(["r", "theta", "phi", "e_r", "e_theta", "e_phi"], (r, theta, phi, *parts), strict=True)
    )
    assert emref.verify(spherical, "wire.near_field", **DIPOLE, **PLACED)
    h_rho, h_phi, hz = coordinates.vector_cartesian_to_cylindrical(*FIELD[3:], phi)
    cylindrical = {"rho": np.hypot(*POINTS[:2]), "phi": phi, "z": POINTS[2]}
    cylindrical |= {"h_rho": h_rho, "h_phi": h_phi, "hz": hz}
    assert emref.verify(cylindrical, "wire.near_field", **DIPOLE, **PLACED)


def test_a_pattern_through_the_poles_and_at_negative_theta():
    theta, phi = np.meshgrid(np.linspace(-np.pi, np.pi, 13), [0, 1, 4])
    flip = np.where(theta < 0, -1, 1)
    pattern = radiation.far_field(np.abs(theta), phi + np.pi * (theta < 0), *elements())
    data = {
        "theta": theta,
        "phi": phi,
        "e_theta": flip * pattern.e_theta,
        "e_phi": flip * pattern.e_phi,
    }
    assert emref.verify(data, "wire.far_field", **DIPOLE, **PLACED)
    odd = np.sign(theta) * wire.far_field(np.abs(theta), **DIPOLE).e_theta
    assert emref.verify({"theta": theta, "e_theta": odd}, "wire.far_field", **DIPOLE)


def test_the_x_axis_turns_a_formula_that_is_not_symmetric():
    positions, moments = POINTS.T[:3] / 10, POINTS.T[3:6] + 0j
    turn = Rotation.from_rotvec([0.3, 1.0, -2.0])
    field = radiation.near_field(*POINTS, turn.apply(positions), turn.apply(moments.real))
    x_axis, _, axis = turn.apply(np.eye(3))
    call = dict(zip("xyz", POINTS, strict=True)) | {"positions": positions, "electric": moments}
    assert emref.verify(field, "radiation.near_field", axis=axis, x_axis=x_axis, **call)


def test_sources_come_from_a_file(tmp_path):
    columns = lookup("radiation.far_field").arguments
    name = next(a.columns[2] for a in columns if a.name == "electric")
    (tmp_path / "s.csv").write_text(f"x,y,z,{name}_re,{name}_im\n0,0,0.1,1,2\n")
    theta = np.linspace(0, 3, 9)
    pattern = radiation.far_field(theta, 0.0, [[0, 0, 0.1]], [[0, 0, 1 + 2j]])
    result = emref.verify(
        pattern, "radiation.far_field", theta=theta, phi="0deg", sources=tmp_path / "s.csv"
    )
    assert result
    assert result.arguments == {"theta": "9 values", "phi": 0, "sources": str(tmp_path / "s.csv")}


def test_radii_are_measured_from_a_crossed_wires_own_axis():
    geometry = {"distance": 0.3, "radius": 1e-3, "source_y": 0.2}
    x, y, z = POINTS[:, :8]
    field = crosswire.dipole_scattered(np.hypot(x - 0.3, y), z, **geometry)
    ex = field.e_rho * np.cos(np.arctan2(y, x - 0.3))
    data = {"x": x, "y": y, "z": z, "ex": ex, "ez": field.e_z}
    assert emref.verify(data, "crosswire.dipole_scattered", tolerance=1e-8, **geometry)
    own = {"rho": np.hypot(x - 0.3, y), "z": z - 1, "ez": field.e_z}
    assert emref.verify(own, "crosswire.dipole_scattered", origin="0,0,-1", **geometry)


def test_one_component_says_nothing_of_the_others():
    call = {
        "r": np.linspace(20, 30, 5),
        "theta": 0.4,
        "distance": 0.3,
        "radius": 1e-3,
        "source_y": 0.2,
    }
    ez = crosswire.dipole_saddle(**call)
    result = emref.verify({"ez": ez, "e_rho": ez}, "crosswire.dipole_saddle", **call)
    assert (result.verdict, result.not_compared) == ("pass", ("the column e_rho",))


def test_a_missing_coordinate_is_noted_or_asked_for():
    x = np.linspace(0.1, 1, 10)
    data = {"x": x, "ez": wire.near_field(x, 0.2, **DIPOLE).e_z}
    with pytest.raises(emref.InputError, match=r"no column z.*give z=\.\.\."):
        emref.verify(data, "wire.near_field", **DIPOLE)
    result = emref.verify(data, "wire.near_field", z="20cm", **DIPOLE)
    assert result
    assert "The data have no y: it is taken to be 0." in result.notes
    assert not emref.verify(data, "wire.near_field", z="20cm", y="30cm", **DIPOLE)


def test_ranges_make_a_grid_for_data_without_coordinates():
    rho, z = np.meshgrid([0.1, 0.2, 0.3], [0.0, 0.5], indexing="ij")
    frame = pd.DataFrame({"ez": wire.near_field(rho, z, **DIPOLE).e_z.ravel()})
    assert emref.verify(frame, "wire.near_field", rho="0.1:0.3:3", z="0,0.5", **DIPOLE)
    with pytest.raises(emref.InputError, match="6 rows, but rho and z make 8 points"):
        emref.verify(frame, "wire.near_field", rho="0.1:0.3:4", z="0,0.5", **DIPOLE)


def test_each_frequency_is_scored_and_the_worst_counts():
    phi, frequency = (a.ravel() for a in np.meshgrid(np.linspace(0, 3, 30), [1e9, 2e9]))
    width = cylinder.echo_width(phi, 0.1, "tm", wavelength=299792458 / frequency)
    data = {
        "phi": phi,
        "frequency": frequency,
        "echo_width": width * np.where(frequency > 1e9, 1.005, 1),
    }
    call = {"formula": "cylinder.echo_width", "radius": 0.1, "polarization": "tm"}
    result = emref.verify(data, **call)
    assert list(result.scores["l2"]) == pytest.approx([0, 0.005])
    assert (result.error.l2, result.points) == (pytest.approx(0.005), 60)
    assert emref.verify(data, frequency="1GHz", **call).points == 30
    with pytest.raises(emref.InputError, match="not the one given"):
        emref.verify(data, frequency="3GHz", **call)


def test_any_argument_can_be_a_column():
    radius = np.linspace(0.1, 2, 20)
    data = {"radius": radius, "rcs": cylinder.echo_width(np.pi, radius, "te")}
    assert emref.verify(data, "cylinder.echo_width", phi="180deg", polarization="te")
    with pytest.raises(emref.InputError, match="radius is a column"):
        emref.verify(data, "cylinder.echo_width", phi="180deg", polarization="te", radius=1)
