"""The calculator, the wagon list and the route, filled in as a planner would."""

from decimal import Decimal
from functools import cache
from random import Random

import ironcalc
import pytest

from brakepct.core import BrakeError
from brakepct.core.models import Question, Vehicle
from brakepct.core.rules.answering import answer_question
from brakepct.core.rules.consist import check_vehicles
from brakepct.core.rules.route import Section, check_sections
from brakepct.core.wording.answers import describe, note_text
from brakepct.xl_addin.workbook.self_check import PASSED
from tests.workbook.front import got, load, put, sheet_names

FULL = pytest.mark.full
LABELS = {
    "rulebook": "Rulebook",
    "distance_m": "Braking distance (m)",
    "gradient_permille": "Ruling gradient (‰)",
    "speed_kmh": "Speed (km/h)",
    "timetable_percent": "Timetable percentage",
    "train_kind": "Kind of train (Czechia)",
    "train_length_m": "Train length (m, Czechia)",
    "axles": "Axles (Czechia)",
}
FIGURES = {
    "required_percent": "Required percentage",
    "actual_percent": "Actual percentage",
    "required_braked_mass_t": "Required braked mass (t)",
    "margin_t": "Braked mass to spare (t)",
    "max_speed_kmh": "Highest speed (km/h)",
    "max_mass_t": "Largest train mass (t)",
}
WAGON = ("Eaos", 80, 52, "G", "wagon")
SECTION = ("A - B", 700, 12, "down", 60)


@cache
def _alone(name, self_check):
    """Return the workbook with one working sheet, first, and the data sheet."""
    model = load()
    if not self_check:  # It takes longer than the sheet.
        data = sheet_names(model).index("brakepct")
        model.range_clear_contents(data, 1, 1, 100, 4)
        put(model, data, 2, 1, PASSED)
    for index, other in reversed(list(enumerate(sheet_names(model)))):
        if other not in (name, "brakepct"):
            model.delete_sheet(index)
    return model.to_bytes()


class Sheet:
    """A working sheet, whose cells are found by their labels."""

    def __init__(self, name, fields=(), rows=None, self_check=False):
        self.model = ironcalc.load_from_bytes(_alone(name, self_check))
        for label, value in dict(fields).items():
            put(self.model, 0, self.row_of(label), 2, value)
        if rows is not None:
            self.first = (
                self.row_of("Section" if name == "Route" else "Vehicle, in running order") + 1
            )
            for row, values in enumerate([*rows, *[[None] * 5] * 5], self.first):
                for column, value in enumerate(values, 1):
                    put(self.model, 0, row, column, value)
        self.model.evaluate()

    def cell(self, row, column):
        return got(self.model, 0, row, column)

    def row_of(self, label, column=1):
        return next(row for row in range(1, 150) if self.cell(row, column) == label)

    def figure(self, label):
        row = self.row_of(label, 4)
        return next(v for column in (5, 6, 7) if (v := self.cell(row, column)) is not None)

    @property
    def verdict(self):
        return self.cell(4, 1)

    @property
    def notes(self):
        column = 8 if self.cell(6, 8) == "Source and notes" else 1
        return self.cell(self.row_of("Source and notes", column) + 1, column)


def some_question(rng):
    book = rng.choice(["PL", "PL", "PL-2011", "CZ", "CZ", "CZ-ANNEX6", "TR", "PL-NG"])
    return Question(
        rulebook=book,
        distance_m=400 if book == "PL-NG" else rng.choice([700, 1000]),
        mode=rng.choice(["G", "P", "R"]),
        gradient_permille=Decimal(rng.randrange(10, 200)) / 10,
        uphill=rng.random() < 0.3,
        speed_kmh=rng.choice([30, 45, 57, 60, 80, 100, 120, 130]),
        timetable_percent=rng.choice([None, None, 40, 90]),
        train_kind=rng.choice(["freight", "passenger"]),
        train_length_m=rng.choice([300, 450, 610]),
        axles=rng.choice([40, 80]),
    )


def entries(question):
    fields = {label: getattr(question, field) for field, label in LABELS.items()}
    return fields | {"Direction": "up" if question.uphill else "down"}


def assert_agrees(sheet, answer):
    verdict = describe(answer).headline
    assert sheet.verdict.startswith(f"No verdict. {verdict}" if answer.refusal else verdict)
    for field, label in FIGURES.items() if answer.train else ():
        figure = getattr(answer.train, field)
        blank = "none" if field == "max_speed_kmh" and answer.train.too_weak_for_any_speed else "–"
        assert sheet.figure(label) == (blank if figure is None else float(figure)), label


@pytest.mark.parametrize("count", [12, pytest.param(200, marks=FULL)])
def test_calculator_agrees_with_the_core(count):
    rng = Random(count)
    for _ in range(count):
        mass = Decimal(rng.randrange(1000, 20000)) / 10
        braked = round(mass * rng.randrange(2, 130) / 100, 1)
        question = some_question(rng).but(train_mass_t=mass, braked_mass_t=braked)
        own = {"Brake mode": question.mode, "Train mass (t)": mass, "Braked mass (t)": braked}
        sheet, answer = Sheet("Calculator", entries(question) | own), answer_question(question)
        assert_agrees(sheet, answer)
        if not answer.refusal:
            # The sheet gives only doubts about the cell behind the highest speed.
            other = set(map(note_text, getattr(answer.max_speed_lookup, "notes", ())))
            assert set(describe(answer).notes) - other <= set(sheet.notes.split("\n"))


@pytest.mark.parametrize(
    ("fields", "verdict"),
    [
        ({"Train mass (t)": None, "Braked mass (t)": None}, "55 % required"),
        ({"Train mass (t)": "100,5", "Braked mass (t)": "55,5"}, "NOT sufficient: has 55 %"),
        ({"Train mass (t)": "1 100 t", "Braked mass (t)": "605"}, "Sufficient: has 55 %"),
        ({"Ruling gradient (‰)": None}, "No verdict. Missing: gradient."),
        ({"Braked mass (t)": "x"}, "No verdict. “x” is not a usable number for the braked mass."),
        ({"Braked mass (t)": "#REF!"}, "No verdict. A cell holds an error value."),
        ({"Date": "#REF!"}, "No verdict. A cell holds an error value."),
        ({"Timetable percentage": 0.6}, "No verdict. A percentage of 0.6 may come from"),
        ({"Speed (km/h)": 200, "Timetable percentage": 40}, "No verdict. No value at 200 km/h."),
        ({"Rulebook": "CZ"}, "No verdict. Missing: train length."),
        ({"Kind of train (Czechia)": "x"}, "No verdict. “x” is not a kind of train."),
        ({"Braked mass (t)": 7000}, "Sufficient: has 583 %, needs 55 %. CHECK: 583 % is far"),
        (
            dict.fromkeys(["Braking distance (m)", "Ruling gradient (‰)", "Speed (km/h)"])
            | {"Timetable percentage": 60},
            "NOT sufficient: has 58 %, needs 60 %",
        ),
    ],
)
def test_calculator_verdicts(fields, verdict):
    assert Sheet("Calculator", {"Rulebook": "PL-2025"} | fields).verdict.startswith(verdict)


def test_a_doubtful_figure_reaches_the_verdict():
    fields = {"Rulebook": "PL-2011", "Brake mode": "P"}
    line = {"Ruling gradient (‰)": 10, "Speed (km/h)": 80}
    assert "CHECK: a printed figure" in Sheet("Calculator", fields | line).verdict
    assert "CHECK: a printed figure" in Sheet("Route", fields, [("", 700, 10, "down", 80)]).verdict


def test_a_highest_speed_that_rests_on_a_doubtful_figure_says_so():
    # Table D prints 36 at 10 ‰ and 70 km/h, where its neighbours suggest 38.
    fields = {"Rulebook": "PL-2011", "Brake mode": "R"}
    line = {"Braking distance (m)": 1300, "Ruling gradient (‰)": 10, "Speed (km/h)": 100}
    sheet = Sheet("Calculator", fields | line | {"Train mass (t)": 100, "Braked mass (t)": 36})
    assert sheet.figure("Highest speed (km/h)") == 70
    assert "CHECK" in sheet.verdict and "MAY BE TOO LOW" in sheet.notes
    fields["Train's actual percentage"] = 36
    sheet = Sheet("Route", fields, [("", 1300, 10, "down", 100)])
    assert "CHECK" in sheet.verdict and "MAY BE TOO LOW" in sheet.cell(sheet.first, 8)


def test_a_failed_self_check_withholds_the_verdict():
    sheet = Sheet("Calculator", self_check=True)
    assert sheet.cell(3, 1).startswith("Self-check passed")
    put(sheet.model, 1, 6, 2, -1)
    sheet.model.evaluate()
    assert sheet.verdict.startswith("No verdict. Self-check FAILED")


def some_vehicles(rng):
    modes = rng.choice([["G"], ["P"], ["R"], ["R", "P"], ["G", "P"], ["P", "hand"], ["hand"]])
    roles = ["locomotive"] * rng.randrange(3)
    roles += [rng.choice(["wagon", "wagon", "multiple_unit"])] * rng.choice([0, 2, 4, 9])
    return [
        Vehicle(
            row=row,
            name="",
            mass_t=(mass := Decimal(rng.choice([500, 500, rng.randrange(200, 1200)])) / 10),
            braked_mass_t=round(mass * rng.randrange(40, 190) / 100, 1),
            mode=rng.choice(modes),
            cut_out=rng.random() < 0.1,
            role=role,
        )
        for row, role in enumerate(roles or ["wagon"])
    ]


@pytest.mark.parametrize("count", [12, pytest.param(200, marks=FULL)])
def test_wagon_list_agrees_with_the_core(count):
    rng = Random(count)
    for _ in range(count):
        question, vehicles = some_question(rng), some_vehicles(rng)
        mode, abroad = rng.choice([None, question.mode]), rng.random() < 0.2
        own = {"Train's brake mode": mode, "International train": "yes" if abroad else "no"}
        rows = [
            (
                None,
                v.mass_t,
                v.braked_mass_t,
                "cut out" if v.cut_out else v.mode,
                v.role.replace("_", " "),
            )
            for v in vehicles
        ]
        sheet = Sheet("Wagon list", entries(question) | own, rows)
        try:
            answer = check_vehicles(question.but(mode=mode, international=abroad), vehicles)
        except BrakeError:
            assert sheet.verdict.startswith("No verdict. The train's mode is fast-acting")
            continue
        if answer.question.mode is None:  # Every brake is cut out.
            assert sheet.verdict == "No verdict. Missing: brake mode."
            continue
        assert_agrees(sheet, answer)
        if answer.refusal:
            continue
        assert sheet.figure("Train mass (t)") == float(answer.train.train_mass_t)
        assert sheet.figure("Braked mass (t)") == float(answer.train.braked_mass_t)
        notes = {note.code: note_text(note) for note in answer.notes}
        assert ("first and last" in sheet.verdict) == ("end_unbraked" in notes)
        assert ("Read literally" in sheet.notes) == ("literal_reading" in notes)
        for code in ("literal_reading", "locomotives_counted", "all_counted", "mixed_modes"):
            assert notes.get(code, "") in sheet.notes


def test_the_polish_form_with_a_brake_cut_out():
    rows = [(78, 52, "G"), ("78,5", 52, "G"), ("77,5", 52, "cut out"), (60, 48, "G"), (21, 21, "G")]
    sheet = Sheet("Wagon list", {"Rulebook": "PL-2025"}, [(None, *row, "wagon") for row in rows])
    labels = [
        "Train mass (t)",
        "Braked mass (t)",
        "Required braked mass (t)",
        "Highest speed (km/h)",
    ]
    assert list(map(sheet.figure, labels)) == [315, 173, 174, 55]
    assert sheet.verdict.startswith("NOT sufficient")


@pytest.mark.parametrize("junk", [None, "?", "#N/A"])
@pytest.mark.parametrize("place", [1, 2, 3, 4])
@pytest.mark.parametrize(("name", "row"), [("Wagon list", WAGON), ("Route", SECTION)])
def test_a_bad_cell_in_a_used_row_stops_the_verdict(name, row, place, junk):
    sheet = Sheet(name, {}, [row, [None] * 5, (*row[:place], junk, *row[place + 1 :]), row])
    assert sheet.verdict.startswith(f"No verdict. Row {sheet.first + 2}: ")
    assert sheet.figure("Required percentage" if name == "Route" else "Train mass (t)") == "–"


def test_a_vehicle_is_as_plausible_as_in_a_file():
    for masses in ((80_000, 52), (80, 46163)):  # Kilograms, and 21.5 turned into a date.
        sheet = Sheet("Wagon list", {}, [WAGON, (None, *masses, "G", "wagon")])
        assert "cannot be one vehicle's mass" in sheet.verdict


@pytest.mark.parametrize(("name", "row"), [("Wagon list", WAGON), ("Route", SECTION)])
def test_no_row_is_left_out(name, row):
    assert Sheet(name, {}, []).verdict == "No verdict. The list is empty."
    sheet = Sheet(name, {}, [row] * 100)
    assert not sheet.verdict.startswith("No verdict")
    put(sheet.model, 0, sheet.first + 101, 2, 80)
    sheet.model.evaluate()
    assert sheet.verdict.startswith("No verdict. There is something below the list.")


def test_an_inserted_row_is_counted():
    sheet = Sheet("Wagon list", {}, [WAGON, WAGON])
    sheet.model.insert_rows(0, sheet.first + 1, 1)
    for column, value in enumerate(WAGON, 1):
        put(sheet.model, 0, sheet.first + 1, column, value)
    sheet.model.evaluate()
    assert sheet.figure("Train mass (t)") == 3 * WAGON[1]


@pytest.mark.parametrize("count", [6, pytest.param(100, marks=FULL)])
def test_route_agrees_with_the_core(count):
    rng = Random(count)
    for _ in range(count):
        book, mode, actual = (
            rng.choice(["PL", "PL-2011", "CZ", "TR"]),
            rng.choice("GP"),
            rng.randrange(90),
        )
        rows = [
            (
                f"S{n}",
                rng.choice([700, 1000]),
                rng.randrange(2, 50) / 2,
                rng.choice(["up", "down"]),
                rng.randrange(20, 90),
            )
            for n in range(rng.randint(1, 5))
        ]
        sections = [
            Section(
                name, 0, Decimal(slope), False, way == "up", Decimal(metres), speed_kmh=Decimal(kmh)
            )
            for name, metres, slope, way, kmh in rows
        ]
        route = check_sections(Question(rulebook=book, mode=mode, actual_percent=actual), sections)
        fields = {"Rulebook": book, "Brake mode": mode, "Train's actual percentage": f"{actual}%"}
        sheet = Sheet("Route", fields, rows)
        for row, section in enumerate(route.sections, sheet.first):
            assert sheet.cell(row, 6) == (section.required_percent or "–")
            assert sheet.cell(row, 7) == (section.max_speed_kmh or "–")
        assert sheet.figure("Required percentage") == (route.required_percent or "–")
        assert sheet.figure("Highest speed throughout") == (route.max_speed_kmh or "–")
        verdict = "No verdict" if route.refusal else "Suff" if route.sufficient else "NOT suff"
        assert sheet.verdict.startswith(verdict)


def test_the_section_that_governs():
    rows = [("A - B", 700, "4,2", "down", 80), ("B - C", 700, 12, "down", 60)]
    rows += [("C - D", 1000, 25, "up", 70), ("D - E", 400, 8, "down", 40)]
    sheet = Sheet("Route", {"Rulebook": "PL-2025", "Train's actual percentage": None}, rows)
    assert [sheet.cell(sheet.first + n, 6) for n in range(4)] == [83, 55, 29, 44]
    assert (sheet.verdict, sheet.figure("Section that governs")) == ("83 % required", "A - B")
