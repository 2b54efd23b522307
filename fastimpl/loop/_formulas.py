"""The public formulas: check the arguments, then work in blocks."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fastimpl._blocks import blockwise
from fastimpl._checks import extremes, positive, real, warn_domain, warn_outside
from fastimpl._types import ETA, Array, Cartesian, Far
from fastimpl.loop._current import current, table_width
from fastimpl.loop._far import far_kernel
from fastimpl.loop._near import near_kernel

_MOST_RADIANS = 1e5  # of phase in one radian of the loop


def _evaluate(
    kernel: Callable[..., Sequence[Array]],
    outputs: int,
    point: Sequence[Array],
    radius: ArrayLike,
    half_angle: Array | None,
    order: Array | None,
    wavelength: ArrayLike,
    eta: ArrayLike,
) -> list[Array]:
    radius, wavelength = positive("radius", radius), positive("wavelength", wavelength)
    shared = (*point, radius, wavelength, positive("eta", eta))
    ka = 2 * math.pi * max(extremes(radius / wavelength)[1], 0)
    rate = ka + (ka if order is None else max(extremes(np.abs(order))[1], 0))
    if rate > _MOST_RADIANS:
        raise ValueError(f"k·radius + abs(order) must be at most {_MOST_RADIANS:g}")
    warn_outside("radius", radius, 1e-4, 10, wavelength)
    if order is not None:
        warn_outside("order", order, -64, 64)
    given = [part for part in (order, half_angle) if part is not None]

    def block(*parts: Array) -> Sequence[Array]:
        fixed, extra = parts[: len(shared)], parts[len(shared) :]
        shape = None if order is None else extra[0], None if half_angle is None else extra[-1]
        return kernel(*fixed, current(fixed[-3], fixed[-2], *shape))

    is_whole = order is not None and order.size == 1 and order.item().is_integer()
    size = None if is_whole and kernel is far_kernel and half_angle is None else table_width(rate)
    return blockwise(block, *shared, *given, outputs=outputs, block=size)


def _half_angle(value: ArrayLike) -> Array:
    half_angle = positive("half_angle", value)
    if (widest := extremes(half_angle)[1]) > math.pi:
        raise ValueError(f"half_angle must be at most π, not {widest:g}")
    return half_angle


def _near(x: ArrayLike, y: ArrayLike, z: ArrayLike, *source: Any) -> Cartesian:
    strays: list[bool] = []

    def kernel(*parts: Any) -> Sequence[Array]:
        *fields, outside = near_kernel(*parts)
        strays.append(bool(outside.any()))
        return fields

    fields = _evaluate(kernel, 6, (real("x", x), real("y", y), real("z", z)), *source)
    if any(strays):
        warn_domain("the point is within 1e-3 wavelengths of the wire, or beyond 1e4")
    return Cartesian(*fields)


def _far(theta: ArrayLike, phi: ArrayLike, *source: Any) -> Far:
    return Far(*_evaluate(far_kernel, 4, (real("theta", theta), real("phi", phi)), *source))


def arc_field(
    x: ArrayLike,
    y: ArrayLike,
    z: ArrayLike,
    radius: ArrayLike,
    half_angle: ArrayLike,
    order: ArrayLike = 0,
    *,
    wavelength: ArrayLike = 1.0,
    eta: ArrayLike = ETA,
) -> Cartesian:
    """E in V/m and H in A/m of the curved dipole abs(φ′) ≤ half_angle ≤ π. Lengths in metres.

    The charges at its ends are included. On the wire the field is NaN.
    """
    return _near(x, y, z, radius, _half_angle(half_angle), real("order", order), wavelength, eta)


def arc_far_field(
    theta: ArrayLike,
    phi: ArrayLike,
    radius: ArrayLike,
    half_angle: ArrayLike,
    order: ArrayLike = 0,
    *,
    wavelength: ArrayLike = 1.0,
    eta: ArrayLike = ETA,
) -> Far:
    """r·exp(+jkr) times the field of the curved dipole, E in V and H in A."""
    return _far(theta, phi, radius, _half_angle(half_angle), real("order", order), wavelength, eta)


def near_field(
    x: ArrayLike,
    y: ArrayLike,
    z: ArrayLike,
    radius: ArrayLike,
    order: ArrayLike | None = None,
    *,
    wavelength: ArrayLike = 1.0,
    eta: ArrayLike = ETA,
) -> Cartesian:
    """E in V/m and H in A/m of the loop 0 ≤ φ′ ≤ 2π. Lengths in metres; NaN on the wire.

    By default the wave travels round at the speed of light: order = k·radius. Unless the order
    is whole, the current jumps at φ′ = 0, and the charge that gathers there is included.
    """
    order = None if order is None else real("order", order)
    return _near(x, y, z, radius, None, order, wavelength, eta)


def far_field(
    theta: ArrayLike,
    phi: ArrayLike,
    radius: ArrayLike,
    order: ArrayLike | None = None,
    *,
    wavelength: ArrayLike = 1.0,
    eta: ArrayLike = ETA,
) -> Far:
    """r·exp(+jkr) times the field of the loop, E in V and H in A.

    An order of None means k·radius. For a whole order m, with X = k·radius·sin θ and
    C = -(ηk·radius/2) j^m exp(-jmφ): e_phi = C J_m′(X) and e_theta = jC m cos θ J_m(X)/X.
    """
    order = None if order is None else real("order", order)
    return _far(theta, phi, radius, None, order, wavelength, eta)
