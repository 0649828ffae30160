"""One way to take a table as a whole, and how well it goes with the names in the other tables."""

from typing import NamedTuple

from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing import SAMPLE
from matchproof.reading.guessing.columns import Column
from matchproof.reading.guessing.known import Known
from matchproof.reading.guessing.sheet import Sheet
from matchproof.reading.headings import Heading


class Merit(NamedTuple):
    """Each outweighs all that follow it, so the cells come before the headers, and a slip decides only a draw."""

    fits: int  # Another file bears it out, or none could and it looks right.
    sound: int  # Nobody has several lists, and no column serves both sides.
    linked: int  # It mentions the other side, and the target and the files that need no guess mention its own.
    headed: int  # Its headers plainly name their roles.
    exact: int  # Every name is declared.
    usual: int  # Where nothing else decides, lists run across and a name takes one column.


class Outline:
    """`name` says whom each row is about, and `place` is its position among all that could."""

    layout = meaning = ""
    place = 0

    def __init__(self, sheet: Sheet, name: Column) -> None:
        self.sheet, self.name, self.owners, self.usual = sheet, name, name.words, sheet.usual and not name.parts[1:]
        self.rest = sheet.besides(name)

    def merit(self, others: Known, target: Known) -> Merit:
        sheet, name, entries = self.sheet, self.name, self.entries(others)
        own = sheet.part == "proposers" and self.owners is name.words
        cited = own and name.telling and target.has_any(name.sample)  # A whole name counts for more than its half.
        known = cited * max(len(name.parts), 1) or self.owners.has_most(sheet.own)
        linked = others.has_most(entries)
        exact = all(map(others.has, entries if others else ())) and bool(name.filled.all())
        near = (
            not linked
            and entries
            and len(others) <= SAMPLE
            and all(not word.isdecimal() and others.meant(word) for word in entries)
        )
        fits = linked or bool(near) or self.is_plausible(others)
        return Merit(fits, self.is_sound(others), linked + known, self.headed(), exact, self.usual)

    def entries(self, others: Known) -> list[str]:
        """A sample of what it takes for the other side's names."""
        raise NotImplementedError

    def is_plausible(self, others: Known) -> bool:
        """Whether it could be right although no other file bears it out."""
        raise NotImplementedError

    def is_sound(self, others: Known) -> bool:
        name = self.name
        serves_both = name.kind == "text" and others.has_most(name.sample)
        crowded = name.crowded if self.sheet.part == "proposers" else name.repeats  # Receivers answer no forms.
        outdone = name.repeats and not name.says.who() and any(c.says.who() and not c.repeats for c in self.rest[:1])
        return not (crowded or serves_both or outdone) and name.mostly_filled

    def headed(self) -> int:
        """How many headers speak for it, less those that speak against it."""
        return heading_for(self.name, self.sheet.part if self.sheet.part != "capacities" else "receivers")

    def rank(self) -> tuple[int, ...]:
        """Among outlines of equal merit, the lowest is the likeliest."""
        return -self.sheet.block.get("transpose", 0), self.place, 1

    def answers(self, others: Known, listed: bool) -> list[tuple[str, Candidate]]:
        """Its answer to each question, with a value that tells it from other answers.

        Columns of names that leave the same lists give the same market, unless another table has `listed` the names.
        """
        sheet, name, runs = self.sheet, self.name, "down" if self.sheet.block.get("transpose") else "across"
        option = ("values", "ranks", "scores") if self.layout == "matrix" else ("layout", self.layout)
        unread = any(not c.label or (c.is_counter and not c.says.who()) for c in sheet.free if not c.is_index)
        market = (*name.cells[: SAMPLE * listed].texts(), *self.entries(others) * (unread and self.layout == "choices"))
        who = sheet.answer(name.title, market, "name-column", name.key) if name.first else Candidate(name.title, market)
        return [
            ("the lists could run either way", sheet.answer(f"they run {runs}", runs, "lists-run", runs)),
            ("this table can be read in several ways", sheet.answer(self.meaning, self.layout, *option)),
            *self.own_answers(),
            ("several columns could say whom each row is about", who),
        ]

    def own_answers(self) -> list[tuple[str, Candidate]]:
        return []

    def fill_in(self) -> None:
        """Complete the sheet's block, now that it knows the other side."""
        raise NotImplementedError


def heading_for(column: Column, side: str) -> int:
    """1 if the header says that the column names this side, and -1 if it says that it names the other."""
    if column.is_counter and (column.says.serial or column.is_index):
        return -column.is_index
    says = Heading(column.body.label(column.index)) if column.parts[1:] else column.says
    return (-1 if says.side not in (None, side) else 1) * says.who()
