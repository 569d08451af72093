"""Looking at a token's neighbours."""

from brakepct.core.reading.numbers import GROUPED
from brakepct.core.reading.tokens import Token

# A bare number from here up can only be a distance; any gradient or speed is below it.
SHORTEST_DISTANCE = 200
_EDGE = Token("edge", "", -1, -1, "")


def at(tokens: list[Token], index: int) -> Token:
    """Return a token, or an edge beyond either end."""
    return tokens[index] if 0 <= index < len(tokens) else _EDGE


def field_named(token: Token) -> str | None:
    """Return what a label, a symbol or a word of direction names."""
    if token.kind == "direction":
        return None if token.meaning == "level" else "gradient_permille"
    return token.meaning if token.kind in ("label", "symbol") else None


def is_distance_sized(number: Token, at_least: int = SHORTEST_DISTANCE) -> bool:
    """Say whether a number is too large for a gradient or a speed."""
    whole = number.meaning.replace(",", ".").replace(" ", ".").partition(".")[0]
    thousands = whole == "1" and GROUPED.fullmatch(number.meaning)
    return bool(thousands) or int(whole or 0) >= at_least


def label_before(tokens: list[Token], index: int) -> Token:
    """Return the token before, looking past a colon."""
    return at(tokens, index - 2 if at(tokens, index - 1).kind == "colon" else index - 1)


def unit_after(tokens: list[Token], index: int) -> str | None:
    """Return the unit that follows, before units are attached to their numbers."""
    after = at(tokens, index + 1)
    return after.meaning if after.kind == "unit" else None
