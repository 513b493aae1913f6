"""Makes a copy of an object that an armature of its own moves as Supple simulated it."""

import bpy
import numpy
from mathutils import Matrix, Quaternion

from . import stack
from .shape import points_of
from .shot import Shot
from .skin import Skin
from .subject import Subject
from .transforms import Y_UP, Array, moved, quaternions_of
from .work import Problem


def copy_of_mesh(owner: bpy.types.Object, subject: Subject, shot: Shot) -> bpy.types.Mesh:
    """The mesh that was simulated, with its UVs and materials, where it lies in the world at rest."""
    with stack.as_simulated([owner]), stack.at_rest([owner]):
        graph = bpy.context.evaluated_depsgraph_get()
        mesh = bpy.data.meshes.new_from_object(owner.evaluated_get(graph), preserve_all_data_layers=True,
                                               depsgraph=graph)
    if points_of(mesh).shape != subject.rest.shape:
        bpy.data.meshes.remove(mesh)
        raise Problem(f'The mesh of "{subject.name}" was changed during the bake')
    mesh.vertices.foreach_set("co", moved(numpy.linalg.inv(shot.to_supple), subject.rest).ravel())
    if numpy.linalg.det(subject.places[0]) < 0:
        mesh.flip_normals()
    mesh.update()
    return mesh


def in_blender(shot: Shot, rigid: Array, in_world: bool) -> Array:
    """A joint keeps its own axes, so only the world's are turned."""
    rigid = rigid.copy()
    rigid[..., :3, 3] /= shot.metres
    return numpy.asarray(Y_UP.T @ rigid if in_world else rigid)


def add_bones(armature: bpy.types.Object, skin: Skin, shot: Shot, length: float) -> list[str]:
    """Returns their names, which Blender may have shortened."""
    layer = bpy.context.view_layer
    active, selected = layer.objects.active, list(bpy.context.selected_objects)
    for other in selected:  # Any other armature among them would be edited too.
        other.select_set(False)
    layer.objects.active = armature
    bpy.ops.object.mode_set(mode="EDIT")
    bones = [armature.data.edit_bones.new(name) for name in skin.names]
    for bone, parent, bind in zip(bones, skin.parents, skin.binds):
        bone.tail = (0, length, 0)
        bone.matrix = Matrix(in_blender(shot, bind, True).tolist())
        bone.parent = bones[parent] if parent >= 0 else None
    names = [bone.name for bone in bones]
    bpy.ops.object.mode_set(mode="OBJECT")
    layer.objects.active = active
    for other in selected:
        other.select_set(True)
    return names


def add_keys(bone: bpy.types.PoseBone, path: str, frames: Array, values: Array) -> None:
    bone.keyframe_insert(path, frame=frames[0], group=bone.name)  # It makes the action in the way of any version.
    for axis, column in enumerate(values.T):
        curve = bone.id_data.animation_data.action.fcurves.find(bone.path_from_id(path), index=axis)
        curve.keyframe_points.add(len(frames) - 1)
        curve.keyframe_points.foreach_set("co", numpy.column_stack([frames, column]).ravel())
        for key in curve.keyframe_points:
            key.interpolation = "LINEAR"
        curve.update()


def animate(bone: bpy.types.PoseBone, skin: Skin, joint: int, shot: Shot) -> None:
    frames = numpy.array(shot.frames, float)
    times = (frames - frames[0]) / shot.fps
    places = numpy.array([Quaternion(numpy.roll(turn, 1)).to_matrix().to_4x4()
                          for turn in skin.keys(joint, "rotation", times)])
    places[:, :3, 3] = skin.keys(joint, "translation", times)
    rest = numpy.array(bone.bone.matrix_local)
    if bone.parent:
        rest = numpy.linalg.inv(bone.parent.bone.matrix_local) @ rest
    poses = numpy.linalg.inv(rest) @ in_blender(shot, places, not bone.parent)
    add_keys(bone, "location", frames, poses[:, :3, 3])
    add_keys(bone, "rotation_quaternion", frames, quaternions_of(poses))
    add_keys(bone, "scale", frames, skin.keys(joint, "scale", times))


def skinned_copy(owner: bpy.types.Object, mesh: bpy.types.Mesh, armature: bpy.types.Object) -> bpy.types.Object:
    """It keeps the object's later modifiers, and nothing that would move it."""
    copy = owner.copy()
    copy.name = mesh.name = f"{owner.name} skinned"
    copy.data = mesh
    for modifier in [*stack.earlier_modifiers(copy), *stack.bakes_of(copy)]:
        copy.modifiers.remove(modifier)
    copy.supple.role = "NONE"
    copy.animation_data_clear()
    copy.constraints.clear()
    copy.parent, copy.parent_type = armature, "OBJECT"
    copy.matrix_parent_inverse = copy.matrix_basis = Matrix()
    copy.delta_location = copy.delta_rotation_euler = (0, 0, 0)
    copy.delta_rotation_quaternion, copy.delta_scale = (1, 0, 0, 0), (1, 1, 1)
    armature.users_collection[0].objects.link(copy)
    copy.modifiers.new("Armature", "ARMATURE").object = armature
    stack.place_last_modifier(copy, 0)
    return copy


def build(owner: bpy.types.Object, mesh: bpy.types.Mesh, subject: Subject, skin: Skin, shot: Shot,
          collection: bpy.types.Collection) -> None:
    armature = bpy.data.objects.new(f"{owner.name} bones", bpy.data.armatures.new(f"{owner.name} bones"))
    collection.objects.link(armature)
    names = add_bones(armature, skin, shot, 0.05 * subject.size / shot.metres)
    for joint, name in enumerate(names):
        animate(armature.pose.bones[name], skin, joint, shot)

    copy = skinned_copy(owner, mesh, armature)
    for name in set(names) & set(copy.vertex_groups.keys()):
        copy.vertex_groups.remove(copy.vertex_groups[name])
    groups = [copy.vertex_groups.new(name=name) for name in names]
    joints, weights = skin.influences(subject.rest)
    for vertex, slot in numpy.argwhere(weights > 0).tolist():
        groups[joints[vertex, slot]].add([vertex], weights[vertex, slot], "ADD")
