"""The sheets of an xlsx workbook as tables."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

import openpyxl

from matchproof.market import limits
from matchproof.market.errors import InputError, located
from matchproof.market.formats.cells import Table
from matchproof.market.formats.files import read_bytes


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
            tables = {}
            for sheet, source in zip(values.worksheets, formulas.worksheets, strict=True):
                origin = f"{path}, sheet {sheet.title!r}"
                tables[sheet.title] = Table.of(origin, _rows(sheet, source, origin), "row")
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever its zip and XML layers raise
        raise InputError(f"{path}: not an xlsx workbook that can be read ({error}); save it as xlsx or CSV") from None
    return {title: table for title, table in tables.items() if table.rows}


def _rows(sheet: Any, source: Any, origin: str) -> Iterator[tuple[int, list[str]]]:
    # Some programs record a wrong size, which would cut the sheet short.
    sheet.reset_dimensions()
    source.reset_dimensions()
    for number, (row, typed) in enumerate(zip(sheet.iter_rows(), source.iter_rows(), strict=True), 1):
        yield number, [_text(cell, formula, origin) for cell, formula in zip(row, typed, strict=True)]


def _text(cell: Any, typed: Any, origin: str) -> str:
    value = cell.value
    if value is None:
        if typed.data_type == "f" and cell.data_type != "str":
            raise InputError(
                f"{origin}, cell {typed.coordinate}: its formula has no saved result; open and save the file"
            )
        return ""
    if cell.data_type == "e":
        raise InputError(f"{origin}, cell {cell.coordinate}: holds the error {value}")
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int) and set(cell.number_format) == {"0"}:
        return str(value).zfill(len(cell.number_format))  # An id shown as 007.
    if isinstance(value, str | int | float):
        return str(value)
    raise InputError(f"{origin}, cell {cell.coordinate}: holds a date, which was perhaps a name; format it as text")
