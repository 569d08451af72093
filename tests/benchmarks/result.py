"""What a benchmark reports."""

from typing import NamedTuple


class Result(NamedTuple):
    """A ratio to a baseline measured in the same run, and the bound it must keep."""

    name: str
    ratio: float
    detail: str
    at_most: float | None = None
    at_least: float | None = None

    @property
    def holds(self):
        return (self.at_least or 0) <= self.ratio <= (self.at_most or self.ratio)
