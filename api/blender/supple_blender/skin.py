"""One body of a skinned animation that Supple exported, in Supple's axes and in metres."""

from typing import Any

import numpy
from mathutils.kdtree import KDTree

from .gltf import Glb
from .transforms import Array

STORED = {"translation": [0, 0, 0], "rotation": [0, 0, 0, 1], "scale": [1, 1, 1]}


def interpolated(key_times: Array, keys: Array, times: Array) -> Array:
    """Linear between keys, and for quaternions along the arc."""
    position = numpy.interp(times, key_times, numpy.arange(len(keys)))
    before = position.astype(int)
    start, end, part = keys[before], keys[numpy.minimum(before + 1, len(keys) - 1)], (position - before)[:, None]
    if keys.shape[1] == 3:
        return numpy.asarray(start + part * (end - start))
    cosine = (start * end).sum(axis=1, keepdims=True)
    angle = numpy.arccos(numpy.clip(abs(cosine), 0, 1 - 1e-12))
    blend = numpy.sin((1 - part) * angle) * start + numpy.copysign(numpy.sin(part * angle), cosine) * end
    return numpy.asarray(blend / numpy.linalg.norm(blend, axis=1, keepdims=True))


class Skin:
    def __init__(self, file: Glb, body: int) -> None:
        self.file = file
        nodes = file.document["nodes"]
        node = [node for node in nodes if "mesh" in node][body]
        skin = file.document["skins"][node["skin"]]
        self.attributes = file.document["meshes"][node["mesh"]]["primitives"][0]["attributes"]
        self.nodes: list[int] = skin["joints"]
        self.names: list[str] = [nodes[joint]["name"] for joint in self.nodes]
        above = {child: index for index, joint in enumerate(self.nodes) for child in nodes[joint].get("children", [])}
        self.parents = [above.get(joint, -1) for joint in self.nodes]
        self.binds = numpy.linalg.inv(self._array(skin["inverseBindMatrices"]).reshape(-1, 4, 4).swapaxes(1, 2))
        clip = file.document["animations"][0]
        self.samplers: dict[tuple[int, str], Any] = {
            (channel["target"]["node"], channel["target"]["path"]): clip["samplers"][channel["sampler"]]
            for channel in clip["channels"]}

    def _array(self, accessor: int) -> Array:
        return self.file.array(accessor).astype(float)

    def keys(self, joint: int, path: str, times: Array) -> Array:
        """A joint's translation, rotation or scale in its parent."""
        node = self.nodes[joint]
        if sampler := self.samplers.get((node, path)):
            return interpolated(self._array(sampler["input"])[:, 0], self._array(sampler["output"]), times)
        return numpy.tile(self.file.document["nodes"][node].get(path, STORED[path]), (len(times), 1)).astype(float)

    def influences(self, rest: Array) -> tuple[Array, Array]:
        """The joints and weights of the vertices that Supple was given. Its own mesh has more, between those."""
        positions = self._array(self.attributes["POSITION"])
        numbers = self._array(self.attributes["TEXCOORD_0"])[:, 0].astype(int)
        twins = numpy.full(len(rest), -1)
        same = numpy.linalg.norm(positions - rest[numbers], axis=1) <= 1e-5 * numpy.ptp(rest, axis=0).max()
        twins[numbers[same]] = numpy.flatnonzero(same)
        if (twins < 0).any():  # Vertices that are in no face.
            tree = KDTree(len(positions))
            for index, position in enumerate(positions.tolist()):
                tree.insert(position, index)
            tree.balance()
            twins[twins < 0] = [tree.find(point)[1] for point in rest[twins < 0].tolist()]
        return self.file.array(self.attributes["JOINTS_0"])[twins], self._array(self.attributes["WEIGHTS_0"])[twins]
