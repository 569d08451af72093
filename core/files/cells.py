"""Readers for the cells of a wagon list."""

from collections.abc import Callable
from decimal import Decimal

from brakepct.core.errors import InvalidError, excerpt
from brakepct.core.files.headings import Column
from brakepct.core.files.listing import Row, measure
from brakepct.core.files.remarks import brake_is_off, read_yes_or_no
from brakepct.core.reading.values import plain_text
from brakepct.core.rules.limits import checked

MASS_UNITS, LENGTH_UNITS = ("t", "kg"), ("m", "mm")
# Outside these, one vehicle's figure is in another unit than its heading says.
PLAUSIBLE: dict[str, tuple[Decimal | int, int]] = {
    "vehicle_mass_t": (Decimal("0.5"), 1000),
    "tare_t": (Decimal("0.5"), 1000),
    "load_t": (0, 1000),
    "braked_mass_t": (0, 1000),
    "length_m": (1, 500),
    "axles": (1, 100),
}


def is_dash(cell: object) -> bool:
    """Say whether a cell is struck through as not applying."""
    return plain_text(cell) in ("-", "--", "/")


def is_filled(cell: object) -> bool:
    """Say whether a cell holds more than a blank or a dash."""
    return cell is not None and not is_dash(cell)


def summable(column: Column, field: str) -> Callable[[object], Decimal]:
    """Return a reader of a column's figures, of any size."""
    units = MASS_UNITS if field.endswith("_t") else LENGTH_UNITS if field.endswith("_m") else ()
    return measure(column, field, units)


def vehicle_figure(row: Row, column: Column, field: str) -> Decimal:
    """Read one vehicle's mass, length or axles."""

    def read(cell: object) -> Decimal:
        figure = checked(field, summable(column, field)(cell))
        least, most = PLAUSIBLE[field]
        if not least <= figure <= most:
            raise InvalidError("implausible", field=field, value=figure)
        return figure

    return row.read(column, read)


def is_ticked(row: Row, column: Column | None) -> bool:
    """Read a column such as "Cut out", where a blank means no."""
    cell = row.cell(column)
    if column is None or not is_filled(cell):
        return False
    ticked = plain_text(cell) in ("x", "✓", "✔") or read_yes_or_no(cell)
    if ticked is None and column.role == "cut_out":
        ticked = brake_is_off(cell)
    if ticked is None:
        raise row.refusing(column, InvalidError("not_yes_or_no", value=excerpt(cell)))
    return ticked
