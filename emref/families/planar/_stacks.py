"""Stacks of films, drawn from each hard part of the domain. Lengths are in wavelengths."""

import cmath
import math
from collections.abc import Sequence

from emref.catalogue import Arguments, Draw
from emref.families._substances import any_medium, faint, glass, passive

THINNEST, THICKEST = 1.001e-7, 999.0
CONDUCTORS = ((math.inf, 1), (1, math.inf))


def stack(substrate: Sequence[complex], *layers: Sequence[complex]) -> Arguments:
    """The arguments for these films on this substrate. A permeability left out is 1."""
    permittivity, permeability = (*substrate, 1)[:2]
    films = [[*layer, 1][:3] for layer in layers]
    return {"permittivity": permittivity, "permeability": permeability, "layers": films}


def metal(draw: Draw) -> complex:
    """A metal at optical frequencies, lossless a third of the time."""
    return complex(-draw.log(1.2, 100), -draw.choice((0, draw.log(1e-3, 3), draw.log(0.1, 3))))


def any_stack(draw: Draw) -> Arguments:
    """Up to three films of anything, on anything."""
    substrate = draw.choice((any_medium(draw), any_medium(draw), (1, 1), draw.choice(CONDUCTORS)))
    films = [
        (draw.choice((draw.log(THINNEST, THICKEST), draw.log(0.01, 1))), *any_medium(draw))
        for _ in range(draw.integer(0, 3))
    ]
    return stack(substrate, *films)


def coated(draw: Draw) -> Arguments:
    """Up to three everyday films on an everyday substrate."""
    films = [(draw.log(0.01, 1), glass(draw)) for _ in range(draw.integer(0, 3))]
    return stack([glass(draw)], *films)


def on_conductor(draw: Draw) -> Arguments:
    """Either conductor, bare or under a film."""
    film = draw.log(THINNEST, 1), glass(draw), draw.choice((1, glass(draw)))
    return stack(draw.choice(CONDUCTORS), *[film] * draw.integer(0, 1))


def thin(draw: Draw) -> Arguments:
    """A thin film of anything, in the open or on glass."""
    return stack([draw.choice((1, 1, 2.25))], (draw.log(THINNEST, 1e-3), *any_medium(draw)))


def thick(draw: Draw) -> Arguments:
    """A thick and nearly clear plate."""
    clear = complex(glass(draw).real, -draw.choice((0, draw.log(1e-9, 1e-3))))
    return stack([draw.choice((1, glass(draw)))], (draw.log(10, THICKEST), clear))


def opaque(draw: Draw) -> Arguments:
    """A film that lets through 1e-5 to 1e-295 of the field."""
    eps = cmath.rect(draw.log(10, 0.999e8), -draw.uniform(0.5, math.pi))
    thickness = draw.uniform(12, 670) / (2 * math.pi * abs(cmath.sqrt(eps).imag))
    return stack([glass(draw)], (draw.log(0.01, 1), glass(draw)), (thickness, eps))


def low_contrast(draw: Draw) -> Arguments:
    """Media that are nearly the one above."""
    films = [(draw.log(1e-3, 3), faint(draw)) for _ in range(draw.integer(0, 2))]
    return stack([faint(draw)], *films)


def low_loss(draw: Draw) -> Arguments:
    """Films with loss tangents down to 1e-16."""

    def clear() -> complex:
        real = draw.choice((glass(draw).real, passive(draw, most=1e3).real))
        return complex(real + math.copysign(2e-3, real), -abs(real) * draw.log(1e-16, 1e-5))

    films = [(draw.log(THINNEST, 1), clear()) for _ in range(draw.integer(1, 3))]
    return stack(draw.choice(((1, 1), (2.25, 1), *CONDUCTORS)), *films)


def mirror(draw: Draw) -> Arguments:
    """Up to 200 quarter-wave films, at or near the stop band, perhaps with a cavity."""
    count, detuning = round(draw.log(8, 200)), draw.uniform(0.7, 1.3)
    loss = draw.choice((0, draw.log(1e-8, 1e-2)))
    pair = [complex(draw.uniform(3, 12), -loss), complex(draw.uniform(1.2, 3), -loss)]
    films = [[detuning / (4 * abs(pair[n % 2]) ** 0.5), pair[n % 2]] for n in range(count)]
    films[count // 2][0] *= draw.choice((1, 2))
    return stack([2.25], *films)


def negative_index(draw: Draw) -> Arguments:
    """A film or a substrate whose permittivity and permeability are both negative."""
    medium = -glass(draw).conjugate(), -glass(draw).conjugate() / 3
    return draw.choice((stack(medium), stack([glass(draw)], (draw.log(0.01, 0.3), *medium))))


def matched(draw: Draw) -> Arguments:
    """Films that reflect nothing at normal incidence, or nearly so, on anything everyday."""

    def medium() -> tuple[complex, complex]:
        eps = draw.choice((glass(draw), passive(draw, 2e-3, 1e3)))
        return eps, eps * (1 + draw.choice((0, 1)) * draw.log(1e-12, 1e-2))

    films = [(draw.log(1e-3, 3), *medium()) for _ in range(draw.integer(0, 2))]
    return stack(draw.choice((medium(), (glass(draw), 1), *CONDUCTORS)), *films)


def complementary(draw: Draw) -> Arguments:
    """A negative permittivity over a negative permeability. The second film undoes the first."""
    size = draw.log(0.01, 1e4)
    thickness = draw.log(0.1, 300) / (2 * math.pi * math.sqrt(size + 1))
    second = thickness * (1 + draw.choice((-1, 0, 1)) * draw.log(1e-12, 0.1))
    return stack([draw.choice((1, glass(draw)))], (thickness, -size, 1), (second, size, -1))
