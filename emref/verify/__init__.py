"""Hold another solver's results to the exact formulas.

Call the package itself, `emref.verify(source, formula, ...)`; it returns a `Verification`.
pytest imports this module in every run, so it loads nothing until it is used.
"""

import importlib
import sys
from types import ModuleType
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from emref.verify._converge import Convergence
    from emref.verify._result import Verification

__all__ = ["Convergence", "Verification"]

_HOMES = {"Convergence": "_converge", "Verification": "_result"}


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


class _CallablePackage(ModuleType):
    def __call__(self, *source_and_formula: Any, **options: Any) -> "Verification":
        from emref.verify._verify import verify

        return verify(*source_and_formula, **options)


sys.modules[__name__].__class__ = _CallablePackage
