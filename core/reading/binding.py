"""Which label names which number. A label may stand before its number or after it."""

from dataclasses import dataclass, field

from brakepct.core.errors import UnclearError
from brakepct.core.reading.context import SHORTEST_DISTANCE, at, field_named, is_distance_sized
from brakepct.core.reading.numbers import UNIT_FIELDS
from brakepct.core.reading.tokens import Token

MOST_BINDINGS = 64
_PERCENTS = ("percent", "required", *UNIT_FIELDS["percent"])
_HINTS = {
    ("train", "t"): "train_mass_t",
    ("train", "kg"): "train_mass_t",
    ("train", "m"): "train_length_m",
    ("freight", "m"): "train_length_m",
    ("passenger", "m"): "train_length_m",
    ("have", "percent"): "actual_percent",
    ("need", "percent"): "timetable_percent",
}


@dataclass(frozen=True)
class Binding:
    """The field that labels give to each number, by token index."""

    fields: dict[int, str] = field(default_factory=dict)
    idle_labels: int = 0
    plain: bool = True  # Every label names the number after it.


def bindings(tokens: list[Token]) -> list[Binding]:
    """Return the ways to bind labels that leave the fewest of them idle."""
    found = [Binding()]
    choices = [_choices(tokens, index) for index in range(len(tokens))]
    taken = {n for token, own in zip(tokens, choices, strict=True) if _firm(token) for n in own}
    for index, token in enumerate(tokens):
        own = {n: f for n, f in choices[index].items() if _firm(token) or n not in taken}
        if own:
            found = _fewest_idle([new for old in found for new in _extend(old, token, index, own)])
        if len(found) > MOST_BINDINGS:
            raise UnclearError("too_many_values")
    fewest = min(binding.idle_labels for binding in found)
    return [binding for binding in found if binding.idle_labels == fewest]


def _firm(token: Token) -> bool:
    return token.kind in ("symbol", "postfix")


def _extend(old: Binding, label: Token, index: int, choices: dict[int, str]) -> list[Binding]:
    last = max(old.fields, default=-1)
    bound = [
        Binding(old.fields | {n: name}, old.idle_labels, old.plain and (n > index or _firm(label)))
        for n, name in choices.items()
        if n > last
    ]
    # "Uphill" and "freight" mean something with no number; any other label is idle without one.
    optional = label.kind in ("direction", "kind", "hint") and (
        {*choices.values()} <= {"gradient_permille", "train_length_m"}
    )
    plain = old.plain and not (optional and max(choices) > index)
    return [*bound, Binding(old.fields, old.idle_labels + (not optional), plain)]


def _fewest_idle(found: list[Binding]) -> list[Binding]:
    """Of bindings that leave the same numbers for later labels, keep the least idle."""
    best: dict[int, int] = {}
    for binding in found:
        last = max(binding.fields, default=-1)
        best[last] = min(best.get(last, binding.idle_labels), binding.idle_labels)
    fewest = min(best.values())
    return [
        b
        for b in found
        if b.idle_labels == best[max(b.fields, default=-1)] and b.idle_labels <= fewest + 1
    ]


def _choices(tokens: list[Token], index: int) -> dict[int, str]:
    """Return the numbers that a token could name, with the field that each would get."""
    label, after = tokens[index], at(tokens, index + 1)
    if label.kind not in ("label", "symbol", "postfix", "direction", "hint", "kind"):
        return {}
    pointed = after.kind == "colon" or (after.kind == "number" and after.start == label.end)
    steps = [] if label.kind == "postfix" else [1]
    if label.kind == "postfix" or (label.kind in ("label", "direction") and not pointed):
        steps.append(-1)
    elif label.meaning == "train" and at(tokens, index - 1).unit in ("t", "kg"):
        steps.append(-1)  # As in "a 1200 t train".
    choices = {}
    for step in steps:
        n = _next_number(tokens, index, step)
        if n is not None and (name := _field(label, tokens[n], n - index)):
            choices[n] = name
    return choices


def _next_number(tokens: list[Token], index: int, step: int) -> int | None:
    passed: tuple[str, ...] = ("filler", "colon", "link", "unknown") if step > 0 else ("filler",)
    if tokens[index].kind in ("label", "symbol"):
        passed += ("direction", "hint", "kind") if step > 0 else ()
    n = index + step
    while at(tokens, n).kind in passed or (
        at(tokens, n).meaning == "\n" and at(tokens, n - 1).kind == "colon" and step > 0
    ):
        n += step
    return n if at(tokens, n).kind == "number" else None


def _field(label: Token, number: Token, offset: int) -> str | None:
    unit = number.unit
    if label.kind in ("hint", "kind"):
        return _HINTS.get((label.meaning, unit or ""))
    name = label.meaning if label.kind == "postfix" else field_named(label)
    if name == "required":
        name = "stated_required_mass_t" if unit in ("t", "kg") else "timetable_percent"
    if name is None:
        return None
    if unit is not None:
        fits = name in UNIT_FIELDS[unit]
        loosely = unit == "percent" and name in ("percent", "gradient_permille")
        return name if fits or loosely else None
    # In "what percentage for 700 G 12 60?", the label names what is asked for.
    distance_sized = is_distance_sized(number, at_least=2 * SHORTEST_DISTANCE)
    if name in _PERCENTS and (offset < 0 or (distance_sized and label.kind == "label")):
        return None
    if name in ("speed_kmh", "gradient_permille") and distance_sized and offset > 1:
        return None
    return name
