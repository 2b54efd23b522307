"""`emref read`, and the flags of every command that reads a solver's file."""

import json
import sys
from pathlib import Path
from typing import Annotated, Any

import typer


def _option(metavar: str, text: str) -> Any:
    return typer.Option(
        metavar=metavar, help=text, rich_help_panel="Reading the file", show_default=False
    )


# Each is named for the field of ReadOptions that it fills: `length_unit: LengthUnit = None`.
Columns = Annotated[
    str | None, _option("NAMES", "Name every column, as in x_mm,y_mm,Ez_re,Ez_im; - skips one.")
]
LengthUnit = Annotated[
    str | None, _option("UNIT", "The file's unit of length, such as mm or 0.5um. Default: m.")
]
AngleUnit = Annotated[str | None, _option("deg|rad", "The file's unit of angle. Default: deg.")]
Decimal = Annotated[str | None, _option("point|comma", "The decimal mark.")]
Delimiter = Annotated[
    str | None, _option("NAME", "What separates the columns: comma, semicolon, tab, space or bar.")
]
Encoding = Annotated[str | None, _option("NAME", "The text's encoding, such as cp1252.")]
Grid = Annotated[
    str | None, _option("AXES", "Meep HDF5: each axis's first and last point, as in x=0:2,y=-1:1.")
]
Frequencies = Annotated[
    str | None, _option("F,F,...", "Meep HDF5: the frequencies, in Meep's units (1/wavelength).")
]


def read(
    file: Annotated[Path, typer.Argument(help="A solver's output, or a table.")],
    columns: Columns = None,
    length_unit: LengthUnit = None,
    angle_unit: AngleUnit = None,
    decimal: Decimal = None,
    delimiter: Delimiter = None,
    encoding: Encoding = None,
    grid: Grid = None,
    frequencies: Frequencies = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Print a file as emref understands it, as CSV. What was assumed goes to standard error."""
    from emref.readers._flat import as_record, write_csv
    from emref.readers._options import ReadOptions
    from emref.readers._read import read_source

    options = ReadOptions(
        columns=columns,
        length_unit=length_unit,
        angle_unit=angle_unit,
        decimal=decimal,
        delimiter=delimiter,
        encoding=encoding,
        grid=grid,
        frequencies=frequencies,
    )
    reading = read_source(file, options, partial=True)
    if as_json:
        print(json.dumps(as_record(reading), allow_nan=False))
        return
    print(f"Read as: {reading.format}", *reading.notes, sep="\n", file=sys.stderr)
    write_csv(reading, sys.stdout)


COMMANDS = {"read": read}
