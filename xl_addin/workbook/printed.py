"""A rulebook's tables, laid out to be printed: a page each, with its source."""

from typing import cast

from brakepct.core.rulebooks.grid import Position
from brakepct.core.rulebooks.shelf import Rulebook, Table
from brakepct.core.rules.lookup import doubt_note
from brakepct.core.rules.scale import Scale
from brakepct.core.wording.answers import note_text
from brakepct.core.wording.tables import in_force_text, table_rows, table_title
from brakepct.xl_addin.workbook.messages import template
from brakepct.xl_addin.workbook.page import Page
from brakepct.xl_addin.workbook.sheet_data import NOTHING

_LEGEND = (
    "Required brake percentage. A dash: no value. Italic (starred): rests on a single copy "
    "of the table. Boxed in yellow: doubtful."
)
_CHARACTERS_A_COLUMN, _LINE_HEIGHT = 4.3, 15


def printed_widths(book: Rulebook) -> tuple[float, ...]:
    """Return the widths of the columns. Narrow tables are padded, so that pages scale alike."""
    return (9, *[3.7] * max(22, *(len(table.grid.speeds) for table in book.tables)))


def add_tables(page: Page, book: Rulebook) -> None:
    """Lay every table of an edition out, and then its lists of κ."""
    row, breaks = 0, []
    for table in book.tables:
        breaks.append(row)
        row = _add_table(page, book, table, row) + 1
    if book.spec.kappa:
        breaks.append(row)
        row = _add_kappas(page, book, row)
    page.sheet.set_h_pagebreaks(breaks[1:])
    page.sheet.print_area(0, 0, row, len(printed_widths(book)) - 1)
    page.sheet.set_margins(0.5, 0.5, 0.6, 0.7)


def _add_table(page: Page, book: Rulebook, table: Table, row: int) -> int:
    sheet, styles, spec = page.sheet, page.styles, table.spec
    scale = Scale(book, (table,), uphill=False)
    page.text(row, table_title(scale), styles.subtitle)
    serves = [_LEGEND]
    if spec.only_modes:
        serves.insert(0, f"Only for modes {', '.join(spec.only_modes)}.")
    if spec.freight_up_to_m:
        metres, axles = spec.freight_up_to_m, spec.passenger_up_to_axles
        serves.insert(0, f"For freight up to {metres} m, and passenger up to {axles} axles.")
    row = _add_lines(page, book, row + 1, [" ".join(serves)])
    (corner, *speeds), *body = table_rows(scale)
    sheet.write_row(row, 0, [corner, *speeds], styles.axis)
    for gradient, *percents in body:
        row += 1
        sheet.set_row(row, 16.5)
        sheet.write(row, 0, gradient, styles.axis)
        for column, (speed, percent) in enumerate(zip(speeds, percents, strict=True), 1):
            style, at = styles.figure, cast(Position, (gradient, speed))
            if at in table.doubtful:
                style = styles.doubtful
            elif percent and book.on_single_copy(table, at):
                style = styles.single_copy
            sheet.write(row, column, percent or NOTHING, style)
    doubts = [note_text(doubt_note(table, at)) for at in table.doubtful]
    return _add_lines(page, book, row + 1, [*doubts, *_sources(book)])


def _add_kappas(page: Page, book: Rulebook, row: int) -> int:
    sheet, styles = page.sheet, page.styles
    page.text(row, f"{book.cited}: coefficient κ, by train length", styles.subtitle)
    for index, kappas in enumerate(book.spec.kappa):
        left = 1 + 7 * index
        title = f"{kappas.train}, {template(f'mode.{kappas.brakes}')}"
        sheet.merge_range(row + 1, left, row + 1, left + 5, title, styles.axis)
        for at, (length, kappa) in enumerate(kappas.up_to_length_m.items(), row + 2):
            sheet.merge_range(at, left, at, left + 2, f"up to {length} m", styles.figure)
            sheet.merge_range(at, left + 3, at, left + 5, float(kappa), styles.figure)
    longest = max(len(kappas.up_to_length_m) for kappas in book.spec.kappa)
    return _add_lines(
        page, book, row + longest + 3, [template("note.kappa_borrowed"), *_sources(book)]
    )


def _sources(book: Rulebook) -> list[str]:
    spec = book.spec
    return [
        *(template(f"note.{code}") for code in spec.rules.standing_notes),
        f"Source: {spec.title}. In force: {in_force_text(book)}. {spec.provenance}",
        template("answer.disclaimer"),
    ]


def _add_lines(page: Page, book: Rulebook, row: int, lines: list[str]) -> int:
    # Excel does not fit the height of merged cells to their text.
    room = int(len(printed_widths(book)) * _CHARACTERS_A_COLUMN)
    for at, line in enumerate(lines, row):
        page.text(at, line, page.styles.prose, _LINE_HEIGHT * (len(line) // room + 1) + 2)
    return row + len(lines)
