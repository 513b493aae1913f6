"""Lets pip build the Python module with CMake, through the hooks of PEP 517. pip starts it in the project's folder."""

import base64
import hashlib
import io
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path

BUILD = Path("build-wheel")
SOURCES = ["CMakeLists.txt", "README.md", "pyproject.toml", ".cmake", "api", "core"]
PROJECT = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))["project"]
VERSION = re.findall(r"project\(Supple VERSION (\S+)", Path("CMakeLists.txt").read_text(encoding="utf-8"))[0]
STEM = f"{PROJECT['name']}-{VERSION}"


def metadata() -> bytes:
    lines = ["Metadata-Version: 2.1", f"Name: {PROJECT['name']}", f"Version: {VERSION}",
             f"Summary: {PROJECT['description']}", f"Requires-Python: {PROJECT['requires-python']}",
             *(f"Requires-Dist: {name}" for name in PROJECT["dependencies"])]
    return "".join(line + "\n" for line in lines).encode()


def compile_module() -> Path:
    """Returns the CMake build that holds the module: a new one, unless SUPPLE_BUILD names one that is finished."""
    if finished := os.environ.get("SUPPLE_BUILD"):
        return Path(finished)
    if not (shutil.which("cmake") and shutil.which("ninja")):
        sys.exit("Building Supple needs CMake and Ninja. docs/python.md lists the packages to install.")
    subprocess.run(["cmake", "-S", ".", "-B", BUILD, "-G", "Ninja", "-DSUPPLE_PROGRAM=OFF", "-DSUPPLE_PYTHON=ON",
                    f"-DPython_EXECUTABLE={sys.executable}"], check=True)
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
    subprocess.run(["cmake", "--build", BUILD, "--target", "supple_python", "--parallel", jobs], check=True)
    return BUILD


def record_of(wheel: zipfile.ZipFile) -> str:
    record = ""
    for entry in wheel.infolist():
        digest = base64.urlsafe_b64encode(hashlib.sha256(wheel.read(entry)).digest()).rstrip(b"=").decode()
        record += f"{entry.filename},sha256={digest},{entry.file_size}\n"
    return record + f"{STEM}.dist-info/RECORD,,\n"


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: str | None = None) -> str:
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    tag = f"{python}-{python}-{re.sub('[-.]', '_', sysconfig.get_platform())}"
    name = f"{STEM}-{tag}.whl"
    with tempfile.TemporaryDirectory() as prefix:
        subprocess.run(["cmake", "--install", compile_module(), "--component", "python", "--strip", "--prefix", prefix],
                       check=True)
        package = next(Path(prefix).rglob("__init__.py")).parent
        with zipfile.ZipFile(Path(wheel_directory, name), "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as wheel:
            for file in sorted(package.iterdir()):
                wheel.write(file, file.relative_to(package.parent))
            wheel.writestr(f"{STEM}.dist-info/METADATA", metadata())
            wheel.writestr(f"{STEM}.dist-info/WHEEL",
                           f"Wheel-Version: 1.0\nGenerator: supple\nRoot-Is-Purelib: false\nTag: {tag}\n")
            wheel.writestr(f"{STEM}.dist-info/RECORD", record_of(wheel))
    return name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    name = f"{STEM}.tar.gz"
    with tarfile.open(Path(sdist_directory, name), "w:gz") as archive:
        for source in SOURCES:
            archive.add(source, f"{STEM}/{source}", filter=lambda entry: None if "__pycache__" in entry.name else entry)
        about = tarfile.TarInfo(f"{STEM}/PKG-INFO")
        about.size = len(metadata())
        archive.addfile(about, io.BytesIO(metadata()))
    return name
