"""Rulebooks as loaded from their folders. A grid is read when it is first needed."""

import tomllib
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache, cached_property
from itertools import combinations
from pathlib import Path

from pydantic import ValidationError

from brakepct import tables
from brakepct.core.rulebooks.grid import Grid, Position, TableDataError, read_grid
from brakepct.core.rulebooks.schema import DoubtfulCell, RulebookSpec, TableSpec


@dataclass(frozen=True, eq=False)
class Table:
    """A table's description and its figures."""

    spec: TableSpec
    folder: Path
    labels_in_file: set[str]
    doubtful: dict[Position, DoubtfulCell]

    @cached_property
    def grid(self) -> Grid:
        """The figures, checked, without any columns that these brakes may not use."""
        path = self.folder / self.spec.grid
        falling = [at for at, cell in self.doubtful.items() if cell.next_row_is_lower]
        grid = read_grid(path, self.spec, self.labels_in_file, falling)
        for gradient, speed in self.doubtful:
            if gradient not in grid.rows or speed not in grid.speeds:
                raise TableDataError(f"{path}: no doubtful cell at {gradient} ‰, {speed} km/h")
        return grid


@dataclass(frozen=True, eq=False)
class Rulebook:
    """One edition of one set of tables."""

    id: str
    spec: RulebookSpec
    tables: tuple[Table, ...]

    @cached_property
    def distances_m(self) -> tuple[int, ...]:
        """Every braking distance that has a table."""
        return tuple(sorted({d for table in self.tables for d in table.spec.distances_m}))

    @property
    def cited(self) -> str:
        """The id with its source in short."""
        return f"{self.id} ({self.spec.citation})"

    def on_single_copy(self, table: Table, at: Position) -> bool:
        """Say whether a figure rests on one copy of its table."""
        return self.spec.single_copy == "all" or at in table.grid.starred

    def in_force(self, day: date) -> bool:
        """Say whether the edition applies on a day. An undated one always does."""
        return (self.spec.in_force_from or date.min) <= day <= (self.spec.in_force_to or date.max)


def load_rulebook(folder: Path) -> Rulebook:
    """Read one folder's description."""
    path = folder / "rulebook.toml"
    try:
        text = path.read_text("utf-8-sig")
        spec = RulebookSpec.model_validate(tomllib.loads(text, parse_float=Decimal))
    except ValidationError as error:
        faults = (f"{'.'.join(map(str, e['loc']))}: {e['msg']}" for e in error.errors())
        raise TableDataError(f"{path}: {'; '.join(faults)}") from None
    except (OSError, ValueError) as error:
        raise TableDataError(f"{path}: {error}") from None
    loaded = []
    for table in spec.tables:
        own = (c for c in spec.doubtful if (c.table, c.brakes) == (table.name, table.brakes))
        labels = {other.lines for other in spec.tables if other.grid == table.grid}
        loaded.append(
            Table(table, folder, labels, {(c.gradient_permille, c.speed_kmh): c for c in own})
        )
    return Rulebook(folder.name.upper(), spec, tuple(loaded))


def load_shelf(root: Path) -> dict[str, Rulebook]:
    """Read every rulebook folder under `root`, by id."""
    folders = sorted(p for p in root.iterdir() if p.is_dir() and p.name[0].isalpha())
    books = {book.id: book for book in map(load_rulebook, folders)}
    for one, other in combinations(books.values(), 2):
        start = max(book.spec.in_force_from or date.min for book in (one, other))
        if one.spec.family == other.spec.family and one.in_force(start) and other.in_force(start):
            raise TableDataError(f"{root}: {one.id} and {other.id} are both in force on {start}")
    for book in books.values():
        if (named := book.spec.rules.note_if_higher_in) and named not in books:
            raise TableDataError(f"{root / book.id}: note_if_higher_in: no rulebook {named}")
    return books


@cache
def rulebooks() -> dict[str, Rulebook]:
    """Return the rulebooks that ship with the package, by id."""
    return load_shelf(Path(tables.__file__).parent)
