"""One flat film: its matrix, and what that makes of the admittance under it."""

import math

import numpy as np

from fastimpl._layers import WALL, Section, cross
from fastimpl._materials import Layer
from fastimpl._types import Array

_SINH_SERIES = [1 / math.factorial(n) for n in range(19, 1, -2)]


def section(q: Array, mu: Array | float, thickness: Array, scale: Array | None = None) -> Section:
    """A film's matrix of cosines and sines, times `scale` = exp(-jq·thickness) to bound it."""
    phase = -1j * q * thickness
    scale = np.exp(phase) if scale is None else scale
    half = (scale * scale - 1) / 2
    if (small := np.abs(phase) < 0.25).any():
        half[small] = np.expm1(2 * phase[small]) / 2
    cos = 1 + half
    return Section(cos, half * (1j * mu / q), half * (-1j * q / mu), cos, scale)


def outward(part: Section, admittance: Array) -> tuple[Array, Array]:
    """scale·(u, v) on top of a section, where u = 1 under it. On a wall, u is zero instead."""
    free = admittance != WALL
    return part.a * free + part.b * admittance, part.c * free + part.d * admittance


class Load:
    """The admittance under a film, for any section of the film that rests on it.

    Where their face guides a surface wave, the admittance is nearly minus the film's own, and u
    and v both cancel. Their sum, the `detuning`, then stands in for it. That is rounded once, for
    both and at every depth, so that its error drops out of their ratios.
    """

    def __init__(self, free: Array, admittance: Array) -> None:
        """`free` is the admittance of the film's downward wave."""
        self.free, self.admittance = free, admittance
        self.detuning = free + admittance
        self.bound = 4 * np.abs(self.detuning) < np.abs(free)

    def rest_on(self, load: "Load", part: Section, inverse: Array) -> None:
        """Take the detuning from the film below, if that is so opaque that its echo is lost in
        rounding. Between media of opposite constants the echo is all that there is."""
        if self.bound.any():
            echo = part.scale**2 * (load.admittance - load.free) * inverse
            faint = 4 * np.abs(echo) < np.abs(load.free)
            self.detuning = np.where(faint, (self.free + load.free) + echo, self.detuning)

    def _shifted(self, part: Section) -> tuple[Section, Array]:
        if not self.bound.any():
            return part, self.admittance
        echo = part.scale**2
        a, c = np.where(self.bound, echo, part.a), np.where(self.bound, -echo * self.free, part.c)
        return part._replace(a=a, c=c), np.where(self.bound, self.detuning, self.admittance)

    def outward(self, part: Section) -> tuple[Array, Array]:
        """scale·(u, v) on top of the section."""
        return outward(*self._shifted(part))

    def top(self, part: Section) -> tuple[Array, Array]:
        """The admittance on top of the section, and one over scale·u there."""
        return cross(*self._shifted(part))

    def balanced_top(self, part: Section, lost: Array | float) -> tuple[Array, Array]:
        """The same, taking in just the power that is passed on or `lost`, as `loss` gives it.

        Otherwise rounding would stand for a loss or a gain, which a sharp resonance amplifies.
        """
        admittance, inverse = self.top(part)
        slope, size = admittance / inverse, np.abs(inverse)
        admittance.imag = self.admittance.imag * np.abs(part.scale * size) ** 2 + lost * size * size
        by_node = np.abs(admittance) > np.abs(self.free)  # there u is what was rough, not v
        return admittance, np.where(by_node, admittance / slope, inverse)


def loss(film: Layer, q: Array, sine: Array, load: Load) -> Array | float:
    """The power that a film takes from a travelling wave with u = scale under it.

    About its middle the field is a cosine plus a sine, whose product integrates to nothing. So
    every term is positive, however thin the film or small its loss.
    """
    d, eps, mu = film
    if not (eps.imag.any() or mu.imag.any()):
        return 0.0
    x, y = q.real * d, -q.imag * d
    fade, small = np.exp(-y), np.abs(q * d) < 1
    hyperbolic = np.where(y == 0, 1, -np.expm1(-2 * y) / (2 * y))
    circular = fade * np.sinc(x / math.pi)
    series = y * y * np.polyval(_SINH_SERIES, y * y) + x * x * np.polyval(_SINH_SERIES, -x * x)
    cosines = d / 2 * (hyperbolic + circular)
    sines = d / 2 * np.where(small, fade * series, hyperbolic - circular) / np.abs(q) ** 2
    u, v = (np.abs(part) ** 2 for part in load.outward(section(q, mu, d / 2)))
    along = u * cosines + v * np.abs(mu) ** 2 * sines
    across = v * cosines + u * np.abs(q * q / mu) ** 2 * sines
    return along * (sine**2 * (1 / mu).imag - eps.imag) - across * mu.imag
