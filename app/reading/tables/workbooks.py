"""A workbook's sheets as tables. Each is parsed only when it is asked for."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from matchproof.market import limits
from matchproof.market.errors import InputError, located
from matchproof.market.formats.files import read_bytes
from matchproof.reading.tables.cells import Cell, Flawed, Table
from matchproof.reading.tables.numbers import is_number
from matchproof.reading.tables.xlsx import DATE, Sheet, Xlsx


class Workbook:
    def __init__(self, path: str) -> None:
        self._path, data = path, read_bytes(path)
        with self._opening():
            self._book = Xlsx(data) if b"[Content_Types].xml" in data and b"workbook.bin" not in data else _Other(data)
        self.titles = self._book.titles

    def table(self, title: str) -> Table:
        with self._opening():
            sheet = self._book.sheet(title, f"{self._path}, sheet {title!r}")
        _spread_merged(sheet)
        with located(sheet.origin):
            limits.require_within(sum(map(max, sheet.rows.values())), limits.TABLE_CELLS, "cells")
        chunks = (([number], [_dense(sheet.rows[number])]) for number in sorted(sheet.rows))
        remarks = [f"{sheet.origin}: this sheet is hidden, and is read all the same"] * sheet.hidden
        remarks += [f"{sheet.origin}: its hidden rows and columns are read too"] * sheet.hides_some
        return replace(Table.of(sheet.origin, "row", chunks), remarks=tuple(remarks), pointed=sheet.pointed)

    @contextmanager
    def _opening(self) -> Iterator[None]:
        try:
            with located(self._path):
                yield
        except (InputError, MemoryError):
            raise
        except Exception as error:  # The zip, XML and calamine layers each have their own.
            cause = str(error) or type(error).__name__
            raise InputError(f"{self._path}: not an xlsx workbook, or another that can be read ({cause})") from None


def _dense(row: dict[int, Cell]) -> list[Cell]:
    cells: list[Cell] = [""] * max(row)
    for column, cell in row.items():
        cells[column - 1] = cell
    return cells


def _spread_merged(sheet: Sheet) -> None:
    """A merged cell stands for each that it covers, unless it is text that runs across, like a title."""
    last_row, last_column = max(sheet.rows, default=0), max(map(max, sheet.rows.values()), default=0)
    for left, top, right, bottom in sheet.merges:
        cell = sheet.rows.get(top, {}).get(left)
        if cell and (left == right or isinstance(cell, Flawed) or is_number(str(cell))):
            for row in range(top, min(bottom, last_row) + 1):
                sheet.rows.setdefault(row, {}).update(dict.fromkeys(range(left, min(right, last_column) + 1), cell))


class _Other:
    """An .ods, .xls or .xlsb workbook, through calamine. It gives a cell that holds an error as an empty one."""

    def __init__(self, data: bytes) -> None:
        from python_calamine import CalamineWorkbook

        self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        self.titles = self._book.sheet_names

    def sheet(self, title: str, origin: str) -> Sheet:
        from python_calamine import SheetVisibleEnum

        source, metadata = self._book.get_sheet_by_name(title), self._book.sheets_metadata[self.titles.index(title)]
        sheet = Sheet(origin, metadata.visible != SheetVisibleEnum.Visible)
        sheet.merges = [(a[1] + 1, a[0] + 1, b[1] + 1, b[0] + 1) for a, b in source.merged_cell_ranges or ()]
        for row, values in enumerate(source.to_python(skip_empty_area=False), 1):
            for column, value in enumerate(values, 1):
                if isinstance(value, bool | str):
                    cell: Cell = value if isinstance(value, str) else str(value).upper()
                else:
                    cell = (
                        sheet.number(value)
                        if isinstance(value, int | float)
                        else sheet.flawed(row, column, value, DATE)
                    )
                if cell:
                    sheet.rows.setdefault(row, {})[column] = cell
        return sheet
