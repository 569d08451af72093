"""May this train run, and how fast?"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal

from brakepct.core.errors import UnclearError
from brakepct.core.models import Note, Question, TrainCheck, note
from brakepct.core.rulebooks.shelf import Rulebook
from brakepct.core.rules import arithmetic
from brakepct.core.rules.kappa import find_kappa

# No real train is braked this well, so a higher figure points to a typing slip.
SUSPECT_PERCENT = 250

Masses = tuple[Decimal | None, Decimal | None]  # Train mass and braked mass, in tonnes.


@dataclass(frozen=True)
class Train:
    """A train's braking power. A wagon list's masses depend on the speed."""

    masses_at: Callable[[Decimal | int | None], Masses]
    stated_percent: Decimal | None = None
    kappa: Decimal = Decimal(1)
    speed_limit_kmh: int | None = None
    notes: tuple[Note, ...] = ()

    def actual_percent(self, speed: Decimal | int | None) -> int | None:
        """Return the percentage that the brake sheet shows."""
        return self._percent(speed, arithmetic.actual_percent)

    def covered_percent(self, speed: Decimal | int | None) -> int | None:
        """Return the highest requirement that the train meets."""
        return self._percent(speed, arithmetic.covered_percent)

    def highest_speed(self, curve: dict[int, int]) -> int | None:
        """Return the highest column at which the train is sufficient, within its own limit."""
        allowed: dict[int, int] = {}
        for column, required in curve.items():
            allowed.setdefault(min(column, self.speed_limit_kmh or column), required)
        return arithmetic.highest_speed(allowed, lambda speed: self.covered_percent(speed) or 0)

    def _percent(
        self, speed: Decimal | int | None, formula: Callable[[Decimal, Decimal, Decimal], int]
    ) -> int | None:
        mass, braked = self.masses_at(speed)
        if mass is not None and braked is not None:
            return formula(mass, braked, self.kappa)
        return None if self.stated_percent is None else math.floor(self.stated_percent)


def stated_train(book: Rulebook, q: Question) -> Train:
    """Return the train that a question describes in figures."""
    masses = (q.train_mass_t, q.braked_mass_t)
    if masses == (None, None):
        notes = (note("kappa_included"),) if book.spec.kappa else ()
        return Train(lambda _: masses, q.actual_percent, notes=notes)
    kappa, kappa_notes = find_kappa(book, q)
    return Train(lambda _: masses, q.actual_percent, kappa, notes=tuple(kappa_notes))


def judge(
    train: Train, q: Question, required: int | None, curve: dict[int, int] | None
) -> TrainCheck:
    """Work out all that is possible from a required percentage and the line's figures by speed."""
    mass, braked = train.masses_at(q.speed_kmh)
    actual, covered = train.actual_percent(q.speed_kmh), train.covered_percent(q.speed_kmh)
    if actual is not None and q.actual_percent is not None and abs(q.actual_percent - actual) > 1:
        error = UnclearError("actual_differs", stated=q.actual_percent, computed=actual)
        raise error.offering(q.but(actual_percent=None))

    needed = max_mass = sufficient = margin = None
    if required is not None:
        if mass is not None:
            needed = arithmetic.required_braked_mass(mass, required, train.kappa)
        if braked is not None:
            max_mass = arithmetic.largest_mass(braked, required, train.kappa)
        if covered is not None:
            sufficient = covered >= required
    if q.stated_required_mass_t is not None and q.stated_required_mass_t > (needed or 0):
        # A stated figure that governs follows from no percentage, so it gives no largest mass.
        needed, max_mass = int(q.stated_required_mass_t), None
    if needed is not None and braked is not None:
        margin = braked - needed
        sufficient = margin >= 0 and sufficient is not False

    speed, max_speed = q.speed_kmh, None
    stated = q.timetable_percent or q.stated_required_mass_t
    if curve is not None and speed is not None and stated and sufficient is False:
        # The timetable may ask for more than the table: never offer the speed just refused.
        curve = {column: percent for column, percent in curve.items() if column < speed}
    searched = curve is not None and covered is not None
    if curve is not None and searched:
        max_speed = train.highest_speed(curve)
    over_limit = speed is not None and speed > (train.speed_limit_kmh or speed)
    return TrainCheck(
        train_mass_t=mass,
        braked_mass_t=braked,
        kappa=train.kappa,
        required_percent=required,
        required_braked_mass_t=needed,
        actual_percent=actual,
        sufficient=False if over_limit else sufficient,
        margin_t=margin,
        max_speed_kmh=max_speed,
        too_weak_for_any_speed=searched and max_speed is None,
        over_vehicle_limit=over_limit,
        max_mass_t=max_mass,
    )


def check_notes(book: Rulebook, q: Question, check: TrainCheck) -> Iterator[Note]:
    """Yield what must be said beside a verdict."""
    actual, required = check.actual_percent, check.required_percent
    if actual is not None and actual > SUSPECT_PERCENT:
        yield note("suspect_percent", percent=actual)
    stated, needed = q.stated_required_mass_t, check.required_braked_mass_t
    if stated is not None and needed is not None and stated != needed:
        yield note("stated_mass_lower", stated=stated, needed=needed)
    elif stated is not None and check.max_mass_t is None:
        yield note("stated_mass_governs")
    elif actual and required and actual >= required and (check.margin_t or 0) < 0:
        yield note("whole_tonne")
    if check.max_speed_kmh is not None and not check.sufficient:
        yield speed_note(book)
    if check.train_mass_t is not None or check.braked_mass_t is not None:
        yield rounding_note(book)


def speed_note(book: Rulebook) -> Note:
    """Return the note that a highest speed is no permission."""
    return note("speed_needs_order" if _is_polish(book) else "speed_no_permission")


def rounding_note(book: Rulebook) -> Note:
    """Return the note on the roundings that are ours under this rulebook."""
    return note("rounded_down" if _is_polish(book) else "rounded_cautiously")


def _is_polish(book: Rulebook) -> bool:
    return book.spec.rules.train_check.startswith("polish")
