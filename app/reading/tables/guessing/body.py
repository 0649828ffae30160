"""A table under a header that has been chosen: what each column holds, and which columns the options name."""

import re
from collections.abc import Callable, Sequence
from functools import cache, cached_property
from itertools import islice

import numpy as np

from matchproof.market.errors import InputError
from matchproof.market.names import folded, suggestion
from matchproof.reading import vocabulary
from matchproof.reading.options import PRIORITY_RULES, SIDES, Statement, Told
from matchproof.reading.tables.cells import Table
from matchproof.reading.tables.numbers import is_number

_MOST_SAMPLED, _FEWEST_SAMPLED, _SAMPLED_IN_ALL = 200, 20, 10_000
_INDEX_LABEL = re.compile(r"Unnamed: \d+|\.\.\.\d+")  # What pandas and R call a column with no header.


class Body:
    def __init__(self, table: Table, header: int | None, told: Told) -> None:
        self.table, self.header, self.told = table, header, told
        self.start = 0 if header is None else header + 1
        labels = [] if header is None else table.row(header).cells
        self.labels = ["" if _INDEX_LABEL.fullmatch(label) else label for label in labels]
        self.height = len(table) - self.start
        self.width = max(int(table.cells.lengths()[self.start :].max(initial=0)), len(labels))
        self._sampled = min(max(_SAMPLED_IN_ALL // max(self.width, 1), _FEWEST_SAMPLED), _MOST_SAMPLED)
        self.place = table.place(header or 0)
        self.other_side = SIDES[told.part == SIDES[0]]
        self.sample, self.mostly = cache(self._sample), cache(self._mostly)

    def label(self, column: int) -> str:
        return self.labels[column] if column < len(self.labels) else ""

    def key(self, column: int) -> str:
        """How an option names the column."""
        label = self.label(column)
        return label if label and self.labels.count(label) == 1 else str(column + 1 + self.table.margin)

    def title(self, column: int) -> str:
        return f"the column {self.label(column)!r}" if self.label(column) else f"column {self.key(column)}"

    def words(self, column: int) -> set[str]:
        return self.table.words_in(column, self.start)

    def _sample(self, column: int) -> list[str]:
        """The first cells that hold something."""
        codes = self.table.column(column, self.start)
        cells = map(self.table.words.__getitem__, codes[codes != 0][: 50 * self._sampled].tolist())
        return list(islice((cell for cell in cells if not vocabulary.is_missing(cell)), self._sampled))

    def _mostly(self, column: int, test: Callable[[str], object]) -> bool:
        return 2 * sum(bool(test(cell)) for cell in self.sample(column)) > len(self.sample(column))

    def is_numeric(self, column: int) -> bool:
        return self.mostly(column, is_number)

    def holds_places(self, column: int) -> bool:
        """Whether its cells are like "1st choice"."""
        return not self.is_numeric(column) and self.mostly(column, vocabulary.ordinal)

    def holds_ids(self, column: int) -> bool:
        """Whether its numbers are too long to be ages, counts or ranks."""
        return bool(cells := self.sample(column)) and all(cell.isdecimal() and len(cell) > 3 for cell in cells)

    def is_serial(self, column: int) -> bool:
        """Whether it counts the rows, from 0 or 1."""
        cells = self.sample(column)
        counting = cells in ([str(n) for n in range(first, first + len(cells))] for first in (0, 1))
        return counting and 0 < len(cells) == min(self.height, self._sampled)

    def is_index(self, column: int) -> bool:
        """Whether it is the row numbers that pandas and R put first, which have gaps if rows were filtered."""
        unlabelled = self.label(column).lower() in ("", "x", "index", "#", "row", "no", "no.", "nr")
        if column or not unlabelled or self.header is None:
            return False
        return self.is_serial(0) or (
            not self.label(0) and all(map(str.isdecimal, self.sample(0))) and not self.repeats(0)
        )

    def corner_is_a_name(self) -> bool:
        """Whether the top of the first column is numbered like the names below it, as "s1" is above "s2"."""
        shapes = {re.sub(r"[0-9]+", "0", cell) for cell in (self.label(0), *self.sample(0))}
        return len(shapes) == 1 and bool(self.sample(0)) and "0" in (shape := shapes.pop()) and not is_number(shape)

    def repeats(self, column: int) -> bool:
        return len(self.words(column)) < int(np.count_nonzero(self.table.column(column, self.start)))

    def aside(self, column: int) -> str | None:
        """What the column holds, if that is plainly neither choices nor numbers."""
        if self.mostly(column, vocabulary.is_moment):
            return "it holds dates or times"
        return "it holds e-mail addresses" if self.mostly(column, vocabulary.is_address) else None

    @cached_property
    def ignored(self) -> set[int]:
        return {*self.stated("ignore-column"), *self.grades}

    @cached_property
    def grades(self) -> list[int]:
        """The column that --priorities names, if it is here."""
        name = self.told.options.priorities if self.told.part == "proposers" else None
        if name is None or name in PRIORITY_RULES:
            return []
        return list(self._named(Statement("priorities", name, "proposers"), name))[:1]

    @cached_property
    def kept(self) -> list[int]:
        """The columns that have a header or hold something, and are not to be ignored."""
        filled = np.zeros(self.width, bool)
        cells = self.table.cells
        if len(self.labels) < self.width or not all(self.labels):
            first = int(cells.starts[self.start])
            filled[cells.positions()[first:][cells.items[first:] != 0]] = True
        return [c for c in range(self.width) if (filled[c] or self.label(c)) and c not in self.ignored]

    def require_width(self, width: int) -> None:
        for column in (column for column in self.kept if column >= width):
            row = self.table.row(self.start + int(self.table.column(column, self.start).astype(bool).argmax()))
            raise InputError(f"{row.place}: {row[column]!r} stands beyond the table's {width} columns")

    def stated(self, option: str) -> list[int]:
        """The columns that an option names, in its order."""
        columns: list[int] = []
        for statement in self.told.all(option):
            if found := self._named(statement, statement.value) or self._listed(statement):
                self.told.options.heeded.add(statement)
                columns += found
        return list(dict.fromkeys(columns))

    def stated_one(self, option: str) -> int | None:
        if len(columns := self.stated(option)) > 1:
            raise InputError(
                f"{self.place}: --{option} names {len(columns)} columns of this table, where one is needed"
            )
        return columns[0] if columns else None

    def _listed(self, statement: Statement) -> list[int]:
        if statement.option != "choice-columns":
            return []
        found = {item: self._named(statement, item) for item in statement.value.split(",")}
        if any(found.values()) and (absent := [item for item, columns in found.items() if not columns]):
            hint = suggestion(absent[0], self.labels)
            raise InputError(f"{self.place}: --choice-columns names {absent[0]!r}, which is not a column here{hint}")
        return [column for columns in found.values() for column in columns]

    def _named(self, statement: Statement, text: str) -> Sequence[int]:
        if headed := [column for column, label in enumerate(self.labels) if label and folded(label) == folded(text)]:
            return headed
        span = re.fullmatch(r"\s*([1-9][0-9]{0,8})(?:-([1-9][0-9]{0,8}))?\s*", text)
        # A bare number could be meant for another file, where it is a header or a different column.
        meant = statement.part or self.told.alone or (self.told.part in SIDES and statement.option != "ignore-column")
        if not span or not meant:
            return []
        first, last = (int(number) - 1 - self.table.margin for number in (span[1], span[2] or span[1]))
        return range(max(first, 0), min(last + 1, self.width))
