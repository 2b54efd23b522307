"""Say why data fail.

Explanations are sought on a sample of the points. The error that each would leave is then
measured on every point of every quantity.
"""

import math
import warnings
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from emref.verify.comparison import Block, Options, Pair, exact_values
from emref.verify.diagnosis import kinds
from emref.verify.diagnosis._clock import Clock
from emref.verify.diagnosis._inquiry import Inquiry, goal
from emref.verify.diagnosis._problem import is_fixed
from emref.verify.diagnosis._ranking import RIVAL, floor_of, ranked
from emref.verify.diagnosis._result import Diagnosis
from emref.verify.diagnosis._sample import Sample, pick
from emref.verify.diagnosis._scopes import ROWS, scopes_of
from emref.verify.diagnosis._witness import Confirmed, Witness, is_part

_SEARCH_SECONDS = 2.5
_NARROW_SECONDS = 0.25
_ALL_SECONDS = 3.5
_LEAST_PART = 6  # numbers; among fewer, picked out for their error, something always fits
_LARGEST_PART_LEFT = 0.3


def _diagnosis(confirmed: Sequence[Confirmed]) -> Diagnosis:
    rows, seen = [], set[str]()
    for number, found in enumerate(confirmed, start=1):
        # What sets an explanation apart from those before it comes first.
        for mistake in sorted(found.mistakes, key=lambda mistake: mistake.kind in seen):
            rows.append(
                {
                    "explanation": number,
                    "kind": mistake.kind,
                    "message": f"In {found.only} alone: " * bool(found.only) + mistake.message,
                    "remaining_error": found.error,
                }
            )
        seen |= {mistake.kind for mistake in found.mistakes}
    best = confirmed[0]
    # A command that mends one quantity of several, or one mistake of two, would fail again.
    is_mended = not best.only and all(m.arguments or m.flags for m in best.mistakes)
    mends = best.mistakes if is_mended else ()
    return Diagnosis(
        rows,
        {name: value for mistake in mends for name, value in mistake.arguments.items()},
        {name: value for mistake in mends for name, value in mistake.flags.items()},
        " with ".join(mistake.kind for mistake in best.mistakes),
        best.pairs,
        best.scales,
    )


def _search(
    blocks: Sequence[Block],
    pairs: Sequence[Pair],
    worst: Pair,
    before: float,
    options: Options,
    search: Clock,
) -> list[Confirmed]:
    """The explanations of the widest scope that has any. `before` is the error to explain."""
    home = next(block for block in blocks if is_part(worst.block, block))
    scopes = scopes_of(blocks, home, pairs, worst, options.fit_scale)
    witness, tolerance = Witness(blocks, pairs, options), options.tolerance
    confirmed, limit = list[Confirmed](), math.inf
    if bare := witness.confirm((), scopes[0], 2 * tolerance):
        if bare.mistakes[0].suspected:
            return [bare]
        # A fit can bend to a few bad rows, so it must do as well as leaving them out does.
        rest = Sample([pick(pair.block, ROWS) for pair in bare.pairs[:1]], options)
        limit = RIVAL * max(rest.misfit(), floor_of(tolerance))
    for scope in scopes[: 1 if bare else None]:
        # The narrower scopes get a moment for the quick trials, however long the first took.
        clock = search if scope is scopes[0] else Clock(max(search.left, _NARROW_SECONDS))
        sample = Sample(scope.blocks, options, clock)
        if sample.freedom < (1 if scope is scopes[0] else _LEAST_PART):
            continue
        bar = max(tolerance, goal(max(before, sample.misfit()), tolerance))
        candidates = Inquiry(sample).run(thorough=scope is scopes[0] and not bare)
        for each in ranked(candidates, tolerance):
            if each.misfit > limit or (confirmed and search.used > _ALL_SECONDS):
                continue
            found = witness.confirm(each.mistakes, scope, bar)
            if not found and scope is not scopes[-1]:
                found = witness.confirm(each.mistakes, scopes[-1], bar)
            confirmed += [found] if found else []
        if confirmed:
            break
    if not (confirmed or bare) and (sample := Sample(scopes[0].blocks, options)).quantities:
        bar = min(before / 2, _LARGEST_PART_LEFT)
        parts = [mistake for offer in kinds.offers("partly") for mistake in offer(sample)]
        return [*filter(None, (witness.confirm((part,), scopes[0], bar) for part in parts))]
    return sorted(confirmed, key=lambda found: bool(found.only)) + ([bare] if bare else [])


def _as_named(pair: Pair) -> Pair:
    block = replace(pair.block, solve=None)
    return Pair(pair.quantity, block, exact_values(block))


def explain(
    blocks: Sequence[Block], pairs: Sequence[Pair], worst: Pair, scale: complex, options: Options
) -> Diagnosis:
    """Why `worst`, whose constant is `scale`, fails."""
    clock, before = Clock(_SEARCH_SECONDS), worst.error(scale)
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        found = _search(blocks, pairs, worst, before, options, clock)
        if not found and worst.block.solve and not is_fixed(worst.block):
            # The mixture of degenerate modes was fitted to data that hold the mistake.
            blocks, named = [replace(b, solve=None) for b in blocks], list(map(_as_named, pairs))
            clock = Clock(max(clock.left, 2 * _NARROW_SECONDS))
            found = _search(blocks, named, named[pairs.index(worst)], before, options, clock)
        return _diagnosis(found) if found else Diagnosis(cut_short=clock.left < 0)
