"""What a diagnosis hands to the verdict."""

from dataclasses import dataclass, field
from typing import Any

from emref.verify.comparison import Pair


@dataclass(frozen=True)
class Diagnosis:
    """The explanations of a failure, and what follows from the best of them."""

    rows: list[dict[str, Any]] = field(default_factory=list)
    """A row a mistake, the likeliest explanation first."""
    arguments: dict[str, str | None] = field(default_factory=dict)
    """The arguments to give, as the command line takes them; None is one to leave out."""
    flags: dict[str, str | bool | None] = field(default_factory=dict)
    """The same for the flags, by their keywords."""
    title: str = ""
    pairs: tuple[Pair, ...] = ()
    """The data beside the exact values, with the best explanation applied."""
    scales: tuple[complex, ...] = ()
    cut_short: bool = False
    """Nothing was found, and the search's time ran out."""
