"""Look formulas up by name."""

import functools
import importlib
import pkgutil
from collections.abc import Iterable
from typing import Any

from emref._errors import unknown
from emref.catalogue import _families
from emref.catalogue._model import Formula, Misprint

_ORDER = ("wire", "loop", "radiation", "aperture", "cylinder", "shadow", "crosswire")


def _collect(attribute: str) -> list[Any]:
    """Every family module's `attribute`, joined; families not in _ORDER come last."""
    names = [module.name for module in pkgutil.iter_modules(_families.__path__)]
    modules = [importlib.import_module(f"{_families.__name__}.{name}") for name in names]
    items = [item for module in modules for item in getattr(module, attribute, ())]
    return sorted(items, key=lambda item: (*_ORDER, item.family).index(item.family))


@functools.cache
def catalogue() -> dict[str, Formula]:
    """Every formula by name, family by family."""
    return {formula.name: formula for formula in _collect("FORMULAS")}


def misprints() -> list[Misprint]:
    """The errors found in the sources."""
    return _collect("MISPRINTS")


def families() -> list[str]:
    """The family names."""
    return list(dict.fromkeys(formula.family for formula in catalogue().values()))


def lookup(name: str) -> Formula:
    """The formula called `family.function`."""
    if name not in catalogue():
        raise unknown("formula", name, catalogue())
    return catalogue()[name]


def select(names: Iterable[str]) -> list[Formula]:
    """The formulas that these family or formula names cover; all of them if there is none."""
    wanted = list(names)
    for name in wanted:
        if name not in catalogue() and name not in families():
            raise unknown("family or formula", name, [*families(), *catalogue()])
    return [f for f in catalogue().values() if not wanted or {f.name, f.family} & set(wanted)]
