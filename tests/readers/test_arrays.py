"""Frames, mappings, npz and Meep's HDF5."""

import io

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from emref import InputError
from emref.readers._read import read_source

GRID = np.arange(6).reshape(3, 2) * (1 + 2j)


def npz(**arrays):
    stream = io.BytesIO()
    np.savez_compressed(stream, **arrays)
    return stream.getvalue()


def hdf5(arrays):
    stream = io.BytesIO()
    with pytest.importorskip("h5py").File(stream, "w") as file:
        for name, array in arrays.items():
            parts = {".r": array.real, ".i": array.imag} if np.iscomplexobj(array) else {"": array}
            for suffix, part in parts.items():
                file[name + suffix] = part
    return stream.getvalue()


def test_bare_angles_are_radians_in_memory_and_degrees_in_a_file(load):
    arrays = {"theta": [90.0], "Etheta": [1j]}
    assert read_source(arrays).tables[0].coordinates["theta"][0] == 90
    assert load(npz(**arrays)).tables[0].coordinates["theta"][0] == np.pi / 2


@pytest.mark.parametrize(
    "points",
    [
        {"x": [1, 2, 3], "y": [4, 5]},
        {"y": [4, 5], "x": [[1], [2], [3]]},
        dict(zip("xy", np.meshgrid([1, 2, 3], [4, 5], indexing="ij"), strict=True)),
    ],
)
def test_grids(points):
    (table,) = read_source(points | {"z": 7, "ez": GRID}).tables
    assert table.coordinates.iloc[3].to_dict() == {"x": 2, "y": 5, "z": 7}
    assert table.values["ez"][3] == GRID[1, 1]


def test_a_frame_with_an_index_text_and_numbers_in_strings():
    frame = pd.DataFrame({"x [mm]": [1, 2], "Ez": ["1+2i", "(3,4)"], "shape": "cosine"})
    (table,) = read_source(frame.set_index("x [mm]")).tables
    assert table.coordinates["x"].tolist() == [0.001, 0.002]
    assert table.values.to_dict("list") == {"ez": [1 + 2j, 3 + 4j]}


def test_column_vectors_and_masks():
    masked = np.ma.array([[1.0], [2.0]], mask=[[False], [True]])
    assert_allclose(read_source({"x": [1, 2], "ez": masked}).tables[0].values["ez"], [1, np.nan])


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ({"x": [1, 2], "y": [3, 4], "ez": np.eye(2)}, "which axis.*meshgrid"),
        ({"x": [1, 2], "ez": [1, 2, 3]}, "shapes do not fit"),
        ({"x": [[1], [2, 3]]}, "rectangular"),
        ({"x": [], "ez": []}, "no rows"),
        ({}, "no arrays"),
        (np.eye(2), "--columns"),
        (3, "cannot read a int"),
    ],
)
def test_unusable_arrays(source, message):
    with pytest.raises(InputError, match=message):
        read_source(source)


def test_pickles_are_never_loaded(load):
    with pytest.raises(InputError, match="pickled"):
        load(npz(x=np.array([{}], object)))


def test_meep_is_conjugated_and_placed_on_the_given_grid(load):
    data = hdf5({"ez_0": GRID, "ez_1": 2 * GRID, "eps": GRID.real})
    _, table = load(data, grid="x=1:3,y=4:5:2,z=0", frequencies="1,2", length_unit="mm").tables
    assert table.coordinates.iloc[3].to_dict() == {"x": 0.002, "y": 0.005, "z": 0}
    assert table.values["ez"][3] == 2 * GRID[1, 1].conjugate()
    assert (table.wavelength, table.time_convention) == (0.0005, "+j")


def test_meep_far_fields_have_frequency_last(load):
    tables = load(hdf5({"hx": GRID}), grid={"y": [0, 1, 4]}, frequencies=[1, 2]).tables
    assert tables[1].coordinates["y"].tolist() == [0, 1, 4]
    assert_allclose(tables[1].values["hx"], GRID[:, 1].conjugate())


@pytest.mark.parametrize(
    ("arrays", "options", "message"),
    [
        ({"ez_0": GRID}, {}, "--grid"),
        ({"ez_0": GRID}, {"grid": "x=0:1"}, "sweeps 1 axes"),
        ({"ez_0": GRID}, {"grid": "x=0:1:4,y=0:1"}, "3 points along x"),
        ({"ez_0": GRID}, {"grid": "x=a:b,y=0:1"}, "cannot read 'a:b'"),
        ({"ez_0": GRID, "ez_1": GRID}, {"grid": "x=0:1,y=0:1"}, "all 2 with --frequencies"),
        ({"ez_0": GRID}, {"frequencies": "1,2"}, "1 in number"),
        ({"ez": GRID.real}, {"grid": "x=0:1,y=0:1"}, "snapshot"),
        ({"ez_0.r": GRID.real}, {}, "other part"),
    ],
)
def test_what_meep_does_not_store_is_asked_for(load, arrays, options, message):
    with pytest.raises(InputError, match=message):
        load(hdf5(arrays), **options)


def test_an_archive_cut_short_is_refused(load):
    for data in (npz(x=np.arange(50.0)), hdf5({"ez_0": GRID})):
        for length in np.linspace(10, len(data) - 1, 20).astype(int):
            with pytest.raises(InputError, match="damaged or cut short"):
                load(data[:length], partial=True)
