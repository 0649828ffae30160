"""Names down and across, with ranks, scores or ratings within. A form's grid is one, headed as "Question [item]"."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise

import numpy as np

from matchproof.reading import cell_words, vocabulary
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing import SAMPLE, has_doubles, most, values
from matchproof.reading.guessing.columns import Column, rows_of
from matchproof.reading.guessing.known import Known, shape
from matchproof.reading.guessing.list_columns import series_in
from matchproof.reading.guessing.outline import Outline, heading_for
from matchproof.reading.guessing.owners import give_owner
from matchproof.reading.guessing.rows import ask_about_row_out_of_step
from matchproof.reading.guessing.seats import ask_about_seats, take_plain_seats
from matchproof.reading.guessing.sheet import Sheet
from matchproof.reading.stated import Block

Items = dict[Column, str]

_USUAL_SCALE = 5  # Up to so many ratings may well all differ, and then look like ranks.


def matrices(sheet: Sheet, name: Column) -> Iterator["Matrix"]:
    """Each set of columns that could stand for one participant each, with either side as the rows."""
    stated, labels = sheet.stated("choice-columns"), sheet.body.labels
    free = stated or [c for c in sheet.besides(name) if not labels or c.index < len(labels)]
    named = stated and sheet.told.peek("layout") != "matrix"
    filled = {column for column in free if column.valued}.union(() if named else _rated(sheet, free))
    plain = stated or [column for column in free if _may_be_somebodys(sheet, column, name, column in filled)]
    # An empty column that stands before an address or a date is one more about the row.
    first = min((c.index for c in plain if c.sample), default=0)
    own = max((c.index for c in free if c.stamped and c.index < first), default=-1)
    plain = stated or [c for c in plain if c.index > own or c.label in sheet.mentioned]
    grids = _grids(sheet, [c for c in free if c in filled or not c.sample or c.label.endswith("]")])
    if not all(column.label.endswith("]") and column.label not in sheet.mentioned for column in plain):
        grids[""] = {column: column.label if labels else str(k + 1) for k, column in enumerate(plain)}
    rows = sheet.told.peek("rows") or ("proposers" if "piece" in sheet.block else None)
    for question, items in grids.items():
        follow = any(column.index > name.index or question or stated for column in filled.intersection(items))
        for side in (sheet.part, sheet.other_side)[: 1 + bool(name.parts)] if follow else ():
            if rows in (None, side) and len(items) >= len(stated):
                yield Matrix(sheet, name, question, items, side)


def _grids(sheet: Sheet, columns: list[Column]) -> dict[str, Items]:
    """By the question that stands around their items. A form may have a grid for each department, to be read as one."""
    grids = defaultdict[str, Items](dict)
    for column in columns:
        around = [(question, item) for question, item in vocabulary.ends_of(column.label) if item in sheet.mentioned]
        for question, item in vocabulary.items_in(column.label) or around:
            grids[question] |= {} if vocabulary.ordinal(item) else {column: item}
    alike = [items for asked, items in grids.items() if asked.endswith("]") and any(c.valued for c in items)]
    joint = {column: item for items in alike for column, item in items.items()}
    return {"any question []": joint, **grids} if alike[1:] and len(set(joint.values())) == len(joint) else grids


def _may_be_somebodys(sheet: Sheet, column: Column, name: Column, filled: bool) -> bool:
    """One number is enough, so that a column with a slip in it is an error rather than left out."""
    says = column.says
    own_id = says.who() and (says.role or (says.identifier and column.label not in sheet.mentioned))
    if column.is_index or says.total or says.limit or says.values or own_id:
        return False
    numeric = column.kind == "text" and column.index > name.index and any(word[0].isdecimal() for word in column.sample)
    named = column.label in sheet.mentioned and not column.says.role and not column.stamped
    return filled or not column.label or named or ((numeric or not column.sample) and not column.says.aside)


def _sharing(columns: list[Column]) -> list[Column]:
    texts = [column for column in columns[:SAMPLE] if column.kind == "text"]
    return [column for column in texts if column.shares_with_any(texts)]


def _rated(sheet: Sheet, columns: list[Column]) -> list[Column]:
    """Those that may hold words on a scale, such as "keen" and "busy": a few words that fill many columns."""
    headed = [c for c in columns if c.label and not (c.says.heads_choices or c.says.unwanted)]
    found = _sharing([column for column in headed if column.label.endswith("]") or not column.says.of_choices])
    few = len({word for column in found for word in column.sample}) <= len(found)
    unread = not (series_in(found) or any(column.says.side for column in found))
    named = [c for c in headed if c.kind == "text" and c.label in sheet.mentioned and not c.says.role]
    return found if found and ((few and unread) or _are_ratings(found)) else named if named[1:] else []


def _are_ratings(columns: list[Column]) -> bool:
    """No list has a word twice, though a last column beside it may name a choice again."""
    words = {word for column in columns for word in column.sample}
    scale = all(map(cell_words.is_rating, words)) or (len(words) > 2 and cell_words.on_a_scale(words))
    return bool(scale) or most([[w for w in row if w in words] for row in rows_of(columns[:-1])], has_doubles)


class Matrix(Outline):
    layout, meaning = "matrix", "each column is about one name, and its cells are ranks, scores or ratings"

    def __init__(self, sheet: Sheet, name: Column, question: str, items: Items, rows: str) -> None:
        super().__init__(sheet, name)
        self.question, self.items, self.rows, self.own = question, items, rows, rows == sheet.part
        self.heads, self.owners = list(items.values())[:SAMPLE], self.owners if self.own else Known(items.values())
        self._places = any(column.kind == "place" for column in items)
        # Whoever answers a form ranks its items, and a DataFrame has a row for each owner as an array does.
        self.usual &= self.own or not (question or self._places or (sheet.table.headed and not sheet.table.delimiter))

    def entries(self, others: Known) -> list[str]:
        """A few headings that name nobody are about the row, and are asked about later."""
        return [h for h in self.heads if others.has(h) or others.resembles(h)] if self.own else self.name.sample

    def is_plausible(self, others: Known) -> bool:
        if self.sheet.declared or any(map(vocabulary.choice_number, self.heads)):
            return False
        rest = [c for c in self.rest[:SAMPLE] if c.sample and not (c.stamped or c.says.nothing_to_read())]
        grid = self._places or (self.question and self.heads[1:])
        return bool(grid or self.sheet.told.peek("values") or most(rest, self.items.__contains__))

    def is_sound(self, others: Known) -> bool:
        return super().is_sound(others if self.own else Known()) and not self.name.shares_with_any(self.items)

    def headed(self) -> int:
        told, numbered = self.sheet.told, series_in([column for column in self.items if column.could_be_ids])
        asked = (self.question.endswith("]") and not numbered) or vocabulary.values_asked_for(self.question)
        return heading_for(self.name, self.rows) + bool(asked) + bool(told.peek("values") or told.peek("rows"))

    def rank(self) -> tuple[int, ...]:
        """Lists are likelier beside shared names, and under numbered headers that name nobody if they have no gaps."""
        unnamed = [c for c, item in self.items.items() if c.could_be_ids and item not in self.sheet.mentioned]
        numbered, *_ = series_in(unnamed) or [[]]
        ids = any(c.says.numbered and c.says.numbered[1] <= 1 for c in numbered)
        ids = ids and any(c.telling or not c.words.isdisjoint("01") for c in numbered if c.sample)
        ids = ids and not any((after.filled & ~before.filled).any() for before, after in pairwise(numbered))
        if self.question.endswith("]") and all(map(vocabulary.numbers_a_thing, self.heads)):
            ids = ids and not self._like_ranks([*self.items])
        ids = ids or len(series_in(unnamed)) > 1  # A name would head one column, and not one of each series.
        names = bool(sharing := _sharing(self.rest)) and not _are_ratings(sharing)
        return 0, self.place, 2 * (ids or names or not self.own), not self._like_ranks([*self.items]), -len(self.items)

    def own_answers(self) -> list[tuple[str, Candidate]]:
        positions, sheet = ",".join(str(self.sheet.body.position(column.index)) for column in self.items), self.sheet
        those = f"those headed as {self.question!r:.80}" if self.question else "those whose whole header is a name"
        return [
            ("several sets of columns could give the lists", sheet.answer(those, those, "choice-columns", positions)),
            ("either side could be the rows", sheet.answer(f"the {self.rows}", self.rows, "rows", self.rows)),
        ]

    def fill_in(self) -> None:
        sheet, stated = self.sheet, self.sheet.stated("choice-columns")
        if not (items := {column: item for column, item in self.items.items() if stated or self._counts(column, item)}):
            raise sheet.error("no column holds ranks or scores; give them to --choice-columns")
        for grid in _grids(sheet, self.rest).values() if self.question and not stated else ():
            ticks = len({word for column in (*grid, *items) for word in column.sample} - {"0"}) == 1
            if ticks and grid.keys().isdisjoint(items) and {*grid.values()} == {*items.values()}:
                problem = (
                    f"{next(iter(items)).title} and {next(iter(grid)).title} start grids of ticks for the same names"
                )
                raise sheet.error(f"{problem}, and a grid for each choice is not read; write each choice as a name")
        if not (sheet.told.take("rows") or self.own or sheet.declared):
            sheet.assume(f"{self.name.title} holds the {self.rows}, and the headers the {sheet.part}")
        sheet.free, columns = sheet.besides(*items), list(items)
        sheet.listed = set(items.values()) if self.own else sheet.give("whom", self.name).words
        if self.own:
            give_owner(sheet, self.name, columns)
            take_plain_seats(sheet)
        across = {item: column.reference for column, item in items.items()}
        if self.question and len(across) < len(items):
            raise sheet.error("two columns stand for one participant; see --choice-columns")
        sheet.block["across"] = across if self.question else [column.reference for column in columns]
        if self.own and not (self.question or sheet.told.peek("values")):
            ask_about_row_out_of_step(sheet, self.name, columns)
        if "row" in sheet.more.get("capacities", ()):
            sheet.more["capacities"]["across"] = sheet.block["across"]
        valued = any(column.valued for column in columns)
        sheet.block["order"] = [self._numbers_key(columns) if valued else values.worded_key(sheet, columns)]
        ask_about_seats(sheet, None) if self.own == (sheet.part == "receivers") else None

    def _numbers_key(self, columns: list[Column]) -> Block:
        """Where the user must say which way they run, a score of 0 is asked about in the same round."""
        sheet, like_ranks = self.sheet, all(column.could_be_ids for column in columns) and self._like_ranks(columns)
        said = "ranks" if "piece" in sheet.block else vocabulary.values_asked_for(self.question)
        if values.best_of(sheet, columns, said, like_ranks) == "highest":
            doubtful = not (said or sheet.told.peek("values")) and values.has_zeros(columns)
            return values.first_key(sheet, columns, "highest", doubtful, False)
        from_zero = all(row.count(0) == 1 for row in self._grid(columns))
        return values.first_key(sheet, columns, "lowest", not (from_zero and self.question == "rank"), from_zero)

    def _counts(self, column: Column, item: str) -> bool:
        """A column whose heading is not declared is nobody's. If it seems meant as one, reading it gives the error."""
        sheet, before = self.sheet, column.index < self.name.index and not self.question
        known = sheet.others if self.own else sheet.mentioned
        declared = sheet.declared if self.own else known.has_most(self.heads)
        if (
            known.has(item)
            or (not column.label and not self._is_class(column))
            or (declared and not known.has_any(self.heads))
        ):
            return True
        if declared and known.resembles(item) and not known <= set(self.items.values()):
            return True
        spoils = not declared and (column in self._spoilers or self._is_class(column))
        if not (declared or before or spoils) and (self.question or not column.says.identifier):
            return True
        seats = sheet.part == "receivers" and self.own and declared and not sheet.seats_apart  # That is asked later.
        if seats or not column.sample or column.says.nothing_to_read() or (column.is_counter and before and declared):
            return False
        why = "holds numbers, and its heading is not a declared name" if declared else "stands before the names"
        why = "is unlike the columns beside it" if spoils else why
        left = sheet.answer("it is nobody's, and is left out", False, "ignore-column", column.key)
        return bool(sheet.ask(f"{column.title} {why}", left, Candidate("it is a participant's", True)))

    def _is_class(self, column: Column) -> bool:
        """Whether it stands unheaded next to the names, with at most two values where the others have more."""
        beside = self.name.parts and column.index == self.name.index + 1 and not (column.label or self.question)
        return bool(beside) and len(column.sample) <= 2 and most(self.items, lambda other: other.sample[2:])

    @cached_property
    def _spoilers(self) -> list[Column]:
        """Those unlike the rest: fractions among whole numbers, a word among numbered names, no ranks among ranks."""
        columns, shapes = list(self.items), Counter(map(shape, self.items.values()))
        fractions = [c for c in columns if c.kind == "number" and most(c.sample, re.compile("[.,]").search)]
        if fractions and most(columns, lambda column: column.could_be_ids):
            return fractions
        if len(shapes) == 2 < len(columns) and min(shapes.values()) == 1 and not self.question:
            return [column for column in columns if shapes[shape(self.items[column])] == 1]
        ends = [] if not (self.own and columns[2:]) or self._like_ranks(columns) else [columns[0], columns[-1]]
        ends = [end for end in ends if end.numbers.max() > len(columns)]
        return [end for end in ends if self._like_ranks([column for column in columns if column is not end])]

    def _grid(self, columns: list[Column]) -> list[list[int]]:
        """A row for each owner, of a sample of the whole numbers."""
        return list(np.stack([column.numbers[:SAMPLE] for column in columns[:SAMPLE]], axis=int(self.own)).tolist())

    def _like_ranks(self, columns: list[Column]) -> bool:
        whole = max(len(columns), len(self.sheet.body.rows)) <= SAMPLE  # In part of a list, ranks are merely distinct.
        lists = [[number for number in row if number > 0] for row in self._grid(columns)]
        places = list(range(1, len(lists[0]) + 1))
        if (
            places[_USUAL_SCALE:]
            and max(map(max, filter(None, lists)), default=0) == places[-1]
            and places in map(sorted, lists)
        ):
            return True  # The others have ties.
        return most(lists, lambda row: len(set(row)) == len(row) > 0 and (not whole or max(row) == len(row)))
