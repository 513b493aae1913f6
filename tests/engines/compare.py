"""Opens Supple's exports in other programs, and compares what they play with the simulation.

Start it as ./dev engines [SCENES], which installs those programs.
"""
import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import meshio
import numpy
from characters import compare_clips, compare_skinning, variants
from programs import BUILD, HERE, SCRIPTS, SUPPLE, run

SECONDS = 1.5
FPS = 120  # Of the cache, so that every other frame lies between two keys.
FRAMES = [0, 31, 60, 97, 140, 180]
GODOT_PROJECT = """config_version=4
[importer_defaults]
scene={"animation/fps": 60, "animation/optimizer/enabled": false, "meshes/compress": false}
"""


def cached_corners(cache: Path) -> numpy.ndarray:
    """The corners of every triangle in each of FRAMES."""
    lines = cache.with_name(cache.stem + "_mesh.obj").read_text().splitlines()
    corners = [int(word.split("/")[0]) - 1 for line in lines if line.startswith("f ") for word in line.split()[1:]]
    points = numpy.fromfile(cache, numpy.int32, count=1, offset=16)[0]
    return numpy.fromfile(cache, numpy.float32, offset=32).reshape(-1, points, 3)[FRAMES][:, corners]


def distance(play: Callable[..., object], file: Path, times: list[float], exact: numpy.ndarray) -> float:
    output = file.with_name("played.bin")
    output.unlink(missing_ok=True)
    play(file, output, *times)
    played = numpy.fromfile(output, numpy.float32).reshape(exact.shape)
    return float(numpy.linalg.norm(played - exact, axis=2).max())


def godot_until(finished: Callable[[], bool], project: Path, *words: object) -> None:
    """Godot 3.2.3 often hangs on its way out, so it is stopped once its work is there."""
    command = ["xvfb-run", "--auto-servernum", "env", f"HOME={project.parent}", "godot3", "--audio-driver", "Dummy",
               "--video-driver", "GLES2", "--path", project, *words]
    deadline = time.monotonic() + 120
    with subprocess.Popen([str(word) for word in command], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
                          start_new_session=True) as godot:
        try:
            while godot.poll() is None and not finished() and time.monotonic() < deadline:
                time.sleep(0.5)
        finally:
            if godot.poll() is None:
                os.killpg(godot.pid, signal.SIGTERM)
    assert finished(), f"Godot failed at {words}"


def play_in_godot(file: Path, output: Path, *times: float) -> None:
    project = file.with_name("godot")
    project.mkdir()
    (project / "project.godot").write_text(GODOT_PROJECT)
    shutil.copy(file, project)
    godot_until(lambda: any(project.glob(".import/*.md5")), project, "--editor", "--quit")
    godot_until(output.exists, project, "--script", HERE / "play_in_godot.gd", file, output, *times)


def compare(scene: Path, folder: Path) -> str:
    skin, cache, grid = folder / "out.glb", folder / "out.pc2", folder / "out.vtu"
    simulate = [SUPPLE, "run", scene, "--seconds", SECONDS]
    report = json.loads(run(*simulate, "--export", skin, "--export", grid, "--report", "-"))
    run(*simulate, "--export", cache, "--fps", FPS)
    run("node", SCRIPTS / "validate.js", skin)
    voxels = sum(body["voxels"] for body in report["bodies"])
    assert meshio.read(grid).cell_data["stress"][0].shape == (voxels, 6), "meshio reads other cells"

    bodies = report["exports"][0]["bodies"]
    size = max(body["size"] for body in bodies)
    reported = max(max(body["error_at_keys"], body["error_between_keys"]) for body in bodies)
    exact = cached_corners(cache)
    times = [frame / FPS for frame in FRAMES]
    blender = partial(run, "blender", "--background", "--python-exit-code", 1,
                      "--python", HERE / "play_in_blender.py", "--")
    found = {"three.js": distance(partial(run, "node", SCRIPTS / "play_in_three.js"), skin, times, exact),
             "Blender": distance(blender, skin, times, exact),
             "Godot": distance(play_in_godot, skin, times, exact)}
    # Blender plays one frame of a cache for each of its own, of which it has 60 a second.
    cached = distance(blender, cache, [frame / 60 for frame in FRAMES], exact)
    errors = {"reported": reported, **found, "PC2": cached}
    text = ", ".join(f"{name} {value / size:.3%}" for name, value in errors.items())
    assert max(found.values()) <= reported + 1e-4 * size and cached <= 1e-5 * size, text
    return text


def scenes() -> list[Path]:
    found = [BUILD / "share/supple/scenes" / name for name in ("beam.json", "stairs.json", "hopper.json")]
    if data := os.environ.get("SUPPLE_TEST_DATA"):
        return [*found, Path(data, "meshes/spot/spot_triangulated.obj"), Path(data, "meshes/colored_airplane.ply")]
    print("skipping the real files: SUPPLE_TEST_DATA is not set")
    return found


def cases(folder: Path) -> Iterator[tuple[str, Callable[[Path], str]]]:
    for scene in [Path(word) for word in sys.argv[1:]] or scenes():
        yield scene.name, partial(compare, scene)
    if sys.argv[1:]:
        return
    hopper = next(BUILD.glob("share/supple/*/hopper.glb"))
    for character in variants(hopper, folder):
        yield f"reading {character.name}", partial(compare_skinning, character)
    yield "the hopper's clips", partial(compare_clips, hopper, 1)
    if data := os.environ.get("SUPPLE_TEST_DATA"):
        yield "the fox's clips", partial(compare_clips, Path(data, "rigged/Fox.glb").resolve(), 0.01)


def main() -> int:
    passed = failed = 0
    with tempfile.TemporaryDirectory() as folder:
        for name, case in cases(Path(folder)):
            try:
                print(f"ok    {name}: {case(Path(tempfile.mkdtemp(dir=folder)))}", flush=True)
                passed += 1
            except (AssertionError, ValueError, subprocess.TimeoutExpired) as fault:
                print(f"FAIL  {name}: {fault}", flush=True)
                failed += 1
    print(f"{passed} passed, {failed} failed")
    return 1 if failed else 0


sys.exit(main())
