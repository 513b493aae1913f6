"""Plays the Blender scene through, and writes what it finds as a scene for Supple."""

import json
import math
from pathlib import Path
from typing import Any

import bpy
import numpy
from mathutils import Color

from . import gltf, paint, skeleton, stack
from .collider import Collider, Json
from .shape import Shape
from .subject import Subject
from .transforms import Y_UP, Array
from .work import Problem, Progress, Warn, Work

# A collider with an armature is a body of this, too stiff to give way.
SOLID = {"young": 1e10, "poisson": 0.3}


def as_typed(value: float) -> float:
    """Without the rounding of Blender's single precision, so that Supple's window knows a preset."""
    return float(f"{value:.6g}")


def taking_part(scene: bpy.types.Scene, warn: Warn) -> list[bpy.types.Object]:
    """The soft objects come first."""
    graph = bpy.context.evaluated_depsgraph_get()
    owners = []
    for owner in scene.objects:
        if owner.type != "MESH" or owner.supple.role == "NONE":
            continue
        if owner.hide_viewport or not owner.evaluated_get(graph).is_evaluated:
            warn(f'"{owner.name}" is disabled in viewports or excluded from the view layer, so it takes no part')
        elif owner.supple.role == "SOFT" and owner.library:
            raise Problem(f'"{owner.name}" is linked from another file; make a library override of it')
        else:
            owners.append(owner)
    soft = [owner for owner in owners if owner.supple.role == "SOFT"]
    if not soft:
        raise Problem("No object is soft. Choose Soft under Supple, in the Physics tab of a mesh")
    for owner in soft:
        for modifier in stack.earlier_modifiers(owner):
            if (modifier.show_viewport != modifier.show_render or
                    getattr(modifier, "levels", 0) != getattr(modifier, "render_levels", 0)):
                warn(f'"{owner.name}" is baked with "{modifier.name}" as in the viewport, which a render will not fit')
    return soft + [owner for owner in owners if owner not in soft]


def strokes_of(subject: Subject, settings: Any) -> list[paint.Stroke]:
    def weights(group: str, least: float) -> Array:
        if group not in subject.shape.groups:
            raise Problem(f'"{subject.name}" has no vertex group "{group}"')
        found = subject.shape.weights(group)
        if found.max() < least:
            raise Problem(f'"{subject.name}" has no vertex with a weight of {least:g} or more in "{group}"')
        return found

    strokes = []
    if settings.stiffness_group or settings.rigid_group:
        interior = paint.Interior(subject.rest, subject.triangles)
        if settings.stiffness_group:
            strokes += interior.stiffness_strokes(weights(settings.stiffness_group, 0.05), settings.young,
                                                  settings.painted_young)
        if settings.rigid_group:
            strokes.append(interior.rigid_stroke(weights(settings.rigid_group, paint.HALF)))
            if not strokes[-1]["dabs"]:
                raise Problem(f'"{subject.name}" has too small a part in "{settings.rigid_group}" to make it rigid')
    if settings.pin_group:
        strokes.append(paint.pin_stroke(subject.rest, subject.triangles, weights(settings.pin_group, paint.HALF)))
    return strokes


class Shot:
    """Once it has been read, it holds nothing of Blender's, which an undo would take away."""

    def __init__(self, scene: bpy.types.Scene, folder: Path) -> None:
        self.folder = folder
        self.scene_file = folder / "scene.json"
        self.frames = range(scene.frame_start, scene.frame_end + 1)
        self.fps: float = scene.render.fps / scene.render.fps_base
        self.seconds = (len(self.frames) - 1) / self.fps
        self.metres: float = 1 if scene.unit_settings.system == "NONE" else scene.unit_settings.scale_length
        self.to_supple = numpy.diag([self.metres] * 3 + [1]) @ Y_UP
        self.soft: list[Subject] = []  # The first of the scene's bodies,
        self.body_count = 0  # among which colliders with an armature count too.
        self.owners_of_files: dict[Path, str] = {}

    def read(self, scene: bpy.types.Scene, warn: Warn) -> Work[None]:
        """Leaves the scene as it was, however it ends."""
        owners = taking_part(scene, warn)
        shown = scene.frame_current, scene.frame_subframe
        gravities = []
        try:
            with stack.as_simulated(owners):
                scene.frame_set(self.frames[0])
                with stack.at_rest(owners):
                    shapes = [Shape(owner, bpy.context.evaluated_depsgraph_get()) for owner in owners]
                graph = bpy.context.evaluated_depsgraph_get()
                subjects = [Subject(owner, shape, graph, self.to_supple) for owner, shape in zip(owners, shapes)]
                for index, frame in enumerate(self.frames):
                    yield Progress("Reading the animation", index / len(self.frames), holds_scene=True)
                    scene.frame_set(frame)
                    gravities.append(self._in_supple(scene.gravity if scene.use_gravity else (0, 0, 0)))
                    graph = bpy.context.evaluated_depsgraph_get()
                    for subject in subjects:
                        subject.add_frame(graph)
        finally:
            scene.frame_set(shown[0], subframe=shown[1])
        if self.metres != 1 and scene.use_gravity and math.isclose(scene.gravity.length, 9.81, rel_tol=1e-4):
            warn(f"With this unit scale, the scene's gravity is {9.81 * self.metres:.3g} m/s². See Scene > Gravity")
        for subject in subjects:
            subject.finish(warn)
        self._write(list(zip(owners, subjects)), gravities, math.ceil(scene.supple.step_rate / self.fps - 0.01) or 1)

    def _in_supple(self, vector: Any) -> list[float]:
        return list((self.to_supple[:3, :3] @ numpy.array(vector)).tolist())

    def _write(self, members: list[tuple[bpy.types.Object, Subject]], gravities: list[list[float]], steps: int) -> None:
        self.soft = [subject for _, subject in members if subject.soft]
        bodies = [self._body(owner, subject) for owner, subject in members if subject.soft or subject.skeleton]
        self.body_count = len(bodies)
        self.scene_file.write_text(json.dumps({
            "supple": 1,
            "gravity": gravities[0],
            "time_step": 1 / (steps * self.fps),
            "bodies": bodies,
            "colliders": [self._collider(owner, subject) for owner, subject in members
                          if not (subject.soft or subject.skeleton)],
            "events": [{"time": frame / self.fps, "set": {"gravity": gravities[frame]}}
                       for frame in range(1, len(gravities)) if gravities[frame] != gravities[frame - 1]],
        }), encoding="utf-8")

    def _mesh_file(self, subject: Subject, points: Array) -> str:
        path = self.folder / f"object{len(self.owners_of_files) + 1}.glb"
        self.owners_of_files[path] = subject.name
        gltf.write_mesh(path, points, subject.triangles, subject.skeleton, self.fps)
        return path.name

    def _body(self, owner: bpy.types.Object, subject: Subject) -> Json:
        settings = owner.supple
        body: Json = {"name": subject.name, "shape": {"mesh": self._mesh_file(subject, subject.rest)},
                      "friction": settings.friction}
        if not subject.soft:
            return {**body, "material": SOLID, "self_contact": False, "rig": {"loop": False, "pre_roll": 0}}
        body.update(material={key: as_typed(getattr(settings, key)) for key in ("young", "poisson", "density")},
                    damping={"stiffness": as_typed(settings.damping)}, self_contact=settings.self_contact,
                    model={"quality": settings.quality.lower()}, paint=strokes_of(subject, settings))
        if owner.active_material:
            colour = Color(owner.active_material.diffuse_color[:3]).from_scene_linear_to_srgb()
            body["colour"] = numpy.clip(colour[:], 0, 1).tolist()
        if subject.carried:
            body["rig"] = {"loop": False, "pre_roll": 0, "release": [skeleton.CARRIED]}
        elif subject.skeleton:
            body["rig"] = {"loop": False, "bone_thickness": settings.bone_thickness}
        else:
            body["velocity"] = self._in_supple(settings.velocity)
        return body

    def _collider(self, owner: bpy.types.Object, subject: Subject) -> Json:
        collider = Collider(subject)
        form = collider.as_ground() if owner.supple.ground else collider.as_box()
        return {"name": subject.name, "friction": owner.supple.friction, **collider.motion(self.fps),
                **(form or {"mesh": self._mesh_file(subject, collider.points)})}

    def in_artists_words(self, message: str) -> str:
        """Names objects in place of the files that were written for them."""
        for path, name in self.owners_of_files.items():
            message = message.replace(str(path), f'"{name}"')
        for path in self.folder.glob("*"):
            message = message.replace(f"{path}: ", "")
        return message
