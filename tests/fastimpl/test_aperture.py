"""Both twins of the aperture family at their edges."""

import pytest

import fastimpl
import refimpl

pytestmark = pytest.mark.parametrize("twin", [fastimpl, refimpl])
CIRCLE = {"radius": 1, "illumination": "te11", "mount": "ground"}


@pytest.mark.parametrize("change", [{"radius": -1}, {"illumination": "te10"}, {"mount": "wall"}])
def test_bad_arguments_are_named(twin, change):
    with pytest.raises(ValueError, match=next(iter(change))):
        twin.aperture.circular(1, 1, **CIRCLE | change)


def test_outside_the_domain_it_warns(twin):
    with pytest.warns(twin.DomainWarning, match="height"):
        twin.aperture.rectangular(0, 1, 1, 300, "uniform", "free")


def test_there_is_no_field_behind_a_ground_plane(twin):
    assert all(twin.aperture.circular(1.57, 1, **CIRCLE))
    assert not any(twin.aperture.circular(1.571, 1, **CIRCLE))
