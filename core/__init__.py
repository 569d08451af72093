"""Required brake percentages and train checks.

The names below are the public Python API. Every module under this package is internal.
"""

from brakepct.core.api import ask, check_train, look_up, required_percent
from brakepct.core.errors import BrakeError, InvalidError, NoValueError, UnclearError
from brakepct.core.models import Answer, Lookup, TrainCheck
from brakepct.core.wording.answers import to_text
from brakepct.core.wording.fields import to_json

__all__ = [
    "Answer",
    "BrakeError",
    "InvalidError",
    "Lookup",
    "NoValueError",
    "TrainCheck",
    "UnclearError",
    "ask",
    "check_train",
    "look_up",
    "required_percent",
    "to_json",
    "to_text",
]
