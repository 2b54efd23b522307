"""The error of one point."""

import cmath
import math
from collections.abc import Mapping
from typing import Any

from emref.catalogue._model import Arguments, Formula

ENVELOPE_FLOOR = 1e-3
UNDERFLOW = 1e-300  # a double cannot hold relative accuracy much below this


def _norm(values: list[complex]) -> float:
    return math.hypot(*(part for value in values for part in (value.real, value.imag)))


def _vector_error(got: list[complex], wanted: list[complex], floor: float) -> float:
    if [cmath.isnan(value) for value in got] != [cmath.isnan(value) for value in wanted]:
        return math.inf
    pairs = [(a, b) for a, b in zip(got, wanted, strict=True) if not cmath.isnan(b)]
    if all(a == b for a, b in pairs):
        return 0.0
    distance = _norm([a - b for a, b in pairs])
    if not math.isfinite(distance):
        return math.inf
    return distance / max(_norm([b for _, b in pairs]), floor, UNDERFLOW)


def group_errors(
    formula: Formula, arguments: Arguments, got: Mapping[str, Any], wanted: Mapping[str, Any]
) -> dict[str, float]:
    """‖got − wanted‖/‖wanted‖ for each vector, or lone number, of the outputs in `wanted`.

    Where the formula has an envelope, a thousandth of it is the least denominator. An error is
    never NaN: it is infinite when only one side is NaN.
    """
    sizes = formula.envelope.size(formula.defaults | arguments) if formula.envelope else {}
    groups: dict[str, list[str]] = {}
    for output in formula.outputs_for(arguments):
        if output.name in wanted:
            groups.setdefault(output.group, []).append(output.name)
    errors = {}
    for group, names in groups.items():
        size = float(sizes.get(group, 0))
        floor = ENVELOPE_FLOOR * size if math.isfinite(size) else 0.0
        pair = ([complex(values[name]) for name in names] for values in (got, wanted))
        errors[group] = _vector_error(next(pair), next(pair), floor)
    return errors


def point_error(
    formula: Formula, arguments: Arguments, got: Mapping[str, Any], wanted: Mapping[str, Any]
) -> float:
    """The worst of `group_errors`."""
    return max(group_errors(formula, arguments, got, wanted).values())
