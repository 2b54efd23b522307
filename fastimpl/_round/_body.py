"""A core in its coats: the checks of its arguments, and how a block of points is shared out."""

import functools
import itertools
import operator
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fastimpl import _twofold
from fastimpl._blocks import LONG_BLOCK, pick
from fastimpl._checks import extremes, positive, warn_domain, warn_outside
from fastimpl._crowds import crowds
from fastimpl._layers import layerwise
from fastimpl._long import LONG_PI
from fastimpl._materials import Layer, Layers, medium, stack
from fastimpl._types import Array

CROWD = 32
"""From this many points of one body, its modes are found once for all of them."""

_SMALLEST, _LARGEST = 1e-30, 3e5  # wavelengths; past these the series cannot be held
_TABLE = 1 << 15  # orders times bodies times media, in one batch


class Body(NamedTuple):
    """Inside a kernel, each array has an element a point, or one that all points share."""

    radius: Array
    permittivity: Array
    permeability: Array
    wavelength: Array
    layers: list[Layer]

    def columns(self) -> list[Array]:
        """Every array."""
        return [*self[:4], *itertools.chain(*self.layers)]

    def take(self, rows: Array) -> "Body":
        """The bodies of these points."""
        layers = [Layer(*(pick(entry, rows) for entry in layer)) for layer in self.layers]
        radius, permittivity, permeability, wavelength = (pick(c, rows) for c in self[:4])
        return Body(radius, permittivity, permeability, wavelength, layers)

    def media(self) -> list[tuple[Array, Array]]:
        """The permittivity and permeability of the core, then of each coat."""
        return [(self.permittivity, self.permeability), *(layer[1:] for layer in self.layers)]

    def radii(self, real: type = np.float64) -> list[Array]:
        """The radius of each interface, innermost first."""
        thicknesses = (layer.thickness for layer in self.layers)
        return list(itertools.accumulate(thicknesses, initial=self.radius.astype(real)))

    def k(self, real: type = np.float64) -> Array:
        """The wavenumber of the surroundings."""
        return real(2 * LONG_PI) / self.wavelength

    def ka(self) -> Array:
        """k times the outer radius."""
        return self.k() * self.radii()[-1]

    def _everywhere(self, test: Callable[[Array], Array]) -> Array:
        coats = ((test(e) & test(m)) | (thickness == 0) for thickness, e, m in self.layers)
        return functools.reduce(
            operator.and_, coats, test(self.permittivity) & test(self.permeability)
        )

    def is_lossless(self) -> Array:
        """Whether no medium absorbs."""
        return self._everywhere(lambda constant: constant.imag == 0)

    def is_void(self) -> Array:
        """Whether every medium is that of the surroundings."""
        return self._everywhere(lambda constant: constant == 1)

    def medium_at(self, coordinates: Sequence[Array], r: Array) -> Array:
        """Which medium each point is in, from 0 for the core. An interface belongs to its outer
        side, and points within rounding of one are placed by their exact coordinates."""
        number, face = np.zeros(r.shape, np.intp), (self.radius, 0 * self.radius)
        for thickness in (0.0, *(layer.thickness for layer in self.layers)):
            face = _twofold.add(face, (thickness, 0.0))
            gap = r - face[0]
            if (close := np.flatnonzero(np.abs(gap) <= 1e-15 * r)).size:
                squares = (
                    _twofold.exact_product(pick(c, close), pick(c, close)) for c in coordinates
                )
                pair = pick(face[0], close), pick(face[1], close)
                square = functools.reduce(_twofold.add, squares)
                gap[close] = _twofold.subtract(square, _twofold.multiply(pair, pair))[0]
            number += gap >= 0
        return number

    def budget(self, reach: Array | float = 0.0) -> Array:
        """The least error that a result is allowed, for points as far out as `reach`."""
        return 1e-12 + 2e-15 * self.k() * np.maximum(self.radii()[-1], reach)

    def evaluate(
        self, kernel: Callable[..., Any], *arguments: Array, **options: Any
    ) -> list[Array]:
        """`blockwise` for `kernel(body, *arguments)`."""

        def with_body(layers: list[Layer], *parts: Array) -> Sequence[Array]:
            return kernel(Body(parts[0], parts[1], parts[2], parts[3], layers), *parts[4:])

        return layerwise(with_body, self.layers, *self[:4], *arguments, block=LONG_BLOCK, **options)


def checked_body(
    radius: ArrayLike,
    permittivity: ArrayLike,
    permeability: ArrayLike,
    layers: Layers,
    wavelength: ArrayLike,
    largest: float = 1600,
) -> Body:
    """The body of a call, whose domain ends at an outer radius of `largest` wavelengths."""
    radius, wavelength = positive("radius", radius), positive("wavelength", wavelength)
    core = medium(permittivity, permeability, conductor=True)
    body = Body(radius, *core, wavelength, stack(layers))
    shapes = {column.shape for column in body.columns()}
    try:
        np.broadcast_shapes(*shapes)
    except ValueError:
        listed = ", ".join(str(shape) for shape in sorted(shapes) if shape)
        raise ValueError(f"arguments of shapes {listed} do not broadcast together") from None
    sizes = [r / wavelength for r in body.radii()]
    if extremes(sizes[0])[0] < _SMALLEST or extremes(sizes[-1])[1] > _LARGEST:
        raise ValueError(f"radius must be from {_SMALLEST:g} to {_LARGEST:g} wavelengths")
    warn_outside("radius", radius, 1e-9, largest, wavelength)
    if body.layers:
        warn_outside("the outer radius", body.radii()[-1], 1e-9, largest, wavelength)
    depths = (
        np.sqrt(abs(e) * abs(m)) * size for (e, m), size in zip(body.media(), sizes, strict=True)
    )
    if any(np.any((depth > 1e4 * (1 + 1e-9)) & (depth < np.inf)) for depth in depths):
        warn_domain("abs(index)·radius is above 10000 wavelengths")
    return body


def far_count(ka: Array) -> Array:
    """How many orders a far field needs: J_n(ka)/H_n(ka) dies within a few (ka)^⅓ past n = ka.

    It is followed down to 1e-28, because a mode that is next to its resonance is up to 1e15 times
    stronger than that.
    """
    return (ka + 10.8 * np.cbrt(ka) + 4).astype(np.int64)


def near_count(ka: Array) -> Array:
    """The same for the field on the surface, whose terms fall only as J_n(ka)."""
    return (ka + 17 * np.cbrt(ka) + 6).astype(np.int64)


def batches(
    body: Body, counts: Array, *shared: Array, groups: Array | None = None
) -> Iterator[tuple[Array, Array, int]]:
    """The points of a block, in batches: their rows, the rows of their bodies, and an order count.

    A crowd agrees in its body and in `shared`, and has one row for it. Other points are batched
    with those of their group that need a like count.
    """
    alone = np.ones(counts.size, bool)
    for crowd in crowds([*body.columns(), *shared], counts.size, CROWD):
        alone[crowd] = False
        yield crowd, crowd[:1], int(counts[crowd].max())
    for group in [None] if groups is None else np.unique(groups[alone]):
        waiting = np.flatnonzero(alone if group is None else alone & (groups == group))
        waiting = waiting[np.argsort(-counts[waiting], kind="stable")]
        while waiting.size:
            count = int(counts[waiting[0]])
            width = max(_TABLE // (count * (1 + len(body.layers) // 4)), 1)
            rows, waiting = waiting[:width], waiting[width:]
            yield rows, rows, count
