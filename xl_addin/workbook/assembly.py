"""Putting the sheets together."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from io import BytesIO

from xlsxwriter import Workbook

from brakepct.core.rulebooks.shelf import rulebooks
from brakepct.xl_addin.workbook import calculator, guide, printed, route, wagons
from brakepct.xl_addin.workbook.blocks import DATA_SHEET
from brakepct.xl_addin.workbook.library import add_functions, version_text
from brakepct.xl_addin.workbook.page import Page
from brakepct.xl_addin.workbook.self_check import add_self_check
from brakepct.xl_addin.workbook.spills import settle_spills
from brakepct.xl_addin.workbook.styles import Styles


def workbook_content(today: date) -> bytes:
    """Return the .xlsx file."""
    layouts: dict[str, tuple[Sequence[float], Callable[[Page], None]]] = {
        "Calculator": (calculator.WIDTHS, calculator.add_calculator),
        "Wagon list": (wagons.WIDTHS, wagons.add_wagon_list),
        "Route": (route.WIDTHS, route.add_route),
        "Guide": (guide.WIDTHS, partial(guide.add_guide, today=today)),
    }
    for edition in rulebooks().values():
        add_tables = partial(printed.add_tables, book=edition)
        layouts[edition.id] = (printed.printed_widths(edition), add_tables)

    buffer = BytesIO()
    book = Workbook(buffer, {"in_memory": True})
    book.set_properties({"title": "Brake percentages", "comments": version_text()})
    styles = Styles(book)
    sheets = [book.add_worksheet(name) for name in layouts]
    data = book.add_worksheet(DATA_SHEET)
    known = add_functions(book, data, styles.bold, today)
    add_self_check(data, styles, known)
    data.protect()
    for sheet, (widths, lay_out) in zip(sheets, layouts.values(), strict=True):
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        page = Page(sheet, styles, known, len(widths))
        lay_out(page)
        page.finish()
    book.close()
    return settle_spills(buffer.getvalue())
