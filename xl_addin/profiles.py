"""The ruling gradient from two ranges of a height profile."""

from collections.abc import Sequence
from decimal import Decimal

from brakepct.core.bulk import map_distinct
from brakepct.core.errors import InvalidError, missing
from brakepct.core.files.routes import read_height, read_km
from brakepct.core.reading import values
from brakepct.core.rules.editions import choose_edition
from brakepct.core.rules.profile import MOST_POINTS, ruling_gradient
from brakepct.core.rules.selection import braking_distance
from brakepct.xl_addin.errors import first_error
from brakepct.xl_addin.ranges import MOST_BLOCKS, Broadcast, ShapeError, as_rows, or_error

Points = list[tuple[Decimal, Decimal]]


def steepest(km: object, height: object, distance: object, rulebook: object) -> object:
    """Return a row of the steepest fall and rise for each distance and rulebook."""
    kms, heights = _vector(km), _vector(height)
    if error := first_error(*kms, *heights):
        return error
    call = Broadcast(distance, rulebook, most_cells=MOST_BLOCKS)
    points = or_error(_points, kms, heights)

    def row(*line: object) -> object:
        fault = first_error(*line, points if isinstance(points, str) else None)
        return fault or or_error(_fall_and_rise, points, *line)

    rows = map_distinct(row, *call.columns)
    if call.size == 1 and isinstance(rows[0], str):
        return rows[0]
    return [[found, found] if isinstance(found, str) else found for found in rows]


def _vector(value: object) -> Sequence[object]:
    rows = as_rows(value)
    if len(rows) > 1 and len(rows[0]) > 1:
        raise ShapeError("A profile's km and heights are each one column or one row.")
    return Broadcast(rows).columns[0]


def _points(kms: Sequence[object], heights: Sequence[object]) -> Points:
    """Read the points. A row with neither cell is passed over, so a range may have rows spare."""
    if len(kms) != len(heights):
        raise ShapeError("A profile needs as many heights as km.")
    rows = [row for row in zip(kms, heights, strict=True) if not all(map(values.is_blank, row))]
    if len(rows) > MOST_POINTS:
        raise InvalidError("too_many_rows", limit=MOST_POINTS)
    return [(read_km(km), read_height(height)) for km, height in rows]


def _fall_and_rise(points: Points, distance: object, rulebook: object) -> list[float]:
    line = values.read_line(distance, None, rulebook)
    book = choose_edition(line)
    if (distance_m := braking_distance(book, line)) is None:
        raise missing("distance_m")
    found = ruling_gradient(book, distance_m, points)
    return [float(found.fall.permille), float(found.rise.permille)]
