"""A column of ka, which stands for the radius or for the wavelength, whichever is not known."""

import math
from typing import Any

import numpy as np

from emref._errors import InputError
from emref.catalogue import Arguments, Formula, Stack
from emref.readers import Term
from emref.verify.comparison._placement import spatial
from fastimpl import Array

KA = "ka"
_AGREEMENT = 1e-3  # ka is often printed with few digits


def size_terms(formula: Formula) -> list[Term]:
    """Its headings, if the formula has a size. Mie codes call it x, where that is no coordinate."""
    names = {each.name for each in formula.arguments} | {each.name for each in formula.outputs}
    if KA in names or formula.spectrum or not {"radius", "wavelength"} <= names:
        return []
    return [Term(KA, spellings=("size parameter", "size param", *["x"] * (not spatial(formula))))]


def from_size(ka: Array, known: Arguments) -> tuple[dict[str, Array], str]:
    """The radius and the wavelength by row, if ka gives one of them; and a note for the user.

    k is that of the surroundings. `known` has the other arguments. Both come as columns, so that no
    diagnosis offers another value for one: the other would follow it, and nothing would change.
    """
    layers: Any = known.get("layers", ())
    coats = sum(layer[0] for layer in (layers.layers if isinstance(layers, Stack) else layers))
    turn = 2 * math.pi * np.sqrt(np.abs(known.get("background", 1.0)))
    wavelength = known.get("wavelength", 1.0)
    outer = "outer " * bool(np.any(coats))
    if "radius" in known:
        own = turn * (known["radius"] + coats) / wavelength
        if np.all(~np.isfinite(ka) | (np.abs(ka - own) <= _AGREEMENT * own)):
            return {}, ""
        if "wavelength" in known:
            return {}, (
                f"The column ka is not k times the {outer}radius, and is not used. For it to set "
                "the radius or the wavelength, leave that out."
            )
    if np.any(ka <= 0):
        raise InputError(f"ka must be positive, and is not in row {np.argmax(ka <= 0) + 1}")
    if "radius" in known:
        radius, wavelength = known["radius"], turn * (known["radius"] + coats) / ka
        note = f"The wavelength follows from ka, which is k times the {outer}radius."
    else:
        radius = ka * wavelength / turn - coats
        if np.any(radius <= 0):
            raise InputError("ka leaves no room for a core under the layers: give radius=...")
        assumed = " at a wavelength of 1 m" * ("wavelength" not in known)
        note = f"The radius follows from ka, which is k times the {outer}radius{assumed}."
    both = {"radius": radius, "wavelength": wavelength}
    return {name: np.broadcast_to(values, ka.shape) for name, values in both.items()}, note
