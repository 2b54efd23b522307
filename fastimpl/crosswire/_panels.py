"""The Gauss-Legendre panel that both kinds of contour are made of."""

import numpy as np

from fastimpl._types import Array

NODES, WEIGHTS = np.polynomial.legendre.leggauss(16)

DOWN_RIGHT = np.exp(-1j * np.pi / 6)
"""The direction of the tail, along which the factors in z and in rho both decay."""

_ELLIPSE = 1.7  # major axis, in panel lengths, of the ellipse kept free of singularities


def clear_step(s: Array, direction: Array, q: Array | None) -> Array:
    """The longest panel from s that keeps its distance from ±1 and, for a line, from ±jq.

    The rule's error is set by the largest ellipse, with foci at the panel's ends, that holds
    no singularity.
    """
    gaps = [1 - s, -1 - s] if q is None else [1 - s, -1 - s, 1j * q - s, -1j * q - s]
    offsets = np.array(gaps) * np.conj(direction)
    return 2 * (_ELLIPSE * np.abs(offsets) - offsets.real).min(axis=0) / (_ELLIPSE**2 - 1)
