"""The functions that read a line's table: figures in bulk, explanations and whole tables."""

from collections.abc import Callable
from typing import cast

from brakepct.core.bulk import Outcome, map_distinct
from brakepct.core.errors import BrakeError, missing
from brakepct.core.models import Question
from brakepct.core.reading import values
from brakepct.core.rulebooks.shelf import rulebooks
from brakepct.core.rules.answering import answer_question, scale_for
from brakepct.core.rules.editions import DEFAULT_RULEBOOK
from brakepct.core.wording.answers import describe
from brakepct.core.wording.tables import table_rows, table_title
from brakepct.xl_addin.errors import BAD_VALUE, ERROR_OF_REFUSAL, NO_VALUE, first_error
from brakepct.xl_addin.ranges import MOST_BLOCKS, Broadcast, or_error


def figures(work: Callable[..., list[Outcome]], *arguments: object) -> object:
    """Answer distance, mode, gradient, one more value and the options with a bulk look-up."""
    call = Broadcast(*arguments)
    distance, mode, gradient, fourth, *options = call.columns
    outcomes = work(gradient, fourth, distance, mode, *options)
    shown = cast(dict[Outcome, object], ERROR_OF_REFUSAL)
    cells = list(map(shown.get, outcomes, outcomes))
    if any(map(values.is_blank, {*distance, *mode})):
        # The core looks for an edition first, but in Excel #VALUE! comes before #N/A.
        gaps = map_distinct(_gaps, distance, mode, options[0])
        gaps *= call.size // len(gaps)
        cells = [BAD_VALUE if gap else cell for gap, cell in zip(gaps, cells, strict=True)]
    return call.result(cells)


def _gaps(distance: object, mode: object, rulebook: object) -> tuple[str, ...]:
    """Name the blanks that no edition of the rulebook can do without."""
    name = or_error(values.read_rulebook, rulebook) or DEFAULT_RULEBOOK
    editions = (b for b in rulebooks().values() if name in (b.id, b.spec.family))
    implied = any(book.spec.rules.default_distance_m for book in editions)
    blank = {"distance_m": values.is_blank(distance) and not implied, "mode": values.is_blank(mode)}
    return tuple(field for field in blank if blank[field])


def _line(distance: object, mode: object, rulebook: object, *options: object) -> Question:
    line = values.read_line(distance, mode, rulebook, *options)
    if gaps := _gaps(distance, mode, rulebook):
        raise missing(*gaps)
    return line


def explanation(
    distance: object, mode: object, gradient: object, speed: object, *options: object
) -> str:
    """Word a look-up or its refusal on one line, since a cell hides line breaks."""
    try:
        question = values.with_gradient(_line(distance, mode, *options), gradient)
        answer = answer_question(question.but(speed_kmh=values.read_number(speed, "speed_kmh")))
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
    scale = scale_for(_line(*cells))
    (corner, *speeds), *body = table_rows(scale)
    # A dash as text would pass unseen through MAX or SUM.
    rows: list[list[object]] = [[NO_VALUE if c is None else c for c in row] for row in body]
    return [[f"{table_title(scale)}: {corner}", *speeds], *rows]
