"""`emref bench`."""

import typer

from emref.cli._shared import Json, Names, Out, progress_bar


def bench(names: Names = None, out: Out = None, as_json: Json = False) -> None:
    """Time both twins of each formula, on one thread."""
    from emref import _files, _provenance, tracking
    from emref.catalogue._registry import select
    from emref.report import _formats, _terminal, _tracking

    select(names or ())
    if out:
        _files.make_folder(out)
    with progress_bar("timing") as progress:
        save = out / "pytest-benchmark.json" if out else None
        times = tracking.bench(names or (), save=save, progress=progress)
    if as_json:
        document = {"format": 1, "formulas": times, "provenance": _provenance.provenance()}
        typer.echo(_formats.to_json(document), nl=False)
    else:
        _terminal.print_frame(_tracking.bench_table(times))
    if out:
        _files.write_atomically(out / "bench.csv", _formats.to_csv(times))
        table = _formats.to_markdown(_tracking.bench_table(times))
        _files.write_atomically(out / "bench.md", table)


COMMANDS = {"bench": bench}
