"""Builds small Blender scenes, and reads what they show."""
import math
import tempfile
import unittest
from pathlib import Path

import bpy
import numpy
from supple_blender.operators import status


def added(kind, role="NONE", **options):
    getattr(bpy.ops.mesh, f"primitive_{kind}_add")(**options)
    thing = bpy.context.object
    thing.supple.role, thing.supple.quality = role, "DRAFT"
    return thing


def points(thing, frame):
    """In the world, with every modifier."""
    bpy.context.scene.frame_set(frame)
    shown = thing.evaluated_get(bpy.context.evaluated_depsgraph_get())
    return numpy.array([shown.matrix_world @ vertex.co for vertex in shown.data.vertices])


def motion(thing):
    scene = bpy.context.scene
    return numpy.array([points(thing, frame) for frame in range(scene.frame_start, scene.frame_end + 1)])


def gap(played, expected):
    """The worst vertex's distance, over the size of the first frame."""
    return numpy.linalg.norm(played - expected, axis=-1).max() / numpy.linalg.norm(numpy.ptp(expected[0], axis=0))


def group(thing, name, weight_at):
    made = thing.vertex_groups.new(name=name)
    for vertex in thing.data.vertices:
        if weight := float(weight_at(vertex.co)):
            made.add([vertex.index], weight, "REPLACE")
    return made.name


def key(owner, path, values):
    for frame, value in values.items():
        setattr(owner, path, value)
        owner.keyframe_insert(path, frame=frame)


def bar(role="SOFT"):
    """From 0 to 0.4 along its own z, with 0.1 across."""
    thing = added("cube", role, size=1)
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.mesh.subdivide(number_cuts=7)
    bpy.ops.object.mode_set(mode="OBJECT")
    for vertex in thing.data.vertices:
        vertex.co = (0.1 * vertex.co.x, 0.1 * vertex.co.y, 0.4 * vertex.co.z + 0.2)
    return thing


def character(role="SOFT"):
    """A bar that bends, stretches and travels. Its armature is turned and scaled, and has a control bone."""
    body = bar(role)
    bpy.ops.object.armature_add(enter_editmode=True)
    armature = bpy.context.object
    control = armature.data.edit_bones[0]
    control.use_deform = False
    for name, low, parent in (("lower", 0, control.name), ('up"per', 0.2, "lower")):
        bone = armature.data.edit_bones.new(name)
        bone.head, bone.tail, bone.parent = (0, 0, low), (0, 0, low + 0.2), armature.data.edit_bones[parent]
    bpy.ops.object.mode_set(mode="OBJECT")
    group(body, "lower", lambda at: numpy.clip((0.3 - at.z) / 0.2, 0, 1))
    group(body, 'up"per', lambda at: numpy.clip((at.z - 0.1) / 0.2, 0, 1))
    body.parent = armature
    body.modifiers.new("Armature", "ARMATURE").object = armature
    armature.scale, armature.rotation_euler = (1.5, 1.5, 1.5), (0, 0, 0.7)
    key(armature, "location", {1: (1, 0, 0), 24: (1.3, 0.2, 0.1)})
    key(armature.pose.bones["lower"], "scale", {1: (1, 1, 1), 24: (1.2, 1.2, 1.2)})
    upper = armature.pose.bones['up"per']
    upper.rotation_mode = "XYZ"
    key(upper, "rotation_euler", {1: (0.3, 0, 0), 12: (math.radians(70), 0, 0.4), 24: (-0.5, 0, 0)})
    return body, armature


def said(kind):
    return " | ".join(text for own, text in status.messages if own == kind)


class SceneTest(unittest.TestCase):
    """Each test starts with an empty scene of 24 frames, saved in a folder of its own."""

    def setUp(self):
        bpy.ops.wm.read_homefile(use_empty=True)
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="a 'shot' $HOME é ")))
        bpy.ops.wm.save_as_mainfile(filepath=str(self.folder / "shot.blend"))
        self.scene = bpy.context.scene
        self.scene.frame_end = 24

    def bake(self):
        self.assertEqual(bpy.ops.supple.bake(), {"FINISHED"})

    def files(self):
        return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}
