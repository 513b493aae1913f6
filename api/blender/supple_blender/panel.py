"""The panel in the Physics tab."""

import textwrap

import bpy

from . import cache, stack
from .operators import status

ICONS = {"INFO": "INFO", "WARNING": "ERROR", "ERROR": "CANCEL"}
LETTER_WIDTH = 6.5  # Pixels, at a scale of one.


def draw_message(layout: bpy.types.UILayout, context: bpy.types.Context, kind: str, text: str) -> None:
    """A label has one line, so the text is broken by hand."""
    letters = int((context.region.width / context.preferences.system.ui_scale - 70) / LETTER_WIDTH)
    column = layout.column(align=True)
    column.alert, column.scale_y = kind == "ERROR", 0.85
    for number, line in enumerate(textwrap.wrap(text, max(letters, 15))):
        column.label(text=line, icon="BLANK1" if number else ICONS[kind], translate=False)


class PhysicsPanel(bpy.types.Panel):
    bl_space_type = "PROPERTIES"
    bl_region_type = "WINDOW"
    bl_context = "physics"
    roles = {"NONE", "SOFT", "COLLIDER"}

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        return bool(context.object and context.object.type == "MESH" and context.object.supple.role in cls.roles)

    def settings_layout(self) -> bpy.types.UILayout:
        column = self.layout.column()
        column.use_property_split, column.use_property_decorate = True, False
        return column


class SUPPLE_PT_object(PhysicsPanel):
    bl_label = "Supple"

    def draw(self, context: bpy.types.Context) -> None:
        settings = context.object.supple
        self.layout.row().prop(settings, "role", expand=True)
        layout = self.settings_layout()
        if settings.role == "SOFT":
            layout.prop(settings, "preset")
            values = layout.column(align=True)
            for key in ("young", "poisson", "density", "damping"):
                values.prop(settings, key)
            layout.prop(settings, "quality")
        if settings.role != "NONE":
            layout.prop(settings, "friction")
        if settings.role == "COLLIDER" and not context.object.find_armature():
            layout.prop(settings, "ground")


class SUPPLE_PT_groups(PhysicsPanel):
    bl_label = "Vertex Groups"
    bl_parent_id = "SUPPLE_PT_object"
    roles = {"SOFT"}

    def draw(self, context: bpy.types.Context) -> None:
        layout, settings = self.settings_layout(), context.object.supple
        for key in ("pin_group", "rigid_group", "stiffness_group"):
            layout.prop_search(settings, key, context.object, "vertex_groups")
        if settings.stiffness_group:
            layout.prop(settings, "painted_young")


class SUPPLE_PT_bake(PhysicsPanel):
    bl_label = "Bake"
    bl_parent_id = "SUPPLE_PT_object"

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        return bool(context.object.supple.role != "NONE" or status.work or stack.bakes_of(context.object))

    def draw(self, context: bpy.types.Context) -> None:
        layout = self.layout
        if status.work:
            row = layout.box().row()
            row.label(text=f"{status.progress.stage} {status.progress.fraction:.0%}", icon="TIME", translate=False)
            row.operator("supple.cancel", text="", icon="X")
            return
        grid = layout.grid_flow(columns=2, row_major=True, even_columns=True)
        for name in ("bake", "free_bake", "bake_to_bones", "open"):
            grid.operator(f"supple.{name}")
        for modifier in stack.bakes_of(context.object):
            if not cache.file_of(modifier).exists():
                draw_message(layout, context, "WARNING", "The file of its bake is missing. Bake again")
        for kind, text in status.messages:
            draw_message(layout, context, kind, text)


class SUPPLE_PT_advanced(PhysicsPanel):
    bl_label = "Advanced"
    bl_parent_id = "SUPPLE_PT_object"
    bl_options = {"DEFAULT_CLOSED"}
    roles = {"SOFT"}

    def draw(self, context: bpy.types.Context) -> None:
        layout, owner = self.settings_layout(), context.object
        layout.prop(owner.supple, "self_contact")
        layout.prop(owner.supple, "bone_thickness" if owner.find_armature() else "velocity")
        layout.prop_search(owner.supple, "after_modifier", owner, "modifiers")
        layout.label(text="For the whole scene")
        for key in ("step_rate", "cache_folder", "joints", "rigid_bones"):
            layout.prop(context.scene.supple, key)


CLASSES = (SUPPLE_PT_object, SUPPLE_PT_groups, SUPPLE_PT_bake, SUPPLE_PT_advanced)
