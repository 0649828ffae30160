"""A table as a block frames it: its header, the rows that count, and its columns by name."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np

from matchproof.market.errors import InputError, notify
from matchproof.market.lists import Ints
from matchproof.market.names import folded, suggestion
from matchproof.reading import vocabulary
from matchproof.reading.stated import Block
from matchproof.reading.tables.cells import Table
from matchproof.reading.tables.numbers import decimal_mark, number_in

_INDEX_LABEL = re.compile(r"Unnamed: \d+|\.\.\.\d+")  # What pandas and R call a column with no header.


@dataclass(frozen=True, eq=False)
class Names:
    """A name for each row or entry, as an index into `words`. Index 0 is the blank."""

    codes: Ints
    words: Sequence[str]

    def __getitem__(self, kept: Any) -> "Names":
        return Names(self.codes[kept], self.words)

    def texts(self) -> list[str]:
        return list(map(self.words.__getitem__, self.codes.tolist()))

    def distinct(self) -> list[int]:
        """The codes that occur, but for the blank."""
        few = 20 * len(self.codes) < len(self.words)  # Then sorting them is quicker than a count of every word.
        found: list[int] = (np.unique(self.codes) if few else np.flatnonzero(np.bincount(self.codes))).tolist()
        return found[1:] if found and not found[0] else found

    def numbered(self) -> tuple[Ints, dict[str, int]]:
        """Each one's number by first appearance, and the row where each name first appears."""
        firsts = np.zeros(len(self.words), np.int64)
        firsts[self.codes[::-1]] = np.arange(len(self.codes))[::-1]
        codes = sorted(self.distinct(), key=firsts.tolist().__getitem__)
        rows: dict[str, int] = {}
        for code, row in zip(codes, firsts[codes].tolist(), strict=True):
            rows.setdefault(self.words[code], row)
        numbers, number_of = dict(zip(rows, range(len(rows)), strict=True)), np.full(len(self.words), -1, np.int32)
        number_of[codes] = [numbers[self.words[code]] for code in codes]
        return number_of[self.codes], rows


class Body:
    """`rows` are indices into the table. A column is an index here, and a header or a number in a reading."""

    def __init__(self, table: Table, block: Block) -> None:
        self.block, self.skipped = block, [table.row(row) for row in self.rows_numbered(table, block.get("skip", []))]
        rows = np.flatnonzero(~np.isin(table.numbers, block.get("skip", [])))
        if block.get("transpose"):
            table = table.transposed(rows)
            rows = np.arange(len(table))
        if not len(rows):
            raise InputError(f"{table.origin}: the table is empty")
        self.table, self.header = table, None
        if (header := block.get("header", True)) is not False:
            self.header = int(rows[0]) if header is True else self.rows_numbered(table, [header])[0]
        self.rows = rows if self.header is None else rows[rows > self.header]
        labels = [] if self.header is None else table.row(self.header).cells
        self.labels = ["" if _INDEX_LABEL.fullmatch(label) else label for label in labels]
        self.width = max(int(table.cells.lengths()[self.rows].max(initial=0)), len(labels))
        self.place = table.place(int(rows[0]) if self.header is None else self.header)
        self.blanks = frozenset(block.get("blanks", ()))
        self._filled_down: dict[int, Ints] = {}
        for column in self.find_all(block.get("fill_down", ())):
            codes, counting = table.column(column), np.isin(np.arange(len(table)), self.rows)
            above = np.maximum.accumulate(np.where(counting & (codes != 0), np.arange(len(table)), -1))
            self._filled_down[column] = np.where(above < 0, 0, codes[above])
        for key in ("keep", "drop"):
            for rule in block.get(key, ()):
                self._filter(self.find(rule["column"]), rule["is"], key == "keep")

    @staticmethod
    def rows_numbered(table: Table, numbers: Sequence[int]) -> list[int]:
        for number in set(numbers).difference(table.numbers.tolist() if numbers else ()):
            raise InputError(f"{table.origin}: the reading names {table.unit} {number}, where nothing starts")
        return [int(row) for row in np.flatnonzero(np.isin(table.numbers, numbers))]

    def _filter(self, column: int, values: list[str], keep: bool) -> None:
        cells = self.cells(column, blanks=False)
        present = [cells.words[code] for code in cells.distinct()]
        for value in set(values).difference(present, [""]):
            problem = f"{self.place}: no row has {value!r} in {self.title(column)}"
            if (hint := suggestion(value, present, 0.8)) or keep:
                raise InputError(problem + hint)
            notify(problem)
        self.rows = self.rows[self.table.flags(map(set(values).__contains__, self.table.words))[cells.codes] == keep]

    def label(self, column: int) -> str:
        return self.labels[column] if column < len(self.labels) else ""

    def position(self, column: int) -> int:
        return column + 1 + self.table.margin

    def reference(self, column: int) -> str | int:
        """How a reading names the column."""
        label = self.label(column)
        return label if label and self._headed[label] == [column] else self.position(column)

    def title(self, column: int) -> str:
        unit, label = "row" if self.table.unit == "column" else "column", self.label(column)
        if label and self._headed[label] == [column]:
            return f"the {unit} {label!r:.80}"
        return f"{unit} {self.position(column)}" + f" ({label!r:.80})" * bool(label)

    def place_of(self, row: int) -> str:
        return self.table.place(int(self.rows[row]))

    @cached_property
    def _headed(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for column, label in enumerate(self.labels):
            found.setdefault(label, []).append(column)
        return found

    def headed(self, text: str) -> list[int]:
        return self._headed.get(text) or [
            c for c, label in enumerate(self.labels) if label and folded(label) == folded(text)
        ]

    def find(self, reference: str | int) -> int:
        if isinstance(reference, int):
            if not 0 <= (column := reference - 1 - self.table.margin) < self.width:
                raise InputError(f"{self.place}: the reading names column {reference}, and the table has none there")
            return column
        if len(found := self.headed(reference)) > 1:
            numbers = " or ".join(str(self.position(column)) for column in found)
            raise InputError(f"{self.place}: several columns are headed {reference!r}; give its number, {numbers}")
        if not found:
            hint = (
                suggestion(reference, self.labels)
                or f"; the headers are {', '.join(map(repr, self.labels)) or 'none':.300}"
            )
            raise InputError(f"{self.place}: no column is headed {reference!r}{hint}")
        return found[0]

    def find_all(self, references: Iterable[Any]) -> list[int]:
        columns: list[int] = []
        for reference in references:
            if not isinstance(reference, dict):
                columns.append(self.find(reference))
                continue
            first, last = (
                self.find(reference["from"]),
                self.find(reference["to"]) if "to" in reference else self.width - 1,
            )
            columns += range(first, last + 1) if first <= last else range(first, last - 1, -1)
        return columns

    @cached_property
    def _is_blank(self) -> Any:
        return self.table.flags(map(self.blanks.__contains__, self.table.words))

    def cells(self, column: int, blanks: bool = True) -> Names:
        codes = (self._filled_down[column] if column in self._filled_down else self.table.column(column))[self.rows]
        return Names(np.where(self._is_blank[codes], 0, codes) if blanks and self.blanks else codes, self.table.words)

    def used(self, column: int, blanks: bool = True) -> Names:
        """The cells, none of which may have lost its text."""
        self.table.require_whole((cells := self.cells(column, blanks)).codes)
        return cells

    def names(self, columns: Sequence[int], blanks: bool = True) -> Names:
        """Several columns make one name, joined by a space. With none, the rows are numbered."""
        if len(columns) == 1:
            return self.used(columns[0], blanks)
        if not columns:
            return self.row_numbers(self.block.get("count_from", 1))
        parts = [self.used(column, blanks) for column in columns]
        names = self.joined(parts)
        if len(set(names.words[1:])) < len(names.words) - 1:
            meant: dict[str, tuple[str, ...]] = {}
            for row, (name, *pieces) in enumerate(zip(names.texts(), *(part.texts() for part in parts), strict=True)):
                if meant.setdefault(name, tuple(pieces)) != tuple(pieces):
                    raise InputError(
                        f"{self.place_of(row)}: {tuple(pieces)} and {meant[name]} are both called {name!r}"
                    )
        return names

    def row_numbers(self, first: int) -> Names:
        return Names(np.arange(len(self.rows)) + 1, ["", *map(str, range(first, first + len(self.rows)))])

    def joined(self, parts: Sequence[Names]) -> Names:
        keys = np.zeros(len(self.rows), np.int64)
        for part in parts:
            _, firsts, keys = np.unique(keys * len(part.words) + part.codes, return_index=True, return_inverse=True)
        words = [" ".join(filter(None, row)) for row in zip(*(part[firsts].texts() for part in parts), strict=True)]
        return Names(np.where(np.array([*map(bool, words)], bool)[keys], keys + 1, 0), ["", *words])

    def block_of(self, columns: list[int]) -> tuple[Ints, Ints, Ints]:
        """The filled cells of these columns, by row and then in the order given: row, place in `columns`, cell."""
        cells = self.table.cells
        row_of, place_of = (
            np.full(len(cells), -1, np.int32),
            np.full(max(int(cells.lengths().max()), self.width), -1, np.int32),
        )
        row_of[self.rows], place_of[columns] = np.arange(len(self.rows)), np.arange(len(columns))
        found = []
        for first, part in cells.blocks():
            rows, places = np.repeat(row_of[first : first + len(part)], part.lengths()), place_of[part.positions()]
            kept = np.flatnonzero((rows >= 0) & (places >= 0) & (part.items != 0) & ~self._is_blank[part.items])
            if columns != sorted(columns):
                kept = kept[np.lexsort((places[kept], rows[kept]))]
            self.table.require_whole(part.items[kept])
            found.append((rows[kept], places[kept], part.items[kept]))
        rows, places, codes = map(np.concatenate, zip(*found, strict=True))
        return rows, places, codes

    def numbers(self, words: Iterable[str]) -> dict[str, Decimal | None]:
        """Each word's number, or the place that it names, as "2nd choice" does."""
        words, pointed = list(words), self.table.pointed
        mark, doubtful = {"point": ".", "comma": ","}.get(self.block.get("decimal", "")), None
        if mark is None:
            mark, doubtful = decimal_mark(word for word in sorted(words) if word not in pointed)
        if doubtful:
            raise InputError(
                f"{self.table.origin}: the mark in {doubtful!r} could be decimal or separate thousands; "
                'say which mark is decimal, as with decimal = "point"'
            )
        found = {word: number_in(word, "." if word in pointed else mark) for word in words}
        places = {word: vocabulary.ordinal(word) for word, number in found.items() if number is None}
        return found | {word: Decimal(place) for word, place in places.items() if place is not None}
