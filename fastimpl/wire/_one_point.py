"""The cheapest closed forms at one point, in plain floats: arrays would be most of their time.

Each returns None unless its arguments are plain numbers inside the domain, and the caller then
takes the general route, which checks them.
"""

import cmath
import math
from typing import Any

import numpy as np

from fastimpl._types import Axial

MOST_LOSS = 1000.0
"""How many times larger than their sum the terms of a closed form may be."""


def _is_ordinary(length: Any, wavelength: Any, *others: Any) -> bool:
    for value in (length, wavelength, *others):
        if type(value) not in (float, int) or not -math.inf < value < math.inf:
            return False
    return 0 < 1e-4 * wavelength <= length <= 10 * wavelength


def current_at(z: Any, length: Any, shape: str, wavelength: Any) -> Any:
    """The sinusoidal or cosine current."""
    if shape not in ("sinusoidal", "cosine") or not _is_ordinary(length, wavelength, z):
        return None
    half = length / 2
    height = min(abs(z), half)
    inside = half - height
    if shape == "cosine":
        return np.float64(math.sin(math.pi * inside / length))
    past_node = math.remainder(inside, wavelength / 2)
    rounded_off = (half - inside) - height
    sign = -1 if round(2 * (inside - past_node) / wavelength) % 2 else 1
    return np.float64(sign * math.sin(2 * math.pi * (past_node + rounded_off) / wavelength))


def sinusoid_at(rho: Any, z: Any, length: Any, wavelength: Any, eta: Any) -> Axial | None:
    """The sinusoid's near field, as three spherical waves; None too where they cancel."""
    if not _is_ordinary(length, wavelength, rho, z, eta):
        return None
    centre = math.hypot(rho, z)
    if eta <= 0 or rho < 1e-4 * wavelength or centre > 1e4 * wavelength:
        return None
    k, half = 2 * math.pi / wavelength, length / 2
    weight = -2 * math.cos(k * half)
    e_rho, e_z, h_phi = complex(weight * z / centre), complex(weight / centre), complex(weight)
    for end in (half, -half):
        r = math.hypot(rho, z - end)
        wave = cmath.rect(1, k * end * (2 * z - end) / (r + centre))  # its lead on the centre's
        e_rho += wave * (z - end) / r
        e_z += wave / r
        h_phi += wave
    if min(abs(h_phi), abs(e_rho) + rho * abs(e_z)) * MOST_LOSS <= 3 + 2 * k * half:
        return None
    scale = 1j * cmath.rect(1 / (4 * math.pi), -2 * math.pi * (centre / wavelength % 1))
    field: Any = np.array([eta * e_rho / rho, -eta * e_z, h_phi / rho]) * scale
    return Axial(*field)
