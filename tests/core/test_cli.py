"""The brakepct command."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from brakepct.core.cli import main
from tests.printed import ROOT

WAGONS, ROUTE = str(ROOT / "tests/data/wagon-list.csv"), str(ROOT / "tests/data/route.csv")


def process(*arguments, given=b"", **variables):
    command = [shutil.which("brakepct", path=os.path.dirname(sys.executable)), *arguments]  # noqa: PTH120
    return subprocess.run(command, input=given, capture_output=True, env=os.environ | variables)


@pytest.mark.parametrize(
    ("arguments", "status", "said"),
    [
        (["ask", "700 m, G, 12‰, 60 km/h?"], 0, "55 % required\n"),
        (["ask", "700", "G", "-12‰", "--lang", "pl", "60"], 0, "55 % wymagane"),
        (["ask", "-12‰", "700 m G 60 km/h"], 0, "55 %"),
        (["ask", "700", "G", "-12.5‰", "30"], 0, "12.5 ‰ · 30 km/h"),
        (["ask", "--rulebook", "cz", "700 G 12 60"], 0, "45 %"),
        (["ask", "700 G 15 80"], 1, "75 km/h"),
        (["ask", "700 G 12 60 Pr 54"], 1, "NOT sufficient"),
        (["ask", "700 G 12 Pr 5"], 1, "at any speed"),
        (["ask", "700 G 12 Pr 50"], 0, "Highest speed: 55"),
        (["ask", "hello"], 2, "such as"),
        (["ask", "--rulebook", "XX", "700 G 12 60"], 2, "no rulebook “XX”"),
        (["rulebooks"], 0, "PL-2011: 2011-04-08 to 2025-12-13"),
        (["table", "700", "G"], 0, "12  13  15  19  23  28  34  40  47  55"),
        (["table", "TR 1000 m II"], 0, "MAY BE TOO LOW"),
        (["table", "PL-2011", "B", "G"], 0, "table B: 700 m, slow"),
        (["table", "CZ-ANNEX6", "I.7d"], 0, "table I.7d: 700 m, fast"),
        (["table", "700"], 2, "brake mode"),
        (["table", "800 m G"], 1, "next shorter"),
        (["compare", "700 G 12 60"], 0, "PL-2011 (B): 45 % required\nPL-2025 (B): 55 % required"),
        (["compare", "700 G 12"], 2, "Missing: speed"),
        (["compare", "700 G 12 60 70"], 2, "not clear"),
        (["train", WAGONS, "700 G 12 60"], 1, "Braked mass to add: 1 t"),
        (["train", WAGONS, "700 G 12 55"], 0, "Sufficient"),
        (["train", "nowhere.csv", "700 G 12 55"], 2, "Cannot read nowhere.csv"),
        (["train", ROUTE, "700 G 12 55"], 2, "No headings of a wagon list"),
        (["route", ROUTE, "G"], 0, "83 % required (A - B governs)"),
        (["route", ROUTE, "G Pr 82"], 1, "1 of 4"),
        (["route", ROUTE], 2, "brake mode"),
    ],
)
def test_commands(arguments, status, said, capsys):
    assert main(arguments) == status
    assert said in "".join(capsys.readouterr())
    assert main([*arguments, "--json"]) == status
    assert all(isinstance(json.loads(line), dict) for line in capsys.readouterr().out.splitlines())


@pytest.mark.parametrize(
    "command", [[], *([c] for c in ["ask", "compare", "table", "rulebooks", "train", "route"])]
)
def test_help(command, capsys):
    with pytest.raises(SystemExit) as stop:
        main([*command, "--help"])
    assert stop.value.code == 0
    assert "usage: brakepct" in capsys.readouterr().out


@pytest.mark.parametrize(
    "arguments", [[], ["ask"], ["ask", "--jsno", "x"], ["route", ROUTE, "--xlsx", "out.csv"]]
)
def test_wrong_usage(arguments):
    with pytest.raises(SystemExit) as stop:
        main(arguments)
    assert stop.value.code == 2


def test_a_route_is_written_beside_its_source_and_never_over_it(tmp_path, capsys):
    book, chart = tmp_path / "out.xlsx", tmp_path / "out.png"
    assert main(["route", ROUTE, "G", "--xlsx", str(book), "--chart", str(chart)]) == 0
    assert chart.read_bytes().startswith(b"\x89PNG")
    before = book.read_bytes()
    assert main(["route", str(book), "--xlsx", str(book)]) == 2
    assert main(["route", ROUTE, "G", "--xlsx", str(tmp_path / "no" / "out.xlsx")]) == 2
    assert book.read_bytes() == before
    errors = capsys.readouterr().err
    assert "is the file being read" in errors
    assert "Cannot write" in errors
    assert sorted(tmp_path.iterdir()) == [chart, book]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_line_out_for_each_line_in(encoding):
    lines = ["700 m G 12‰ 60 km/h", "", "9" * 50_000, "a\u2028b\x0c", "700 G 15 80"]
    done = process("ask", "--json", "-", given="\r\n".join(lines).encode(encoding), LC_ALL="C")
    answers = [json.loads(line) for line in done.stdout.decode().splitlines()]
    assert [each["status"] for each in answers] == [
        "ok",
        "unclear",
        "invalid",
        "unclear",
        "no_value",
    ]
    assert done.returncode == 2


def test_lines_in_windows_code_pages():
    polish = "wąskotorowa 400 m P 9‰ 30 km/h\n".encode("cp1250")
    turkish = "TR 700 m yavaş tesirli ‰12 iniş 60 km/sa\n".encode("cp1254")
    done = process("ask", "--json", "-", given=polish + turkish + b"700 G 12 60 \xff\0x")
    answers = [json.loads(line) for line in done.stdout.splitlines()]
    assert [each["required_percent"] or each["reason"] for each in answers] == [
        19,
        45,
        "not_unicode",
    ]


def test_the_library_needs_only_pydantic():
    script = (
        "import sys, brakepct.core as core, brakepct.core.files; "
        "core.to_json(core.ask('700 G 12 60'));"
        "print(*{name.partition('.')[0] for name in sys.modules})"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    heavy = {"telegram", "xlwings", "matplotlib", "numpy", "python_calamine", "xlsxwriter"}
    assert "pydantic" in loaded
    assert not heavy & set(loaded)
