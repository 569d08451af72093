"""A file's bytes as rows of cells, whatever program saved it."""

import csv
import io
import json
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from brakepct.core.errors import InvalidError
from brakepct.core.files import unpack
from brakepct.core.files.decoding import decode
from brakepct.core.files.headings import HEADER_SEARCH_ROWS, count_known
from brakepct.core.models import note

LARGEST_FILE = 10 * 2**20
LARGEST_UNPACKED = 100 * 2**20
UNPACK_SECONDS = 60
WIDEST_ROW = 1000
SEPARATORS = ";\t,|"
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


class Sheet(NamedTuple):
    """Rows in order, the first being row 1. They can be read only once."""

    name: str
    rows: Iterator[list[object]]
    separator: str = ""  # Of a text file.


def read_sheets(data: bytes) -> list[Sheet]:
    """Return the sheets of an XLSX, XLS or ODS workbook, or the one sheet of a text file."""
    if len(data) > LARGEST_FILE:
        raise InvalidError("file_too_large", limit=LARGEST_FILE // 2**20)
    if data.startswith((_ZIP, _OLE)):
        return _workbook_sheets(data)
    text = decode(data)
    if not text.strip():
        raise InvalidError("file_empty")
    separator = max(SEPARATORS, key=lambda each: _headings_found(text, each))
    return [Sheet("", _text_rows(text, separator), separator)]


def _workbook_sheets(data: bytes) -> list[Sheet]:
    too_large = InvalidError(
        "sheet_too_large", limit=LARGEST_UNPACKED // 2**20, cells=unpack.MOST_CELLS
    )
    if data.startswith(_ZIP) and _unpacked_size(data) > LARGEST_UNPACKED:
        raise too_large
    command = [sys.executable, "-P", unpack.__file__]
    try:
        done = subprocess.run(
            command, input=data, capture_output=True, timeout=UNPACK_SECONDS, check=False
        )
    except subprocess.TimeoutExpired:
        raise too_large from None
    if done.returncode == unpack.PASSWORD:
        raise InvalidError("file_password")
    if done.returncode == unpack.UNREADABLE or b"PanicException" in done.stderr:
        raise InvalidError("file_unreadable")
    if done.returncode:
        raise too_large
    return [Sheet(name, iter(rows)) for name, rows in json.loads(done.stdout).items()]


def _unpacked_size(data: bytes) -> int:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise InvalidError("file_unreadable") from None


def _headings_found(text: str, separator: str) -> int:
    lines = islice(io.StringIO(text[:100_000], newline=None), HEADER_SEARCH_ROWS)
    return max((count_known(line.split(separator)[:WIDEST_ROW]) for line in lines), default=0)


def _text_rows(text: str, separator: str) -> Iterator[list[object]]:
    lines = io.StringIO(text, newline=None)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    number = 0
    try:
        for number, row in enumerate(reader, 1):
            # A quotation mark left open swallows the lines after it into one cell.
            if any(cell.partition("\n")[2].count(separator) > 1 for cell in row):
                raise InvalidError("open_quote").adding(place=note("row", row=number))
            yield list(row)
    except csv.Error:
        raise InvalidError("open_quote").adding(place=note("row", row=number + 1)) from None
