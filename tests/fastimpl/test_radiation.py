"""Both twins of the radiation family at their edges."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import fastimpl
import refimpl

both = pytest.mark.parametrize("twin", [fastimpl, refimpl])
ONE = {"positions": [[0, 0, 0]], "electric": [[0, 0, 1]]}
SAMPLE = {
    "positions": [[0, 0, 1]],
    "normals": [[0, 0.6, 0.8]],
    "areas": [0.1],
    "e": [[1, 0, 0]],
    "h": [[0, 1j, 0]],
}


def numbers(result):
    return np.array(result, complex)


@both
@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"electric": None}, "both be None"),
        ({"positions": [0, 0, 0]}, "positions"),
        ({"positions": [[0, 0]]}, "positions"),
        ({"positions": [[0, 0, 1j]]}, "positions"),
        ({"positions": None}, "positions"),
        ({"electric": [[0, 0, 1], [0, 0, 1]]}, "electric"),
        ({"electric": [[0, 0, np.nan]]}, "electric"),
        ({"magnetic": [["a", 0, 0]]}, "magnetic"),
        ({"wavelength": 0}, "wavelength"),
    ],
)
def test_bad_sources_are_named(twin, change, message):
    with pytest.raises(ValueError, match=message):
        twin.radiation.near_field(1, 1, 1, **ONE | change)
    with pytest.raises(ValueError, match=message):
        twin.radiation.far_field(1, 1, **ONE | change)


@both
@pytest.mark.parametrize(
    "change", [{"normals": [[0, 0, 0]]}, {"areas": [-1]}, {"areas": [1, 1]}, {"h": [[1, 0]]}]
)
def test_bad_samples_are_named(twin, change):
    with pytest.raises(ValueError, match=f"^{next(iter(change))} "):
        twin.radiation.near_to_far(1, 1, **SAMPLE | change)


@both
def test_normals_may_have_any_length(twin):
    longer = twin.radiation.near_to_far(1, 1, **SAMPLE | {"normals": [[0, 3, 4]]})
    assert_allclose(numbers(longer), numbers(twin.radiation.near_to_far(1, 1, **SAMPLE)))


@both
def test_no_sources_give_no_field(twin):
    assert not numbers(twin.radiation.near_field(1, 1, 1, [], [])).any()
    assert not numbers(twin.radiation.far_field(1, 1, [], None, [])).any()


@both
def test_outside_the_domain_it_warns(twin):
    with pytest.warns(twin.DomainWarning, match="z is outside"):
        twin.radiation.near_field(0, 1, 6e4, **ONE)
    with pytest.warns(twin.DomainWarning, match="extent of positions"):
        twin.radiation.vectors(1, 1, [[0, 0, 0], [0, 201, 0]], np.eye(2, 3))


def test_only_the_point_on_a_source_is_nan():
    field = numbers(fastimpl.radiation.near_field([1, 0, 2], 0, 0, **ONE))
    assert (np.isnan(field) == [False, True, False]).all()
    assert np.isnan(numbers(refimpl.radiation.near_field(0, 0, 0, **ONE))).all()


def test_tiles_of_many_sources_and_points_add_up():
    rng = np.random.default_rng(0)
    sources = rng.uniform(-2, 2, (75, 3)), *(rng.normal(size=(2, 75, 3, 2)) @ [1, 1j])
    points = rng.uniform(-3, 3, (3, 700))
    near = numbers(fastimpl.radiation.near_field(*points, *sources))
    far = numbers(fastimpl.radiation.far_field(*points[:2], *sources))
    for index in (0, 256, 699):
        at = points[:, index]
        assert_allclose(near[:, index], numbers(refimpl.radiation.near_field(*at, *sources)), 1e-12)
        assert_allclose(
            far[:, index], numbers(refimpl.radiation.far_field(*at[:2], *sources)), 1e-12
        )
