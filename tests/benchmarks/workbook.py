"""10,000 BRAKE_PCT formulas against INDEX/MATCH over the same rows, both under ironcalc.

The baseline is what a planner would write for the same job: one grid of the PL-2025 tables, a
MATCH on the distance and mode for the table, and a MATCH each to step the gradient and the speed
up. It checks nothing, so a blank gradient is no error to it. Only the evaluation is timed.
"""

from decimal import Decimal
from itertools import product
from random import Random
from time import process_time

from brakepct.core.models import Question
from brakepct.core.rules.answering import scale_for
from tests.benchmarks.result import Result
from tests.workbook.front import RESULT_COLUMN, functions, got, put

ROWS = 10_000
ROUNDS = 5
LINES = list(product((400, 700, 1000, 1300), ("G", "P")))
GRADIENTS = range(30, -1, -1)  # MATCH steps up only in a falling list.
SPEEDS = range(160, 15, -5)
GRID = 2  # The index of the baseline's sheet.

STEPS = "MATCH(C#,Grid!$B$2:$B$32,-1),MATCH(D#,Grid!$C$1:$AE$1,-1)"
INDEX_MATCH = f"INDEX(Grid!$C$2:$AE$249,(MATCH(A#&B#,Grid!$A$2:$A$9,0)-1)*31+{STEPS})"
ONE_TABLE = f"INDEX(Grid!$C$2:$AE$32,{STEPS})"
BRAKE_PCT = 'BRAKE_PCT(A#,B#,C#,D#,"PL-2025")'
IDLE = 'IDLE(A#,B#,C#,D#,"PL-2025")'
IDLE_LAMBDA = "LAMBDA(one,two,three,four,[five],[six],[seven],[eight],[nine],four)"


def _curve(distance, mode, gradient):
    line = Question(rulebook="PL-2025", distance_m=Decimal(distance), mode=mode)
    return scale_for(line).curve(gradient)


def _rows(lines):
    """Return rows that have a figure, on and off the grid."""
    rng, rows = Random(1), []
    while len(rows) < ROWS:
        line, tenths = rng.choice(lines), rng.randrange(6, 251)
        if curve := _curve(*line, -(-tenths // 10)):
            rows.append((*line, tenths / 10, rng.randint(16, max(curve))))
    return rows


def _model(formula, rows):
    model = functions()
    model.add_sheet("Grid")
    model.new_defined_name("IDLE", None, IDLE_LAMBDA)
    for row, (distance, mode) in enumerate(LINES, 2):
        put(model, GRID, row, 1, f"{distance}{mode}")
    for row, (line, gradient) in enumerate(product(LINES, GRADIENTS), 2):
        put(model, GRID, row, 2, gradient)
        for column, speed in enumerate(SPEEDS, 3):
            put(model, GRID, 1, column, speed)
            put(model, GRID, row, column, _curve(*line, gradient).get(speed, "-"))
    for row, cells in enumerate(rows, 1):
        for column, value in enumerate(cells, 1):
            put(model, 1, row, column, value)
        model.update_cell_with_formula(1, row, RESULT_COLUMN, "=" + formula.replace("#", str(row)))
    return model


def _compare(name, formula, baseline, rows, *, rounds=ROUNDS, same=True, at_most=None):
    models = _model(formula, rows), _model(baseline, rows)
    best = [float("inf")] * 2
    for _, (index, model) in product(range(rounds), enumerate(models)):
        start = process_time()
        model.evaluate()
        best[index] = min(best[index], process_time() - start)
    ours, theirs = ([got(m, 1, row + 1, RESULT_COLUMN) for row in range(ROWS)] for m in models)
    assert all(isinstance(figure, int) for figure in ours + theirs)
    assert ours == theirs or not same
    detail = f"{best[0]:.3f} s against {best[1]:.3f} s of CPU for {ROWS:,} rows, best of {rounds}"
    return Result(name, best[0] / best[1], detail, at_most=at_most)


def measure():
    varied, one_line = _rows(LINES), _rows(LINES[:1])
    dated = 'BRAKE_PCT(A#,B#,C#,D#,"PL",46023,FALSE)'
    return [
        _compare("BRAKE_PCT to INDEX/MATCH", BRAKE_PCT, INDEX_MATCH, varied, at_most=2),
        _compare("BRAKE_PCT to INDEX/MATCH on one fixed table", BRAKE_PCT, ONE_TABLE, one_line),
        _compare("An idle LAMBDA to the same", IDLE, ONE_TABLE, one_line, same=False),
        _compare("BRAKE_PCT with a date and a direction", dated, INDEX_MATCH, varied, rounds=1),
    ]
