"""A table as cells of clean text, and cells that a spreadsheet leaves as text."""

from __future__ import annotations

import re
from array import array
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, count, filterfalse
from typing import cast

import numpy as np

from matchproof.market import limits
from matchproof.market.errors import InputError, located
from matchproof.market.lists import Flags, Ints, Lists
from matchproof.reading.names import evenly_spaced, tidy

_WHOLE_AS_DECIMAL = re.compile(r"(0|[1-9][0-9]*)[.,]00?")
PAIR = re.compile(r"\(?([0-9]{1,6})\s*[,;/|]\s*([0-9]{1,6})\)?")
_PLAIN_INTEGER = re.compile(r"0|[1-9][0-9]{0,10}")
_READ_AS_VALUE = re.compile(
    r"true|false|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-/. ]*[0-9][-/., 0-9]*", re.IGNORECASE
)


@dataclass(frozen=True)
class Flawed:
    """A cell that has lost its text. That is an error only if the cell is used."""

    shown: str
    complaint: str


@dataclass(frozen=True)
class Listed:
    """A cell that was a list already, and so is never split. A tuple within it is a tie."""

    entries: tuple[str | tuple[str, ...], ...]

    @property
    def names(self) -> list[str]:
        return [name for entry in self.entries for name in ((entry,) if isinstance(entry, str) else entry)]

    @property
    def shown(self) -> str:
        return f"[{', '.join(self.names)}]"


Cell = str | Flawed | Listed
# Some rows of a table, each with its number in the file.
Chunk = tuple[Iterable[int], Sequence[Sequence[Cell]]]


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
    raw: Mapping[int, str] = field(default_factory=dict)  # the text before cleaning, as "1,0" for the word "1"
    lists: Mapping[int, Listed] = field(default_factory=dict)
    flaws: Mapping[int, str] = field(default_factory=dict)
    delimiter: str | None = None
    margin: int = 0
    remarks: tuple[str, ...] = ()  # for the user, if the table is read
    headed: bool = False  # Its first row is a header for certain, as a DataFrame's is.
    whole_numbers: Collection[str] = ()  # of Python data: the names that were not text
    pointed: Collection[str] = ()  # the words that were numbers and not text, whose point is therefore decimal

    @classmethod
    def of(cls, origin: str, unit: str, chunks: Iterable[Chunk], delimiter: str | None = None) -> Table:
        codes: defaultdict[Cell, int] = defaultdict(count(1).__next__, {"": 0})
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
        cls, origin: str, unit: str, numbers: Ints, cells: Lists, raw: Sequence[Cell], delimiter: str | None
    ) -> Table:
        """The table whose cells index `raw`, the distinct cells as they stand in the file."""
        odd = [
            (code, cell)
            for code, cell in enumerate(raw)
            if not (type(cell) is str and cell.isalnum() and cell.isascii())
        ]
        words = cast(list[str], list(raw))
        for code, cell in odd:
            words[code] = read_cell(cell) if isinstance(cell, str) else cell.shown
        changed = [(code, cell) for code, cell in odd if cell is not words[code]]
        texts = {code: cell for code, cell in changed if isinstance(cell, str) and cell != words[code]}
        lists = {code: cell for code, cell in changed if isinstance(cell, Listed)}
        flaws = {code: cell.complaint for code, cell in changed if isinstance(cell, Flawed)}
        return cls(origin, unit, numbers, cells, words, texts, lists, flaws, delimiter)._trimmed()

    def _trimmed(self) -> Table:
        items = np.where(self.flags(map(bool, self.words))[self.cells.items], self.cells.items, np.int32(0))
        cells = Lists(self.cells.starts, items)
        if items.all() and cells.lengths().all():
            return replace(self, cells=cells)
        ends, margin = np.zeros(len(cells), np.int64), int(cells.lengths().max(initial=0))
        for first, block in cells.blocks():
            positions = block.positions()[filled := block.items != 0]
            ends[first + block.owners()[filled]] = positions + 1
            margin = int(positions.min(initial=margin))
        parts = [
            block.items[(block.positions() >= margin) & (block.positions() < ends[first + block.owners()])]
            for first, block in cells.blocks()
        ]
        kept = Lists.from_lengths(ends[ends > 0] - margin, np.concatenate(parts))
        return replace(self, numbers=self.numbers[ends > 0], cells=kept, margin=self.margin + margin)

    def __len__(self) -> int:
        return len(self.cells)

    def flags(self, by_word: Iterable[bool]) -> Flags:
        return np.fromiter(by_word, bool, len(self.words))

    def place(self, row: int) -> str:
        keys = self.headed and self.delimiter is None and not row  # They stand in no record of their own.
        return self.origin if keys and "record" in self.unit else f"{self.origin}, {self.unit} {self.numbers[row]}"

    def row(self, row: int) -> Row:
        return Row(self.place(row), self.texts(self.cells[row]))

    def corner(self, size: int) -> list[list[str]]:
        """Up to so many rows and as many columns, with short rows filled up."""
        rows = [self.texts(self.cells[row][:size]) for row in range(min(len(self), size))]
        width = max(map(len, rows), default=0)
        return [row + [""] * (width - len(row)) for row in rows]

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

    def as_typed(self, code: int) -> str:
        """The word, but with a comma that cleaning took for decimal, since "1,0" may be two names."""
        raw = self.raw.get(code, "")
        return raw.strip() if "," in raw and "," not in self.words[code] else self.words[code]

    def require_whole(self, codes: Ints | list[int]) -> None:
        if self.flaws and len(flawed := np.asarray(codes)[np.isin(codes, list(self.flaws))]):
            raise InputError(self.flaws[int(flawed[0])])

    def transposed(self, rows: Ints) -> Table:
        """These rows as columns."""
        width = int(self.cells.lengths()[rows].max(initial=0))
        with located(self.origin):
            limits.require_within(width * len(rows), limits.TABLE_CELLS, "cells")
        grid = np.array([self.column(column)[rows] for column in range(width)], np.int32)
        cells = Lists.from_lengths(np.full(width, len(rows)), grid.ravel())
        numbers = np.arange(width) + self.margin + 1
        return replace(self, unit="column", numbers=numbers, cells=cells, margin=0)._trimmed()

    def within(self, first: int, last: int) -> Table:
        """The rows of these numbers and between, as if the file held no others."""
        kept = (self.numbers >= first) & (self.numbers <= last)
        cells = Lists.from_lengths(self.cells.lengths()[kept], self.cells.items[kept[self.cells.owners()]])
        used = np.bincount(cells.items, minlength=len(self.words)).tolist()
        words = [word if uses else "" for word, uses in zip(self.words, used, strict=True)]
        return replace(self, numbers=self.numbers[kept], cells=cells, words=words)._trimmed()

    def piece(self, number: int) -> Table:
        """With only the first or the second number of each cell that holds a pair."""
        pairs = {code: pair for code in range(len(self.words)) if (pair := PAIR.fullmatch(self.as_typed(code)))}
        words = [pairs[code][number] if code in pairs else word for code, word in enumerate(self.words)]
        return replace(self, words=words, raw={code: text for code, text in self.raw.items() if code not in pairs})

    def ends_aligned(self) -> Table:
        """With each row's last cell moved to the table's last column."""
        lengths = self.cells.lengths()
        with located(self.origin):
            limits.require_within(len(self) * (width := int(lengths.max(initial=1))), limits.TABLE_CELLS, "cells")
        grid, places = np.zeros((len(self), width), np.int32), np.array(self.cells.positions())
        places[self.cells.starts[1:] - 1] = width - 1
        grid[self.cells.owners(), places] = self.cells.items
        return replace(self, cells=Lists.from_lengths(np.full(len(self), width), grid.ravel()))

    def with_blank_corner(self) -> Table:
        starts = self.cells.starts + (np.arange(len(self) + 1) > 0)
        return replace(self, cells=Lists(starts, np.append(0, self.cells.items)))

    @cached_property
    def respaced(self) -> Table:
        """The table with one spelling for names that differ only in their spaces."""
        uneven = {word: even for word in filterfalse(str.isalnum, self.words) if (even := evenly_spaced(word)) != word}
        if not uneven:
            return self
        spelling = {word: word for word in self.words if word not in uneven}
        changed = {word: kept for word, even in uneven.items() if (kept := spelling.setdefault(even, word)) != word}
        remarks = [f"{self.origin}: {word!a} is read as {kept!a}" for word, kept in list(changed.items())[:10]]
        words = [changed.get(word, word) for word in self.words]
        raw = {code: word for code, word in enumerate(self.words) if word in changed} | dict(self.raw)
        return replace(self, words=words, raw=raw, remarks=(*self.remarks, *remarks))


def title_note(row: Row) -> str:
    return f"{row.place}: skipped as a title: {' '.join(row.filled())[:60]!r}"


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
