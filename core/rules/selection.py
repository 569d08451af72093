"""Which tables serve a braking distance, a brake mode and a size of train."""

from decimal import Decimal

from brakepct.core.errors import NoValueError, UnclearError, missing
from brakepct.core.models import Brakes, Detail, Mode, Question
from brakepct.core.rulebooks.shelf import Rulebook, Table, rulebooks

# Polish regulation § 17(3); the Czech decree agrees.
FAST_MODES: tuple[Mode, ...] = ("P", "R", "R+Mg", "I", "fast")
# These name a class of brakes, and no position of the lever.
CLASS_MODES: tuple[Mode, ...] = ("I", "fast", "II", "slow")


def brakes_of(mode: Mode) -> Brakes:
    """Say whether a mode is fast-acting or slow-acting."""
    return "fast" if mode in FAST_MODES else "slow"


def braked_mass_modes(mode: Mode) -> tuple[Mode, ...]:
    """Return the positions whose braked mass may stand for a mode: its own, then weaker ones."""
    if mode in ("R+Mg", "R"):
        return ("R+Mg", "R", "P") if mode == "R+Mg" else ("R", "P")
    return () if mode == "hand" else ("P",) if mode in FAST_MODES else ("G",)


def braking_distance(book: Rulebook, question: Question) -> Decimal | None:
    """Return the distance given or implied by the area. It is never inferred from the speed."""
    rules, area = book.spec.rules, question.area
    if area is None:
        if question.distance_m is None and rules.default_distance_m:
            return Decimal(rules.default_distance_m)
        return question.distance_m
    if area not in rules.areas_m:
        families = {b.spec.family for b in rulebooks().values() if area in b.spec.rules.areas_m}
        readings = (question.but(rulebook=family) for family in sorted(families))
        raise UnclearError("foreign_area", area=area, rulebook=book.id).offering(*readings)
    if question.distance_m not in (None, rules.areas_m[area]):
        error = UnclearError("area_differs", area=area, distance=rules.areas_m[area])
        raise error.offering(question.but(distance_m=None), question.but(area=None))
    return Decimal(rules.areas_m[area])


def choose_tables(book: Rulebook, question: Question) -> tuple[Table, ...]:
    """Return the tables that serve the question. Several continue one another in gradient."""
    distance, mode = braking_distance(book, question), question.mode
    if distance is None or mode is None:
        raise missing("distance_m" if distance is None else "mode")
    at_distance = [t for t in book.tables if distance in t.spec.distances_m]
    if not at_distance:
        raise _no_such_distance(book, question, distance)
    for_brakes = [t for t in at_distance if t.spec.brakes == brakes_of(mode)]
    for_mode = [t for t in for_brakes if mode in (t.spec.only_modes or (mode,))]
    if for_mode:
        return _for_size(for_mode, question, distance)
    modes = tuple(m for t in at_distance for m in t.spec.only_modes or (t.spec.brakes,))
    if for_brakes and mode in CLASS_MODES:
        error = UnclearError("only_modes", distance=distance, modes=modes)
        raise error.offering(*(question.but(mode=m) for m in modes))
    raise NoValueError("only_modes", distance=distance, modes=modes)


def naming_table(book: Rulebook, question: Question, name: str) -> Question | None:
    """Return the question with what a table's printed name implies; None if it names no table."""
    specs = [table.spec for table in book.tables if table.spec.name.lower() == name.lower()]
    if not specs or question.distance_m is not None or question.area is not None:
        return None
    spec = specs[0]
    implied: dict[str, object] = {"distance_m": spec.distances_m[0]}
    if len(specs) == 1 and question.mode is None:
        implied["mode"] = next(iter(spec.only_modes), spec.brakes)
    if spec.freight_up_to_m:
        implied |= {"train_kind": "freight", "train_length_m": spec.freight_up_to_m}
    return question.but(**implied)


def _no_such_distance(book: Rulebook, question: Question, distance: Decimal) -> NoValueError:
    facts: dict[str, Detail] = {
        "rulebook": book.id,
        "distance": distance,
        "distances": book.distances_m,
    }
    shorter = max((d for d in book.distances_m if d < distance), default=None)
    if shorter is None:
        return NoValueError("no_distance", **facts)
    error = NoValueError("no_distance_try_shorter", shorter=shorter, **facts)
    return error.offering(question.but(distance_m=shorter))


def _for_size(tables: list[Table], question: Question, distance: Decimal) -> tuple[Table, ...]:
    if all(table.spec.freight_up_to_m is None for table in tables):
        return tuple(tables)
    if question.train_kind is None:
        raise missing("train_kind")
    freight = question.train_kind == "freight"
    size = question.train_length_m if freight else question.axles
    if size is None:
        raise missing("train_length_m" if freight else "axles")
    limits = [t.spec.freight_up_to_m if freight else t.spec.passenger_up_to_axles for t in tables]
    fitting = [limit for limit in limits if limit and size <= limit]
    if not fitting:
        code = "freight_too_long" if freight else "too_many_axles"
        raise NoValueError(code, distance=distance, limit=max(filter(None, limits)))
    return tuple(t for t, limit in zip(tables, limits, strict=True) if limit == min(fitting))
