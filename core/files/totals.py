"""Telling totals and footers from vehicles. A total is checked, and never added in."""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from brakepct.core.errors import BrakeError, UnclearError, excerpt
from brakepct.core.files.headings import Column
from brakepct.core.files.listing import Row
from brakepct.core.files.remarks import is_total
from brakepct.core.models import Note, Vehicle, note
from brakepct.core.reading.values import is_blank

Readers = dict[Column, Callable[[object], Decimal]]


class SortedRows(NamedTuple):
    """The rows of a list by what they are."""

    vehicles: list[Row]
    totals: list[Row]
    notes: list[Note]


def _figure(row: Row, column: Column, readers: Readers) -> Decimal | None:
    try:
        return row.optional(column, readers[column])
    except BrakeError:
        return None


def _figures(row: Row, readers: Readers) -> dict[Column, Decimal]:
    return {c: figure for c in readers if (figure := _figure(row, c, readers)) is not None}


def _sum(rows: Sequence[Row], column: Column, readers: Readers) -> Decimal:
    return sum((_figure(row, column, readers) or Decimal(0) for row in rows), Decimal(0))


def sort_rows(rows: list[Row], readers: Readers, labels: list[Column]) -> SortedRows:
    """Sort the rows. Whatever is not plainly a total or a footer is a vehicle."""
    found = SortedRows([], [], [])
    last = max((row.number for row in rows if _figures(row, readers)), default=0)
    in_footer = False
    for row in rows:
        filled = [cell for cell in row.cells if not is_blank(cell)]
        first = str(filled[0]).strip()
        if _says_total(row, labels):
            found.totals.append(row)
            in_footer = row.number >= last
        elif row.number > last and not first[0].isdigit():
            in_footer |= row.after_blank and len(filled) == 1 and " " in first
            if in_footer:
                text = excerpt(" ".join(map(str, filled)), 80)
                found.notes.append(note("row_not_read", row=row.number, value=text))
            else:
                found.vehicles.append(row)
        elif row.number == last and _is_bare_total(row, found, readers, labels):
            found.totals.append(row)
            in_footer = True
        else:
            found.vehicles.append(row)
    return found


def _says_total(row: Row, labels: list[Column]) -> bool:
    """Look for the word where a label would stand. A numbered row is always a vehicle."""
    named = {column: cell for column in labels if (cell := row.cell(column)) is not None}
    if any(c.role == "ordinal" and str(cell).strip()[0].isdigit() for c, cell in named.items()):
        return False
    return any(map(is_total, [row.cells[0], *named.values()] if named else row.cells))


def _is_bare_total(row: Row, found: SortedRows, readers: Readers, labels: list[Column]) -> bool:
    """Judge a last row that no word marks as a total."""
    above = found.vehicles
    figures = {c: figure for c, figure in _figures(row, readers).items() if figure}
    if len(above) < 2 or not figures:
        return False
    sums = {column: _sum(above, column, readers) for column in figures}
    # Braked mass may be summed with or without the cut-out brakes, so it proves nothing.
    telling = [column for column in figures if column.role != "braked"] or list(figures)
    equal = all(_agrees(figures[column], sums[column]) for column in telling)
    if any(row.cell(column) is not None for column in labels):
        if equal and figures == sums:
            found.notes.append(note("maybe_total", row=row.number))
        return False
    if any(above[-1].cell(column) is not None for column in labels):
        return equal or all(2 * figures[column] > sums[column] for column in telling)
    if equal:
        raise UnclearError("maybe_total").adding(place=note("row", row=row.number))
    return False


def _agrees(total: Decimal, summed: Decimal) -> bool:
    """A total may be rounded at its last written digit."""
    return abs(total - summed) < Decimal(1).scaleb(min(int(total.as_tuple().exponent), 0))


def check_totals(found: SortedRows, vehicles: list[Vehicle], readers: Readers) -> None:
    """Refuse a total that the rows do not add up to: a row may be missing or mistyped."""
    figures = {row.number: _figures(row, readers) for row in found.vehicles}
    previous = 0
    for total in found.totals:
        above = [v for v in vehicles if v.row < total.number]
        groups = (vehicles, [v for v in above if v.row > previous], above)
        for column, stated in _figures(total, readers).items():
            sums = [
                sum((figures[v.row].get(column, Decimal(0)) for v in part), Decimal(0))
                for group in groups
                for part in _parts(group, column)
            ]
            if not any(_agrees(stated, each) for each in sums):
                error = UnclearError("total_differs", stated=stated, summed=sums[0])
                raise total.refusing(column, error)
        previous = total.number


def _parts(vehicles: list[Vehicle], column: Column) -> Iterator[list[Vehicle]]:
    """Yield the ways people sum a column: with or without locomotives and cut-out brakes."""
    for counted in (vehicles, [v for v in vehicles if v.role != "locomotive"]):
        if column.role == "braked":
            yield [v for v in counted if not v.cut_out]
        yield counted
