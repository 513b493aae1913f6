"""Checks that configuring and building the program use no package beyond those given. Start it as ./dev footprint.

A machine that runs the tests has more packages than a newcomer's, so a build that succeeds there proves little. This
traces every file outside the project that CMake found, the compiler read or the linker was given back to its package.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# Qt's own scripts look for these, and do without. If the build did use one, its files would still show.
OPTIONAL = "OPENGL_(?:glu|GLU)_|Vulkan_|XKB_"


def output_of(*command: str) -> str:
    return subprocess.check_output(command, encoding="utf-8")


def installed_with(wanted: list[str]) -> set[str]:
    """Those packages, what every Debian system has, and all that these depend on."""
    fields = "${db:Status-Status}\t${Package}\t${Priority}\t${Provides}\t${Pre-Depends},${Depends}\n"
    needs: dict[str, list[list[str]]] = {}
    providers: dict[str, str] = {}
    waiting = list(wanted)
    for line in output_of("dpkg-query", "--show", f"--showformat={fields}").splitlines():
        status, package, priority, provides, depends = re.sub(r" \(.*?\)|:any| ", "", line).split("\t")
        if status != "installed":
            continue
        needs[package] = [choices.split("|") for choices in depends.split(",") if choices]
        for name in provides.split(","):
            providers.setdefault(name, package)
        providers[package] = package
        if priority == "required":
            waiting.append(package)
    found: set[str] = set()
    while waiting:
        if (package := waiting.pop()) not in found:
            found.add(package)
            for choices in needs[package]:
                waiting += [providers[name] for name in choices if name in providers][:1]
    return found


def found_by_cmake(folder: Path) -> set[str]:
    cache = (folder / "CMakeCache.txt").read_text(encoding="utf-8")
    paths = re.findall(rf"^(?!CMAKE_INSTALL|{OPTIONAL})\w+:(?:FILEPATH|PATH)=(/.*)$", cache, re.MULTILINE)
    inputs = output_of("ninja", "-C", str(folder), "-t", "query", "build.ninja")
    scripts = re.findall(r"^\s+\| (/.*)$", inputs, re.MULTILINE)
    return {*paths, *scripts}


def used_by_build(folder: Path) -> set[str]:
    inputs = set(output_of("ninja", "-C", str(folder), "-t", "inputs", "supple").splitlines())
    objects = [name for name in inputs if name.endswith((".o", ".gch"))]
    headers = re.findall(r"^    (/.*)$", output_of("ninja", "-C", str(folder), "-t", "deps", *objects), re.MULTILINE)
    if not headers:
        sys.exit(f"footprint: {folder} holds no finished build")
    return {name for name in inputs if name.startswith("/")} | set(headers)


def owners_by_file() -> dict[str, set[str]]:
    owners: dict[str, set[str]] = {}
    for listing in Path("/var/lib/dpkg/info").glob("*.list"):
        for name in listing.read_text(encoding="utf-8", errors="replace").splitlines():
            owners.setdefault(re.sub(r"^/(?=bin|lib|sbin)", "/usr/", name), set()).add(listing.stem.split(":")[0])
    return owners


def main(configured: str, built: str, *packages: str) -> int:
    allowed = installed_with(list(packages))
    owners = owners_by_file()
    touched = {os.path.normpath(name) for name in found_by_cmake(Path(configured)) | used_by_build(Path(built))}
    outside = sorted(name for name in touched if not Path(name).resolve().is_relative_to(ROOT))
    strays: dict[str, str] = {}
    for name in outside:
        suppliers = owners.get(name) or owners.get(os.path.realpath(name)) or {"no package"}
        if not suppliers & allowed:
            strays.setdefault(min(suppliers), name)
    for package, name in strays.items():
        print(f"footprint: the build uses {name}, from {package}, which ./dev run does not install")
    if not strays:
        print(f"footprint: all {len(outside)} files that the build takes from the system come with ./dev run")
    return 1 if strays else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
