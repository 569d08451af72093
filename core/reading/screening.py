"""Finding what the grammar cannot follow: negations, ranges, and words it does not know."""

from functools import cache

from brakepct.core.errors import UnclearError, excerpt
from brakepct.core.reading.context import at, is_distance_sized
from brakepct.core.reading.numbers import UNIT_FIELDS
from brakepct.core.reading.tokens import Token
from brakepct.core.reading.vocabulary import question_words

MOST_UNKNOWN_WORDS = 6  # With more, too much of the message is a guess.
_SHEET = (*UNIT_FIELDS["t"], *UNIT_FIELDS["percent"], "percent", "required")


def screen(tokens: list[Token]) -> UnclearError | None:
    """Return the first reason why no reading of the numbers can be trusted."""
    for index, token in enumerate(tokens):
        before, after = at(tokens, index - 1), at(tokens, index + 1)
        if token.kind == "refuse":
            return UnclearError(f"word_{token.meaning}", value=excerpt(token.written))
        if before.kind == after.kind == "number":
            written = excerpt(f"{before.written} {token.written} {after.written}")
            if token.kind in ("link", "colon") and _joins_numbers(tokens, index):
                return UnclearError("range_or_ratio", value=written)
            if token.meaning == "," and _splits_decimal(tokens, index):
                return UnclearError("split_decimal", value=f"{before.written}, {after.written}")
        if token.kind in ("unknown", "filler", "link") and _is_typing_slip(token, before, after):
            return UnclearError("word_unknown", value=excerpt(token.written))
    return None


def weighty_words(tokens: list[Token]) -> tuple[str, ...]:
    """Return the unknown words that may be a unit, a label, or a misspelt word that matters."""
    unknown = {i: t for i, t in enumerate(tokens) if t.kind == "unknown" and t.meaning.isalpha()}
    return tuple(
        excerpt(token.written)
        for index, token in unknown.items()
        if (
            len(unknown) > MOST_UNKNOWN_WORDS
            or _may_be_described(at(tokens, index - 1))
            or _may_be_described(at(tokens, index + 1))
            or _nearly_known(token.meaning)
        )
    )


def _may_be_described(token: Token) -> bool:
    if token.kind == "mode":
        return token.written in ("r", "p")  # A stray letter, and the table with lower figures.
    if token.kind == "number":
        return token.unit in (None, "t", "kg", "percent")
    return token.kind in ("label", "symbol") and token.meaning in _SHEET


def _nearly_known(word: str) -> bool:
    from difflib import get_close_matches  # Most messages never need it.

    return len(word) > 4 and bool(get_close_matches(word, _words_that_matter(), n=1, cutoff=0.82))


@cache
def _words_that_matter() -> list[str]:
    return [
        phrase.text.replace("*", "").replace(" ", "")
        for phrase in question_words().phrases
        if phrase.kind in ("flag", "rulebook", "direction", "label") and len(phrase.text) > 4
    ]


def _is_typing_slip(token: Token, before: Token, after: Token) -> bool:
    """Catch a letter stuck to digits, as in 6O km/h or l2‰."""
    if not token.written.isalpha() or token.meaning in UNIT_FIELDS:
        return False
    stuck_after = before.kind == "number" and before.end == token.start and before.unit is None
    stuck_before = after.kind == "number" and after.start == token.end
    return stuck_after or (stuck_before and len(token.written) == 1 and token.written not in "vV")


def _joins_numbers(tokens: list[Token], index: int) -> bool:
    link, before, after = tokens[index], tokens[index - 1], tokens[index + 1]
    if link.meaning == "word":
        return before.unit is None
    # Punctuation that also stands beside the mode separates a list, as in 700/G/12/60.
    lists = any(
        token.kind == "mode" and link.meaning in (at(tokens, i + d).meaning for d in (-1, 1))
        for i, token in enumerate(tokens)
    )
    return not lists and None in (before.unit, after.unit)


def _splits_decimal(tokens: list[Token], index: int) -> bool:
    """Catch 12, 5‰: phones put a space after a decimal comma."""
    before, after = tokens[index - 1], tokens[index + 1]
    return (
        sum(token.meaning == "," for token in tokens) == 1
        and before.unit is None
        and before.meaning.isdigit()
        and not is_distance_sized(before)
        and len(after.meaning) == 1
        and after.unit in (None, "permille")
        and at(tokens, index - 2).kind != "symbol"
    )
