"""Many look-ups at once, a column at a time, with the results that single look-ups give.

A column holds a value for each row, or one value for every row. Each distinct value is read once
by the usual readers, and every figure comes from a Scale, so no rule is repeated here.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import cache, lru_cache, partial
from itertools import repeat
from operator import getitem
from typing import NamedTuple, TypeVar

from brakepct.core.errors import BrakeError, InvalidError, NoValueError, UnclearError
from brakepct.core.models import Question
from brakepct.core.reading import values
from brakepct.core.rules.answering import scale_for
from brakepct.core.rules.arithmetic import highest_speed
from brakepct.core.rules.editions import choose_edition
from brakepct.core.rules.limits import LARGEST_NUMBER
from brakepct.core.rules.scale import Scale

T = TypeVar("T")
Column = Sequence[object]  # Of hashable values.
Outcome = int | type[BrakeError]  # A figure, or the kind of error that a single call raises.

_REMEMBERED = 2**14
# Rounding to nine decimals cannot carry a float across a step that is further away than this.
_MARGIN = 1e-6
_SMALLEST_GRADIENT = float(values.SMALLEST_BARE_GRADIENT)


class _Row(dict[Outcome, Outcome]):
    """A line's outcomes at one gradient, by whole speed or by whole percentage."""

    def __init__(self, figures: Iterable[tuple[int, Outcome]], otherwise: Outcome) -> None:
        super().__init__(figures)
        self.otherwise = otherwise

    def __missing__(self, key: Outcome) -> Outcome:
        # A value that could not be read is refused before the tables are consulted.
        return self.otherwise if isinstance(key, int) else key


class _Unread(_Row):
    """A line or a gradient that could not be read: nothing after it is looked at."""

    def __missing__(self, key: Outcome) -> Outcome:
        return self.otherwise


class _Refusal(NamedTuple):
    """Why a line has no Scale: its cells could not be read, or the rules refuse it."""

    kind: type[BrakeError]
    unread: bool


_KINDS: tuple[type[BrakeError], ...] = (NoValueError, UnclearError, InvalidError)
_UNREAD = {kind: _Unread((), kind) for kind in _KINDS}
_REFUSED = {kind: _Row((), kind) for kind in _KINDS}


def required_percents(gradient: Column, speed: Column, *line: Column) -> list[Outcome]:
    """Do `required_percent` for each row. `line` holds all seven columns of `read_line`.

    >>> required_percents([12], [60, 57.5, 200], [700], ["G"], ["PL-2025"], *[[None]] * 4)[:2]
    [55, 55]
    """
    return _outcomes(_percent_by_speed, gradient, _whole_speeds(speed), *line)


def highest_speeds(gradient: Column, actual_percent: Column, *line: Column) -> list[Outcome]:
    """Give each row the highest speed of `check_train`, or NoValueError if there is none."""
    percents = map_distinct(_whole_percent, actual_percent)
    return _outcomes(_speed_by_percent, gradient, percents, *line)


def map_distinct(work: Callable[..., T], *columns: Column) -> list[T]:
    """Call `work` for each row, remembering recent rows. True is not taken for 1."""
    if all(len(column) == 1 for column in columns):
        return [work(*(column[0] for column in columns))]
    template = [column[0] if len(column) == 1 else None for column in columns]
    places = [place for place, column in enumerate(columns) if len(column) != 1]

    def with_constants(*varying: object) -> T:
        for place, value in zip(places, varying, strict=True):
            template[place] = value
        return work(*template)

    call: Callable[..., T] = work if len(places) == len(columns) else with_constants
    return list(map(_remembering(call), *(columns[place] for place in places)))


def _remembering(work: Callable[..., T]) -> Callable[..., T]:
    return lru_cache(_REMEMBERED, typed=True)(work)


def _outcomes(
    make_row: Callable[[Scale, int], _Row], gradient: Column, keys: list[Outcome], *line: Column
) -> list[Outcome]:
    distance, mode, rulebook, on, *rest = line
    scales = map_distinct(_scale, map_distinct(_edition, rulebook, on), distance, mode, *rest)
    rows = map_distinct(partial(_row, make_row), scales, _quarters_of(gradient))
    size = max(len(rows), len(keys)) if rows and keys else 0
    return list(map(getitem, _stretched(rows, size), _stretched(keys, size)))


def _stretched(column: list[T], size: int) -> Iterable[T]:
    return repeat(column[0], size) if len(column) == 1 else column


def _edition(rulebook: object, on: object) -> tuple[object, object]:
    """Pin the edition, so that a year of dates makes one line. A fault is left for `_scale`."""
    try:
        question = Question(rulebook=values.read_rulebook(rulebook), on=values.read_date(on))
        return choose_edition(question).id, None
    except BrakeError:
        return rulebook, on


def _scale(
    edition: tuple[object, object], distance: object, mode: object, *rest: object
) -> Scale | _Refusal:
    try:
        line = values.read_line(distance, mode, *edition, *rest)
    except BrakeError as error:
        return _Refusal(type(error), unread=True)
    try:
        return scale_for(line)
    except BrakeError as error:
        return _Refusal(type(error), unread=False)


def _quarters_of(gradients: Column) -> list[Outcome]:
    """Return, in quarters of a ‰, gradients that every rulebook rounds as it does these.

    Rulebooks step at whole or half ‰, so a value between two halves can stand at their middle.
    """
    exactly, least, most = _remembering(_quarters), _SMALLEST_GRADIENT * 2, float(LARGEST_NUMBER)
    return [
        int(halves) * 2 + 1
        if type(gradient) is float
        and least < (halves := abs(gradient) * 2.0) < most
        and _MARGIN < halves % 1.0 < 1.0 - _MARGIN
        else exactly(gradient)
        for gradient in gradients
    ]


def _quarters(gradient: object) -> Outcome:
    try:
        exact = values.read_gradient(gradient)[0] * 2
    except BrakeError as error:
        return type(error)
    return math.floor(exact) + math.ceil(exact)


def _whole_speeds(speeds: Column) -> list[Outcome]:
    """Round speeds up, which keeps their columns, since those are whole numbers."""
    exactly, most = _remembering(_whole_speed), float(LARGEST_NUMBER)
    return [
        math.ceil(speed)
        if type(speed) is float and 0.0 < speed < most and not 0.0 < speed % 1.0 < _MARGIN
        else exactly(speed)
        for speed in speeds
    ]


def _whole_speed(speed: object) -> Outcome:
    try:
        return math.ceil(values.read_number(speed, "speed_kmh"))
    except BrakeError as error:
        return type(error)


def _whole_percent(percent: object) -> Outcome:
    try:
        return math.floor(values.read_percent(percent))
    except BrakeError as error:
        return type(error)


def _row(
    make_row: Callable[[Scale, int], _Row], scale: Scale | _Refusal, quarters: Outcome
) -> _Row:
    """Return a row, or the refusal that a single call would meet first."""
    if isinstance(scale, _Refusal) and scale.unread:
        return _UNREAD[scale.kind]
    if not isinstance(quarters, int):
        return (_UNREAD if quarters is InvalidError else _REFUSED)[quarters]
    if isinstance(scale, _Refusal):
        return _REFUSED[scale.kind]
    whole = scale.whole_gradient(Decimal(quarters) / 4)
    return make_row(scale, whole) if scale.curve(whole) else _REFUSED[NoValueError]


@cache
def _percent_by_speed(scale: Scale, gradient: int) -> _Row:
    curve = scale.curve(gradient)
    spans = zip((0, *scale.speeds), scale.speeds, strict=False)
    figures = (
        (speed, curve[column])
        for before, column in spans
        if column in curve
        for speed in range(before + 1, column + 1)
    )
    return _Row(figures, NoValueError)


@cache
def _speed_by_percent(scale: Scale, gradient: int) -> _Row:
    curve = scale.curve(gradient)
    speeds = (highest_speed(curve, percent) for percent in range(max(curve.values())))
    return _Row(enumerate(speed or NoValueError for speed in speeds), max(curve))
