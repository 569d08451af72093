"""Finding the list in a file: its headings, and the rows under them."""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import chain, islice, pairwise, zip_longest
from typing import Literal, NamedTuple, TypeVar

from brakepct.core.errors import BrakeError, InvalidError, UnclearError, excerpt
from brakepct.core.files.headings import HEADER_SEARCH_ROWS, Column, read_heading
from brakepct.core.files.sheets import WIDEST_ROW, Sheet, read_sheets
from brakepct.core.models import Note, note
from brakepct.core.reading.numbers import parse_digits, tidy
from brakepct.core.reading.values import as_decimal, is_blank, split_quantity

Kind = Literal["wagons", "sections", "profile"]
Value = TypeVar("Value")

# A row of headings has a role from each set.
_SIGNS: dict[Kind, tuple[set[str], ...]] = {
    "wagons": ({"braked"}, {"mass", "gross", "tare", "load"}),
    "sections": ({"gradient"},),
    "profile": ({"km"}, {"height"}),
}
LONGEST_LABEL = 200
MOST_LINES = 250_000  # Blank ones included.
_SCIENTIFIC = re.compile(r"-?[0-9](?:[.,][0-9]+)?[eE][+-][0-9]{2}")
_POWERS = {"t": 0, "kg": -3, "m": 0, "mm": -3, "km": 3, "kmh": 0}


class Row(NamedTuple):
    """A row under the headings, numbered as a spreadsheet shows it."""

    number: int
    cells: list[object]
    after_blank: bool

    def cell(self, column: Column | None) -> object:
        """Return a cell, or None if it is blank or there is no such column."""
        if column is None or column.position >= len(self.cells):
            return None
        value = self.cells[column.position]
        return None if is_blank(value) else value

    def read(self, column: Column, reader: Callable[[object], Value]) -> Value:
        """Read a cell that must not be blank. A refusal names the row and the column."""
        value = self.cell(column)
        try:
            if value is None:
                raise InvalidError("blank_cell")
            if isinstance(value, str) and _SCIENTIFIC.fullmatch(value):
                value = Decimal(value.replace(",", "."))
            return reader(value)
        except BrakeError as error:
            raise self.refusing(column, error) from None

    def optional(self, column: Column | None, reader: Callable[[object], Value]) -> Value | None:
        """Read a cell that may be blank."""
        return None if column is None or self.cell(column) is None else self.read(column, reader)

    def label(self, columns: list[Column], joiner: str = " ") -> str:
        """Return the cells that name this row, as one line. A workbook gives 1 as 1.0."""
        cells = (cell for column in columns if (cell := self.cell(column)) is not None)
        shown = (int(c) if isinstance(c, float) and c.is_integer() else c for c in cells)
        return excerpt(joiner.join(str(cell).strip() for cell in shown), LONGEST_LABEL)

    def refusing(self, column: Column, error: BrakeError) -> BrakeError:
        """Return the error, placed at a cell of this row."""
        return error.adding(
            place=note("cell", row=self.number, column=column.heading or column.position + 1),
            missing=(),
        )


@dataclass(frozen=True)
class Listing:
    """A list of vehicles, sections or points."""

    kind: Kind
    columns: list[Column]
    rows: Iterator[Row]

    def column(self, role: str, units: Collection[str] = ()) -> Column | None:
        """Return the one column with a role, after checking the unit in its heading."""
        found = self.all_columns(role, units)
        if len(found) > 1:
            raise UnclearError("column_twice", headings=tuple(c.heading for c in found))
        return next(iter(found), None)

    def all_columns(self, role: str, units: Collection[str] = ()) -> list[Column]:
        """Return every column with a role."""
        found = [column for column in self.columns if column.role == role]
        for column in found:
            if column.unit is not None and column.unit not in units:
                raise UnclearError("column_unit", heading=column.heading)
        return found

    def unused(self, roles: Collection[str | None]) -> list[Note]:
        """Return a note that names the columns which play no part."""
        headings = tuple(
            c.heading for c in self.columns if c.heading and not (c.role and c.role in roles)
        )
        return [note("columns_unused", headings=headings[:10])] if headings else []


def measure(column: Column, field: str, units: Collection[str]) -> Callable[[object], Decimal]:
    """Return a reader of cells in tonnes, metres or km/h, by the cell's unit or the heading's."""

    def read(value: object) -> Decimal:
        unit = column.unit
        if isinstance(value, str):
            sign, digits, own = split_quantity(value, field)
            unit = own or unit
            if own and own not in units:
                raise InvalidError("wrong_unit", field=field, value=excerpt(value))
            grouped = unit in ("kg", "mm") or (field == "distance_m" and unit != "km")
            number = parse_digits(digits, field, "thousands" if grouped else "decimal")
            number = -number if sign == "-" else number
        else:
            number = as_decimal(value, field)
        return tidy(number.scaleb(_POWERS[unit] if unit else 0), field)

    return read


def find_listing(data: bytes, kinds: Collection[Kind]) -> Listing:
    """Return the one list in a file that is of one of the kinds."""
    found = {sheet.name: hit for sheet in read_sheets(data) if (hit := _listing(sheet, kinds))}
    if len(found) > 1:
        raise UnclearError("several_sheets", names=tuple(map(excerpt, found))[:10])
    if not found:
        wanted = "any" if len(kinds) == len(_SIGNS) else "wagons" if "wagons" in kinds else "route"
        raise InvalidError(f"no_headings_{wanted}", limit=HEADER_SEARCH_ROWS)
    return next(iter(found.values()))


def _kind(columns: list[Column], kinds: Collection[Kind]) -> Kind | None:
    roles = {column.role for column in columns}
    return next((k for k in _SIGNS if k in kinds and all(roles & s for s in _SIGNS[k])), None)


def _listing(sheet: Sheet, kinds: Collection[Kind]) -> Listing | None:
    top = list(islice(sheet.rows, HEADER_SEARCH_ROWS + 1))
    for index, (cells, below) in enumerate(pairwise([*top, []])):
        columns, next_columns, height = _columns(cells), _columns(below), 1
        if _kind(next_columns, kinds) and _known(next_columns) > _known(columns):
            continue  # A title may hold a known word.
        stacked = _stacked(cells[:WIDEST_ROW], below[:WIDEST_ROW])
        if _known(stacked) >= _known(columns) and _kind(stacked, kinds):
            columns, height = stacked, 2
        # So may a line of summary, but beside a figure.
        if (kind := _kind(columns, kinds)) and sum(map(_is_figure, cells)) < _known(columns):
            body = enumerate(chain(top[index + height :], sheet.rows), index + height + 1)
            return Listing(
                kind, columns, _rows(body, top[index : index + height], columns, sheet.separator)
            )
    return None


def _columns(cells: list[object]) -> list[Column]:
    columns = [read_heading(position, cell) for position, cell in enumerate(cells[:WIDEST_ROW])]
    roles = {column.role for column in columns}
    if "height" in roles and not roles & {"km", "gradient"}:
        # In a profile, "distance [km]" and "position [m]" are the place on the line.
        along = ("distance", "ordinal")
        return [c._replace(role="km") if c.role in along and c.unit else c for c in columns]
    return columns


def _known(columns: list[Column]) -> int:
    return sum(column.role is not None for column in columns)


def _is_figure(cell: object) -> bool:
    return str(cell).strip().lstrip("+-")[:1].isdigit()


def _stacked(upper: list[object], lower: list[object]) -> list[Column]:
    """Read two rows as one, as with "Bremsgewicht" over "P" and "G", or a row of units."""
    if all(map(is_blank, lower)) or any(map(_is_figure, lower)):
        return []
    columns, spanning = [], ""
    for position, (above, below) in enumerate(zip_longest(upper, lower, fillvalue="")):
        spanning = str(above) if not is_blank(above) else "" if is_blank(below) else spanning
        column = read_heading(position, f"{spanning} {below}")
        alone = read_heading(position, above).role
        if alone and column.role != alone and not (column.role and alone == "mass"):
            return []  # The lower row is no part of the headings.
        columns.append(column if column.role else read_heading(position, f"{above} {below}"))
    told = {column[2:] for column in columns} - {column[2:] for column in _columns(upper)}
    return columns if told or sum(not is_blank(cell) for cell in lower) > 1 else []


def _rows(
    body: Iterator[tuple[int, list[object]]],
    headings: list[list[object]],
    columns: list[Column],
    separator: str,
) -> Iterator[Row]:
    width, after_blank, first = max(map(len, headings)), False, True
    for number, cells in body:
        if number > MOST_LINES:
            raise InvalidError("too_many_rows", limit=MOST_LINES)
        if all(map(is_blank, cells)):
            after_blank = True
            continue
        if cells in headings or (first and _numbers_columns(cells)):
            continue
        # An unquoted decimal comma shifts every cell after it.
        extra = cells[width:]
        shifted = separator == "," and (extra or _ends_in_stray_figure(cells, columns))
        if shifted or (separator and not all(map(is_blank, extra))):
            error = InvalidError("row_too_wide")
            raise error.adding(place=note("row", row=number))
        yield Row(number, cells, after_blank)
        after_blank = first = False


def _ends_in_stray_figure(cells: list[object], columns: list[Column]) -> bool:
    """Say whether the last cell is a bare number under "Remarks"."""
    in_remarks = len(cells) == len(columns) and columns[-1].role == "remarks"
    return in_remarks and str(cells[-1]).strip().isdecimal() and len(str(cells[-1])) < 4


def _numbers_columns(cells: list[object]) -> bool:
    """Forms number their columns 1, 2, 3, … under the headings."""
    filled = [str(cell).strip().removesuffix(".0") for cell in cells if not is_blank(cell)]
    return len(filled) > 3 and filled == [str(n) for n in range(1, len(filled) + 1)]
