from concurrent.futures import ThreadPoolExecutor

import mpmath
import pytest

from refimpl import Axial, PrecisionError
from refimpl._context import mp
from refimpl._precision import to_digits
from refimpl._quadrature import integrate


@to_digits
def cancels(x):
    return mp.exp(x) - 1 - x + x**3


def test_digits_survive_cancellation():
    got = cancels(2.0**-40, digits=40)
    with mp.workdps(120):
        x = mp.mpf(2) ** -40
        assert abs(mp.mpf(got) / (mp.expm1(x) - x + x**3) - 1) < 1e-40


def test_a_zero_from_total_cancellation_is_not_taken_for_the_answer():
    got = to_digits(lambda x: (1 + x) - 1)(1e-70)
    assert float(got) == 1e-70


def test_floats_are_taken_exactly():
    with mp.workdps(60):
        assert to_digits(lambda x: x)(0.1) == mp.mpf(0.1) != mp.mpf("0.1")


def test_a_result_that_never_settles_raises():
    with pytest.raises(PrecisionError):
        to_digits(lambda x: x + mp.mpf(1) / mp.dps)(1.0)


def test_a_null_made_of_rounding_noise_is_zero():
    assert to_digits(lambda x: mp.sin(mp.pi * x))(1.0) == 0


def test_a_null_is_zero_though_its_noise_does_not_shrink_at_every_step():
    noise = to_digits(lambda x: x * mp.mpf(10) ** -min(mp.dps, 350) * (1 + mp.dps / 1000))
    assert noise(1.0) == 0


def test_a_value_under_every_double_is_still_delivered():
    tiny = to_digits(lambda x: mp.exp(-1000) * (mp.exp(x) - 1))(2.0**-100)
    with mp.workdps(60):
        assert abs(mp.mpf(tiny) / (mp.exp(-1000) * mp.expm1(2.0**-100)) - 1) < 1e-30


def test_h_is_confirmed_apart_from_a_much_larger_e():
    @to_digits
    def field(x):
        return Axial(mp.mpf(1e40), mp.mpf(0), mp.sqrt(1 + x) - 1)

    with mp.workdps(100):
        assert abs(mp.mpf(field(1e-25).h_phi) / (mp.sqrt(1 + mp.mpf(1e-25)) - 1) - 1) < 1e-30


def test_global_precision_is_left_as_found_by_errors_and_threads():
    with mpmath.workdps(7):
        with pytest.raises(ValueError, match="x must be finite"):
            cancels(float("inf"))
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(lambda digits: cancels(1e-9, digits=digits), range(20, 220)))
        assert mpmath.mp.dps == 7


def test_quadrature_follows_the_precision_beside_a_singularity_and_through_oscillations():
    with mp.workdps(50):
        gap = mp.mpf("1e-9")
        peak, wave = integrate(
            lambda t: (gap / (t * t + gap**2), mp.cos(100 * t)),
            -1,
            2,
            period=2 * mp.pi / 100,
            singularities=[1j * gap],
        )
        assert abs(peak - mp.atan(2 / gap) - mp.atan(1 / gap)) < 1e-46
        assert abs(wave - (mp.sin(200) + mp.sin(100)) / 100) < 1e-46


def test_a_singularity_on_the_path_raises():
    with pytest.raises(PrecisionError):
        integrate(lambda t: 1 / t, -1, 2, singularities=[0])
