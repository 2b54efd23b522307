"""Exact electromagnetic reference solutions, and a harness that holds solvers to them.

The names in `__all__` are the public API; a module whose name starts with an underscore is
internal. Each name is imported when it is first used, which keeps the command line and the pytest
plugin quick to start.
"""

import importlib
from typing import TYPE_CHECKING, Any

from emref._errors import InputError

if TYPE_CHECKING:
    from emref import patterns, testing, tracking
    from emref._clearance import clearance
    from emref.accuracy._check import CheckResult, check
    from emref.accuracy._evaluate import evaluate
    from emref.catalogue._describe import describe, formulas
    from emref.readers._read import read
    from emref.verify._converge import converge
    from emref.verify._verify import verify

__all__ = [
    "CheckResult",
    "InputError",
    "check",
    "clearance",
    "converge",
    "describe",
    "evaluate",
    "formulas",
    "patterns",
    "read",
    "testing",
    "tracking",
    "verify",
]

_HOMES = {
    "CheckResult": "emref.accuracy._check",
    "check": "emref.accuracy._check",
    "clearance": "emref._clearance",
    "converge": "emref.verify._converge",
    "describe": "emref.catalogue._describe",
    "evaluate": "emref.accuracy._evaluate",
    "formulas": "emref.catalogue._describe",
    "read": "emref.readers._read",
}


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        return getattr(importlib.import_module(_HOMES[name]), name)
    if name in __all__:
        return importlib.import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
