"""Check a NEC listing against itself: its fields against those of its own currents."""

import functools
from collections.abc import Mapping

import numpy as np

from emref._errors import InputError
from emref.catalogue._registry import lookup
from emref.readers._nec_details import NecDetails
from emref.readers._table import FieldTable
from emref.verify._frame import make_frame
from emref.verify._match import Plan, add_table
from emref.verify._wires import Wires

_LONG_SEGMENT = 0.1  # wavelengths


def _refuse_what_cannot_be_radiated(details: NecDetails, used: set[int]) -> None:
    if details.ground:
        raise InputError(
            "the listing has a ground, and emref radiates a listing's currents in free space only"
        )
    if details.patches:
        raise InputError("the listing has surface patches, and emref radiates wires only")
    if not used:
        raise InputError(
            "nothing to compare: the listing has no near field and no pattern; "
            "add an NE, NH or RP card, or name a formula for its currents"
        )
    for solution in (details.solutions[index] for index in used):
        if not solution.currents.size or not np.isfinite(solution.currents).all():
            raise InputError(
                "the listing does not give the current of every segment; take out any PT card"
            )


def plan_listing(tables: Mapping[str, FieldTable], details: NecDetails) -> Plan:
    """A block for each near field and pattern, with the currents behind it as their source."""
    fields = {label: table for label, table in tables.items() if table.kind in ("near", "far")}
    used = {table.solution for table in fields.values()}
    _refuse_what_cannot_be_radiated(details, used)
    plan = Plan()
    plan.notes.append(
        "The fields are compared with those of the listing's own currents. That checks NEC's "
        "field computation and the listing, not whether the currents are right."
    )
    longest = max(s.lengths.max() / s.wavelength for s in map(details.solutions.__getitem__, used))
    if longest > _LONG_SEGMENT:
        plan.notes.append(
            f"Segments are up to {longest:.2g} wavelengths long. NEC's approximations are poor "
            f"beyond {_LONG_SEGMENT}: use more segments."
        )
    wires = functools.cache(lambda index: Wires(details.solutions[index]))
    for label, table in fields.items():
        name = f"{table.kind}_field"
        solve = getattr(wires(table.solution), name)
        add_table(plan, table, label, lookup(f"radiation.{name}"), {}, make_frame(), solve)
    return plan
