"""`emref converge`."""

from typing import Annotated

import typer

from emref._errors import InputError
from emref.cli import _read, _verify
from emref.cli._shared import Json, Out


def _step_and_file(text: str) -> tuple[str, str]:
    step, _, file = text.partition("=")
    if not (step and file):
        raise InputError(f"--run takes STEP=FILE, such as 0.05=fine.csv, not {text!r}")
    return step, file


def converge(
    context: typer.Context,
    run: Annotated[
        list[str],
        typer.Option(metavar="STEP=FILE", help="A run and its step: 0.05, 2mm or 1/40. Repeat it."),
    ],
    problem: _verify.Problem = None,
    expect_order: Annotated[
        float | None, typer.Option(metavar="P", help="Fail if the order is over 0.2 under P.")
    ] = None,
    tolerance: Annotated[
        str | None, typer.Option(metavar="FRACTION", help="Fail if the finest run misses this.")
    ] = None,
    fit_scale: _verify.FitScale = False,
    time_convention: _verify.TimeConvention = None,
    origin: _verify.Origin = None,
    axis: _verify.Axis = None,
    x_axis: _verify.XAxis = None,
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
    """Measure the order at which a solver's error falls with its step."""
    from emref.report import _convergence, _formats
    from emref.verify._converge import measure

    result = measure(
        map(_step_and_file, run),
        *_verify.problem_of(problem),
        _verify.options_of(context, "run", "expect_order"),
        expect_order,
        check_tolerance=tolerance is not None,
    )
    if out:
        from emref.report._convergence_page import write_convergence

        typer.echo(f"Report: {write_convergence(result, out)}", err=True)
    if as_json:
        typer.echo(_formats.to_json(result.to_dict()), nl=False)
    else:
        _convergence.print_convergence(result)
    raise typer.Exit(0 if result else 1)


COMMANDS = {"converge": converge}
