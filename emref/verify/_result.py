"""The outcome of comparing a solver's data with a formula."""

import math
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self

import pandas as pd

from emref.verify.comparison import LOCAL_FACTOR, Local, Pair, meanings
from emref.verify.diagnosis import Diagnosis, polar

FORMAT = 1
DIAGNOSIS_COLUMNS = ("explanation", "kind", "message", "remaining_error")
_MOST_MODEL_ERROR = 0.2  # an assumed current is seldom further from the real one
_MOST_NAMED = 4


class _Norms(NamedTuple):
    l2: float
    max: float


class Error(_Norms):
    """Relative errors, as fractions. It unpacks as `l2, max`; `local` is an attribute."""

    local: float

    def __new__(cls, l2: float, max: float, local: float = math.nan) -> Self:
        error = super().__new__(cls, l2, max)
        error.local = local
        return error

    def _asdict(self) -> dict[str, Any]:
        return {"l2": self.l2, "max": self.max, "local": self.local}

    def __repr__(self) -> str:
        return f"Error(l2={self.l2!r}, max={self.max!r}, local={self.local!r})"


def percent(error: float) -> str:
    """A fraction as people read it."""
    if not math.isfinite(error):
        return "–" if math.isnan(error) else "infinite"
    return f"{100 * error:.3g} %" if not 9.995 <= error < 1e4 else f"{100 * error:,.0f} %"


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Verification:
    """What `emref.verify` returns. It is true if the data pass, and prints as a short report."""

    file: str | None
    formula: str | None
    """None when a NEC listing is compared with its own currents."""
    arguments: dict[str, Any]
    """Those given, in SI units; an array is described by its size."""
    tolerance: float
    fit_scale: bool
    points: int
    scores: pd.DataFrame
    """A row for each quantity, such as E at one frequency."""
    components: pd.DataFrame
    worst_points: pd.DataFrame
    diagnoses: pd.DataFrame
    """A row a mistake. Rows with the same `explanation` explain the data together."""
    problems: tuple[str, ...]
    """What fails the data whatever their error, such as NaN."""
    not_compared: tuple[str, ...]
    notes: tuple[str, ...]
    judge: str = "local"
    """"l2" if the local error has no part in the verdict."""
    where: tuple[str, ...] = ()
    left_out: int = 0
    """The number of rows that `where` left out."""
    unchecked: tuple[str, ...] = ()
    """The fields in the data that were not compared, or at under half of their points."""
    command: str | None = None
    """The command with the best explanation's arguments and flags, if any would mend the data."""
    _pairs: tuple[Pair, ...]
    _locals: tuple[Local, ...] = ()
    _diagnosis: Diagnosis = field(default_factory=Diagnosis)

    @property
    def error(self) -> Error:
        """Each kind of error in the quantity where it is worst."""
        return Error(*(float(self.scores[name].max()) for name in ("l2", "max", "local")))

    @property
    def scale(self) -> complex:
        """The constant c on the exact values of the worst quantity: 1 unless `fit_scale`."""
        return complex(self.scores["scale"][self.scores["l2"].idxmax()])

    @property
    def _shares(self) -> pd.Series:
        """How much of what is allowed each quantity uses, by the measure that it uses most of."""
        local = self.scores["local"] / LOCAL_FACTOR * (self.judge != "l2")
        return self.scores["l2"].where(~(local > self.scores["l2"]), local) / self.tolerance

    @property
    def _worst(self) -> int:
        """The quantity to explain: the worst in L2 if that fails, for the plainer fault."""
        is_plain = self.error.l2 > self.tolerance or self._is_close
        return int((self.scores["l2"] if is_plain else self._shares).idxmax())

    @property
    def _is_close(self) -> bool:
        return bool((self._shares <= 1).all())

    @property
    def passed(self) -> bool:
        """There is no problem, the L2 error is within the tolerance, and the local error within
        five times the tolerance."""
        return not self.problems and self._is_close

    @property
    def verdict(self) -> str:
        """ "pass" or "fail"."""
        return "pass" if self.passed else "fail"

    def _in(self, index: int) -> str:
        return f" in {self.scores['quantity'][index]}" * (len(self.scores) > 1)

    def _about_local(self) -> str:
        """Where the local error is, if it is too large; or else any single point that far off."""
        index, limit = int(self.scores["local"].idxmax()), LOCAL_FACTOR * self.tolerance
        text = f"Local error {percent(self.error.local)}"
        if self.error.local > limit:
            place = f" around {self._locals[index].place}" if self._locals else ""
            unjudged = ", which --judge l2 lets pass" * (self.judge == "l2")
            return f"{text}{self._in(index)}{place}, over its limit of {percent(limit)}{unjudged}."
        strays = [local.stray_error for local in self._locals]
        if max(strays, default=0) <= limit:
            return f"{text}."
        index = strays.index(max(strays))
        place = self._locals[index].stray_place
        return f"{text}, though {place} is {percent(strays[index])} off{self._in(index)}."

    def _about_scale(self) -> list[str]:
        if not self.fit_scale:
            return []
        scales = [
            (pair.block, c) for pair, c in zip(self._pairs, self.scores["scale"], strict=True)
        ]
        by_solution = {block.solution: complex(c) for block, c in reversed(scales)}
        fitted = sorted(by_solution.values(), key=abs) or [self.scale]
        ends = fitted[0], max(reversed(fitted), key=lambda c: abs(c - fitted[0]))
        sentences = [f"Fitted scale: {polar(self.scale)}."]
        if abs(ends[1] - ends[0]) > self.tolerance * abs(ends[0]):
            sentences = [
                f"Fitted scales: {len(fitted)}, one a frequency or solution, from "
                f"{polar(ends[0])} to {polar(ends[1])}."
            ]
        levels = {
            pair.name: abs(c)
            for pair, (block, c) in zip(self._pairs, scales, strict=True)
            if block.is_absolute
            and all(b.is_absolute for b, _ in scales if b.solution == block.solution)
        }
        if levels:
            name = max(levels, key=lambda name: abs(math.log(levels[name] or 1)))
            sentences.append(
                f"Only the shape was checked: there is no free amplitude in {name}, whose level is "
                f"{levels[name]:.4g} times the exact one."
            )
        return sentences

    def _about_omissions(self) -> list[str]:
        """What a pass does not speak for."""
        sentences = []
        if self.where:
            sentences.append(f"--where left out {self.left_out:,} row{'s' * (self.left_out != 1)}.")
        if self.unchecked:
            more = len(self.unchecked) - _MOST_NAMED
            named = [*self.unchecked[:_MOST_NAMED], *[f"and {more} more"] * (more > 0)]
            sentences.append(f"NOT CHECKED: {'; '.join(named)}.")
        return sentences

    @property
    def summary(self) -> str:
        """The figures behind the verdict, and what it does not cover."""
        side = "within" if self.error.l2 <= self.tolerance else "over"
        l2 = (
            f"L2 error {percent(self.error.l2)}{self._in(int(self.scores['l2'].idxmax()))}, {side} "
            f"the tolerance of {percent(self.tolerance)}; {self.points:,} "
            f"point{'s' * (self.points != 1)} against "
            f"{self.formula or 'the field of its own currents'}."
        )
        is_cause = side == "within" and not self._is_close
        errors = [self._about_local(), l2] if is_cause else [l2, self._about_local()]
        return " ".join([*errors, *self._about_scale(), *self._about_omissions()])

    def _model_error(self) -> list[str]:
        """A note, if the formula assumes a current and that could account for the error."""
        formula = self._pairs[0].block.formula if self._pairs and self.formula else None
        could_be = max(self.error.l2, self.error.local / 3) <= _MOST_MODEL_ERROR
        if not (formula and formula.prescribed_current and could_be):
            return []
        known = [each.model_error for each in meanings(formula).declared if each.model_error]
        general = (
            "The formula prescribes its sources. If the solver finds the real ones, model error "
            "is part of the figure, however fine the mesh."
        )
        return [" ".join([general, *known])]

    def _explanations(self) -> list[str]:
        """The diagnoses as lines of text."""
        if self.diagnoses.empty:
            if self._is_close:
                return []
            hint = " Some may be model error: see the notes." * bool(self._model_error())
            short = " The search ran out of time, so not every one was tried."
            short *= self._diagnosis.cut_short
            return [f"None of the usual mistakes explains the error.{short}{hint}"]
        lines = []
        for _, rows in self.diagnoses.groupby("explanation"):
            left = percent(rows["remaining_error"].iloc[0])
            lines.append(f"{' with '.join(rows['kind'])} would leave an error of {left}:")
            lines += [f"  {message}" for message in rows["message"]]
        return lines

    def to_dict(self) -> dict[str, Any]:
        """What `emref verify --json` prints, before NaN and complex numbers are encoded."""
        return {
            "format": FORMAT,
            "verdict": self.verdict,
            "file": self.file,
            "formula": self.formula,
            "arguments": self.arguments,
            "tolerance": self.tolerance,
            "fit_scale": self.fit_scale,
            "judge": self.judge,
            "where": list(self.where),
            "points": self.points,
            "left_out": self.left_out,
            "error": self.error._asdict(),
            "scale": [self.scale.real, self.scale.imag],
            "diagnoses": self.diagnoses.to_dict("records"),
            "command": self.command,
            "problems": list(self.problems),
            "unchecked": list(self.unchecked),
            "scores": self.scores.to_dict("records"),
            "components": self.components.to_dict("records"),
            "worst_points": self.worst_points.to_dict("records"),
            "not_compared": list(self.not_compared),
            "notes": list(self.notes),
        }

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        head = f"{self.verdict.upper()}: {self.summary}"
        command = ["Corrected command:", self.command] if self.command else []
        return "\n".join([head, *self.problems, *self._explanations(), *command])
