"""Bakes: a point cache for each soft object, and the Mesh Cache modifier that plays it."""

import hashlib
import os
import struct
import uuid
from contextlib import suppress
from pathlib import Path

import bpy
import numpy

from . import stack
from .subject import Subject
from .transforms import moved
from .work import Problem, Progress, Work

HEADER = struct.Struct("<12siiffi")  # Of PC2: its mark, version, points, first frame, frames a sample, and samples.


def unsaved_root() -> Path:
    """Unlike Blender's temporary folder it lasts, so a bake survives the first saving of its file."""
    return Path(bpy.utils.user_resource("DATAFILES", path="supple_cache"))


def folder_for(scene: bpy.types.Scene) -> Path:
    """Where this file's bakes go. It need not exist yet."""
    setting = scene.supple.cache_folder or "//supple_cache"
    if bpy.data.filepath:
        return Path(os.path.abspath(bpy.path.abspath(setting)), Path(bpy.data.filepath).stem)
    return (unsaved_root() if setting.startswith("//") else Path(setting).absolute()) / f"untitled_{uuid.uuid4().hex}"


def check_writable(folder: Path) -> None:
    nearest = next(path for path in (folder, *folder.parents) if path.exists())
    if not (nearest.is_dir() and os.access(nearest, os.W_OK)):
        raise Problem(f"The cache folder {folder} cannot be written. Choose another")


def file_of(modifier: bpy.types.Modifier) -> Path:
    return Path(os.path.abspath(bpy.path.abspath(modifier.filepath, library=modifier.id_data.library)))


def file_name(name: str) -> str:
    digest = hashlib.sha256(name.encode(errors="replace")).hexdigest()[:8]
    return f"{bpy.path.clean_name(name)[:40]}_{digest}{stack.CACHE_SUFFIX}"


def convert(subject: Subject, source: Path, target: Path) -> Work[None]:
    """From Supple's world to the object's own space, so that the object can keep its parent and its animation."""
    points, frames = len(subject.rest), len(subject.places)
    if not source.exists() or source.stat().st_size != HEADER.size + 12 * points * frames:
        raise Problem(f'Supple gave no cache that fits "{subject.name}". Is it of the same version as the add-on?')
    with source.open("rb") as given, target.open("wb") as file:
        file.write(given.read(HEADER.size))
        for frame, place in enumerate(subject.places):
            world = numpy.frombuffer(given.read(12 * points), "<f4").reshape(-1, 3) + subject.extras.get(frame, 0)
            file.write(moved(numpy.linalg.inv(place), world).astype("<f4").tobytes())
            if frame % 10 == 0:
                yield Progress("Writing the cache", frame / frames)


def owner_of(subject: Subject) -> bpy.types.Object:
    owner = bpy.data.objects.get((subject.name, None))
    if owner is None or owner.type != "MESH" or owner.supple.role != "SOFT":
        raise Problem(f'"{subject.name}" was renamed, deleted or given another role during the bake')
    stack.earlier_modifiers(owner)  # It raises now, before anything has changed, if the stack no longer fits.
    return owner


def install(subjects: list[Subject], sources: list[Path], folder: Path, first_frame: int) -> Work[None]:
    """Changes nothing until every cache is whole."""
    targets = [folder / file_name(subject.name) for subject in subjects]
    drafts = [target.with_name(f".{target.name}.part") for target in targets]
    folder.mkdir(parents=True, exist_ok=True)
    try:
        for subject, source, draft in zip(subjects, sources, drafts):
            yield from convert(subject, source, draft)
        owners = [owner_of(subject) for subject in subjects]
        for draft, target in zip(drafts, targets):
            draft.replace(target)
    finally:
        for draft in drafts:
            draft.unlink(missing_ok=True)
        with suppress(OSError):
            folder.rmdir()
    old = remove_modifiers(owners)
    for owner, target in zip(owners, targets):
        index = len(stack.earlier_modifiers(owner))
        modifier = owner.modifiers.new("Supple", "MESH_CACHE")
        modifier.show_viewport = False  # Until it is where its cache fits.
        stack.place_last_modifier(owner, index)
        modifier.cache_format = "PC2"
        modifier.filepath = bpy.path.relpath(str(target)) if beside_blend_file(target) else str(target)
        modifier.frame_start = first_frame
        modifier.show_viewport, modifier.show_expanded = True, False
    delete_unused(old, folder)


def beside_blend_file(path: Path) -> bool:
    return bool(bpy.data.filepath) and path.is_relative_to(Path(bpy.data.filepath).parent)


def remove_modifiers(owners: list[bpy.types.Object]) -> set[Path]:
    """Returns the files that they played."""
    files = set()
    for owner in owners:
        for modifier in stack.bakes_of(owner):
            files.add(file_of(modifier))
            owner.modifiers.remove(modifier)
    return files


def delete_unused(files: set[Path], folder: Path) -> None:
    """Only this blend file's own: a cache elsewhere may also be played by the file that this one was copied from."""
    for file in files - {file_of(modifier) for owner in bpy.data.objects for modifier in stack.bakes_of(owner)}:
        unsaved = not bpy.data.filepath and file.parent.name.startswith("untitled_")
        if file.parent == folder or (unsaved and file.parent.parent == folder.parent):
            with suppress(OSError):
                file.unlink()
                file.parent.rmdir()


def baked_objects(scene: bpy.types.Scene) -> list[bpy.types.Object]:
    return [owner for owner in scene.objects if not owner.library and stack.bakes_of(owner)]


def free(scene: bpy.types.Scene) -> None:
    delete_unused(remove_modifiers(baked_objects(scene)), folder_for(scene))
