import math

import numpy as np
import pytest

from emref import InputError
from emref.catalogue._registry import lookup
from emref.catalogue._values import grid, parse_arguments, parse_quantity, split_words


@pytest.mark.parametrize(
    ("text", "kind", "wanted"),
    [
        ("0.7", "length", 0.7),
        ("2mm", "length", 0.002),
        ("32.9GHz", "frequency", 32.9e9),
        ("5%", "fraction", 0.05),
        ("3cm2", "area", 3e-4),
        ("0:180:3deg", "angle", [0, math.pi / 2, math.pi]),
        ("0deg:1rad:2", "angle", [0, 1]),
        ("5mm:1m:2", "length", [0.005, 1]),
        ("1,2,5mm", "length", [0.001, 0.002, 0.005]),
        ("1:100:3:log", "length", [1, 10, 100]),
    ],
)
def test_units_and_ranges(text, kind, wanted):
    np.testing.assert_allclose(parse_quantity("x", text, kind), wanted, rtol=1e-15)


@pytest.mark.parametrize(
    ("text", "kind", "cause"),
    [
        ("30", "angle", "needs its unit"),
        ("0:180:181", "angle", "needs its unit"),
        ("2deg", "length", "not a unit"),
        ("nan", "length", "not a finite number"),
        ("1e999", "length", "not a finite number"),
        ("0:1", "length", "START:STOP:COUNT"),
        ("0:1:2.5", "length", "START:STOP:COUNT|not a unit"),
        ("0:1:0", "length", "a range holds"),
        ("0:1:99999999999", "length", "a range holds"),
        ("0:1:5:log", "length", "zero"),
    ],
)
def test_unusable_values(text, kind, cause):
    with pytest.raises(InputError, match=cause):
        parse_quantity("x", text, kind)


def test_frequency_stands_for_wavelength():
    formula = lookup("wire.current")
    assert parse_arguments(formula, {"frequency": "299.792458MHz"}) == {"wavelength": 1.0}
    with pytest.raises(InputError, match="not both"):
        parse_arguments(formula, {"frequency": "1GHz", "wavelength": "1"})


def test_a_repeated_name_is_refused():
    with pytest.raises(InputError, match="twice"):
        split_words(["z=1", "z=2"])


def test_too_large_a_grid_is_refused_before_it_is_made():
    with pytest.raises(InputError, match="limit"):
        grid({name: np.zeros(10_000) for name in "xyz"})
