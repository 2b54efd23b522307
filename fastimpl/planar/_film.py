"""One flat film: its matrix, and what that makes of the admittance under it."""

import numpy as np

from fastimpl._layers import WALL, Section, cross
from fastimpl._types import Array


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

    def __init__(self, free: Array, admittance: Array, clear: Array | None) -> None:
        """`free` is the admittance of the film's downward wave; it is `clear` if lossless."""
        self.free, self.admittance, self.clear = free, admittance, clear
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
        """The admittance on top of the section, and one over scale·u there.

        A clear film passes on all its power, so that rounding cannot stand for a loss or a gain.
        """
        part, load = self._shifted(part)
        admittance, inverse = cross(part, load)
        if self.clear is None or not self.clear.any():
            return admittance, inverse
        flux = self.admittance.imag * np.abs(part.scale * inverse) ** 2
        admittance.imag = np.where(self.clear, flux, admittance.imag)
        by_node = self.clear & (np.abs(admittance) > np.abs(self.free))  # u is what was rough
        return admittance, np.where(by_node, admittance / (part.c + part.d * load), inverse)
