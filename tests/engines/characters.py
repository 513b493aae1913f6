"""Compares how Supple reads characters with how three.js does, and plays a file of several clips."""
import json
import struct
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy
from programs import HERE, SCRIPTS, SUPPLE, run


def read_glb(path: Path) -> tuple[dict[str, Any], bytes]:
    data = path.read_bytes()
    length = struct.unpack_from("<I", data, 12)[0]
    return json.loads(data[20:20 + length]), data[28 + length:]


def with_curves(source: Path, target: Path, interpolation: str) -> Path:
    """Every sampler becomes a step or a spline, and the mesh gets an animated morph target."""
    gltf, binary = read_glb(source)

    def read(index: int, width: int) -> numpy.ndarray:
        accessor = gltf["accessors"][index]
        start = gltf["bufferViews"][accessor["bufferView"]].get("byteOffset", 0) + accessor.get("byteOffset", 0)
        return numpy.frombuffer(binary, numpy.float32, accessor["count"] * width, start).reshape(-1, width)

    def add(values: numpy.ndarray) -> int:
        nonlocal binary
        gltf["bufferViews"].append({"buffer": 0, "byteOffset": len(binary), "byteLength": 4 * values.size})
        gltf["accessors"].append({"bufferView": len(gltf["bufferViews"]) - 1, "componentType": 5126, "count": len(values),
                                  "type": f"VEC{values.shape[1]}".replace("VEC1", "SCALAR"),
                                  "min": values.min(axis=0).tolist(), "max": values.max(axis=0).tolist()})
        binary += values.astype(numpy.float32).tobytes()
        return len(gltf["accessors"]) - 1

    animation = gltf["animations"][0]
    for sampler in animation["samplers"]:
        values = read(sampler["output"], int(gltf["accessors"][sampler["output"]]["type"][3]))[::7]
        slopes = 3 * (numpy.roll(values, -1, axis=0) - values)
        keys = values if interpolation == "STEP" else numpy.hstack([slopes, values, slopes]).reshape(-1, values.shape[1])
        sampler.update(input=add(read(sampler["input"], 1)[::7]), output=add(keys), interpolation=interpolation)
    node = next(index for index, node in enumerate(gltf["nodes"]) if "mesh" in node)
    for primitive in gltf["meshes"][gltf["nodes"][node]["mesh"]]["primitives"]:
        primitive["targets"] = [{"POSITION": add(read(primitive["attributes"]["POSITION"], 3) * [0.5, 0, 0.2])}]
    ramp = add(numpy.array([[0.0], [1.0]]))
    animation["channels"].append({"sampler": len(animation["samplers"]), "target": {"node": node, "path": "weights"}})
    animation["samplers"].append({"input": ramp, "output": ramp})
    gltf["buffers"][0]["byteLength"] = len(binary)
    text = json.dumps(gltf).encode()
    text += b" " * (-len(text) % 4)
    target.write_bytes(struct.pack("<4sIII4s", b"glTF", 2, 28 + len(text) + len(binary), len(text), b"JSON") + text
                       + struct.pack("<I4s", len(binary), b"BIN") + binary)
    return target


def variants(character: Path, folder: Path) -> Iterator[Path]:
    yield character
    for name, options in {"quantised": [], "meshopt": ["-cc"]}.items():
        run("gltfpack", "-i", character, "-o", folder / f"{name}.glb", *options)
        yield folder / f"{name}.glb"
    for interpolation in ("STEP", "CUBICSPLINE"):
        yield with_curves(character, folder / f"{interpolation.lower()}.glb", interpolation)


def gap(played: numpy.ndarray, exact: numpy.ndarray) -> float:
    """From some of the played vertices to the nearest exact ones, over the size. Supple adds vertices of its own."""
    worst = max(numpy.linalg.norm(exact - point, axis=1).min() for point in played[::1 + len(played) // 1000])
    return float(worst / numpy.linalg.norm(exact.max(axis=0) - exact.min(axis=0)))


def simulated(scene: Path, seconds: float, *settings: str) -> numpy.ndarray:
    mesh = scene.with_name("simulated.obj")
    run(SUPPLE, "run", scene, "--seconds", seconds, "--export", mesh, *(word for setting in settings for word in ("--set", setting)))
    return numpy.array([line.split()[1:4] for line in mesh.read_text().splitlines() if line.startswith("v ")], float)


def scene_of(folder: Path, character: Path, scale: float, **keys: object) -> Path:
    (folder / "scene.json").write_text(json.dumps({"supple": 1, "bodies": [{"shape": {"mesh": str(character), "scale": scale}, **keys}]}))
    return folder / "scene.json"


def compare_skinning(character: Path, folder: Path) -> str:
    scene = scene_of(folder, character, 1, material={"young": 1e12}, model={"quality": "draft"}, rig={"loop": False, "pre_roll": 0})
    worst = 0.0
    for seconds in (0.1, 0.3):
        run("node", SCRIPTS / "play_in_three.js", character, folder / "played.bin", seconds)
        worst = max(worst, gap(numpy.fromfile(folder / "played.bin", numpy.float32).reshape(-1, 3), simulated(scene, seconds)))
    assert worst < 1e-4, f"{worst:.4%} from three.js"
    return f"{worst:.4%} from three.js"


def compare_clips(character: Path, scale: float, folder: Path) -> str:
    scene, skin, output = scene_of(folder, character, scale, material={"young": 3e4}, rig={}), folder / "clips.glb", folder / "played.bin"
    run(SUPPLE, "run", scene, "--all-clips", "--export", skin)
    run("node", SCRIPTS / "validate.js", skin)
    found = {}
    for index, name in enumerate(animation["name"] for animation in read_glb(skin)[0]["animations"]):
        exact = simulated(scene, 0.3, "bodies.0.rig=" + json.dumps({"clip": name, "seamless": True}))
        players = {"three.js": ["node", SCRIPTS / "play_in_three.js"],
                   "Blender": ["blender", "--background", "--python-exit-code", 1, "--python", HERE / "play_in_blender.py", "--"]}
        for program, command in players.items():
            run("env", f"CLIP={index}", f"CLIP_NAME={name}", *command, skin, output, 0.3)
            found[f"{name} in {program}"] = gap(numpy.fromfile(output, numpy.float32).reshape(-1, 3), exact)
    text = ", ".join(f"{name} {value:.2%}" for name, value in found.items())
    assert max(found.values()) <= 0.005, text
    return text
