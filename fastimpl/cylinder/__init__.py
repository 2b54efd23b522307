"""A perfectly conducting circular cylinder along z, by its series of cylindrical modes.

`polarization` "tm" gives E_z and "te" gives H_z. Numbers in brackets are equations of Schejbal
et al., "Two-Dimensional Forward Scattering". H_n is the Hankel function of the second kind.
"""

from fastimpl.cylinder._formulas import (
    echo_width,
    line_source,
    paper_terms,
    plane_wave,
    surface_current,
)

__all__ = ["echo_width", "line_source", "paper_terms", "plane_wave", "surface_current"]
