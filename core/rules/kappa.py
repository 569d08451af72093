"""The coefficient κ, by which a long train's braked mass is reduced (Czech decree, Annex 2 B)."""

from decimal import Decimal

from brakepct.core.errors import NoValueError, missing
from brakepct.core.models import Note, Question, note
from brakepct.core.rulebooks.schema import KappaList
from brakepct.core.rulebooks.shelf import Rulebook
from brakepct.core.rules.selection import brakes_of


def find_kappa(book: Rulebook, question: Question) -> tuple[Decimal, list[Note]]:
    """Return κ and its notes. Mode and kind are asked for only where they change it."""
    if not book.spec.kappa:
        return Decimal(1), []
    length, mode, kind = question.train_length_m, question.mode, question.train_kind
    if length is None:
        raise missing("train_length_m")
    lists, own = kappa_lists(book, question)
    # Mode II has one list, which serves either kind (ours).
    borrowed = mode is not None and kind is not None and not own
    if mode is not None and own:
        lists = own
    values = {_at_length(k, length) for k in lists}
    if len(values) > 1:
        raise missing("mode" if mode is None else "train_kind")
    kappa = next(iter(values), None)
    if kappa is None:
        limit = max((max(k.up_to_length_m) for k in lists), default=0)
        raise NoValueError("no_kappa", length=length, limit=limit)
    return kappa, [note("kappa_borrowed")] if borrowed else []


def kappa_lists(book: Rulebook, q: Question) -> tuple[list[KappaList], list[KappaList]]:
    """Return the lists that may serve the question's mode, and those of them for its kind."""
    lists = [k for k in book.spec.kappa if q.mode is None or k.brakes == brakes_of(q.mode)]
    return lists, [k for k in lists if k.train == q.train_kind]


def _at_length(kappas: KappaList, length: Decimal) -> Decimal | None:
    return next((value for limit, value in kappas.up_to_length_m.items() if length <= limit), None)
