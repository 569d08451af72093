"""What the commands share: JSON lines and the exit status."""

import json

from brakepct.core.models import Answer, Status

EXIT_STATUS: dict[Status, int] = {"ok": 0, "no_value": 1, "unclear": 2, "invalid": 2}


def print_json(fields: object) -> None:
    """Print one line of JSON at once, so that a program on the pipe need not wait."""
    print(json.dumps(fields), flush=True)


def exit_status(answer: Answer) -> int:
    """Return 0 if answered, 1 for no value or too little braking, 2 if unclear or invalid."""
    check = answer.train
    if answer.status == "ok" and check:
        return int(check.sufficient is False or check.too_weak_for_any_speed)
    return EXIT_STATUS[answer.status]
