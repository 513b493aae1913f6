"""An object as one of Supple's colliders."""

import math
from typing import Any

import numpy
from mathutils import Matrix

from .subject import Subject
from .transforms import Array, rigid_part

Json = dict[str, Any]


def placement_of(rigid: Array) -> Json:
    turn = Matrix(rigid[:3, :3].tolist()).to_quaternion()
    placement: Json = {"translate": rigid[:3, 3].tolist()}
    if (sine := math.hypot(turn.x, turn.y, turn.z)) > 1e-7:
        # Supple interpolates the angles of keys that share an axis, so none may wrap around.
        placement["rotate"] = {"axis": [math.copysign(1, turn.w) * part / sine for part in turn[1:]],
                               "degrees": math.degrees(2 * math.atan2(sine, abs(turn.w)))}
    return placement


class Collider:
    """Its own space has the object's origin and axes, without their scale, so it turns about that between keys."""

    def __init__(self, subject: Subject) -> None:
        self.subject = subject
        self.start = rigid_part(subject.places[0])
        self.points = (subject.rest - self.start[:3, 3]) @ self.start[:3, :3]

    def as_ground(self) -> Json:
        """Everything below its top, along its own z."""
        normal = self.start[:3, :3].T @ numpy.linalg.inv(self.subject.places[0])[2, :3]
        return {"plane": {"point": self.points[(self.points @ normal).argmax()].tolist(), "normal": normal.tolist()}}

    def as_box(self) -> Json | None:
        """If it fills its bounds. Supple keeps the visible surface out of a box more exactly than out of a mesh."""
        low, high = self.points.min(axis=0), self.points.max(axis=0)
        volume = numpy.linalg.det((self.points - (low + high) / 2)[self.subject.triangles]).sum() / 6
        solid = (high - low).min() > 1e-4 * self.subject.size
        if solid and math.isclose(volume, (high - low).prod(), rel_tol=1e-5):
            return {"box": {"min": low.tolist(), "max": high.tolist()}}
        return None

    def motion(self, fps: float) -> Json:
        if not self.subject.is_animated():
            return {"placement": placement_of(self.start)}
        places = numpy.array(self.subject.places)
        places[:, :3, :3] = rigid_part(self.subject.moves())[:, :3, :3] @ self.start[:3, :3]
        return {"keys": [{"time": frame / fps, "placement": placement_of(place)} for frame, place in enumerate(places)]}
