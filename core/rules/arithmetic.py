"""The sums of a brake sheet, in exact fractions. Masses are in tonnes."""

import math
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction

Exact = int | Decimal


def required_braked_mass(train_mass: Exact, percent: Exact, kappa: Exact = 1) -> int:
    """M × P / (100 κ), up to a whole tonne (Polish § 17(2)).

    >>> required_braked_mass(1100, 55)
    605
    """
    return math.ceil(Fraction(train_mass) * Fraction(percent) / (100 * Fraction(kappa)))


def actual_percent(train_mass: Exact, braked_mass: Exact, kappa: Exact = 1) -> int:
    """100 κ B / M, down to a whole number (Polish § 18(2), Czech § 37(4)).

    >>> actual_percent(1200, 580)
    48
    """
    return math.floor(100 * Fraction(kappa) * Fraction(braked_mass) / Fraction(train_mass))


def covered_percent(train_mass: Exact, braked_mass: Exact, kappa: Exact = 1) -> int:
    """The highest whole percentage whose required braked mass the train has.

    The requirement is a whole tonne, so a part of a tonne of braked mass never helps to meet it.

    >>> covered_percent(Decimal("100.5"), Decimal("55.5"))
    54
    """
    return actual_percent(train_mass, math.floor(braked_mass), kappa)


def largest_mass(braked_mass: Exact, percent: Exact, kappa: Exact = 1) -> int:
    """The largest whole tonnage whose required braked mass is covered (Polish § 18(1)).

    >>> largest_mass(580, 55)
    1054
    """
    return math.floor(math.floor(braked_mass) * 100 * Fraction(kappa) / Fraction(percent))


def highest_speed(curve: dict[int, int], percent: Exact | Callable[[int], Exact]) -> int | None:
    """The highest column whose figure a percentage reaches (Polish § 18(2), Czech § 37(7)).

    A wagon list's percentage is a function of the speed.

    >>> highest_speed({50: 40, 55: 47, 60: 55}, 47)
    55
    """
    for speed in reversed(curve):
        if (percent(speed) if callable(percent) else percent) >= curve[speed]:
            return speed
    return None
