"""As much of binary glTF as it takes to talk to Supple. Blender's own exporter would renumber the vertices."""

import json
import struct
from pathlib import Path
from typing import Any

import numpy

from .skeleton import Skeleton
from .transforms import Array, quaternions_of

COMPONENTS = {5121: "<u1", 5123: "<u2", 5125: "<u4", 5126: "<f4"}
WIDTHS = {"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4, "MAT4": 16}


class Glb:
    def __init__(self, document: dict[str, Any], data: bytes = b"") -> None:
        self.document = document
        self.data = bytearray(data)

    @staticmethod
    def read(path: Path) -> "Glb":
        content = path.read_bytes()
        (length,) = struct.unpack_from("<I", content, 12)
        return Glb(json.loads(content[20:20 + length]), content[28 + length:])

    def write(self, path: Path) -> None:
        text = json.dumps({**self.document, "buffers": [{"byteLength": len(self.data)}]}).encode()
        text += b" " * (-len(text) % 4)
        path.write_bytes(struct.pack("<4sIII4s", b"glTF", 2, 28 + len(text) + len(self.data), len(text), b"JSON") +
                         text + struct.pack("<I4s", len(self.data), b"BIN") + self.data)

    def add(self, kind: str, item: dict[str, Any]) -> int:
        self.document.setdefault(kind, []).append(item)
        return len(self.document[kind]) - 1

    def add_array(self, values: Array, component: int = 5126) -> int:
        rows = numpy.asarray(values, COMPONENTS[component]).reshape(len(values), -1)
        view = self.add("bufferViews", {"buffer": 0, "byteOffset": len(self.data), "byteLength": rows.nbytes})
        self.data += rows.tobytes()
        kind = next(name for name, width in WIDTHS.items() if width == rows.shape[1])
        return self.add("accessors", {"bufferView": view, "componentType": component, "count": len(rows), "type": kind,
                                      "min": rows.min(axis=0).tolist(), "max": rows.max(axis=0).tolist()})

    def array(self, index: int) -> Array:
        accessor = self.document["accessors"][index]
        view = self.document["bufferViews"][accessor["bufferView"]]
        kind, width = numpy.dtype(COMPONENTS[accessor["componentType"]]), WIDTHS[accessor["type"]]
        return numpy.ndarray((accessor["count"], width), kind, self.data,
                             view.get("byteOffset", 0) + accessor.get("byteOffset", 0),
                             (view.get("byteStride", width * kind.itemsize), kind.itemsize))


def add_skin(file: Glb, skeleton: Skeleton, fps: float) -> int:
    """A joint's children hang from a node that undoes its scale, which would otherwise shear them."""
    places, scales = numpy.array(skeleton.places), numpy.array(skeleton.scales)
    times = file.add_array(numpy.arange(len(places)) / fps)
    clip: dict[str, Any] = {"name": "Blender", "channels": [], "samplers": []}

    def add_keys(node: int, path: str, values: Array) -> None:
        clip["channels"].append({"sampler": len(clip["samplers"]), "target": {"node": node, "path": path}})
        clip["samplers"].append({"input": times, "output": file.add_array(values)})

    nodes: list[int] = []
    for joint, (name, parent) in enumerate(zip(skeleton.names, skeleton.parents)):
        bind, place = skeleton.binds[joint], places[:, joint]
        if parent >= 0:
            bind, place = numpy.linalg.inv(skeleton.binds[parent]) @ bind, numpy.linalg.inv(places[:, parent]) @ place
        node = file.add("nodes", {"name": name, "translation": bind[:3, 3].tolist(),
                                  "rotation": numpy.roll(quaternions_of(bind[None])[0], -1).tolist()})
        nodes.append(node)
        add_keys(node, "translation", place[:, :3, 3])
        add_keys(node, "rotation", numpy.roll(quaternions_of(place), -1, axis=1))
        add_keys(node, "scale", scales[:, joint])
        if parent >= 0:
            unscaled = file.add("nodes", {"children": [node]})
            add_keys(unscaled, "scale", 1 / scales[:, parent])
            file.document["nodes"][nodes[parent]].setdefault("children", []).append(unscaled)
    if not (numpy.allclose(places, skeleton.binds, rtol=0, atol=1e-6) and numpy.allclose(scales, 1)):
        file.add("animations", clip)
    return file.add("skins", {"joints": nodes,
                              "inverseBindMatrices": file.add_array(numpy.linalg.inv(skeleton.binds).swapaxes(1, 2))})


def write_mesh(path: Path, points: Array, triangles: Array, skeleton: Skeleton | None, fps: float) -> None:
    """Each vertex has its number as its first texture coordinate, by which it can be found in an exported skin."""
    file = Glb({"asset": {"version": "2.0"}})
    attributes = {"POSITION": file.add_array(points),
                  "TEXCOORD_0": file.add_array(numpy.outer(numpy.arange(len(points)), [1, 0]))}
    node = {"mesh": 0}
    if skeleton:
        node["skin"] = add_skin(file, skeleton, fps)
        for first in range(0, skeleton.joints.shape[1], 4):
            attributes[f"JOINTS_{first // 4}"] = file.add_array(skeleton.joints[:, first:first + 4], 5123)
            attributes[f"WEIGHTS_{first // 4}"] = file.add_array(skeleton.weights[:, first:first + 4])
    file.add("meshes", {"primitives": [{"attributes": attributes, "indices": file.add_array(triangles.ravel(), 5125)}]})
    file.add("nodes", node)
    file.write(path)
