"""Say why data fail: try the usual mistakes, alone and in pairs, and keep those that explain it.

Candidates are found on a sample of the worst quantity's points. The error that each would leave
is then measured on every point.
"""

import itertools
import math
import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from operator import and_
from typing import Any

from emref.verify._block import Block
from emref.verify._constants import FITTED, NO_CONSTANT, Constant, explain_constant
from emref.verify._exact import AS_STATED, Variation
from emref.verify._inputs import Options
from emref.verify._mistakes import Mistake, usual_mistakes
from emref.verify._pair import Pair, fitted_scales, pair_up
from emref.verify._points import LENGTHS, is_far
from emref.verify._probe import Probe
from emref.verify._search import PARAMETERS, Search

_SAMPLE, _SEARCH_SAMPLE = 400, 32
_MOST_EXPLANATIONS = 8
_LARGEST_REMAINDER = 0.25
_DATA_A_PARAMETER = 3


def _explains(after: float, before: float, tolerance: float) -> bool:
    """The error falls threefold and into the tolerance, or fivefold and to a coarse mesh's."""
    if after <= tolerance:
        return after <= before / 3
    return after <= min(before / 5, _LARGEST_REMAINDER)


def _combined(mistakes: Iterable[Mistake]) -> Variation:
    return reduce(and_, (mistake.change for mistake in mistakes), AS_STATED)


@dataclass(frozen=True)
class _Explanation:
    mistakes: tuple[Mistake, ...]
    constant: Constant
    error: float
    only: str = ""
    """The one quantity it explains, if not all."""

    @property
    def parts(self) -> tuple[Mistake, ...]:
        return self.mistakes + self.constant.mistakes


class _Inquiry:
    """The search for explanations of one quantity's error."""

    def __init__(self, block: Block, scale: complex, free: bool, tolerance: float) -> None:
        self.probe, self.free, self.tolerance = Probe(block, _SAMPLE, scale), free, tolerance
        self._search = Search(Probe(self.probe.block, _SEARCH_SAMPLE, scale))

    def _error(self, mistakes: Iterable[Mistake], free: bool) -> float:
        change = _combined(mistakes)
        is_fitted = any(change.shift) or 0.002 < change.frequency < 500
        return float(self.probe.errors(self.probe.exact(change, not is_fitted), change, free))

    def _all_needed(self, mistakes: Sequence[Mistake], error: float, free: bool) -> bool:
        """Without any one of the mistakes, the error would be much larger."""
        for fewer in itertools.combinations(mistakes, len(mistakes) - 1) if mistakes else ():
            before = self._error(fewer, free)
            if not _explains(error, before, self.tolerance) or (fewer and before <= self.tolerance):
                return False
        return True

    def _can_fit(self, parameters: int) -> bool:
        return self.probe.freedom >= _DATA_A_PARAMETER * parameters

    def judge(self, *mistakes: Mistake) -> Iterator[_Explanation]:
        """These mistakes as an explanation, with a constant factor if they need one."""
        error, stated = self._error(mistakes, self.free), self._error((), self.free)
        if mistakes and self._all_needed(mistakes, error, self.free):
            yield _Explanation(mistakes, FITTED if self.free else NO_CONSTANT, error)
        if self.free or len(mistakes) > 1 or (mistakes and error <= self.tolerance):
            return
        left, change = self._error(mistakes, True), _combined(mistakes)
        if not _explains(left, min(error, stated), self.tolerance):
            return
        exact = self.probe.exact(change)
        fitted = complex(self.probe.residuals(exact, change, True)[1])
        slack = min(0.1, max(self.tolerance, 2 * left))
        for constant in explain_constant(fitted, self.probe.block, slack):
            if constant.value and constant.mistakes:
                scaled = exact * constant.value(self.probe.block)
                plain = self.probe.exact(AS_STATED) * constant.value(self.probe.block)
                after = float(self.probe.errors(scaled, change, False))
                without = float(self.probe.errors(plain, AS_STATED, False))
                if not mistakes or _explains(after, without, self.tolerance):
                    yield _Explanation(mistakes, constant, after)
            elif constant.mistakes and self._can_fit(2) and self._all_needed(mistakes, left, True):
                yield _Explanation(mistakes, constant, left)

    def _fitted_kinds(self) -> list[str]:
        block = self.probe.block
        kinds = [] if block.solve else list(PARAMETERS)
        is_placed = set(block.points) & set(LENGTHS) and not is_far(block.formula)
        if not (is_placed or (is_far(block.formula) and block.has_phase)):
            kinds = [kind for kind in kinds if kind != "origin"]
        return [kind for kind in kinds if self._can_fit(PARAMETERS[kind] + 2)]

    def fitted(self, *others: Mistake) -> Iterator[_Explanation]:
        """Explanations in which the origin or the frequency is fitted, on top of `others`."""
        for kind in self._fitted_kinds():
            if any(other.kind == kind for other in others):
                continue
            for free in (self.free,) if self.free or others else (False, True):
                change = self._search.fit(kind, _combined(others), free)
                found = list(self.judge(*others, self._search.mistake(kind, change)))
                yield from found
                if any(explanation.error <= self.tolerance for explanation in found):
                    break

    def fitted_pairs(self, usual: Sequence[Mistake]) -> Iterator[_Explanation]:
        """The origin or the frequency with each other and with the likeliest of each other kind."""
        likeliest: dict[str, Mistake] = {}
        for mistake in sorted(usual, key=lambda mistake: self._error([mistake], False)):
            likeliest.setdefault(mistake.kind, mistake)
        if "length_unit" in likeliest:
            units = [mistake for mistake in usual if mistake.kind == "length_unit"]
            likeliest["length_unit"] = min(units, key=self._size_mismatch)
        for mistake in likeliest.values():
            if mistake.kind != "frequency" and self._size_mismatch(mistake) < math.inf:
                yield from self.fitted(mistake)
        if len(self._fitted_kinds()) == len(PARAMETERS):
            change = self._search.fit_both(self.free)
            yield from self.judge(*(self._search.mistake(kind, change) for kind in PARAMETERS))

    def _size_mismatch(self, mistake: Mistake) -> float:
        return self.probe.size_mismatch(mistake.change, self.free)

    def candidates(self, conjugated: bool) -> list[_Explanation]:
        """Everything that explains the sample."""
        usual = usual_mistakes(self.probe.block, conjugated)
        pairs = [pair for pair in itertools.combinations(usual, 2) if pair[0].kind != pair[1].kind]
        groups = [(), *((mistake,) for mistake in usual), *pairs]
        found = [explanation for group in groups for explanation in self.judge(*group)]
        named = {m.kind for e in found if e.error <= self.tolerance for m in e.mistakes}
        found += [e for e in self.fitted() if e.mistakes[0].kind not in named]
        if not any(explanation.error <= self.tolerance for explanation in found):
            found += self.fitted_pairs(usual)
        return found


def _best(explanations: Sequence[_Explanation], tolerance: float) -> list[_Explanation]:
    """Those within the tolerance or nearly as good as the best, the simplest first."""
    limit = max(tolerance, 2 * min((e.error for e in explanations), default=0))
    kept: dict[tuple[str, ...], _Explanation] = {}
    for explanation in sorted(explanations, key=lambda e: (len(e.parts), e.error)):
        if explanation.error <= limit:
            is_fitted = explanation.constant.value is None
            key = [
                m.kind if is_fitted or m.kind in PARAMETERS else m.message
                for m in explanation.parts
            ]
            kept.setdefault(tuple(key), explanation)
    return list(kept.values())[:_MOST_EXPLANATIONS]


def _remaining(pairs: Sequence[Pair], constant: Constant, scale: complex) -> list[float]:
    if constant.value is None:
        scales = fitted_scales(pairs)
    else:
        scales = [scale * constant.value(pair.block) for pair in pairs]
    return [pair.error(c) for pair, c in zip(pairs, scales, strict=True)]


def diagnose(
    blocks: Sequence[Block],
    pairs: Sequence[Pair],
    worst: Pair,
    scale: complex,
    options: Options,
) -> list[dict[str, Any]]:
    """A row for each mistake of each explanation of `worst`, whose constant is `scale`."""
    fit_scale, tolerance = options.fit_scale, options.tolerance
    before, names = worst.error(scale), [pair.name for pair in pairs]
    # A quantity that would fit with a constant of its own is out of step with the others.
    out_of_step = fit_scale and _explains(worst.error(worst.fit()), before, tolerance)
    free, scale = fit_scale and not out_of_step, scale if out_of_step else 1.0
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        found = _Inquiry(worst.block, scale, free, tolerance).candidates(options.conjugate)
        confirmed = []
        for explanation in _best(found, tolerance):
            change = _combined(explanation.mistakes)
            if change.problem == AS_STATED:
                changed = [pair.with_data(change) for pair in pairs]
            else:
                changed = [p for block in blocks for p in pair_up(block, change) if p.name in names]
            overall = max(_remaining(changed, explanation.constant, scale))
            if not out_of_step and _explains(overall, before, tolerance):
                confirmed.append(replace(explanation, error=overall))
                continue
            alone = [pair for pair in changed if pair.name == worst.name]
            error = _remaining(alone, explanation.constant, scale)[0]
            if len(pairs) > 1 and _explains(error, before, tolerance):
                confirmed.append(replace(explanation, error=error, only=worst.name))
    return [
        {
            "explanation": number,
            "kind": mistake.kind,
            "message": f"In {found.only} alone: {mistake.message}"
            if found.only
            else mistake.message,
            "remaining_error": found.error,
        }
        for number, found in enumerate(_best(confirmed, tolerance), start=1)
        for mistake in found.parts
    ]
