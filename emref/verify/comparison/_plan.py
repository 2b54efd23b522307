"""Decide which tables and columns of a file a formula can give, and say what it cannot."""

import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

import numpy as np

from emref._errors import InputError
from emref._units import LIGHT_SPEED
from emref.catalogue import Arguments, Formula, extra_arguments, require_complete
from emref.readers.table import FieldTable
from emref.verify.comparison import _placement as _points
from emref.verify.comparison._column_matching import (
    NotComparableError,
    looks_like_a_result,
    match_columns,
)
from emref.verify.comparison._frame import Frame
from emref.verify.comparison._matched_table import Block
from emref.verify.comparison._placement import (
    ANGLES,
    CARTESIAN,
    SPATIAL,
    is_far,
    is_flat,
    spatial,
)
from emref.verify.comparison._size_parameter import KA, from_size, size_terms
from fastimpl import Array

_SAME_FREQUENCY = 2e-4  # NEC prints five digits, and has a speed of light of its own


class _OtherFrequencyError(NotComparableError):
    """The user has picked another frequency of a sweep."""


@dataclass
class Plan:
    """The blocks to compare, and what the user must be told about them."""

    blocks: list[Block] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    not_compared: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    """Each of these fails the comparison, whatever the error."""
    unchecked: list[str] = field(default_factory=list)
    """Results that the data hold and that are not compared. The verdict names them."""
    left_out: int = 0
    """The rows that the user's conditions leave out."""

    def extend(self, other: "Plan") -> None:
        """Take in all that another plan holds."""
        for each in fields(self):
            setattr(self, each.name, getattr(self, each.name) + getattr(other, each.name))


def _check_coordinates(names: Collection[str], formula: Formula, frame: Frame, plan: Plan) -> None:
    """Refuse points that cannot be placed, and note each coordinate that is assumed."""
    own, system = spatial(formula), _points.system(names)
    if not own:
        return
    absent = [name for name in system if name not in names]
    lacking = [] if frame.is_turned else [name for name in absent if name in own]
    if formula.spectrum and lacking == ["z"]:  # a mode solver gives one cross-section
        lacking = []
    no_range = system == ANGLES and (len(absent) == 2 or not set(own) <= set(ANGLES))
    no_radius = system == CARTESIAN and absent == ["x", "y"] and own != ("z",)
    if no_range or (no_radius and not frame.is_turned):
        lacking = [name for name in own if name not in names]
    if lacking:
        hints = " ".join(f"{name}=..." for name in lacking)
        raise NotComparableError(
            f"it has no column {' or '.join(lacking)}: name it with --columns, or give {hints}"
        )
    if frame.is_turned or frame.origin.any() or not set(own) <= set(names):
        for name in absent:
            if frame.is_turned or not (name == "z" and is_flat(formula)):
                value = {"theta": "90°", "phi": "0°"}.get(name, "0")
                plan.notes.append(f"The data have no {name}: it is taken to be {value}.")


def _spread(given: Mapping[str, Any], size: int) -> dict[str, Array]:
    """Arguments as columns. Ranges have a value a row, or make a grid with the last fastest."""
    ranges = {name: np.ravel(value) for name, value in given.items() if np.size(value) > 1}
    if any(len(values) != size for values in ranges.values()):
        count = math.prod(len(values) for values in ranges.values())
        if count != size:
            raise NotComparableError(
                f"it has {size:,} rows, but {' and '.join(ranges)} make {count:,} points"
            )
        axes = np.meshgrid(*ranges.values(), indexing="ij")
        ranges = {name: axis.ravel() for name, axis in zip(ranges, axes, strict=True)}
    return {name: ranges.get(name, np.full(size, np.ravel(v)[0])) for name, v in given.items()}


def _real(name: str, values: Array) -> Array:
    if np.iscomplexobj(values) and np.any(values.imag[np.isfinite(values)]):
        raise InputError(f"the column {name} places the points, so it cannot be complex")
    return np.asarray(values.real, float)


def _point_columns(table: FieldTable, formula: Formula, given: Arguments) -> dict[str, Array]:
    """Everything that varies by row, from the table's columns and from the ranges given."""
    kinds = {
        a.name: a.kind for a in (*formula.arguments, *extra_arguments(formula)) if a.is_numeric
    }
    wanted = dict.fromkeys(SPATIAL if spatial(formula) else (), "length") | kinds
    held = {n: c.to_numpy() for part in (table.values, table.coordinates) for n, c in part.items()}
    if "permittivity" in (*given, *held) and np.all(np.diff(held.get("index", [0, 0])) == 1):
        del held["index"]  # it numbers the rows
    columns = {
        name: values if wanted[name] in ("material", "complex") else _real(name, values)
        for name, values in held.items()
        if name in wanted
    }
    for name in columns.keys() & given.keys():
        is_single = np.size(given[name]) == 1 and np.asarray(given[name]).dtype.kind in "fiuc"
        if not (is_single and np.allclose(columns[name], given[name], rtol=1e-6, atol=0)):
            raise InputError(f"{name} is a column of the data, so it cannot be an argument too")
    varying = {
        name: value
        for name, value in given.items()
        if name in wanted and name not in columns
        if name in SPATIAL or name in formula.coordinates or np.ndim(value)
    }
    return columns | _spread(varying, len(table.values))


def _own_wavelength(table: FieldTable) -> float | None:
    return table.wavelength or (LIGHT_SPEED / table.frequency if table.frequency else None)


def _sized(table: FieldTable, formula: Formula, known: Arguments, plan: Plan) -> dict[str, Array]:
    """The radius and the wavelength by row, if a column of ka gives one of them."""
    if KA not in table.values or not size_terms(formula):
        return {}
    own = {"wavelength": wavelength} if (wavelength := _own_wavelength(table)) else {}
    columns, note = from_size(_real(KA, table.values[KA].to_numpy()), own | known)
    plan.notes += [note] * bool(note)
    return columns


def _wavelength(table: FieldTable, given: Arguments, points: Collection[str], plan: Plan) -> Any:
    own, stated = _own_wavelength(table), given.get("wavelength")
    if (
        own
        and stated is not None
        and not table.guessed_frequency
        and not np.allclose(stated, own, _SAME_FREQUENCY, 0)
    ):
        raise _OtherFrequencyError(
            f"its wavelength is {own:.6g} m and not the one given; leave out frequency= and "
            "wavelength= to use the file's"
        )
    if own is None and stated is None and "wavelength" not in points:
        plan.notes.append("No frequency is given or in the data: the wavelength is taken as 1 m.")
    return (own or 1.0) if stated is None else stated


def add_table(
    plan: Plan,
    table: FieldTable,
    label: str,
    formula: Formula,
    given: Arguments,
    frame: Frame,
    solve: Callable[..., Any] | None = None,
) -> None:
    """Add the table to the plan as a block, or raise NotComparableError and leave it as it was."""
    found = Plan()
    if table.is_signal and not any(argument.kind == "time" for argument in formula.arguments):
        raise NotComparableError(f"it holds samples in time, and {formula.name} gives phasors")
    points = _point_columns(table, formula, given)
    points |= (sized := _sized(table, formula, given | points, found))
    if not solve:
        require_complete(formula, [*given, *points, *formula.coordinates])
    held = {n: c for n, c in {**table.coordinates, **table.values}.items() if n != KA or not sized}
    results = {*table.values, *(output.name for output in formula.outputs)}
    names = [name for name in held if name in results and name not in points]
    columns, notes = match_columns(table, names, formula, given, frame)
    found.notes += notes
    _check_coordinates(points, formula, frame, found)
    if missing := [n for n in formula.coordinates if n not in (*SPATIAL, *points)]:
        raise NotComparableError(f"it has no column {missing[0]}: name it with --columns")
    columns = {
        name: replace(
            c, offset=table.offsets.get(name, ()), delay=table.time_offsets.get(name, 0.0)
        )
        for name, c in columns.items()
    }
    arguments = dict(given)
    if any(argument.name == "wavelength" for argument in formula.arguments):
        arguments["wavelength"] = _wavelength(table, given, points, found)
    block = Block(
        label=label,
        formula=formula,
        arguments={name: value for name, value in arguments.items() if name not in points},
        points=points,
        data={name: held[name].to_numpy() for name in columns},
        columns=columns,
        rows=np.arange(1, len(table.values) + 1),
        frame=frame,
        solution=(table.solution, table.frequency),
        solve=solve,
    )
    unread = [*table.left_out, *(n for n in table.texts if looks_like_a_result(n, table, formula))]
    if others := [n for n in (*held, *unread) if n not in (*columns, *points)]:
        where = f" of {label}" if label else ""
        plan.not_compared.append(f"the column{'s' * (len(others) > 1)} {', '.join(others)}{where}")
        if fields_left := [name for name in others if looks_like_a_result(name, table, formula)]:
            plan.unchecked.append(
                f"the column{'s' * (len(fields_left) > 1)} {', '.join(fields_left)}"
            )
    plan.notes += found.notes
    plan.blocks.append(block)


def _check_kind(table: FieldTable, formula: Formula) -> None:
    if table.kind == "far" and not set(spatial(formula)) <= set(ANGLES):
        raise NotComparableError(f"it is a far field, which {formula.name} does not give")
    if table.kind == "near" and is_far(formula):
        raise NotComparableError(f"it is a near field, which {formula.name} does not give")


def _in_other_units(table: FieldTable, given: Arguments) -> bool:
    """The frequency given is the table's, or would be with another prefix to its unit."""
    stated = given.get("wavelength")
    if not table.wavelength or stated is None or np.ndim(stated) or not stated > 0:
        return False
    decades = math.log10(table.wavelength / stated)
    return abs(decades - 3 * round(decades / 3)) < _SAME_FREQUENCY


def plan_comparison(
    tables: Mapping[str, FieldTable], formula: Formula, given: Arguments, frame: Frame
) -> Plan:
    """Match each table, by its label, with the formula."""
    plan = Plan()
    # Distant samples, if a file has nothing else, may be a pattern with its range factor kept.
    only_ranges = all(t.kind == "near" and "r" in t.coordinates for t in tables.values())
    is_sweep = len({table.frequency for table in tables.values()}) > 1
    for label, table in tables.items():
        if is_sweep and table.guessed_frequency and not _in_other_units(table, given):
            table = replace(table, guessed_frequency=False)
        try:
            if not only_ranges:
                _check_kind(table, formula)
            add_table(plan, table, label, formula, given, frame)
        except NotComparableError as reason:
            plan.not_compared.append(f"{label}: {reason}" if label else str(reason))
            is_result = any(looks_like_a_result(name, table, formula) for name in table.values)
            plan.unchecked += [label] * (is_result and type(reason) is NotComparableError)
    return plan
