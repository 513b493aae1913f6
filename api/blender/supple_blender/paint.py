"""Turns the weights of vertex groups into Supple's brush strokes."""

from functools import cache
from typing import Any

import numpy
from mathutils.bvhtree import BVHTree

from .transforms import Array

Stroke = dict[str, Any]

HALF = 0.5
STIFFNESS_LEVELS = 12
# Both lattices are finer than Supple's voxels at its usual quality.
VOLUME_CELLS = 40_000
CELLS_ALONG = 64


@cache
def shares_across(corners: int, parts: int) -> Array:
    """The barycentric weights of points that are spread over an edge or a triangle."""
    steps = numpy.indices([parts + 1] * (corners - 1)).reshape(corners - 1, -1).T
    steps = steps[steps.sum(axis=1) <= parts]
    return numpy.column_stack([steps, parts - steps.sum(axis=1)]) / parts


def pin_stroke(points: Array, triangles: Array, weights: Array) -> Stroke:
    """Covers the pinned vertices, and the edges and faces between them."""
    spacing = float(numpy.ptp(points, axis=0).max()) / CELLS_ALONG
    pinned = weights >= HALF
    samples = [points[pinned]]
    for triangle in triangles[pinned[triangles].sum(axis=1) >= 2]:
        corners = points[triangle[pinned[triangle]]]
        parts = int(numpy.ptp(corners, axis=0).max() / spacing) + 1
        if parts > 1:
            samples.append(shares_across(len(corners), parts) @ corners)
    centres = numpy.concatenate(samples)
    _, distinct = numpy.unique(numpy.floor(centres / spacing), axis=0, return_index=True)
    return {"kind": "pinned", "falloff": 0,
            "dabs": [{"from": centre, "radius": spacing} for centre in centres[distinct].tolist()]}


class Interior:
    """A lattice through a body. Each cell has the weights of the nearest point of the surface."""

    def __init__(self, points: Array, triangles: Array) -> None:
        sizes = numpy.ptp(points, axis=0).astype(float)
        self.spacing = max((sizes.prod() / VOLUME_CELLS) ** (1 / 3), sizes.max() / (2 * CELLS_ALONG))
        counts = (sizes / self.spacing).astype(int) + 1
        offsets = numpy.moveaxis(numpy.indices(counts), 0, -1) - (counts - 1) / 2
        self.centres = points.min(axis=0) + sizes / 2 + self.spacing * offsets
        tree = BVHTree.FromPolygons(points.tolist(), triangles.tolist())
        nearest = [tree.find_nearest(centre) for centre in self.centres.reshape(-1, 3).tolist()]
        self.vertices = triangles[[found[2] for found in nearest]]
        spokes = points[self.vertices] - numpy.array([found[0] for found in nearest])[:, None]
        areas = numpy.linalg.norm(numpy.cross(numpy.roll(spokes, 1, axis=1), numpy.roll(spokes, 2, axis=1)), axis=2)
        areas += 1e-12 * self.spacing**2  # A triangle may have no area.
        self.shares = areas / areas.sum(axis=1)[:, None]

    def spread(self, weights: Array) -> Array:
        return numpy.asarray((self.shares * weights[self.vertices]).sum(axis=1).reshape(self.centres.shape[:3]))

    def stroke(self, kind: str, cells: Array) -> Stroke:
        """One capsule for each row of the chosen cells, just thick enough to reach their corners."""
        changes = numpy.diff(numpy.pad(cells.astype(int), [(0, 0), (0, 0), (1, 1)]))
        starts, ends = self.centres[changes[..., :-1] > 0], self.centres[changes[..., 1:] < 0]
        return {"kind": kind, "falloff": 0, "dabs": [{"from": start, "to": end, "radius": 0.87 * self.spacing}
                                                     for start, end in zip(starts.tolist(), ends.tolist())]}

    def rigid_stroke(self, weights: Array) -> Stroke:
        return self.stroke("rigid", self.spread(weights) >= HALF)

    def stiffness_strokes(self, weights: Array, unpainted: float, painted: float) -> list[Stroke]:
        """The modulus changes by equal factors, so half way from 1 kPa to 100 kPa is 10 kPa."""
        levels = numpy.round(STIFFNESS_LEVELS * self.spread(weights))
        return [{**self.stroke("stiffness", levels == level),
                 "value": unpainted * (painted / unpainted) ** (level / STIFFNESS_LEVELS)}
                for level in numpy.unique(levels).tolist() if level > 0]
