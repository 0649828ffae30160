"""The table of who could gain, as CSV or xlsx, in which names stay text."""

import csv
import io
from collections.abc import Iterable, Sequence
from pathlib import Path

from matchproof.market import limits
from matchproof.market.errors import located
from matchproof.market.formats.files import FilePath
from matchproof.market.formats.saving import write_atomically
from matchproof.market.names import Name
from matchproof.market.progress import announce
from matchproof.reading.result_tables import _CELL_LETTERS, _DELIMITERS, _SHEET_ROWS, _workbook, require_table_suffix
from matchproof.reading.tables.cells import write_cell


def write_gains(path: FilePath, rows: Iterable[Sequence[Name | list[Name]]], notes: Sequence[str]) -> None:
    """The first row is the header, and shorter rows end in blanks. A list of names makes one cell."""
    require_table_suffix(path)
    announce(f"writing {path}")
    table = [[_joined(cell) if isinstance(cell, list) else cell for cell in row] for row in rows]
    pieces: list[str] | list[bytes]
    if delimiter := _DELIMITERS.get(Path(path).suffix.lower()):
        writer = csv.writer(text := io.StringIO(), delimiter=delimiter, quoting=csv.QUOTE_NONNUMERIC)
        for row in table:
            guarded = [write_cell(cell) if isinstance(cell, str) else cell for cell in row]
            writer.writerow(guarded + [""] * (len(table[0]) - len(row)))
        pieces = ["\ufeff", text.getvalue()]
    else:
        longest = max(len(str(cell)) for row in table for cell in row)
        with located(path):
            limits.require_within(len(table) - 1, _SHEET_ROWS, "rows", "write a .csv instead")
            limits.require_within(longest, _CELL_LETTERS, "letters in a cell", "write a .csv instead")
            pieces = [_workbook({"Gains": table, "About": [[note] for note in notes]})]
    write_atomically(path, pieces)


def _joined(names: list[Name]) -> str:
    """With commas between, and quotes where CSV would have them, so that the list can be split again.

    >>> _joined(["Ada", "Lee, Bo", 7])
    'Ada,"Lee, Bo",7'
    """
    csv.writer(text := io.StringIO()).writerow(names)
    return text.getvalue().removesuffix("\r\n")
