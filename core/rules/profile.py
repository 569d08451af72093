"""The ruling gradient of a height profile (Polish regulation § 17(6))."""

import math
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from brakepct.core.errors import InvalidError, NoValueError, missing
from brakepct.core.models import Frozen, Note, note
from brakepct.core.rulebooks.shelf import Rulebook

MOST_POINTS = 100_000
# Numbers come in with nine decimals, so in these units every position and height is whole.
_NANO = 10**9

# The height gained over a stretch as a numerator and a denominator, then its start and end.
_Stretch = tuple[int, int, int, int]


class Slope(Frozen):
    """The steepest stretch one way. With no such slope anywhere, it is 0 ‰ and has no place."""

    permille: Decimal = Decimal(0)  # Exact, or rounded up at the ninth decimal.
    from_km: Decimal | None = None
    to_km: Decimal | None = None


class RulingGradient(Frozen):
    """The steepest fall and rise towards rising km. The other way, they change places."""

    fall: Slope
    rise: Slope
    stretch_m: Decimal
    notes: tuple[Note, ...] = ()

    def ways(self) -> dict[str, dict[str, Slope]]:
        """Return the `fall` and `rise` going `forward` and `backward`, each in running order."""
        fall_back, rise_back = (
            Slope(permille=slope.permille, from_km=slope.to_km, to_km=slope.from_km)
            for slope in (self.rise, self.fall)
        )
        return {
            "forward": {"fall": self.fall, "rise": self.rise},
            "backward": {"fall": fall_back, "rise": rise_back},
        }


def ruling_gradient(
    book: Rulebook, distance_m: Decimal | None, points: Sequence[tuple[Decimal, Decimal]]
) -> RulingGradient:
    """Find the steepest mean gradients, in time proportional to the number of points.

    Points are (km, height in metres), in rising or falling order, joined by straight lines.
    """
    places, heights = _whole_points(points)
    stretch_m = _stretch_m(book, distance_m)
    length = int(stretch_m * _NANO)
    notes = [note("signal_approach")] if book.spec.rules.ruling_stretch == "fixed" else []
    if places[-1] - places[0] < length:
        notes.append(note("short_profile", stretch=stretch_m))
        pairs = pairwise(zip(places, heights, strict=True))
        stretches = [(high - low, 1, start, end) for (start, low), (end, high) in pairs]
    else:
        stretches = [
            *_from_each_point(places, heights, length),
            *_to_each_point(places, heights, length),
        ]
    return RulingGradient(
        fall=_steepest(stretches, -1),
        rise=_steepest(stretches, 1),
        stretch_m=stretch_m,
        notes=tuple(notes),
    )


def _stretch_m(book: Rulebook, distance_m: Decimal | None) -> Decimal:
    rules = book.spec.rules
    if rules.ruling_stretch_m is None:
        raise NoValueError("no_profile_rule", rulebook=book.id)
    if rules.ruling_stretch == "fixed":
        return Decimal(rules.ruling_stretch_m)
    if distance_m is None:
        raise missing("distance_m")
    return min(distance_m, Decimal(rules.ruling_stretch_m))


def out_of_order(kms: Sequence[Decimal]) -> int | None:
    """Return the index of the first km that does not go on the way that the first two do."""
    way = 1 if len(kms) < 2 or kms[0] < kms[1] else -1
    return next((i for i, (a, b) in enumerate(pairwise(kms), 1) if (b - a) * way <= 0), None)


def _whole_points(points: Sequence[tuple[Decimal, Decimal]]) -> tuple[list[int], list[int]]:
    if len(points) > MOST_POINTS:
        raise InvalidError("too_many_rows", limit=MOST_POINTS)
    if len(points) < 2:
        raise InvalidError("too_few_points")
    if (index := out_of_order([km for km, _ in points])) is not None:
        raise InvalidError("km_order", value=points[index][0])
    rising = points if points[0][0] < points[1][0] else points[::-1]
    return [int(km * 1000 * _NANO) for km, _ in rising], [int(h * _NANO) for _, h in rising]


# The gain over a sliding stretch changes linearly until either end meets a point. So the steepest
# stretch starts or ends on one, and two sweeps find it.
def _from_each_point(places: list[int], heights: list[int], length: int) -> Iterator[_Stretch]:
    ahead = 1
    for start, height in zip(places, heights, strict=True):
        end = start + length
        if end > places[-1]:
            return
        while places[ahead] < end:
            ahead += 1
        span, climb = places[ahead] - places[ahead - 1], heights[ahead] - heights[ahead - 1]
        gain = (heights[ahead] - height) * span - climb * (places[ahead] - end)
        yield gain, span, start, end


def _to_each_point(places: list[int], heights: list[int], length: int) -> Iterator[_Stretch]:
    mirrored = [-place for place in reversed(places)]
    for gain, span, start, end in _from_each_point(mirrored, heights[::-1], length):
        yield -gain, span, -end, -start


def _steepest(stretches: Iterable[_Stretch], sign: int) -> Slope:
    """Return the steepest stretch that rises (1) or falls (-1); of equals, the first."""
    top, bottom, place = 0, 1, None
    for gain, span, start, end in stretches:
        over, under = sign * gain, span * (end - start)
        lead = over * bottom - top * under
        if lead > 0 or (lead == 0 and place is not None and start < place[0]):
            top, bottom, place = over, under, (start, end)
    if place is None:
        return Slope()
    return Slope(
        permille=Decimal(math.ceil(Fraction(top, bottom) * 1000 * _NANO)) / _NANO,
        from_km=Decimal(place[0]) / (1000 * _NANO),
        to_km=Decimal(place[1]) / (1000 * _NANO),
    )
