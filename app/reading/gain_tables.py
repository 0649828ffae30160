"""The table of who could gain, as CSV or xlsx, in which names stay text."""

import csv
import io
from collections.abc import Iterable, Sequence

from matchproof.market.formats.files import FilePath
from matchproof.market.names import Name
from matchproof.reading.result_tables import write_table


def write_gains(path: FilePath, rows: Iterable[Sequence[Name | list[Name]]], notes: Sequence[str]) -> None:
    """The first row is the header, and shorter rows end in blanks. A list of names makes one cell."""
    table = [[_joined(cell) if isinstance(cell, list) else cell for cell in row] for row in rows]
    write_table(path, ([*row, *[""] * (len(table[0]) - len(row))] for row in table), {"Gains": table}, notes)


def _joined(names: list[Name]) -> str:
    """With commas between, and quotes where CSV would have them, so that the list can be split again.

    >>> _joined(["Ada", "Lee, Bo", 7])
    'Ada,"Lee, Bo",7'
    """
    csv.writer(text := io.StringIO()).writerow(names)
    return text.getvalue().removesuffix("\r\n")
