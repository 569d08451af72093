"""The functions: their data sheet and their defined names."""

from datetime import date
from functools import cache
from importlib.metadata import version
from typing import Any

from brakepct.core.catalogue import MESSAGES
from brakepct.core.rulebooks.shelf import rulebooks
from brakepct.xl_addin.workbook.blocks import Block, write_blocks
from brakepct.xl_addin.workbook.formulas import HELPER_PREFIX, literal, named_formulas, stored
from brakepct.xl_addin.workbook.messages import JOINT, NO_VALUE
from brakepct.xl_addin.workbook.reading_data import reading_blocks, reading_constants
from brakepct.xl_addin.workbook.rule_data import Rules
from brakepct.xl_addin.workbook.sheet_data import sheet_constants

_FIRST_DATA_COLUMN = 6


def version_text() -> str:
    """Return what BRAKE_VERSION gives."""
    disclaimer = MESSAGES.say("en", "answer.disclaimer")
    return f"brakepct {version('brakepct')} workbook: {', '.join(rulebooks())}. {disclaimer}"


@cache
def _contents(today: date) -> tuple[list[Block], dict[str, str]]:
    rules = Rules(today)
    constants = {
        **MESSAGES.messages("en"),
        **reading_constants(),
        **rules.constants(),
        **sheet_constants(),
        "no_value": NO_VALUE,
        "joint": JOINT,
        "version": version_text(),
    }
    known = {name: literal(value) for name, value in constants.items()}
    # TODAY() makes Excel work out every formula again at each edit, so it must earn its place.
    now = "(TODAY() + 36526 - DATE(2000, 1, 1))"
    known["today"] = stored("@written_on" if rules.settled else now, known)
    return [*rules.blocks(), *reading_blocks()], known


def add_functions(book: Any, sheet: Any, heading: Any, today: date) -> dict[str, str]:
    """Fill the data sheet and define the names. Return what `@name` may stand for in a formula."""
    blocks, constants = _contents(today)
    known = constants | write_blocks(sheet, blocks, _FIRST_DATA_COLUMN, heading)
    for name, formula in named_formulas(known):
        if book.define_name(name, formula):
            raise ValueError(f"Excel does not allow the name {name}.")
        # XlsxWriter writes this flag, but has no option for it. Hidden, a helper is never offered.
        book.defined_names[-1][3] = name.startswith(HELPER_PREFIX)
    return known
