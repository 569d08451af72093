"""The questions with known answers in tests/data. A list allows any one of its values."""

import json
from pathlib import Path

import pytest

from brakepct.core import ask, to_json

DATA = Path(__file__).parent.parent / "data"
CASES = [
    json.loads(line)
    for name in ("lookups.jsonl", "trains.jsonl")
    for line in (DATA / name).read_text("utf-8").splitlines()
]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["text"])
@pytest.mark.parametrize("lang", ["en", "pl", "cs", "tr"])
def test_case(case, lang):
    fields = to_json(ask(case["text"]), lang)
    for name, expected in case["expect"].items():
        assert fields[name] in (expected if isinstance(expected, list) else [expected]), name
