"""Run Python in a process of its own, held to one thread."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from emref._errors import InputError

_ONE_THREAD = {
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
    "VECLIB_MAXIMUM_THREADS": "1",
}


def python_lines(what: str, words: Sequence[str], folder: Path, feed: bytes = b"") -> Iterator[str]:
    """The lines that Python prints, as they come. If it fails, the error says `what` and why."""
    inherited = {k: v for k, v in os.environ.items() if not k.startswith("PYTEST_")}
    if "PYTHONPATH" in inherited:
        paths = inherited["PYTHONPATH"].split(os.pathsep)
        inherited["PYTHONPATH"] = os.pathsep.join(map(os.path.abspath, paths))
    environment = inherited | _ONE_THREAD | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    with tempfile.TemporaryFile() as source, tempfile.TemporaryFile() as errors:
        source.write(feed)
        source.seek(0)
        with subprocess.Popen(
            [sys.executable, "-P", "-u", *words],
            cwd=folder,
            env=environment | {"COLUMNS": "400"},
            stdin=source,
            stdout=subprocess.PIPE,
            stderr=errors,
            text=True,
            errors="replace",
        ) as process:
            failures = []
            for line in process.stdout or ():
                failures += [line.strip()] if line.startswith(("FAILED ", "ERROR ")) else []
                yield line
        if process.returncode:
            errors.seek(0)
            said = failures[:1] or errors.read().decode(errors="replace").strip().splitlines()
            raise InputError(f"{what}: {said[-1] if said else f'exit {process.returncode}'}")
