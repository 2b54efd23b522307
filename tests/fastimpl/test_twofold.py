"""Two-double arithmetic against mpmath."""

import mpmath as mp
import numpy as np
import pytest

from fastimpl import _twofold as twofold


@pytest.fixture(autouse=True)
def precision():
    with mp.workdps(50):
        yield


def value(pair):
    return mp.mpf(float(pair[0])) + float(pair[1])


@pytest.mark.parametrize(
    ("ours", "exact"),
    [
        (twofold.add, mp.fadd),
        (twofold.subtract, mp.fsub),
        (twofold.multiply, mp.fmul),
        (twofold.divide, mp.fdiv),
        (lambda a, b: twofold.square_root(a), lambda a, b: mp.sqrt(a)),
    ],
)
def test_arithmetic_keeps_30_digits(ours, exact):
    a, b = twofold.TWO_PI, twofold.exact_product(0.1, 1 / 3)
    assert abs(value(ours(a, b)) / exact(2 * mp.pi, mp.mpf(0.1) * (1 / 3)) - 1) < 1e-30


def test_cosine_and_sine_keep_19_digits_even_next_to_their_zeros():
    angles = np.concatenate([np.linspace(-700, 700, 1001), [1e-9, np.pi - 1e-9, np.pi / 2 + 1e-7]])
    for pair, exact in zip(twofold.cos_and_sin(angles), (mp.cos, mp.sin), strict=True):
        for angle, *parts in zip(angles, *pair, strict=True):
            assert abs(value(parts) - exact(angle)) <= 1e-19 * abs(exact(angle))
