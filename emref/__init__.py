"""Exact electromagnetic reference solutions, and a harness that holds solvers to them.

The names below, `emref.patterns` and `emref.testing` are the public API. A module whose name
starts with an underscore is internal. Each name is imported when it is first used, which keeps
the command line and the pytest plugin quick to start.
"""

import importlib
from typing import Any

from emref._errors import InputError

_HOMES = {
    "check": "emref.accuracy._check",
    "clearance": "emref._clearance",
    "converge": "emref.verify._converge",
    "describe": "emref.catalogue._describe",
    "evaluate": "emref.accuracy._evaluate",
    "formulas": "emref.catalogue._describe",
    "read": "emref.readers._read",
}
_MODULES = ("patterns", "testing", "tracking", "verify")

__all__ = ["InputError"]


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        return getattr(importlib.import_module(_HOMES[name]), name)
    if name in _MODULES:
        return importlib.import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
