"""Every printed cell, read from the grids without the project's loader."""

import tomllib
from functools import cache
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parent.parent
TABLES = ROOT / "tables"


class Printed(NamedTuple):
    rulebook: str
    table: str
    distance: int
    brakes: str
    gradient: int
    speed: int
    percent: int | None
    freight_length: int | None

    @property
    def mode(self):
        return "R" if self.brakes == "fast" else "G"


@cache
def printed_cells():
    cells = []
    for path in sorted(TABLES.glob("*/rulebook.toml")):
        for table in tomllib.loads(path.read_text("utf-8"))["tables"]:
            lines = (path.parent / table["grid"]).read_text("utf-8").splitlines()
            (_, speeds), *rows = (line.split("|") for line in lines if not line.startswith("#"))
            for head, body in rows:
                gradient, *label = head.split()
                if "".join(label) != table.get("lines", ""):
                    continue
                for speed, cell in zip(map(int, speeds.split()), body.split(), strict=True):
                    if speed <= table.get("up_to_kmh", speed):
                        place = (table["name"], table["distances_m"][0], table["brakes"])
                        percent = None if cell in "-–" else int(cell.rstrip("*"))
                        size = table.get("freight_up_to_m")
                        cells.append(
                            Printed(path.parent.name, *place, int(gradient), speed, percent, size)
                        )
    return cells
