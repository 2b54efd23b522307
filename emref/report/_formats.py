"""Frames as JSON, CSV and Markdown. Text from users' files stays text in each."""

import json
import math
import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_FORMULA_START = re.compile(r"\s*[=+\-@]|[\t\r]")
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|[-+]inf")


def printable(text: object) -> str:
    """The text without control characters, which XML forbids and terminals obey."""
    return _CONTROL.sub("\ufffd", str(text))


def _plain(value: Any) -> Any:
    if isinstance(value, pd.DataFrame):
        value = value.to_dict("records")
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, complex):
        return _plain([value.real, value.imag])
    return None if isinstance(value, float) and not math.isfinite(value) else value


def to_json(document: Mapping[str, Any]) -> str:
    """Strict JSON: frames become lists of rows, complex numbers [re, im], NaN and inf null."""
    return json.dumps(_plain(document), indent=1, allow_nan=False, default=str) + "\n"


def _inert(cell: Any) -> Any:
    """A spreadsheet runs text that starts with = + - or @, unless an apostrophe comes first."""
    if not isinstance(cell, str) or _NUMBER.fullmatch(cell):
        return cell
    return "'" * bool(_FORMULA_START.match(cell)) + printable(cell)


def to_csv(frame: pd.DataFrame) -> str:
    """CSV that is safe to open in a spreadsheet; complex columns become NAME_re and NAME_im."""
    columns: dict[str, Any] = {}
    for name, column in frame.items():
        if pd.api.types.is_complex_dtype(column):
            values = column.to_numpy()
            columns |= {f"{name}_re": values.real, f"{name}_im": values.imag}
        elif pd.api.types.is_numeric_dtype(column):
            columns[name] = column.to_numpy()
        else:
            columns[name] = column.map(_inert).to_numpy()
    safe = pd.DataFrame(columns).rename(columns=_inert)
    return safe.to_csv(index=False, lineterminator="\n", na_rep="NaN")


def cell_text(value: Any) -> str:
    """A cell as people read it."""
    if isinstance(value, float | complex):
        return "–" if value != value else f"{value:.4g}"
    return "" if value is None else printable(value)


def duration(seconds: float) -> str:
    """Three digits and a unit."""
    if math.isnan(seconds):
        return "–"
    units = ((1.0, "s"), (1e-3, "ms"), (1e-6, "µs"))
    size, unit = next((pair for pair in units if seconds >= pair[0]), (1e-9, "ns"))
    return f"{float(f'{seconds / size:.3g}'):g} {unit}"


def markdown_text(text: object) -> str:
    """Text on one line that Markdown shows as it is, in a table or outside."""
    line = " ".join(cell_text(text).split())
    special = r"[\\`*\[\]<>|&~$#]|(?<![^\W_])_|_(?![^\W_])|:(?=//)|(?<=www)\.|@"
    return re.sub(special, lambda match: "\\" + match[0], line)


def to_markdown(frame: pd.DataFrame) -> str:
    """A Markdown table."""
    rows = [frame.columns, *frame.itertuples(index=False)]
    lines = ["| " + " | ".join(map(markdown_text, row)) + " |" for row in rows]
    return "\n".join([lines[0], "|" + "---|" * frame.shape[1], *lines[1:]]) + "\n"
