"""Deliver the digits asked for, or raise: precision is handled here and nowhere else."""

import functools
import inspect
import numbers
import os
import threading
from collections.abc import Callable
from contextvars import ContextVar
from typing import Any

import mpmath

from refimpl import _arguments
from refimpl._checks import positive
from refimpl._context import moved, mp

_GUARDS = (6, 12, 24, 48, 96, 192, 384, 420)  # working digits beyond those asked for
_UNDERFLOW = mp.mpf("1e-340")  # below every double
_one_at_a_time = threading.Lock()  # all threads share the precision of `mp`
_caller: ContextVar[Any] = ContextVar("caller", default=None)  # the running formula's context


def _unlock() -> None:
    """The thread that held the lock does not exist in a forked child."""
    global _one_at_a_time
    _one_at_a_time = threading.Lock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_unlock)


class PrecisionError(ArithmeticError):
    """The reference could not confirm the digits that were asked for."""


def _vectors(result: Any) -> list[list[int]]:
    """Indices of the fields that form one vector: ex, ey, ez or n_theta, n_phi."""
    groups: dict[str, list[int]] = {}
    for index, name in enumerate(getattr(result, "_fields", ("",))):
        is_component = name[1:] in ("x", "y", "z") or name[1:2] == "_"
        groups.setdefault(name[0] if is_component else name, []).append(index)
    return list(groups.values())


def _confirmed(coarse: list[Any], fine: list[Any], digits: int, decades: float) -> list[Any] | None:
    """`fine`, with rounding noise zeroed, if the two precisions agree on it; else None."""
    if any(mp.isnan(value) for value in fine):
        return fine if any(mp.isnan(value) for value in coarse) else None
    if fine == coarse:
        # A zero may be a small argument, or its square, lost beside a large one at both precisions.
        return fine if any(fine) or mp.dps > min(2 * decades + 10, 400) else None
    size = mp.norm(fine)
    changes = [abs(a - b) for a, b in zip(coarse, fine, strict=True)]
    if mp.norm(changes) <= size * mp.mpf(10) ** -digits:
        return [0 * v if change > abs(v) else v for v, change in zip(fine, changes, strict=True)]
    if mp.norm(coarse) < _UNDERFLOW and size < mp.norm(coarse) * 1e-3:
        return [0 * value for value in fine]  # an exact null: the noise shrinks without end
    if mp.dps >= digits + _GUARDS[-1] and max(size, mp.norm(coarse)) < _UNDERFLOW:
        return [0 * value for value in fine]  # the same, where the coarser noise was small by luck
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


def _with_digits(function: Callable[..., Any], run: Callable[..., Any]) -> Callable[..., Any]:
    """`function` with the keyword `digits`; `run` evaluates it on numbers of `mp`."""
    signature = inspect.signature(function)

    def taken(given: dict[str, Any]) -> dict[str, Any]:
        exact = {n: _arguments.exact(signature.parameters[n], value) for n, value in given.items()}
        positive(**{n: exact[n] for n in ("wavelength", "eta") if exact.get(n) is not None})
        return exact

    def once(exact: dict[str, Any]) -> Any:
        token = _caller.set(mp)
        try:
            return run(**exact)
        finally:
            _caller.reset(token)

    def confirmed(digits: int, given: dict[str, Any]) -> Any:
        with mp.workdps(digits + _GUARDS[0]):
            coarse = once(taken(given))
        for guard in _GUARDS[1:]:
            with mp.workdps(digits + guard):
                exact = taken(given)
                decades = _arguments.decades(exact)
                fine = once(exact)
                result = _settled(coarse, fine, digits, decades)
                if result is not None:
                    return moved(result, mpmath.mp)
            coarse = fine
        raise PrecisionError(f"{function.__name__} did not settle to {digits} digits")

    @functools.wraps(function)
    def formula(*args: Any, digits: int = 30, **kwargs: Any) -> Any:
        bound = signature.bind(*args, **kwargs)
        bound.apply_defaults()
        if (caller := _caller.get()) is not None:
            with mp.workprec(max(mp.prec, caller.prec)):
                return moved(once(taken(bound.arguments)), caller)
        if not isinstance(digits, numbers.Integral) or digits < 1:
            raise ValueError(f"digits must be a whole number of at least 1, not {digits!r}")
        digits = max(int(digits), 15)  # below this the arguments themselves would be rounded
        with _one_at_a_time:
            return confirmed(digits, bound.arguments)

    keyword = inspect.Parameter("digits", inspect.Parameter.KEYWORD_ONLY, default=30)
    formula.__signature__ = signature.replace(  # type: ignore[attr-defined]
        parameters=[*signature.parameters.values(), keyword]
    )
    return formula


def to_digits(function: Callable[..., Any]) -> Callable[..., Any]:
    """Add the keyword `digits=30` to a formula written with `mp`, and make good on it.

    The formula runs at rising working precisions until two in a row agree to `digits`, relative
    to the norm of each vector in the result. It must therefore tie every truncation to `mp.dps`.
    It receives its numbers as exact `mp.mpf`, already checked to be finite, with `wavelength`
    and `eta` positive; see also `Material` and `Layers`. A formula called by another runs once,
    at its precision.
    """
    return _with_digits(function, function)


def mpmath_to_digits(function: Callable[..., Any]) -> Callable[..., Any]:
    """Add the keyword `digits=30` to your own formula, written with plain `mpmath`.

    The formula receives exact mpmath numbers, and returns one or a named tuple of them. It runs
    at rising precisions until two in a row agree to `digits`, or `PrecisionError` is raised. Tie
    every truncation to `mpmath.mp.dps`, and take constants and functions from mpmath inside the
    formula: `math.pi` has 16 digits at every precision. Since plain mpmath has one precision for
    the whole process, that is raised while your formula runs, as by `mpmath.workdps`.
    """
    name = function.__name__

    def run(**exact: Any) -> Any:
        _caller.set(mpmath.mp)
        with mpmath.workprec(mp.prec):
            result = function(**{n: moved(value, mpmath.mp) for n, value in exact.items()})
            if mpmath.mp.prec < mp.prec:
                raise PrecisionError(f"mpmath's precision was lowered while {name} ran")
        for part in result if isinstance(result, tuple) else (result,):
            if isinstance(part, float | complex) and part and mp.isfinite(part):
                raise PrecisionError(f"{name} returned a double: compute it with mpmath")
        if isinstance(result, tuple):
            return type(result)(*map(mp.mpmathify, moved(result, mp)))
        return mp.mpmathify(moved(result, mp))

    return _with_digits(function, run)
