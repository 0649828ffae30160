"""Numbers as people type them. They are exact, so that two close scores never become a tie."""

import re
from collections.abc import Iterable
from decimal import Decimal

from matchproof.market.errors import InputError

MOST_SEATS = 10**18

_PLAIN = re.compile(r"[+-]?([0-9]+([.,][0-9]*)?|[.,][0-9]+)([eE][+-]?[0-9]{1,4})?")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,' \u00a0\u202f\u2019])[0-9]{3}(\1[0-9]{3})*((?!\1)[.,][0-9]+)?")
_OTHER_MARK = {".": ",", ",": "."}


def number_in(cell: str, decimal: str | None = None) -> Decimal | None:
    """The cell's number. "1,500" is one and a half unless `decimal` says that the decimal mark is the point."""
    grouped = _GROUPED.fullmatch(cell)
    if _PLAIN.fullmatch(cell) and not (grouped and decimal and grouped[1] != decimal):
        return Decimal(cell.replace(",", "."))
    return Decimal(cell.replace(grouped[1], "").replace(",", ".")) if grouped else None


def is_number(cell: str) -> bool:
    return bool(_PLAIN.fullmatch(cell) or _GROUPED.fullmatch(cell))


def reads_two_ways(cell: str) -> bool:
    """As does "1,500", which may be fifteen hundred."""
    return bool(_GROUPED.fullmatch(cell) and _PLAIN.fullmatch(cell))


def decimal_mark(cells: Iterable[str]) -> tuple[str | None, str | None]:
    """The decimal mark that the cells show, and a cell that it leaves in doubt, if there is one."""
    shown: set[str] = set()
    doubtful: dict[str, str] = {}
    thousands = hundreds = False
    for cell in cells:
        if cell.isdecimal():
            hundreds |= len(cell) == 3
        elif reads_two_ways(cell):
            doubtful.setdefault(cell[-4], cell)
        elif grouped := _GROUPED.fullmatch(cell):
            thousands |= grouped[1] in _OTHER_MARK
            shown.update(grouped[3][0] if grouped[3] else _OTHER_MARK.get(grouped[1], ""))
        elif _PLAIN.fullmatch(cell):
            shown.update(mark for mark in _OTHER_MARK if mark in cell)
    if len(shown) == 1 and (thousands or doubtful.keys() <= shown):
        return shown.pop(), None
    # With no other evidence a mark is decimal, unless the numbers around it are in the hundreds.
    settled = not shown and len(doubtful) < 2 and not hundreds
    return None, None if settled else next(iter(doubtful.values()), None)


def capacity_in(cell: str, place: str, decimal: str | None = None) -> int:
    """`decimal` is point or comma."""
    if reads_two_ways(cell) and not decimal:
        raise InputError(f"{place}: the capacity {cell!r} can be read in two ways; write it with digits alone")
    seats = number_in(cell, {"point": ".", "comma": ","}.get(decimal or ""))
    if seats is None or not 0 <= seats <= MOST_SEATS or seats % 1:
        raise InputError(f"{place}: a capacity is a whole number from 0 up, not {cell!r}")
    return int(seats)
