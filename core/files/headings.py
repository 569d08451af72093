"""What a column's heading says."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from brakepct.core.errors import excerpt
from brakepct.core.files.words import meanings

HEADER_SEARCH_ROWS = 50
LONGEST_HEADING = 100
# "Wagon mass" is a mass: these name a column only when nothing else in the heading does.
_WEAK = ("name", "ordinal")


class Column(NamedTuple):
    """A column of a sheet. Its role is a [column] of vocabulary.toml, or None if unknown."""

    position: int
    heading: str
    role: str | None = None
    unit: str | None = None
    mode: str | None = None  # Of a column of braked mass.


@lru_cache(maxsize=1024)
def _understand(heading: str) -> tuple[str | None, str | None, str | None]:
    found: dict[str, list[str]] = {"column": [], "unit": [], "mode": [], "spare": [], "unknown": []}
    for kind, meaning in meanings(heading, found):
        found[kind].append(meaning)
    roles, units, modes = (list(dict.fromkeys(found[kind])) for kind in ("column", "unit", "mode"))
    roles = [role for role in roles if role not in _WEAK] or roles[-1:]
    if units[:1] == ["km"] and set(roles) <= {"ordinal"}:
        roles, units = ["km"], units[-1:]
    if len(roles) == 2 and "mass" in roles and {*roles} & {"gross", "tare", "load", "braked"}:
        roles.remove("mass")
    if not roles and (len(modes) == 1 or units == ["m"]):
        roles = ["braked" if modes else "height"]
    if roles == ["speed"]:
        found["unknown"] = []  # Any speed is a limit of some kind, and must not be missed.
    if roles in (["mode"], ["state"]):
        modes = []  # As in "Mode (G/P)".
    if found["unknown"] or len(roles) != 1 or len(units) > 1 or (modes and roles != ["braked"]):
        return None, None, None
    return roles[0], next(iter(units), None), modes[0] if len(modes) == 1 else None


def read_heading(position: int, cell: object) -> Column:
    """Return the column that a cell heads."""
    heading = " ".join(str(cell)[: LONGEST_HEADING + 1].split())
    if not isinstance(cell, str) or len(cell) > LONGEST_HEADING:
        return Column(position, excerpt(heading))
    return Column(position, excerpt(heading), *_understand(heading))


def count_known(cells: Iterable[object]) -> int:
    """Return how many cells are known headings."""
    return sum(read_heading(0, cell).role is not None for cell in cells)
