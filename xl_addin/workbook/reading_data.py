"""How cells are read, as lists. Each entry is found by putting a sample to the core's readers."""

import re
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from itertools import chain, product
from string import ascii_lowercase, digits
from typing import get_args

from brakepct.core.errors import BrakeError
from brakepct.core.models import Mode, TrainKind
from brakepct.core.reading import values
from brakepct.core.reading.dates import DATE
from brakepct.core.reading.folding import fold_character
from brakepct.core.reading.numbers import UNIT_FIELDS, ThreeDigits, parse_digits, parse_quantity
from brakepct.core.reading.vocabulary import question_words
from brakepct.core.rules.limits import LARGEST_NUMBER, NUMERIC_FIELDS
from brakepct.xl_addin.workbook.blocks import Block, Record, Value, number_of
from brakepct.xl_addin.workbook.messages import reason, template

MODES: tuple[Mode, ...] = get_args(Mode)
KINDS: tuple[TrainKind, ...] = get_args(TrainKind)
UNITS = (None, *UNIT_FIELDS)
DIRECTIONS = ("down", "up")
FIELDS = (*NUMERIC_FIELDS, "kappa")

_STYLES: tuple[ThreeDigits, ...] = get_args(ThreeDigits)
_ALPHABET = ascii_lowercase + digits + " .,'+-/%‰°:_"
# Latin letters with their accents, general punctuation, the minus sign and the byte-order mark.
_CHARACTERS = (range(9, 11), [13], range(32, 0x370), range(0x2000, 0x2216), [0x3000, 0xFEFF])
_JOINTS = {" ": (" ", "", "-"), "+": ("+", " + ", " +", "+ "), "/": ("/", " / "), "*": ("",)}
_PERMILLE_SPELLINGS = ("%o", "%0", "%°", "o/oo", "°/oo")
_SMALLEST = 1e-9


def reading_blocks() -> Iterator[Block]:
    """Yield the lists that the reading formulas look values up in."""
    readers: dict[str, tuple[Callable[[str], object], tuple[object, ...], Iterable[str]]] = {
        "mode": (values.read_mode, MODES, ()),
        "kind": (values.read_train_kind, KINDS, ()),
        "direction": (_direction, DIRECTIONS, (*values.YES, *values.NO, "1.0", "0.0")),
        "unit": (_unit, UNITS, _PERMILLE_SPELLINGS),
    }
    stems: list[Record] = []
    for kind, (read, meanings, extra) in readers.items():
        phrases = [phrase.text for phrase in question_words().phrases if phrase.kind == kind]
        spellings = [*chain.from_iterable(map(_spellings, phrases)), *extra]
        known = _meanings([*spellings, *(f"{text}." for text in spellings)], read, meanings)
        words: list[Record] = [{"spelling": text, "meaning": known[text]} for text in known]
        yield Block(f"{kind}_words", f"Words: {kind}", words)
        starred = chain.from_iterable(_spellings(text) for text in phrases if text.endswith("*"))
        known = _meanings(starred, read, meanings)
        stems += ({"spelling": f"{kind}:{text}", "meaning": known[text]} for text in known)
    yield Block("stems", "Words that take an ending", stems)
    yield Block("letters", "Letters and their plain forms", [_letters()])
    yield Block("fields", "What each number may be", [_field(field) for field in FIELDS])
    yield Block("numerals", "Written numbers and their decimal marks", list(_numerals()))
    yield Block("dates", "Written dates and where their parts stand", list(_dates()))


def reading_constants() -> dict[str, Value]:
    """Return the single values that the reading formulas are written with."""
    return {
        "longest_cell": values.LONGEST_CELL,
        "largest_number": LARGEST_NUMBER,
        "first_serial": values.SERIALS[0],
        "last_serial": values.SERIALS[-1],
        **{f"field.{field}": number_of(field, FIELDS) for field in FIELDS},
        **{f"direction.{name}": number_of(name, DIRECTIONS) for name in DIRECTIONS},
        **{f"kind.{name}": number_of(name, KINDS) for name in KINDS},
        "unit.percent": number_of("percent", UNITS),
        **{
            f"missing.{f}": template("refusal.missing", fields=f)
            for f in ("mode", "train_kind", "uphill")
        },
    }


def _direction(text: str) -> str:
    return DIRECTIONS[values.read_uphill(text)]


def _unit(text: str) -> str | None:
    return values.split_quantity(f"1 {text}", "kappa")[2]


def _spellings(phrase: str) -> list[str]:
    return ["".join(parts) for parts in product(*(_JOINTS.get(c, (c,)) for c in phrase))]


def _meanings(
    texts: Iterable[str], read: Callable[[str], object], meanings: tuple[object, ...]
) -> dict[str, int]:
    """Return the texts that the core accepts, shortest first, with the number of each meaning."""
    known = {}
    for text in sorted(texts, key=len):
        try:
            known[text] = number_of(read(text), meanings)
        except BrakeError:
            continue
    return known


def _letters() -> Record:
    """Pair each character with its folded form. "#" is one to drop, and "?" any other."""
    folded = {chr(code): fold_character(chr(code)) for code in chain(*_CHARACTERS)}
    plain = {"?": "?"} | {
        character: " " if form == "\n" else form or "#"
        for character, form in folded.items()
        if form in ("", "\n", *_ALPHABET)
    }
    return {"written": "".join(plain), "plain": "".join(plain.values())}


def _refusal(text: str, field: str) -> str:
    """Return why the core refuses a text for a field, or nothing if it reads it."""
    try:
        if field == "gradient_permille":
            values.read_gradient(text)
        elif field == "kappa":
            values.read_kappa(text)
        elif field.endswith("_percent"):
            values.read_percent(text, field)
        else:
            values.read_number(text, field)
    except BrakeError as error:
        return reason(error.refusal, "value", "tenfold")
    return ""


def _field(field: str) -> Record:
    least_bare = {
        "gradient_permille": float(values.SMALLEST_BARE_GRADIENT),
        "timetable_percent": values.SMALLEST_BARE_PERCENT,
        "actual_percent": values.SMALLEST_BARE_PERCENT,
    }
    return {
        "name": field,
        "least": _SMALLEST if _refusal("0", field) else 0,
        "least_bare": least_bare.get(field, 0),
        "most": 1 if field == "kappa" else LARGEST_NUMBER,
        "missing": template("refusal.missing", fields=field),
        "unreadable": _refusal("x", field),
        "too_low": _refusal("-5", field),
        "too_small": _refusal("0.1", field),
        "too_high": _refusal(str(LARGEST_NUMBER), field) or _refusal("x", field),
        "not_whole": "" if field == "kappa" else _refusal("5.5", field),
        "either": template("refusal.thousands_or_decimal", field=field),
        "power": {unit or "no unit": _power(unit, field) for unit in UNITS},
        "style": {unit or "no unit": _style(unit, field) for unit in UNITS},
    }


def _power(unit: str | None, field: str) -> Value:
    """Return the power of ten that a unit stands for, or why the field cannot take it."""
    if unit is None or field in UNIT_FIELDS[unit]:
        return parse_quantity("1", unit, field).adjusted()
    spelling = next(text for text, meaning in values.words_of("unit").items() if meaning == unit)
    return _refusal(f"5 {spelling}", field)


def _style(unit: str | None, field: str) -> int:
    """Return which reading of "12,000" applies."""
    try:
        ratio = parse_quantity("12,000", unit, field) / parse_quantity("12", unit, field)
    except BrakeError:
        return number_of("by_size", _STYLES)
    return number_of("decimal" if ratio == 1 else "thousands", _STYLES)


def _numerals() -> Iterator[Record]:
    """Yield each shape of a number. A 9 is any digit, and four are four or more."""
    runs = ["9" * length for length in range(1, 5)]
    grouped = (
        run + f"{mark}999" * groups for run, mark, groups in product(runs[:3], " .,'", (1, 2, 3))
    )
    tails = ["", *map("".join, product(".,", runs))]
    shapes = dict.fromkeys(map("".join, product([*runs, "", *grouped], tails)))
    for shape, first in product(filter(None, shapes), "90"):
        sample = first + shape[1:] if shape[0] == "9" else shape
        marks = {style: _decimal_mark(sample, style) for style in _STYLES}
        if all(marks.values()) and (first == "9" or shape[0] == "9"):
            yield {"shape": shape if first == "9" else f"0:{shape}", "mark": marks}


def _decimal_mark(sample: str, style: ThreeDigits) -> str:
    try:
        number = parse_digits(values.split_quantity(sample, "kappa")[1], "kappa", style)
    except BrakeError as error:
        return "either" if error.status == "unclear" else ""
    return "none" if number == Decimal(re.sub(r"\D", "", sample)) else sample.rstrip(digits)[-1]


def _dates() -> Iterator[Record]:
    """Yield each shape of a date, with the start and length of its parts."""
    parts, gaps = ("1", "11"), ("", " ")
    samples = []
    for mark, one, other in product("-./", parts, parts):
        samples.append(f"2025{mark}{one}{mark}{other}")
        samples += (f"{one}{mark}{a}{other}{mark}{b}2025" for a, b in product(gaps, gaps))
    times = ("", " 10:00", " 10:00:00", "t10:00", "t10:00:00")
    for time, ending, sample in product(times, ("", "r", "r.", " r", " r."), samples):
        try:
            values.read_date(sample + ending + time)
        except BrakeError:
            continue
        match = DATE.fullmatch(sample)
        assert match is not None
        year, month, day = map(
            match.span, ("y", "m", "d") if match["y"] else ("year", "month", "day")
        )
        yield {
            "shape": re.sub(r"\d", "9", sample + ending + time),
            "part": {
                "year": year[0] + 1,
                "month": month[0] + 1,
                "month length": month[1] - month[0],
                "day": day[0] + 1,
                "day length": day[1] - day[0],
                "either order": int(match["b"] == "/"),
            },
        }
