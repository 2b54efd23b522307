"""`emref check` and `emref store`."""

from pathlib import Path
from typing import Annotated

import typer

from emref.cli._shared import Json, Names, Out, Scheduler, Workers, journal_folder, progress_bar


def check(
    names: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[FAMILY|FORMULA|CASES.toml]...", help="Default: all.", show_default=False
        ),
    ] = None,
    cases: Annotated[
        list[Path] | None,
        typer.Option(metavar="PATH", help="A case file of your own, or a folder of them."),
    ] = None,
    out: Out = None,
    as_json: Json = False,
    effort: Annotated[
        float, typer.Option(metavar="X", help="Multiplies the number of geometries drawn.")
    ] = 1.0,
    live: Annotated[
        int | None,
        typer.Option(metavar="N", help="Draw N geometries a regime; 0 checks stored values alone."),
    ] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="Seeds the geometries.")] = 0,
    workers: Workers = None,
    scheduler: Scheduler = None,
) -> None:
    """Cross-check the twins and judge the papers' claims."""
    from emref import _files
    from emref.accuracy import _check, _sweep
    from emref.catalogue._registry import catalogue, families
    from emref.report import _check_files, _check_terminal

    known = {*catalogue(), *families()}
    words = names or []
    paths = [w for w in words if w not in known and (w.endswith(".toml") or Path(w).exists())]
    if out:
        _files.make_folder(out)
    with progress_bar("checking") as progress:
        result = _check.check(
            [word for word in words if word not in paths],
            cases=[*paths, *(cases or ())],
            live=live,
            effort=effort,
            seed=seed,
            workers=workers,
            scheduler=scheduler,
            journal=journal_folder(),
            progress=progress,
        )
    if as_json:
        typer.echo(_check_files.json_text(result), nl=False)
    else:
        _check_terminal.print_check(result)
    if out:
        with progress_bar("drawing") as progress:
            page = _check_files.write_report(result, out, _sweep.Sweep(workers, progress=progress))
        typer.echo(f"Report: {page}", err=True)
    raise typer.Exit(0 if result.passed else 1)


def store(
    names: Names = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where the files go.")] = Path(
        "cases/reference"
    ),
    as_json: Json = False,
    workers: Workers = None,
    scheduler: Scheduler = None,
) -> None:
    """Regenerate the stored 30-digit reference values."""
    from emref.accuracy import _stored, _sweep
    from emref.report import _formats, _terminal

    with progress_bar("computing") as progress:
        sweep = _sweep.Sweep(workers, scheduler, journal_folder(), progress)
        written = _stored.store(names or (), out, sweep)
    if as_json:
        typer.echo(_formats.to_json({"files": written}), nl=False)
    else:
        _terminal.print_frame(written)


COMMANDS = {"check": check, "store": store}
