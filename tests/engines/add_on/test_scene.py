"""What Supple takes from the Blender scene."""
import math

import bpy
import numpy
from stage import SceneTest, added, bar, character, gap, group, key, motion, points, said


class World(SceneTest):
    def test_a_fall_follows_the_gravity_the_frame_rate_and_the_first_frame(self):
        cube = added("cube", "SOFT", size=0.2, location=(1, 2, 3), rotation=(0.3, 0.2, 0.1))
        cube.scale, cube.supple.velocity = (1, -2, 1), (0, 0.5, 0)
        self.scene.render.fps, self.scene.render.fps_base = 30, 1.001
        self.scene.frame_start, self.scene.frame_end, self.scene.gravity = 11, 41, (1, 0, -2)
        start = points(cube, 11)
        self.bake()
        numpy.testing.assert_allclose(points(cube, 5), start, atol=1e-5)
        expected = start + numpy.array([1, 0, -2]) * 1.001**2 / 2 + [0, 0.5 * 1.001, 0]
        numpy.testing.assert_allclose(points(cube, 41), expected, atol=0.005)

    def test_gravity_may_be_keyed(self):
        cube = added("cube", "SOFT", size=0.2)
        key(self.scene, "use_gravity", {1: False, 12: True})
        self.bake()
        self.assertAlmostEqual(points(cube, 12)[:, 2].mean(), 0, places=5)
        self.assertAlmostEqual(points(cube, 24)[:, 2].mean(), -9.81 * 0.5**2 / 2, delta=0.04)

    def test_the_same_block_sags_alike_in_centimetres(self):
        heights = []
        for unit in (1, 0.01):
            self.setUp()
            self.scene.unit_settings.scale_length, self.scene.gravity = unit, (0, 0, -9.81 / unit)
            added("plane", "COLLIDER", size=1).scale = [2 / unit] * 3
            cube = added("cube", "SOFT", size=1, location=(0, 0, 0.1 / unit))
            cube.scale, cube.supple.preset, cube.supple.damping = [0.2 / unit] * 3, "JELLY", 0.05
            self.bake()
            heights.append(points(cube, 24)[:, 2].max() * unit)
        self.assertLess(heights[0], 0.19)
        self.assertAlmostEqual(*heights, delta=0.001)

    def test_an_animated_collider_carries_two_bodies_round(self):
        table = added("cylinder", "COLLIDER", radius=1, depth=0.1, location=(2, 0, -0.05))
        table.parent = bpy.data.objects.new("turner", None)
        self.scene.collection.objects.link(table.parent)
        self.scene.frame_end = 96
        key(table, "rotation_euler", {1: (0, 0, 0), 96: (0, 0, 1.5 * math.pi)})
        key(table.parent, "location", {1: (0, 0, 0), 96: (0, 0, 0.3)})
        cube = added("cube", "SOFT", size=0.1, location=(2.3, 0, 0.05))
        cone = added("cone", "SOFT", radius1=0.1, depth=0.1, location=(1.7, 0, 0.05))
        self.bake()
        numpy.testing.assert_allclose(points(cube, 96).mean(axis=0), [2, -0.3, 0.35], atol=0.02)
        numpy.testing.assert_allclose(points(cone, 96).mean(axis=0), [2, 0.3, 0.3], atol=0.02)

    def test_a_turned_and_mirrored_slab_is_met_as_a_box_a_mesh_or_the_ground(self):
        slab = added("cube", "COLLIDER", size=1, location=(1, 0, 2), rotation=(0.2, 0, 0.5))
        slab.scale = (-2, 1, 0.2)
        cube = added("cube", "SOFT", size=0.1)
        up = numpy.array(slab.rotation_euler.to_matrix().col[2])
        cube.location, cube.rotation_euler = 0.16 * up + slab.location[:], slab.rotation_euler
        for ground, dent in ((False, 0), (False, 0.1), (True, 0.1)):
            slab.supple.ground, slab.data.vertices[0].co.z = ground, dent - 0.5
            self.bake()
            self.assertAlmostEqual(((points(cube, 24) - slab.location) @ up).min(), 0.1, delta=0.001)

    def test_a_collider_with_an_armature_strikes_with_its_pose(self):
        self.scene.use_gravity = False
        bat, _ = character("COLLIDER")
        ball = added("ico_sphere", "SOFT", radius=0.05, location=points(bat, 9)[points(bat, 1)[:, 2].argmax()])
        start = points(ball, 1)
        self.bake()
        self.assertGreater(numpy.linalg.norm((points(ball, 24) - start).mean(axis=0)), 0.2)
        self.assertEqual([modifier.type for modifier in bat.modifiers], ["ARMATURE"])


class Groups(SceneTest):
    def cantilever(self):
        beam = bar()
        beam.rotation_euler.y, beam.supple.young, beam.supple.damping = math.pi / 2, 1e6, 0.1
        beam.supple.pin_group = group(beam, "wall", lambda at: at.z < 0.01)
        return beam, points(beam, 1)

    def sag(self, beam, start):
        self.bake()
        return (start - points(beam, 24))[start[:, 0] > 0.39, 2].mean()

    def test_pins_hold_and_weights_stiffen(self):
        beam, start = self.cantilever()
        plain = self.sag(beam, start)
        numpy.testing.assert_allclose(points(beam, 24)[start[:, 0] < 0.01], start[start[:, 0] < 0.01], atol=1e-5)
        # Beam theory gives 41 mm, and the voxel that the pins take shortens it.
        self.assertTrue(0.03 < plain < 0.043, plain)
        beam.supple.stiffness_group, beam.supple.painted_young = group(beam, "half", lambda at: 0.5), 1e8
        self.assertAlmostEqual(self.sag(beam, start) / plain, 0.1, delta=0.01)

    def test_a_plain_cube_hangs_by_its_top_face(self):
        cube = added("cube", "SOFT", size=0.2)
        cube.supple.pin_group = group(cube, "top", lambda at: at.z > 0)
        cube.supple.young, cube.supple.poisson, cube.supple.damping = 2e4, 0, 0.05
        self.bake()
        # A hanging bar stretches by ρ g L² / 2 E, which is 10.8 mm. The pins take a voxel, a tenth of its length.
        self.assertAlmostEqual(-0.1 - points(cube, 24)[:, 2].min(), 0.0108 * 0.9**2, delta=0.001)
        self.assertAlmostEqual(points(cube, 24)[:, 2].max(), 0.1, places=6)

    def test_a_rigid_part_keeps_its_shape_while_the_rest_bends(self):
        beam, start = self.cantilever()
        beam.supple.young, beam.supple.rigid_group = 2e5, group(beam, "hard", lambda at: at.z > 0.19)
        self.assertGreater(self.sag(beam, start), 0.05)
        before, after = start[start[:, 0] > 0.21], points(beam, 24)[start[:, 0] > 0.21]
        numpy.testing.assert_allclose(numpy.linalg.norm(after - after[0], axis=1),
                                      numpy.linalg.norm(before - before[0], axis=1), atol=1e-5)

    def test_pins_follow_an_animated_parent_and_the_rest_lags(self):
        beam = bar()
        beam.supple.pin_group, self.scene.use_gravity = group(beam, "root", lambda at: at.z < 0.01), False
        beam.parent = added("cube", size=0.01)
        key(beam.parent, "location", {1: (0, 0, 0), 16: (0.4, 0, 0)})
        key(beam.parent, "rotation_euler", {1: (0, 0, 0), 24: (1, 0, 0)})
        animated = motion(beam)
        self.bake()
        lags = numpy.linalg.norm(motion(beam) - animated, axis=2).max(axis=0)
        self.assertLess(lags[animated[0, :, 2] < 0.01].max(), 1e-5)
        self.assertTrue(0.03 < lags.max() < 0.3, lags.max())
        self.assertEqual(said("WARNING"), "")


class Armatures(SceneTest):
    def test_very_stiff_flesh_matches_blenders_skinning(self):
        body, _ = character()
        body.supple.young = 1e10
        skinned = motion(body)
        self.bake()
        self.assertEqual([modifier.type for modifier in body.modifiers], ["ARMATURE", "MESH_CACHE"])
        self.assertLess(gap(motion(body), skinned), 1e-4)
        # It would warn if the match had needed anything but Supple's own skinning.
        bpy.ops.supple.bake_to_bones()
        self.assertEqual(said("WARNING"), "")

    def test_soft_flesh_wobbles_about_it(self):
        body, _ = character()
        body.supple.preset = "JELLY"
        skinned = motion(body)
        self.bake()
        self.assertTrue(0.005 < gap(motion(body), skinned) < 0.2)

    def test_shape_keys_preserved_volume_shear_and_unweighted_vertices_are_kept(self):
        body, armature = character()
        body.supple.young, body.modifiers[0].use_deform_preserve_volume = 1e10, True
        key(armature.pose.bones["lower"], "scale", {24: (0.7, 1.5, 1)})
        body.vertex_groups["lower"].remove([vertex.index for vertex in body.data.vertices if vertex.co.z < 0.01])
        body.shape_key_add()
        swell = body.shape_key_add()
        swell.data[100].co.x += 0.05
        key(swell, "value", {1: 0, 24: 1})
        skinned = motion(body)
        self.bake()
        self.assertLess(gap(motion(body), skinned), 3e-4)
