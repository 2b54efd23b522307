"""Hold the fast twin to the reference, at stored, drawn and tabulated points.

Each public function is a task of a sweep, and returns a row for each point it checked.
"""

import math
import numbers
import tempfile
import time
import warnings
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import hypothesis
import numpy as np
from hypothesis import configuration

import fastimpl
import refimpl
from emref.accuracy._casefile import Case
from emref.accuracy._sensitivity import sensitivities
from emref.catalogue import (
    Arguments,
    Formula,
    StoredPoint,
    geometries,
    grid,
    group_errors,
    load_stored,
    lookup,
    point_error,
)

LIVE_DIGITS = 18
TABULATED = "tabulated"
EXPECTED = "expected"  # the regime of cases held to values of their own, which may be rough
_MAPS_A_REGIME = 4
_MAP_POINTS = 144

Row = dict[str, Any]
_Values = Mapping[str, Any]
_Groups = Mapping[str, float]
_Batch = list[tuple[StoredPoint, Row]]


def _fast(formula: Formula, arguments: Arguments) -> _Values:
    return formula.named(formula.fast(**arguments), arguments)


def _reference(formula: Formula, arguments: Arguments) -> _Values:
    return formula.named(
        formula.reference(**arguments, digits=formula.digits(LIVE_DIGITS)), arguments
    )


@contextmanager
def _domain_warnings(action: Any) -> Iterator[None]:
    with warnings.catch_warnings():
        warnings.simplefilter(action, fastimpl.DomainWarning)
        warnings.simplefilter(action, refimpl.DomainWarning)
        yield


def _enter(
    row: Row, formula: Formula, arguments: Arguments, errors: _Groups, kappas: _Groups
) -> None:
    """Put errors in a row, where the worst stands. Each group of outputs has a budget of its own.

    The row's budget is the widest of them, scaled down if another group uses more of its own. So
    error/budget is always the greatest share, and one sensitive output shelters no other.
    """
    budgets = {group: formula.budget(arguments, kappas.get(group, 0.0)) for group in errors}
    share = max(row["error"] / row["budget"], *(errors[group] / budgets[group] for group in errors))
    error, widest = max(row["error"], *errors.values()), max(budgets.values())
    row.update(error=error, budget=error / share if error / widest < share < math.inf else widest)


def _point(
    formula: Formula,
    regime: str,
    origin: str,
    arguments: Arguments,
    wanted: Callable[[], _Values],
    kappas: _Groups | None = None,
) -> Row:
    """Check one call. An exception, or a warning inside the domain, is an infinite error.

    `kappas` are the outputs' sensitivities, if known; otherwise they are measured when they matter.
    """
    row: Row = {"formula": formula.name, "regime": regime, "origin": origin}
    row |= {"error": 0.0, "budget": formula.budget(arguments)}
    row |= {"seconds": math.nan, "reference_seconds": math.nan}
    row |= {"call": formula.call_text(arguments), "problem": ""}
    try:
        with _domain_warnings("ignore" if regime in (TABULATED, EXPECTED) else "error"):
            start = time.perf_counter()
            got = _fast(formula, arguments)
            row["seconds"] = time.perf_counter() - start
            values = wanted()
            if origin == "live":
                row["reference_seconds"] = time.perf_counter() - start - row["seconds"]
            errors = group_errors(formula, arguments, got, values)
            if kappas is None:
                rough = [g for g, error in errors.items() if row["budget"] / 4 < error < math.inf]
                kappas = sensitivities(formula, arguments, values, rough) if rough else {}
            _enter(row, formula, arguments, errors, kappas)
    except MemoryError:
        raise  # says nothing of the formula
    except Exception as exception:
        row.update(error=math.inf, problem=f"{type(exception).__name__}: {exception}")
    return row


def _recheck(formula: Formula, how: str, arguments: Arguments, batch: _Batch) -> float:
    """Make one array call whose first results are the batch's points, and return its seconds.

    The worse of a point's errors stands.
    """
    start = time.perf_counter()
    try:
        together = _fast(formula, arguments)
        seconds = time.perf_counter() - start
        for index, (point, row) in enumerate(batch):
            got = {name: np.ravel(values)[index] for name, values in together.items()}
            errors = group_errors(formula, point.arguments, got, point.values)
            passed = row["error"] <= row["budget"]
            _enter(row, formula, point.arguments, errors, point.sensitivities)
            if passed and row["error"] > row["budget"]:
                row["problem"] = f"only {how}"
    except MemoryError:
        raise  # says nothing of the formula
    except Exception as exception:
        seconds = math.nan
        for _, row in batch:
            row.update(error=math.inf, problem=f"{how}, {type(exception).__name__}: {exception}")
    return seconds


def _recheck_as_arrays(formula: Formula, batch: _Batch) -> None:
    """The points together, each with its own geometry."""
    calls = [formula.defaults | point.arguments for point, _ in batch]
    stacked = {
        name: np.array([call[name] for call in calls])
        if isinstance(value, numbers.Number)
        else value
        for name, value in calls[0].items()
    }
    with _domain_warnings("error"):
        seconds = _recheck(formula, "when the stored points are passed as arrays", stacked, batch)
    for _, row in batch:
        row["seconds"] = seconds / len(batch)


def _recheck_in_a_map(formula: Formula, point: StoredPoint, row: Row) -> None:
    """The point as a map's corner: a twin may share work between points of one geometry."""
    side = round(_MAP_POINTS ** (1 / len(formula.coordinates)))
    axes = {
        name: point.arguments[name] * np.linspace(1, 0.98, side) for name in formula.coordinates
    }
    with _domain_warnings("ignore"):  # the map may reach past the domain's edge
        how = f"in a map of {side} values of each coordinate, from this point to 2 % less"
        _recheck(formula, how, point.arguments | grid(axes), [(point, row)])


def stored_points(name: str) -> list[Row]:
    """Every stored point of a formula, one at a time and as arrays; the first few in maps too."""
    formula = lookup(name)
    rows: list[Row] = []
    batches: dict[str, _Batch] = {}
    for point in load_stored(formula):
        row = _point(
            formula, point.regime, "stored", point.arguments, point.values.copy, point.sensitivities
        )
        if formula.coordinates and sum(r["regime"] == point.regime for r in rows) < _MAPS_A_REGIME:
            _recheck_in_a_map(formula, point, row)
        rows.append(row)
        call = formula.defaults | point.arguments
        shared = {
            key: value for key, value in call.items() if not isinstance(value, numbers.Number)
        }
        batches.setdefault(f"{point.regime}{sorted(shared.items())}", []).append((point, row))
    for batch in batches.values():
        _recheck_as_arrays(formula, batch)
    return rows


def recomputed_point(name: str, seed: int) -> list[Row]:
    """One stored point with its reference computed anew, which shows a file gone stale."""
    formula = lookup(name)
    points = load_stored(formula)
    if not points:
        return []
    point = points[zlib.crc32(f"{seed}:{name}".encode()) % len(points)]

    def fresh() -> _Values:
        values = _reference(formula, point.arguments)
        if point_error(formula, point.arguments, point.values, values) > max(
            1e-15, 10.0 ** (2 - formula.digits(LIVE_DIGITS))
        ):
            raise ArithmeticError("the reference no longer gives the stored value")
        return values

    return [_point(formula, point.regime, "live", point.arguments, fresh, point.sensitivities)]


@contextmanager
def _scratch_for_hypothesis() -> Iterator[None]:
    """Keep hypothesis from leaving a .hypothesis folder in the user's working folder."""
    # Hypothesis has no public way to read the folder without also choosing one.
    hosts = vars(configuration).get("__hypothesis_home_directory")
    with tempfile.TemporaryDirectory() as scratch:
        configuration.set_hypothesis_home_dir(scratch)
        try:
            yield
        finally:
            configuration.set_hypothesis_home_dir(hosts)


def drawn_points(name: str, regime: str, count: int, seed: int) -> list[Row]:
    """Up to `count` geometries from hypothesis, steered toward the largest share of the budget."""
    formula = lookup(name)
    rows: dict[str, Row] = {}

    def examine(arguments: Arguments) -> None:
        call = formula.call_text(arguments)
        if call not in rows:
            rows[call] = _point(
                formula, regime, "live", arguments, lambda: _reference(formula, arguments)
            )
        share = rows[call]["error"] / rows[call]["budget"]
        hypothesis.target(math.log10(min(max(share, 1e-9), 1e30)))

    with _scratch_for_hypothesis():
        settings = hypothesis.settings(
            max_examples=count,
            deadline=None,
            database=None,
            derandomize=False,
            phases=(hypothesis.Phase.generate, hypothesis.Phase.target),
            suppress_health_check=list(hypothesis.HealthCheck),
        )
        seeded = hypothesis.seed(zlib.crc32(f"{seed}:{name}:{regime}".encode()))
        seeded(settings(hypothesis.given(geometries(formula, regime))(examine)))()
    return list(rows.values())


def tabulated_point(case: Case, with_reference: bool) -> list[Row]:
    """A case's call against the live reference, and against its expected values if it has any."""
    formula = lookup(case.formula)
    rows = []
    if with_reference:
        arguments = case.arguments
        rows.append(
            _point(formula, TABULATED, "live", arguments, lambda: _reference(formula, arguments))
        )
    if case.expected:
        row = _point(formula, EXPECTED, "case", case.arguments, case.expected.copy, {})
        row["budget"] = case.tolerance or row["budget"]
        if row["error"] > row["budget"] and not row["problem"]:
            row["problem"] = f"differs from the values expected in {case.place}"
        rows.append(row)
    return rows
