"""A question in words, as it was understood."""

from brakepct.core.catalogue import MESSAGES
from brakepct.core.models import Mode, Question
from brakepct.core.rules.limits import NUMERIC_FIELDS

_ORDER = (
    "narrow_gauge",
    "area",
    "distance_m",
    "mode",
    "gradient_permille",
    "speed_kmh",
    "train_kind",
    "international",
    "multiple_unit",
    *NUMERIC_FIELDS[3:],
    "on",
)


def mode_text(mode: Mode, lang: str) -> str:
    """Return a mode's letters, or its name in the language."""
    return MESSAGES.messages(lang).get(f"mode.{mode}", mode)


def question_text(question: Question, lang: str = "en") -> str:
    """Return every value of the question with its unit, apart from the rulebook."""
    parts = []
    for field in _ORDER:
        value = getattr(question, field)
        if field == "gradient_permille" and question.uphill:
            field = "uphill" if value is None else "gradient_uphill"
        elif value is None or value is False:
            continue
        if field == "mode":
            parts.append(mode_text(value, lang))
        else:
            key = value if field == "train_kind" else field
            parts.append(MESSAGES.say(lang, f"given.{key}", value=value))
    return " · ".join(parts)


def reading_text(reading: Question, asked: Question, lang: str = "en") -> str:
    """Return an offered reading, with its rulebook if that differs from the one asked."""
    text = question_text(reading, lang)
    return text if reading.rulebook == asked.rulebook else f"{reading.rulebook} · {text}"
