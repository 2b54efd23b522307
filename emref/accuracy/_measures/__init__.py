"""Measures put a figure to a claim.

A measure is a function whose keyword arguments are the claim's `inputs` table and which returns
`Measured`. Every module here lists its own in `MEASURES`; a case file names them as they are
named in Python.
"""

import functools
import importlib
import pkgutil
from collections.abc import Callable
from typing import NamedTuple

from emref._errors import unknown


class Measured(NamedTuple):
    """A claim's figure (a fraction where its unit is %), and a few words on where it was met."""

    value: float
    detail: str = ""


@functools.cache
def _measures() -> dict[str, Callable[..., Measured]]:
    modules = [
        importlib.import_module(f"{__name__}.{m.name}") for m in pkgutil.iter_modules(__path__)
    ]
    return {f.__name__: f for module in modules for f in getattr(module, "MEASURES", ())}


def find_measure(name: str) -> Callable[..., Measured]:
    """The measure of this name."""
    if name not in _measures():
        raise unknown("measure", name, _measures())
    return _measures()[name]
