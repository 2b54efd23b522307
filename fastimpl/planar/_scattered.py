"""A wave less the incident one, without the cancellation of subtracting them.

At any depth the field can be split into two waves of the medium above, one going down and one up.
Where the films are faint or thin, the first is nearly the incident wave and the second nearly
nothing. Both small differences then have recursions of their own, driven by the contrast.
"""

import functools

import numpy as np

from fastimpl._layers import Section
from fastimpl._materials import index_square
from fastimpl._types import Array
from fastimpl.planar._stack import Wave, difference


class Scattered:
    """What a `Wave` has beside the incident wave, whose admittance is jq0."""

    def __init__(self, wave: Wave) -> None:
        self.wave, self.own = wave, 1j * wave.q0
        self.constants = wave.constants

    def _contrast(self, number: int) -> Array:
        """(q/μ)² - q0², from its value at normal incidence or at grazing, whichever is nearer."""
        eps, mu = self.constants[number]
        if (mu == 1).all():
            return eps - 1
        magnetic, (steep, square) = (mu - 1) * (mu + 1), self._nearest
        start = np.where(steep, mu * (eps - mu), self._excess(number))
        return (start + magnetic * square) / (mu * mu)

    def _excess(self, number: int) -> Array:
        """q² - q0²."""
        product, lost = index_square(*self.constants[number])
        return (product - 1) + lost

    @functools.cached_property
    def _nearest(self) -> tuple[Array, Array]:
        """Where the wave is steep; and there sin²θ, elsewhere -cos²θ."""
        sine, cosine = self.wave.radial, self.wave.q0
        steep = np.abs(sine) < np.abs(cosine)
        return steep, np.where(steep, sine * sine, -cosine * cosine)

    def _better(self, carried: Array, admittance: Array) -> Array:
        plain = self.own - admittance
        return np.where(np.abs(plain) < np.abs(self.own) / 4, carried, plain)

    def _upward(self, number: int, part: Section, gap: Array, top: tuple[Array, Array]) -> Array:
        """The gap on top of the lower part of a film, given what `Load.top` gives there."""
        load, contrast = self.wave.loads[number], self._contrast(number)
        step = difference(load.free, self.own, -contrast)
        carried = np.where(
            (np.abs(contrast) < np.abs(self.own) ** 2 / 2) | load.bound,
            gap * part.scale**2 - part.b * step * load.detuning,
            gap * part.a + part.b * (self.own * load.admittance - load.free**2),
        )
        return self._better(carried * top[1], top[0])

    @functools.cached_property
    def _gaps(self) -> list[Array]:
        """jq0 less the admittance, on the top of each medium."""
        last = self.wave.admittances[-1]
        gaps = [self._better(self._contrast(-1) / (self.own + last), last)]
        for number, part in reversed(list(enumerate(self.wave.sections))):
            top = self.wave.admittances[number], self.wave.inverses[number]
            gaps.insert(0, self.wave.undone(number, self._upward(number, part, gaps[0], top), gaps))
        return gaps

    def _ratio(self, number: int) -> Array:
        """The wave going up over that going down, on the top of a medium."""
        return self._gaps[number] / (self.own + self.wave.admittances[number])

    @property
    def reflection(self) -> Array:
        """The reflected u at z = 0."""
        return self._ratio(0)

    def _downward(self, number: int, depth: Array, ratio: Array) -> tuple[Array, Array]:
        """What the wave going down gains on the incident one in `depth`, and its terms' size."""
        mu, q, q0 = self.constants[number][1], self.wave.q[number], self.wave.q0
        step = difference(q / mu, q0, self._contrast(number))
        delay = np.expm1(-1j * depth * difference(q, q0, self._excess(number)))
        echo = (
            self.wave.section(number, depth).b * (step + (q / mu + q0) * ratio) * (0.5j * step / q0)
        )
        return (delay - echo) / (1 + echo), np.abs(delay) + np.abs(echo)

    def inside(self, number: int, below_top: Array, above_bottom: Array) -> tuple[Array, ...]:
        """u, v and u/μ in a film or in the substrate."""
        wave, mu = self.wave, self.constants[number][1]
        depth = sum((film.thickness for film in wave.media[:number]), below_top)
        incident = np.exp(-self.own * depth)
        u, v, normal = wave.inside(number, below_top, above_bottom)
        plain = u - incident, v - self.own * incident, normal - incident
        if number < len(wave.sections):
            lower = wave.section(number, above_bottom)
            top = wave.loads[number].top(lower)
            ratio = self._upward(number, lower, self._gaps[number + 1], top) / (self.own + top[0])
        else:
            ratio = self._ratio(number)
        gain, size = self._downward(number, below_top, ratio)
        for n, film in enumerate(wave.media[:number]):
            more, terms = self._downward(n, film.thickness, self._ratio(n + 1))
            gain, size = gain + more + gain * more, size + terms
        up, is_small = (1 + gain) * ratio, size + np.abs(ratio) < 0.5
        u = incident * (gain + up)
        faint = u, self.own * incident * (gain - up), (u + incident * (1 - mu)) / mu
        return tuple(np.where(is_small, *pair) for pair in zip(faint, plain, strict=True))
