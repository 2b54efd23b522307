"""An infinite thin wire that crosses a line current, a dipole or an array of dipoles.

The wire is parallel to z through (distance, 0), and the source lies along the y axis. `rho`, `r`
and `theta` are measured from the wire. Equation numbers are those of the dissertation behind
Sheikh and Dudley, "Scattering from a Thin Wire Excited by a Perpendicular Line Current".
"""

from refimpl.crosswire._asymptotic import (
    dipole_current_far,
    dipole_saddle,
    line_branch_cut,
    line_current_tail,
    line_modified_saddle,
    line_saddle,
)
from refimpl.crosswire._incident import dipole_incident, line_incident, line_incident_far
from refimpl.crosswire._integrals import (
    array_current,
    array_scattered,
    dipole_current,
    dipole_scattered,
    line_current,
    line_scattered,
    line_total,
)

__all__ = [
    "array_current",
    "array_scattered",
    "dipole_current",
    "dipole_current_far",
    "dipole_incident",
    "dipole_saddle",
    "dipole_scattered",
    "line_branch_cut",
    "line_current",
    "line_current_tail",
    "line_incident",
    "line_incident_far",
    "line_modified_saddle",
    "line_saddle",
    "line_scattered",
    "line_total",
]
