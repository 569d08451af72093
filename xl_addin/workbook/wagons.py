"""The wagon list: a train summed from its vehicles."""

from collections.abc import Iterable
from decimal import Decimal

from brakepct.core.models import Vehicle
from brakepct.core.rulebooks.shelf import rulebooks
from brakepct.core.rules.consist import check_vehicles
from brakepct.xl_addin.workbook import brake_sheet, form
from brakepct.xl_addin.workbook.blocks import number_of
from brakepct.xl_addin.workbook.messages import template
from brakepct.xl_addin.workbook.page import Input, Page, Shown
from brakepct.xl_addin.workbook.reading_data import MODES
from brakepct.xl_addin.workbook.sheet_data import CUT_OUT, ROLES

WIDTHS = (25, 13, 11, 11, 14, 10, 10, 72)
ROWS = 100

_COLUMNS = (
    Input("labels", "Vehicle, in running order", "Its number or type."),
    Input("gross", "Gross mass (t)", "Tare and load together."),
    Input(
        "listed",
        "Braked mass (t)",
        "For the position that the brake is set to. Write 0 if it has none.",
    ),
    Input("settings", "Brake", "Its mode, or cut out.", (*form.LISTED_MODES, CUT_OUT)),
    Input("roles", "Type", "A locomotive that is not working is a wagon.", ROLES),
)
_MODE = form.MODE._replace(
    label="Train's brake mode", hint="Blank takes the weakest mode in the list."
)
_INTERNATIONAL = Input(
    "international",
    "International train",
    "In Poland its locomotives count at any speed. Say yes for a multiple unit too.",
    ("yes", "no"),
)
_LEFT_TO_YOU = (
    "Left to you: each vehicle's own speed limit; the braked mass that goes with its brake's "
    "position; the train's length and axles; your operator's rules on mixing G and P and on "
    "where unbraked vehicles may stand. A blank or unreadable cell in a used row stops the verdict."
)
_EXAMPLE = tuple(
    Vehicle(
        row=row,
        name=name,
        mass_t=Decimal(mass),
        braked_mass_t=Decimal(braked),
        mode="G",
        cut_out=row == 3,
    )
    for row, (name, mass, braked) in enumerate(
        [("Eaos", 78, 52), ("Eaos", 79, 52), ("Eaos", 77, 52), ("Sgs", 60, 48), ("Eaos", 21, 21)], 1
    )
)


def _column(values: Iterable[Shown], empty: Shown = "") -> list[Shown]:
    return [*values, *[empty] * (ROWS - len(_EXAMPLE))]


def add_wagon_list(page: Page) -> None:
    """Lay the wagon list out, with an example in it."""
    fields = [*brake_sheet.line_inputs(_MODE), _INTERNATIONAL, *form.TRAIN]
    form.add_inputs(page, fields, {**brake_sheet.EXAMPLE, "international": "no"})
    end = form.FIRST_FORM_ROW + len(fields)
    for row in range(form.FIRST_FORM_ROW, end + 1):
        page.sheet.set_row(row, 19)
    page.text(end + 1, _LEFT_TO_YOU, page.styles.hint, 28)
    answer = check_vehicles(brake_sheet.EXAMPLE_LINE, _EXAMPLE)
    _add_list(page, end + 3, [each.braked_mass_t for each in answer.vehicles])

    mass, braked = answer.question.train_mass_t, answer.question.braked_mass_t
    rule = rulebooks()[answer.rulebook or ""].spec.rules.locomotives
    page.step("train_mode", "brakepct.train_mode(@mode, @brakes)", answer.question.mode)
    page.step(
        "fault",
        """IFERROR(brakepct.list_fault(@states, @first_row, @strays, @brakes,
            @train_mode, @international), @error_in_cell)""",
        "",
    )
    # With a fault in the list there are no sums, and so no figure that rests on them.
    for name, column, total in (("mass", "@masses", mass), ("braked", "@brakings", braked)):
        summed = f"IF(LEN(@fault & T(@book)), @nothing, brakepct.total(@states, {column}, 1))"
        page.step(f"hauled_{name}", summed, total)
        page.step(
            f"full_{name}",
            f"IFERROR(ROUND(@hauled_{name} + brakepct.total(@states, {column}, 2), 9), @nothing)",
            total,
        )
    page.step(
        "threshold",
        "IFERROR(brakepct.threshold(@book, @international, @hauled_mass), -1)",
        rule.count_above_kmh if rule else -1,
    )
    page.step("all_count", "IF(N(@kmh) > @threshold, 1, 0)", int(rule is None))
    train = brake_sheet.Train(
        mode="@train_mode",
        masses_by_speed="@hauled_mass, @hauled_braked, @threshold, @full_mass, @full_braked",
        fault="@fault",
        warnings="brakepct.list_warnings(@states, @brakings, @remarks, @book)",
        notes="""IF(ISNUMBER(@mass), brakepct.list_notes(@states, @brakes, @mode, @book,
            brakepct.day_asked(@date), @all_count, @hauled_mass, @full_braked), "")""",
    )
    sums = [
        ("mass", "Train mass (t)", "IF(@all_count, @full_mass, @hauled_mass)", mass),
        ("braked", "Braked mass (t)", "IF(@all_count, @full_braked, @hauled_braked)", braked),
    ]
    notes = (form.FIRST_FORM_ROW + 1, 7, end, 7)
    figures = brake_sheet.add_brake_sheet(page, "Wagon list", train, answer, notes)
    page.sheet.set_landscape()
    form.add_outputs(page, [*sums, *figures], 3, 5)


def _add_list(page: Page, first: int, brakings: list[Decimal]) -> None:
    styles = page.styles
    headings = [
        *(field.label for field in _COLUMNS),
        "Mass as read (t)",
        "Brakes count (t)",
        "How it counts",
    ]
    page.sheet.write_row(first - 1, 0, headings, styles.heading)
    page.sheet.set_row(first - 1, 32)
    rows = [
        (v.name, v.mass_t, v.braked_mass_t, CUT_OUT if v.cut_out else v.mode, v.role)
        for v in _EXAMPLE
    ]
    for column, (field, values) in enumerate(zip(_COLUMNS, zip(*rows, strict=True), strict=True)):
        page.ask(first, column, field, values, ROWS)
    page.close_list(first, ROWS, len(_COLUMNS))

    page.step_column(
        first,
        "states",
        "MAP(@labels, @gross, @listed, @settings, @roles, brakepct.vehicle)",
        _column((1 for _ in _EXAMPLE), 0),
    )
    page.step_column(
        first,
        "brakes",
        """MAP(@states, @settings, LAMBDA(state, setting,
            IF(N(state), brakepct.brake(setting), "")))""",
        _column(0 if v.cut_out else number_of(v.mode, MODES) for v in _EXAMPLE),
    )
    masses = """MAP(@states, @gross, LAMBDA(state, mass,
        IF(N(state), brakepct.number(mass, @field.train_mass_t), "")))"""
    page.work(first, 5, "masses", masses, _column(v.mass_t for v in _EXAMPLE), styles.figure)
    counted = """MAP(@states, @listed, @brakes, LAMBDA(state, braked, brake,
        IF(N(state),
            IFERROR(brakepct.braking(braked, brake, @book, @train_mode), @nothing), "")))"""
    page.work(first, 6, "brakings", counted, _column(brakings), styles.figure)
    remarks = """MAP(@states, @masses, @listed, @brakes, @brakings,
        LAMBDA(state, mass, braked, brake, braking,
        brakepct.remark(state, mass, braked, brake, braking, @all_count)))"""
    shown = (template("list.cut_out" if v.cut_out else "list.counted") for v in _EXAMPLE)
    page.work(first, 7, "remarks", remarks, _column(shown), styles.remark)
