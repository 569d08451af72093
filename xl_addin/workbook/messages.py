"""Refusals as the formulas pass them round: text where a number was wanted."""

from brakepct.core.catalogue import MESSAGES
from brakepct.core.models import Refusal

# A reason that starts with this becomes #N/A. Any other becomes #VALUE!.
NO_VALUE = "n/a: "
# What stands before each part of an explanation but the first.
JOINT = " | "


def template(key: str, **details: object) -> str:
    """Return the core's message. A detail that is not given stays `{name}` for a formula."""
    text = MESSAGES.messages("en")[key]
    names = (piece.partition("}")[0] for piece in text.split("{")[1:])
    return MESSAGES.say("en", key, **{name: f"{{{name}}}" for name in names} | details)


def reason(refusal: Refusal, *open_details: str) -> str:
    """Word a refusal of the core, marked by its kind, leaving some details to a formula."""
    details = {name: value for name, value in refusal.details.items() if name not in open_details}
    mark = NO_VALUE if refusal.status == "no_value" else ""
    return mark + template(f"refusal.{refusal.code}", **details)
