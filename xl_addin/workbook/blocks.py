"""The data sheet: lists side by side, and the references by which formulas reach them."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from xlsxwriter.utility import xl_range_abs

# Every name refers to this one sheet, so a copy of it carries the functions to another workbook.
DATA_SHEET = "brakepct"

Value = int | float | str
# A row's cells by column. A mapping is a group of columns, by heading.
Record = Mapping[str, Value | Mapping[Any, Value]]

_TITLE_ROW, _HEADING_ROW, _FIRST_ROW = 3, 4, 5


class Block(NamedTuple):
    """A list. Formulas call its columns `@name.column`, and a group's headings `….headings`."""

    name: str
    title: str
    records: list[Record]


def number_of(item: object, items: Iterable[object]) -> int:
    """Return an item's place in a list, counted from 1 as INDEX does."""
    return list(items).index(item) + 1


def write_blocks(sheet: Any, blocks: Iterable[Block], left: int, heading: Any) -> dict[str, str]:
    """Write the lists from a column rightwards, and return each reference by its name."""
    references = {}
    for block in blocks:
        sheet.write_string(_TITLE_ROW, left, block.title, heading)
        last_row = _FIRST_ROW + len(block.records) - 1
        for column, first in block.records[0].items():
            name = f"{block.name}.{column}"
            headings = list(first) if isinstance(first, Mapping) else [column]
            right = left + len(headings) - 1
            references[name] = _reference(_FIRST_ROW, left, last_row, right)
            references[f"{name}.headings"] = _reference(_HEADING_ROW, left, _HEADING_ROW, right)
            sheet.write_row(_HEADING_ROW, left, headings, heading)
            for row, record in enumerate(block.records, _FIRST_ROW):
                cells = record[column]
                _write(sheet, row, left, cells.values() if isinstance(cells, Mapping) else [cells])
            left = right + 1
        left += 1
    return references


def _reference(top: int, left: int, bottom: int, right: int) -> str:
    return f"{DATA_SHEET}!{xl_range_abs(top, left, bottom, right)}"


def _write(sheet: Any, row: int, left: int, cells: Iterable[Value]) -> None:
    for column, cell in enumerate(cells, left):
        if not isinstance(cell, str):
            sheet.write_number(row, column, cell)
        elif cell and sheet.write_string(row, column, cell):
            raise ValueError(f"A text of {len(cell)} characters does not fit in a cell.")
