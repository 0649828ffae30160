"""What a column's cells show, in any language."""

from collections.abc import Callable, Iterable
from functools import cache, cached_property
from itertools import dropwhile, islice

import numpy as np

from matchproof.market.lists import Ints
from matchproof.reading import cell_words, vocabulary
from matchproof.reading.guessing import SAMPLE, has_doubles, most
from matchproof.reading.guessing.known import Known
from matchproof.reading.headings import Heading
from matchproof.reading.stated.body import Body
from matchproof.reading.tables.numbers import is_number
from matchproof.reading.tables.splitting import marks_in, pieces_in, split_all

_ROWS_SAMPLED = 20 * SAMPLE  # In long form, a full sample of the owners takes many rows for each.
_KINDS: dict[str, Callable[[str], object]] = {"number": is_number, "moment": cell_words.is_moment}
_KINDS |= {"address": cell_words.is_address, "place": vocabulary.ordinal}


def kind_of(cells: list[str]) -> str:
    """What most of the cells are: number, moment, address, place (as "1st choice" is), text, or empty."""
    return next((kind for kind, test in _KINDS.items() if most(cells, test)), "text") if cells else "empty"


def count_up(cells: list[str]) -> bool:
    return any(cells == [str(first + n) for n in range(len(cells))] for first in (0, 1))


def pieces_move(lists: Iterable[list[str]]) -> list[bool]:
    """For each piece, whether it stands at different places, as names do and the words of "Project 1" do not."""
    places = [piece for _, piece in {pair for row in lists for pair in enumerate(row)}]
    return [count > 1 for count in np.unique(places, return_counts=True)[1]]


def rows_of(columns: Iterable["Column"]) -> list[list[str]]:
    return list(map(list, zip(*(column.cells[:SAMPLE].texts() for column in columns), strict=True)))


def _unpadded(columns: list["Column"]) -> list[list[str]]:
    """The filled cells of each row, without the last or any that repeat it at the end."""
    return [[*filter(None, dropwhile(row[-1].__eq__, reversed(row)))] for row in rows_of(columns)]


def are_no_lists(columns: list["Column"]) -> bool:
    """Whether the numbers are no ids, or most rows have one twice."""
    return not all(column.could_be_ids for column in columns) or most(_unpadded(columns), has_doubles)


def repeat_widely(columns: list["Column"]) -> bool:
    """Whether most rows have several numbers twice, which one column that is no choice would not explain."""
    return most(_unpadded(columns), lambda row: len(set(row)) < len(row) - 1)


class Column:
    """One column, several that make one name, or with none the rows' numbers. `sample` has no word for a blank."""

    def __init__(self, body: Body, *parts: int, first: int = 1) -> None:
        self.body, self.parts, self.index, self.first = body, parts, parts[0] if parts else -1, first
        self.label, self.references = " ".join(map(body.label, parts)), list(map(body.reference, parts))
        self.title = " with ".join(map(body.title, parts)) or f"each row's number from {first}"
        self.reference, self.key = next(iter(self.references), None), ",".join(map(str, self.references)) or "none"
        self.says = Heading(vocabulary.in_context(self.label, body.labels))
        pieces = [body.cells(part, blanks=False) for part in parts] or [body.row_numbers(first)]
        self.cells = body.joined(pieces) if pieces[1:] else pieces[0]
        self.filled, words = self.cells.codes != 0, self.cells.words
        codes = dict.fromkeys(self.cells.codes[self.filled][:_ROWS_SAMPLED].tolist())
        self.codes = list(islice((code for code in codes if not cell_words.is_missing(words[code])), SAMPLE))
        self.sample = sample = list(dict.fromkeys(map(words.__getitem__, self.codes)))
        self.kind, self.mostly_filled = kind_of(sample), 2 * int(self.filled.sum()) > len(self.filled)
        self.valued, self.stamped = self.kind in ("number", "place"), self.kind in ("moment", "address")
        self.could_be_ids = self.kind != "place" and all(w.isdecimal() or w == "-1" or not is_number(w) for w in sample)
        self.holds_lists = not body.table.lists.keys().isdisjoint(self.codes)
        # Numbers no longer than a count of the rows or a percentage turn up in other files by chance.
        self.telling = self.kind != "number" or min(map(len, sample)) > len(str(100 * len(body.rows)))
        # Under the blank header that pandas and R give it, a counter may have gaps.
        indexed = not self.index and bool(body.labels) and self.says.index and all(map(str.isdecimal, sample))
        self.is_counter = (indexed or count_up(sample)) and bool(self.filled.all()) and not self.repeats
        self.is_index = indexed and self.is_counter
        self.separator, self.names, self._within = cache(self._separator), cache(self._names), cache(self._steps)

    @cached_property
    def words(self) -> Known:
        return Known(map(self.cells.words.__getitem__, self.cells.distinct()))

    @cached_property
    def repeats(self) -> bool:
        return len(self.words) < int(self.filled.sum())

    @cached_property
    def crowded(self) -> bool:
        """Whether its cells mostly, or on average, stand in several rows. Some repeated answers would not do that."""
        rows = np.bincount(self.cells.codes)[self.codes] if self.repeats and self.codes else np.ones(1)
        return bool(max(np.median(rows), rows.mean()) >= 2)

    @cached_property
    def seems_lists(self) -> bool:
        return self.holds_lists or most(pieces_move(map(pieces_in, self.sample)), bool)

    @cached_property
    def numbers(self) -> Ints:
        """Its whole numbers by row, with -1 for any other cell."""
        values, codes = np.full(len(self.cells.words), -1), self.cells.distinct()
        words = map(self.cells.words.__getitem__, codes)
        values[codes] = [int(w) if w.isdecimal() and len(w) < 10 else vocabulary.ordinal(w) or -1 for w in words]
        return values[self.cells.codes]

    def _steps(self, owner: "Column", numeric: bool) -> tuple[set[int], set[int]]:
        """Of a sample of the owners, each one's least value, and the steps between its values: 0, 1, or 2 for more."""
        rows = self.filled & np.bincount(owner.codes, minlength=len(owner.cells.words)).astype(bool)[owner.cells.codes]
        values = (self.numbers if numeric else self.cells.codes)[rows] + 1
        keys = np.sort(owner.cells.codes[rows].astype(np.int64) << 32 | values)
        starts = np.diff(keys >> 32, prepend=-1) != 0
        return set(((keys[starts] & 0xFFFFFFFF) - 1).tolist()), set(
            np.unique(np.minimum(np.diff(keys)[~starts[1:]], 2)).tolist()
        )

    def runs_within(self, owner: "Column") -> bool:
        """Whether each owner's cells are 1, 2, 3 and so on, or 0, 1, 2."""
        firsts, steps = self._within(owner, True)
        return firsts in ({0}, {1}) and steps <= {1}

    def repeats_within(self, owner: "Column") -> bool:
        return 0 in self._within(owner, False)[1]

    def constant_within(self, owner: "Column") -> bool:
        """Whether it only says more about the owner, who has several rows."""
        return owner.repeats and self._within(owner, False)[1] <= {0}

    def shares_with_any(self, columns: Iterable["Column"]) -> bool:
        return self.kind == "text" and any(c is not self and not c.words.isdisjoint(self.sample) for c in columns)

    def lists(self, mark: str | None, known: Known) -> list[list[str]]:
        """The names in each cell of the sample."""
        table = self.body.table
        typed = (table.as_typed(code) for code in self.codes if code not in table.lists)
        return [table.lists[c].names for c in self.codes if c in table.lists] + split_all(typed, mark or "\0", known)

    def _separator(self, known: Known) -> str | None:
        """The mark under which cells that are no names fall apart, for the most part, into names."""
        typed = map(self.body.table.as_typed, self.codes if known and len(self.parts) == 1 else ())
        cells = [cell for cell in typed if not (cell.isalnum() or known.has(cell))]
        pieces = {mark: [piece for row in split_all(cells, mark, known) for piece in row] for mark in marks_in(cells)}
        best = max(pieces, key=lambda mark: sum(map(known.has, pieces[mark])) / (len(pieces[mark]) or 1), default=None)
        return best if best and not self.stamped and known.has_most(pieces[best]) else None

    def entries(self, known: Known) -> list[str]:
        mark = self.separator(known)
        return [name for row in self.lists(mark, known) for name in row] if mark else self.sample

    def _names(self, known: Known) -> bool:
        """Whether it names any of these. Numbers and remarks can do so by chance, so of those most must."""
        if self.kind == "number" or self.says.aside:
            return known.has_most(self.entries(known))
        return known.has_any(self.entries(known)) or (self.kind == "text" and all(map(known.resembles, self.sample)))
