"""The sheets of an xlsx workbook as tables."""

import io
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import openpyxl
from openpyxl.utils.cell import range_boundaries

from matchproof.market import limits
from matchproof.market.errors import InputError, located
from matchproof.market.formats.files import read_bytes
from matchproof.reading.tables.cells import Chunk, Flawed, Table
from matchproof.reading.tables.numbers import number_in

_MERGE = re.compile(rb"<(?:\w+:)?mergeCell\s[^>]*?ref=[\"']([A-Z]+[0-9]+:[A-Z]+[0-9]+)")
_HIDDEN = re.compile(rb"<(?:\w+:)?(?:row|col)\s[^>]*?hidden=[\"'](?:1|true)")


def read_sheets(path: str) -> dict[str, Table]:
    """The sheets that hold anything, by title."""
    data = read_bytes(path)
    try:
        with located(path), zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
            limits.require_within(unpacked, limits.FILE_BYTES, "bytes unpacked")
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=only) for only in (True, False)
            )
            pairs = zip(values.worksheets, formulas.worksheets, strict=True)
            tables = {sheet.title: _table(sheet, source, f"{path}, sheet {sheet.title!r}") for sheet, source in pairs}
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever its zip and XML layers raise
        raise InputError(f"{path}: not an xlsx workbook that can be read ({error}); save it as xlsx or CSV") from None
    return {title: table for title, table in tables.items() if len(table)}


def _table(sheet: Any, source: Any, origin: str) -> Table:
    with sheet._get_source() as file:  # openpyxl's streaming reader passes over merged and hidden cells.
        markup = file.read()
    merges = [range_boundaries(reference.decode()) for reference in _MERGE.findall(markup)]
    remarks = [f"{origin}: this sheet is hidden, and is read all the same"] * (sheet.sheet_state != "visible")
    remarks += [f"{origin}: its hidden rows and columns are read too"] * bool(_HIDDEN.search(markup))
    return replace(Table.of(origin, "row", _rows(sheet, source, origin, merges)), remarks=tuple(remarks))


def _rows(sheet: Any, source: Any, origin: str, merges: list[Any]) -> Iterator[Chunk]:
    # Some programs record a wrong size, which would cut the sheet short.
    sheet.reset_dimensions()
    source.reset_dimensions()
    starting = defaultdict(list)
    for left, top, right, bottom in merges:
        starting[top].append((left, right, bottom))
    covering: list[tuple[int, int, int, str | Flawed]] = []
    for number, (row, typed) in enumerate(zip(sheet.iter_rows(), source.iter_rows(), strict=True), 1):
        cells = [_text(cell, formula, origin) for cell, formula in zip(row, typed, strict=True)]
        for left, right, bottom in starting.get(number, ()):
            text = cells[left - 1] if left <= len(cells) else ""
            # A merged cell stands for each that it covers, unless it is text that runs across, like a title.
            if left == right or isinstance(text, Flawed) or number_in(text) is not None:
                covering.append((left, right, bottom, text))
        covering = [merge for merge in covering if merge[2] >= number]
        for left, right, _, text in covering:
            cells += [""] * (right - len(cells))
            cells[left - 1 : right] = [text] * (right - left + 1)
        yield [number], [cells]


def _text(cell: Any, typed: Any, origin: str) -> str | Flawed:
    def flawed(shown: object, complaint: str) -> Flawed:
        return Flawed(str(shown), f"{origin}, cell {typed.coordinate}: {complaint}")

    value = cell.value
    if value is None:
        if typed.data_type == "f" and cell.data_type != "str":
            return flawed("=?", "its formula has no saved result; open and save the file")
        return ""
    if cell.data_type == "e":
        return flawed(value, f"holds the error {value}")
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int) and set(cell.number_format) == {"0"}:
        return str(value).zfill(len(cell.number_format))  # An id shown as 007.
    if isinstance(value, str | int | float):
        return str(value)
    return flawed(value, "holds a date, which was perhaps a name; format it as text")
