"""Makes sure that NumPy can be imported. Blender's own builds bring it, and Debian's use the system's."""

import sys
from importlib.util import find_spec
from pathlib import Path

DEBIAN_PACKAGES = Path("/usr/lib/python3/dist-packages")

# Debian's Blender takes its modules from the first Python on the path, which may be that of pyenv or conda.
if not find_spec("numpy") and (DEBIAN_PACKAGES / "numpy").is_dir():
    sys.path.append(str(DEBIAN_PACKAGES))
if not find_spec("numpy"):
    raise ImportError("Supple's add-on needs NumPy, which this Blender lacks. On Debian, install python3-numpy.")
