"""Settling the words whose meaning depends on their neighbours."""

import re
from dataclasses import replace

from brakepct.core.reading.context import (
    at,
    label_before,
    unit_after,
)
from brakepct.core.reading.tokens import Token

_BRAKE = re.compile("brak|hamul|hamow", re.IGNORECASE)
_SHEET_WORDS = ("percent", "required", "actual", "braked_mass_t", "train_mass_t")


def settle_letters(tokens: list[Token]) -> None:
    """I is a mode, a pronoun, "and" in Polish, or the gradient; v is the speed, or "in"."""
    modes = [t for t in tokens if t.kind == "mode"]
    for index, token in enumerate(tokens):
        before, after = at(tokens, index - 1), at(tokens, index + 1)
        if (token.kind, token.meaning) == ("unknown", "v"):
            named = after.kind == "colon" or (
                after.kind == "number" and unit_after(tokens, index + 1) is None
            )
            token.kind, token.meaning = ("symbol", "speed_kmh") if named else ("filler", "word")
        elif token.kind == "number" and token.meaning in ("1", "2") and not modes:
            if "modeword" in (before.kind, after.kind) and unit_after(tokens, index) is None:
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
    if len(token.written) > 1 or label_before(tokens, index).kind == "modeword":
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


def join_labels(tokens: list[Token]) -> list[Token]:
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
