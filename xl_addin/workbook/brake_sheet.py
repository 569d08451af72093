"""The figures of a brake sheet, as the calculator and the wagon list both show them."""

from decimal import Decimal
from typing import NamedTuple

from brakepct.core.models import Answer, Question, TrainCheck
from brakepct.core.rulebooks.shelf import rulebooks
from brakepct.core.rules.answering import answer_question
from brakepct.core.wording.answers import describe, note_text
from brakepct.xl_addin.workbook import form
from brakepct.xl_addin.workbook.blocks import number_of
from brakepct.xl_addin.workbook.messages import JOINT
from brakepct.xl_addin.workbook.page import Area, Input, Page, Shown

TIMETABLE = Input(
    "timetable",
    "Timetable percentage",
    "Optional. If it differs from the table's figure, the higher is used.",
)
EXAMPLE = {"rulebook": "PL", "distance": 700, "gradient": 12, "uphill": "down", "speed": 60}
EXAMPLE_LINE = Question(
    distance_m=Decimal(700), gradient_permille=Decimal(12), speed_kmh=Decimal(60)
)

Output = tuple[str, str, str, Shown]


class Train(NamedTuple):
    """A sheet's formulas for its train. `@mass` and `@braked` are its masses at the speed."""

    mode: str
    masses_by_speed: str  # Two masses, a speed, and the two masses that count above it.
    fault: str  # Why the masses cannot be used, or "".
    warnings: str = '""'
    notes: str = '""'


def line_inputs(mode: Input) -> list[Input]:
    """Return the cells that pick a figure from the tables."""
    line = [form.distance_input(), mode, form.GRADIENT, form.DIRECTION, form.SPEED]
    return [form.RULEBOOK, form.DATE, *line, TIMETABLE]


def add_brake_sheet(
    page: Page, title: str, train: Train, answer: Answer, notes_area: Area
) -> list[Output]:
    """Write the verdict and the notes, and return the figures to be shown between them."""
    check, words = answer.train or TrainCheck(), describe(answer)
    looked_up = answer_question(EXAMPLE_LINE.but(mode=answer.question.mode))
    explanation = form.explanation(looked_up)
    line = f"@distance, {train.mode}, @gradient"
    options = f"@rulebook, @date, @uphill, {form.SIZES}"

    page.step("book", "brakepct.book(@rulebook, @date)", number_of(answer.rulebook, rulebooks()))
    page.step(
        "explained",
        f"brakepct.worded(BRAKE_EXPLAIN({line}, @speed, {options}), @train)",
        explanation,
    )
    page.step("kmh", "brakepct.optional(@speed, @field.speed_kmh)", answer.question.speed_kmh)
    page.step("stated", "brakepct.optional(@timetable, @field.timetable_percent)", "")
    page.step("factor", f"brakepct.train_kappa(@book, {train.mode}, @train, @length)", check.kappa)
    # κ matters only once a mass is given, and the line's own fault comes before it.
    kappa_fault = (
        'IF(AND(LEN(@mass & @braked) > 0, ISNUMBER(@required)), brakepct.reason(T(@factor)), "")'
    )
    fault = f'TRIM({train.fault} & " " & T(@stated) & " " & {kappa_fault})'
    verdict = f"brakepct.verdict({fault}, @explained, @required, @actual, @margin)"
    warnings = f'IF(ISNUMBER(@margin), {train.warnings}, "")'
    # The highest speed may rest on a doubtful cell of its own.
    at_top = f"BRAKE_EXPLAIN({line}, @top, {options})"
    page.step("top_doubts", f"brakepct.doubts({at_top}, @explained)", "")
    doubt = "brakepct.doubt(@explained & @top_doubts)"
    form.add_head(page, title, f"{verdict} & {warnings} & {doubt}", words.headline)

    borrowed = f"IFERROR(brakepct.borrowed(@book, {train.mode}, @train, @kappa), 0)"
    figures = "@book, @printed, @stated, @required, @actual, @margin, @top"
    notes = f"brakepct.notes(@explained, @top_doubts & {train.notes}, {figures}, {borrowed})"
    own = (note_text(n) for n in answer.notes if n.code.startswith(("speed_", "rounded_")))
    shown = JOINT.join((explanation.partition(JOINT)[2], *own)).replace(JOINT, "\n")
    page.sheet.write_string(
        notes_area[0] - 1, notes_area[1], "Source and notes", page.styles.subtitle
    )
    page.banner(notes_area, "notes", f"IFERROR({notes}, @explained)", shown, page.styles.notes)

    top = f"""brakepct.top_speed(brakepct.row({line}, {options}), @kappa,
        {train.masses_by_speed}, @kmh, @stated, @margin)"""
    return [
        (
            "printed",
            "Table's percentage",
            f"BRAKE_PCT({line}, @speed, {options})",
            looked_up.required_percent,
        ),
        (
            "required",
            "Required percentage",
            "brakepct.required(@printed, @stated, @distance & @gradient & @speed)",
            check.required_percent,
        ),
        (
            "actual",
            "Actual percentage",
            "BRAKE_ACTUAL_PCT(@mass, @braked, @kappa)",
            check.actual_percent,
        ),
        ("kappa", "Coefficient κ", "brakepct.shown(@factor)", check.kappa),
        (
            "needed",
            "Required braked mass (t)",
            "BRAKE_MASS(@mass, @required, @kappa)",
            check.required_braked_mass_t,
        ),
        (
            "margin",
            "Braked mass to spare (t)",
            "IF(AND(ISNUMBER(@braked), ISNUMBER(@needed)), ROUND(@braked - @needed, 9), @nothing)",
            check.margin_t,
        ),
        ("top", "Highest speed (km/h)", top, check.max_speed_kmh),
        (
            "largest",
            "Largest train mass (t)",
            "BRAKE_MAX_MASS(@braked, @required, @kappa)",
            check.max_mass_t,
        ),
    ]
