"""Runs the add-on's tests in a Blender with no window. Start it as add_on.sh."""
import os
import sys
import unittest
from pathlib import Path

import bpy

HERE = str(Path(__file__).parent)
sys.path.insert(0, HERE)
bpy.ops.preferences.addon_install(filepath=os.environ["ADD_ON"])
bpy.ops.preferences.addon_enable(module="supple_blender")
words = sys.argv[sys.argv.index("--") + 1:]
tests = unittest.main(None, argv=["add_on", "discover", "--verbose", "-s", HERE, *words], exit=False)
if not tests.result.wasSuccessful():
    raise AssertionError("tests of the add-on failed")
