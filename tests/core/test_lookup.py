"""The rules of reading a table. Figures are read off the source documents."""

import pickle
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction

import pydantic
import pytest

from brakepct.core import (
    BrakeError,
    InvalidError,
    NoValueError,
    UnclearError,
    ask,
    look_up,
    required_percent,
    to_json,
    to_text,
)


def codes(text):
    return [note.code for note in ask(text).notes]


@pytest.mark.parametrize(
    ("text", "percent"),
    [
        ("PL-2025 700 G 11.000000001‰ 55.1 km/h", 55),
        ("PL-2025 700 G 11‰ 55 km/h", 45),
        ("PL-2025 700 G 0.001‰ 60 km/h", 35),
        ("PL-2025 700 P 35‰ 120 km/h", 174),
        ("PL-2025 700 hand 12‰ 60 km/h", 55),
        ("PL-2025 700 II 12‰ 60 km/h", 55),
        ("PL-2025 700 R+Mg 12‰ 60 km/h", 47),
        ("PL-2025 400 G uphill 30‰ 15 km/h", 49),
        ("PL-2025 700 G uphill 15‰ 85 km/h", 86),
        ("PL-2011 700 G uphill 23‰ 30 km/h", 25),
        ("PL-2011 700 G 12.49‰ 60 km/h", 45),
        ("PL-2011 700 G 12.5‰ 60 km/h", 47),
        ("PL-2011 700 G 13.5‰ 60 km/h", 48),
        ("PL-2011 700 G 11‰ 60 km/h", 43),
        ("PL-2011 700 G 0.4‰ 60 km/h", 26),
        ("PL-2011 700 G 25.4‰ 60 km/h", 67),
        ("PL-2011 1300 R+Mg 9‰ 160 km/h", 155),
        ("PL-NG G 5‰ 50 km/h", 31),
        ("PL-NG P 4.1‰ 61 km/h", 69),
        ("PL narrow gauge P 9‰ 55 km/h", 51),
        ("CZ 700 G uphill 12‰ 60 km/h", 45),
        ("TR 1000 P 30‰ 50 km/h", 41),
        ("TR 1000 P 30.1‰ 50 km/h", 92),
        ("TR TMİ G 15‰ 60 km/h", 52),
        ("TR DRS G 15‰ 60 km/h", 41),
        ("CZ-ANNEX6 700 P 12‰ 80 km/h freight length 500 m", 65),
        ("CZ-ANNEX6 700 P 12‰ 80 km/h freight length 700 m", 78),
        ("CZ-ANNEX6 700 P 12‰ 80 km/h passenger 60 axles", 65),
        ("CZ-ANNEX6 700 P 12‰ 80 km/h passenger 61 axles length 400 m", 78),
        ("CZ-ANNEX6 700 P 12‰ 80 km/h passenger 100 axles", 78),
        ("CZ-ANNEX6 700 G 12‰ 60 km/h freight length 900 m", 45),
        ("700 G 12 60 2011-04-08", 45),
        ("PL-NG G 5 50 2025-05-20", 31),
        ("CZ 700 G 12 60 2017-04-01", 45),
        ("PL-2011 700 G 12 60 2030-01-01", 45),
    ],
)
def test_figure(text, percent):
    assert ask(text).required_percent == percent


@pytest.mark.parametrize(
    ("text", "status", "reason", "said"),
    [
        ("700 G 15 80", "no_value", "too_fast", "75 km/h (90 %)"),
        ("700 P 5 120.1", "no_value", "too_fast", "120 km/h (140 %)"),
        ("700 P 35.01‰ 40", "no_value", "too_steep", "ends at 35 ‰"),
        ("700 P uphill 36‰ 40", "no_value", "too_steep", "ends at 35 ‰"),
        ("700 G uphill 5‰ 95", "no_value", "too_fast", "No value at 95"),
        ("PL-2011 700 G 25.5‰ 60", "no_value", "too_steep", "ends at 25 ‰"),
        ("PL-2011 700 G 11‰ 85", "no_value", "too_fast", "80 km/h (85 %)"),
        ("PL-NG G 5‰ 50.1", "no_value", "too_fast", "50 km/h"),
        ("TR 1000 P 36.1‰ 50", "no_value", "too_steep", "ends at 36 ‰"),
        ("TR 1000 G 31‰ 45", "no_value", "too_fast", "40 km/h (97 %)"),
        ("TR 700 G 18‰ 85", "no_value", "too_fast", "80 km/h (99 %)"),
        ("800 m P 5 50", "no_value", "no_distance_try_shorter", "1300 m. The next shorter is 700"),
        ("500 m P 5 50", "no_value", "no_distance_try_shorter", "The next shorter is 400 m"),
        ("300 m P 5 50", "no_value", "no_distance", "only for 400, 700, 1000, 1300 m"),
        ("PL-2011 1300 G 5 50", "no_value", "only_modes", "R, R+Mg"),
        ("PL-2011 1300 slow 5 50", "no_value", "only_modes", "R, R+Mg"),
        ("PL-2011 1300 fast 5 50", "unclear", "only_modes", "→ 1300 m · R+Mg"),
        ("PL-2011 1300 I 5 50", "unclear", "only_modes", "→ 1300 m · R ·"),
        ("CZ-ANNEX6 400 P 5 50 freight length 501 m", "no_value", "freight_too_long", "500 m"),
        ("CZ-ANNEX6 700 P 5 50 freight length 701 m", "no_value", "freight_too_long", "700 m"),
        ("CZ-ANNEX6 700 P 5 50 passenger 101 axles", "no_value", "too_many_axles", "100 axles"),
        ("CZ-ANNEX6 700 P 5 50 length 400 m", "unclear", "missing", "kind of train"),
        ("CZ-ANNEX6 700 P 5 50 passenger", "unclear", "missing", "number of axles"),
        ("CZ-ANNEX6 700 P 5 50 freight 60 axles", "unclear", "missing", "train length"),
        ("700 G 12 60 2011-04-07", "no_value", "no_edition", "2011-04-07"),
        ("700 m 12‰ 60 km/h 2011-04-07", "unclear", "missing", "brake mode"),
        ("PL-NG G 5 50 2025-05-19", "no_value", "no_edition", "PL-NG"),
        ("CZ 700 G 12 60 2017-03-31", "no_value", "no_edition", "CZ"),
        ("CZ narrow gauge G 5 50", "unclear", "no_narrow_gauge", "→ PL-NG"),
        ("TMS G 15 60", "unclear", "foreign_area", "→ TR"),
        ("TR TMS 700 m G 15 60", "unclear", "area_differs", "TMS means 1000 m"),
        ("0 m G 12% 60 km/h", "invalid", "not_positive", "braking distance"),
        ("PL-2030 700 G 12 60", "invalid", "unknown_rulebook", "PL-2025"),
    ],
)
def test_refusal_gives_the_cause_and_the_way_forward(text, status, reason, said):
    fields = to_json(ask(text))
    assert (fields["status"], fields["reason"], fields["required_percent"]) == (
        status,
        reason,
        None,
    )
    assert said in fields["message"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("PL-2025 700 G 12 60", []),
        ("700 G 11.5 57", ["next_row", "next_column"]),
        ("700 G +12‰ 60", ["sign_ignored"]),
        ("700 G uphill +12‰ 60", ["uphill"]),
        ("700 P 12 10", ["next_column"]),
        ("1000 G 0 100", ["single_copy"]),
        ("PL-2011 700 G 12 60 2025-12-13", []),
        ("PL-2011 700 G 12 60 2025-12-14", ["not_in_force"]),
        ("PL-2011 700 G 8.6 60 2020-01-01", ["gradient_rounded", "mean_of_rows"]),
        ("PL-2011 700 G 12.4 60 2020-01-01", ["gradient_rounded"]),
        ("PL-2011 1000 P 11 70 2020-01-01", ["mean_of_rows", "doubtful_low"]),
        ("PL-2011 700 G 2 70 2020-01-01", ["doubtful", "single_copy"]),
        ("PL-NG P 5 65", ["doubtful", "single_copy"]),
        ("CZ 700 G 12 57", []),
        ("CZ 700 G uphill 12 60", ["uphill_as_falling"]),
        ("CZ 400 P 20 50", ["single_copy", "higher_elsewhere"]),
        ("CZ 1000 P 18 60", ["higher_elsewhere"]),
        ("CZ 700 P 12 60", []),
        ("CZ-ANNEX6 700 G 12 60", ["dropped_tables"]),
        ("TR 700 I 12 15", ["single_copy"]),
        ("TR 700 I 12 22", ["next_column", "single_copy"]),
        ("TR 700 P 9 60", ["mode_taken_fast", "next_row", "single_copy"]),
        ("TR 1000 II 27 80", ["doubtful_low", "single_copy"]),
        ("TR 1000 I 30 90", ["doubtful_low", "single_copy"]),
    ],
)
def test_notes(text, expected):
    assert codes(text) == expected


def test_the_largest_number():
    with pytest.raises(NoValueError):
        required_percent(700, "G", 12, 10**9)
    with pytest.raises(InvalidError):
        required_percent(700, "G", 12, 10**9 + 1)


def test_notes_give_their_figures():
    assert "CZ-ANNEX6, table I.4b, asks for more: 56 %" in to_text(ask("CZ 400 P 20 50"))
    assert "83 % at 27 ‰, 80 km/h MAY BE TOO LOW: its neighbours suggest about 87" in to_text(
        ask("TR 1000 II 27 80")
    )
    stepped = to_text(ask("TR 700 I 9.5 57"))
    assert "steeper row, 10 ‰" in stepped
    assert "higher speed, 60 km/h" in stepped


def test_an_answer_says_where_it_stands():
    found = look_up(700, "G", 23, 57, rulebook="PL-2011")
    assert (found.table, found.rows_permille, found.column_kmh) == ("B", (22, 25), 60)
    assert [cell.percent for cell in found.cells] == [62, 67]
    assert found.citation == "Dz.U. 2011 nr 63 poz. 325"
    with pytest.raises(pydantic.ValidationError):
        found.percent = 1


@pytest.mark.parametrize(
    ("gradient", "speed", "place"),
    [(25, 40, ((25,), 20)), (12, 60, ((0,), 60)), (0, 20, ((0,), 20)), (4, 35, ((0,), 35))],
)
def test_uphill_cites_the_cell_that_governs(gradient, speed, place):
    found = look_up(700, "G", gradient, speed, uphill=True, rulebook="PL-2025")
    assert (found.rows_permille, found.column_kmh) == place
    assert len(found.cells) == 2


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("PL-2025 700 G 11.5 57", "55 km/h: 47 % · 65 km/h: 64 %\n11 ‰: 53 % · 13 ‰: 57 %"),
        ("PL-2025 700 P 34 60", "33 ‰: 77 % · 35 ‰: 80 %"),
        ("PL-2025 700 G 14 80", "75 km/h: 88 % · 85 km/h: –\n13 ‰: 98 % · 15 ‰: –"),
        ("PL-2011 700 G 9 60", "55 km/h: 34 % · 65 km/h: 48 %\n8 ‰: 38 % · 10 ‰: 41 %"),
        ("TR 700 G 9 20", "\n25 km/h: 12 %\n8 ‰: 9 % · 12 ‰: 13 %"),
    ],
)
def test_neighbouring_cells(text, lines):
    assert lines in to_text(ask(text))


@pytest.mark.parametrize(
    "arguments",
    [
        (700, "G", 12, 60),
        (700.0, " g ", 12.000000000000002, 60.00000000000001),
        ("700 m", "II", "12‰", "60 km/h"),
        ("0,7 km", "wolno działające", "‰12", "60"),
        (Decimal(700), "slow", Fraction(23, 2), "59,5"),
        ("\u00a0700", "G", -12, " 60 km/sa"),
    ],
)
def test_values_as_people_hold_them(arguments):
    assert required_percent(*arguments, rulebook=" pl-2025 ") == 55


@pytest.mark.parametrize(
    "on",
    [
        date(2025, 12, 13),
        datetime(2025, 12, 13, 23, 59),
        "13.12.2025",
        "13.12.2025r.",
        "2025-12-13",
        46004.9,
    ],
)
def test_dates(on):
    assert required_percent(700, "G", 12, 60, on=on) == 45


def test_float_noise_does_not_move_a_date_back_a_day():
    assert required_percent(700, "G", 12, 60, on=46004.99999999999) == 55


@pytest.mark.parametrize(
    ("change", "error"),
    [
        ({"gradient": None}, UnclearError),
        ({"gradient": " "}, UnclearError),
        ({"gradient": 0.12}, UnclearError),
        ({"gradient": -0.49}, UnclearError),
        ({"gradient": "12%"}, UnclearError),
        ({"gradient": False}, InvalidError),
        ({"gradient": float("nan")}, InvalidError),
        ({"gradient": "12 km/h"}, InvalidError),
        ({"gradient": "1 2"}, InvalidError),
        ({"gradient": " " * 200 + "12"}, InvalidError),
        ({"gradient": [12]}, InvalidError),
        ({"speed": 0}, InvalidError),
        ({"gradient": None, "speed": -60}, InvalidError),
        ({"speed": 1e-12}, InvalidError),
        ({"speed": -60}, InvalidError),
        ({"speed": True}, InvalidError),
        ({"speed": float("inf")}, InvalidError),
        ({"speed": 10**5000}, InvalidError),
        ({"speed": Fraction(10**5000)}, InvalidError),
        ({"speed": Decimal("sNaN")}, InvalidError),
        ({"speed": "60 mph"}, InvalidError),
        ({"speed": None}, UnclearError),
        ({"speed": 200}, NoValueError),
        ({"distance": None}, UnclearError),
        ({"mode": None}, UnclearError),
        ({"mode": "freight"}, InvalidError),
        ({"mode": 1}, InvalidError),
        ({"rulebook": "DE"}, InvalidError),
        ({"on": 2025}, InvalidError),
        ({"on": "01/02/2025"}, UnclearError),
        ({"uphill": "maybe"}, InvalidError),
        ({"freight_length": 500, "passenger_axles": 60}, UnclearError),
        ({"passenger_axles": 60.5}, InvalidError),
    ],
    ids=lambda value: "-".join(value) if isinstance(value, dict) else value.__name__,
)
def test_bad_values_raise_typed_errors(change, error):
    with pytest.raises(error) as raised:
        required_percent(**{"distance": 700, "mode": "G", "gradient": 12, "speed": 60} | change)
    assert isinstance(raised.value, BrakeError)
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value) != ""


@pytest.mark.parametrize(("gradient", "percent"), [(0, 34), ("0.3‰", 35), (0.5, 35)])
def test_small_gradients(gradient, percent):
    assert required_percent(700, "G", gradient, 60, rulebook="PL-2025") == percent
