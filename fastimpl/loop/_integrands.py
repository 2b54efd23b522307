"""The field for a unit of ψ, in forms that have the same integral but cancel in other places.

Lengths are multiplied by k. The results are E/η and H over k·exp(-j·nearest)/4π.
"""

import numpy as np

from fastimpl._graded import NODES, WEIGHTS
from fastimpl._types import Array
from fastimpl._waves import outgoing
from fastimpl.loop._view import View


def _wave(view: View, psi: Array, extra: Array, log_scale: Array) -> Array:
    """The current times the path's phase factor."""
    phase = view.order * psi + extra
    return np.exp(phase.imag + log_scale) * outgoing(phase.real / (2 * np.pi))


def _magnetic(view: View, sin: Array, versine: Array, slope: Array) -> list[Array]:
    """The law of Biot and Savart, with `slope` in place of 1/R³."""
    slope = view.radius * slope
    raised = view.z * slope
    return [raised * (1 - versine), raised * sin, slope * (view.rho * versine - view.outside)]


def _offset(view: View, sin: Array, versine: Array, factor: Array) -> list[Array]:
    """`factor` times the vector from the element to the observer."""
    radial = view.outside + view.radius * versine
    return [factor * radial, factor * sin * -view.radius, factor * view.z]


def _element(view: View, sin: Array, versine: Array, inverse: Array, green: Array) -> list[Array]:
    induction = (1j + inverse) * inverse
    driven = -1j * view.radius * green
    along = driven * (1 - induction)
    e = _offset(view, sin, versine, driven * (1 - 3 * induction) * (view.rho * sin * inverse**2))
    h = _magnetic(view, sin, versine, green * induction)
    return [e[0] - along * sin, e[1] + along * (1 - versine), e[2], *h]


def elements(view: View, psi: Array, log_scale: Array) -> list[Array]:
    """The definition: each element with its own two charges."""
    sin, versine, distance, extra = view.reach(psi)
    inverse = 1 / distance
    return _element(view, sin, versine, inverse, _wave(view, psi, extra, log_scale) * inverse)


def potentials(view: View, psi: Array, log_scale: Array) -> list[Array]:
    """Current and line charge, for points beside the wire. The ends' charges are left out."""
    sin, versine, distance, extra = view.reach(psi)
    inverse = 1 / distance
    green = _wave(view, psi, extra, log_scale) * inverse
    slope, along = green * (1j + inverse) * inverse, -1j * view.radius * green
    e, h = _offset(view, sin, versine, view.order * slope), _magnetic(view, sin, versine, slope)
    return [e[0] - along * sin, e[1] + along * (1 - versine), e[2], *h]


def end_charge(view: View, psi: Array) -> Array:
    """E of the charge that the current leaves if it stops at ψ."""
    sin, versine, distance, extra = view.reach(psi)
    slope = _wave(view, psi, extra, np.zeros(1)) * (1 + 1j * distance) / distance**3
    return np.array(_offset(view, sin, versine, -1j * slope))


def nearly_uniform(view: View, psi: Array, log_scale: Array, middle: Array) -> list[Array]:
    """A loop's current as 1 and the rest, where it is 1 at ψ = `middle`.

    The uniform part is integrated by parts, which removes all that cancels round a small loop.
    """
    sin, versine, distance, extra = view.reach(psi)
    inverse = 1 / distance
    green = np.exp(log_scale - 1j * extra) * inverse
    rest = np.expm1(-1j * view.order * (psi - middle))
    fields = _element(view, sin, versine, inverse, green * rest)
    induction = (1j + inverse) * inverse
    squared = view.radius**2 * view.rho * sin**2 * green
    bent = squared * (3 * induction - 1) * inverse**2
    fields[1] -= 1j * squared * induction
    fields[3] += view.z * bent
    fields[5] += view.radius**2 * green * induction - view.rho * bent
    return fields


def short_arc(view: View, x: Array, y: Array, past: Array, half_angle: Array) -> Array:
    """The Cartesian field of an arc that one Gauss panel spans; `past` is x - radius.

    The arc's own axes keep H accurate next to the line along which the arc points.
    """
    radius, z = view.radius, view.z
    angle = half_angle * (2 * NODES[:, None] - 1)
    sin, versine = np.sin(angle), 2 * np.sin(angle / 2) ** 2
    centre = np.sqrt(past**2 + y**2 + z**2)
    growth = 2 * radius * (x * versine - y * sin)
    distance = np.sqrt(centre**2 + growth)
    extra, inverse = growth / (distance + centre), 1 / distance
    turned = np.expm1(-1j * (view.order * angle + extra))
    green, induction = (1 + turned) * inverse, (1j + inverse) * inverse

    along = -1j * green * (1 - induction)
    outward = -1j * green * (1 - 3 * induction) * (x * sin - y * (1 - versine)) * inverse**2
    slope = green * induction
    # How much `slope` exceeds its value at the centre, whose share of H_z is odd and drops out.
    weakened = (
        -extra
        * inverse**3
        * (
            (distance**2 + distance * centre + centre**2) / centre**3
            + 1j * distance * (distance + centre) / centre**2
        )
    )
    excess = turned * inverse * induction + weakened
    fields = [
        outward * (past + radius * versine) - along * sin,
        outward * (y - radius * sin) + along * (1 - versine),
        outward * z,
        slope * z * (1 - versine),
        slope * z * sin,
        slope * (x * versine - past) - excess * y * sin,
    ]
    behind = np.where(x > 0, y**2 / (view.rho + x), view.rho - x)
    delay = np.exp(-2j * radius * behind / (centre + view.nearest))
    return np.array([WEIGHTS @ field for field in fields]) * (2 * radius * half_angle * delay)
