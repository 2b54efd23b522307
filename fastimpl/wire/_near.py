"""The near field: exactly, and by the paper's Gauss rule.

The routines below this module take lengths in radians and return E over -jηk/4π and H over k/4π,
with the phase from the wire's centre left out, so that a distant point's is rounded only once.
"""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from fastimpl._blocks import blockwise, pick
from fastimpl._checks import extremes, nonnegative, positive, real, warn_outside, whole
from fastimpl._half_turns import cospi_sinpi
from fastimpl._twofold import add, divide, exact_sum, multiply
from fastimpl._types import ETA, Array, Axial
from fastimpl._waves import outgoing
from fastimpl.wire._closed import closed_form
from fastimpl.wire._currents import checked_length, describe, from_end, refuse_longer
from fastimpl.wire._one_point import sinusoid_at
from fastimpl.wire._sums import integrated, sum_elements

# The three-point rule on [-1, 1]: ±√0.6 as the sum of two doubles.
_NODES, _NODES_REST = np.outer([0.7745966692414834, -2.7242061734927363e-17], [-1, 0, 1])
_WEIGHTS = np.array([5, 8, 5]) / 9


def _checked(
    rho: ArrayLike,
    z: ArrayLike,
    length: ArrayLike,
    shape: str,
    wavelength: ArrayLike,
    eta: ArrayLike,
) -> tuple[Array, ...]:
    rho, z = nonnegative("rho", rho), real("z", z)
    wavelength, eta = positive("wavelength", wavelength), positive("eta", eta)
    length = checked_length(length, shape, wavelength)
    (nearest, farthest), (lowest, highest) = extremes(rho), extremes(z)
    shortest, longest = extremes(wavelength)
    if nearest < 1e-4 * longest or farthest + max(highest, -lowest) > 1e4 * shortest:
        (distance,) = blockwise(_distance, rho, z, length, wavelength, dtype=np.float64)
        warn_outside("the distance from the wire", distance[distance > 0], 1e-4, 1e4)
    return rho, z, length, wavelength, eta


def _distance(rho: Array, z: Array, length: Array, wavelength: Array) -> list[Array]:
    return [np.sqrt(rho * rho + np.maximum(np.abs(z) - length / 2, 0) ** 2) / wavelength]


def _in_si(
    field: Sequence[Array] | Array, rho: Array, z: Array, wavelength: Array, eta: Array
) -> Axial:
    """Restore the units, the phase from the centre and the sign of z."""
    h_scale = outgoing(np.sqrt(rho * rho + z * z) / wavelength) * (0.5 / wavelength)
    e_scale = -1j * eta * h_scale
    return Axial(field[0] * np.sign(z) * e_scale, field[1] * e_scale, field[2] * h_scale)


def _in_radians(rho: Array, z: Array, length: Array, wavelength: Array) -> Sequence[Array]:
    """rho, z, and the height of the upper end above the point."""
    k = 2 * np.pi / wavelength
    return np.broadcast_arrays(k * rho, k * z, k * (length / 2 - z))


def _closed(rho: Array, z: Array, length: Array, wavelength: Array, shape: str) -> Axial:
    rho, z, inside = _in_radians(rho, z, length, wavelength)
    return closed_form(rho, z, inside, describe(length, wavelength, shape))


def _summed(rho: Array, z: Array, length: Array, wavelength: Array, shape: str) -> Array:
    foot = None
    if shape == "sinusoidal":
        inside, rest = exact_sum(length / 2, -np.minimum(z, length / 2))
        cos, sin = cospi_sinpi(inside, wavelength / 2, rest)
        foot = np.arctan2(sin, cos)
    rho, z, inside = _in_radians(rho, z, length, wavelength)
    return integrated(rho, z, inside, describe(length, wavelength, shape), foot)


def _evaluate(
    method: Callable[..., Sequence[Array] | Array], shape: str, arguments: Sequence[Array]
) -> list[Array]:
    def kernel(rho: Array, z: Array, length: Array, wavelength: Array, eta: Array) -> Axial:
        return _in_si(method(rho, np.abs(z), length, wavelength, shape), rho, z, wavelength, eta)

    return blockwise(kernel, *arguments, outputs=3)


def near_field(
    rho: ArrayLike,
    z: ArrayLike,
    length: ArrayLike,
    shape: str,
    *,
    wavelength: ArrayLike = 1.0,
    eta: ArrayLike = ETA,
) -> Axial:
    """E in V/m and H in A/m at any distance; NaN on the wire. Lengths in metres.

    Eqs. (2), (3), (7) and (8), with the 4π of free space. The sinusoidal and two-term fields are
    in closed form, the second through exponential integrals. Where that would lose over three
    digits (short wires, next to the axis, far away), and for the cosine, Gauss panels take over.
    """
    if shape == "sinusoidal" and (point := sinusoid_at(rho, z, length, wavelength, eta)):
        return point
    arguments = _checked(rho, z, length, shape, wavelength, eta)
    refuse_longer("length", arguments[2], arguments[3], 1e5)
    if shape == "cosine":
        return Axial(*_evaluate(_summed, shape, arguments))
    field = [np.asarray(values) for values in _evaluate(_closed, shape, arguments)]
    if (lost := np.isnan(field[2].real)).any():
        rest = [a if a.size == 1 else np.broadcast_to(a, lost.shape)[lost] for a in arguments]
        for values, mended in zip(field, _evaluate(_summed, shape, rest), strict=True):
            values[lost] = mended.ravel()
    return Axial(*(values[()] for values in field))


def _gauss_rule(
    rho: Array, z: Array, length: Array, wavelength: Array, shape: str, cells: int
) -> Array:
    """The rule's sum. Nodes are placed in twice the precision: a point may be next to one."""
    wire, k, half = describe(length, wavelength, shape), 2 * np.pi / wavelength, length / 2
    half_cell = divide((half, 0.0), (float(cells), 0.0))

    def elements(number: Array) -> tuple[Array, Array, Array]:
        cell, node = np.divmod(number, 3)
        steps = add((2.0 * cell + (1 - cells), 0.0), (_NODES[node], _NODES_REST[node]))
        height, rest = multiply(steps, half_cell)
        inside, inside_rest = exact_sum(half, -np.abs(height))
        value = from_end(inside, inside_rest - np.sign(height) * rest, wavelength, wire)
        return k * height, k * ((z - height) - rest), value * (_WEIGHTS[node] * k * half_cell[0])

    field = sum_elements(k * rho, k * z, 3 * cells, elements)
    field[:, (rho == 0) & (z <= half)] = complex(np.nan, np.nan)
    return field


def gauss_near_field(
    rho: ArrayLike,
    z: ArrayLike,
    length: ArrayLike,
    shape: str,
    cells: ArrayLike,
    *,
    wavelength: ArrayLike = 1.0,
    eta: ArrayLike = ETA,
) -> Axial:
    """`near_field` by the paper's own rule (§3): equal cells, three-point Gauss in each.

    It is near the true field only where a cell is short beside both the wavelength and the
    distance from the wire.
    """

    def kernel(*block: Array) -> Axial:
        rho, z, length, wavelength, eta, cells = block
        rho, z, counts, _, _ = np.broadcast_arrays(rho, z, cells, length, wavelength)
        field = np.empty((3, rho.size), np.complex128)
        for count in np.unique(cells):
            at = np.flatnonzero(counts == count)
            wires = pick(length, at), pick(wavelength, at)
            field[:, at] = _gauss_rule(rho[at], np.abs(z[at]), *wires, shape, int(count))
        return _in_si(field, rho, z, wavelength, eta)

    if extremes(real("cells", cells))[1] > 1e7:
        raise ValueError("cells must be at most 1e7")
    arguments = *_checked(rho, z, length, shape, wavelength, eta), whole("cells", cells, 1)
    return Axial(*blockwise(kernel, *arguments, outputs=3, block=1024))
