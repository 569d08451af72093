"""A route: each section's percentage, the one that governs, and a train's speed on each."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from brakepct.core.errors import UnclearError, error_for
from brakepct.core.models import Answer, Frozen, Mode, Note, Question, Result, note
from brakepct.core.rules.answering import answer_question
from brakepct.core.rules.editions import choose_edition, edition_notes
from brakepct.core.rules.limits import check_numbers
from brakepct.core.rules.needs import is_train_check
from brakepct.core.rules.profile import RulingGradient, ruling_gradient

# These repeat for most sections with other details, so a route says them once, in general.
_IN_GENERAL = {
    "next_row": "route_next",
    "next_column": "route_next",
    "gradient_rounded": "route_rounded",
    "mean_of_rows": "route_rounded",
    "higher_elsewhere": "route_higher_elsewhere",
    "timetable_differs": "route_timetable_differs",
}


class Section(NamedTuple):
    """A piece of line. What it leaves out comes from the question."""

    name: str
    row: int
    gradient_permille: Decimal
    gradient_signed: bool = False
    uphill: bool | None = None
    distance_m: Decimal | None = None
    area: str | None = None
    mode: Mode | None = None
    speed_kmh: Decimal | None = None


class SectionAnswer(Frozen):
    """A section as it was judged. `answer` may be shared by sections that read the same cell."""

    name: str
    gradient_permille: Decimal
    answer: Answer

    @property
    def required_percent(self) -> int | None:
        """The table's figure for this section."""
        return self.answer.lookup.percent if self.answer.lookup else None

    @property
    def max_speed_kmh(self) -> int | None:
        """The highest speed that the train's brakes allow here."""
        return self.answer.train.max_speed_kmh if self.answer.train else None

    @property
    def sufficient(self) -> bool | None:
        """Whether the train may run here, if a train is given."""
        check = self.answer.train
        return (
            None if check is None else False if check.too_weak_for_any_speed else check.sufficient
        )


class RouteAnswer(Result):
    """The outcome for a list of sections or a height profile."""

    sections: tuple[SectionAnswer, ...] = ()
    governing: SectionAnswer | None = None
    max_speed_kmh: int | None = None  # One speed that the brakes allow on every section.
    sufficient: bool | None = None
    gradients: RulingGradient | None = None  # Of a profile.

    @property
    def required_percent(self) -> int | None:
        """The highest percentage over the sections; none if any section has none."""
        return self.governing.answer.required_percent if self.governing else None


def check_sections(question: Question, sections: Sequence[Section]) -> RouteAnswer:
    """Judge every section. One that is unclear or invalid stops the check."""
    check_numbers(question)
    book = choose_edition(question)
    if question.gradient_permille is not None:
        raise UnclearError("given_in_file", field="gradient_permille")
    results = tuple(_answers(question, sections))
    answers = list({id(result.answer): result.answer for result in results}.values())
    failed = next((result for result in results if result.answer.refusal), None)
    refusal = governing = None
    if failed and failed.answer.refusal:
        place = note("section", name=failed.name)
        refusal = failed.answer.refusal.model_copy(update={"place": place, "readings": ()})
    else:
        # With no speed to look up, the section that slows the train most governs.
        governing = max(results, key=lambda r: (r.required_percent or 0, -(r.max_speed_kmh or 0)))
    speeds = [result.max_speed_kmh or 0 for result in results]
    verdicts = {result.sufficient for result in results}
    return RouteAnswer(
        question=question,
        rulebook=book.id,
        sections=results,
        governing=governing,
        max_speed_kmh=min(speeds) or None,
        sufficient=False if False in verdicts else None if None in verdicts else True,
        refusal=refusal,
        notes=tuple(_route_notes(answers)),
    )


def _answers(question: Question, sections: Sequence[Section]) -> Iterator[SectionAnswer]:
    known: dict[object, Answer] = {}
    for section in sections:
        gradient = section.gradient_permille
        # No rule tells apart two gradients within the same half of a ‰.
        alike = (gradient * 2 // 1, gradient * 2 % 1 == 0, section[3:])
        answer = known.get(alike) or known.get(section[2:])
        if answer is None:
            answer = answer_question(_merged(question, section))
            if answer.refusal and answer.status != "no_value":
                raise error_for(answer.refusal).adding(readings=())
            # This refusal quotes the gradient itself.
            quoted = answer.refusal and answer.refusal.code == "too_steep"
            known[section[2:] if quoted else alike] = answer
        yield SectionAnswer(name=section.name, gradient_permille=gradient, answer=answer)


def _merged(question: Question, section: Section) -> Question:
    own = {name: v for name, v in section._asdict().items() if v is not None}
    del own["name"], own["row"]
    for field in ("distance_m", "area", "mode", "speed_kmh", "uphill"):
        stated = getattr(question, field)
        if stated and own.get(field, stated) != stated:
            error = UnclearError("given_in_file", field=field)
            raise error.adding(place=note("row", row=section.row))
    return question.but(**own)


def _route_notes(answers: list[Answer]) -> Iterator[Note]:
    seen = set()
    for answer in answers:
        for each in answer.notes:
            general = note(_IN_GENERAL[each.code]) if each.code in _IN_GENERAL else each
            key = (general.code, *general.details.values())
            if key not in seen:
                seen.add(key)
                yield general


def check_profile(question: Question, points: Sequence[tuple[Decimal, Decimal]]) -> RouteAnswer:
    """Find the ruling gradients and, given a mode and a speed or a train, judge both directions."""
    check_numbers(question)
    book = choose_edition(question)
    if question.gradient_permille is not None or question.uphill:
        raise UnclearError("given_in_file", field="gradient_permille")
    gradients = ruling_gradient(book, question.distance_m, points)
    if question.mode is None and question.speed_kmh is None and not is_train_check(question):
        notes = (*gradients.notes, *edition_notes(book, question))
        return RouteAnswer(question=question, rulebook=book.id, gradients=gradients, notes=notes)
    low, high = (f"{km.normalize():f}" for km in sorted((points[0][0], points[-1][0])))
    names = {"forward": f"km {low} → {high}", "backward": f"km {high} → {low}"}
    sections = [
        Section(f"{names[way]} {arrow}", 0, slopes[slope].permille, uphill=slope == "rise")
        for way, slopes in gradients.ways().items()
        for slope, arrow in (("fall", "↘"), ("rise", "↗"))
    ]
    answer = check_sections(question, sections)
    return answer.model_copy(
        update={"gradients": gradients, "notes": gradients.notes + answer.notes}
    )
