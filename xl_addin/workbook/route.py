"""The route: a percentage for each section, and the one that governs."""

from collections.abc import Iterable
from decimal import Decimal

from brakepct.core.models import Question
from brakepct.core.rules.answering import answer_question
from brakepct.core.rules.route import Section, check_sections
from brakepct.core.wording.answers import describe
from brakepct.xl_addin.workbook import form
from brakepct.xl_addin.workbook.page import Input, Page, Shown
from brakepct.xl_addin.workbook.reading_data import DIRECTIONS

WIDTHS = (25, 13, 13, 11, 11, 10, 10, 84)
ROWS = 100

_ACTUAL = Input(
    "actual_given",
    "Train's actual percentage",
    "Optional: 48 for 48 %. In Czechia it must include κ.",
)
_LEFT_TO_YOU = (
    "Left to you: each section's ruling gradient. In Poland it is the steepest mean gradient over "
    "any stretch as long as the braking distance, 1000 m at most; under PL-2011 the stretch is "
    "always 1000 m, and a steeper approach to a signal overrides it (§ 17(6)). Give a section that "
    "both falls and rises a row for each, and the way back rows of its own. The highest speed is "
    "what the brakes allow, not a permission. A blank or unreadable cell in a used row stops the "
    "verdict."
)
_EXAMPLE = tuple(
    Section(
        name,
        row,
        Decimal(gradient),
        uphill=uphill,
        distance_m=Decimal(distance),
        speed_kmh=Decimal(speed),
    )
    for row, (name, distance, gradient, uphill, speed) in enumerate(
        [
            ("A - B", 700, 4, False, 80),
            ("B - C", 700, 12, False, 60),
            ("C - D", 1000, 25, True, 70),
            ("D - E", 400, 8, False, 40),
        ]
    )
)
_PERCENT = Decimal(85)
_OPTIONS = f"@rulebook, @date, direction, {form.SIZES}"


def _column(values: Iterable[Shown]) -> list[Shown]:
    return [*values, *[""] * (ROWS - len(_EXAMPLE))]


def add_route(page: Page) -> None:
    """Lay the route out, with an example in it."""
    fields = [form.RULEBOOK, form.DATE, form.MODE, _ACTUAL, *form.TRAIN]
    form.add_inputs(page, fields, {"rulebook": "PL", "mode": "G", _ACTUAL.name: _PERCENT})
    first = form.FIRST_FORM_ROW + len(fields) + 4
    page.text(first - 3, _LEFT_TO_YOU, page.styles.hint, 38)
    route = check_sections(Question(mode="G", actual_percent=_PERCENT), _EXAMPLE)
    look_ups = (
        answer_question(each.answer.question.but(actual_percent=None)) for each in route.sections
    )
    _add_list(page, first, list(map(form.explanation, look_ups)))

    each_section = """MAP(@explanations, @metres, @gradients, @directions, @speeds,
        LAMBDA(explanation, distance, gradient, direction, speed, {}))"""
    percent = f"""IF(LEN(explanation) = 0, "", IFERROR(IF(brakepct.blank(direction), @nothing,
        BRAKE_PCT(distance, @mode, gradient, speed, {_OPTIONS})), @nothing))"""
    shown = _column(each.required_percent for each in route.sections)
    page.work(first, 5, "percents", each_section.format(percent), shown, page.styles.result)
    top = f"""IF(LEN(explanation) * LEN(@actual) = 0, "",
        IFERROR(IF(brakepct.blank(direction), @nothing,
        BRAKE_MAX_SPEED(distance, @mode, gradient, @actual_given, {_OPTIONS})), @nothing))"""
    shown = _column(each.max_speed_kmh for each in route.sections)
    page.work(first, 6, "tops", each_section.format(top), shown, page.styles.figure)

    page.step("actual", "brakepct.optional(@actual_given, @field.actual_percent)", _PERCENT)
    page.step("fault", "brakepct.route_fault(@percents, @explanations, @first_row, @strays)", "")
    governing = route.governing or route.sections[0]
    verdict = "brakepct.route_verdict(@fault, @explanations, @required, @actual)"
    form.add_head(page, "Route", verdict, describe(governing.answer).headline)
    outputs = [
        (
            "required",
            "Required percentage",
            "IF(LEN(@fault), @nothing, MAX(@percents))",
            route.required_percent,
        ),
        (
            "governs",
            "Section that governs",
            """IF(LEN(@fault), @nothing,
                brakepct.governs(@labels, XMATCH(@required, @percents), @first_row))""",
            governing.name,
        ),
        (
            "top",
            "Highest speed throughout",
            """IF(OR(@strays > 0, COUNT(@tops) = 0, ISNUMBER(brakepct.first_dash(@tops))),
                @nothing, MIN(@tops))""",
            route.max_speed_kmh,
        ),
    ]
    form.add_outputs(page, outputs, 3, 6)
    page.sheet.set_landscape()


def _add_list(page: Page, first: int, explanations: list[str]) -> None:
    columns = (
        Input("labels", "Section", "Its name."),
        form.distance_input()._replace(name="metres"),
        form.GRADIENT._replace(name="gradients"),
        form.DIRECTION._replace(name="directions"),
        form.SPEED._replace(name="speeds"),
    )
    headings = [
        *(field.label for field in columns),
        "Required (%)",
        "Highest (km/h)",
        "As understood, source and notes",
    ]
    page.sheet.write_row(first - 1, 0, headings, page.styles.heading)
    page.sheet.set_row(first - 1, 32)
    rows = [
        (s.name, s.distance_m, s.gradient_permille, DIRECTIONS[bool(s.uphill)], s.speed_kmh)
        for s in _EXAMPLE
    ]
    for column, (field, values) in enumerate(zip(columns, zip(*rows, strict=True), strict=True)):
        page.ask(first, column, field, values, ROWS)
    for row in range(first, first + ROWS):
        page.sheet.set_row(row, 38)  # Excel does not fit a row's height to a spilled result.
    page.close_list(first, ROWS, len(columns))
    explained = f"""MAP(@labels, @metres, @gradients, @directions, @speeds,
        LAMBDA(label, distance, gradient, direction, speed,
        IF(IFERROR(LEN(label & distance & gradient & direction & speed), 1) = 0, "",
            brakepct.section(distance, gradient, direction, speed,
                @mode, @actual_given, @rulebook, @date, {form.SIZES}, @train))))"""
    page.work(first, 7, "explanations", explained, _column(explanations), page.styles.notes_box)
