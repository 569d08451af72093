"""An answer as JSON fields."""

from collections.abc import Iterable
from decimal import Decimal

from brakepct.core.models import Answer, Note, TrainCheck
from brakepct.core.wording.answers import note_text, to_text
from brakepct.core.wording.questions import question_text, reading_text


def json_number(value: Decimal | None) -> int | float | None:
    """Return a whole number as an int, and any other as a float."""
    if value is None:
        return None
    return int(value) if value == int(value) else float(value)


def json_notes(notes: Iterable[Note], lang: str) -> list[dict[str, str]]:
    """Return notes as `{code, text}`."""
    return [{"code": note.code, "text": note_text(note, lang)} for note in notes]


def to_json(answer: Answer, lang: str = "en") -> dict[str, object]:
    """Return the fields of `brakepct ask --json`. Each is present, as None if it does not apply."""
    check, refusal = answer.train or TrainCheck(), answer.refusal
    lookup = answer.lookup or answer.max_speed_lookup
    offered = refusal.readings if refusal else ()
    return {
        "status": answer.status,
        "message": to_text(answer, lang),
        "understood": question_text(answer.question, lang),
        "rulebook": answer.rulebook,
        "table": lookup.table if lookup else None,
        "rows": list(lookup.rows_permille) if lookup else None,
        "column": lookup.column_kmh if lookup else None,
        "citation": lookup.citation if lookup else None,
        "required_percent": answer.required_percent,
        "train_mass": json_number(check.train_mass_t),
        "braked_mass": json_number(check.braked_mass_t),
        "kappa": json_number(check.kappa) if answer.train else None,
        "required_braked_mass": check.required_braked_mass_t,
        "actual_percent": check.actual_percent,
        "sufficient": check.sufficient,
        "margin": json_number(check.margin_t),
        "max_speed": check.max_speed_kmh,
        "max_mass": check.max_mass_t,
        "notes": json_notes(answer.notes, lang),
        "reason": refusal.code if refusal else None,
        "missing": list(refusal.missing) if refusal else [],
        "readings": [reading_text(reading, answer.question, lang) for reading in offered],
        "highest_speed_with_value": refusal.highest_speed_kmh if refusal else None,
    }
