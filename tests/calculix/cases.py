"""The cases that Supple is judged against. Units are SI, and y is up."""

from dataclasses import dataclass, field

Point = tuple[float, float, float]
Box = tuple[Point, Point]
# A radius and a height. Two more numbers are the centre of an arc that leads to the next corner.
Corner = tuple[float, ...]


@dataclass(frozen=True)
class Material:
    young: float
    poisson: float = 0.3
    density: float = 1000
    rubbery: bool = False  # Neo-Hookean, and not St Venant-Kirchhoff.


@dataclass(frozen=True)
class Solid:
    """A union of boxes, or the inside of a mesh, that is held and loaded."""

    boxes: list[Box]
    material: Material
    pinned: Box
    probes: list[Point]
    spacing: float
    gravity: float = 0
    regions: list[tuple[Box, Material]] = field(default_factory=list)
    loads: list[tuple[Box, Point]] = field(default_factory=list)  # A force, spread over the faces in the box.
    slides: bool = False  # Whether the pins hold it only along y, with planes of symmetry at x = 0.


@dataclass(frozen=True)
class Revolved:
    """A body of revolution on a floor at y = 0, with no friction. A ball or a plate may press on its top."""

    outline: list[Corner]
    material: Material
    probes: list[tuple[float, float]]
    spacing: float
    glued: bool = False  # To the floor.
    gravity: float = 0
    depth: float = 0
    ball: float = 0  # The radius of what presses; zero for a plate.


def beyond(x: float) -> Box:
    return (x, -1, -1), (2, 1, 1)


def beam(young: float, poisson: float = 0.3, pull: float = 0, parts: tuple[tuple[float, float], ...] = ()) -> Solid:
    return Solid(boxes=[((0, -0.05, -0.05), (1, 0.05, 0.05))], material=Material(young, poisson), pinned=WALL,
                 probes=[(x, 0, 0) for x, _ in parts] + [(1, 0, 0)], spacing=0.025, gravity=0 if pull else G,
                 regions=[(beyond(x), Material(stiffness, poisson)) for x, stiffness in parts],
                 loads=[(beyond(1), (pull, 0, 0))] if pull else [])


def crab() -> Solid:
    """The half with x > 0 of a block on eight legs."""
    boxes: list[Box] = [((0, 0.08, -0.16), (0.06, 0.16, 0.16))]
    for z in (-0.13, -0.05, 0.03, 0.11):
        boxes += [((0.06, 0.1, z), (0.2, 0.12, z + 0.02)), ((0.18, 0, z), (0.2, 0.12, z + 0.02))]
    return Solid(boxes, Material(3e7), ((0.18, -1, -1), (0.18, 0, 1)), [(0, 0.16, 0), (0.2, 0, 0.12)], 0.01, G, slides=True)


def ball(radius: float) -> list[Corner]:
    return [(0, 0, 0, radius), (radius, radius, 0, radius), (0, 2 * radius)]


def pad(radius: float, height: float) -> list[Corner]:
    return [(0, 0), (radius, 0), (radius, height), (0, height)]


def on_top(height: float, *radii: float) -> list[tuple[float, float]]:
    return [(radius, height) for radius in radii]


G = 9.81
WALL: Box = (-1, -1, -1), (0, 1, 1)
RUBBER = Material(1e5, 0.45, rubbery=True)

SOLIDS = {
    "cantilever": beam(5e6),
    "cantilever-stiff": beam(2e8),
    "cantilever-soft": beam(1e6),
    "cantilever-rubber": beam(5e6, 0.45),
    "cantilever-cork": beam(5e6, 0),
    "bar-stretch": beam(1e6, 0, 3750),
    "bar-three-materials": beam(1e6, 0, 100, ((0.3, 1e9), (0.7, 2.5e5))),
    "tee-twist": Solid([((0, -0.05, -0.05), (0.5, 0.05, 0.05)), ((0.5, -0.05, -0.3), (0.6, 0.05, 0.3))], Material(2e7),
                       WALL, [(0.55, 0, 0.3), (0.55, 0, -0.3)], 0.025, loads=[(((0.4, -1, 0.3), (1, 1, 1)), (0, -150, 0))]),
    "u-shape": Solid([((0, -0.05, 0), (0.6, 0.05, 0.1)), ((0, -0.05, 0.15), (0.6, 0.05, 0.25)),
                      ((0.5, -0.05, 0), (0.6, 0.05, 0.25))], Material(1e7), ((-1, -1, -1), (0, 1, 0.12)),
                     [(0.6, 0, 0.125), (0, 0, 0.2)], 0.025, G),
    "bone-in-flesh": Solid([((0, -0.1, -0.1), (0.6, 0.1, 0.1))], Material(1e5, 0.4), WALL, [(0.6, 0, 0), (0.45, 0, 0)],
                           0.025, 2, regions=[(((0.1, -0.05, -0.05), (0.45, 0.05, 0.05)), Material(1e9, 0.3, 1900))]),
    "crab": crab(),
}

SPOT_SCALE = 0.2
SPOT = Solid([], Material(2e5, 0.35), ((-1, -1, -1), (1, -0.135, 1)),
             [(0, 0.0601938, -0.1337818), (0.03549, 0.1907292, -0.052081)], 0.02, G)

REVOLVED = {
    "ball-resting": Revolved(ball(0.1), Material(1e5), [(0.1, 0.1)], 0.012, gravity=G),
    "ball-squeezed": Revolved(ball(0.1), Material(1e5, 0.45), [(0.1, 0.1)], 0.012, depth=0.014),
    "hollow-ball-pressed": Revolved([*ball(0.1), (0, 0.18, 0, 0.1), (0.08, 0.1, 0, 0.1), (0, 0.02)], Material(1e6, 0.4),
                                    [(0.1, 0.1), (0.08, 0.1)], 0.007, depth=0.015),
    "dome-resting": Revolved([(0.085, 0), (0.1, 0, 0, 0), (0, 0.1), (0, 0.085, 0, 0)], Material(5e4),
                             [(0, 0.1), (0.1, 0)], 0.005, gravity=G),
    "thumb": Revolved(pad(0.1, 0.08), Material(1e5, 0.4), on_top(0.08, 0.02, 0.03, 0.05, 0.1), 0.008, True,
                      depth=0.005, ball=0.04),
    "rubber-thumb": Revolved(pad(0.1, 0.08), RUBBER, on_top(0.08, 0.02, 0.03, 0.05), 0.008, True, depth=0.005, ball=0.04),
    "rubber-ball-squeezed": Revolved(ball(0.1), RUBBER, [(0.1, 0.1)], 0.012, depth=0.04),
    "deep-finger": Revolved(pad(0.1, 0.08), RUBBER, on_top(0.08, 0.03, 0.05), 0.008, True, depth=0.02, ball=0.02),
    "flesh-on-bone": Revolved(pad(0.1, 0.02), RUBBER, on_top(0.02, 0.03, 0.05), 0.005, True, depth=0.008, ball=0.02),
}
