"""From a message to the one question it asks, or to the reason it has no single reading."""

import re
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice, product
from typing import NamedTuple, cast

from brakepct.core.errors import BrakeError, InvalidError, UnclearError, excerpt
from brakepct.core.models import Mode, Question, Refusal
from brakepct.core.reading.binding import bindings
from brakepct.core.reading.dates import DATE, parse_date
from brakepct.core.reading.labels import join_labels, settle_letters
from brakepct.core.reading.numbers import parse_quantity
from brakepct.core.reading.placing import BARE_ORDER, STEEPEST_GRADIENT, Placing, placings
from brakepct.core.reading.quantities import attach_units, join_thousands, split_lists
from brakepct.core.reading.screening import screen, weighty_words
from brakepct.core.reading.tokens import Token, cut
from brakepct.core.rulebooks.shelf import rulebooks
from brakepct.core.rules.needs import LINE_FIELDS, missing_fields
from brakepct.core.rules.selection import CLASS_MODES, brakes_of

LONGEST_MESSAGE = 1000
MOST_NUMBERS = 16
MOST_READINGS = 6
_LOST_CHARACTER = re.compile("[\ufffd\ud800-\udfff]")
_WORD_FIELDS = {"mode": "mode", "kind": "train_kind", "area": "area", "rulebook": "rulebook"}

Values = dict[str, list[object]]


class Reading(NamedTuple):
    """What was understood, and why that is not the whole message, if it is not."""

    question: Question
    refusal: Refusal | None = None


@dataclass(frozen=True)
class _Candidate:
    question: Question
    error: BrakeError | None
    placing: Placing
    repeats: int

    @property
    def rank(self) -> tuple[int, bool, int, int]:
        gaps = len(missing_fields(self.question))
        if self.placing.open_percent:
            gaps = min(gaps, 1)  # Only a complete reading may settle which percentage it is.
        return len(self.placing.unplaced), self.error is not None, self.repeats, gaps


def read_question(
    message: str, base: Question, slots: tuple[str, ...] = BARE_ORDER, fixed: Collection[str] = ()
) -> Reading:
    """Read a message on top of `base`, whose `fixed` fields it may not give again.

    Bare numbers fill `slots` in order.
    """
    if len(message) > LONGEST_MESSAGE:
        return Reading(base, InvalidError("too_long", limit=LONGEST_MESSAGE).refusal)
    if _LOST_CHARACTER.search(message):
        return Reading(base, InvalidError("not_unicode").refusal)
    tokens = split_lists(cut(message))
    settle_letters(tokens)
    tokens = join_labels(attach_units(join_thousands(tokens)))
    if doubt := screen(tokens):
        # Nothing in such a message is certain, so none of it is repeated as understood.
        return Reading(base, doubt.refusal)
    try:
        return _read(tokens, base, slots, fixed)
    except BrakeError as error:
        return Reading(base, error.refusal)


def _read(
    tokens: list[Token], base: Question, slots: tuple[str, ...], fixed: Collection[str]
) -> Reading:
    if sum(token.kind == "number" for token in tokens) > MOST_NUMBERS:
        raise UnclearError("too_many_values")
    words = _word_values(tokens)
    unknown = tuple(dict.fromkeys(excerpt(t.written) for t in tokens if t.kind == "unknown"))
    base = base.but(ignored_words=unknown[:MOST_READINGS]) if unknown else base
    settled = set(words) | ({"distance_m"} if "area" in words and not _bare(tokens) > 2 else set())
    slots = tuple(slot for slot in slots if slot not in settled)
    best = _best(
        [
            _candidate(tokens, placing, words, base, fixed)
            for binding in bindings(tokens)
            for placing in placings(tokens, binding, slots)
        ]
    )
    if best[0].error:
        return Reading(best[0].question, best[0].error.refusal)
    question = _common([candidate.question for candidate in best], base)
    readings = [candidate.question for candidate in best[:MOST_READINGS]]
    if len(best) > 1 or best[0].placing.guessed:
        return Reading(question, UnclearError("several_readings").offering(*readings).refusal)
    if any(token.kind == "number" for token in tokens) and (weighty := weighty_words(tokens)):
        error = UnclearError("word_unknown", value=weighty[:MOST_READINGS]).offering(*readings)
        return Reading(question.but(ignored_words=()), error.refusal)
    return Reading(question)


def _bare(tokens: list[Token]) -> int:
    return sum(token.kind == "number" and token.unit is None for token in tokens)


def _word_values(tokens: list[Token]) -> Values:
    """Return what the words say, apart from any number."""
    values: Values = defaultdict(list)
    for token in tokens:
        if token.kind in _WORD_FIELDS:
            values[_WORD_FIELDS[token.kind]].append(token.meaning)
        elif token.kind == "flag":
            values[token.meaning].append(True)
        elif token.kind == "date" and (match := DATE.match(token.meaning)):
            values["on"].append(parse_date(match))
        elif (token.kind, token.meaning) == ("direction", "level"):
            values["gradient_permille"].append(Decimal(0))
        elif token.kind == "direction":
            values["uphill"].append(token.meaning == "up")
    # "P, fast-acting" and "PL, PL-2011" each say one thing twice: the more exact one stands.
    if modes := cast(list[Mode], values.get("mode")):
        exact = [mode for mode in modes if mode not in CLASS_MODES]
        if len({brakes_of(mode) for mode in modes}) == 1:
            values["mode"] = [*(exact or modes[:1])]
    if names := values.get("rulebook"):
        pinned = [book for book in rulebooks().values() if book.id in names]
        wider = {book.spec.family for book in pinned if book.spec.family != book.id}
        values["rulebook"] = [name for name in names if name not in wider]
    return dict(values)


def _candidate(
    tokens: list[Token], placing: Placing, words: Values, base: Question, fixed: Collection[str]
) -> _Candidate:
    values: Values = defaultdict(list, {name: list(found) for name, found in words.items()})
    errors: list[BrakeError] = []
    in_percent = None
    for index, name in placing.fields.items():
        token = tokens[index]
        try:
            value = parse_quantity(token.meaning, token.unit, name)
        except BrakeError as error:
            errors.append(error)
            continue
        if name != "gradient_permille":
            values[name].append(-value if token.sign == "-" else value)
            continue
        if token.sign:
            values["gradient_signed"] = [True]
        if token.unit == "percent":
            in_percent = value
        values[name] += [value, value * 10] if token.unit == "percent" else [value]
    distinct = {name: list(dict.fromkeys(found)) for name, found in values.items()}
    clashes = {
        name: sorted(found, key=_order)
        for name, found in sorted(distinct.items())
        if len(found) > 1
    }
    question = base.but(**{name: found[0] for name, found in distinct.items() if len(found) == 1})
    if placing.unplaced:
        left = tuple(excerpt(tokens[index].written) for index in placing.unplaced)
        errors.append(UnclearError("unplaced", values=left))
    elif kept := [name for name in distinct if name in fixed]:
        errors.append(UnclearError("given_twice", fields=tuple(kept)))
    elif clashes:
        errors.append(_clash(question, clashes, in_percent))
    repeats = sum(len(values[name]) - 1 for name in set(placing.fields.values()) & set(values))
    return _Candidate(question, next(iter(errors), None), placing, repeats)


def _order(value: object) -> tuple[Decimal, str]:
    return value if isinstance(value, Decimal) else Decimal(0), str(value)


def _clash(question: Question, clashes: Values, in_percent: Decimal | None) -> BrakeError:
    error = UnclearError("given_twice", fields=tuple(clashes))
    if in_percent is not None:
        error = UnclearError("percent_gradient", value=in_percent, tenfold=in_percent * 10)
    choices = islice(product(*clashes.values()), MOST_READINGS)
    error.offering(*(question.but(**dict(zip(clashes, c, strict=True))) for c in choices))
    # A typed reply may settle a clash only if no clashing field could then be left out unseen.
    return error.adding(missing=tuple(clashes)) if set(clashes) <= {*LINE_FIELDS[1:3]} else error


def _best(candidates: list[_Candidate]) -> list[_Candidate]:
    """Keep the most complete readings; of several, the plausible ones, then the plain one."""
    if len(candidates) == 1:
        return candidates
    ranks = [candidate.rank for candidate in candidates]
    lowest = min(ranks)
    best = [c for c, rank in zip(candidates, ranks, strict=True) if rank == lowest]
    best = [c for c in best if (c.question.gradient_permille or 0) <= STEEPEST_GRADIENT] or best
    best = [c for c in best if c.placing.plain] or best
    return list({candidate.question: candidate for candidate in reversed(best)}.values())[::-1]


def _common(questions: list[Question], base: Question) -> Question:
    """Return what all readings agree on."""
    first, *others = questions
    if not others:
        return first
    shared = {name: v for name, v in first if all(getattr(o, name) == v for o in others)}
    return base.but(**shared)
