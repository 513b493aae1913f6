"""One object that takes part: its shape, and what the animation does to it in each frame."""

import bpy
import numpy

from . import skeleton, stack
from .shape import Shape, points_of
from .transforms import Array, moved, rigid_part
from .work import Problem, Warn

# Shares of an object's size.
UNSEEN = 1e-4
FELT = 0.01


class Subject:
    """Its results are in Supple's axes and in metres. It refers to Blender's data only until `finish`."""

    def __init__(self, owner: bpy.types.Object, shape: Shape, graph: bpy.types.Depsgraph, to_supple: Array) -> None:
        self.name: str = owner.name_full
        self.soft: bool = owner.supple.role == "SOFT"
        self.pinned: bool = self.soft and bool(owner.supple.pin_group)
        self.shape = shape
        self.places: list[Array] = []  # Of the object's own space, in each frame.
        # By frame: what shape keys, modifiers and bendy bones add to the motion that Supple is told of.
        self.extras: dict[int, Array] = {}
        self.skeleton: skeleton.Skeleton | None = None
        self.carried = False  # Whether the skeleton only moves its pins.

        self._owner, self._to_supple, self._largest_extra = owner, to_supple, 0.0
        self._start = self._place(graph)
        self.rest = moved(self._start, shape.points).astype(numpy.float32)
        if not len(shape.triangles):
            raise Problem(f'"{self.name}" has no faces')
        if not numpy.isfinite(self.rest).all():
            raise Problem(f'"{self.name}" has a vertex whose place is not a number')
        self.size = float(numpy.linalg.norm(numpy.ptp(self.rest, axis=0)))
        self.triangles = shape.triangles[:, ::-1] if numpy.linalg.det(self._start) < 0 else shape.triangles
        self._binding = None
        if armature := stack.armature_of(owner):
            place = to_supple @ numpy.array(armature.evaluated_get(graph).matrix_world)
            binding = skeleton.ArmatureBinding(armature, shape, place, self.rest)
            if binding.moves_vertices:
                self._binding, self.skeleton = binding, binding.skeleton

    def _place(self, graph: bpy.types.Depsgraph) -> Array:
        place: Array = self._to_supple @ numpy.array(self._owner.evaluated_get(graph).matrix_world)
        if not numpy.isfinite(place).all() or numpy.linalg.matrix_rank(place[:3, :3]) < 3:
            raise Problem(f'"{self.name}" has a scale of zero in frame {graph.scene.frame_current}')
        return place

    def add_frame(self, graph: bpy.types.Depsgraph) -> None:
        place = self._place(graph)
        move = place @ numpy.linalg.inv(self._start)
        evaluated = self._owner.evaluated_get(graph)
        points = points_of(evaluated.to_mesh())
        evaluated.to_mesh_clear()
        if len(points) != len(self.rest):
            raise Problem(f'"{self.name}" has another number of vertices in frame {graph.scene.frame_current}')
        if self._binding:
            self._binding.add_frame(graph, self._to_supple, move)
            told = self._binding.skeleton.skinned(self.rest)
        elif self.soft:
            told = moved(move, self.rest)
        else:
            told = moved(rigid_part(move), self.rest - self._start[:3, 3]) - move[:3, 3] + place[:3, 3]
        extra = moved(place, points) - told
        largest = float(numpy.linalg.norm(extra, axis=1).max()) / self.size
        self._largest_extra = max(self._largest_extra, largest)
        if largest > UNSEEN and self.soft and (self._binding or self.pinned):
            self.extras[len(self.places)] = extra.astype(numpy.float32)
        self.places.append(place)

    def moves(self) -> Array:
        """In each frame, what takes the rest shape to where the object's own motion has it."""
        return numpy.asarray(numpy.array(self.places) @ numpy.linalg.inv(self._start))

    def is_animated(self) -> bool:
        return not numpy.allclose(self.places, self._start, rtol=0, atol=1e-6 * abs(self._start[:3, :3]).max())

    def finish(self, warn: Warn) -> None:
        if self.pinned and not self.skeleton and self.is_animated():
            self.skeleton, self.carried = skeleton.carrier(self.rest, list(self.moves())), True
        if self.soft and not self.skeleton and not self.pinned:
            if self.is_animated():
                warn(f'"{self.name}" has no pins or armature, so its animation only says where it starts')
            if self._largest_extra > UNSEEN:
                warn(f'"{self.name}" has no pins or armature, so the bake replaces its animated changes of shape')
        if not self.soft and self._largest_extra > FELT:
            warn(f'"{self.name}" is scaled or changes shape, by {self._largest_extra:.0%} of its size, but a collider '
                 "only moves, turns and follows its armature")
        del self._owner, self._binding
