"""The branch cut's share of the line's scattered field. Its integrals take k as 1."""

import math

import numpy as np
from scipy import special

from fastimpl._graded import integrate_graded
from fastimpl._twofold import TWO_PI, Pair, add, divide, multiply, square_root, subtract
from fastimpl._types import Array
from fastimpl.crosswire._asymptotic_special import gaussian_integral, inverse_hankel, patch

METHODS = ("integral", "erf", "ishimaru", "low_frequency")

_ONE: Pair = (1.0, 0.0)
_SHORT = 8  # a cut over which the cosine turns fewer radians than this stays on the real axis
_DEPTH = 75  # a path ends where its exponent, Hankel functions apart, has fallen by this


def _exact_sine(theta: Array) -> Pair:
    """sin θ to 1e-31 for 0 ≤ θ ≤ π, by Taylor's series. One ulp of θ can end the cut."""
    angle = subtract((TWO_PI[0] / 2, TWO_PI[1] / 2), (theta, 0.0))
    angle = np.minimum(theta, angle[0]), np.where(theta < angle[0], 0, angle[1])
    square, series = multiply(angle, angle), _ONE
    for n in range(34, 0, -2):
        series = subtract(_ONE, divide(multiply(series, square), (n * (n + 1.0), 0.0)))
    return multiply(angle, series)


def _end_of_cut(theta: Array, b: Array) -> Pair:
    """√(csc²θ - b²), or NaN where there is no cut."""
    cosecant = divide(_ONE, _exact_sine(theta))
    return square_root(multiply(subtract(cosecant, (b, 0.0)), add(cosecant, (b, 0.0))))


def _integral(rho: Array, z: Array, d: Array, a: Array, b: Array, end: Array, turn: Array) -> Array:
    """∫ cos(dσ) exp(-tz) H_0(gρ)/H_0(ga) dσ from 0 to `end`; `turn` is exp(jd·end) [4.14].

    On the real axis the integrand can exceed the answer by forty orders and swing thousands of
    times. So it is written as half the integral of exp(jdσ) from -end to end, with σ = q sinh u.
    Then jdσ - tz = -qR cosh(u - jψ), where z + jd = R exp(jψ), and the line Im u = ψ is its path
    of steepest descent. Two legs join that line to the ends. It stays clear of Im u = π/2,
    where g vanishes.
    """
    q, psi = np.sqrt((b - 1) * (b + 1)), np.arctan2(d, z)
    peak, last, t_end = q * np.hypot(z, d), np.arcsinh(end / q), np.hypot(end, q)
    clearance = np.minimum(math.pi / 4, 2 / np.sqrt(peak))
    lift = np.where(d * end < _SHORT, 0, np.minimum(psi, math.pi / 2 - clearance))
    widest = np.minimum(0.8 * (math.pi / 2 - lift), 0.7)

    def amplitude(at: Array, u: Array, exponent: Array) -> Array:
        sigma = q[at] * np.sinh(u)
        g = np.sqrt(sigma * sigma + b[at] ** 2)
        exponent = exponent - 1j * (rho[at] - a[at]) * sigma * sigma / (g + b[at])
        ratio = special.hankel2e(0, g * rho[at]) / special.hankel2e(0, g * a[at])
        return np.exp(exponent) * ratio * q[at] * np.cosh(u)

    def line(at: Array, x: Array, weight: Array) -> list[Array]:
        u = np.stack([x, -x]) + 1j * lift[at]
        fall = 2 * peak[at] * np.sinh((u - 1j * psi[at]) / 2) ** 2
        return [(amplitude(at, u, -fall) * weight).sum(axis=(0, 1))]

    def legs(at: Array, v: Array, weight: Array) -> list[Array]:
        sine, versine = np.sin(v), 2 * np.sin(v / 2) ** 2
        rise = t_end[at] * (z[at] * versine - d[at] * sine)
        swing = end[at] * (d[at] * versine + z[at] * sine)
        left = amplitude(at, 1j * v - last[at], rise + 1j * swing) * turn[at].conj()
        right = amplitude(at, 1j * v + last[at], rise - 1j * swing) * turn[at]
        return [1j * ((left - right) * weight).sum(axis=0)]

    length = np.minimum(last, np.arccosh(1 + _DEPTH / (peak * np.cos(psi - lift))))
    width = np.minimum(widest, 3 / np.sqrt(peak))
    along = integrate_graded(line, length, width, width)[0]

    faded = psi - np.arccos(np.minimum(np.cos(psi) + _DEPTH * q / (peak * t_end), 1))
    length = np.where(z * t_end - peak > _DEPTH, 0, np.minimum(lift, faded))
    width = np.minimum(widest, 14 / (t_end * (d + 2 * z)))
    up = integrate_graded(legs, length, width, width)[0]
    return (np.exp(-peak) * along + np.exp(-z * t_end) * up) * np.exp(-1j * b * (rho - a)) / 2


def _expansion(
    method: str, rho: Array, z: Array, d: Array, a: Array, b: Array, end: Array
) -> Array:
    """The same integral, with all but its exponent and cosine taken at the branch point."""
    chi = np.sqrt((b - 1) * (b + 1))
    epsilon = np.arcsinh(end * end / (b * np.hypot(end, chi) + chi * np.hypot(end, b)))
    alpha, c = b * z + 1j * chi * rho, d * np.sqrt(2 * b * chi)
    wave = (1 + 1j) * np.sqrt(2 / math.pi * chi * epsilon / rho) * np.exp(-1j * b * rho - chi * z)
    return (
        wave
        * inverse_hankel(b * a)
        * gaussian_integral(method, alpha * epsilon, c * np.sqrt(epsilon))
    )


def _delicate_end(theta: Array, b: Array) -> Array:
    return _end_of_cut(theta, b)[0]


def _exact_form(theta: Array, distance: Array, wavelength: Array, *geometry: Array) -> Array:
    """`_integral`, with the phase at the ends of the cut unrounded: it may be 25,000 radians."""
    end = _end_of_cut(theta, geometry[-1])
    phase = multiply(multiply(divide((distance, 0.0), (wavelength, 0.0)), TWO_PI), end)
    turn, nothing = np.exp(1j * phase[0]) * np.exp(1j * phase[1]), np.zeros(1, np.complex128)
    return patch(nothing, end[0] > 0, _integral, *geometry, end[0], turn)


def branch_cut(method: str, *arguments: Array) -> list[Array]:
    """The kernel of `line_branch_cut`."""
    r, theta, distance, radius, wavelength, eta, b = arguments
    k, cos, sin = 2 * math.pi / wavelength, np.cos(theta), np.sin(theta)
    geometry = k * r * sin, k * r * abs(cos), k * distance, k * radius, b
    gap, on_axis = 1 - b * sin, sin < 1e-150
    may_cut = (gap > -1e-15) & ~on_axis
    if method == "integral":
        result = patch(0j * gap, may_cut, _exact_form, theta, distance, wavelength, *geometry)
    else:
        end = patch(np.sqrt(gap * (2 - gap)) / sin, may_cut & (gap < 1e-3), _delicate_end, theta, b)
        result = np.where(end > 0, _expansion(method, *geometry, end), 0)
    return [
        np.where(on_axis, complex(np.nan, np.nan), result * (-np.sign(cos) * b * eta / wavelength))
    ]
