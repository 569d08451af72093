"""What the words in a vehicle's row say about its brake, its role and its speed."""

import re
from dataclasses import dataclass, field
from typing import Literal

from brakepct.core.errors import InvalidError, excerpt
from brakepct.core.files.words import meanings
from brakepct.core.reading.folding import fold
from brakepct.core.reading.values import NO, YES, plain_text

LONGEST_REMARK = 1000
_SPEED = re.compile(
    r"(?<![\d.,])(\d{1,3}) ?(?:km ?/? ?[hgs]|kph)|\bv ?(?:max|maks)?[ .:=]*(\d{2,3})\b"
)
_BRAKE_STEM = re.compile(r"brak[ei]|hamul|hamow|hamuj|brzd|fren|brems")
# Polish locomotive series, such as ET22 and SM42.
_SERIES = re.compile(r"\b(?:e[uptm]|s[mptu]) ?\d\d\b")


@dataclass
class Remarks:
    """The sum of a row's words."""

    cut_out: bool = False
    hand_braked: bool = False
    speed_limit_kmh: int | None = None
    unread: list[str] = field(default_factory=list)  # About the brake, but not understood.
    locomotive_series: bool = False
    _words: set[str] = field(default_factory=set)

    @property
    def role(self) -> Literal["wagon", "locomotive", "multiple_unit"]:
        """A locomotive that is not working counts as a wagon."""
        if "multiple_unit" in self._words:
            return "multiple_unit"
        return "locomotive" if "locomotive" in self._words and not self.dead else "wagon"

    @property
    def role_stated(self) -> bool:
        """Whether the row says that the vehicle is a locomotive, working or not."""
        return bool(self._words & {"locomotive", "multiple_unit", "dead"})

    @property
    def dead(self) -> bool:
        """Whether the row says that the vehicle is hauled."""
        return "dead" in self._words

    def add(self, cell: object, *, names_vehicle: bool) -> None:
        """Take in one cell. Only a name, a type or a remark may say what the vehicle is."""
        text = str(cell)
        if len(text) > LONGEST_REMARK:
            raise InvalidError("cell_too_long", limit=LONGEST_REMARK)
        folded = fold(text)
        for match in _SPEED.finditer(folded):
            if speed := int(match[1] or match[2]):
                self.speed_limit_kmh = min(speed, self.speed_limit_kmh or speed)
        self.locomotive_series |= names_vehicle and bool(_SERIES.search(folded))
        understood = [
            self._add_clause(clause, names_vehicle) for clause in re.split("[;,]", folded)
        ]
        if not all(understood):
            self.unread.append(excerpt(text, 60))

    def _add_clause(self, clause: str, names_vehicle: bool) -> bool:
        words = _row_words(clause)
        about_brake = "brake" in words or bool(_BRAKE_STEM.search(clause))
        if names_vehicle:
            self._words |= words & {"locomotive", "multiple_unit", "dead"}
            if not about_brake and ("faulty" in words or {"not", "on"} <= words):
                self._words |= {"dead"} if words <= {"locomotive", "faulty", "not", "on"} else set()
        state = words - {"brake", "locomotive", "multiple_unit", "dead"}
        if state == {"hand_braked"}:
            self.hand_braked = True
            return True
        if not about_brake:
            self.cut_out |= state == {"off"}
            return state != {"faulty"} or "locomotive" in self._words
        if state & {"hand", "hand_braked"}:
            return False
        # Doubt about a brake said to be off is settled against the train, and reported.
        self.cut_out |= _says_off(state - {"unknown"}) and state != {"not", "unknown"}
        return (state == {"on"} or _says_off(state)) and "?" not in clause


def _row_words(text: str) -> set[str]:
    found = {meaning if kind == "row" else kind for kind, meaning in meanings(text, ("row",))}
    return found - {"spare", "total"}


def _says_off(state: set[str]) -> bool:
    if state in ({"not"}, {"not", "on"}):
        return True
    return bool(state & {"off", "faulty"}) and state <= {"off", "faulty", "on"}


def brake_is_off(cell: object) -> bool | None:
    """Read a cell that holds nothing but the state of the brake; None if it says neither."""
    if not isinstance(cell, str):
        return None
    state = _row_words(cell[:LONGEST_REMARK]) - {"brake"}
    if state == {"on"}:
        return False
    return True if _says_off(state) and state != {"off", "on"} else None


def read_yes_or_no(cell: object) -> bool | None:
    """Read a yes or a no; None if it is neither."""
    text = plain_text(cell).removesuffix(".0")
    return True if text in (*YES, "ja", "wahr") else False if text in (*NO, "nein") else None


def is_total(cell: object) -> bool:
    """Say whether a cell is the label of a totals row."""
    return isinstance(cell, str) and ("row", "total") in meanings(cell[:100], ("row",))
