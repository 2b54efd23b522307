"""Assertions and hypothesis strategies for a solver's own tests."""

from typing import Any

from hypothesis.strategies import SearchStrategy

from emref.accuracy import _strategies
from emref.catalogue._registry import lookup
from emref.verify._cases import Case
from emref.verify._result import Verification
from emref.verify._verify import verify

__all__ = ["Case", "assert_matches", "geometries"]


def assert_matches(source: Any, formula: str | None = None, **keywords: Any) -> Verification:
    """Raise AssertionError, with the diagnosis, unless `emref.verify` passes; return its result."""
    __tracebackhide__ = True
    result = verify(source, formula, **keywords)
    if not result:
        raise AssertionError(str(result))
    return result


def geometries(formula: str, regime: str | None = None) -> SearchStrategy[dict[str, Any]]:
    """A hypothesis strategy for the arguments of a formula, from one regime or from any."""
    return _strategies.geometries(lookup(formula), regime)
