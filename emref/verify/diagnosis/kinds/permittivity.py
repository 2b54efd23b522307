"""The data fit another permittivity."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from emref.verify.comparison import Block
from emref.verify.diagnosis._materials import Material, materials
from emref.verify.diagnosis._mistake import Change, Fit, Mistake
from emref.verify.diagnosis._problem import factors, layers, outer_radius, reach, typical_length
from emref.verify.diagnosis._sample import Sample
from emref.verify.diagnosis._words import number

_MESH = 0.08


def _fit(block: Block, material: Material) -> Fit:
    given = complex(material.value)

    def change(real: Any, loss: Any) -> Change:
        return material.change(real - 1j * np.abs(loss))

    def mistake(real: float, loss: float) -> Mistake:
        value = complex(real, -abs(loss))
        mend = material.words(block, value)
        message = (
            f"The data fit {number(value)} for the {material.title}, not {number(given)}: "
            f"{material.name}={mend[material.name]}."
        )
        if abs(value / given - 1) < _MESH:
            message += " A coarse mesh shifts it like this too: refine, and see whether it stays."
        fitted = max(1, (real != given.real) + (value.imag != given.imag))
        rarity = 2.3 + 0.3 * (fitted + (given == 1))  # in place of 1, it is sooner a background
        return Mistake("permittivity", message, change(real, loss), rarity, mend, {}, fitted)

    depth = outer_radius(block) if material.layer is None else layers(block)[material.layer][0]
    depth = float(np.max(depth)) or reach(block)  # the radius may be swept
    phase = 4 * np.pi * depth / typical_length(block) * abs(given) ** 0.5
    reals = given.real * factors(phase, 0.4, 2.5, 80) ** 2
    losses = abs(given) * np.array([0, 0.03, 0.1, 0.3, 1])
    trials = [(real, -given.imag) for real in reals]
    trials[1:1] = [(given.real, loss) for loss in losses]
    return Fit(material.title, change, mistake, np.array(trials), [0.15 * abs(given)] * 2)


def fits(sample: Sample) -> Iterator[Fit]:
    """Each material by itself, with its loss."""
    block = sample.block
    yield from (_fit(block, material) for material in materials(block) if material.value)
