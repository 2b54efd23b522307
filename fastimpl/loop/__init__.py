"""A circular filament in z = 0, centred at the origin, with the current exp(-j·order·φ′) A.

Gorobets and Trivaylo, "Curved Radiators in the Near-Field and Far-Field Zones of Observation".
"""

from fastimpl.loop._formulas import arc_far_field, arc_field, far_field, near_field

__all__ = ["arc_far_field", "arc_field", "far_field", "near_field"]
