"""The near field: for each point, the route on which the least cancels."""

import numpy as np

from fastimpl._types import Array
from fastimpl._waves import outgoing
from fastimpl.loop import _integrands
from fastimpl.loop._contour import CLEARANCE, PANEL_PHASE, Pieces, integrate, path, saddle_depth
from fastimpl.loop._current import Current
from fastimpl.loop._view import View, bearing, view_from

_PI_LEFT_OUT = 1.2246467991473532e-16  # of np.pi
_ON_AXIS, _ON_WIRE = 640.0, 1e-60  # the values of β past which a double cannot tell


def _on_axis(view: View, current: Current) -> Array:
    """Every element is equally far, so three Fourier coefficients are all that is needed."""
    behind, steady, ahead = (current.moment(n) for n in (-1, 0, 1))
    cos, sin, inverse = (ahead + behind) / 2, (ahead - behind) / 2j, 1 / view.nearest
    green, induction = view.radius * inverse, (1j + inverse) * inverse
    e, h = -1j * green * (1 - induction), green * induction
    return np.array(
        [-e * sin, e * cos, 0 * e, h * view.z * cos, h * view.z * sin, h * view.radius * steady]
    )


def _along_wire(
    view: View, part: Array, ends: tuple[Array, Array], span: Array, closed: Array
) -> Array:
    """The cylindrical field of the current exp(-j·order·ψ), from ψ = ends[0] for `span` radians."""
    (first, last), order, ones = ends, np.abs(view.order), np.ones(span.size, np.complex128)
    wraps = first + span - last > np.pi
    turned = np.exp(-2j * np.pi * part)
    entering = np.where(closed, -np.expm1(-2j * np.pi * part), 1)
    leaving = np.where(closed, 0, np.where(wraps, turned, 1))

    close = (view.beta < 1) & (order * view.beta <= 2)
    passed = np.where(wraps, (first < 0) | (last > 0), (first < 0) & (last > 0))
    beside = close & (closed | (passed & (span > 2 * view.beta)))
    uniform = closed & ~close & (order < 0.5) & (view.semiaxes[1] < 1)
    depth = np.where(beside, 0, saddle_depth(view))
    pieces = path(view, depth, ends, wraps, (entering, ones, turned, leaving))

    fields = np.zeros((6, span.size), np.complex128)
    if (chosen := ~beside & ~uniform).any():
        fields += integrate(view, pieces.at(chosen[pieces.owner]), _integrands.elements)
    if beside.any():
        fields += integrate(view, pieces.at(beside[pieces.owner]), _integrands.potentials)
        charges = leaving * _integrands.end_charge(view, last)
        fields[:3, beside] += (charges - entering * _integrands.end_charge(view, first))[:, beside]
    if uniform.any():
        middle = first + np.pi
        turns = Pieces(
            np.arange(span.size), first, middle + np.pi, np.exp(-1j * view.order * middle)
        )
        fields += integrate(view, turns.at(uniform), _integrands.nearly_uniform, middle)
    return fields


def _long(view: View, x: Array, y: Array, current: Current, closed: Array) -> Array:
    """The Cartesian field of the loop or arc; `closed` carries an arc on to a whole turn."""
    if current.half_angle is None:
        start, span = np.zeros(x.size), np.full(x.size, 2 * np.pi)
        first = last = np.arctan2(-y, x)
    else:
        start, span = -current.half_angle, 2 * np.where(closed, np.pi, current.half_angle)
        first = bearing(x, y, start)
        last = np.where(closed, first, bearing(x, y, current.half_angle))
    fields = _along_wire(view, current.part, (first, last), span, closed)
    fields *= np.exp(-1j * view.order * (start - first))
    cos, sin = np.array([x, y]) / np.hypot(x, y)
    radial, around = fields[0::3].copy(), fields[1::3].copy()
    fields[0::3], fields[1::3] = radial * cos - around * sin, radial * sin + around * cos
    return fields


def _is_short(view: View, half_angle: Array, from_centre: Array) -> Array:
    smooth = half_angle * (np.abs(view.order) + view.radius + 4) <= PANEL_PHASE
    return smooth & (np.hypot(from_centre, view.beta) >= CLEARANCE * half_angle)


def near_kernel(
    x: Array, y: Array, z: Array, radius: Array, wavelength: Array, eta: Array, current: Current
) -> list[Array]:
    """E, H and 1 where the point is outside the supported domain, for a block of points."""
    is_arc = current.half_angle is not None
    x, y, z, radius, k, whole, part, half_angle = np.broadcast_arrays(
        *(x, y, z, radius, 2 * np.pi / wavelength, current.whole, current.part),
        np.pi if current.half_angle is None else current.half_angle,
    )
    current = Current(whole, part, half_angle if is_arc else None)
    view, azimuth = view_from(x, y, z, radius, k, current.order), np.abs(np.arctan2(y, x))
    on_wire = (view.beta < _ON_WIRE) & (azimuth <= half_angle)
    on_axis = view.beta > _ON_AXIS
    gap = (np.pi - half_angle) + _PI_LEFT_OUT
    short = is_arc & ~on_axis & _is_short(view, half_angle, azimuth)
    long = ~(on_wire | on_axis | short)
    # The ends of a nearly closed arc cancel, so it is taken as the loop less the gap.
    gapped = is_arc & long & (gap < 0.5) & _is_short(view, gap, np.pi - azimuth)

    def short_arc(where: Array, side: int, width: Array) -> Array:
        """An arc centred on +x or, by half a turn about z, on -x."""
        lengths = side * x[where], side * y[where], side * x[where] - radius[where]
        u, v, past = (k[where] * length for length in lengths)
        field = _integrands.short_arc(view.at(where), u, v, past, width[where])
        return field * np.array([side, side, 1] * 2)[:, None]

    fields = np.full((6, x.size), complex(np.nan, np.nan))
    if on_axis.any():
        fields[:, on_axis] = _on_axis(view.at(on_axis), current.at(on_axis))
    if short.any():
        fields[:, short] = short_arc(short, 1, half_angle)
    if long.any():
        closed = (gapped | (not is_arc))[long]
        fields[:, long] = _long(view.at(long), x[long], y[long], current.at(long), closed)
    if gapped.any():
        fields[:, gapped] -= outgoing(view.order[gapped] / 2) * short_arc(gapped, -1, gap)
    fields *= k / (4 * np.pi) * outgoing(view.nearest / (2 * np.pi))

    off_wire = view.reach(np.maximum(azimuth - half_angle, 0))[2] / (2 * np.pi)
    distance = np.hypot(view.rho, view.z) / (2 * np.pi)
    outside = ~on_wire & ((off_wire < 0.999999e-3) | (distance > 1.000001e4))
    return [*(eta * fields[:3]), *fields[3:], outside]
