"""Tables as rows of clean text, from CSV and its kin, and cells that a spreadsheet leaves as text."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation

from matchproof.market import limits
from matchproof.market.errors import InputError, located
from matchproof.market.names import tidy

# A file with semicolons or tabs often holds decimal commas too, so those two are tried first.
_DELIMITERS = "\t;,|"
_NUMBER = re.compile(r"[+-]?([0-9]+([.,][0-9]*)?|[.,][0-9]+)([eE][+-]?[0-9]{1,4})?")
_WHOLE_AS_DECIMAL = re.compile(r"(0|[1-9][0-9]*)[.,]00?")
_PLAIN_INTEGER = re.compile(r"0|[1-9][0-9]{0,10}")
_READ_AS_VALUE = re.compile(
    r"true|false|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-/. ]*[0-9][-/., 0-9]*", re.IGNORECASE
)


@dataclass(frozen=True)
class Row:
    place: str
    cells: list[str]

    def __getitem__(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


@dataclass(frozen=True)
class Table:
    """Rows that hold something, without empty columns at the left or empty cells at the right."""

    origin: str
    rows: list[Row]

    @classmethod
    def of(cls, origin: str, numbered_rows: Iterable[tuple[int, Sequence[str]]], unit: str) -> "Table":
        rows, size = [], 0
        for number, raw in numbered_rows:
            size += len(raw)
            with located(origin):
                limits.require_within(size, limits.TABLE_CELLS, "cells")
            cells = [read_cell(cell) for cell in raw]
            while cells and not cells[-1]:
                cells.pop()
            if cells and not (len(cells) == 1 and cells[0].startswith("```")):  # A table pasted from Markdown.
                rows.append(Row(f"{origin}, {unit} {number}", cells))
        margin = min((next(i for i, cell in enumerate(row.cells) if cell) for row in rows), default=0)
        return cls(origin, [Row(row.place, row.cells[margin:]) for row in rows] if margin else rows)


def number_in(cell: str) -> Decimal | None:
    """Exact, so that two close scores never become a tie."""
    try:
        return Decimal(cell.replace(",", ".")) if _NUMBER.fullmatch(cell) else None
    except InvalidOperation:
        return None


def _cleaned(cell: str) -> str:
    text = tidy(cell)
    whole = _WHOLE_AS_DECIMAL.fullmatch(text)
    return whole[1] if whole else text


def _needs_guard(name: str) -> bool:
    bare = name.lstrip("'")
    if _PLAIN_INTEGER.fullmatch(bare):
        return False
    return not bare[:1].isalpha() or bool(_READ_AS_VALUE.fullmatch(bare)) or _cleaned(bare) != bare


def write_cell(name: str) -> str:
    """Put an apostrophe before whatever a spreadsheet would take for a formula, a number or a date."""
    return f"'{name}" if _needs_guard(name) else name


def read_cell(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and len(cell) > 1 and _needs_guard(cell[1:]) else _cleaned(cell)


def parse_delimited(text: str, origin: str) -> Table:
    declared = re.match(r'"?sep=(.)"?(?=[\r\n])', text, re.IGNORECASE)
    delimiter = declared[1] if declared else _delimiter_of(text)
    text = text[declared.end() :] if declared else text
    try:
        return _parse(text, delimiter, origin)
    except InputError:
        # Strict parsing is what catches an unclosed quote, but it also balks at a space after a closed one.
        return _parse(re.sub(rf'" +(?=[{re.escape(delimiter)}\r\n]|$)', '"', text), delimiter, origin)


def _parse(text: str, delimiter: str, origin: str) -> Table:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        return Table.of(origin, ((reader.line_num, cells) for cells in reader), "line")
    except csv.Error as error:
        raise InputError(f"{origin}, line {reader.line_num}: {error}; is a quotation mark unclosed?") from None


def _delimiter_of(text: str) -> str:
    lines = re.sub(r'"[^"]*"', "q", text[:1_000_000]).splitlines()[:200]
    counts = {mark: sum(mark in line.strip() for line in lines) for mark in _DELIMITERS}
    if any(f"{mark}\t" in line or f"\t{mark}" in line for line in lines[:5] for mark in ",;"):
        counts["\t"] = 0  # Tabs beside another delimiter are padding.
    return next((mark for mark, count in counts.items() if 2 * count > max(counts.values())), ",")
