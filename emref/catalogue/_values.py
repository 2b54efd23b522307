"""Read `name=value` words, with units and ranges, into a formula's arguments."""

import math
import re
from collections.abc import Collection, Iterable, Mapping
from typing import Any

import numpy as np

from emref._errors import InputError, unknown
from emref._units import ANGLES, FREQUENCIES, LENGTHS, LIGHT_SPEED
from emref.catalogue._model import Argument, Arguments, Formula

MAX_POINTS = 20_000_000

_NUMBER = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(\S*)\s*")
_UNITS: dict[str, Mapping[str, float]] = {
    "length": LENGTHS,
    "angle": ANGLES,
    "frequency": FREQUENCIES,
    "fraction": {"%": 0.01},
    "area": {unit + mark: size**2 for unit, size in LENGTHS.items() for mark in ("2", "^2", "²")},
}


def _number(name: str, text: str, kind: str, shared_unit: str = "") -> tuple[float, float]:
    """The number as written, and the size of its unit."""
    match = _NUMBER.fullmatch(text)
    if not match or not math.isfinite(float(match[1])):
        raise InputError(f"{name}: {text!r} is not a finite number")
    value, unit = float(match[1]), (match[2] or shared_unit).lower()
    units = _UNITS.get(kind, {})
    if not unit and kind == "angle":
        raise InputError(f"{name} is an angle and needs its unit: {text}deg or {text}rad")
    if unit and unit not in units:
        allowed = f"use one of {', '.join(units)}" if units else "it takes none"
        raise InputError(f"{name}: {unit!r} in {text!r} is not a unit it can have; {allowed}")
    return value, units.get(unit, 1.0)


def _trailing_unit(text: str) -> str:
    match = _NUMBER.fullmatch(text)
    return match[2] if match else ""


def parse_quantity(name: str, text: str, kind: str) -> Any:
    """A float from `2mm`; an array from `1,2,5mm`, `0:180:181deg` or `0.1:10:50:log`.

    `kind` is an argument's kind, "frequency" or "fraction". The last unit written serves every
    number that has none.
    """
    parts = text.split(":")
    if len(parts) == 1:
        items = text.split(",")
        values = [math.prod(_number(name, item, kind, _trailing_unit(items[-1]))) for item in items]
        return values[0] if len(values) == 1 else np.array(values)
    is_log = parts[3:] == ["log"]
    counted = re.fullmatch(r"(\d{1,18})(\D\S*)?", parts[2]) if len(parts) == 3 + is_log else None
    if not counted:
        raise InputError(f"{name}: write the range {text!r} as START:STOP:COUNT, such as 0:1:11")
    count, unit = int(counted[1]), counted[2] or _trailing_unit(parts[1])
    if not 1 <= count <= MAX_POINTS:
        raise InputError(f"{name}: a range holds 1 to {MAX_POINTS:,} points, not {count:,}")
    (start, start_size), (stop, size) = (_number(name, part, kind, unit) for part in parts[:2])
    if is_log and start * stop <= 0:
        raise InputError(f"{name}: a log range cannot reach or cross zero")
    return (np.geomspace if is_log else np.linspace)(
        start * (start_size / size), stop, count
    ) * size


def split_words(words: Iterable[str]) -> dict[str, str]:
    """`name=value` words as a dictionary of texts."""
    pairs: dict[str, str] = {}
    for word in words:
        name, equals, value = word.partition("=")
        if not (name and equals and value):
            raise InputError(f"expected name=value, not {word!r}")
        if name in pairs:
            raise InputError(f"{name} is given twice")
        pairs[name] = value
    return pairs


def _rows(argument: Argument, value: Any) -> Any:
    """An array of sources. In JSON and TOML, which lack them, complex numbers are texts."""
    if isinstance(value, str):
        raise InputError(f"{argument.name} is an array: give it in a file, as sources=FILE")
    if not isinstance(value, list):
        return value
    try:
        return np.array(value, dtype=complex if argument.kind == "complex" else float).tolist()
    except (TypeError, ValueError):
        raise InputError(f"{argument.name} must be rows of numbers, all of one length") from None


def _value(argument: Argument, value: Any, optional: bool) -> Any:
    if argument.kind == "choice":
        if not isinstance(value, str) or value.lower() not in argument.choices:
            raise unknown(argument.name, str(value), argument.choices)
        return value.lower()
    if argument.columns and value is not None:
        return _rows(argument, value)
    if not isinstance(value, str):
        return value
    if optional and value.lower() == "none":
        return None
    number = parse_quantity(argument.name, value, argument.kind)
    is_whole = argument.kind == "integer" and isinstance(number, float) and number.is_integer()
    return int(number) if is_whole else number


def _wavelength(frequency: Any) -> Any:
    if isinstance(frequency, str):
        frequency = parse_quantity("frequency", frequency, "frequency")
    if not np.all(np.asarray(frequency) > 0):
        raise InputError("frequency must be positive")
    return LIGHT_SPEED / (np.asarray(frequency) if np.ndim(frequency) else frequency)


def parse_arguments(formula: Formula, given: Mapping[str, Any]) -> Arguments:
    """The given arguments in SI units. Texts are parsed; `frequency` becomes `wavelength`."""
    known = {argument.name: argument for argument in formula.arguments}
    parsed: Arguments = {}
    for name, value in given.items():
        if name == "frequency":
            if "wavelength" in given:
                raise InputError("give frequency or wavelength, not both")
            parsed["wavelength"] = _wavelength(value)
        elif name in known:
            parsed[name] = _value(known[name], value, formula.defaults.get(name, 0) is None)
        else:
            raise unknown(f"argument of {formula.name}", name, [*known, "frequency"])
    return parsed


def require_complete(formula: Formula, names: Collection[str]) -> None:
    """Refuse a call that leaves out an argument that has no default."""
    missing = [a for a in formula.arguments if a.name not in (*names, *formula.defaults)]
    wanted = [
        "sources=FILE" if a.columns else f"{a.name}={'|'.join(a.choices) or '...'}" for a in missing
    ]
    if wanted:
        raise InputError(f"{formula.name} needs {' '.join(dict.fromkeys(wanted))}")


def grid(arguments: Mapping[str, Any], fixed: Collection[str] = ()) -> Arguments:
    """Give each 1-D argument outside `fixed` its own axis, so all combinations are made."""
    swept = [name for name, value in arguments.items() if name not in fixed and np.ndim(value) == 1]
    count = math.prod(len(arguments[name]) for name in swept)
    if count > MAX_POINTS:
        raise InputError(f"the ranges make {count:,} points; the limit is {MAX_POINTS:,}")
    axes = np.meshgrid(*(np.asarray(arguments[name]) for name in swept), indexing="ij", sparse=True)
    return {**arguments, **dict(zip(swept, axes, strict=True))}
