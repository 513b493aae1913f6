"""CalculiX input for each kind of case. Nodes and elements count from zero here, and from one in a deck."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from cases import Box, Material, Revolved, Solid
from meshes import BRICK, TOLERANCE, Mesh, holds, section

CONTACT_STIFFNESS = 100  # Over Young's modulus divided by the spacing.
TOOL_PIECES = 120


@dataclass
class Deck:
    text: str
    probes: list[int]


def node_set(name: str, nodes: Iterable[int]) -> list[str]:
    return [f"*NSET, NSET={name}", *(str(node + 1) for node in nodes)]


def mesh_cards(mesh: Mesh, materials: list[Material]) -> list[str]:
    """`materials` has one for each element."""
    cards = ["*NODE", *(f"{node + 1}, {x:.10g}, {y:.10g}, {z:.10g}" for node, (x, y, z) in enumerate(mesh.nodes))]
    for part, material in enumerate(dict.fromkeys(materials)):
        cards.append(f"*ELEMENT, TYPE={mesh.kind}, ELSET=PART{part}")
        for index, element in enumerate(mesh.elements):
            if materials[index] == material:
                numbers = [str(number + 1) for number in (index, *element)]
                cards.append(",\n".join(", ".join(numbers[first:first + 15]) for first in range(0, len(numbers), 15)))
        young, poisson = material.young, material.poisson
        law = (f"*HYPERELASTIC, NEO HOOKE\n{young / (4 + 4 * poisson):.8g}, {6 * (1 - 2 * poisson) / young:.8g}"
               if material.rubbery else f"*ELASTIC\n{young:.8g}, {poisson}")
        cards += [f"*MATERIAL, NAME=M{part}", law, f"*DENSITY\n{material.density}",
                  f"*SOLID SECTION, ELSET=PART{part}, MATERIAL=M{part}"]
    return cards


def step_cards(gravity: float, parts: int, loading: list[str], held: str) -> list[str]:
    cards = ["*STEP, NLGEOM, INC=1000", "*STATIC\n0.05, 1, 1e-6, 0.25", *loading]
    if gravity:
        cards += ["*DLOAD", *(f"PART{part}, GRAV, {gravity}, 0, -1, 0" for part in range(parts))]
    return [*cards, f"*NODE PRINT, NSET={held}, TOTALS=ONLY\nRF", "*NODE PRINT, NSET=PROBES\nU", "*END STEP", ""]


def face_shares(mesh: Mesh, zone: Box) -> dict[int, float]:
    """Each node's share of an even traction on the bricks' faces in a zone."""
    areas: dict[int, float] = {}
    for element in mesh.elements:
        face = [(node, place) for node, place in zip(element, BRICK) if holds(zone, mesh.nodes[node])]
        if len(face) != 8:
            continue
        sides = sorted(max(values) - min(values) for values in zip(*(mesh.nodes[node] for node, _ in face)))
        for node, place in face:
            areas[node] = areas.get(node, 0) + sides[1] * sides[2] * (1 / 3 if 1 in place else -1 / 12)
    total = sum(areas.values())
    return {node: area / total for node, area in areas.items()}


def solid_deck(solid: Solid, mesh: Mesh) -> Deck:
    materials = [next((material for zone, material in reversed(solid.regions) if holds(zone, mesh.centre(element))), solid.material)
                 for element in mesh.elements]
    probes = [mesh.nearest(probe) for probe in solid.probes]
    cards = mesh_cards(mesh, materials) + node_set("PROBES", probes)
    cards += node_set("PINS", (node for node, point in enumerate(mesh.nodes) if holds(solid.pinned, point)))
    if solid.slides:
        cards += node_set("MIDDLE", (node for node, point in enumerate(mesh.nodes) if abs(point[0]) < TOLERANCE))
        cards += ["*BOUNDARY", "PINS, 2", "MIDDLE, 1", f"{probes[0] + 1}, 3"]
    else:
        cards += ["*BOUNDARY", "PINS, 1, 3"]
    loading = [f"*CLOAD\n{node + 1}, {axis + 1}, {share * part:.10g}" for zone, force in solid.loads
               for node, share in face_shares(mesh, zone).items() for axis, part in enumerate(force) if part]
    return Deck("\n".join(cards + step_cards(solid.gravity, len(set(materials)), loading, "PINS")), probes)


def add_tool(mesh: Mesh, name: str, face: list[tuple[float, float]], thickness: float) -> list[str]:
    """A row of elements, all of whose nodes are held. It lies to the left of `face`, which is what touches."""
    first_node, first_element = len(mesh.nodes), len(mesh.elements)
    for index, (r, y) in enumerate(face):
        before, after = face[max(index - 1, 0)], face[min(index + 1, len(face) - 1)]
        scale = thickness / math.dist(before, after)
        across = ((before[1] - after[1]) * scale if r > 0 else 0, (after[0] - before[0]) * scale)
        mesh.nodes += [(r + layer * across[0], y + layer * across[1], 0) for layer in (0, 0.5)]
        mesh.nodes += [(r + across[0], y + across[1], 0)] * (index % 2 == 0)
    for at in range(first_node, len(mesh.nodes) - 3, 5):
        mesh.elements += [[at, at + 5, at + 2, at + 3, at + 4, at + 1]]
    used = {node for element in mesh.elements[first_element:] for node in element}
    return [*node_set(name, sorted(used)), f"*SURFACE, NAME={name}FACE",
            *(f"{element + 1}, S1" for element in range(first_element, len(mesh.elements))),
            "*CONTACT PAIR, INTERACTION=SMOOTH, TYPE=SURFACE TO SURFACE", f"{name}SIDE, {name}FACE"]


def surface_cards(mesh: Mesh, name: str, low: float, high: float) -> list[str]:
    """The sides of triangles between two heights that lie on the outline, and not on the axis."""
    uses = Counter(node for element in mesh.elements for node in element[3:])
    return [f"*SURFACE, NAME={name}SIDE", *(
        f"{index + 1}, S{side + 1}" for index, element in enumerate(mesh.elements) for side, middle in enumerate(element[3:])
        if uses[middle] == 1 and mesh.nodes[middle][0] > TOLERANCE and low <= mesh.nodes[middle][1] <= high)]


def revolved_deck(case: Revolved) -> Deck:
    width, top = (max(corner[axis] for corner in case.outline) for axis in range(2))
    touched = [(0.0, top)] * (case.depth > 0) + [(case.outline[0][0], 0.0)] * (not case.glued)
    mesh = section(case.outline, case.spacing, touched, case.probes)
    probes = [mesh.nearest((r, y, 0)) for r, y in case.probes]
    stiffness = CONTACT_STIFFNESS * case.material.young / case.spacing
    cards = node_set("PROBES", probes) + node_set("AXIS", (node for node, point in enumerate(mesh.nodes) if point[0] < TOLERANCE))
    cards += ["*SURFACE INTERACTION, NAME=SMOOTH", f"*SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=LINEAR\n{stiffness:.8g}"]
    cards += surface_cards(mesh, "FLOOR", -1, 0.09 * top) * (not case.glued) + surface_cards(mesh, "PRESS", 0.91 * top, top + 1) * (case.depth > 0)
    materials = [case.material] * len(mesh.elements)
    parts = [piece / (2 * TOOL_PIECES) for piece in range(2 * TOOL_PIECES + 1)]
    # A body that only its weight holds down must touch from the start.
    level = 1e-4 * top * (case.gravity > 0)
    if case.glued:
        cards += node_set("FLOOR", (node for node, point in enumerate(mesh.nodes) if point[1] < TOLERANCE))
    else:
        cards += add_tool(mesh, "FLOOR", [(1.5 * width * (1 - part), level) for part in parts], case.spacing / 4)
    loading = []
    if case.depth:
        arc = [(case.ball * math.sin(1.6 * part), top + case.ball * (1 - math.cos(1.6 * part))) for part in parts]
        cards += add_tool(mesh, "PRESS", arc if case.ball else [(1.5 * width * part, top) for part in parts], case.spacing / 16)
        loading = ["*BOUNDARY", "PRESS, 1", f"PRESS, 2, 2, {-case.depth}"]
    materials += [Material(case.material.young, 0, 1)] * (len(mesh.elements) - len(materials))
    cards = [*mesh_cards(mesh, materials), *cards, "*BOUNDARY", "AXIS, 1", "FLOOR, 1, 2"]
    return Deck("\n".join(cards + step_cards(case.gravity, 1, loading, "FLOOR")), probes)
