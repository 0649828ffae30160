"""A matching's results as CSV or xlsx, in which names stay text. Either reads back as a target."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from matchproof.market import limits
from matchproof.market.errors import InputError, located
from matchproof.market.formats.files import FilePath
from matchproof.market.formats.saving import write_atomically
from matchproof.market.progress import announce
from matchproof.reading.tables.cells import write_cell

Row = Sequence[str | int | None]

_PROPOSERS, _RECEIVERS = ("proposer", "receiver", "choice"), ("receiver", "seats", "seats filled", "cut-off")
HEADERS = (_PROPOSERS, (*_PROPOSERS, *_RECEIVERS[1:]))
_DELIMITERS = {".csv": ",", ".tsv": "\t"}
_SHEET_ROWS, _CELL_LETTERS = 1_048_575, 32_767


def require_table_suffix(path: FilePath) -> None:
    if Path(path).suffix.lower() not in (*_DELIMITERS, ".xlsx"):
        raise InputError(f"{path}: results are written as a table; name the file .csv, .tsv or .xlsx")


def write_results(path: FilePath, proposers: Sequence[Row], receivers: Sequence[Row], notes: Sequence[str]) -> None:
    """A proposer's row is his name, partner and choice. A receiver's is her name, seats, seats filled and cut-off."""
    sheets = {"Matching": [_PROPOSERS, *proposers], "Cut-offs": [_RECEIVERS, *receivers]}
    write_table(path, _joined(proposers, receivers), sheets, notes)


def write_table(path: FilePath, rows: Iterable[Row], sheets: Mapping[str, Sequence[Row]], notes: Sequence[str]) -> None:
    """The `rows` as text, or as a workbook the `sheets` and one for any notes."""
    require_table_suffix(path)
    announce(f"writing {path}")
    if delimiter := _DELIMITERS.get(Path(path).suffix.lower()):
        guarded = ([write_cell(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
        csv.writer(text := io.StringIO(), delimiter=delimiter, quoting=csv.QUOTE_NONNUMERIC).writerows(guarded)
        write_atomically(path, ["\ufeff", text.getvalue()])  # Without the mark, Excel reads a local code page.
        return
    with located(path):
        limits.require_within(max(map(len, sheets.values())) - 1, _SHEET_ROWS, "rows", "write a .csv instead")
        data = _workbook({**sheets, **({"About": [[note] for note in notes]} if notes else {})})
    write_atomically(path, [data])


def _joined(proposers: Sequence[Row], receivers: Sequence[Row]) -> Iterator[Row]:
    """One table, in which a receiver's figures stand beside each of her partners, or alone if she has none."""
    figures = {row[0]: row[1:] for row in receivers}
    yield (*_PROPOSERS, *_RECEIVERS[1:])
    yield from ((*row, *figures.get(row[1], (None,) * 3)) for row in proposers)
    yield from ((None, name, None, seats, filled, cutoff) for name, seats, filled, cutoff in receivers if not filled)


def _escaped(text: str) -> str:
    """As OOXML spells what XML cannot hold or would change, and text that looks like such an escape."""
    return re.sub("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})", lambda c: f"_x{ord(c[0]):04X}_", text)


def _workbook(sheets: Mapping[str, Sequence[Row]]) -> bytes:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    for text in (cell for rows in sheets.values() for row in rows for cell in row if isinstance(cell, str)):
        limits.require_within(len(_escaped(text)), _CELL_LETTERS, "letters in a cell", "write a .csv instead")
        if text.encode(errors="ignore").decode() != text:
            raise InputError(f"a workbook cannot hold the text {text!a:.60}; write a .csv instead")
    book = openpyxl.Workbook(write_only=True)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            cells = [WriteOnlyCell(sheet, _escaped(value) if isinstance(value, str) else value) for value in row]
            for cell in (cell for cell in cells if isinstance(cell.value, str)):
                cell.data_type = "s"  # openpyxl takes text that starts with = or # for a formula or an error.
            sheet.append(cells)
    book.save(data := io.BytesIO())
    return data.getvalue()
