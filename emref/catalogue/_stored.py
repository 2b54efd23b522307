"""Stored 30-digit reference values: where they are, and what they hold."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from emref._errors import InputError
from emref.catalogue._materials import for_twins
from emref.catalogue._model import Arguments, Formula
from emref.catalogue._registry import provider_for
from emref.catalogue._values import parse_arguments

STORED_FORMAT = 1


@dataclass(frozen=True)
class StoredPoint:
    """One call, and the reference's outputs rounded to doubles."""

    regime: str
    arguments: Arguments
    values: dict[str, complex]
    sensitivities: dict[str, float] = field(default_factory=dict)
    """κ for each group of outputs where it counts."""


def stored_path(formula: Formula) -> Path:
    """The file of its stored values, in its family's folder."""
    return provider_for(formula.family).cases / "reference" / f"{formula.name}.json"


def _sensitivities(formula: Formula, row: dict[str, Any]) -> dict[str, float]:
    """A lone `sensitivity` holds for every group."""
    if "sensitivities" in row:
        return {group: float(kappa) for group, kappa in dict(row["sensitivities"]).items()}
    kappa = float(row.get("sensitivity", 0))
    return {output.group: kappa for output in formula.outputs if kappa}


def load_stored(formula: Formula) -> list[StoredPoint]:
    """The formula's stored points; none if it has no file yet."""
    path = stored_path(formula)
    if not path.exists():
        return []
    try:
        document = json.loads(path.read_text(encoding="utf-8"))
        if document["format"] != STORED_FORMAT:
            raise ValueError(f"its format is {document['format']}, not {STORED_FORMAT}")
        return [
            StoredPoint(
                row["regime"],
                for_twins(formula, parse_arguments(formula, row["arguments"])),
                {name: complex(float(re), float(im)) for name, (re, im) in row["values"].items()},
                _sensitivities(formula, row),
            )
            for row in document["points"]
        ]
    except (ValueError, KeyError, TypeError) as error:
        raise InputError(f"{path} is unusable ({error}): `emref store` writes it anew") from None
