"""The buttons. A task runs between Blender's events, or to its end if Blender has no window."""

import time
from collections.abc import Callable

import bpy

from . import cache, tasks
from .work import Problem, Progress, Warn, Work

TICK = 0.05  # s


class Status:
    """The task that is running, if one is, and what the last one said."""

    def __init__(self) -> None:
        self.work: Work[str] | None = None
        self.progress = Progress("Starting", 0)
        self.cancelled = False
        self.messages: list[tuple[str, str]] = []  # Each with the kind of report that it is.

    def start(self, task: Callable[[bpy.types.Scene, Warn], Work[str]], scene: bpy.types.Scene) -> None:
        self.progress, self.cancelled, self.messages = Progress("Starting", 0, holds_scene=True), False, []
        self.work = task(scene, lambda text: self.messages.append(("WARNING", text)))

    def advance(self) -> set[str] | None:
        """Does a little of the work. Returns the operator's result once there is one."""
        if self.cancelled or not self.work:
            return self._end("INFO", "Cancelled. Nothing was changed", "CANCELLED")
        try:
            self.progress = next(self.work)
        except StopIteration as end:
            return self._end("INFO", end.value, "FINISHED")
        except (Problem, OSError) as problem:
            return self._end("ERROR", str(problem), "CANCELLED")
        return None

    def abandon(self) -> None:
        work, self.work = self.work, None
        if work:
            work.close()

    def _end(self, kind: str, text: str, result: str) -> set[str]:
        self.abandon()
        self.messages.append((kind, text))
        return {result}


status = Status()


def show_status(context: bpy.types.Context) -> None:
    if context.workspace:
        stage, fraction, _ = status.progress
        context.workspace.status_text_set(f"Supple: {stage} {fraction:.0%}. Esc cancels." if status.work else None)
    for window in context.window_manager.windows:
        for area in window.screen.areas:
            if area.type == "PROPERTIES":
                area.tag_redraw()


class TaskOperator(bpy.types.Operator):
    def task(self, scene: bpy.types.Scene, warn: Warn) -> Work[str]:
        raise NotImplementedError

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        cls.poll_message_set("Supple is busy" if status.work else "Leave Edit Mode first")
        return not status.work and not context.mode.startswith("EDIT")

    def execute(self, context: bpy.types.Context) -> set[str]:
        status.start(self.task, context.scene)
        if not bpy.app.background and context.window:
            self.timer = context.window_manager.event_timer_add(TICK, window=context.window)
            context.window_manager.modal_handler_add(self)
            return {"RUNNING_MODAL"}
        try:
            while not (result := status.advance()):
                pass
        finally:
            status.abandon()
        self.report_messages()
        return result

    def modal(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        if event.type == "ESC" and event.value == "PRESS":
            status.cancelled = True
        elif event.type != "TIMER":
            return {"RUNNING_MODAL" if status.progress.holds_scene else "PASS_THROUGH"}
        deadline = time.monotonic() + 2 * TICK
        try:
            while not (result := status.advance()) and status.progress.holds_scene and time.monotonic() < deadline:
                pass
        except BaseException:
            self.cancel(context)
            raise
        if not result:
            show_status(context)
            return {"RUNNING_MODAL" if status.progress.holds_scene else "PASS_THROUGH"}
        self.cancel(context)
        self.report_messages()
        return result

    def cancel(self, context: bpy.types.Context) -> None:
        """Blender also calls this when it closes the file."""
        context.window_manager.event_timer_remove(self.timer)
        status.abandon()
        show_status(context)

    def report_messages(self) -> None:
        for kind, text in status.messages:
            self.report({kind}, text)


class SUPPLE_OT_bake(TaskOperator):
    bl_idname = "supple.bake"
    bl_label = "Bake"
    bl_description = "Simulate the scene's frame range, and play the result on the soft objects"
    bl_options = {"UNDO"}

    def task(self, scene: bpy.types.Scene, warn: Warn) -> Work[str]:
        return tasks.bake(scene, warn)


class SUPPLE_OT_bake_to_bones(TaskOperator):
    bl_idname = "supple.bake_to_bones"
    bl_label = "Bake to Bones"
    bl_description = "Simulate the scene's frame range, and make a skinned copy of each soft object for a game engine"
    bl_options = {"UNDO"}

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        cls.poll_message_set("Supple is busy" if status.work else "It needs Object Mode")
        return not status.work and context.mode == "OBJECT"

    def task(self, scene: bpy.types.Scene, warn: Warn) -> Work[str]:
        return tasks.bake_to_bones(scene, warn)


class SUPPLE_OT_open(TaskOperator):
    bl_idname = "supple.open"
    bl_label = "Open in Supple"
    bl_description = "Hand the scene to Supple's window, to pull, paint and film it there"

    def task(self, scene: bpy.types.Scene, warn: Warn) -> Work[str]:
        return tasks.open_window(scene, warn)


class SUPPLE_OT_free_bake(bpy.types.Operator):
    bl_idname = "supple.free_bake"
    bl_label = "Free Bake"
    bl_description = "Take the bake off every object of the scene, and delete its files"
    bl_options = {"UNDO"}

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        cls.poll_message_set("Supple is busy" if status.work else "Nothing is baked")
        return not status.work and bool(cache.baked_objects(context.scene))

    def execute(self, context: bpy.types.Context) -> set[str]:
        cache.free(context.scene)
        status.messages = []
        return {"FINISHED"}


class SUPPLE_OT_cancel(bpy.types.Operator):
    bl_idname = "supple.cancel"
    bl_label = "Cancel"
    bl_description = "Stop Supple, and leave everything as it was"

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        return status.work is not None

    def execute(self, context: bpy.types.Context) -> set[str]:
        status.cancelled = True
        return {"FINISHED"}


CLASSES = (SUPPLE_OT_bake, SUPPLE_OT_bake_to_bones, SUPPLE_OT_open, SUPPLE_OT_free_bake, SUPPLE_OT_cancel)
