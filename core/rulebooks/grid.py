"""Reading and checking one grid of figures."""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from brakepct.core.rulebooks.schema import TableSpec

Position = tuple[int, int]  # Gradient in ‰, speed in km/h.
Row = tuple[int | None, ...]


class TableDataError(Exception):
    """A file under `tables` is faulty. The message names the file and the place."""


@dataclass(frozen=True)
class Grid:
    """Percentages by gradient and speed; None is a dash."""

    speeds: tuple[int, ...]
    rows: dict[int, Row]
    starred: frozenset[Position]


def read_grid(
    path: Path, table: TableSpec, labels: Collection[str], may_fall_after: Collection[Position]
) -> Grid:
    """Read a table's lines. `labels` are those of all tables in the file."""
    try:
        grid = _parse(path.read_text("utf-8-sig"), table.lines, labels)
        speeds = tuple(speed for speed in grid.speeds if speed <= (table.up_to_kmh or speed))
        rows = {gradient: row[: len(speeds)] for gradient, row in grid.rows.items()}
        return _checked(Grid(speeds, rows, grid.starred), may_fall_after)
    except (OSError, ValueError) as error:
        raise TableDataError(f"{path}: {error}") from None


def _whole(text: str, place: str) -> int:
    if not (text.isascii() and text.isdigit()):
        raise ValueError(f"{place}: {text!r} is not a whole number")
    return int(text)


def _parse(text: str, label: str, labels: Collection[str]) -> Grid:
    speeds: tuple[int, ...] = ()
    rows: dict[int, Row] = {}
    starred = set()
    for number, line in enumerate(text.splitlines(), 1):
        if not line.strip() or line.startswith("#"):
            continue
        head, _, body = (part.split() for part in line.partition("|"))
        if not head or not body:
            raise ValueError(f"line {number}: expected a heading, '|' and the figures")
        if not speeds:
            speeds = tuple(_whole(word, f"line {number}") for word in body)
        elif (own := " ".join(head[1:])) not in labels:
            raise ValueError(f"line {number}: the label {own!r} belongs to no table")
        elif own == label:
            gradient = _whole(head[0], f"line {number}")
            place = f"line {number}, row {gradient} ‰"
            if gradient <= max(rows, default=-1):
                raise ValueError(f"{place}: gradients must rise")
            if len(body) != len(speeds):
                raise ValueError(f"{place}: {len(body)} cells under {len(speeds)} speeds")
            cells = dict(zip(speeds, body, strict=True))
            rows[gradient] = tuple(
                None
                if cell in ("-", "–")
                else _whole(cell.removesuffix("*"), f"{place}, {speed} km/h")
                for speed, cell in cells.items()
            )
            starred |= {(gradient, speed) for speed, cell in cells.items() if cell.endswith("*")}
    if not rows:
        raise ValueError(f"no rows labelled {label!r}")
    if list(speeds) != sorted(set(speeds)):
        raise ValueError("speeds must rise")
    return Grid(speeds, rows, frozenset(starred))


def _checked(grid: Grid, may_fall_after: Collection[Position]) -> Grid:
    for gradient, row in grid.rows.items():
        if 0 in row:
            raise ValueError(f"{gradient} ‰, {grid.speeds[row.index(0)]} km/h: 0 is no percentage")
        for speed, (slower, faster) in zip(grid.speeds[1:], pairwise(row), strict=True):
            _check_step(slower, faster, (gradient, speed), "speed")
    for gentler, steeper in pairwise(grid.rows):
        columns = zip(grid.speeds, grid.rows[gentler], grid.rows[steeper], strict=True)
        for speed, above, below in columns:
            if (gentler, speed) not in may_fall_after:
                _check_step(above, below, (steeper, speed), "gradient")
    return grid


def _check_step(before: int | None, after: int | None, at: Position, axis: str) -> None:
    if after is not None and (before is None or after < before):
        fault = "follows a hole" if before is None else f"falls from {before}"
        raise ValueError(f"{at[0]} ‰, {at[1]} km/h: {after} {fault} as the {axis} rises")
