"""Lines of cells to columns of numbers, a batch of lines at a time."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from emref._errors import InputError
from emref.readers._context import Context, quoted
from emref.readers._limits import require_within
from emref.readers._numbers import Numbers, join_pairs
from emref.readers._text import Line

Role = Literal["number", "text", "skip", "blank"]
"""A blank column is one of empty cells, such as a delimiter at the end of each row makes."""

_BATCH_CHARACTERS = 1_000_000
_BATCH_LINES = 50  # at least, or a very wide table would be converted a cell at a time
_LONE_SIGN = re.compile(r" ([-+]) ")
_QUOTED_OR_WORD = re.compile(r'"([^"]*+)"|(\S++)')


def split(line: str, delimiter: str) -> list[str]:
    """The cells of a line. The delimiter " " stands for any run of spaces and tabs."""
    line = join_pairs(line)
    if delimiter == " ":
        if "+ " in line or "- " in line:  # 1 + 2i is one cell
            line = _LONE_SIGN.sub(r"\1", " ".join(line.split()))
        if '"' in line:
            return [(text or word).strip() for text, word in _QUOTED_OR_WORD.findall(line)]
        return line.split()
    cells = line.split(delimiter)
    if '"' in line:
        try:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            return [line]
    return list(map(str.strip, cells))


def _batches(lines: Iterable[Line]) -> Iterator[list[Line]]:
    batch: list[Line] = []
    size = 0
    for line in lines:
        batch.append(line)
        size += len(line[1])
        if size > _BATCH_CHARACTERS and len(batch) >= _BATCH_LINES:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _plain_floats(batch: list[Line], delimiter: str, width: int) -> list[NDArray[Any]] | None:
    """The columns, if numpy can read the batch as it stands, which is twice as fast."""
    separator = None if delimiter == " " else delimiter
    try:
        rows = np.loadtxt([line for _, line in batch], delimiter=separator, comments=None, ndmin=2)
    except ValueError:
        return None
    return [column.copy() for column in rows.T] if rows.shape == (len(batch), width) else None


def _cells(batch: list[Line], delimiter: str, width: int, least: int) -> list[list[str]]:
    rows = [split(line, delimiter) for _, line in batch]
    for (number, line), row in zip(batch, rows, strict=True):
        if len(row) == width == least:
            continue
        if len(row) < least or any(row[least:]):
            raise InputError(
                f"line {number} has {len(row)} cell{'s' * (len(row) != 1)} "
                f"where {least} are expected: {quoted(line)}"
            )
        row[:] = (row + [""] * width)[:width]
    return rows


def read_columns(
    lines: Iterable[Line],
    width: int,
    context: Context,
    delimiter: str = " ",
    roles: Sequence[Role] | None = None,
) -> list[NDArray[Any]]:
    """`width` columns, from lines that must all be rows. A skipped column comes back empty."""
    require_within("columns", width)
    roles = roles or ["number"] * width
    least = max((i + 1 for i, role in enumerate(roles) if role != "blank"), default=0)
    numbers = Numbers(context)
    pieces: list[list[NDArray[Any]]] = [[] for _ in roles]
    words: dict[str, str] = {}
    count, try_plain = 0, "text" not in roles
    for batch in _batches(lines):
        count += len(batch)
        require_within("numbers", count * width)
        columns = None
        if try_plain and context.options.decimal != ",":
            columns = _plain_floats(batch, delimiter, width)
        if columns is not None and not numbers.takes_points:
            dotted = next((line for line in batch if "." in line[1]), None)
            if dotted:
                numbers.column(split(dotted[1], delimiter), [dotted[0]] * width, "a cell")
        if columns is None:
            places = [number for number, _ in batch]
            by_column = zip(*_cells(batch, delimiter, width, least), strict=True)
            columns = [
                numbers.column(cells, places, f"column {index + 1}")
                if role == "number"
                else np.array([words.setdefault(c, c) for c in cells if role == "text"], object)
                for index, (role, cells) in enumerate(zip(roles, by_column, strict=True))
            ]
        for piece, role, column in zip(pieces, roles, columns, strict=True):
            if role in ("number", "text"):
                piece.append(column)
    numbers.finish()
    pieces.reverse()  # each column's pieces are let go as soon as they are joined
    return [np.concatenate(pieces.pop() or [np.empty(0)]) for _ in roles]


def real_columns(lines: Iterable[Line], width: int, context: Context) -> list[NDArray[Any]]:
    """Columns separated by spaces, in a format that has no complex cells."""
    columns = read_columns(lines, width, context)
    if any(np.iscomplexobj(column) for column in columns):
        raise InputError("a complex number stands where the format has real ones")
    return columns


def number_in(line: Line, text: str, what: str) -> float:
    """A finite number in a header line."""
    try:
        value = float(text.lower().replace("d", "e").replace(",", ".").replace("_", "?"))
    except ValueError:
        value = np.nan
    if not np.isfinite(value):
        raise InputError(f"line {line[0]}: {what} is {quoted(text)}, which is not a number")
    return value


def count_in(line: Line, text: str, what: str) -> int:
    """A count in a header line."""
    value = number_in(line, text, what)
    if value < 0 or not value.is_integer():
        raise InputError(f"line {line[0]}: {what} is {quoted(text)}, which is not a count")
    require_within("rows", value)
    return int(value)


def require_rows(found: int, promised: int, where: str) -> None:
    """Refuse a block that has more or fewer rows than its header says."""
    if found != promised:
        verdict = "cut short" if found < promised else "damaged"
        raise InputError(
            f"{where} has {found:,} rows and should have {promised:,}: it is {verdict}"
        )


class Cursor:
    """Lines that can be looked at before they are taken."""

    def __init__(self, lines: Iterable[Line]) -> None:
        self._lines = iter(lines)
        self.line = next(self._lines, None)
        """The next line; None at the end."""

    def take(self, what: str = "the next line") -> Line:
        """The next line, which must exist."""
        if (line := self.line) is None:
            raise InputError(f"the file is cut short before {what}")
        self.line = next(self._lines, None)
        return line

    def take_while(self, pattern: re.Pattern[str]) -> Iterator[Line]:
        """The lines up to the first whose start does not match."""
        while (line := self.line) is not None and pattern.match(line[1]):
            self.line = next(self._lines, None)
            yield line
