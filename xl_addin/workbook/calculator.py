"""The calculator: one line and one train."""

from decimal import Decimal

from brakepct.core.rules.answering import answer_question
from brakepct.xl_addin.workbook import brake_sheet, form
from brakepct.xl_addin.workbook.page import Input, Page

WIDTHS = (27, 15, 3, 27, 15)
_MASS, _BRAKED = Decimal(1200), Decimal(700)


def add_calculator(page: Page) -> None:
    """Lay the calculator out, with an example in it."""
    fields = [
        *brake_sheet.line_inputs(form.MODE),
        Input("mass_given", "Train mass (t)", "Leave both masses blank for the percentage alone."),
        Input("braked_given", "Braked mass (t)", "That of the working brakes alone."),
        *form.TRAIN,
    ]
    example = {**brake_sheet.EXAMPLE, "mode": "G", "mass_given": _MASS, "braked_given": _BRAKED}
    form.add_inputs(page, fields, example)
    page.step("mass", "brakepct.optional(@mass_given, @field.train_mass_t)", _MASS)
    page.step("braked", "brakepct.optional(@braked_given, @field.braked_mass_t)", _BRAKED)
    train = brake_sheet.Train(
        mode="@mode",
        masses_by_speed="@mass, @braked, 0, @mass, @braked",
        fault='T(@mass) & " " & T(@braked)',
    )
    question = brake_sheet.EXAMPLE_LINE.but(mode="G", train_mass_t=_MASS, braked_mass_t=_BRAKED)
    top = form.FIRST_FORM_ROW + len(fields) + 2
    notes = (top, 0, top + 15, page.width - 1)
    figures = brake_sheet.add_brake_sheet(
        page, "Brake percentage calculator", train, answer_question(question), notes
    )
    form.add_outputs(page, figures, 3, 4)
    page.sheet.print_area(0, 0, *notes[2:])
