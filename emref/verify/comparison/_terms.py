"""The names that a file's columns may have beside one formula."""

from dataclasses import replace

from emref.catalogue import Column, Formula
from emref.readers import Term, terms_of
from emref.readers.table import DIMENSIONS
from emref.verify.comparison._meanings import FLUX_UNITS, meanings
from emref.verify.comparison._placement import component
from emref.verify.comparison._size_parameter import size_terms

_DIMENSIONS = {"m": "length", "m²": "area"}
_AXES = ("x", "y", "z", "_rho", "_r", "_theta", "_phi")


def _flux_terms(letter: str) -> list[Term]:
    unit = FLUX_UNITS[letter].replace("²", "^2")
    whole = Term(letter, spellings=(f"norm{letter}", f"{letter}total"), unit=unit)
    return [whole, *(Term(letter + axis, unit=unit) for axis in _AXES)]


def terms_for(formula: Formula) -> list[Term]:
    """Its arguments and results, with what its family declares, and D and B."""
    known, terms = meanings(formula), {term.name: term for term in terms_of(formula)}

    def term(column: Column) -> Term:
        plain = terms.get(column.name) or Term(column.name, _DIMENSIONS.get(column.unit, "other"))
        return replace(plain, spellings=(*plain.spellings, *column.spellings), power=column.power)

    declared = [c for name, c in known.columns.items() if name in terms or name not in DIMENSIONS]
    has_field = any(component(output.name) for output in formula.outputs)
    fluxes = [t for letter in FLUX_UNITS for t in _flux_terms(letter)]
    terms |= {column.name: term(column) for column in declared}
    return [*fluxes * (has_field and known.has_fluxes), *size_terms(formula), *terms.values()]
