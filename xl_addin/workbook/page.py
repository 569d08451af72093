"""A sheet in the making: its cells by name, and formulas with the values they first show."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from xlsxwriter.utility import xl_range_abs, xl_rowcol_to_cell

from brakepct.xl_addin.workbook.formulas import stored
from brakepct.xl_addin.workbook.sheet_data import NOTHING
from brakepct.xl_addin.workbook.spills import write_spilled
from brakepct.xl_addin.workbook.styles import Styles

Shown = int | float | Decimal | str | None  # None is a dash.
Area = tuple[int, int, int, int]  # First row and column, last row and column.

_A4 = 9
_STRAY_ROWS = 5000


class Input(NamedTuple):
    """A cell, or a column of cells, for the user to fill."""

    name: str
    label: str
    hint: str
    choices: Sequence[object] | str = ()  # The drop-down: its items, or a reference to them.


class Page:
    """Formulas may use `@name` for any cell of the page, whichever was laid out first."""

    def __init__(self, sheet: Any, styles: Styles, known: Mapping[str, str], width: int) -> None:
        self.sheet, self.styles = sheet, styles
        self._known = dict(known)
        self.width = width
        self._formulas: list[tuple[int, int, str, Sequence[Shown], Any]] = []
        # Steps that the reader need not see are kept in hidden columns.
        self._steps, self._step_columns = 0, 1
        sheet.hide_gridlines(2)
        sheet.set_paper(_A4)
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&C&F&RPage &P of &N")

    def text(self, row: int, text: str, style: Any, height: int | None = None) -> None:
        """Write a text across the page."""
        self.sheet.merge_range(row, 0, row, self.width - 1, "", style)
        self.sheet.write_string(row, 0, text, style)
        self.sheet.set_row(row, height)

    def banner(self, area: Area, name: str, formula: str, shown: str, style: Any) -> None:
        """Show a formula in merged cells, by way of a step: they can hold no array formula."""
        self.step(name, formula, shown)
        self.sheet.merge_range(*area, "", style)
        cannot = "This spreadsheet program cannot work the sheet out."
        self.sheet.write_formula(
            *area[:2], f'IFERROR({self._known[name]},"{cannot}")', style, shown
        )

    def ask(
        self, row: int, column: int, field: Input, values: Sequence[object], rows: int = 1
    ) -> None:
        """Make cells to be filled in, with what they hold at first."""
        style = self.styles.date_input if field.name == "date" else self.styles.input
        last = row + rows - 1
        self.sheet.write_column(row, column, [None] * rows, style)
        for at, value in enumerate(values, row):
            self.sheet.write_string(at, column, str(value), style)
        self._name(field.name, row, column, rows)
        # The formulas judge what is typed, and say why they refuse it. The list only offers.
        rule: dict[str, object] = {
            "validate": "any",
            "input_title": field.label[:32],
            "input_message": field.hint,
        }
        if isinstance(field.choices, str):
            rule |= {"validate": "list", "source": f"={stored(field.choices, self._known)}"}
        elif field.choices:
            rule |= {"validate": "list", "source": list(map(str, field.choices))}
        self.sheet.data_validation(row, column, last, column, rule | {"show_error": False})

    def work(
        self,
        row: int,
        column: int,
        name: str,
        formula: str,
        shown: Sequence[Shown],
        style: Any = None,
    ) -> None:
        """Add a formula, which spills down over as many cells as it shows."""
        self._name(name, row, column, len(shown))
        self._formulas.append((row, column, formula, shown, style))

    def step(self, name: str, formula: str, shown: Shown) -> None:
        """Add a hidden formula."""
        self.work(self._steps, self.width + 1, name, formula, [shown])
        self.sheet.write_string(self._steps, self.width, name)
        self._steps += 1

    def step_column(self, row: int, name: str, formula: str, shown: Sequence[Shown]) -> None:
        """Add a hidden formula beside a list."""
        self._step_columns += 1
        self.work(row, self.width + self._step_columns, name, formula, shown)
        self.sheet.write_string(row - 1, self.width + self._step_columns, name)

    def close_list(self, first: int, rows: int, inputs: int) -> None:
        """End a list: name its first row, and watch for entries below it, which it would miss."""
        end = first + rows
        self.text(
            end, "End of the list. For more rows, insert them above the last one.", self.styles.hint
        )
        self.step("strays", f"COUNTA({xl_range_abs(end + 1, 0, end + _STRAY_ROWS, inputs - 1)})", 0)
        self.step("first_row", f"ROW({xl_rowcol_to_cell(first - 1, 0, True, True)}) + 1", first + 1)
        self.sheet.repeat_rows(first - 1)
        self.sheet.print_area(0, 0, end, self.width - 1)

    def finish(self) -> None:
        """Write the formulas, and lock all but the cells to be filled in."""
        for row, column, formula, shown, style in self._formulas:
            first, *rest = (NOTHING if value is None else value for value in shown)
            cells = (row, column, row + len(rest), column)
            self.sheet.write_dynamic_array_formula(
                *cells, stored(formula, self._known), style, first
            )
            for at, value in enumerate(rest, row + 1):
                write_spilled(self.sheet, at, column, value, style)
        hidden = (self.width, self.width + self._step_columns)
        self.sheet.set_column(*hidden, None, None, {"hidden": True})
        self.sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        self.sheet.protect("", {"insert_rows": True, "format_rows": True, "format_columns": True})

    def _name(self, name: str, row: int, column: int, rows: int) -> None:
        self._known[name] = xl_range_abs(row, column, row + rows - 1, column)
