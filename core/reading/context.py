"""Settling the tokens whose meaning depends on their neighbours."""

import re
from dataclasses import replace

from brakepct.core.reading.numbers import GROUPED, UNIT_FIELDS
from brakepct.core.reading.tokens import Token

NAMING = ("label", "symbol", "direction")
# A bare number from here up can only be a distance; any gradient or speed is below it.
SHORTEST_DISTANCE = 200
_BRAKE = re.compile("brak|hamul|hamow", re.IGNORECASE)
_EDGE = Token("edge", "", -1, -1, "")
_SHEET_WORDS = ("percent", "required", "actual", "braked_mass_t", "train_mass_t")


def settle(tokens: list[Token]) -> list[Token]:
    """Return the tokens with whole numbers, units on their numbers, and one label a phrase."""
    tokens = _split_lists(tokens)
    _settle_letters(tokens)
    return _join_labels(_attach_units(_join_thousands(tokens)))


def at(tokens: list[Token], index: int) -> Token:
    """Return a token, or an edge beyond either end."""
    return tokens[index] if 0 <= index < len(tokens) else _EDGE


def field_named(token: Token) -> str | None:
    """Return what a label, a symbol or a word of direction names."""
    if token.kind == "direction":
        return None if token.meaning == "level" else "gradient_permille"
    return token.meaning if token.kind in NAMING else None


def is_distance_sized(number: Token, at_least: int = SHORTEST_DISTANCE) -> bool:
    """Say whether a number is too large for a gradient or a speed."""
    whole = number.meaning.replace(",", ".").replace(" ", ".").partition(".")[0]
    thousands = whole == "1" and GROUPED.fullmatch(number.meaning)
    return bool(thousands) or int(whole or 0) >= at_least


def _label_before(tokens: list[Token], index: int) -> Token:
    return at(tokens, index - 2 if at(tokens, index - 1).kind == "colon" else index - 1)


def _unit_after(tokens: list[Token], index: int) -> str | None:
    after = at(tokens, index + 1)
    return after.meaning if after.kind == "unit" else None


def _split_lists(tokens: list[Token]) -> list[Token]:
    """Read 12,60 as two numbers, but only where commas with no space separate the values."""
    listed = any(
        t.meaning == "," and at(tokens, i - 1).end == t.start and at(tokens, i + 1).start == t.end
        for i, t in enumerate(tokens)
    )
    result: list[Token] = []
    for index, token in enumerate(tokens):
        parts = token.meaning.split(",") if token.kind == "number" else []
        first = not any(t.kind == "number" for t in result)
        if len(parts) == 2 and "." not in token.meaning:
            apart = (
                listed
                and field_named(_label_before(tokens, index)) is None
                and _unit_after(tokens, index) in (None, "kmh")
                and parts[1][0] != "0"
                and len(parts[1]) > 1
                and not (first and parts[0] == "1" and len(parts[1]) == 3)
            )
        else:
            apart = len(parts) > 1 and not GROUPED.fullmatch(token.meaning)
        if not apart:
            result.append(token)
            continue
        result.append(replace(token, meaning=parts[0], written=token.sign + parts[0]))
        for part in parts[1:]:
            result.append(replace(token, kind="stop", meaning=",", written=","))
            result.append(replace(token, meaning=part, written=part, sign=""))
    return result


def _settle_letters(tokens: list[Token]) -> None:
    """I is a mode, a pronoun, "and" in Polish, or the gradient; v is the speed, or "in"."""
    modes = [t for t in tokens if t.kind == "mode"]
    for index, token in enumerate(tokens):
        before, after = at(tokens, index - 1), at(tokens, index + 1)
        if (token.kind, token.meaning) == ("unknown", "v"):
            named = after.kind == "colon" or (
                after.kind == "number" and _unit_after(tokens, index + 1) is None
            )
            token.kind, token.meaning = ("symbol", "speed_kmh") if named else ("filler", "word")
        elif token.kind == "number" and token.meaning in ("1", "2") and not modes:
            if "modeword" in (before.kind, after.kind) and _unit_after(tokens, index) is None:
                token.kind, token.meaning = "mode", "I" * int(token.meaning)
        elif token.kind == "mode" and token.meaning in "GPR" and after.meaning == "=":
            token.kind = "unknown"  # P=55 is a formula's letter.
        elif token.kind == "mode" and token.written.lower() in ("fast", "szybko"):
            chatter = before.kind in ("filler", "unknown") and not _BRAKE.match(before.written)
            token.kind = "filler" if chatter else "mode"  # As in "is that too fast?"
        elif (token.kind, token.meaning) == ("mode", "I"):
            if after.kind == "colon":
                token.kind, token.meaning = "symbol", "gradient_permille"
            elif not _is_mode_one(tokens, index, only_mode=len(modes) == 1):
                token.kind, token.meaning = "filler", "word"
        elif token.written.lower() == "mi" and before.kind != "number":
            token.kind = "filler"  # "Me" in Polish, and the Turkish question word.
        elif token.written.lower() in ("mı", "ne") and any(t.language == "tr" for t in tokens):
            token.kind = "filler"  # Turkish "ne" is "what"; Czech "ne" is "not".


def _is_mode_one(tokens: list[Token], index: int, *, only_mode: bool) -> bool:
    token, sides = tokens[index], (at(tokens, index - 1), at(tokens, index + 1))
    if len(token.written) > 1 or _label_before(tokens, index).kind == "modeword":
        return True
    if sides[1].kind == "modeword" and only_mode:
        return True
    if any(
        s.kind in ("unknown", "hint") or (s.kind, s.language) == ("filler", "en") for s in sides
    ):
        return False
    if token.written == "I" and any(t.written != t.written.upper() for t in tokens):
        return True
    polish = any(t.language == "pl" for t in tokens)
    return not polish and (only_mode or token.written == "I")


def _join_thousands(tokens: list[Token]) -> list[Token]:
    """Read 1 000 m as one number, and 5 100 km/h as two."""
    result: list[Token] = []
    for index, token in enumerate(tokens):
        last = at(result, len(result) - 1)
        digits = f"{last.meaning} {token.meaning}"
        spaced = last.kind == token.kind == "number" and token.start == last.end + 1
        if (
            spaced
            and not token.sign
            and GROUPED.fullmatch(digits)
            and _joins(result, tokens, index)
        ):
            written = f"{last.written} {token.written}"
            result[-1] = replace(last, meaning=digits, end=token.end, written=written)
        else:
            result.append(token)
    return result


def _joins(done: list[Token], tokens: list[Token], index: int) -> bool:
    lead, rest, unit = done[-1].meaning, tokens[index].meaning, _unit_after(tokens, index)
    before = _label_before(done, len(done) - 1)
    field = field_named(before)
    if rest.startswith("0"):
        return True
    if before.kind == "unit" and at(done, len(done) - 3).kind != "number":
        field = UNIT_FIELDS[before.meaning][0]
    elif before.kind == "direction" and any(t.meaning == "permille" for t in tokens):
        field = None
    if unit is not None:
        longest = {"kg": 7, "t": 2, "m": 1}.get(unit, 0)
        return len(lead) <= longest and field in (None, *UNIT_FIELDS[unit])
    if field is not None:
        return len(lead) == 1 and field in UNIT_FIELDS["t"] + UNIT_FIELDS["m"]
    first = not any(t.kind == "number" for t in done[:-1])
    return first and lead == "1" and is_distance_sized(tokens[index])


def _attach_units(tokens: list[Token]) -> list[Token]:
    """Give each unit to the number before it or, as in ‰12, to the one after."""
    result = []
    for index, token in enumerate(tokens):
        word = (token.kind, token.meaning) == ("label", "percent") and " " not in token.written
        if word and not token.written.lower().startswith("y") and _bare(at(tokens, index - 1)):
            before = _label_before(tokens, index - 1)
            if field_named(before) or at(tokens, index + 1).kind != "colon":
                token.kind = "unit"  # As in "48 percent".
        if token.kind != "unit":
            result.append(token)
        elif owner := _owner(tokens, index):
            owner.unit = token.meaning
            if owner.unit == "km" and field_named(_label_before(tokens, index - 1)) == "speed_kmh":
                owner.unit = "kmh"  # As in "saatte 60 km".
            parts = sorted((owner, token), key=lambda t: t.start)
            owner.written = (" " * (parts[0].end < parts[1].start)).join(t.written for t in parts)
            owner.start, owner.end = parts[0].start, parts[1].end
        else:
            result.append(replace(token, kind="filler"))
    return result


def _bare(token: Token) -> bool:
    return token.kind == "number" and token.unit is None


def _owner(tokens: list[Token], index: int) -> Token | None:
    unit, before = tokens[index], at(tokens, index - 1)
    colon = at(tokens, index + 1).kind == "colon"
    after = at(tokens, index + 1 + colon)
    if not _bare(after) or _unit_after(tokens, index + 1 + colon):
        return before if _bare(before) else None
    if not _bare(before):
        return after
    label = _label_before(tokens, index - 1)
    claimed = label.kind != "direction" and field_named(label) in _other_fields(unit.meaning)
    leans_forward = before.end < unit.start and (colon or unit.end == after.start)
    may_lead = unit.meaning in ("permille", "percent", "axles")
    return after if may_lead and (claimed or leans_forward) else before


def _other_fields(unit: str) -> set[str]:
    own = UNIT_FIELDS[unit] + (("gradient_permille",) if unit == "percent" else ())
    return {field for fields in UNIT_FIELDS.values() for field in fields if field not in own}


def _join_labels(tokens: list[Token]) -> list[Token]:
    """Make one label of a run such as "required", "braked mass" or "procent", "wymaganej"."""
    result: list[Token] = []
    run: set[str] = set()
    for token in tokens:
        if token.kind != "label" or token.meaning not in _SHEET_WORDS:
            if not (run and token.written.lower() in ("of", "the", "%")):
                run = set()
                result.append(token)
            continue
        if run and not (token.meaning == "train_mass_t" and "percent" in run):
            first = result.pop()
            token.start, token.written = first.start, f"{first.written} {token.written}"
        else:
            run = set()
        run.add(token.meaning)
        result.append(replace(token, meaning=_run_meaning(run)))
        if {"required", "actual"} <= run:
            result[-1] = replace(token, kind="refuse", meaning="negation")
    return result


def _run_meaning(run: set[str]) -> str:
    if "percent" in run or run == {"actual"}:
        if "required" in run:
            return "timetable_percent"
        return "actual_percent" if "actual" in run else "percent"
    if "required" in run:
        return "required" if run == {"required"} else "stated_required_mass_t"
    return "braked_mass_t" if "braked_mass_t" in run else "train_mass_t"
