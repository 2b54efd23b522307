"""A prescribed current on a filament from z = -length/2 to z = length/2.

Equation numbers are those of Yavalkar, Rawat, Kakatkar and Ray, "Two Term Approximation for Near
Field Analysis of Wire Scatterers". Every field here is the sum of the wire's current elements.
"""

from refimpl.wire._currents import Coefficients, current, two_term_coefficients
from refimpl.wire._fields import far_field, gauss_near_field, mutual_impedance, near_field

__all__ = [
    "Coefficients",
    "current",
    "far_field",
    "gauss_near_field",
    "mutual_impedance",
    "near_field",
    "two_term_coefficients",
]
