"""Writes the CalculiX input of each case that Supple is judged against, and solves it if asked."""

import argparse
import subprocess
from collections.abc import Callable
from functools import partial
from pathlib import Path

from cases import REVOLVED, SOLIDS, SPOT, SPOT_SCALE, Solid
from decks import Deck, revolved_deck, solid_deck
from meshes import bricks, tetrahedra

WEDGES = 180  # CalculiX gives the forces of a body of revolution for two degrees of it.


def brick_deck(solid: Solid) -> Deck:
    return solid_deck(solid, bricks(solid))


def solve(path: Path, deck: Deck) -> str:
    with path.with_suffix(".log").open("w") as log:
        subprocess.run(["ccx", path.stem], cwd=path.parent, stdout=log, check=False)
    _, *results = path.with_suffix(".dat").read_text().split("total force")
    rows = [line.split() for line in results[-1].splitlines() if line.strip()] if results else []
    if not rows or float(rows[0][-1]) != 1:
        raise SystemExit(f"{path}: CalculiX found no equilibrium; see {path.with_suffix('.log')}")
    moves = {int(row[0]) - 1: [float(value) for value in row[1:4]] for row in rows[3:]}
    force = f"{WEDGES * float(rows[1][1]):.5g} N on the floor, " * (path.stem in REVOLVED)
    return force + "probes move by " + " ".join("({:.7f}, {:.7f}, {:.7f})".format(*moves[probe]) for probe in deck.probes)


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev calculix", description=__doc__)
    parser.add_argument("cases", nargs="*", help="all, unless some are named")
    parser.add_argument("--to", type=Path, default=Path("build/calculix"), help="the folder to write to")
    parser.add_argument("--spot", type=Path, help="spot_triangulated.obj, for the case spot-sag")
    parser.add_argument("--solve", action="store_true", help="also run CalculiX, and print its answers")
    options = parser.parse_args()
    makers: dict[str, Callable[[], Deck]] = {name: partial(brick_deck, solid) for name, solid in SOLIDS.items()}
    makers |= {name: partial(revolved_deck, case) for name, case in REVOLVED.items()}
    if options.spot:
        makers["spot-sag"] = lambda: solid_deck(SPOT, tetrahedra(options.spot, SPOT_SCALE, SPOT.spacing))
    if unknown := set(options.cases) - set(makers):
        parser.error(f"there is no case {min(unknown)}; the cases are {', '.join(makers)}")
    options.to.mkdir(parents=True, exist_ok=True)
    for name in options.cases or makers:
        deck, path = makers[name](), options.to / f"{name}.inp"
        path.write_text(deck.text)
        print(f"{name}: {solve(path, deck) if options.solve else path}", flush=True)


if __name__ == "__main__":
    main()
