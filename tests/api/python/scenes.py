"""Small scenes for the tests of the Python module."""
import tempfile
import unittest
from pathlib import Path

import numpy

CORNERS = numpy.array([[x, y, z] for x in (0, 0.1) for y in (0, 0.1) for z in (0, 0.1)])
FACES = numpy.array([[0, 1, 3], [0, 3, 2], [4, 6, 7], [4, 7, 5], [0, 4, 5], [0, 5, 1],
                     [2, 3, 7], [2, 7, 6], [0, 2, 6], [0, 6, 4], [1, 5, 7], [1, 7, 3]])
FLOOR = {"name": "floor", "plane": {}}


def cube(colliders=(), gravity=(0, -10, 0), **body):
    """Of 1 kg."""
    return {"supple": 1, "gravity": gravity, "colliders": colliders, "bodies": [{
        "name": "cube", "shape": {"vertices": CORNERS, "triangles": FACES},
        "model": {"quality": "draft", "resolution": 6}, **body}]}


def write_cube(path):
    path.write_text("".join(f"v {x} {y} {z}\n" for x, y, z in CORNERS) +
                    "".join(f"f {a} {b} {c}\n" for a, b, c in FACES + 1))
    return path


class FolderTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
