"""Ranges in any argument: shapes broadcast as in Excel, and a bad row spoils only its own cell."""

import pytest

from tests.workbook.front import functions, got, put
from tests.workbook.oracle import expected

CALLS = {
    "BRAKE_PCT": (700, "I", 12, 60, "CZ-ANNEX6", 46005, False, 400, None),
    "BRAKE_MAX_SPEED": (700, "G", 12, 60, "PL", 46005, False, None, 60),
    "BRAKE_MASS": (1100, 55, 0.92),
    "BRAKE_ACTUAL_PCT": (1100, 605, 0.92),
    "BRAKE_MAX_MASS": (605, 55, 0.92),
    "BRAKE_KAPPA": ("P", "freight", 610),
}


def spill(formula, rows, height, width=1):
    """Evaluate a formula beside some rows of cells. Return its results, and the row below them."""
    model = functions()
    for row, cells in enumerate(rows, 1):
        for column, value in enumerate(cells, 1):
            put(model, 1, row, column, value)
    model.update_cell_with_formula(1, 1, 12, formula)
    model.evaluate()
    *shown, below = (
        [got(model, 1, 1 + r, 12 + c) for c in range(width)] for r in range(height + 1)
    )
    assert below == [None] * width
    return shown


@pytest.mark.parametrize("name", CALLS)
def test_a_range_in_each_argument(name):
    call = CALLS[name]
    columns = "ABCDEFGHI"[: len(call)]
    for place, column in enumerate(columns):
        rows = [
            (*call[:place], cell, *call[place + 1 :]) for cell in (call[place], None, "x", "#REF!")
        ]
        cells = ",".join(f"{c}1:{c}4" if c == column else f"{c}1" for c in columns)
        wanted = [[expected(name, row)] for row in rows[:3]] + [["#REF!"]]
        assert spill(f"={name}({cells})", rows, 4) == wanted


def test_a_column_and_a_row_make_a_table():
    wanted = [[expected("BRAKE_PCT", (700, "G", g, v)) for v in (40, 60, 200)] for g in (0, 12)]
    assert spill('=BRAKE_PCT(700,"G",{0;12},{40,60,200})', [], 2, 3) == wanted


def test_a_range_that_is_too_short_ends_in_no_value():
    rows = [(12, 60), (12, 60), (12, 60)]
    formula = '=BRAKE_PCT(700,"G",A1:A3,B1:B2,"PL-2025")'
    assert spill(formula, rows, 3) == [[55], [55], ["#N/A"]]


def test_a_range_is_never_taken_for_one_plain_line():
    rows = [(700, "G", "PL-2025")]
    assert spill("=BRAKE_PCT(A1:B1,,12,60)", rows, 1, 2) == [["#VALUE!"] * 2]
    assert spill("=BRAKE_PCT(700,B1:C1,12,60)", rows, 1, 2)[0][1] == "#VALUE!"


def test_explanations_spill():
    rows = [(12,), (None,), (99,)]
    wanted = [[expected("BRAKE_EXPLAIN", (700, "G", g, 60))] for (g,) in rows]
    assert spill('=BRAKE_EXPLAIN(700,"G",A1:A3,60)', rows, 3) == wanted


def test_functions_nest():
    formula = '=BRAKE_MASS(A1:A2,BRAKE_PCT(700,"G",B1:B2,60,"PL-2025"))'
    assert spill(formula, [(1100, 12), (1100, 99)], 2) == [[605], ["#N/A"]]
