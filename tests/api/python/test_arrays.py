"""Arrays in and out, and what is said of bad ones."""
import ast
import pickle
from pathlib import Path

import numpy
import supple
from numpy.testing import assert_allclose, assert_array_equal
from scenes import CORNERS, FACES, FLOOR, FolderTest, cube, write_cube


class Results(FolderTest):
    def test_the_callers_vertices_come_back_in_order_with_their_velocities(self):
        vertices = numpy.asfortranarray([[0.05, 0.02, 0.03], *CORNERS, CORNERS[0]], numpy.float32)
        shape = {"vertices": vertices, "triangles": (FACES + 1).astype(numpy.uint8), "scale": numpy.float32(2)}
        simulation = supple.Simulation(cube(shape=shape, velocity=numpy.array([1, 0, 0]), spin=(0, 0, 2)))
        assert_allclose(simulation.vertices("cube"), 2 * vertices, atol=1e-7)
        assert_array_equal(simulation.triangles("cube"), FACES + 1)
        simulation.run_until(0.5)
        assert_allclose(simulation.velocity("cube"), [1, -5, 0], atol=0.01)
        spokes = simulation.vertices("cube") - simulation.centre_of_mass("cube")
        assert_allclose(simulation.velocities("cube"), [1, -5, 0] + numpy.cross([0, 0, 2], spokes), atol=0.01)

    def test_a_pulled_bar_has_the_stress_and_strain_of_hookes_law(self):
        simulation = supple.Simulation(cube(
            gravity=(0, 0, 0), material={"young": 1e6, "poisson": 0},
            model={"method": "voxels", "resolution": 6, "cells": 3},
            pins=[{"where": {"box": {"min": [0, 0, 0], "max": [0, 1, 1]}}}],
            loads=[{"where": {"box": {"min": [0.1, 0, 0], "max": [1, 1, 1]}}, "force": [10, 0, 0]}],
            probes={"vertices": [0.1, 0, 0]}))
        simulation.solve_static()
        volumes = simulation.voxel_volumes("cube")
        self.assertAlmostEqual(volumes.sum(), 1e-3)
        assert_allclose(volumes @ simulation.voxel_centres("cube") / 1e-3, simulation.centre_of_mass("cube"), atol=1e-7)
        assert_allclose(simulation.stress("cube"), [numpy.diag([1000, 0, 0])] * len(volumes), atol=10)
        assert_allclose(simulation.strain("cube"), [numpy.diag([1e-3, 0, 0])] * len(volumes), atol=1e-5)
        assert_allclose(simulation.von_mises("cube"), 1000, atol=10)
        assert_allclose(simulation.pin_force("cube"), [10, 0, 0], atol=1e-3)
        assert_allclose(simulation.probe("cube", "vertices"), [1e-4, 0, 0], atol=1e-6)

    def test_contacts_on_a_collider_of_arrays_bear_the_weight(self):
        slab = {"name": "slab", "vertices": CORNERS * 4 - [0.15, 0.4, 0.15], "triangles": FACES}
        simulation = supple.Simulation(cube([slab], damping={"stiffness": 0.02}))
        self.assertEqual(simulation.contact_points("cube").shape, (0, 3))
        simulation.run_until(1)
        assert_allclose(simulation.collider_force("slab"), [0, -10, 0], atol=0.05)
        assert_allclose(simulation.collider_torque(0), [0.5, 0, -0.5], atol=0.01)
        assert_allclose(simulation.contact_forces("cube").sum(axis=0), [0, 10, 0], atol=0.05)
        assert_allclose(simulation.contact_points("cube")[:, 1], 0, atol=1e-3)

    def test_commands_take_arrays_too(self):
        simulation = supple.Simulation(cube())
        for name, shift in (("second", 1), ("third", 2)):
            shape = {"vertices": CORNERS + shift, "triangles": FACES}
            simulation.apply({"add_body": {**cube()["bodies"][0], "name": name, "shape": shape}})
        for shift, name in enumerate(simulation.bodies()):
            assert_allclose(simulation.vertices(name), CORNERS + shift, atol=1e-7)

    def test_files_are_found_and_overridden(self):
        path = write_cube(self.folder / "cubé.obj")
        overrides = {"bodies.0.material.density": numpy.int64(2000), "bodies.0.name": "7",
                     "bodies.0.model.resolution": 6}
        for scene in (path, path.name, cube(shape={"mesh": path.name}), cube(shape={"mesh": path})):
            self.assertAlmostEqual(supple.Simulation(scene, overrides, folder=self.folder).mass("7"), 2, places=5)

    def test_the_report_and_the_exports_have_every_recorded_step(self):
        simulation = supple.Simulation(cube([FLOOR]), record=True)
        simulation.run_until(0.1)
        report = simulation.report()
        self.assertEqual((report["converged"], report["steps"], len(report["bodies"][0]["history"])), (True, 6, 7))
        self.assertEqual(simulation.export(self.folder / "a.pc2", source_mesh=True, fps=30)["frames"], 4)
        cached = numpy.fromfile(self.folder / "a.pc2", numpy.float32, offset=32).reshape(4, 8, 3)
        assert_allclose(cached[-1], simulation.vertices("cube"), atol=1e-7)
        self.assertTrue(simulation.export(self.folder / "a.glb")["bodies"][0]["within_tolerance"])
        self.assertEqual(simulation.export(self.folder / "a.csv")["frames"], 7)


class Mistakes(FolderTest):
    def test_bad_arrays_are_named(self):
        holed = CORNERS.copy()
        holed[5, 1] = numpy.nan
        for arrays, message in [
                ({"vertices": CORNERS.T}, r"bodies.0.shape.vertices: .* found the shape \(3, 8\)"),
                ({"triangles": FACES.ravel()}, r"shape.triangles: .* found the shape \(36,\)"),
                ({"vertices": CORNERS * 1j}, "shape.vertices: .* complex128"),
                ({"vertices": holed}, "bodies.0.shape: vertex 5 .* NaN"),
                ({"triangles": FACES + 1}, "triangle 2 has the index 8, but there are 8 vertices"),
                ({"triangles": FACES - 1}, "triangle 0 has the index -1"),
                ({"triangles": FACES + 2**32}, "triangle 0 has 4294967296"),
                ({"triangles": FACES / 2}, "triangle 0 has 0.5"),
                ({"triangles": FACES[:0]}, "no triangles"),
                ({"vertices": CORNERS * [1, 0, 0]}, "bodies.0.shape: its triangles have no area")]:
            with self.subTest(message), self.assertRaisesRegex(supple.Error, message):
                supple.Simulation(cube(shape={"vertices": CORNERS, "triangles": FACES, **arrays}))

    def test_bad_values_are_named(self):
        for scene, message in [(cube(shape={"vertices": CORNERS}), '"triangles" is missing'),
                               (cube(material={"young": numpy.nan}), "bodies.0.material.young: expected a finite"),
                               (cube(material={"yuong": 1}), 'did you mean "young"'),
                               (cube(name={1}), "bodies.0.name: .* set"), ([], "expected a dict"),
                               (self.folder / "gone\udce9.json", "no such file")]:
            with self.subTest(message), self.assertRaisesRegex(supple.Error, message):
                supple.Simulation(scene)

    def test_a_failed_solve_is_an_error_that_can_cross_processes(self):
        simulation = supple.Simulation(cube())
        with self.assertRaises(supple.SolverError) as caught:
            simulation.solve_static()
        self.assertIsInstance(pickle.loads(pickle.dumps(caught.exception)), supple.Error)
        self.assertEqual(simulation.report()["failure"], str(caught.exception))
        simulation.step()
        self.assertTrue(simulation.report()["converged"])

    def test_a_bad_export_writes_nothing(self):
        source = write_cube(self.folder / "cube.obj")
        simulation = supple.Simulation(cube(colliders=[{"mesh": source}]))
        for name, options, message in [("a.glb", {}, '"record"'), ("a.obj", {"fps": 0}, "frame rate"),
                                       ("a.vtu", {"source_mesh": True}, "only a .pc2 or .obj"),
                                       ("cube.obj", {}, "an input"), ("gone/a.obj", {}, "gone")]:
            with self.subTest(name), self.assertRaisesRegex(supple.Error, message):
                simulation.export(self.folder / name, **options)
        self.assertEqual(list(self.folder.iterdir()), [source])

    def test_warnings_are_pythons_own(self):
        with self.assertWarnsRegex(supple.SimulationWarning, "holds nothing") as caught:
            supple.Simulation(cube(pins=[{"where": {"sphere": {"centre": [9, 9, 9], "radius": 1}}}]))
        self.assertEqual(caught.filename, __file__)


class Stubs(FolderTest):
    def test_every_method_has_its_types_and_its_help(self):
        stubs = ast.parse(Path(supple.__file__).with_name("_core.pyi").read_text())
        methods = next(node.body for node in stubs.body if getattr(node, "name", "") == "Simulation")
        self.assertEqual({method.name for method in methods},
                         {"__init__", *(name for name in vars(supple.Simulation) if name[0] != "_")})
        for method in methods:
            signature, help_text = getattr(supple.Simulation, method.name).__doc__.split("\n", 1)
            self.assertTrue(help_text.strip(), method.name)
            for argument in method.args.args + method.args.kwonlyargs:
                self.assertIn(f"{argument.arg}: ", signature)
