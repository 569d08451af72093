"""Where one number ends and the next begins, and which unit is whose."""

from dataclasses import replace

from brakepct.core.reading.context import (
    at,
    field_named,
    is_distance_sized,
    label_before,
    unit_after,
)
from brakepct.core.reading.numbers import GROUPED, UNIT_FIELDS
from brakepct.core.reading.tokens import Token


def split_lists(tokens: list[Token]) -> list[Token]:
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
                and field_named(label_before(tokens, index)) is None
                and unit_after(tokens, index) in (None, "kmh")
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


def join_thousands(tokens: list[Token]) -> list[Token]:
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
    lead, rest, unit = done[-1].meaning, tokens[index].meaning, unit_after(tokens, index)
    before = label_before(done, len(done) - 1)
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


def attach_units(tokens: list[Token]) -> list[Token]:
    """Give each unit to the number before it or, as in ‰12, to the one after."""
    result = []
    for index, token in enumerate(tokens):
        word = (token.kind, token.meaning) == ("label", "percent") and " " not in token.written
        if word and not token.written.lower().startswith("y") and _bare(at(tokens, index - 1)):
            before = label_before(tokens, index - 1)
            if field_named(before) or at(tokens, index + 1).kind != "colon":
                token.kind = "unit"  # As in "48 percent".
        if token.kind != "unit":
            result.append(token)
        elif owner := _owner(tokens, index):
            owner.unit = token.meaning
            if owner.unit == "km" and field_named(label_before(tokens, index - 1)) == "speed_kmh":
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
    if not _bare(after) or unit_after(tokens, index + 1 + colon):
        return before if _bare(before) else None
    if not _bare(before):
        return after
    label = label_before(tokens, index - 1)
    claimed = label.kind != "direction" and field_named(label) in _other_fields(unit.meaning)
    leans_forward = before.end < unit.start and (colon or unit.end == after.start)
    may_lead = unit.meaning in ("permille", "percent", "axles")
    return after if may_lead and (claimed or leans_forward) else before


def _other_fields(unit: str) -> set[str]:
    own = UNIT_FIELDS[unit] + (("gradient_permille",) if unit == "percent" else ())
    return {field for fields in UNIT_FIELDS.values() for field in fields if field not in own}
