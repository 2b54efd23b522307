"""Frames and lines on the terminal."""

import pandas as pd
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from emref.report._formats import cell_text, printable

_STYLES = {"pass": "green", "holds": "green", "does not hold": "yellow", "fail": "bold red"}
_PIPED_WIDTH = 200


def _console() -> Console:
    console = Console(highlight=False)
    if not console.is_terminal:
        console.width = _PIPED_WIDTH
    return console


def is_wide() -> bool:
    """Whether there is room for long columns."""
    return _console().width >= 150


def print_line(text: str = "", style: str = "") -> None:
    """Print text as it is: never as markup, and never broken, so that it can be pasted."""
    _console().print(Text(printable(text), style), soft_wrap=True)


def print_frame(frame: pd.DataFrame, title: str = "") -> None:
    """Print a frame as a table. Floats get four digits; format them first for anything else."""
    if title:
        print_line(f"\n{title}", "bold")
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    for name, column in frame.items():
        is_number = pd.api.types.is_numeric_dtype(column)
        table.add_column(
            Text(printable(name)), justify="right" if is_number else "left", overflow="fold"
        )
    for row in frame.itertuples(index=False):
        table.add_row(*(Text(text, _STYLES.get(text.lower(), "")) for text in map(cell_text, row)))
    console = _console()
    with console.capture() as capture:
        console.print(table)
    print("\n".join(line.rstrip() for line in capture.get().splitlines()))
