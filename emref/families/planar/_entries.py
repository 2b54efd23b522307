"""Flat films on a substrate."""

from dataclasses import replace

from emref.catalogue import (
    CARTESIAN,
    ETA,
    LAYERS,
    PERMEABILITY,
    PERMITTIVITY,
    WAVELENGTH,
    Argument,
    Formula,
    Output,
)
from emref.families.planar import _envelopes
from emref.families.planar._regimes import dipole_regimes, wave_regimes

_MEDIA = "up to 200 films of 1e-7 to 1e3 wavelengths; abs(permittivity) 1e-3 to 1e8, with any loss"
_WAVE_DOMAIN = f"{_MEDIA}; angles up to grazing"
_DIPOLE_DOMAIN = f"{_MEDIA}; height 1e-3 to 10"
_WAVE_SOURCE = "Fresnel's equations, matched at every interface"
_MATCHING = "The reference matches the amplitudes of two waves in each medium."
_SOMMERFELD = (
    "The reference integrates E_z and H_z to full precision, along the real axis itself where a "
    "medium is negative, and by steepest descent where the spectrum is smooth. It takes seconds, "
    "and minutes once clear films guide hundreds of modes. The fast twin follows a path above the "
    "axis by Filon's method, restores the residues of backward waves, and shares the spectrum "
    "between points. It warns beyond some ten thousand modes."
)

_X, _Y = (Argument(name, "length", f"{name} of the point", point=True) for name in "xy")
_Z = Argument("z", "length", "height of the point; the films and substrate are below 0", point=True)
_WAVE = (
    Argument("angle", "angle", "angle of incidence, from the normal"),
    Argument("polarization", "choice", "te (s): E along y; tm (p): H along y", ("te", "tm")),
)
_DIPOLE = (
    Argument("height", "length", "height of the dipole, which is on the z axis"),
    Argument("kind", "choice", "of 1 A·m, or of 1 V·m", ("electric", "magnetic")),
    Argument("direction", "choice", "the way the dipole points", ("x", "y", "z")),
)
_SUBSTRATE = replace(
    PERMITTIVITY, meaning="the substrate's relative permittivity; loss is negative imaginary"
)
_FILMS = (
    replace(PERMEABILITY, meaning="the substrate's relative permeability"),
    replace(LAYERS, meaning="films downward from z = 0: (thickness, permittivity[, permeability])"),
)
_PART = Argument("part", "choice", "without or with the source's own field", ("scattered", "total"))

_STACK = {"permittivity": 4 - 1j, "layers": [[0.125, 2.25 - 0.1j]]}
_LIT = {"angle": 0.5, "polarization": "te", **_STACK}
_DRIVEN = {"height": 0.25, "kind": "electric", "direction": "z", **_STACK}

FORMULAS = (
    Formula(
        name="planar.coefficients",
        summary="Reflection, transmission and absorption of a plane wave by films on a substrate",
        source=_WAVE_SOURCE,
        domain=_WAVE_DOMAIN,
        also_called=("fresnel", "tmm", "transfer_matrix", "thin_film", "multilayer", "bragg"),
        arguments=(*_WAVE, _SUBSTRATE, *_FILMS, WAVELENGTH),
        outputs=(
            *(Output("r", ""), Output("t", "")),
            *(
                Output(name, "", real=True)
                for name in ("reflectance", "transmittance", "absorptance")
            ),
        ),
        regimes=wave_regimes(0.005, points=False),
        example=_LIT,
        method=(
            f"{_MATCHING} The fast twin multiplies the films' matrices, from Padé approximants. "
            "Where that would lose digits it carries the admittance upward instead, and integrates "
            "each film's loss; by a sharp resonance, in long double."
        ),
        cost=0.005,
        envelope=_envelopes.COEFFICIENTS,
        sensitive=True,
    ),
    Formula(
        name="planar.near_field",
        summary="Field of a unit plane wave above, in and under films on a substrate",
        source=_WAVE_SOURCE,
        domain=_WAVE_DOMAIN,
        also_called=("half_space", "interface"),
        arguments=(_X, _Z, *_WAVE, _SUBSTRATE, _PART, *_FILMS, WAVELENGTH, ETA),
        outputs=CARTESIAN,
        regimes=wave_regimes(0.008, points=True),
        example={"x": 0.3, "z": 0.2, "part": "total", **_LIT},
        method=f"{_MATCHING} The fast twin carries the admittance up, and the field back down.",
        cost=0.008,
        envelope=_envelopes.FIELD,
        sensitive=True,
        medium=_envelopes.medium_at,
    ),
    Formula(
        name="planar.dipole",
        summary="Field of a Hertzian dipole over films on a substrate, at any depth",
        source="Sommerfeld's integrals",
        domain=f"{_DIPOLE_DOMAIN}; range and z to 100",
        also_called=("sommerfeld", "ground", "layered_green"),
        arguments=(_X, _Y, _Z, *_DIPOLE, _SUBSTRATE, _PART, *_FILMS, WAVELENGTH, ETA),
        outputs=CARTESIAN,
        regimes=dipole_regimes(points=True),
        example={"x": 0.5, "y": 0.25, "z": 0.125, "part": "total", **_DRIVEN},
        method=_SOMMERFELD,
        cost=5.0,
        envelope=_envelopes.DIPOLE,
        base_budget=1e-10,
        sensitive=True,
        medium=_envelopes.medium_at,
    ),
    Formula(
        name="planar.dipole_power",
        summary="Power of a dipole over films on a substrate, over that in free space",
        source="Sommerfeld's integrals",
        domain=_DIPOLE_DOMAIN,
        also_called=("purcell", "ldos", "decay_rate"),
        arguments=(*_DIPOLE, _SUBSTRATE, *_FILMS, WAVELENGTH),
        outputs=(Output("purcell_factor", "", real=True),),
        regimes=dipole_regimes(points=False),
        example=_DRIVEN,
        method=_SOMMERFELD,
        cost=1.5,
        base_budget=1e-10,
        sensitive=True,
    ),
)
