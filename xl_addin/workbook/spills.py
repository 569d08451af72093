"""Saved text in the cells that a formula spills into.

Excel stores it as a result with no formula of its own, which XlsxWriter cannot write. Stored as
ordinary text, it may be taken for an entry that blocks the spill.
"""

import re
from io import BytesIO
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

_STAND_IN = "SPILLED"
_WRITTEN = re.compile(rb'(?: t="str")?><f>' + _STAND_IN.encode() + rb"</f>")


def write_spilled(sheet: Any, row: int, column: int, value: object, style: Any) -> None:
    """Write what a spill shows in one cell. The file must then go through `settle_spills`."""
    if isinstance(value, str):
        sheet.write_formula(row, column, _STAND_IN, style, value)
    else:
        sheet.write_number(row, column, value, style)


def settle_spills(content: bytes) -> bytes:
    """Return the file without the stand-in formulas."""
    settled = BytesIO()
    with ZipFile(BytesIO(content)) as source, ZipFile(settled, "w", ZIP_DEFLATED) as target:
        for part in source.infolist():
            target.writestr(part, _WRITTEN.sub(b' t="str">', source.read(part)))
    return settled.getvalue()
