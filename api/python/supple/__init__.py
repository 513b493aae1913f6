"""Soft bodies from any mesh, with NumPy arrays in and out. Units are SI, and +y is up.

    import supple
    simulation = supple.Simulation("beam.json")
    simulation.run_until(1.0)
    simulation.vertices("beam")

See help(supple.Simulation).
"""

import pathlib as _pathlib

from . import _core
from ._core import Error, Simulation, SimulationWarning, SolverError

__all__ = ["Error", "Simulation", "SimulationWarning", "SolverError"]
__version__ = _core.version

_core.read_meshes_with(_pathlib.Path(__file__).with_name("supple_mesh_reader"))
