"""Quadratic meshes, with their nodes in CalculiX's order."""

import itertools
import math
import subprocess
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from cases import Box, Corner, Point, Solid

TOLERANCE = 1e-7  # m
BRICK = [(0, 0, 0), (2, 0, 0), (2, 2, 0), (0, 2, 0), (0, 0, 2), (2, 0, 2), (2, 2, 2), (0, 2, 2),
         (1, 0, 0), (2, 1, 0), (1, 2, 0), (0, 1, 0), (1, 0, 2), (2, 1, 2), (1, 2, 2), (0, 1, 2),
         (0, 0, 1), (2, 0, 1), (2, 2, 1), (0, 2, 1)]


@dataclass
class Mesh:
    kind: str
    nodes: list[Point] = field(default_factory=list)
    elements: list[list[int]] = field(default_factory=list)

    def nearest(self, point: Point) -> int:
        return min(range(len(self.nodes)), key=lambda node: math.dist(self.nodes[node], point))

    def centre(self, element: list[int]) -> Point:
        x, y, z = (sum(self.nodes[node][axis] for node in element) / len(element) for axis in range(3))
        return x, y, z


def holds(box: Box, point: Point) -> bool:
    return all(low - TOLERANCE <= value <= high + TOLERANCE for low, value, high in zip(box[0], point, box[1]))


def planes_of(solid: Solid, axis: int) -> list[float]:
    """Where bricks meet and, between those, where their middles are."""
    own = {corner[axis] for box in solid.boxes for corner in box}
    others = {corner[axis] for box, _ in solid.regions for corner in box} | {probe[axis] for probe in solid.probes}
    marks = sorted({round(mark, 9) for mark in own | others if min(own) <= mark <= max(own)})
    planes = marks[:1]
    for low, high in itertools.pairwise(marks):
        parts = 2 * math.ceil((high - low) / solid.spacing - TOLERANCE)
        planes += [low + (high - low) * (part + 1) / parts for part in range(parts)]
    return planes


def bricks(solid: Solid) -> Mesh:
    xs, ys, zs = (planes_of(solid, axis) for axis in range(3))
    numbers: dict[Point, int] = {}
    mesh = Mesh("C3D20")
    for i, j, k in itertools.product(*(range(0, len(planes) - 1, 2) for planes in (xs, ys, zs))):
        if any(holds(box, (xs[i + 1], ys[j + 1], zs[k + 1])) for box in solid.boxes):
            mesh.elements.append([numbers.setdefault((xs[i + a], ys[j + b], zs[k + c]), len(numbers)) for a, b, c in BRICK])
    mesh.nodes = list(numbers)
    return mesh


def by_gmsh(kind: str, geometry: str, dimension: int, surface: str = "") -> Mesh:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "shape.geo").write_text(geometry)
        Path(folder, "surface.stl").write_text(surface)
        subprocess.run(["gmsh", f"-{dimension}", "-order", "2", "-format", "msh2", "-v", "1", "shape.geo"], cwd=folder, check=True)
        text = Path(folder, "shape.msh").read_text()

    def rows(section: str) -> list[list[str]]:
        return [line.split() for line in text.split(f"${section}\n")[1].split("$End")[0].splitlines()[1:]]

    points = {name: (float(x), float(y), float(z)) for name, x, y, z in rows("Nodes")}
    code, order = {2: ("9", [0, 1, 2, 3, 4, 5]), 3: ("11", [0, 1, 2, 3, 4, 5, 6, 7, 9, 8])}[dimension]
    numbers: dict[str, int] = {}
    elements = [[numbers.setdefault(row[place - len(order)], len(numbers)) for place in order]
                for row in rows("Elements") if row[1] == code]
    return Mesh(kind, [points[name] for name in numbers], elements)


def section(outline: list[Corner], spacing: float, touched: list[tuple[float, float]], probes: list[tuple[float, float]]) -> Mesh:
    """Triangles that get finer near the places that are touched. Probes on a level side become corners."""
    corners: list[Corner] = []
    for corner, following in zip(outline, outline[1:] + outline[:1]):
        low, high = sorted((corner[0], following[0]))
        level = len(corner) == 2 and corner[1] == following[1]
        between = [probe for probe in probes if level and probe[1] == corner[1] and low < probe[0] < high]
        corners += [corner, *sorted(between, key=lambda probe: abs(probe[0] - corner[0]))]
    total = len(corners)
    lines = [f"Point({index + 1}) = {{{corner[0]}, {corner[1]}, 0}};" for index, corner in enumerate(corners)]
    for index, corner in enumerate(corners, 1):
        if len(corner) == 2:
            lines.append(f"Line({index}) = {{{index}, {index % total + 1}}};")
        else:
            lines.append(f"Point({total + index}) = {{{corner[2]}, {corner[3]}, 0}};")
            lines.append(f"Circle({index}) = {{{index}, {total + index}, {index % total + 1}}};")
    size = str(spacing)
    for r, y in touched:
        size = f"Min({size}, {spacing / 6} + 0.1 * Sqrt((x - {r})^2 + (y - {y})^2))"
    lines += [f"Curve Loop(1) = {{1:{total}}};", "Plane Surface(1) = {1};", "Physical Surface(1) = {1};",
              f'Field[1] = MathEval; Field[1].F = "{size}"; Background Field = 1;', "Mesh.MeshSizeExtendFromBoundary = 0;"]
    return by_gmsh("CAX6", "\n".join(lines) + "\n", 2)


def tetrahedra(obj: Path, scale: float, spacing: float) -> Mesh:
    """The inside of a closed OBJ mesh of triangles."""
    rows = [line.split() for line in obj.read_text().splitlines()]
    points = [" ".join(str(scale * float(value)) for value in row[1:4]) for row in rows if row[:1] == ["v"]]
    facets = ["facet normal 0 0 0\nouter loop\n" + "".join(f"vertex {points[int(word.split('/')[0]) - 1]}\n" for word in row[1:])
              + "endloop\nendfacet\n" for row in rows if row[:1] == ["f"]]
    geometry = f'Merge "surface.stl";\nSurface Loop(1) = {{1}};\nVolume(1) = {{1}};\nMesh.MeshSizeMax = {spacing};\nMesh.SecondOrderLinear = 1;\n'
    return by_gmsh("C3D10", geometry, 3, "solid shape\n" + "".join(facets) + "endsolid\n")
