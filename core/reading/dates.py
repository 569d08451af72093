"""Written dates."""

import re
from datetime import date

from brakepct.core.errors import InvalidError, UnclearError

DATE = re.compile(
    r"(?:(?P<y>\d{4})(?P<a>[-./])(?P<m>\d\d?)(?P=a)(?P<d>\d\d?)"
    r"|(?P<day>\d\d?)(?P<b>[-./]) ?(?P<month>\d\d?)(?P=b) ?(?P<year>\d{4}))"
    r"(?!\d)(?:r(?![a-z])\.?| r\.)?"  # Polish dates end in "r." for "roku".
)


def parse_date(match: re.Match[str]) -> date:
    """Return the day that a match of DATE names. With slashes, the order must be evident."""
    year = int(match["y"] or match["year"])
    month, day = int(match["m"] or match["month"]), int(match["d"] or match["day"])
    if match["b"] == "/":
        if day != month and max(day, month) <= 12:
            raise UnclearError("day_or_month", value=match[0])
        month, day = sorted((day, month))
    try:
        return date(year, month, day)
    except ValueError:
        raise InvalidError("not_a_date", value=match[0]) from None
