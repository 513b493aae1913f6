"""The joints that drive a body from inside, in Supple's axes and in metres."""

from dataclasses import dataclass, field

import bpy
import numpy

from .shape import Shape
from .transforms import Array, rigid_part

MOST_INFLUENCES = 8  # On one vertex, as in Supple.
SMALLEST_SCALE = 1e-4  # A joint's children must be able to undo its scale.
CARRIED = "Body"


@dataclass
class Skeleton:
    names: list[str]
    parents: list[int]  # Negative for none. Parents come first.
    binds: Array  # Each joint's rigid place in the rest shape.
    joints: Array  # These two have a row for each vertex.
    weights: Array
    places: list[Array] = field(default_factory=list)  # In each frame: each joint's rigid place,
    scales: list[Array] = field(default_factory=list)  # and its scale along its own axes.

    def add_frame(self, moves: Array) -> None:
        """`moves` take the rest shape to where each joint has it. Their shear is lost, since glTF has none."""
        poses = moves @ self.binds
        self.places.append(rigid_part(poses))
        scales = (self.places[-1][:, :3, :3] * poses[:, :3, :3]).sum(axis=1)
        self.scales.append(numpy.where(abs(scales) < SMALLEST_SCALE, SMALLEST_SCALE, scales))

    def skinned(self, rest: Array) -> Array:
        """Where Supple will find the vertices in the last frame."""
        poses = self.places[-1].copy()
        poses[:, :3, :3] *= self.scales[-1][:, None, :]
        moves = (poses @ numpy.linalg.inv(self.binds))[:, :3]
        blend = numpy.zeros((len(rest), 3, 4))
        for joints, weights in zip(self.joints.T, self.weights.T):
            if weights.any():
                blend += weights[:, None, None] * moves[joints]
        return numpy.asarray(numpy.einsum("nij,nj->ni", blend[:, :, :3], rest) + blend[:, :, 3])


def carrier(rest: Array, moves: list[Array]) -> Skeleton:
    """For a pinned object that moves. Its pins keep to the first joint, and the second, CARRIED, is left to physics."""
    bind = numpy.identity(4)
    bind[:3, 3] = rest.mean(axis=0)
    skeleton = Skeleton(["Pins", CARRIED], [-1, 0], numpy.array([bind, bind]), numpy.ones((len(rest), 4), int),
                        numpy.tile([1.0, 0, 0, 0], (len(rest), 1)))
    for move in moves:
        skeleton.add_frame(numpy.array([move, move]))
    return skeleton


def heaviest(vertices: Array, joints: Array, weights: Array, size: int) -> tuple[Array, Array]:
    """From a list of influences, a table with the heaviest of each of `size` vertices."""
    order = numpy.lexsort((-weights, vertices))
    vertices, joints, weights = vertices[order], joints[order], weights[order]
    ranks = numpy.arange(len(vertices)) - numpy.searchsorted(vertices, vertices)
    kept = ranks < MOST_INFLUENCES
    tables = numpy.zeros((size, MOST_INFLUENCES), int), numpy.zeros((size, MOST_INFLUENCES))
    for table, values in zip(tables, (joints, weights)):
        table[vertices[kept], ranks[kept]] = values[kept]
    return tables


class ArmatureBinding:
    """An armature's deforming bones as a Skeleton. Vertices that no bone moves get a joint that follows the object."""

    def __init__(self, armature: bpy.types.Object, shape: Shape, armature_place: Array, rest: Array) -> None:
        self.armature = armature
        bones = sorted((bone for bone in armature.data.bones if bone.use_deform),
                       key=lambda bone: len(bone.parent_recursive))
        self.bones: list[str] = [bone.name for bone in bones]
        numbers = {name: index for index, name in enumerate(self.bones)}
        parents = [next((numbers[above.name] for above in bone.parent_recursive if above.use_deform), -1)
                   for bone in bones]
        rests = numpy.array([bone.matrix_local for bone in bones]).reshape(-1, 4, 4)
        self.unbindings = numpy.linalg.inv(rests)
        binds = list(rigid_part(armature_place @ rests))

        joint_of = numpy.array([numbers.get(group, -1) for group in shape.groups], int)[shape.member_groups]
        chosen = joint_of >= 0
        joints, weights = heaviest(shape.member_vertices[chosen], joint_of[chosen], shape.member_weights[chosen],
                                   len(rest))
        unweighted = weights.sum(axis=1) <= 1e-4  # Blender's own threshold.
        self.moves_vertices = not unweighted.all()
        names = list(self.bones)
        if unweighted.any():
            joints[unweighted], weights[unweighted] = len(names), numpy.identity(MOST_INFLUENCES)[0]
            names.append("Unweighted")
            parents.append(-1)
            binds.append(numpy.identity(4))
            binds[-1][:3, 3] = rest[unweighted].mean(axis=0)
        self.skeleton = Skeleton(names, parents, numpy.array(binds), joints, weights / weights.sum(axis=1)[:, None])

    def add_frame(self, graph: bpy.types.Depsgraph, to_supple: Array, object_move: Array) -> None:
        """`object_move` takes the rest shape to where the object alone now has it."""
        posed = self.armature.evaluated_get(graph)
        place = to_supple @ numpy.array(posed.matrix_world)
        poses = numpy.array([posed.pose.bones[name].matrix for name in self.bones])
        moves = list(place @ poses @ self.unbindings @ numpy.linalg.pinv(place) @ object_move)
        self.skeleton.add_frame(numpy.array([*moves, object_move][:len(self.skeleton.names)]))
