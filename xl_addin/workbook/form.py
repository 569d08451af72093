"""The top of a working sheet: its title, its verdict, and the cells that describe the journey."""

from collections.abc import Mapping, Sequence

from xlsxwriter.utility import xl_rowcol_to_cell

from brakepct.core.models import Answer
from brakepct.core.rulebooks.shelf import rulebooks
from brakepct.core.wording.answers import describe
from brakepct.xl_addin.workbook.messages import JOINT, template
from brakepct.xl_addin.workbook.page import Input, Page, Shown
from brakepct.xl_addin.workbook.reading_data import DIRECTIONS, KINDS
from brakepct.xl_addin.workbook.self_check import NOT_RUN, PASSED, STATUS

FIRST_FORM_ROW = 5
LISTED_MODES = ("G", "P", "R", "R+Mg", "I", "II", "hand")
# The last two arguments of the functions, from the cells for the kind of train and its size.
SIZES = """brakepct.size_if(@train, @kind.freight, @length),
    brakepct.size_if(@train, @kind.passenger, @axles_given)"""

RULEBOOK = Input(
    "rulebook",
    "Rulebook",
    "PL, PL-NG, CZ and TR mean the edition in force on the date. A full id pins one. Blank is PL.",
    "@names.name",
)
DATE = Input("date", "Date", "The day of the run, such as 2025-12-14. Blank is today.")
MODE = Input(
    "mode",
    "Brake mode",
    "P, R, R+Mg and I are fast-acting. G, II and hand brakes are slow-acting.",
    LISTED_MODES,
)
GRADIENT = Input(
    "gradient",
    "Ruling gradient (‰)",
    "Level track is 0, never a blank. A sign is ignored. Write a gradient under 0.5 with ‰.",
)
DIRECTION = Input(
    "uphill", "Direction", "Whether the track falls (down) or rises (up).", DIRECTIONS
)
SPEED = Input("speed", "Speed (km/h)", "A speed between two columns is read at the higher.")
TRAIN = (
    Input(
        "train",
        "Kind of train (Czechia)",
        "Needed for κ under CZ-2017, and for mode I under CZ-ANNEX6.",
        KINDS,
    ),
    Input(
        "length",
        "Train length (m, Czechia)",
        "Needed for κ under CZ-2017, and for freight in mode I under CZ-ANNEX6.",
    ),
    Input(
        "axles_given", "Axles (Czechia)", "Needed for a passenger train in mode I under CZ-ANNEX6."
    ),
)


def distance_input() -> Input:
    """Return the cell for the braking distance, which offers every one that has a table."""
    books = rulebooks().values()
    metres = sorted({distance for book in books for distance in book.distances_m})
    areas = sorted({area for book in books for area in book.spec.rules.areas_m})
    hint = "That of the line section. In Turkey, the signalling area will do."
    return Input("distance", "Braking distance (m)", hint, (*metres, *areas))


def explanation(answer: Answer) -> str:
    """Return what BRAKE_EXPLAIN gives for a look-up that has a figure."""
    words = describe(answer)
    return JOINT.join((words.headline, words.understood, words.source, *words.notes))


def add_head(page: Page, title: str, verdict: str, shown: str) -> None:
    """Write the title and the verdict, which is withheld if this Excel fails the self-check."""
    sheet, styles = page.sheet, page.styles
    page.text(0, title, styles.title)
    page.text(1, f"{template('answer.disclaimer')} Fill in the yellow cells.", styles.prose)
    page.text(2, "", styles.hint)
    sheet.write_formula(2, 0, STATUS, styles.hint, NOT_RUN)
    passed = f'EXACT(LEFT({STATUS}, {len(PASSED)}), "{PASSED}")'
    guarded = (
        f"IF({passed}, IFERROR({verdict}, @no_verdict & @error_in_cell), @no_verdict & {STATUS})"
    )
    page.banner((3, 0, 3, page.width - 1), "verdict", guarded, shown, styles.verdict)
    sheet.set_row(3, 56)
    cell = xl_rowcol_to_cell(3, 0, True, True)
    colours = (
        (f'EXACT(LEFT({cell},3),"NOT")', styles.bad),
        (f'OR(EXACT(LEFT({cell},3),"No "),ISNUMBER(FIND("CHECK",{cell})))', styles.warning),
        (f'EXACT(LEFT({cell},3),"Suf")', styles.good),
    )
    for test, style in colours:
        rule = {"type": "formula", "criteria": test, "format": style, "stop_if_true": True}
        sheet.conditional_format(cell, rule)


def add_inputs(page: Page, fields: Sequence[Input], example: Mapping[str, object]) -> None:
    """Write a label and a cell for each field, down the left of the page."""
    for row, field in enumerate(fields, FIRST_FORM_ROW):
        page.sheet.write_string(row, 0, field.label, page.styles.label)
        page.ask(row, 1, field, [example[field.name]] if field.name in example else [])


def add_outputs(
    page: Page, outputs: Sequence[tuple[str, str, str, Shown]], labels: int, column: int
) -> None:
    """Write a label and a figure for each name, label, formula and value, down the right."""
    for row, (name, label, formula, shown) in enumerate(outputs, FIRST_FORM_ROW):
        page.sheet.write_string(row, labels, label, page.styles.label)
        page.work(row, column, name, f"IFERROR({formula}, @nothing)", [shown], page.styles.result)
