"""Soft bodies in Blender, simulated by the program supple."""

import bpy

from . import find_numpy  # noqa: F401 (it must come before the modules that import NumPy)
from . import operators, panel, properties

bl_info = {
    "name": "Supple",
    "description": "Soft bodies with real materials, baked onto your own objects",
    "author": "The Supple project",
    "blender": (3, 4, 0),
    "location": "Properties > Physics > Supple",
    "category": "Physics",
}

CLASSES = (*properties.CLASSES, *operators.CLASSES, *panel.CLASSES)


def register() -> None:
    for kind in CLASSES:
        bpy.utils.register_class(kind)
    bpy.types.Object.supple = bpy.props.PointerProperty(type=properties.SuppleObjectSettings)
    bpy.types.Scene.supple = bpy.props.PointerProperty(type=properties.SuppleSceneSettings)


def unregister() -> None:
    operators.status.abandon()
    del bpy.types.Scene.supple
    del bpy.types.Object.supple
    for kind in reversed(CLASSES):
        bpy.utils.unregister_class(kind)
