"""The functions that read a line's table: figures in bulk, explanations and whole tables."""

from collections.abc import Callable
from typing import cast

from brakepct.core.bulk import Outcome, map_distinct
from brakepct.core.errors import BrakeError
from brakepct.core.reading import values
from brakepct.core.rules.answering import answer_question, scale_for
from brakepct.core.wording.answers import describe
from brakepct.core.wording.tables import table_rows, table_title
from brakepct.xl_addin.errors import ERROR_OF_REFUSAL, NO_VALUE, first_error
from brakepct.xl_addin.ranges import MOST_BLOCKS, Broadcast, or_error


def figures(work: Callable[..., list[Outcome]], *arguments: object) -> object:
    """Answer distance, mode, gradient, one more value and the options with a bulk look-up."""
    call = Broadcast(*arguments)
    distance, mode, gradient, fourth, *options = call.columns
    outcomes = work(gradient, fourth, distance, mode, *options)
    shown = cast(dict[Outcome, object], ERROR_OF_REFUSAL)
    return call.result(list(map(shown.get, outcomes, outcomes)))


def explanation(
    distance: object, mode: object, gradient: object, speed: object, *options: object
) -> str:
    """Word a look-up or its refusal on one line, since a cell hides line breaks."""
    try:
        line = values.read_line(distance, mode, *options)
        answer = answer_question(values.with_gradient_and_speed(line, gradient, speed))
    except BrakeError as error:
        return str(error)
    words = describe(answer)
    return " | ".join(filter(None, (words.headline, words.understood, words.source, *words.notes)))


def tables(*arguments: object) -> object:
    """Return the table for a distance, a mode and the options; for ranges, one below another."""
    call = Broadcast(*arguments, most_cells=MOST_BLOCKS)
    found = map_distinct(lambda *c: first_error(*c) or or_error(_table, *c), *call.columns)
    if not call.spills:
        return found[0]
    rows = [row for table in found for row in (table if isinstance(table, list) else [[table]])]
    width = max(map(len, rows))
    return [row + [NO_VALUE] * (width - len(row)) for row in rows]


def _table(*cells: object) -> list[list[object]]:
    scale = scale_for(values.read_line(*cells))
    (corner, *speeds), *body = table_rows(scale)
    # A dash as text would pass unseen through MAX or SUM.
    rows: list[list[object]] = [[NO_VALUE if c is None else c for c in row] for row in body]
    return [[f"{table_title(scale)}: {corner}", *speeds], *rows]
