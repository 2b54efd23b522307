"""Put a name to the constant between data and their exact values."""

import cmath
import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from emref.verify._block import Block
from emref.verify._mistakes import Mistake, length_columns
from emref.verify._points import is_far

_NEAR = 0.05
_FAR_RANGE = 3  # wavelengths; nearer than this, a constant is hardly a pattern's range

_SIZES: dict[str, Callable[[Block], float]] = {
    "2": lambda _: 2.0,
    "2π": lambda _: 2 * math.pi,
    "4π": lambda _: 4 * math.pi,
    "η": lambda block: float(np.median(block.argument("eta"))),
    "k": lambda block: 2 * math.pi / block.wavelength,
}
_SIGN = Mistake("sign", "The data have the opposite sign: check the direction of the source.")
_RMS = {
    -1: Mistake(
        "rms", "The data are 1/√2 of the exact values: they are rms, and emref's are peak."
    ),
    1: Mistake("rms", "The data are √2 times the exact values: peak values were taken for rms."),
}


@dataclass(frozen=True)
class Constant:
    """A factor on the exact values, and the mistakes that would put it there."""

    mistakes: tuple[Mistake, ...]
    value: Callable[[Block], complex] | None
    """None if it is whatever fits best."""


NO_CONSTANT = Constant((), lambda _: 1.0)
FITTED = Constant((), None)


def polar(value: complex) -> str:
    """A constant as people read it."""
    degrees = round(math.degrees(cmath.phase(value)), 1)
    return f"{abs(value):.5g}" + (f" at {degrees:g}°" if degrees else "")


@dataclass(frozen=True)
class _Product:
    """sign · √2^rms · size^power."""

    sign: int
    rms: int
    size: str
    power: int

    def __call__(self, block: Block) -> complex:
        size = _SIZES[self.size](block) ** self.power if self.size else 1.0
        return self.sign * math.sqrt(2) ** self.rms * size

    @property
    def name(self) -> str:
        return (
            self.size
            if self.power > 0
            else f"1/({self.size})"
            if "π" in self.size
            else f"1/{self.size}"
        )

    def constant(self, block: Block) -> Constant:
        mistakes = [_SIGN] * (self.sign < 0) + ([_RMS[self.rms]] if self.rms else [])
        if self.size:
            size = _SIZES[self.size](block) ** self.power
            name = self.name if self.name == "2" else f"{self.name} = {size:.5g}"
            mistakes.append(Mistake("scale", f"The data are the exact values times {name}."))
        return Constant(tuple(mistakes), self)


def _products() -> Iterator[_Product]:
    sizes = [("", 0), *itertools.product(_SIZES, (1, -1))]
    for sign, rms, (size, power) in itertools.product((1, -1), (0, -1, 1), sizes):
        yield _Product(sign, rms, size, power)


def _named(fitted: complex, block: Block, slack: float) -> list[Constant]:
    """The named constants within `slack` of the fitted one that take the fewest mistakes."""
    near = [p.constant(block) for p in _products() if abs(fitted / p(block) - 1) <= slack]
    fewest = min((len(constant.mistakes) for constant in near), default=0)
    return [constant for constant in near if len(constant.mistakes) == fewest]


def _ranges(fitted: complex, block: Block, slack: float) -> list[Constant]:
    """exp(-jkr)/r, for a pattern taken at a range that the file does not give."""
    if not is_far(block.formula) or length_columns(block) or block.is_power:
        return []
    for digits in (1, 2, 3, 4, 5, 6, 15) if block.has_phase else (1,):
        r = float(f"{1 / abs(fitted):.{digits}g}")

        def wave(block: Block, r: float = r) -> complex:
            return cmath.exp(-2j * math.pi * r / block.wavelength) / r

        miss = abs(fitted / wave(block) - 1) if block.has_phase else abs(abs(fitted) * r - 1)
        if miss <= slack and (r >= _FAR_RANGE * block.wavelength or r == 1):
            message = f"The data keep exp(-jkr)/r at r = {r:.6g} m, which a far field leaves out."
            return [Constant((Mistake("range_factor", message),), wave)]
    return []


def _unnamed(fitted: complex, block: Block, slack: float) -> Constant:
    is_negative = abs(fitted / abs(fitted) + 1) <= slack
    value = -fitted if is_negative else fitted
    near = [
        product.name or "1/√2"
        for product in _products()
        if product.sign > 0 and (product.rms, bool(product.size)) in ((0, True), (-1, False))
        if abs(abs(value / product(block)) - 1) <= _NEAR
    ]
    hint = f", near {' or '.join(near)} in size" if near else ""
    message = (
        f"The data are the exact values times {polar(value)}{hint}. If the source's amplitude is "
        "arbitrary, give --fit-scale."
    )
    return Constant((_SIGN,) * is_negative + (Mistake("scale", message),), None)


def explain_constant(fitted: complex, block: Block, slack: float) -> list[Constant]:
    """Every reading of a fitted constant that is known to within the fraction `slack`."""
    if named := _named(fitted, block, slack):
        return named
    return [*_ranges(fitted, block, slack), _unnamed(fitted, block, slack)]
