"""The guide: the functions, and how to use them in another workbook."""

import tomllib
from datetime import date
from pathlib import Path

from brakepct.xl_addin.workbook.library import version_text
from brakepct.xl_addin.workbook.page import Page

WIDTHS = (36, 32, 40)
_CHARACTERS_A_LINE, _LINE_HEIGHT = 112, 15


def add_guide(page: Page, today: date) -> None:
    """Lay the guide out."""
    guide = tomllib.loads(Path(__file__).with_name("guide.toml").read_text("utf-8"))
    sheet, styles = page.sheet, page.styles

    def paragraph(row: int, text: str) -> None:
        page.text(row, text, styles.prose, _LINE_HEIGHT * (len(text) // _CHARACTERS_A_LINE + 1) + 3)

    page.text(0, "Guide", styles.title)
    paragraph(1, f"{version_text()} Written on {today}; a later amendment is not in it.")
    example = "Example; with semicolons for Polish, Czech and Turkish settings"
    sheet.write_row(3, 0, ("Function", "Gives", example), styles.heading)
    sheet.set_row(3, 2 * _LINE_HEIGHT + 3)
    for row, function in enumerate(guide["functions"], 4):
        forms = dict.fromkeys(f"={function['example']}".replace(",", mark) for mark in ",;")
        for column, text in enumerate((function["call"], function["gives"], "\n".join(forms))):
            sheet.write_string(row, column, text, styles.boxed)
        sheet.set_row(row, 2 * _LINE_HEIGHT + 3)
    for title, lines in guide["sections"].items():
        row += 2
        page.text(row, title, styles.subtitle)
        for line in lines:
            row += 1
            paragraph(row, line)
    sheet.print_area(0, 0, row, len(WIDTHS) - 1)
