"""Bakes in a real window, where the work goes on between events. Start it as add_on.sh."""
import os
import sys
import time
import traceback
from pathlib import Path

import bpy

sys.path.insert(0, str(Path(__file__).parent))
bpy.context.preferences.view.show_splash = False
bpy.ops.preferences.addon_install(filepath=os.environ["ADD_ON"])
bpy.ops.preferences.addon_enable(module="supple_blender")


def children():
    return [child for task in Path("/proc/self/task").iterdir() for child in (task / "children").read_text().split()]


def until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "it took too long"
        yield


def session():
    from stage import added, points, said, status
    window, scene = bpy.context.window_manager.windows[0], bpy.context.scene

    def start(operator):
        with bpy.context.temp_override(window=window):
            assert operator() == {"RUNNING_MODAL"}

    with bpy.context.temp_override(window=window):
        added("plane", "COLLIDER", size=10, location=(0, 0, -1.5))
    cube = bpy.data.objects["Cube"]
    cube.supple.role, cube.supple.quality = "SOFT", "DRAFT"
    cube.modifiers.new("bevel", "BEVEL")
    bpy.context.view_layer.objects.active = cube
    next(area for area in window.screen.areas if area.type == "PROPERTIES").spaces[0].context = "PHYSICS"

    scene.frame_end = 100_000
    start(bpy.ops.supple.bake)
    yield from until(lambda: status.progress.fraction > 0)
    window.event_simulate("ESC", "PRESS")
    yield from until(lambda: not status.work)
    assert "Cancelled" in said("INFO") and cube.modifiers[0].show_viewport and scene.frame_current == 1

    scene.frame_end, scene.supple.step_rate, scene.use_gravity, cube.supple.velocity = 2000, 10_000, False, (1, 0, 0)
    start(bpy.ops.supple.bake)
    yield from until(lambda: status.progress.stage == "Simulating")
    assert children() and not bpy.ops.supple.bake.poll()
    bpy.ops.supple.cancel()
    yield from until(lambda: not status.work)
    assert "Cancelled" in said("INFO") and not children() and len(cube.modifiers) == 1

    scene.frame_end, scene.supple.step_rate, scene.use_gravity = 24, 60, True
    for operator in (bpy.ops.supple.bake, bpy.ops.supple.bake_to_bones):
        with bpy.context.temp_override(window=window):
            bpy.ops.ed.undo_push()
            bpy.ops.ed.undo_push()
        start(operator)
        yield from until(lambda: not status.progress.holds_scene)
        with bpy.context.temp_override(window=window):
            bpy.ops.ed.undo()  # It takes away all the data that Python may still refer to.
        yield from until(lambda: not status.work)
        assert "Baked" in said("INFO"), status.messages
    for name in ("Cube", "Cube skinned"):
        assert -1.52 < points(bpy.data.objects[name], 24)[:, 2].min() < -1.1


def tick(steps=session()):
    try:
        next(steps)
        return 0.02
    except StopIteration:
        print("In a window, a bake runs in the background and can be cancelled ... ok", file=sys.stderr, flush=True)
        os._exit(0)
    except Exception:
        traceback.print_exc()
        os._exit(1)


bpy.app.timers.register(tick, first_interval=1)
