"""An object's modifiers: those that shape what is simulated, the one that plays the bake, and those that come later."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import bpy

from .work import Problem

CACHE_SUFFIX = ".supple.pc2"


def is_bake(modifier: bpy.types.Modifier) -> bool:
    return bool(modifier.type == "MESH_CACHE" and modifier.filepath.endswith(CACHE_SUFFIX))


def bakes_of(owner: bpy.types.Object) -> list[bpy.types.Modifier]:
    return [modifier for modifier in owner.modifiers if is_bake(modifier)]


def earlier_modifiers(owner: bpy.types.Object) -> list[bpy.types.Modifier]:
    """Those whose result Supple is given."""
    own = [modifier for modifier in owner.modifiers if not is_bake(modifier)]
    if owner.supple.role != "SOFT":
        return own
    if name := owner.supple.after_modifier:
        names = [modifier.name for modifier in own]
        if name not in names:
            raise Problem(f'"{owner.name}" is to be simulated after the modifier "{name}", which it does not have')
        return own[:names.index(name) + 1]
    ends = [index + 1 for index, modifier in enumerate(own)
            if modifier.type in ("ARMATURE", "MIRROR") and modifier.show_viewport]
    return own[:max(ends, default=0)]


def armature_of(owner: bpy.types.Object) -> bpy.types.Object | None:
    if owner.parent and owner.parent_type == "ARMATURE":
        return owner.parent
    return next((modifier.object for modifier in earlier_modifiers(owner)
                 if modifier.type == "ARMATURE" and modifier.show_viewport and modifier.object), None)


@contextmanager
def changed(items: list[Any], key: str, value: object) -> Iterator[None]:
    """Gives each item that value for a while."""
    before = [(item, getattr(item, key)) for item in items if getattr(item, key) != value]
    try:
        for item, _ in before:
            setattr(item, key, value)
        yield
    finally:
        for item, old in before:
            setattr(item, key, old)


@contextmanager
def as_simulated(owners: list[bpy.types.Object]) -> Iterator[None]:
    """Turns off the bakes and the later modifiers for a while."""
    later = [modifier for owner in owners for modifier in owner.modifiers if modifier not in earlier_modifiers(owner)]
    with changed(later, "show_viewport", False):
        yield


@contextmanager
def at_rest(owners: list[bpy.types.Object]) -> Iterator[None]:
    """Takes the pose off their armatures for a while."""
    armatures = {armature.data for owner in owners if (armature := armature_of(owner))}
    with changed(list(armatures), "pose_position", "REST"):
        yield


def place_last_modifier(owner: bpy.types.Object, index: int) -> None:
    if hasattr(owner.modifiers, "move"):  # From Blender 3.5.
        owner.modifiers.move(len(owner.modifiers) - 1, index)
    elif index != len(owner.modifiers) - 1:
        with bpy.context.temp_override(object=owner):
            bpy.ops.object.modifier_move_to_index(modifier=owner.modifiers[-1].name, index=index)
