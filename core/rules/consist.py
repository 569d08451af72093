"""Checking a train from its vehicles: which of them count, and in which mode."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache

from brakepct.core.errors import UnclearError
from brakepct.core.models import Answer, CountedVehicle, Mode, Note, Question, Vehicle, note
from brakepct.core.rulebooks.shelf import Rulebook
from brakepct.core.rules import arithmetic
from brakepct.core.rules.answering import answer_question
from brakepct.core.rules.editions import choose_edition
from brakepct.core.rules.kappa import find_kappa
from brakepct.core.rules.selection import brakes_of
from brakepct.core.rules.train import Masses, Train

# Among fast-acting modes, a train is as good as its weakest.
_WEAKEST_FIRST: tuple[Mode, ...] = ("G", "II", "slow", "P", "I", "fast", "R", "R+Mg", "hand")
# A vehicle braked beyond this multiple of its mass points to a typing slip.
SUSPECT_RATIO = 3


@dataclass(frozen=True)
class _Consist:
    book: Rulebook
    question: Question
    vehicles: Sequence[Vehicle]

    def locomotives_count(self, speed: Decimal | int | None) -> bool:
        """Polish § 14: the train mass leaves out working locomotives, with exceptions."""
        rule, q = self.book.spec.rules.locomotives, self.question
        if rule is None or q.international or q.multiple_unit:
            return True
        hauled = sum(v.mass_t for v in self.vehicles if v.role != "locomotive")
        return (speed or 0) > rule.count_above_kmh or hauled < rule.count_under_t

    def braking(self, vehicle: Vehicle) -> Decimal:
        """Return the braked mass that a counted vehicle adds."""
        if vehicle.cut_out:
            return Decimal(0)
        if self.by_hand_among_air(vehicle):
            return vehicle.braked_mass_t * self.book.spec.rules.hand_brake_share
        return vehicle.braked_mass_t

    def by_hand_among_air(self, vehicle: Vehicle) -> bool:
        """Say whether a vehicle is hand-braked in an air-braked train."""
        return vehicle.mode == "hand" and self.question.mode != "hand"

    def counted(self, with_locomotives: bool) -> Iterator[CountedVehicle]:
        """A locomotive counts in both sums or in neither (ours)."""
        for vehicle in self.vehicles:
            counts = with_locomotives or vehicle.role != "locomotive"
            braked = self.braking(vehicle) if counts else Decimal(0)
            yield CountedVehicle(vehicle=vehicle, counted=counts, braked_mass_t=braked)

    def sums(self, with_locomotives: bool) -> tuple[Decimal, Decimal]:
        """Return the train mass and the braked mass."""
        counted = [each for each in self.counted(with_locomotives) if each.counted]
        mass = sum((each.vehicle.mass_t for each in counted), Decimal(0))
        return mass, sum((each.braked_mass_t for each in counted), Decimal(0))


def needed_sizes(question: Question) -> list[str]:
    """Return which of `length` and `axles` the rulebook needs and the question does not give."""
    book = choose_edition(question)
    by_size = any(table.spec.freight_up_to_m for table in book.tables)
    passenger = question.train_kind == "passenger"
    needed = {
        "length": (book.spec.kappa or (by_size and not passenger)) and not question.train_length_m,
        "axles": by_size and passenger and not question.axles,
    }
    return [size for size, is_needed in needed.items() if is_needed]


def check_vehicles(question: Question, vehicles: Sequence[Vehicle]) -> Answer:
    """Check a train, given in running order, against the line in the question."""
    if question.train_mass_t is not None or question.braked_mass_t is not None:
        raise UnclearError("masses_twice")
    book = choose_edition(question)
    mode, mode_notes = _train_mode(question.mode, vehicles)
    sizes, size_notes = _train_size(question, vehicles)
    consist = _Consist(book, question.but(mode=mode, **sizes), vehicles)
    sums = cache(consist.sums)

    def masses_at(speed: Decimal | int | None) -> Masses:
        return sums(consist.locomotives_count(speed))

    def make_train(book: Rulebook, q: Question) -> Train:
        kappa, notes = find_kappa(book, q)
        limit = min((v.speed_limit_kmh for v in vehicles if v.speed_limit_kmh), default=None)
        return Train(masses_at, None, kappa, limit, tuple(notes))

    mass, braked = masses_at(question.speed_kmh)
    summed = consist.question.but(train_mass_t=mass, braked_mass_t=braked)
    answer = answer_question(summed, make_train)
    counted = tuple(consist.counted(consist.locomotives_count(question.speed_kmh)))
    notes = (*_brake_notes(consist), *mode_notes, *size_notes, *_counting_notes(consist))
    return answer.model_copy(update={"vehicles": counted, "notes": notes + answer.notes})


def _train_mode(stated: Mode | None, vehicles: Sequence[Vehicle]) -> tuple[Mode | None, list[Note]]:
    listed = {v.mode for v in vehicles if v.mode and not v.cut_out}
    modes = [mode for mode in _WEAKEST_FIRST if mode in listed]
    classes = {brakes_of(mode) for mode in modes if mode != "hand" or len(modes) == 1}
    if stated is None:
        return next(iter(modes), None), [note("mixed_modes")] if len(classes) > 1 else []
    every_mode_known = all(v.mode or v.cut_out for v in vehicles)
    if classes == {"slow"} and brakes_of(stated) == "fast" and every_mode_known:
        raise UnclearError("mode_differs", stated=stated, modes=tuple(modes))
    differs = classes - {brakes_of(stated)}
    return stated, [note("mode_stated", stated=stated, modes=tuple(modes))] if differs else []


def _train_size(q: Question, vehicles: Sequence[Vehicle]) -> tuple[dict[str, Decimal], list[Note]]:
    """Sum the length and the axles. Against a stated figure, the larger stands."""
    sizes: dict[str, Decimal] = {}
    notes = []
    lengths, axles = [v.length_m for v in vehicles], [v.axles for v in vehicles]
    for field, parts in (("train_length_m", lengths), ("axles", axles)):
        known = [Decimal(part) for part in parts if part is not None]
        if len(known) == len(vehicles):
            listed, stated = sum(known, Decimal(0)), getattr(q, field)
            sizes[field] = max(listed, stated or listed)
            if stated not in (None, listed):
                notes.append(note("size_differs", field=field, stated=stated, listed=listed))
    return sizes, notes


def _rows(vehicles: Iterator[Vehicle]) -> tuple[int, ...]:
    return tuple(dict.fromkeys(vehicle.row for vehicle in vehicles))


def _brake_notes(consist: _Consist) -> Iterator[Note]:
    vehicles, rules = consist.vehicles, consist.book.spec.rules
    ends = (v for v in (vehicles[0], vehicles[-1]) if not consist.braking(v))
    if rules.train_check == "polish" and (rows := _rows(ends)):
        yield note("end_unbraked", rows=rows)
    if rows := _rows(v for v in vehicles if v.braked_mass_t > SUSPECT_RATIO * v.mass_t):
        yield note("suspect_vehicle", rows=rows)
    if rows := _rows(v for v in vehicles if v.cut_out):
        yield note("cut_out", rows=rows)
    by_hand = _rows(v for v in vehicles if consist.by_hand_among_air(v))
    if by_hand and rules.hand_brake_share != 1:
        yield note("hand_braked", rows=by_hand, share=rules.hand_brake_share)
    if limit := min((v.speed_limit_kmh for v in vehicles if v.speed_limit_kmh), default=None):
        slowest = _rows(v for v in vehicles if v.speed_limit_kmh == limit)
        yield note("vehicle_limit", rows=slowest, limit=limit)


def _counting_notes(consist: _Consist) -> Iterator[Note]:
    rules, q = consist.book.spec.rules, consist.question
    locomotives = _rows(v for v in consist.vehicles if v.role == "locomotive")
    if rules.train_check == "plain":
        yield note("all_counted")
    if rules.locomotives is None or not locomotives:
        return
    rule = rules.locomotives
    if consist.locomotives_count(q.speed_kmh):
        yield note("locomotives_counted", speed=rule.count_above_kmh, mass=rule.count_under_t)
        return
    yield note("locomotives_left_out", rows=locomotives, speed=rule.count_above_kmh)
    if (q.on or date.today()) >= rule.braked_mass_counts_from:
        mass, braked = consist.sums(with_locomotives=False)[0], consist.sums(True)[1]
        yield note(
            "literal_reading", braked=braked, percent=arithmetic.actual_percent(mass, braked)
        )
