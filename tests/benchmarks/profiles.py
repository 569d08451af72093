"""The ruling gradient's time must grow in step with the number of points."""

import random
from decimal import Decimal
from itertools import accumulate
from timeit import repeat

from brakepct.core.rulebooks.shelf import rulebooks
from brakepct.core.rules.profile import ruling_gradient
from tests.benchmarks.result import Result


def seconds(count):
    """Time a 100 km line, so that more points also means more of them in each stretch."""
    rng = random.Random(1)
    heights = accumulate(Decimal(rng.randint(-20, 20)) / 1000 for _ in range(count))
    points = [(Decimal(100 * n) / count, height) for n, height in enumerate(heights)]
    book = rulebooks()["PL-2025"]
    return min(repeat(lambda: ruling_gradient(book, Decimal(700), points), number=1, repeat=5))


def measure():
    few, many = seconds(10_000), seconds(100_000)
    detail = f"{many * 1000:.0f} ms for 100,000 points against {few * 1000:.0f} ms for 10,000"
    return [Result("Ruling gradient, ten times the points", many / few, detail, at_most=12)]
