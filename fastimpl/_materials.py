"""Permittivities, permeabilities and layers: their checks, and the root that is the index.

Both constants are relative to the surroundings, and loss is a negative imaginary part. An infinite
permittivity is a perfect electric conductor, and an infinite permeability a magnetic one.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fastimpl._checks import nonnegative, warn_domain, warn_outside
from fastimpl._twofold import exact_product, subtract
from fastimpl._types import Array

Layers = Sequence[Sequence[ArrayLike]]
"""(thickness, permittivity) or (thickness, permittivity, permeability) for each layer."""

_MOST_LAYERS = 200
_LAYER = "(thickness, permittivity) or (thickness, permittivity, permeability)"


class Layer(NamedTuple):
    """A checked layer. Its three arrays keep their own shapes."""

    thickness: Array
    permittivity: Array
    permeability: Array


def _constant(name: str, value: ArrayLike, conductor: bool) -> Array:
    try:
        values = np.asarray(value)
        if values.dtype.kind not in "fiucO":
            raise TypeError
        values = values.astype(np.complex128, copy=False)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be a number or an array of them") from None
    finite = values
    if not np.isfinite(values).all():
        if not conductor:
            raise ValueError(
                f"{name} must be finite: only a core or a substrate may be a conductor"
            )
        finite = values[values != np.inf]
        if not np.isfinite(finite).all():
            raise ValueError(f"{name} must be finite, or inf for a conductor")
    if not finite.all():
        raise ValueError(f"{name} must not be zero")
    if (finite.imag > 0).any():
        warn_domain(f"{name} has gain (under exp(+jωt), loss is a negative imaginary part)")
    warn_outside(f"abs({name})", np.abs(finite), 1e-3, 1e8)
    return values


def medium(
    permittivity: ArrayLike, permeability: ArrayLike, *, conductor: bool = False, of: str = ""
) -> tuple[Array, Array]:
    """Both constants as complex arrays. With `conductor`, one of them may be infinite.

    `of` follows their names in messages.
    """
    electric = _constant(f"permittivity{of}", permittivity, conductor)
    magnetic = _constant(f"permeability{of}", permeability, conductor)
    if conductor and np.isinf(magnetic).any() and (np.isinf(electric) & np.isinf(magnetic)).any():
        raise ValueError("permittivity and permeability must not both be infinite")
    return electric, magnetic


def stack(layers: Layers) -> list[Layer]:
    """The layers, checked. A thickness may be zero, so that a sweep can start there."""
    if isinstance(layers, str | bytes) or not np.iterable(layers):
        raise ValueError(f"layers must be a sequence of {_LAYER}")
    checked = []
    for number, layer in enumerate(layers, 1):
        if isinstance(layer, str | bytes) or not np.iterable(layer) or len(layer) not in (2, 3):
            raise ValueError(f"layers must be a sequence of {_LAYER}; layer {number} is neither")
        thickness, permittivity, permeability = (*layer, 1)[:3]
        if np.iscomplexobj(thickness) and not np.imag(thickness).any():
            thickness = np.real(thickness)  # a row of a complex array
        of = f" of layer {number}"
        constants = medium(permittivity, permeability, of=of)
        checked.append(Layer(nonnegative(f"thickness{of}", thickness), *constants))
    if len(checked) > _MOST_LAYERS:
        warn_domain(f"layers has more than {_MOST_LAYERS} entries")
    return checked


def index_square(permittivity: Array, permeability: Array) -> tuple[Array, Array | float]:
    """εμ, and what rounding left out of its real part: where εμ is nearly 1, all that counts."""
    product = permittivity * permeability
    if (permeability == 1).all() or (permittivity == 1).all():
        return product, 0.0
    eps, mu = (constant.astype(np.complex128) for constant in (permittivity, permeability))
    high, low = subtract(exact_product(eps.real, mu.real), exact_product(eps.imag, mu.imag))
    return product, (high - product.real) + low


def root(square: Array) -> Array:
    """The square root with Im ≤ 0, positive if it is real: a wave that decays or goes outward."""
    principal = np.sqrt(square + 0j)
    return np.where(principal.imag > 0, -principal, principal)


def index(permittivity: Array, permeability: Array) -> Array:
    """m = √(εμ) with Im ≤ 0. Where both are negative, so is m: the limit of a small loss."""
    m = root(permittivity * permeability)
    return np.where((m.imag == 0) & (permittivity.real < 0) & (permeability.real < 0), -m, m)
