"""From a gradient and a speed to a figure, within the tables chosen for a line."""

import math
from bisect import bisect_left
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, cached_property
from typing import NamedTuple

from brakepct.core.models import Question
from brakepct.core.rulebooks.shelf import Rulebook, Table
from brakepct.core.rules.selection import choose_tables

HALF = Decimal("0.5")


class Printed(NamedTuple):
    """A figure and its place in print."""

    table: Table
    gradient: int
    speed: int
    percent: int


class Figure(NamedTuple):
    """A required percentage, the cells that give it, and the cells that it outweighs."""

    percent: int
    cells: tuple[Printed, ...]
    outweighed: tuple[Printed, ...] = ()


@dataclass(frozen=True, eq=False)
class Scale:
    """The required percentage as a step function of gradient and speed.

    Rows and columns are whole numbers, so `figure(whole_gradient(g), column)` for every whole
    gradient up to `gradients[-1]` and every column in `speeds` is all that a scale can answer.
    """

    book: Rulebook
    tables: tuple[Table, ...]
    uphill: bool

    @cached_property
    def _table_of_row(self) -> dict[int, Table]:
        return {row: table for table in self.tables for row in table.grid.rows}

    @cached_property
    def gradients(self) -> tuple[int, ...]:
        """The printed rows, in ‰."""
        return tuple(sorted(self._table_of_row))

    @cached_property
    def speeds(self) -> tuple[int, ...]:
        """The printed columns, in km/h."""
        return tuple(sorted({speed for table in self.tables for speed in table.grid.speeds}))

    @property
    def rounds_half_up(self) -> bool:
        """Whether a gradient goes to the nearest whole ‰ (§ 17(5) of 2011), rather than up."""
        return self.book.spec.rules.gradient_step == "mean_of_rows"

    def whole_gradient(self, gradient: Decimal) -> int:
        """Round a gradient to whole ‰ as this rulebook does."""
        return math.floor(gradient + HALF) if self.rounds_half_up else math.ceil(gradient)

    def figure(self, gradient: int, speed: Decimal | int) -> Figure | None:
        """Return the figure for a whole gradient, or None where the tables have none."""
        crawl = self.book.spec.rules.uphill_speed_kmh
        if not self.uphill or crawl is None:
            return self._falling(gradient, speed)
        # § 17(8): the train must stop on the level, and be held if it rolls back.
        level, slope = self._falling(0, speed), self._falling(gradient, crawl)
        if level is None or slope is None:
            return None
        higher, lower = (level, slope) if level.percent >= slope.percent else (slope, level)
        return higher._replace(outweighed=lower.cells)

    def curve(self, gradient: int) -> dict[int, int]:
        """Return the percentage at each speed column that has one, for a whole gradient."""
        if gradient > self.gradients[-1]:
            return {}
        if gradient not in self._curves:
            figures = ((speed, self.figure(gradient, speed)) for speed in self.speeds)
            self._curves[gradient] = {speed: found.percent for speed, found in figures if found}
        return self._curves[gradient]

    @cached_property
    def _curves(self) -> dict[int, dict[int, int]]:
        return {}

    def _falling(self, gradient: int, speed: Decimal | int) -> Figure | None:
        index = bisect_left(self.gradients, gradient)
        if index == len(self.gradients):
            return None
        steeper = self._printed(self.gradients[index], speed)
        if steeper is None:
            return None
        if not self.rounds_half_up or steeper.gradient == gradient or index == 0:
            return Figure(steeper.percent, (steeper,))
        gentler = self._printed(self.gradients[index - 1], speed)
        if gentler is None:
            return None
        return Figure((gentler.percent + steeper.percent + 1) // 2, (gentler, steeper))

    def _printed(self, row: int, speed: Decimal | int) -> Printed | None:
        table = self._table_of_row[row]
        column = bisect_left(table.grid.speeds, speed)
        if column == len(table.grid.speeds):
            return None
        percent = table.grid.rows[row][column]
        return None if percent is None else Printed(table, row, table.grid.speeds[column], percent)


_shared_scale = cache(Scale)


def choose_scale(book: Rulebook, question: Question) -> Scale:
    """Return the scale for a question's distance, mode, direction and size of train."""
    return _shared_scale(book, choose_tables(book, question), question.uphill)
