"""What a column's cells show, in any language."""

import re
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import islice

import numpy as np

from matchproof.market.lists import Ints
from matchproof.reading import cell_words, vocabulary
from matchproof.reading.guessing import SAMPLE, most
from matchproof.reading.guessing.evidence import Known
from matchproof.reading.headings import Heading
from matchproof.reading.stated.body import Body
from matchproof.reading.tables.numbers import is_number
from matchproof.reading.tables.splitting import SEPARATORS, splitter

_KINDS: dict[str, Callable[[str], object]] = {
    "number": is_number,
    "moment": cell_words.is_moment,
    "address": cell_words.is_address,
    "place": vocabulary.ordinal,
}


def kind_of(cells: Sequence[str]) -> str:
    """What most of the cells are: number, moment, address, place (as "1st choice" is), text, or empty."""
    return next((kind for kind, test in _KINDS.items() if most(cells, test)), "text") if cells else "empty"


class Column:
    """One column, or several that make one name. `codes` and `sample` leave out the words for a blank."""

    def __init__(self, body: Body, *parts: int) -> None:
        self.body, self.parts, self.index = body, parts, parts[0]
        self.label, self.title = " ".join(map(body.label, parts)), " with ".join(map(body.title, parts))
        self.says, self.references = Heading(self.label), list(map(body.reference, parts))
        self.reference, self.key = self.references[0], ",".join(map(str, self.references))  # An option takes the key.
        pieces = [body.cells(part, blanks=False) for part in parts]
        self.cells = pieces[0] if len(parts) == 1 else body.joined(pieces)
        self.filled = self.cells.codes != 0

    @cached_property
    def known(self) -> Known:
        return Known(set(map(self.cells.words.__getitem__, self.cells.distinct())))

    @property
    def words(self) -> set[str]:
        return self.known.names

    @cached_property
    def codes(self) -> list[int]:
        firsts = dict.fromkeys(self.cells.codes[self.filled][: SAMPLE * SAMPLE // 10].tolist())
        return list(islice((code for code in firsts if not cell_words.is_missing(self.cells.words[code])), SAMPLE))

    @cached_property
    def sample(self) -> list[str]:
        return list(dict.fromkeys(map(self.cells.words.__getitem__, self.codes)))

    @cached_property
    def kind(self) -> str:
        return kind_of(self.sample)

    @property
    def valued(self) -> bool:
        return self.kind in ("number", "place")

    @property
    def could_be_ids(self) -> bool:
        return self.kind != "place" and all(
            word.isdecimal() or word == "-1" or not is_number(word) for word in self.sample
        )

    @property
    def mostly_filled(self) -> bool:
        return 2 * int(self.filled.sum()) > len(self.filled)

    @cached_property
    def repeats(self) -> bool:
        return len(self.words) < int(self.filled.sum())

    @cached_property
    def crowded(self) -> bool:
        """Whether most of its cells stand in several rows, which is more than some repeated answers would do."""
        return most(np.bincount(self.cells.codes)[self.codes].tolist() if self.repeats else (), lambda rows: rows > 1)

    @cached_property
    def is_counter(self) -> bool:
        """Whether it numbers the rows: from 0 or 1, or with gaps under the blank header that pandas and R give it."""
        counts = any(self.sample == [str(n) for n in range(first, first + len(self.sample))] for first in (0, 1))
        counts |= not self.index and bool(self.body.labels) and self.says.index and all(map(str.isdecimal, self.sample))
        return counts and bool(self.filled.all()) and not self.repeats

    @property
    def is_index(self) -> bool:
        return not self.index and bool(self.body.labels) and self.says.index and self.is_counter

    @property
    def telling(self) -> bool:
        """Numbers no longer than a count of the rows or a rank turn up in other files by chance."""
        return self.kind != "number" or min(map(len, self.sample)) > len(str(100 * len(self.body.rows)))

    @cached_property
    def numbers(self) -> Ints:
        """Its whole numbers by row, with -1 for any other cell."""
        values, codes = np.full(len(self.cells.words), -1), self.cells.distinct()
        words = map(self.cells.words.__getitem__, codes)
        values[codes] = [int(w) if w.isdecimal() and len(w) < 10 else vocabulary.ordinal(w) or -1 for w in words]
        return values[self.cells.codes]

    def _within(self, owner: "Column", values: Ints) -> tuple[Ints, Ints]:
        """Of a sample of the owners, each one's least value, and the steps from each of its values to the next."""
        rows = self.filled & np.bincount(owner.codes, minlength=len(owner.cells.words)).astype(bool)[owner.cells.codes]
        keys = np.sort(owner.cells.codes[rows].astype(np.int64) << 32 | values[rows] + 1)
        starts = np.diff(keys >> 32, prepend=-1) != 0
        return (keys[starts] & 0xFFFFFFFF) - 1, np.diff(keys)[~starts[1:]]

    def runs_within(self, owner: "Column") -> bool:
        """Whether each owner's cells are 1, 2, 3 and so on, or 0, 1, 2."""
        firsts, steps = self._within(owner, self.numbers)
        return set(firsts.tolist()) in ({0}, {1}) and bool((steps == 1).all())

    def repeats_within(self, owner: "Column") -> bool:
        return not self._within(owner, self.cells.codes)[1].all()

    def constant_within(self, owner: "Column") -> bool:
        return not self._within(owner, self.cells.codes)[1].any()

    def shares_cells(self, other: "Column") -> bool:
        return self.kind == "text" and not other.words.isdisjoint(self.sample)

    @property
    def holds_lists(self) -> bool:
        return not self.body.table.lists.keys().isdisjoint(self.codes)

    def lists(self, mark: str, known: Known) -> list[list[str]]:
        table, split = self.body.table, splitter(mark, known.names)
        return [table.lists[code].names if code in table.lists else split(table.as_typed(code)) for code in self.codes]

    def separator(self, known: Known) -> str | None:
        """The mark under which cells that are no names fall apart, for the most part, into names."""
        if not known or len(self.parts) > 1 or all(self.body.table.as_typed(code).isalnum() for code in self.codes):
            return None
        cells = [cell for cell in map(self.body.table.as_typed, self.codes) if cell not in known]
        marks = [m for m in SEPARATORS if any(m in cell or (m == "," and cell.startswith("[")) for cell in cells)]
        if self.kind not in ("moment", "address"):  # Their own punctuation separates nothing.
            other_marks = r"[^\w\s'\"[\]().-]|_"
            marks += sorted(set(re.findall(other_marks, "".join(cells))).difference(marks))
        # Whole names are no evidence, or one misspelt name with a space would make lists of the cells around it.
        pieces = {mark: [piece for row in map(splitter(mark, known.names), cells) for piece in row] for mark in marks}
        best = max(marks, key=lambda mark: known.share_of(pieces[mark]), default=None)
        return best if best and known.has_most(pieces[best]) else None

    def entries(self, known: Known) -> list[str]:
        """The sample, with any lists taken apart."""
        mark = self.separator(known)
        return [name for row in self.lists(mark, known) for name in row] if mark else self.sample

    def names(self, known: Known) -> bool:
        """Whether it names any of these. Numbers and remarks can do so by chance, so of those most must."""
        if self.kind == "number" or self.says.aside:
            return known.has_most(self.entries(known))
        if any(map(known.__contains__, self.sample)) or self.separator(known):
            return True
        return self.kind == "text" and bool(known) and all(map(known.resembles, self.sample))
