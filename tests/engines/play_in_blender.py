"""blender --background --python play_in_blender.py -- FILE OUTPUT TIMES...

Imports a .glb file, or a .pc2 file with its mesh, as docs/export.md says. Writes the corners of every triangle at each
time, as 32-bit floats with +y up. CLIP_NAME in the environment chooses among several animations.
"""
import os
import sys

import bpy
import numpy

FPS = 60
numpy.bool = bool  # The glTF importer of Blender 3.4 uses this name, which NumPy 1.24 dropped.


def open_file(path: str) -> None:
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.context.scene.render.fps = FPS
    if path.endswith(".pc2"):
        bpy.ops.wm.obj_import(filepath=path.removesuffix(".pc2") + "_mesh.obj")
        cache = bpy.context.selected_objects[0].modifiers.new("cache", "MESH_CACHE")
        cache.cache_format = "PC2"
        cache.filepath = path
    else:
        bpy.ops.import_scene.gltf(filepath=path)
        for armature in bpy.context.scene.objects:
            if armature.type != "ARMATURE" or "CLIP_NAME" not in os.environ:
                continue
            tracks = armature.animation_data.nla_tracks
            armature.animation_data.action = tracks[os.environ["CLIP_NAME"]].strips[0].action


def corners_of(body: bpy.types.Object) -> numpy.ndarray:
    body = body.evaluated_get(bpy.context.evaluated_depsgraph_get())
    points = numpy.empty(3 * len(body.data.vertices), numpy.float32)
    body.data.vertices.foreach_get("co", points)
    corners = numpy.empty(len(body.data.loops), numpy.int32)
    body.data.loops.foreach_get("vertex_index", corners)
    to_world = numpy.array(body.matrix_world)
    x, y, z = (points.reshape(-1, 3)[corners] @ to_world[:3, :3].T + to_world[:3, 3]).T
    return numpy.stack([x, z, -y], axis=1).astype(numpy.float32)


def main(path: str, output: str, *times: str) -> None:
    open_file(path)
    with open(output, "wb") as file:
        for time in times:
            frame, part = divmod(float(time) * FPS, 1)
            bpy.context.scene.frame_set(int(frame), subframe=part)
            for body in bpy.context.scene.objects:
                if body.type == "MESH":
                    corners_of(body).tofile(file)


main(*sys.argv[sys.argv.index("--") + 1:])
