"""What the buttons do. Each task changes the blend file only in its last step, and returns a line for the artist."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import bpy

from . import bones, cache, program
from .gltf import Glb
from .shot import Shot
from .skin import Skin
from .work import Problem, Progress, Warn, Work


@contextmanager
def scratch_shot(scene: bpy.types.Scene) -> Iterator[Shot]:
    with tempfile.TemporaryDirectory(prefix="supple-") as folder:
        yield Shot(scene, Path(folder).resolve())


def simulate(scene: bpy.types.Scene, shot: Shot, export: list[str], warn: Warn) -> Work[None]:
    words = [program.find(), "run", str(shot.scene_file), "--seconds", repr(shot.seconds), "--export", *export]
    yield from shot.read(scene, warn)
    yield from program.run(words, shot.folder / "log", shot.in_artists_words, warn)


def summary(shot: Shot) -> str:
    objects = f"{len(shot.soft)} objects" if len(shot.soft) > 1 else f'"{shot.soft[0].name}"'
    return f"{objects}, frames {shot.frames[0]} to {shot.frames[-1]}"


def bake(scene: bpy.types.Scene, warn: Warn) -> Work[str]:
    folder = cache.folder_for(scene)
    cache.check_writable(folder)
    with scratch_shot(scene) as shot:
        whole = shot.folder / "bake.pc2"
        yield from simulate(scene, shot, [str(whole), "--source-mesh", "--fps", repr(shot.fps)], warn)
        own = [shot.folder / f"bake_body{index + 1}.pc2" for index in range(len(shot.soft))]
        yield from cache.install(shot.soft, own if shot.body_count > 1 else [whole], folder, shot.frames[0])
    return f"Baked {summary(shot)}"


def bake_to_bones(scene: bpy.types.Scene, warn: Warn) -> Work[str]:
    name = scene.name
    options = ["--joints", str(scene.supple.joints), *(["--rigid-bones"] if scene.supple.rigid_bones else [])]
    with scratch_shot(scene) as shot:
        yield from simulate(scene, shot, [str(shot.folder / "skin.glb"), *options], warn)
        if not (shot.folder / "skin.glb").exists():
            raise Problem("Supple gave no skin. Is it of the same version as the add-on?")
        file = Glb.read(shot.folder / "skin.glb")
    while bpy.context.mode != "OBJECT" or bpy.context.scene.name != name:
        yield Progress(f"Waiting for Object Mode in {name}", 1)

    owners = [cache.owner_of(subject) for subject in shot.soft]
    meshes = []
    try:
        for owner, subject in zip(owners, shot.soft):
            meshes.append(bones.copy_of_mesh(owner, subject, shot))
    except Problem:
        bpy.data.batch_remove(meshes)
        raise
    collection = bpy.data.collections.new("Supple bones")
    bpy.context.scene.collection.children.link(collection)
    for index, (owner, mesh, subject) in enumerate(zip(owners, meshes, shot.soft)):
        bones.build(owner, mesh, subject, Skin(file, index), shot, collection)
        if subject.extras:
            warn(f'The skinned copy of "{subject.name}" lacks what shape keys, bendy bones or modifiers add to it')
    return f'Baked {summary(shot)}, into the collection "{collection.name}"'


def open_window(scene: bpy.types.Scene, warn: Warn) -> Work[str]:
    """The scene's files stay, since the window may save its edits there."""
    supple = program.find()
    home = cache.folder_for(scene)
    cache.check_writable(home)
    home.mkdir(parents=True, exist_ok=True)
    shot = Shot(scene, Path(tempfile.mkdtemp(prefix="scene_", dir=home)).resolve())
    try:
        yield from shot.read(scene, warn)
    except BaseException:
        shutil.rmtree(shot.folder)
        raise
    try:
        yield from program.start_window([supple, str(shot.scene_file)], shot.folder / "log",
                                        shot.in_artists_words, warn)
    except (Problem, OSError):
        shutil.rmtree(shot.folder)
        raise
    return f"Opened {shot.scene_file}"
