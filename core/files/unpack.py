"""A script that reads a workbook on standard input and writes its visible sheets as JSON.

The workbook reader holds a sheet as one block, and ends its process if that does not fit. A small
file can ask for billions of cells, so it runs here, apart from the caller and within a limit.
"""

import io
import json
import sys
from contextlib import suppress

MOST_CELLS = 5_000_000
MOST_MEMORY = 2**30
TOO_LARGE, UNREADABLE, PASSWORD = 2, 3, 4  # Exit statuses. A crash counts as too large.


def main() -> int:
    """Convert the workbook, and return the exit status."""
    from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetVisibleEnum

    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):  # macOS refuses this limit.
            resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    sheets, cells = {}, 0
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
        for about in workbook.sheets_metadata:
            if about.visible == SheetVisibleEnum.Visible:
                sheet = workbook.get_sheet_by_name(about.name)
                last_row, last_column = sheet.end or (0, 0)
                cells += (last_row + 1) * (last_column + 1)
                if cells > MOST_CELLS:
                    return TOO_LARGE
                sheets[about.name] = sheet.to_python(skip_empty_area=False)
    except PasswordError:
        return PASSWORD
    except (CalamineError, OSError) as error:
        return TOO_LARGE if "limit exceeded" in str(error).lower() else UNREADABLE
    sys.stdout.write(json.dumps(sheets, default=str))
    return 0


if __name__ == "__main__":
    sys.exit(main())
