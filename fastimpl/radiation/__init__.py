"""Fields of any set of electric and magnetic current elements.

`positions` (m), `electric` (A·m) and `magnetic` (V·m) have shape (N, 3) and are summed over; all
other arguments broadcast. Either kind of current may be None. The far field follows
Bhattacharya, "Analysis and Design Principles of Microwave Antennas", lecture 32.
"""

from fastimpl.radiation._far import Vectors, far_field, near_to_far, vectors
from fastimpl.radiation._near import near_field

__all__ = ["Vectors", "far_field", "near_field", "near_to_far", "vectors"]
