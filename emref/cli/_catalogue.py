"""`emref list` and `emref show`."""

import typer

from emref.cli._shared import FormulaName, Json, Names


def list_formulas(names: Names = None, as_json: Json = False) -> None:
    """List the formulas."""
    from emref.catalogue._describe import formulas
    from emref.report import _formats, _terminal

    table = formulas(*(names or ()))
    if as_json:
        typer.echo(_formats.to_json({"formulas": table}), nl=False)
    else:
        _terminal.print_frame(table if _terminal.is_wide() else table.drop(columns="arguments"))


def show(formula: FormulaName, as_json: Json = False) -> None:
    """Show a formula's units, conventions, domain, source and an example."""
    from emref.catalogue._describe import describe
    from emref.report import _formats, _terminal

    facts = describe(formula)
    if as_json:
        typer.echo(_formats.to_json(facts), nl=False)
        return
    _terminal.print_line(f"{formula}: {facts['summary']}", "bold")
    for key in ("arguments", "results", "regimes"):
        _terminal.print_frame(facts[key].loc[:, (facts[key] != "").any()], key.capitalize())
    notes = "setting definition conventions domain source method budget envelope"
    for key in notes.split():
        _terminal.print_line(f"\n{key.capitalize()}: {facts[key]}")
    _terminal.print_line("\nExample", "bold")
    for line in facts["example"].values():
        _terminal.print_line(f"  {line}")


COMMANDS = {"list": list_formulas, "show": show}
