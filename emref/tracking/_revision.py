"""Copies of fastimpl to time: the one in use, and a git revision's."""

import io
import shutil
import subprocess
import zipfile
from pathlib import Path

from emref._errors import InputError


def _git(folder: Path, *words: str, refusal: str) -> bytes:
    try:
        done = subprocess.run(["git", *words], cwd=folder, capture_output=True)
    except OSError as error:
        raise InputError(f"--against needs git: {error.strerror}") from None
    if done.returncode:
        raise InputError(refusal)
    return done.stdout


def checkout() -> Path:
    """The top of the emref checkout that the working folder is in."""
    refusal = (
        "--against times fastimpl, so run it in a git checkout of emref; "
        "for your own benchmarks, record and compare pytest-benchmark's JSON"
    )
    top = Path(_git(Path.cwd(), "rev-parse", "--show-toplevel", refusal=refusal).decode().strip())
    if not (top / "fastimpl" / "__init__.py").is_file():
        raise InputError(refusal)
    return top


def export(top: Path, revision: str, target: Path) -> Path:
    """Put the revision's fastimpl into `target`. The checkout and its index are only read."""
    words = "rev-parse", "--verify", "--end-of-options", f"{revision}^{{commit}}"
    commit = _git(top, *words, refusal=f"git knows no revision {revision!r}").decode().strip()
    words = "archive", "--format=zip", commit, "fastimpl"
    archive = _git(top, *words, refusal=f"revision {revision!r} has no fastimpl")
    zipfile.ZipFile(io.BytesIO(archive)).extractall(target)
    return target


def snapshot(top: Path, target: Path) -> Path:
    """Copy the fastimpl in `top`, so that edits made while it is timed do not reach it."""
    caches = shutil.ignore_patterns("__pycache__")
    shutil.copytree(top / "fastimpl", target / "fastimpl", ignore=caches)
    return target
