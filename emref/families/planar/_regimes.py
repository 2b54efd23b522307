"""The hard places of the planar formulas. Lengths are in wavelengths."""

import cmath
import itertools
import math
from collections.abc import Callable

from emref.catalogue import Arguments, Draw, Regime
from emref.families._substances import glass
from emref.families.planar import _stacks
from emref.families.planar._stacks import stack

_Call = Callable[[Draw], Arguments]


def _angle(draw: Draw) -> Arguments:
    return {"angle": draw.choice((1, 1, 1, -1)) * draw.uniform(0, math.pi / 2)}


def _grazing(draw: Draw) -> Arguments:
    return _stacks.any_stack(draw) | {
        "angle": math.pi / 2 - draw.choice((0, 1, 1)) * draw.log(1e-12, 0.01)
    }


def _near(draw: Draw, value: float) -> float:
    return value * (1 + draw.choice((-1, 0, 1)) * draw.log(1e-15, 1e-2))


def _beside(draw: Draw, angle: float) -> Arguments:
    return {"angle": _near(draw, angle)}


def _critical(draw: Draw) -> Arguments:
    rare = draw.log(2e-3, 0.9)
    media = draw.choice((stack([rare]), stack([glass(draw)], (draw.log(0.01, 30), rare))))
    return media | _beside(draw, math.asin(math.sqrt(rare)))


def _brewster(draw: Draw) -> Arguments:
    eps = draw.log(0.1, 100)
    return stack([eps]) | _beside(draw, math.atan(math.sqrt(eps))) | {"polarization": "tm"}


def _tunnelling(draw: Draw) -> Arguments:
    gap = draw.log(0.01, 100), draw.uniform(0.1, 0.5)
    return stack([draw.choice((1, glass(draw)))], gap) | {"angle": draw.uniform(0.8, 1.5)}


def _plasmon(draw: Draw) -> Arguments:
    """Kretschmann's prism: the wave comes through the glass, and the substrate is air."""
    eps, air = _stacks.metal(draw) - 2, 1 / 2.25
    angle = math.asin(cmath.sqrt(eps * air / (eps + air)).real)
    return stack([air], (draw.log(0.03, 0.3), eps)) | _beside(draw, angle) | {"polarization": "tm"}


def _half_wave(draw: Draw) -> Arguments:
    index = draw.choice((2.0, 4.0, draw.uniform(1.1, 4)))
    detuning = 1 + draw.choice((-1, 0, 1)) * draw.log(1e-12, 1e-2)
    return stack([1], (draw.integer(1, 8) / (2 * index) * detuning, index**2)) | {"angle": 0.0}


def _matched(draw: Draw) -> Arguments:
    return _stacks.matched(draw) | {"angle": draw.choice((0.0, draw.log(1e-9, 1.5)))}


def _guided(draw: Draw) -> Arguments:
    """A prism coupler: the wave tunnels across a gap into a mode of the film under it."""
    gap, sine_square, core = draw.uniform(0.01, 0.3), draw.uniform(0.35, 0.6), draw.uniform(0.65, 1)
    across, decay = math.sqrt(core - sine_square), math.sqrt(sine_square - gap)
    phase = 2 * math.atan(decay / across) + math.pi * draw.integer(0, 2)
    lossy = complex(core, -draw.choice((0, draw.log(1e-14, 1e-3))))
    barrier = draw.log(0.5, 20) / (2 * math.pi * decay), gap
    media = stack([gap], barrier, (_near(draw, phase / (2 * math.pi * across)), lossy))
    return media | {"angle": math.asin(math.sqrt(sine_square)), "polarization": "te"}


_WAVES: dict[str, tuple[str, _Call]] = {
    "domain": ("up to three films of anything, at any angle", _stacks.any_stack),
    "grazing": ("within 0.01 of grazing, and at it", _grazing),
    "critical": ("at or by the critical angle of a film or the substrate", _critical),
    "brewster": ("at or by Brewster's angle", _brewster),
    "half_wave": ("a slab at or by a thickness that reflects nothing", _half_wave),
    "tunnelling": ("across a gap of up to 100 wavelengths, past its critical angle", _tunnelling),
    "plasmon": ("a metal film on a prism, by the surface plasmon's angle", _plasmon),
    "conductor": ("an electric or magnetic conductor, bare or coated", _stacks.on_conductor),
    "thin_film": ("a film of 1e-7 to 1e-3 wavelengths", _stacks.thin),
    "thick_film": ("a clear plate of 10 to 1000 wavelengths", _stacks.thick),
    "opaque": ("a film that passes 1e-5 to 1e-295 of the field", _stacks.opaque),
    "low_contrast": ("permittivities within 1e-9 to 0.01 of 1", _stacks.low_contrast),
    "low_loss": ("loss tangents from 1e-16 to 1e-5", _stacks.low_loss),
    "negative_index": ("permittivity and permeability both negative", _stacks.negative_index),
    "many_layers": ("a mirror or a cavity of 8 to 200 films", _stacks.mirror),
    "matched": ("absorbers whose permittivity is their permeability, or nearly", _matched),
    "guided": ("on or by a mode behind a barrier, of any sharpness", _guided),
    "complementary": ("two opaque films of opposite constants", _stacks.complementary),
}


def _faces(call: Arguments) -> list[float]:
    return list(itertools.accumulate((-layer[0] for layer in call["layers"]), initial=0.0))


def _inside(draw: Draw, call: Arguments, deepest: float) -> float:
    """A z in any film, by any interface or on it, or up to `deepest` waves into the substrate."""
    faces = _faces(call)
    number = draw.integer(0, len(faces) - 1)
    index = min(math.sqrt(abs(call["permittivity"]) * abs(call["permeability"])), 1e8)
    room = faces[number] - faces[number + 1] if number + 1 < len(faces) else deepest / max(index, 1)
    return faces[number] - room * draw.choice(
        (0, draw.log(1e-9, 1), draw.uniform(0, 1), draw.uniform(0, 1))
    )


def wave_regimes(cost: float, points: bool) -> tuple[Regime, ...]:
    """For the coefficients or, with `points`, for the field."""

    def regime(name: str, meaning: str, media: _Call) -> Regime:
        def call(draw: Draw) -> Arguments:
            drawn = _angle(draw) | {"polarization": draw.choice(("te", "tm"))} | media(draw)
            if points:
                z = draw.choice((draw.log(1e-9, 1e3), *[_inside(draw, drawn, 50)] * 2))
                part = draw.choice(("scattered", "total"))
                drawn |= {"x": draw.sign() * draw.log(1e-3, 10), "z": z, "part": part}
            return drawn

        return Regime(name, meaning, call, 20 * cost if name == "many_layers" else None)

    return tuple(regime(name, *entry) for name, entry in _WAVES.items())


def _few_modes(draw: Draw) -> Arguments:
    """Any stack, with films thinned until the reference can follow their fringes in seconds."""
    media = _stacks.any_stack(draw)
    for film in media["layers"]:
        index = cmath.sqrt(film[1] * film[2])
        if abs(index.imag) * film[0] < 5:
            lossless_metal = min(film[1].real, film[2].real) < 0
            film[0] = max(
                min(film[0], (0.3 if lossless_metal else 3) / abs(index)), _stacks.THINNEST
            )
    return media


def _ground(draw: Draw) -> Arguments:
    return stack([complex(draw.uniform(3, 80), -draw.log(0.1, 0.99e8))])


def _guiding(draw: Draw) -> Arguments:
    substrate = draw.choice(((1, 1), (2.1, 1), *_stacks.CONDUCTORS))
    return stack(substrate, (draw.log(0.02, 1), draw.uniform(2.2, 12)))


def _plasmonic(draw: Draw) -> Arguments:
    film = draw.log(1e-3, 0.1), _stacks.metal(draw)
    return draw.choice((stack([_stacks.metal(draw)]), stack([2.25], film)))


def _backward(draw: Draw) -> Arguments:
    film = (
        draw.log(0.003, 0.03),
        complex(-draw.uniform(0.2, 0.9), -draw.choice((0, draw.log(1e-5, 0.01)))),
    )
    return stack([1], film)


def _dense(draw: Draw) -> Arguments:
    return stack([draw.log(100, 0.999e8)])


_Span = tuple[float, float]
_LOW, _ANY_HEIGHT, _ANY_RANGE = (1.001e-3, 0.01), (1.001e-3, 9.99), (1e-4, 99.9)
_DIPOLES: dict[str, tuple[str, _Call, _Span, _Span]] = {
    "domain": ("up to three films of anything, and any point", _few_modes, _ANY_HEIGHT, _ANY_RANGE),
    "surface": ("dipole and point within 0.01 of the surface", _stacks.coated, _LOW, (1e-3, 99.9)),
    "long_range": ("30 to 100 wavelengths over lossy ground", _ground, (1.001e-3, 1), (30, 99.9)),
    "guided": (
        "a lossless film, whose poles are on the axis",
        _guiding,
        (1.001e-3, 0.3),
        (0.1, 99.9),
    ),
    "plasmon": ("a metal or a metal film, lossless too", _plasmonic, (1.001e-3, 0.1), (0.01, 99.9)),
    "backward": ("a film that guides a backward wave", _backward, _LOW, (0.01, 3)),
    "negative_index": (*_WAVES["negative_index"], (0.01, 1), (0.01, 10)),
    "dense": ("a lossless substrate of permittivity 100 to 1e8", _dense, _LOW, (0.1, 99.9)),
    "conductor": (*_WAVES["conductor"], (1.001e-3, 0.1), _ANY_RANGE),
    "low_contrast": (*_WAVES["low_contrast"], _ANY_HEIGHT, _ANY_RANGE),
    "buried": ("points in the films and the substrate", _stacks.coated, _ANY_HEIGHT, _ANY_RANGE),
    "axis": (
        "on or by the vertical through the dipole",
        _stacks.coated,
        _ANY_HEIGHT,
        (1e-12, 1e-4),
    ),
}


def _dipole_point(draw: Draw, name: str, call: Arguments, ranges: _Span) -> Arguments:
    rho = draw.log(*ranges) * (draw.choice((0, 1, 1)) if name == "axis" else 1)
    across, inside = cmath.rect(rho, draw.uniform(-math.pi, math.pi)), _inside(draw, call, 5)
    levels = {
        "surface": (0.0, call["height"], draw.log(1e-6, 0.01), -draw.log(1e-6, 0.01)),
        "buried": (inside - 1e-9,),
        "domain": (inside, draw.log(1e-4, 99.9)),
    }.get(name, (inside, call["height"] * draw.uniform(0, 3), draw.log(1e-4, 3)))
    part = draw.choice(("scattered", "total"))
    return {"x": across.real, "y": across.imag, "z": draw.choice(levels), "part": part}


def dipole_regimes(points: bool) -> tuple[Regime, ...]:
    """For the dipole's power or, with `points`, for its field."""

    def regime(name: str) -> Regime:
        meaning, media, heights, ranges = _DIPOLES[name]

        def call(draw: Draw) -> Arguments:
            drawn = media(draw) | {"height": draw.log(*heights)}
            drawn["kind"] = draw.choice(("electric", "electric", "magnetic"))
            drawn["direction"] = draw.choice(("x", "y", "z", "z"))
            return drawn | (_dipole_point(draw, name, drawn, ranges) if points else {})

        return Regime(name, meaning if points else _POWERS[name] or meaning, call)

    return tuple(map(regime, _DIPOLES if points else _POWERS))


_POWERS = {
    "domain": "up to three films of anything, at any height",
    "surface": "a height of 1e-3 to 0.01, where the reactive field is far the larger",
    **dict.fromkeys(("guided", "plasmon", "backward", "negative_index", "dense", "conductor"), ""),
}
