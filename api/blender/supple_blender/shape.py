"""An evaluated mesh as arrays."""

import bpy
import numpy

from .transforms import Array


def points_of(mesh: bpy.types.Mesh) -> Array:
    points = numpy.empty(3 * len(mesh.vertices), numpy.float32)
    mesh.vertices.foreach_get("co", points)
    return points.reshape(-1, 3)


class Shape:
    """In the object's own space."""

    def __init__(self, owner: bpy.types.Object, graph: bpy.types.Depsgraph) -> None:
        evaluated = owner.evaluated_get(graph)
        mesh = evaluated.to_mesh(preserve_all_data_layers=True, depsgraph=graph)
        mesh.calc_loop_triangles()
        corners = numpy.empty(3 * len(mesh.loop_triangles), numpy.int32)
        mesh.loop_triangles.foreach_get("vertices", corners)
        self.points = points_of(mesh)
        self.triangles = corners.reshape(-1, 3)
        self.groups: list[str] = owner.vertex_groups.keys()
        members = [(vertex.index, member.group, member.weight)
                   for vertex in (mesh.vertices if self.groups else []) for member in vertex.groups
                   if member.weight > 0 and member.group < len(self.groups)]
        evaluated.to_mesh_clear()
        # Each vertex's place in each of its groups.
        table = numpy.array(members, float).reshape(-1, 3)
        self.member_vertices, self.member_groups = table[:, :2].T.astype(int)
        self.member_weights = table[:, 2]

    def weights(self, group: str) -> Array:
        chosen = self.member_groups == self.groups.index(group)
        weights = numpy.zeros(len(self.points))
        weights[self.member_vertices[chosen]] = self.member_weights[chosen]
        return weights
