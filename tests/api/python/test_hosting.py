"""The module among threads, signals and processes."""
import multiprocessing
import os
import re
import runpy
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import supple
from numpy.testing import assert_array_equal
from scenes import FLOOR, FolderTest, cube, write_cube

ROOT = Path(__file__).resolve().parents[3]


def dropped(shape=None):
    simulation = supple.Simulation(cube([FLOOR], spin=[1, 2, 3], **({"shape": shape} if shape else {})))
    simulation.run_until(0.3)
    return simulation.vertices("cube")


def python(*words):
    return subprocess.run([sys.executable, "-B", *words], cwd=Path(__file__).parent, check=True, text=True,
                          stdout=subprocess.PIPE, timeout=300).stdout


class Threads(FolderTest):
    def interrupted(self, work):
        """The thread that sends the signal can only do so if the work has let go of the GIL."""
        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
        threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
        with self.assertRaises(KeyboardInterrupt):
            work()

    def test_ctrl_c_stops_a_run_which_then_goes_on_as_if_it_had_not(self):
        stopped, plain = (supple.Simulation(cube(gravity=(0, 0, 0), spin=[1, 2, 3])) for _ in range(2))
        self.interrupted(lambda: stopped.run_until(1e9))
        self.assertGreater(stopped.time(), 0)
        stopped.step()
        plain.run_until(stopped.time())
        assert_array_equal(stopped.vertices("cube"), plain.vertices("cube"))

    def test_ctrl_c_stops_a_rebuild_and_keeps_the_old_model(self):
        simulation = supple.Simulation(cube())
        self.interrupted(lambda: simulation.apply({"body": "cube", "set": {"model": {"resolution": 50}}}))
        self.assertEqual(simulation.report()["bodies"][0]["voxels"], 6**3)

    def test_threads_read_files_and_simulate_side_by_side(self):
        shape = {"mesh": write_cube(self.folder / "cube.obj")}
        with ThreadPoolExecutor(4) as pool:
            for vertices in pool.map(dropped, [shape] * 8):
                assert_array_equal(vertices, dropped(shape))

    def test_threads_that_share_a_simulation_take_turns(self):
        simulation = supple.Simulation(cube([FLOOR], spin=[1, 2, 3]))
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(lambda _: (simulation.step(), simulation.stress("cube")), range(18)))
        assert_array_equal(simulation.vertices("cube"), dropped())

    def test_reading_a_mesh_does_not_fork(self):
        path = write_cube(self.folder / "cube.obj")
        # The C library runs such a handler in any fork, also in one that Python knows nothing of.
        python("-c", "import ctypes, supple, sys; c = ctypes.CDLL(None);"
               "c.__register_atfork(c.abort, None, None, None);"
               "supple.Simulation(sys.argv[1], {'bodies.0.model.resolution': 6})", path)

    def test_a_damaged_file_is_an_error(self):
        (self.folder / "bad.obj").write_text("v 0 0 0\nf 1 2 3\n")
        with self.assertRaisesRegex(supple.Error, "bad.obj: "):
            supple.Simulation(self.folder / "bad.obj")

    def test_python_can_exit_while_a_daemon_thread_simulates(self):
        python("-c", "import scenes, supple, threading, time; one = supple.Simulation(scenes.cube());"
               "threading.Thread(target=lambda: [one.step() for _ in range(10**9)], daemon=True).start();"
               "time.sleep(0.1)")


class Processes(FolderTest):
    def test_workers_that_are_forked_after_a_run_give_its_result(self):
        expected = dropped()
        with multiprocessing.get_context("fork").Pool(2) as pool:
            for vertices in pool.map_async(dropped, [None] * 4).get(timeout=120):
                assert_array_equal(vertices, expected)

    def test_the_tutorial_finds_the_modulus_within_a_minute(self):
        start = time.monotonic()
        output = python(ROOT / "api/python/example/tutorial.py")
        self.assertLess(time.monotonic() - start, 60)
        self.assertAlmostEqual(float(re.findall(r"Young's modulus: (\S+) kPa", output)[0]), 50, delta=1.5)
        forces = [float(force) for force in re.findall(r"friction \S+ (\S+) N", output)]
        self.assertEqual([rough > slippery for slippery, rough in zip(forces[::2], forces[1::2])], [True] * 3)


class Packaging(FolderTest):
    def test_pip_installs_it_with_no_network(self):
        """From the finished build, which spares compiling the core again."""
        environment = {**os.environ, "SUPPLE_BUILD": str(Path(supple.__file__).parents[2]), "PYTHONPATH": ""}
        subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", "--no-index", "--no-deps", "--no-cache-dir",
                        "--root-user-action=ignore", "--target", self.folder, ROOT], env=environment, check=True)
        write_cube(self.folder / "cube.obj")
        found = subprocess.check_output(
            [sys.executable, "-c", "import supple; print(supple.__file__, *supple.Simulation('cube.obj').bodies())"],
            cwd=self.folder, env=environment, text=True)
        self.assertEqual(found, f"{self.folder.resolve()}/supple/__init__.py cube\n")

    def test_blender_has_the_windows_presets(self):
        window = re.findall(r'MaterialPreset\{"(\w+)", \{(.*?)\}, (.*?)\}',
                            (ROOT / "ui/panels/material_presets.hpp").read_text())
        self.assertEqual(runpy.run_path(ROOT / "api/blender/supple_blender/presets.py")["PRESETS"],
                         {name: tuple(map(float, [*values.split(","), damping])) for name, values, damping in window})
