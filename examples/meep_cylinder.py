"""Meep: a line source beside a metal cylinder. Writes the total Ez as CSV.

    python3 meep_cylinder.py RESOLUTION OUTPUT.csv

Run it with a Python that has Meep. The wavelength is 1, and the field is that of a unit current,
in Meep's conventions: time goes as exp(-iωt) and the impedance of free space is 1. It matches

    cylinder.line_source radius=0.4 source_rho=1.2 polarization=tm part=total eta=1
"""

import math
import sys
from pathlib import Path

import meep as mp

RADIUS, SOURCE_X, FREQUENCY = 0.4, -1.2, 1.0
HALF_WIDTH, ABSORBER = 1.7, 0.8


def main(resolution: int, output: Path) -> None:
    """Run one pulse through the cell, and sample its spectrum on a grid of points."""
    mp.verbosity(0)
    pulse = mp.GaussianSource(FREQUENCY, fwidth=FREQUENCY)
    side = 2 * (HALF_WIDTH + ABSORBER)
    simulation = mp.Simulation(
        cell_size=mp.Vector3(side, side),
        resolution=resolution,
        boundary_layers=[mp.PML(ABSORBER)],
        geometry=[mp.Cylinder(RADIUS, material=mp.metal)],
        sources=[mp.Source(pulse, mp.Ez, center=mp.Vector3(SOURCE_X))],
        symmetries=[mp.Mirror(mp.Y)],
        force_complex_fields=True,
    )
    # Multiples of 0.2 lie on Ez's grid when the resolution is a multiple of 10.
    grid = [(column / 5, row / 5) for column in range(-8, 9, 2) for row in range(0, 9)]
    points = [
        (x, y)
        for x, y in grid
        if min(math.hypot(x, y) - RADIUS, math.hypot(x - SOURCE_X, y)) > 0.15
    ]
    spectrum = dict.fromkeys(points, 0j)
    interval = 0.1

    def accumulate(simulation: mp.Simulation) -> None:
        turn = 2 * math.pi * FREQUENCY * simulation.meep_time()
        weight = complex(math.cos(turn), math.sin(turn)) * interval / math.sqrt(2 * math.pi)
        for point in points:
            spectrum[point] += weight * simulation.get_field_point(mp.Ez, mp.Vector3(*point))

    simulation.run(mp.at_every(interval, accumulate), until_after_sources=12)
    current = pulse.fourier_transform(FREQUENCY)
    rows = [
        f"{x:g},{y:g},{(v / current).real:.6e},{(v / current).imag:.6e}"
        for (x, y), v in spectrum.items()
    ]
    output.write_text("\n".join(["x,y,Ez_re,Ez_im", *rows]) + "\n")


if __name__ == "__main__":
    main(int(sys.argv[1]), Path(sys.argv[2]))
