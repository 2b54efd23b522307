"""Each formula described once: arguments, units, domain, regimes, source and budget.

The names in `__all__` are public: a family of your own is made of them. The rest are the harness's.
"""

from typing import TYPE_CHECKING

from emref._lazy import face

if TYPE_CHECKING:
    from emref.catalogue._canvas import canvas, decibels, validity_map
    from emref.catalogue._columns import Column, Columns
    from emref.catalogue._describe import CONVENTIONS, as_word, describe, formulas, setting
    from emref.catalogue._error import group_errors, point_error
    from emref.catalogue._material_text import Dispersive, Stack, material_text
    from emref.catalogue._materials import extra_arguments, for_twins, results_of
    from emref.catalogue._model import (
        AXIAL,
        CARTESIAN,
        ELECTRIC,
        ETA,
        FAR,
        LAYERS,
        PERMEABILITY,
        PERMITTIVITY,
        WAVELENGTH,
        Argument,
        Arguments,
        Draw,
        Envelope,
        Formula,
        Measured,
        Misprint,
        Output,
        Plot,
        Regime,
        plain,
    )
    from emref.catalogue._providers import built_in
    from emref.catalogue._quantities import parse_quantity
    from emref.catalogue._registry import (
        case_folders,
        catalogue,
        families,
        listed,
        lookup,
        misprints,
        provider_for,
        providers,
        register,
        registered,
        select,
    )
    from emref.catalogue._sketch import (
        COAT,
        DIELECTRIC,
        METAL,
        SOURCE,
        WAVE,
        circle,
        rectangle,
        sheet,
    )
    from emref.catalogue._spectrum import Spectrum, list_modes
    from emref.catalogue._stored import STORED_FORMAT, StoredPoint, load_stored, stored_path
    from emref.catalogue._strategies import find_regime, for_solvers, geometries, rescale, sample
    from emref.catalogue._values import (
        grid,
        parse_arguments,
        require_complete,
        split_words,
    )

__all__ = [
    "AXIAL",
    "CARTESIAN",
    "ELECTRIC",
    "ETA",
    "FAR",
    "LAYERS",
    "PERMEABILITY",
    "PERMITTIVITY",
    "WAVELENGTH",
    "Argument",
    "Column",
    "Columns",
    "Draw",
    "Envelope",
    "Formula",
    "Measured",
    "Misprint",
    "Output",
    "Plot",
    "Regime",
    "Spectrum",
    "register",
]

if not TYPE_CHECKING:
    __getattr__ = face(__name__)
