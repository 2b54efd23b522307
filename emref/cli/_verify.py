"""`emref verify`, and the flags that `emref converge` shares with it."""

from pathlib import Path
from typing import Annotated, Any

import typer

from emref.cli import _read
from emref.cli._shared import Json, Out

Problem = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="[FORMULA [NAME=VALUE]...]",
        help="Such as cylinder.echo_width radius=15mm frequency=10GHz polarization=tm. "
        "Without it, a NEC listing is checked against its own currents.",
        show_default=False,
    ),
]
FitScale = Annotated[
    bool, typer.Option("--fit-scale", help="Fit one complex constant first, and print it.")
]
TimeConvention = Annotated[
    str | None,
    typer.Option(metavar="+j|-i", help="The data go as exp(+jωt), the default, or exp(-iωt)."),
]
Origin = Annotated[
    str | None, typer.Option(metavar="X,Y,Z", help="The formula's origin in the file's frame.")
]
Axis = Annotated[
    str | None, typer.Option(metavar="X,Y,Z", help="The formula's z axis in the file's frame.")
]
XAxis = Annotated[
    str | None,
    typer.Option(metavar="X,Y,Z", help="Its x axis. Default: where the shortest turn takes it."),
]


def problem_of(words: list[str] | None) -> tuple[str | None, dict[str, str]]:
    """The formula's name, if the first word is one, and the arguments."""
    from emref.catalogue._values import split_words

    if not words or "=" in words[0]:
        return None, split_words(words or ())
    return words[0], split_words(words[1:])


def options_of(context: typer.Context, *own: str) -> Any:
    """The options of a comparison: every parameter of the command but its `own`."""
    from emref.verify._inputs import Options

    others = (*own, "problem", "out", "as_json")
    return Options.of(**{name: v for name, v in context.params.items() if name not in others})


def verify(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(help="A solver's output, or a table.")],
    problem: Problem = None,
    tolerance: Annotated[
        str, typer.Option(metavar="FRACTION", help="The L2 error allowed, such as 5% or 1e-6.")
    ] = "1%",
    fit_scale: FitScale = False,
    time_convention: TimeConvention = None,
    origin: Origin = None,
    axis: Axis = None,
    x_axis: XAxis = None,
    out: Out = None,
    as_json: Json = False,
    columns: _read.Columns = None,
    length_unit: _read.LengthUnit = None,
    angle_unit: _read.AngleUnit = None,
    decimal: _read.Decimal = None,
    delimiter: _read.Delimiter = None,
    encoding: _read.Encoding = None,
    grid: _read.Grid = None,
    frequencies: _read.Frequencies = None,
) -> None:
    """Compare a solver's file with a formula, and say why if it fails."""
    from emref.report import _formats, _verification
    from emref.verify._verify import compare

    result = compare(file, *problem_of(problem), options_of(context, "file"))
    if out:
        from emref.report._verification_page import write_verification

        typer.echo(f"Report: {write_verification(result, out)}", err=True)
    if as_json:
        typer.echo(_formats.to_json(result.to_dict()), nl=False)
    else:
        _verification.print_verification(result)
    raise typer.Exit(0 if result else 1)


COMMANDS = {"verify": verify}
