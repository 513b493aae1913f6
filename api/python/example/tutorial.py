"""Fits Young's modulus to a force-displacement curve, and then sweeps two parameters over processes.

    python3 tutorial.py [CURVE.csv]

The experiment presses a cube of 20 mm between two slippery plates. CURVE.csv has a line of headings, and then a
displacement in mm and a force in N on each line. Without it, the curve is worked out for an incompressible
neo-Hookean cube of 50 kPa and given 2% of noise, so the fit has a known answer.
"""

import itertools
import math
import multiprocessing
import os
import sys
from typing import Any

import numpy
from numpy.typing import NDArray

import supple

Curve = NDArray[numpy.float64]

SIDE = 0.02  # m
POISSON = 0.49


def experiment(young: float, poisson: float, friction: float) -> dict[str, Any]:
    return {
        "supple": 1,
        "gravity": [0, 0, 0],
        "colliders": [
            {"name": "base", "plane": {"normal": [0, 1, 0]}, "friction": friction},
            {"name": "plate", "plane": {"point": [0, SIDE, 0], "normal": [0, -1, 0]}, "friction": friction},
        ],
        "bodies": [{
            "name": "sample",
            "shape": {"box": {"min": [-SIDE / 2, 0, -SIDE / 2], "max": [SIDE / 2, SIDE, SIDE / 2]}},
            "material": {"law": "neo-hookean", "young": young, "poisson": poisson},
            "friction": friction,
            "model": {"resolution": 10},
        }],
    }


def press(depths: Curve, young: float, poisson: float = POISSON, friction: float = 0) -> Curve:
    """The force on the plate at each depth, in N."""
    simulation = supple.Simulation(experiment(young, poisson, friction))
    forces = []
    for depth in depths:
        simulation.apply({"collider": 1, "move_collider": {"translate": [0, -depth, 0]}})
        simulation.solve_static()
        forces.append(simulation.collider_force("plate")[1])
    return numpy.array(forces)


def fit(depths: Curve, measured: Curve) -> float:
    """Least squares, by Gauss-Newton on the logarithm of the modulus."""
    young, nudge = 1e4, 0.01
    for _ in range(20):
        forces = press(depths, young)
        print(f"{young / 1e3:8.2f} kPa is off by {numpy.sqrt(numpy.mean((forces - measured) ** 2)):.3f} N")
        slopes = (press(depths, young * math.exp(nudge)) - forces) / nudge
        step = float(numpy.clip(slopes @ (measured - forces) / (slopes @ slopes), -1, 1))
        young *= math.exp(step)
        if abs(step) < 1e-3:
            return young
    sys.exit("The fit did not settle. Are the displacements in mm, and the forces in N?")


def sweep(depths: Curve, young: float) -> None:
    """How much would a wrong Poisson's ratio, or plates that are not slippery, have changed the last force?"""
    cases = [(depths, young, poisson, friction)
             for poisson, friction in itertools.product([0.3, 0.45, POISSON], [0, 0.5])]
    # A new process reads this as it starts. With a process for each core, more threads would only compete.
    os.environ["OMP_NUM_THREADS"] = "1"
    with multiprocessing.get_context("spawn").Pool() as pool:
        for (_, _, poisson, friction), forces in zip(cases, pool.starmap(press, cases)):
            print(f"Poisson's ratio {poisson:.2f}, friction {friction:.1f}: {forces[-1]:.2f} N")


def known_curve(young: float) -> tuple[Curve, Curve]:
    stretches = numpy.linspace(0.975, 0.8, 8)
    forces = young / 3 * SIDE**2 * (stretches**-2 - stretches)
    return SIDE * (1 - stretches), forces * numpy.random.default_rng(1).normal(1, 0.02, len(forces))


def main() -> None:
    if len(sys.argv) > 1:
        millimetres, measured = numpy.loadtxt(sys.argv[1], delimiter=",", skiprows=1, unpack=True)
        depths = millimetres / 1000
    else:
        depths, measured = known_curve(50e3)
    young = fit(depths, measured)
    print(f"Young's modulus: {young / 1e3:.2f} kPa")
    sweep(depths, young)


if __name__ == "__main__":
    main()
