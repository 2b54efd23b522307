"""Stored 30-digit reference values: compute, write and load them."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import mpmath as mp
import pandas as pd

from emref._errors import InputError
from emref._files import make_folder, write_atomically
from emref._provenance import provenance
from emref.accuracy._home import CASES
from emref.accuracy._strategies import sample
from emref.accuracy._sweep import Sweep, Task
from emref.catalogue._model import Arguments, Formula, Regime
from emref.catalogue._registry import lookup, select
from emref.catalogue._values import parse_arguments

FORMAT = 1
DIGITS = 30


@dataclass(frozen=True)
class StoredPoint:
    """One call, and the reference's outputs rounded to doubles."""

    regime: str
    arguments: Arguments
    values: dict[str, complex]


def reference_text(name: str, arguments: Arguments, digits: int) -> dict[str, list[str]]:
    """The reference's outputs as [real, imaginary] decimal strings."""
    formula = lookup(name)
    values = formula.named(formula.reference(**arguments, digits=digits), arguments)
    return {
        output: [mp.nstr(part, digits) for part in (value.real, value.imag)]
        for output, value in values.items()
    }


def load(formula: Formula) -> list[StoredPoint]:
    """The formula's stored points; none if it has no file yet."""
    path = CASES / "reference" / f"{formula.name}.json"
    if not path.exists():
        return []
    try:
        document = json.loads(path.read_text(encoding="utf-8"))
        if document["format"] != FORMAT:
            raise ValueError(f"its format is {document['format']}, not {FORMAT}")
        return [
            StoredPoint(
                row["regime"],
                parse_arguments(formula, row["arguments"]),
                {name: complex(float(re), float(im)) for name, (re, im) in row["values"].items()},
            )
            for row in document["points"]
        ]
    except (ValueError, KeyError, TypeError) as error:
        raise InputError(f"{path} is unusable ({error}): `emref store` writes it anew") from None


def _count(formula: Formula, regime: Regime) -> int:
    """Up to 40 points a regime, fewer where the reference is slow."""
    return max(6, min(40, round(8 / formula.cost_of(regime))))


def _document(formula: Formula, rows: list[dict[str, Any]], origin: dict[str, str]) -> str:
    """JSON with one point a line, so that a change shows in a diff."""
    head = {
        "format": FORMAT,
        "formula": formula.name,
        "digits": DIGITS,
        "command": f"emref store {formula.name}",
        "provenance": origin,
    }
    lines = ",\n".join(json.dumps(row, default=repr) for row in rows)
    return f'{json.dumps(head)[:-1]}, "points": [\n{lines}\n]}}\n'


def store(names: Iterable[str], folder: Path, sweep: Sweep) -> pd.DataFrame:
    """Compute the formulas' stored points with the reference, and write a file for each."""
    formulas = select(names)
    make_folder(folder)
    origin = provenance()
    points = [
        (formula, regime, arguments)
        for formula in formulas
        for regime in formula.regimes
        for arguments in sample(formula, regime, _count(formula, regime))
    ]
    values = sweep.run(
        [Task(reference_text, (f.name, call, DIGITS), f.cost_of(r)) for f, r, call in points]
    )
    written = []
    for formula in formulas:
        rows = [
            {"regime": regime.name, "arguments": arguments, "values": value}
            for (owner, regime, arguments), value in zip(points, values, strict=True)
            if owner is formula
        ]
        path = folder / f"{formula.name}.json"
        write_atomically(path, _document(formula, rows, origin))
        written.append({"formula": formula.name, "points": len(rows), "file": str(path)})
    return pd.DataFrame(written)
