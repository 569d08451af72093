"""Giving every number a field: by its label, by its unit, or by its place in the order."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, product

from brakepct.core.reading.binding import MOST_BINDINGS, Binding
from brakepct.core.reading.context import is_distance_sized
from brakepct.core.reading.numbers import UNIT_FIELDS
from brakepct.core.reading.tokens import Token

BARE_ORDER = ("distance_m", "gradient_permille", "speed_kmh")
# Steeper than any table's last row: such a bare number is more likely a speed.
STEEPEST_GRADIENT = 50
_OPEN_UNITS = {"t": UNIT_FIELDS["t"][:2], "kg": UNIT_FIELDS["t"][:2]}


@dataclass(frozen=True)
class Placing:
    """One reading of the numbers: a field for each token index, and the indexes left over."""

    fields: dict[int, str]
    unplaced: tuple[int, ...]
    plain: bool  # Labels come first and bare values in order, as most people write.
    open_percent: bool  # A percentage has no label, and was taken as one kind or the other.
    guessed: bool  # A mass with no label was taken as the braked mass.


def placings(tokens: list[Token], binding: Binding, slots: tuple[str, ...]) -> Iterator[Placing]:
    """Yield each way to place the numbers. Bare ones fill the `slots` that are still open."""
    options: dict[int, tuple[str, ...]] = {}
    bare = []
    for index, token in enumerate(tokens):
        if token.kind != "number":
            continue
        if name := binding.fields.get(index):
            options[index] = UNIT_FIELDS["percent"] if name == "percent" else (name,)
        elif token.unit is None:
            bare.append(index)
        else:
            options[index] = _by_unit(token.unit, slots)
    _take_percent_as_gradient(tokens, binding, options, bare, slots)
    for choice in islice(product(*options.values()), MOST_BINDINGS):
        fields = dict(zip(options, choice, strict=True))
        open_masses = [
            fields[i] for i in fields if options[i] == _OPEN_UNITS["t"] and i not in binding.fields
        ]
        placed = _fill(tokens, bare, [slot for slot in slots if slot not in choice])
        fields |= placed
        yield Placing(
            fields,
            unplaced=tuple(index for index in bare if index not in placed),
            plain=binding.plain and not open_masses and _in_order(fields, placed),
            open_percent=UNIT_FIELDS["percent"] in options.values(),
            guessed="braked_mass_t" in open_masses,
        )


def _by_unit(unit: str, slots: tuple[str, ...]) -> tuple[str, ...]:
    if asked := [slot for slot in slots if slot in UNIT_FIELDS[unit]]:
        return (asked[0],)
    if unit == "percent":
        return UNIT_FIELDS[unit]
    return _OPEN_UNITS.get(unit, UNIT_FIELDS[unit][:1])


def _take_percent_as_gradient(
    tokens: list[Token],
    binding: Binding,
    options: dict[int, tuple[str, ...]],
    bare: list[int],
    slots: tuple[str, ...],
) -> None:
    """Where a line lacks its gradient, an unlabelled % stands in its place."""
    given = {name for names in options.values() for name in names}
    loose = [i for i in options if tokens[i].unit == "percent" and i not in binding.fields]
    if not loose or "gradient_permille" in given or "gradient_permille" not in slots:
        return
    about_line = bare or given & set(BARE_ORDER) or not given & set(UNIT_FIELDS["t"])
    if about_line and not any(i < loose[0] and not is_distance_sized(tokens[i]) for i in bare):
        options[loose[0]] = ("gradient_permille",)


def _fill(tokens: list[Token], bare: list[int], slots: list[str]) -> dict[int, str]:
    """Put bare numbers in open slots, in order. With too many for the slots, none is placed."""
    if bare and not is_distance_sized(tokens[bare[0]]) and slots != ["distance_m"]:
        slots = [slot for slot in slots if slot != "distance_m"]
    small = [index for index in bare if not is_distance_sized(tokens[index])]
    lone = len(small) == 1 and {"gradient_permille", "speed_kmh"} <= set(slots)
    if lone and is_distance_sized(tokens[small[0]], at_least=STEEPEST_GRADIENT):
        slots = [slot for slot in slots if slot != "gradient_permille"]
    placed = dict(zip(bare, slots, strict=False))
    fits = all(
        slot not in BARE_ORDER or (slot == "distance_m") != (index in small)
        for index, slot in placed.items()
    )
    return placed if fits and len(bare) <= len(slots) else {}


def _in_order(fields: dict[int, str], placed: dict[int, str]) -> bool:
    ranks = {i: BARE_ORDER.index(name) for i, name in fields.items() if name in BARE_ORDER}
    return all(
        (i < j) == (ranks[i] < ranks[j]) for i in placed if i in ranks for j in ranks if j != i
    )
