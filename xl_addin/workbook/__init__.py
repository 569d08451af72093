"""The macro-free workbook that needs no install."""

import os
from datetime import date
from io import BytesIO
from pathlib import Path
from uuid import uuid4

from xlsxwriter import Workbook

from brakepct.xl_addin.workbook.blocks import DATA_SHEET
from brakepct.xl_addin.workbook.library import add_functions

__all__ = ["write_workbook"]


def write_workbook(path: Path) -> None:
    """Write the workbook. A file already there is replaced whole or, after an OSError, kept."""
    content = _content(date.today())
    draft = path.with_name(f".brakepct-{uuid4().hex}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise type(error)(error.errno, error.strerror, str(path)) from None
    finally:
        if draft.exists():
            draft.unlink()


def _content(today: date) -> bytes:
    buffer = BytesIO()
    book = Workbook(buffer, {"in_memory": True})
    add_functions(book, book.add_worksheet(DATA_SHEET), book.add_format({"bold": True}), today)
    book.close()
    return buffer.getvalue()
