"""Deliver the digits asked for, or raise: precision is handled here and nowhere else."""

import functools
import inspect
import numbers
import threading
from collections.abc import Callable
from contextvars import ContextVar
from typing import Any

import mpmath as mp

from refimpl._checks import positive

_GUARDS = (6, 12, 24, 48, 96, 192, 384, 420)  # working digits beyond those asked for
_UNDERFLOW = mp.mpf("1e-340")  # below every double
_ONE_AT_A_TIME = threading.Lock()  # all threads share mpmath's precision
_inside: ContextVar[bool] = ContextVar("inside", default=False)


class PrecisionError(ArithmeticError):
    """The reference could not confirm the digits that were asked for."""


def _exact(name: str, value: Any) -> Any:
    """A finite mpmath number that equals `value` exactly; nested lists of them for an array."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [_exact(name, item) for item in value]
    if not isinstance(value, numbers.Number):
        raise ValueError(f"{name} must be a number, not {value!r}")
    number = mp.mpmathify(value)
    if not mp.isfinite(number):
        raise ValueError(f"{name} must be finite")
    return number


def _convert(parameter: inspect.Parameter, value: Any) -> Any:
    """Arguments annotated `str` pass, `Sequence` are arrays, and all others are real scalars."""
    if parameter.annotation is str:
        return value
    is_array = "Sequence" in str(parameter.annotation)
    if value is None and (is_array or parameter.default is None):
        return None
    number = _exact(parameter.name, value)
    if is_array != isinstance(number, list) or isinstance(number, mp.mpc):
        wanted = "an array" if is_array else "one real number"
        raise ValueError(f"{parameter.name} must be {wanted}")
    return number


def _vectors(result: Any) -> list[list[int]]:
    """Indices of the fields that form one vector: ex, ey, ez or n_theta, n_phi."""
    groups: dict[str, list[int]] = {}
    for index, name in enumerate(getattr(result, "_fields", ("",))):
        is_component = name[1:] in ("x", "y", "z") or name[1:2] == "_"
        groups.setdefault(name[0] if is_component else name, []).append(index)
    return list(groups.values())


def _decades(given: dict[str, Any]) -> float:
    """How many powers of ten lie between the least and the greatest scalar argument."""
    sizes = [
        mp.mag(_exact("", value))
        for value in given.values()
        if isinstance(value, numbers.Real) and value
    ]
    return 0.302 * (max([0, *sizes]) - min([0, *sizes]))


def _confirmed(coarse: list[Any], fine: list[Any], digits: int, decades: float) -> list[Any] | None:
    """`fine`, with rounding noise zeroed, if the two precisions agree on it; else None."""
    if any(mp.isnan(value) for value in fine):
        return fine if any(mp.isnan(value) for value in coarse) else None
    if fine == coarse:
        # A zero may be a small argument, or its square, lost beside a large one at both precisions.
        return fine if any(fine) or mp.mp.dps > min(2 * decades + 10, 400) else None
    size = mp.norm(fine)
    changes = [abs(a - b) for a, b in zip(coarse, fine, strict=True)]
    if mp.norm(changes) <= size * mp.mpf(10) ** -digits:
        return [0 * v if change > abs(v) else v for v, change in zip(fine, changes, strict=True)]
    if mp.norm(coarse) < _UNDERFLOW and size < mp.norm(coarse) * 1e-3:
        return [0 * value for value in fine]  # an exact null: the noise shrinks without end
    return None


def _settled(coarse: Any, fine: Any, digits: int, decades: float) -> Any:
    is_tuple = isinstance(fine, tuple)
    old, new = (list(coarse), list(fine)) if is_tuple else ([coarse], [fine])
    for indices in _vectors(fine):
        vector = _confirmed([old[i] for i in indices], [new[i] for i in indices], digits, decades)
        if vector is None:
            return None
        for index, value in zip(indices, vector, strict=True):
            new[index] = value
    return type(fine)(*new) if is_tuple else new[0]


def to_digits(function: Callable[..., Any]) -> Callable[..., Any]:
    """Add the keyword `digits=30` to a formula, and make good on it.

    The formula runs at rising working precisions until two in a row agree to `digits`, relative
    to the norm of each vector in the result. It must therefore tie every truncation to
    `mp.mp.dps`. It receives its numbers as exact `mp.mpf`, already checked to be finite, with
    `wavelength` and `eta` positive. A formula called by another runs once, at its precision.
    """
    signature = inspect.signature(function)

    def at(precision: int, given: dict[str, Any]) -> Any:
        with mp.workdps(precision):
            exact = {n: _convert(signature.parameters[n], value) for n, value in given.items()}
            positive(**{name: exact[name] for name in ("wavelength", "eta") if name in exact})
            return function(**exact)

    def confirmed(digits: int, given: dict[str, Any]) -> Any:
        coarse = at(digits + _GUARDS[0], given)
        for guard in _GUARDS[1:]:
            fine = at(digits + guard, given)
            with mp.workdps(digits + guard):
                result = _settled(coarse, fine, digits, _decades(given))
            if result is not None:
                return result
            coarse = fine
        raise PrecisionError(f"{function.__name__} did not settle to {digits} digits")

    @functools.wraps(function)
    def formula(*args: Any, digits: int = 30, **kwargs: Any) -> Any:
        bound = signature.bind(*args, **kwargs)
        bound.apply_defaults()
        if _inside.get():
            return at(mp.mp.dps, bound.arguments)
        if not isinstance(digits, numbers.Integral) or digits < 1:
            raise ValueError(f"digits must be a whole number of at least 1, not {digits!r}")
        digits = max(int(digits), 15)  # below this the arguments themselves would be rounded
        token = _inside.set(True)
        try:
            with _ONE_AT_A_TIME:
                return confirmed(digits, bound.arguments)
        finally:
            _inside.reset(token)

    keyword = inspect.Parameter("digits", inspect.Parameter.KEYWORD_ONLY, default=30)
    formula.__signature__ = signature.replace(  # type: ignore[attr-defined]
        parameters=[*signature.parameters.values(), keyword]
    )
    return formula
