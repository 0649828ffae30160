"""A table as cells of clean text, and cells that a spreadsheet leaves as text."""

from __future__ import annotations

import re
from array import array
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, count

import numpy as np

from matchproof.market import limits
from matchproof.market.errors import InputError, located
from matchproof.market.lists import Flags, Ints, Lists
from matchproof.reading.names import evenly_spaced, tidy

_WHOLE_AS_DECIMAL = re.compile(r"(0|[1-9][0-9]*)[.,]00?")
_PLAIN_INTEGER = re.compile(r"0|[1-9][0-9]{0,10}")
_READ_AS_VALUE = re.compile(
    r"true|false|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-/. ]*[0-9][-/., 0-9]*", re.IGNORECASE
)


@dataclass(frozen=True)
class Flawed:
    """A cell that has lost its text. That is an error only if the cell is used."""

    shown: str
    complaint: str


# Some rows of a table, each with its number in the file.
Chunk = tuple[Iterable[int], Sequence[Sequence[str | Flawed]]]


@dataclass(frozen=True)
class Row:
    place: str
    cells: list[str]

    def __getitem__(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


@dataclass(frozen=True, eq=False)
class Table:
    """Rows that hold something, without empty columns at the left or empty cells at the right.

    A cell is an index into `words`, so that each distinct text is looked at once. Index 0 is the blank.
    """

    origin: str
    unit: str  # what a row is called in the file
    numbers: Ints
    cells: Lists
    words: list[str]
    typed: Mapping[int, str] = field(default_factory=dict)  # the text of "1,0", whose word is "1"
    flaws: Mapping[int, str] = field(default_factory=dict)
    delimiter: str | None = None
    margin: int = 0
    remarks: tuple[str, ...] = ()  # for the user, if the table is read
    whole_numbers: Collection[str] | None = None  # of a DataFrame: the names that were not text

    @classmethod
    def of(cls, origin: str, unit: str, chunks: Iterable[Chunk], delimiter: str | None = None) -> Table:
        codes: defaultdict[str | Flawed, int] = defaultdict(count(1).__next__, {"": 0})
        numbers, lengths, items = array("i"), array("i"), array("i")
        for row_numbers, rows in chunks:
            numbers.fromlist(list(row_numbers))
            lengths.fromlist(list(map(len, rows)))
            items.fromlist(list(map(codes.__getitem__, chain.from_iterable(rows))))
            with located(origin):
                limits.require_within(len(items), limits.TABLE_CELLS, "cells")
        cells = Lists.from_lengths(lengths, np.array(items, np.int32))
        return cls.coded(origin, unit, np.array(numbers, np.int32), cells, list(codes), delimiter)

    @classmethod
    def coded(
        cls, origin: str, unit: str, numbers: Ints, cells: Lists, raw: Sequence[str | Flawed], delimiter: str | None
    ) -> Table:
        """The table whose cells index `raw`, the distinct cells as they stand in the file."""
        words = [read_cell(cell) if isinstance(cell, str) else cell.shown for cell in raw]
        changed = [(code, cell) for code, cell in enumerate(raw) if cell is not words[code]]
        typed = {code: cell.strip() for code, cell in changed if isinstance(cell, str) and "," in cell}
        typed = {code: cell for code, cell in typed.items() if "," not in words[code]}
        flaws = {code: cell.complaint for code, cell in changed if isinstance(cell, Flawed)}
        return cls(origin, unit, numbers, cells, words, typed, flaws, delimiter)._trimmed()

    def _trimmed(self) -> Table:
        items = np.where(self.flags(map(bool, self.words))[self.cells.items], self.cells.items, np.int32(0))
        cells = Lists(self.cells.starts, items)
        fences = [code for code, word in enumerate(self.words) if word.startswith("```")]  # Pasted from Markdown.
        if items.all() and cells.lengths().all() and not fences:
            return replace(self, cells=cells)
        owners, positions, filled = cells.owners(), cells.positions(), items != 0
        ends = np.zeros(len(cells), np.int64)
        ends[owners[filled]] = positions[filled] + 1
        single = np.flatnonzero(ends == 1)
        ends[single[np.isin(items[cells.starts[single]], fences)]] = 0
        inside = positions < ends[owners]
        margin = int(positions[filled & inside].min()) if ends.any() else 0
        kept = Lists.from_lengths(ends[ends > 0] - margin, items[inside & (positions >= margin)])
        return replace(self, numbers=self.numbers[ends > 0], cells=kept, margin=margin)

    def __len__(self) -> int:
        return len(self.cells)

    def flags(self, by_word: Iterable[bool]) -> Flags:
        return np.fromiter(by_word, bool, len(self.words))

    def place(self, row: int) -> str:
        return f"{self.origin}, {self.unit} {self.numbers[row]}"

    def row(self, row: int) -> Row:
        return Row(self.place(row), self.texts(self.cells[row]))

    def texts(self, codes: Iterable[int]) -> list[str]:
        return list(map(self.words.__getitem__, codes))

    def column(self, column: int, start: int = 0) -> Ints:
        """The cell of each row from `start` on."""
        if column < self._steady_width:
            return self.cells.items[start * self._steady_width + column :: self._steady_width]
        wanted = self.cells.starts[start:-1] + column
        return np.where(wanted < self.cells.starts[start + 1 :], self.cells.items.take(wanted, mode="clip"), 0)

    @cached_property
    def _steady_width(self) -> int:
        """The width of the rows, if all have the same."""
        lengths = self.cells.lengths()
        return int(lengths[0]) if len(lengths) and (lengths == lengths[0]).all() else 0

    def words_in(self, column: int, start: int) -> set[str]:
        """The distinct texts in a column. They are kept, since every guess asks again."""
        if (column, start) not in self._words_in:
            codes = self.column(column, start)
            distinct = np.unique(codes) if 20 * len(codes) < len(self.words) else np.flatnonzero(np.bincount(codes))
            self._words_in[column, start] = set(self.texts(distinct.tolist())) - {""}
        return self._words_in[column, start]

    @cached_property
    def _words_in(self) -> dict[tuple[int, int], set[str]]:
        return {}

    def require_whole(self, codes: Ints | list[int]) -> None:
        if self.flaws and len(flawed := np.asarray(codes)[np.isin(codes, list(self.flaws))]):
            raise InputError(self.flaws[int(flawed[0])])

    def transposed(self, start: int) -> Table:
        """The rows from `start` on as columns."""
        lengths = self.cells.lengths()[start:]
        width = int(lengths.max(initial=0))
        with located(self.origin):
            limits.require_within(width * len(lengths), limits.TABLE_CELLS, "cells")
        grid = np.zeros((len(lengths), width), np.int32)
        grid[np.arange(width) < lengths[:, None]] = self.cells.items[self.cells.starts[start] :]
        cells = Lists.from_lengths(np.full(width, len(lengths)), grid.T.ravel())
        return replace(self, unit="column", numbers=np.arange(width) + self.margin + 1, cells=cells)._trimmed()

    def without_title(self, rows: int) -> Table:
        starts, remarks = self.cells.starts[rows:], (*self.remarks, *self.title_remarks(rows))
        cells = Lists(starts - starts[0], self.cells.items[starts[0] :])
        return replace(self, numbers=self.numbers[rows:], cells=cells, remarks=remarks)

    def title_remarks(self, rows: int) -> list[str]:
        return [
            f"{row.place}: skipped as a title: {' '.join(row.filled())[:60]!r}" for row in map(self.row, range(rows))
        ]

    def with_cells(self, rows: Ints, column: int, texts: Sequence[str]) -> Table:
        """The table with a new cell pushed into each of these rows."""
        codes = np.arange(len(texts)) + len(self.words)
        lengths = self.cells.lengths() + np.bincount(rows, minlength=len(self))
        items = np.insert(self.cells.items, self.cells.starts[rows] + column, codes)
        return replace(self, cells=Lists.from_lengths(lengths, items), words=[*self.words, *texts])

    def with_top_row(self, texts: Sequence[str]) -> Table:
        codes = np.arange(len(texts)) + len(self.words)
        cells = Lists.from_lengths(np.append(len(texts), self.cells.lengths()), np.append(codes, self.cells.items))
        return replace(self, numbers=np.append(0, self.numbers), cells=cells, words=[*self.words, *texts])

    @cached_property
    def respaced(self) -> Table:
        """The table with one spelling for names that differ only in their spaces."""
        uneven = {word: even for word in self.words if not word.isalnum() and (even := evenly_spaced(word)) != word}
        if not uneven:
            return self
        spelling = {word: word for word in self.words if word not in uneven}
        changed = {word: kept for word, even in uneven.items() if (kept := spelling.setdefault(even, word)) != word}
        remarks = [f"{self.origin}: {word!a} is read as {kept!a}" for word, kept in list(changed.items())[:10]]
        return replace(self, words=[changed.get(word, word) for word in self.words], remarks=(*self.remarks, *remarks))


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
    if cell.isascii() and cell.isalnum():
        return cell
    return cell[1:] if cell.startswith("'") and len(cell) > 1 and _needs_guard(cell[1:]) else _cleaned(cell)
