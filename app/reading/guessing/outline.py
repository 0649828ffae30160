"""One way to take a table as a whole, and how well it goes with the names in the other tables."""

import re
from collections.abc import Hashable, Iterator
from functools import cached_property
from typing import NamedTuple

from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing import SAMPLE, most
from matchproof.reading.guessing.columns import Column
from matchproof.reading.guessing.evidence import Known
from matchproof.reading.guessing.framing import header_question
from matchproof.reading.guessing.owners import with_several_lists
from matchproof.reading.guessing.sheet import Sheet
from matchproof.reading.headings import Heading

# A question, what tells one answer to it from another, and this outline's answer.
Answer = tuple[str, Hashable, Candidate]
_GLUED = re.compile(r"[,;\t](?! )")  # as in "s1;A", a name and a choice that the wrong delimiter left together


class Merit(NamedTuple):
    """Each outweighs all that follow it, so the cells come before the headers, and a slip decides only a draw."""

    fits: int  # Most of what it takes for the other side are that side's names, or failing those look like names.
    sound: int  # Nobody has several lists, and no column serves both sides.
    known: int  # The files that need no guess, and the target, speak of its owners.
    headed: int  # Its headers plainly name their roles.
    exact: int  # Every name is declared.
    usual: int  # Where nothing else decides, lists run across and the commonest mark stands between cells.


class Outline:
    """`name` is the column that says whom each row is about, or None where the rows are numbered from 1."""

    layout = meaning = ""
    place = 0  # of its name, among all that the table could have

    def __init__(self, sheet: Sheet, name: Column | None) -> None:
        self.sheet, self.name, self.rest = sheet, name, sheet.besides(name)

    @cached_property
    def owners(self) -> Known:
        return self.name.known if self.name else Known(range(1, len(self.sheet.body.rows) + 1))

    def merit(self, others: Known, target: Known) -> Merit:
        """`others` are the other side, if a table declares them."""
        sheet, name, entries = self.sheet, self.name, self.entries(others) if others else []
        fits = others.has_most(entries) if others else self.is_plausible()
        labels = (
            [c.label for c in self.listing(others) if c.label] if others and not sheet.block.get("transpose") else []
        )
        counted = labels in ([str(n + first) for n in range(len(labels))] for first in (0, 1))
        header_is_data = not counted and not sheet.table.headed and any(map(others.__contains__, labels))
        own = sorted(sheet.evidence.own.names)[:SAMPLE]
        known = self.owners.has_most(own) or bool(
            name
            and name.telling
            and sheet.part == "proposers"
            and self.owners is name.known
            and target.share_of(name.sample)
        )
        sound, exact = self.is_sound(others) and not header_is_data, self.is_exact(others, entries)
        return Merit(fits, sound, known, self.headed(), exact, sheet.likely + self.is_usual())

    def entries(self, others: Known) -> list[str]:
        """A sample of what it takes for the other side's names."""
        return [entry for column in self.listing(others) for entry in column.entries(others)]

    def listing(self, others: Known) -> list[Column]:
        """The columns whose cells it takes for the other side."""
        return []

    def dividers(self) -> list[int]:
        """Where most have several rows, a column that sorts the rows into sets with one for each."""
        return [whole.parts[1] for whole in with_several_lists(self.sheet, self.name)[:1]]

    def is_plausible(self) -> bool:
        return True

    def is_sound(self, others: Known) -> bool:
        if (name := self.name) is None:
            return True
        glued = most(name.sample, _GLUED.search)
        serves_both = name.kind == "text" and (others.has_most(name.sample) or self._is_among_its_lists(name))
        crowded = name.crowded if self.sheet.part == "proposers" else name.repeats  # Receivers answer no forms.
        return not (crowded or glued or serves_both) and name.mostly_filled

    def _is_among_its_lists(self, name: Column) -> bool:
        """A column of friends or teammates has the same names too, but then the lists stand apart from both."""
        alike = [column for column in self.rest[:SAMPLE] if name.shares_cells(column)]
        if not alike or name.repeats or not name.label:
            return bool(alike)
        apart = [column for column in self.rest[:SAMPLE] if column not in alike and column.sample]
        listing = (c.says.of_choices or any(c.shares_cells(other) for other in apart if other is not c) for c in apart)
        return not (any(listing) or sum(column.valued for column in apart) > 1)

    def is_exact(self, others: Known, entries: list[str]) -> bool:
        return all(map(others.__contains__, entries)) and (not self.name or bool(self.name.filled.all()))

    def is_usual(self) -> bool:
        return self.sheet.usual

    def headed(self) -> int:
        """How many headers speak for it, less those that speak against it."""
        return heading_for(self.name, self.sheet.part if self.sheet.part != "capacities" else "receivers")

    def rank(self) -> tuple[int, ...]:
        """Among outlines of equal merit, the lowest is the likeliest."""
        return 0, self.place, 1

    def answers(self, listed: bool) -> Iterator[Answer]:
        """Any column with a name for each row gives the same market, unless another table has `listed` the names."""
        sheet, name = self.sheet, self.name
        question, header = header_question(sheet)
        yield question, header.meaning, header
        option = ("values", "ranks", "scores") if self.layout == "matrix" else ("layout", self.layout)
        yield "this table can be read in several ways", self.layout, sheet.answer(self.meaning, None, *option)
        yield from self.own_answers()
        cells = name and (listed or self.layout == "long") and name.cells[:SAMPLE].texts()
        column = sheet.answer(name.title, None, "name-column", name.key) if name else Candidate("none")
        yield "several columns could say whom each row is about", tuple(cells or ()), column

    def own_answers(self) -> Iterator[Answer]:
        return iter(())

    def fill_in(self) -> None:
        """Complete the sheet's block, now that its evidence holds the other side."""
        raise NotImplementedError


def heading_for(column: Column | None, side: str) -> int:
    """1 if the header says that the column names this side, and -1 if it says that it names the other."""
    if column is None or (column.is_counter and (column.says.serial or column.is_index)):
        return -bool(column and column.is_index)
    says = column.says if len(column.parts) == 1 else Heading(column.body.label(column.index))
    return (-1 if says.side not in (None, side) else 1) * says.who()
