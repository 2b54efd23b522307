"""How much a result moves when an argument does: what rounding the input may cost."""

import cmath
import contextlib
import math
import warnings
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from typing import Any

from emref.catalogue import Arguments, Envelope, Formula, group_errors

_STEP = 2.0**-47  # small enough to stay on a narrow resonance's flank
_MOST_LAYERS = 4  # the wavelength stands for all the thicknesses together
_DIGITS = 18

_Nudge = Callable[[float], Arguments]


def _nudges(formula: Formula, arguments: Arguments) -> Iterator[_Nudge]:
    """For each number in the call, a function that gives the call with it multiplied."""
    call = formula.defaults | arguments

    def of_argument(name: str) -> _Nudge:
        return lambda factor: arguments | {name: call[name] * factor}

    def of_layer(name: str, row: int, column: int) -> _Nudge:
        def nudged(factor: float) -> Arguments:
            layers = [list(layer) for layer in call[name]]
            layers[row][column] *= factor
            return arguments | {name: layers}

        return nudged

    for argument in formula.arguments:
        value = call[argument.name]
        if argument.kind == "layers":
            for row, layer in enumerate(value[:_MOST_LAYERS]):
                yield from (of_layer(argument.name, row, column) for column in range(len(layer)))
        elif argument.is_numeric and argument.kind != "integer" and value and cmath.isfinite(value):
            yield of_argument(argument.name)


def _slopes(
    formula: Formula, twin: Callable[..., Any], nudge: _Nudge, values: Mapping[str, Any]
) -> dict[str, float]:
    """The lesser of the two sides', so that a jump, as across an interface, does not count."""
    sides = []
    for factor in (1 + _STEP, 1 - _STEP):
        with contextlib.suppress(ValueError):  # the step has left what is physical
            call = nudge(factor)
            sides.append(group_errors(formula, call, formula.named(twin(**call), call), values))
    least = {group: min(side[group] for side in sides) for group in (sides[0] if sides else ())}
    return {group: min(n, 1.0) / _STEP for group, n in least.items() if math.isfinite(n)}


def sensitivities(
    formula: Formula,
    arguments: Arguments,
    values: Mapping[str, Any],
    groups: Collection[str] | None = None,
) -> dict[str, float]:
    """For each group of outputs, the greatest relative change of the reference's `values` for one
    of an argument. Those that would not add a tenth to the budget are left out.

    The fast twin only says which argument to try: the figure is the reference's, so a noisy twin
    cannot widen its own budget. `groups` names the only ones wanted.
    """
    rule = formula.sensitive
    if not (rule(formula.defaults | arguments) if callable(rule) else rule):
        return {}
    if formula.envelope:  # it may be costly, and a nudge does not move it
        sizes = formula.envelope.size(formula.defaults | arguments)
        formula = replace(formula, envelope=Envelope("", lambda _: sizes))

    def reference(**call: Any) -> Any:
        return formula.reference(**call, digits=formula.digits(_DIGITS))

    def counts(kappa: float) -> bool:
        return formula.budget(arguments, kappa) > 1.1 * formula.budget(arguments)

    found: dict[str, float] = {}
    with warnings.catch_warnings(action="ignore"):  # a step may cross the domain's edge
        own = formula.named(formula.fast(**arguments), arguments)
        best: dict[str, tuple[float, _Nudge]] = {}
        for nudge in _nudges(formula, arguments):
            for group, guess in _slopes(formula, formula.fast, nudge, own).items():
                if counts(guess) and guess > best.get(group, (0.0,))[0]:
                    best[group] = guess, nudge
        tried = {nudge for group, (_, nudge) in best.items() if groups is None or group in groups}
        for nudge in tried:
            for group, kappa in _slopes(formula, reference, nudge, values).items():
                found[group] = max(kappa, found.get(group, 0.0))
    return {group: kappa for group, kappa in sorted(found.items()) if counts(kappa)}
