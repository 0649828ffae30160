"""A table while its reading is being proposed: what each column holds, and the block so far."""

import re
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np

from matchproof.market.errors import InputError
from matchproof.market.lists import Ints
from matchproof.market.names import suggestion
from matchproof.reading import vocabulary
from matchproof.reading.doubts import Candidate, Inquiry
from matchproof.reading.guessing import SAMPLE, most
from matchproof.reading.guessing.evidence import Evidence, Known
from matchproof.reading.options import SIDES, Statement, Told
from matchproof.reading.stated import Block
from matchproof.reading.stated.body import Body, Names
from matchproof.reading.tables.cells import Table
from matchproof.reading.tables.numbers import is_number
from matchproof.reading.tables.splitting import SEPARATORS, pieces_of

_KINDS: dict[str, Callable[[str], object]] = {
    "number": is_number,
    "moment": vocabulary.is_moment,
    "address": vocabulary.is_address,
    "place": vocabulary.ordinal,
}


def kind_of(cells: Sequence[str]) -> str:
    """What most of the cells are: number, moment, address, place (as "1st choice" is), text, or empty."""
    return next((kind for kind, test in _KINDS.items() if most(cells, test)), "text") if cells else "empty"


class Column:
    """One column, or several that make one name."""

    def __init__(self, body: Body, *parts: int) -> None:
        self.body, self.parts, self.index = body, parts, parts[0]
        self.label = " ".join(map(body.label, parts))
        self.title = " with ".join(map(body.title, parts))
        self.references = list(map(body.reference, parts))
        self.key = ",".join(map(str, self.references))  # how an option names it

    @cached_property
    def cells(self) -> Names:
        parts = [self.body.cells(part, blanks=False) for part in self.parts]
        return parts[0] if len(parts) == 1 else self.body.joined(parts)

    @cached_property
    def words(self) -> set[str]:
        return set(map(self.cells.words.__getitem__, self.cells.distinct()))

    @cached_property
    def codes(self) -> list[int]:
        """The sample, without the words for a blank."""
        firsts = dict.fromkeys(self.cells.codes[self.cells.codes != 0][: SAMPLE * SAMPLE].tolist())
        return list(islice((code for code in firsts if not vocabulary.is_missing(self.cells.words[code])), SAMPLE))

    @cached_property
    def sample(self) -> list[str]:
        return list(dict.fromkeys(map(self.cells.words.__getitem__, self.codes)))

    @cached_property
    def kind(self) -> str:
        return kind_of(self.sample)

    @property
    def valued(self) -> bool:
        return self.kind in ("number", "place")

    @cached_property
    def repeats(self) -> bool:
        return len(self.words) < int(np.count_nonzero(self.cells.codes))

    @cached_property
    def is_counter(self) -> bool:
        """Whether it numbers the rows: from 0 or 1, or with gaps under the blank header that pandas and R give it."""
        if self.kind != "number" or self.repeats or not self.cells.codes.all():
            return False
        counts = any(self.sample == [str(n) for n in range(first, first + len(self.sample))] for first in (0, 1))
        return counts or (self.is_index and all(map(str.isdecimal, self.sample)))

    @property
    def is_index(self) -> bool:
        return not self.index and bool(self.body.labels) and vocabulary.is_index_header(self.label)

    @cached_property
    def numbers(self) -> Ints:
        """Its whole numbers by row, with -1 for any other cell."""
        values, codes = np.full(len(self.cells.words), -1), self.cells.distinct()
        words = map(self.cells.words.__getitem__, codes)
        values[codes] = [int(w) if w.isdecimal() and len(w) < 10 else vocabulary.ordinal(w) or -1 for w in words]
        return values[self.cells.codes]

    def runs_within(self, owner: "Column") -> bool:
        """Whether each owner's cells are 1, 2, 3 and so on, or 0, 1, 2."""
        sampled = np.bincount(owner.codes, minlength=len(owner.cells.words)).astype(bool)
        filled = (self.cells.codes != 0) & sampled[owner.cells.codes]
        keys = np.sort(owner.cells.codes[filled].astype(np.int64) << 32 | self.numbers[filled] + 1)
        starts = np.diff(keys >> 32, prepend=-1) != 0
        firsts = set(np.unique(keys[starts] & 0xFFFFFFFF).tolist())
        return firsts in ({1}, {2}) and bool((np.diff(keys)[~starts[1:]] == 1).all())

    def repeats_within(self, owner: "Column") -> bool:
        keys = np.sort((owner.cells.codes.astype(np.int64) << 32 | self.cells.codes)[self.cells.codes != 0])
        return bool((keys[1:] == keys[:-1]).any())

    def constant_within(self, owner: "Column") -> bool:
        one_of = np.zeros(len(owner.cells.words), np.int32)
        filled = self.cells.codes != 0
        one_of[owner.cells.codes[filled]] = self.cells.codes[filled]
        return bool((one_of[owner.cells.codes[filled]] == self.cells.codes[filled]).all())

    def lists(self, mark: str, known: Known) -> list[list[str]]:
        table, whole = self.body.table, {name for name in known.names if mark in name}
        return [
            table.lists[c].names if c in table.lists else pieces_of(table.as_typed(c), mark, whole) for c in self.codes
        ]

    def separator(self, known: Known) -> str | None:
        """The mark under which cells that are no names fall apart, for the most part, into names."""
        if not known or len(self.parts) > 1:
            return None
        cells = [cell for cell in map(self.body.table.as_typed, self.codes) if cell not in known]
        marks = [m for m in SEPARATORS if any(m in cell or (m == "," and cell.startswith("[")) for cell in cells)]
        if self.kind not in ("moment", "address"):  # Their own punctuation separates nothing.
            marks += sorted(set(re.findall(r"[^\w\s'\"[\]().-]|_", "".join(cells))).difference(marks))
        pieces = {mark: [piece for row in self.lists(mark, known) for piece in row] for mark in marks}
        best = max(marks, key=lambda mark: known.share_of(pieces[mark]), default=None)
        return best if best and most(pieces[best], known.__contains__) else None

    def names(self, known: Known) -> bool:
        """Whether it names any of these. Numbers and remarks can do so by chance, so of those most must."""
        if self.kind == "number" or vocabulary.is_aside_header(self.label):
            return most(self.sample, known.__contains__) or bool(self.separator(known))
        if known.share_of(self.sample) or self.separator(known):
            return True
        return self.kind == "text" and bool(known) and all(map(known.resembles, self.sample))


class Sheet:
    """`free` holds the columns that have no role yet, and `more` the blocks that this table gives to other parts."""

    def __init__(self, table: Table, block: Block, told: Told, evidence: Evidence, inquiry: Inquiry) -> None:
        self.table, self.block, self.told, self.evidence, self.inquiry = table, dict(block), told, evidence, inquiry
        self.part, self.other_side = told.part, SIDES[told.part == SIDES[0]]
        self.owners: set[str] | None = None
        self.listed: set[str] = set()
        self.more: dict[str, Block] = {}
        self.roles: dict[str, Column] = {}
        self.seen: dict[tuple[Table, str], list[Column]] = {}  # columns that an earlier look has measured

    def frame(self, **keys: Any) -> None:
        """Add keys that say which rows count, and look at the columns afresh."""
        self.block |= keys
        self.framing = dict(self.block)
        self.body = body = Body(self.table, self.block)
        if not len(body.rows) and self.part != "target":
            advice = self.told.advice("header", "no")
            raise InputError(f"{body.place}: there is nobody under this header; if it is not one, pass {advice}")
        columns = (Column(body, c) for c in range(min(body.width, len(body.labels) + SAMPLE)))
        if (key := (self.table, repr(self.block))) not in self.seen:
            self.seen[key] = [column for column in columns if column.label or column.words]
        self.columns = self.seen[key]
        self.free = list(self.columns)
        if ignored := self.stated("ignore-column"):
            self.framing["ignore"] = self.block["ignore"] = [column.references[0] for column in ignored]
            self.take(*ignored)

    def take(self, *columns: Column) -> None:
        taken = {part for column in columns for part in column.parts}
        self.free = [column for column in self.free if column.index not in taken]

    def give(self, key: str, column: Column) -> Column:
        self.take(column)
        self.roles[key], self.block[key] = column, column.references[0] if key == "seats" else column.references
        return column

    def ask(self, question: str, *candidates: Candidate, place: str | None = None) -> Any:
        return self.inquiry.ask(self.part, place or self.body.place, question, candidates)

    def assume(self, text: str) -> None:
        self.inquiry.assumed.append((self.part, f"{self.table.origin}: {text}"))

    def pick(
        self,
        role: str,
        option: str,
        found: Sequence[Column],
        plainly: Callable[[Column], object],
        could: Callable[[Column], object],
    ) -> Column:
        """The one candidate, or the one whose header plainly names the role where no rival's could, or a doubt."""
        plain = [column for column in found if plainly(column)]
        if len(found) == 1 or (len(plain) == 1 and not any(could(c) for c in found if c not in plain)):
            return (plain or found)[0]
        ranked = sorted(found, key=lambda column: (not plainly(column), not could(column)))
        candidates = (Candidate(c.title, c, self.told.advice(option, c.key)) for c in ranked)
        chosen: Column = self.ask(f"several columns could hold {role}", *candidates)
        return chosen

    def joined(self, columns: Sequence[Column]) -> Column:
        return columns[0] if len(columns) == 1 else Column(self.body, *(column.index for column in columns))

    def stated(self, option: str) -> list[Column]:
        """The columns that an option names, in its order."""
        found: list[int] = []
        for statement in self.told.all(option):
            if columns := self.named(statement):
                self.told.options.heeded.add(statement)
                found += columns
        known = {column.index: column for column in self.columns}
        return [known.get(index) or Column(self.body, index) for index in dict.fromkeys(found)]

    def named(self, statement: Statement) -> Sequence[int]:
        if whole := self._named(statement, statement.value):
            return whole
        found = {item: self._named(statement, item) for item in statement.value.split(",")}
        if any(found.values()) and (absent := [item for item, columns in found.items() if not columns]):
            problem = f"--{statement.option} names {absent[0]!r}, which is not a column here"
            raise InputError(f"{self.body.place}: {problem}{suggestion(absent[0], self.body.labels)}")
        return [column for columns in found.values() for column in columns]

    def _named(self, statement: Statement, text: str) -> Sequence[int]:
        span = re.fullmatch(r"\s*([1-9][0-9]{0,8})(?:-([1-9][0-9]{0,8}))?\s*", text)
        # A bare number could be meant for another file, where it is a header or a different column.
        meant = statement.part or self.told.alone or (self.part in SIDES and statement.option != "ignore-column")
        if (headed := self.body.headed(text)) or not span or not meant:
            return headed
        first, last = (int(number) - 1 - self.body.table.margin for number in (span[1], span[2] or span[1]))
        return range(max(first, 0), min(last + 1, self.body.width))
