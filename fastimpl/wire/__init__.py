"""A prescribed current on a filament from z = -length/2 to z = length/2.

Equation numbers are those of Yavalkar, Rawat, Kakatkar and Ray, "Two Term Approximation for Near
Field Analysis of Wire Scatterers". `shape` names the current: see `current`.
"""

from fastimpl.wire._currents import Coefficients, current, two_term_coefficients
from fastimpl.wire._far import far_field
from fastimpl.wire._impedance import mutual_impedance
from fastimpl.wire._near import gauss_near_field, near_field

__all__ = [
    "Coefficients",
    "current",
    "far_field",
    "gauss_near_field",
    "mutual_impedance",
    "near_field",
    "two_term_coefficients",
]
