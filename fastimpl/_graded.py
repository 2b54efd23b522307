"""Many integrals at once, on Gauss panels that grow away from a singularity."""

from collections.abc import Callable, Sequence

import numpy as np

from fastimpl._types import Array

# The positive half of the 16-point Gauss-Legendre rule; numpy's weights are only good to 1e-14.
_HALF_RULE = np.array(
    [
        (0.09501250983763744, 0.1894506104550685),
        (0.2816035507792589, 0.18260341504492358),
        (0.45801677765722737, 0.16915651939500254),
        (0.6178762444026438, 0.14959598881657674),
        (0.755404408355003, 0.12462897125553388),
        (0.8656312023878318, 0.09515851168249279),
        (0.9445750230732326, 0.062253523938647894),
        (0.9894009349916499, 0.027152459411754096),
    ]
)
NODES = np.concatenate([1 - _HALF_RULE[::-1, 0], 1 + _HALF_RULE[:, 0]]) / 2
WEIGHTS = np.concatenate([_HALF_RULE[::-1, 1], _HALF_RULE[:, 1]]) / 2
"""The 16-point rule on [0, 1]."""

_GROWTH = 2.4  # keeps the singularity outside the ellipse that the rule needs for 1e-17
_CHUNK = 8192  # panels at a time


def integrate_graded(
    integrand: Callable[[Array, Array, Array], Sequence[Array]],
    length: Array,
    distance: Array,
    widest: Array | float,
    outputs: int = 1,
) -> Array:
    """Integrals from 0 to each `length`, shaped (outputs, len(length)).

    The nearest singularity is `distance` from 0, beside or behind it, and no panel is wider
    than `widest`. `integrand(owner, x, weight)` gets a column of nodes and weights for each
    panel, and the index of the integral it belongs to; it returns each output's column sums.
    """
    length, distance, widest = np.broadcast_arrays(length, distance, widest)
    log_growth = np.log(_GROWTH)
    growing = np.maximum(np.ceil(np.log(widest / ((_GROWTH - 1) * distance)) / log_growth), 0)
    growing = np.minimum(growing, np.ceil(np.log1p(length / distance) / log_growth))
    even = np.maximum(np.ceil((length - distance * np.expm1(growing * log_growth)) / widest), 0)
    counts = np.nan_to_num(growing + even, posinf=0).astype(np.int64)
    ends = np.cumsum(counts)

    totals = np.zeros((outputs, length.size), np.complex128)
    for start in range(0, counts.sum(), _CHUNK):
        panel = np.arange(start, min(start + _CHUNK, ends[-1]))
        owner = np.searchsorted(ends, panel, side="right")
        edge = panel - (ends[owner] - counts[owner]) + np.array([[0], [1]])
        grown = np.minimum(edge, growing[owner])
        edges = distance[owner] * np.expm1(grown * log_growth) + widest[owner] * (edge - grown)
        low, high = np.minimum(edges, length[owner])
        width = high - low
        sums = integrand(owner, low + NODES[:, None] * width, WEIGHTS[:, None] * width)
        firsts = np.flatnonzero(np.diff(owner, prepend=-1))
        totals[:, owner[firsts]] += np.add.reduceat(sums, firsts, axis=1)
    return totals
