"""Compute the stored 30-digit reference values, and write them."""

import json
import math
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import mpmath as mp
import pandas as pd

from emref._files import make_folder, write_atomically
from emref._provenance import provenance
from emref.accuracy._sensitivity import sensitivities
from emref.accuracy._sweep import Sweep, Task
from emref.catalogue import (
    STORED_FORMAT,
    Arguments,
    Formula,
    Regime,
    lookup,
    provider_for,
    sample,
    select,
    stored_path,
)

DIGITS = 30


def reference_text(name: str, arguments: Arguments, digits: int) -> dict[str, list[str]]:
    """The reference's outputs as [real, imaginary] decimal strings."""
    formula = lookup(name)
    values = formula.named(formula.reference(**arguments, digits=digits), arguments)
    return {
        output: [mp.nstr(part, digits) for part in (value.real, value.imag)]
        for output, value in values.items()
    }


def _count(formula: Formula, regime: Regime) -> int:
    """Up to 40 points a regime, fewer where the reference is slow."""
    cost = formula.cost_of(regime)
    return max(2 if cost >= 5 else 6, min(40, round(8 / cost)))


def stored_row(name: str, arguments: Arguments) -> dict[str, Any]:
    """What is kept of one point: the reference's outputs, and their sensitivity if it counts."""
    formula = lookup(name)
    texts = reference_text(name, arguments, formula.digits(DIGITS))
    values = {output: complex(*map(float, parts)) for output, parts in texts.items()}
    found = sensitivities(formula, arguments, values)
    kappas = {group: float(f"{kappa:.3g}") for group, kappa in found.items()}
    if not kappas:
        return {"values": texts}
    return {"values": texts, "sensitivity": max(kappas.values()), "sensitivities": kappas}


def _strict(value: Any) -> Any:
    """JSON has no complex number and no infinity, so those are texts."""
    if isinstance(value, list):
        return [_strict(item) for item in value]
    return repr(value) if isinstance(value, complex) or value == math.inf else value


def _document(formula: Formula, rows: list[dict[str, Any]], origin: dict[str, str]) -> str:
    """JSON with one point a line, so that a change shows in a diff."""
    head = {
        "format": STORED_FORMAT,
        "formula": formula.name,
        "digits": formula.digits(DIGITS),
        "command": f"emref store {formula.name}",
        "provenance": origin,
    }
    lines = ",\n".join(json.dumps(row) for row in rows)
    return f'{json.dumps(head)[:-1]}, "points": [\n{lines}\n]}}\n'


def store(names: Iterable[str], folder: Path, sweep: Sweep, *, all_here: bool) -> pd.DataFrame:
    """Compute the formulas' stored points with the reference, and write a file for each.

    A user's family goes to its own folder, unless `all_here`.
    """
    formulas = select(names)
    paths = {
        f: folder / f"{f.name}.json"
        if all_here or provider_for(f.family).is_built_in
        else stored_path(f)
        for f in formulas
    }
    for path in paths.values():
        make_folder(path.parent)
    origin = provenance()
    points = [
        (formula, regime, arguments)
        for formula in formulas
        for regime in formula.regimes
        for arguments in sample(formula, regime, _count(formula, regime))
    ]
    values = sweep.run([Task(stored_row, (f.name, call), f.cost_of(r)) for f, r, call in points])
    written = []
    for formula in formulas:
        rows = [
            {
                "regime": regime.name,
                "arguments": {n: _strict(v) for n, v in arguments.items()},
                **value,
            }
            for (owner, regime, arguments), value in zip(points, values, strict=True)
            if owner is formula
        ]
        path = paths[formula]
        write_atomically(path, _document(formula, rows, origin))
        written.append({"formula": formula.name, "points": len(rows), "file": str(path)})
    return pd.DataFrame(written)
