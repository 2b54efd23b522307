"""The mutual impedance of two parallel wires. Below the formula, lengths are in radians."""

import numpy as np
from numpy.typing import ArrayLike

from fastimpl._blocks import blockwise
from fastimpl._checks import nonnegative, positive, real, warn_outside
from fastimpl._graded import NODES, integrate_graded
from fastimpl._types import ETA, Array
from fastimpl._waves import outgoing
from fastimpl.wire._currents import Current, checked_length, describe, refuse_longer
from fastimpl.wire._sums import (
    WIDEST,
    gauss_elements,
    integrated,
    is_distant,
    panel_count,
    sum_elements,
)


def _distant(rho: Array, offset: Array, first: Current, second: Current) -> Array:
    """The reaction of every pair of elements, with phases taken from the wires' centres."""
    first_panels, second_panels = int(panel_count(first).max()), int(panel_count(second).max())
    numbers = np.arange(2 * NODES.size * max(first_panels, second_panels))[:, None]
    counts = 2 * NODES.size * first_panels, 2 * NODES.size * second_panels
    sources, source_moments = gauss_elements(numbers[: counts[0]], first_panels, first)
    probes, probe_moments = gauss_elements(numbers[: counts[1]], second_panels, second)

    def pairs(number: Array) -> tuple[Array, Array, Array]:
        source, probe = np.divmod(number[:, 0], counts[1])
        height = sources[source] - probes[probe]
        return height, offset - height, source_moments[source] * probe_moments[probe]

    e_z = sum_elements(rho, offset, counts[0] * counts[1], pairs)[1]
    return e_z * outgoing(np.hypot(rho, offset) / (2 * np.pi))


def _close(rho: Array, offset: Array, tip: Array, first: Current, second: Current) -> Array:
    """The first wire's field along the second, on panels graded toward its ends and centre.

    Heights are from the second wire's centre, and `tip` is that of the first's upper end.
    """
    u = np.broadcast_to(second.u, rho.shape)
    peaks = np.stack([tip, -offset, -offset - first.u])
    corners = np.sort(np.vstack([np.clip(peaks, -u, u), -u, 0 * u, u]), axis=0)
    anchors = np.vstack([corners[:-1], corners[1:]])  # each stretch is taken from both its ends
    lengths = np.tile(np.diff(corners, axis=0) / 2, (2, 1))
    distances = np.hypot(rho, np.abs(anchors[:, None] - peaks).min(axis=1))
    distances = np.where(distances > 0, distances, 1e-9 * u)  # ends that touch carry no current

    def integrand(owner: Array, x: Array, weight: Array) -> list[Array]:
        row, pair = np.divmod(owner, rho.size)
        anchor, step = anchors[row, pair], np.where(row < len(corners) - 1, x, -x)
        z = np.abs((offset[pair] + anchor) + step).ravel()
        inside = np.minimum((tip[pair] - anchor) - step, (anchor - peaks[2, pair]) + step).ravel()
        pairs = np.tile(pair, len(x))
        e_z = integrated(rho[pairs], z, inside, first.take(pairs))[1]
        e_z *= outgoing(np.hypot(rho[pairs], z) / (2 * np.pi))
        v = np.minimum((u[pair] - anchor) - step, (u[pair] + anchor) + step)
        return [np.sum(e_z.reshape(x.shape) * weight * second.take(pair).profile(v)[0], axis=0)]

    parts = integrate_graded(integrand, lengths.ravel(), distances.ravel(), WIDEST)
    return parts.reshape(anchors.shape).sum(axis=0)


def _gap(spacing: Array, offset: Array, length: Array, other: Array) -> Array:
    """The least distance between the wires; NaN if they overlap."""
    axial = (np.abs(offset) - length / 2) - other / 2
    return np.where((spacing == 0) & (axial < 0), np.nan, np.hypot(spacing, np.maximum(axial, 0)))


def mutual_impedance(
    spacing: ArrayLike,
    offset: ArrayLike,
    length: ArrayLike,
    other_length: ArrayLike,
    shape: str,
    *,
    wavelength: ArrayLike = 1.0,
    eta: ArrayLike = ETA,
) -> Array:
    """-∫E_z1 I_2 dz / (I_1(0) I_2(0)) in ohms. Lengths in metres.

    The wires are parallel, their centres `spacing` apart across and `offset` along. For a self
    impedance, pair a wire with its copy one radius to the side. NaN if the wires overlap or a feed
    current is zero. By reciprocity the longer wire's field is integrated along the shorter,
    which does not cancel.
    """
    spacing, offset = nonnegative("spacing", spacing), real("offset", offset)
    wavelength, eta = positive("wavelength", wavelength), positive("eta", eta)
    length = checked_length(length, shape, wavelength)
    other_length = checked_length(other_length, shape, wavelength, "other_length")
    refuse_longer("length", length, wavelength, 300)
    refuse_longer("other_length", other_length, wavelength, 300)
    gaps: list[Array] = []

    def kernel(*block: Array) -> list[Array]:
        spacing, offset, length, other, wavelength, eta = block
        longer, shorter = np.maximum(length, other), np.minimum(length, other)
        first, second = describe(longer, wavelength, shape), describe(shorter, wavelength, shape)
        k, feeds, offset = 2 * np.pi / wavelength, first.feed * second.feed, np.abs(offset)
        gap = np.where(feeds == 0, np.nan, _gap(spacing, offset, longer, shorter) / wavelength)
        gaps.append(np.array([np.fmin.reduce(gap), np.fmax.reduce(gap)]))
        rho, z, tip, gap = np.broadcast_arrays(
            k * spacing, k * offset, k * (longer / 2 - offset), gap
        )

        reaction = np.full(rho.size, complex(np.nan, np.nan))
        distant = is_distant(2 * np.pi * gap, first) & is_distant(2 * np.pi * gap, second)
        kinds = panel_count(first) + 1j * panel_count(second)
        for kind in np.unique(kinds):
            if (at := np.flatnonzero(distant & (kinds == kind))).size:
                reaction[at] = _distant(rho[at], z[at], first.take(at), second.take(at))
        if (at := np.flatnonzero(~distant & (gap >= 0))).size:
            reaction[at] = _close(rho[at], z[at], tip[at], first.take(at), second.take(at))
        return [1j * eta / (4 * np.pi) * reaction / feeds]

    (result,) = blockwise(kernel, spacing, offset, length, other_length, wavelength, eta, block=256)
    seen = np.ravel(gaps)
    warn_outside("the distance between the wires", seen[seen >= 0], 1e-4, 1e4)
    return result
