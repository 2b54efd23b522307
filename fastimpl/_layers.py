"""One mode carried through layers, whether flat, cylindrical or spherical, by its admittance.

A mode has two tangential fields, u and v, and a layer maps the pair on its inner face to that on
its outer one. Only the admittance v/u is carried outward, so nothing overflows in an opaque layer;
the fields follow on the way back in. Scale v so that a lossless layer's matrix is real: the power
that flows inward is then |u|² Im(v/u).
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from fastimpl._blocks import blockwise
from fastimpl._materials import Layer
from fastimpl._types import Array

WALL = 1e60
"""The admittance of a face on which u vanishes. It is finite, so that v = u·admittance holds."""

_TINY = 1e-60  # stands for u on a face where it happens to round to zero


class Section(NamedTuple):
    """A layer: scale·(u, v) on its outer face is [[a, b], [c, d]]·(u, v) on its inner one.

    `scale` keeps the entries bounded. `determinant` is ad - bc, if it is known without cancelling;
    a small inward power then keeps its relative accuracy, at about twice the cost.
    """

    a: Array
    b: Array
    c: Array
    d: Array
    scale: Array | float
    determinant: Array | None = None


def cross(section: Section, admittance: Array) -> tuple[Array, Array]:
    """The admittance on a layer's outer face, and the inner u over scale times the outer one."""
    a, b, c, d, _, determinant = section
    load = b * admittance
    rise = a + load
    inverse = 1 / (rise if rise.all() else np.where(rise == 0, _TINY, rise))
    if determinant is None:
        return (c + d * admittance) * inverse, inverse
    # The layer's own admittance, open or shorted, plus what shows through it.
    is_open = np.abs(load) <= np.abs(a)
    through = determinant * np.where(is_open, admittance, -1) * inverse
    return (np.where(is_open, c, d) + through) / np.where(is_open, a, b), inverse


def climb(admittance: Array, sections: Iterable[Section]) -> Iterator[tuple[Array, Array]]:
    """For each layer outward: the admittance on its outer face, and its fall, inner u/outer u."""
    for section in sections:
        admittance, inverse = cross(section, admittance)
        yield admittance, section.scale * inverse


def descend(surface: Array, falls: Sequence[Array]) -> list[Array]:
    """u on every interface, innermost first, from u on the outermost and the falls of `climb`."""
    fields = [surface]
    for fall in reversed(falls):
        fields.append(fields[-1] * fall)
    return fields[::-1]


def layerwise(
    kernel: Callable[..., Sequence[Array]], layers: list[Layer], *arguments: Array, **options: Any
) -> list[Array]:
    """`blockwise` for `kernel(layers, *arguments)`, where the layers broadcast too."""
    shapes = {entry.shape for layer in layers for entry in layer}
    try:
        shape = np.broadcast_shapes(*shapes)
    except ValueError:
        listed = ", ".join(str(shape) for shape in sorted(shapes) if shape)
        raise ValueError(f"layers of shapes {listed} do not broadcast together") from None

    def cut(entry: Array, rows: Array) -> Array:
        return entry.reshape(1) if entry.size == 1 else np.broadcast_to(entry, shape).flat[rows]

    def with_layers(rows: Array, *parts: Array) -> Sequence[Array]:
        return kernel([Layer(*(cut(entry, rows) for entry in layer)) for layer in layers], *parts)

    return blockwise(with_layers, np.arange(math.prod(shape)).reshape(shape), *arguments, **options)
