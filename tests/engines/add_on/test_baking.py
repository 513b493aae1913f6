"""What the buttons do to the artist's file, also when they fail."""
import json
import os
from pathlib import Path
from unittest import mock

import bpy
import numpy
from stage import SceneTest, added, character, gap, group, key, motion, points, said


def fingerprint(thing):
    mesh = thing.data
    return (mesh.name, [vertex.co[:] for vertex in mesh.vertices], [face.vertices[:] for face in mesh.polygons],
            [corner.uv[:] for corner in mesh.uv_layers[0].data], mesh.materials[:], thing.matrix_basis.copy())


def stack_of(thing):
    return [(modifier.type, modifier.show_viewport) for modifier in thing.modifiers]


def dropped_monkey():
    added("plane", "COLLIDER", size=4).supple.ground = True
    monkey = added("monkey", "SOFT", size=0.3, location=(0, 0, 0.3), rotation=(0.2, 0, 1))
    monkey.data.materials.append(bpy.data.materials.new("fur"))
    monkey.supple.preset = "MUSCLE"
    return monkey


class Bake(SceneTest):
    def test_it_leaves_the_mesh_and_later_modifiers_and_free_bake_restores_all(self):
        monkey = dropped_monkey()
        monkey.name = '../$(touch x) "é"; --help'
        monkey.modifiers.new("smooth", "SUBSURF")
        before, still, files = fingerprint(monkey), points(monkey, 7), self.files()
        self.bake()
        self.bake()
        self.assertEqual(self.scene.frame_current, 7)
        self.assertEqual(fingerprint(monkey), before)
        self.assertEqual(stack_of(monkey), [("MESH_CACHE", True), ("SUBSURF", True)])
        self.assertEqual([path.parent for path in self.files().keys() - files], [self.folder / "supple_cache/shot"])
        numpy.testing.assert_allclose(points(monkey, 1), still, atol=1e-5)
        self.assertAlmostEqual(motion(monkey)[..., 2].min(), 0, delta=0.002)
        bpy.ops.supple.free_bake()
        numpy.testing.assert_array_equal(points(monkey, 24), still)
        self.assertEqual((stack_of(monkey), self.files()), ([("SUBSURF", True)], files))

    def test_it_survives_moving_the_project(self):
        monkey = dropped_monkey()
        self.bake()
        fallen = points(monkey, 24)
        bpy.ops.wm.save_mainfile()
        (self.folder / "moved").mkdir()
        for name in ("shot.blend", "supple_cache"):
            (self.folder / name).rename(self.folder / "moved" / name)
        bpy.ops.wm.open_mainfile(filepath=str(self.folder / "moved/shot.blend"))
        numpy.testing.assert_array_equal(points(bpy.data.objects["Suzanne"], 24), fallen)

    def test_a_copy_of_the_file_leaves_the_originals_cache_alone(self):
        dropped_monkey()
        self.bake()
        files = self.files()
        bpy.ops.wm.save_as_mainfile(filepath=str(self.folder / "second.blend"))
        self.scene.gravity.z = -1
        self.bake()
        bpy.ops.supple.free_bake()
        self.assertLessEqual(files.items(), self.files().items())

    def test_a_mirrored_half_is_simulated_whole_with_its_loose_vertex(self):
        half = added("cube", "SOFT", size=0.2)
        for vertex in half.data.vertices:
            vertex.co.x += 0.1
        half.data.vertices.add(1)
        half.data.vertices[8].co = (0.1, 0.02, 0.03)
        half.modifiers.new("mirror", "MIRROR")
        self.scene.frame_end = 13
        start = points(half, 1)
        self.bake()
        self.assertEqual([modifier.type for modifier in half.modifiers], ["MIRROR", "MESH_CACHE"])
        numpy.testing.assert_allclose(points(half, 13), start - [0, 0, 9.81 / 8], atol=0.01)

    def test_what_cannot_be_simulated_is_said(self):
        monkey = dropped_monkey()
        key(monkey, "location", {1: (0, 0, 1), 9: (1, 0, 1)})
        key(bpy.data.objects["Plane"], "scale", {1: (1, 1, 1), 9: (2, 2, 2)})
        added("cone", "COLLIDER").hide_viewport = True
        added("grid", "SOFT", location=(9, 0, 0))
        self.bake()
        for warning in ('"Suzanne" has no pins', '"Plane" is scaled', '"Cone" is disabled', '"Grid": it encloses no'):
            self.assertIn(warning, said("WARNING"))


class Bones(SceneTest):
    def copy_of(self, thing):
        self.bake()
        self.assertEqual(bpy.ops.supple.bake_to_bones(), {"FINISHED"})
        copy = bpy.data.objects[f"{thing.name} skinned"]
        self.assertLess(gap(motion(copy), motion(thing)), 0.005)
        self.assertEqual(fingerprint(copy)[2:5], fingerprint(thing)[2:5])
        return copy

    def test_a_copy_plays_the_bake_with_the_artists_own_mesh(self):
        self.scene.unit_settings.scale_length, self.scene.frame_start = 2, 5
        monkey = dropped_monkey()
        monkey.modifiers.new("smooth", "SUBSURF")
        copy = self.copy_of(monkey)
        self.assertEqual([modifier.type for modifier in copy.modifiers], ["ARMATURE", "SUBSURF"])
        self.assertLessEqual(max(len(vertex.groups) for vertex in copy.data.vertices), 4)
        self.assertEqual(bpy.context.object, monkey)

    def test_one_frame_of_an_armature_at_rest_is_enough(self):
        body, armature = character()
        armature.animation_data_clear()
        armature.data.pose_position, self.scene.frame_end = "REST", 1
        self.copy_of(body)
        self.assertEqual((said("WARNING"), armature.data.pose_position), ("", "REST"))

    def test_a_character_keeps_its_bones_and_gains_some(self):
        body, _ = character()
        body.supple.preset = "MUSCLE"
        names = set(self.copy_of(body).parent.data.bones.keys())
        self.assertLess({"lower", 'up"per'}, names)
        self.assertEqual(body.vertex_groups.keys(), ["lower", 'up"per'])


class Program(SceneTest):
    def script(self, text):
        path = self.folder / "other supple"
        path.write_text("#!/bin/sh\n" + text)
        path.chmod(0o755)
        return str(path)

    def refused(self, message, operator=bpy.ops.supple.bake):
        def state():
            return self.files(), {thing.name: stack_of(thing) for thing in bpy.data.objects}, self.scene.frame_current
        before = state()
        with self.assertRaises(RuntimeError) as caught:
            operator()
        self.assertIn(message, str(caught.exception))
        self.assertEqual(state(), before)

    def test_a_missing_or_failing_program_changes_nothing(self):
        dropped_monkey().modifiers.new("smooth", "SUBSURF")
        self.bake()
        self.scene.frame_set(9)
        for operator in (bpy.ops.supple.bake, bpy.ops.supple.bake_to_bones, bpy.ops.supple.open):
            with mock.patch.dict(os.environ, SUPPLE="/nowhere/supple"):
                self.refused('there is no program "/nowhere/supple"', operator)
            with mock.patch.dict(os.environ, SUPPLE=self.script("kill -9 $$")):
                self.refused("ended by signal 9", operator)
        with mock.patch.dict(os.environ, SUPPLE=self.script("true")):
            self.refused("no cache that fits")

    def test_the_preferences_come_before_the_environment(self):
        dropped_monkey()
        preferences = bpy.context.preferences.addons["supple_blender"].preferences
        self.addCleanup(setattr, preferences, "program", "")
        preferences.program = self.script("echo 'supple: the preferred one' >&2; exit 3")
        self.refused("Supple: the preferred one")

    def test_supples_own_message_names_the_object(self):
        line = added("plane", "SOFT")
        for vertex in line.data.vertices:
            vertex.co.y = 0
        self.refused('"Plane": its triangles have no area')

    def test_slips_in_the_scene_are_refused(self):
        self.refused("No object is soft")
        monkey = dropped_monkey()
        monkey.supple.pin_group = "gone"
        self.refused('"Suzanne" has no vertex group "gone"')
        monkey.supple.pin_group = group(monkey, "faint", lambda at: 0.1)
        self.refused("no vertex with a weight of 0.5 or more")
        monkey.supple.pin_group = ""
        key(monkey, "scale", {1: (1, 1, 1), 5: (1, 0, 1)})
        self.refused("a scale of zero in frame 5")
        self.scene.supple.cache_folder = "//shot.blend"
        self.refused("cannot be written")

    def test_open_hands_over_a_scene_that_supple_runs(self):
        dropped_monkey()
        report = self.folder / "report.json"
        runner = self.script('exec "$REAL" run "$1" --seconds 0 --report "$REPORT"')
        with mock.patch.dict(os.environ, REAL=os.environ["SUPPLE"], REPORT=str(report), SUPPLE=runner), \
                mock.patch("supple_blender.program.WINDOW_START", 60):
            self.assertEqual(bpy.ops.supple.open(), {"FINISHED"})
        opened = json.loads(report.read_text())
        self.assertEqual([opened[kind][0]["name"] for kind in ("bodies", "colliders")], ["Suzanne", "Plane"])
        self.assertTrue(Path(said("INFO").removeprefix("Opened ")).exists())
