"""Names down and across, with ranks or scores within. A form's grid is one, headed as "Question [item]"."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from matchproof.market.errors import InputError
from matchproof.market.lists import Ints
from matchproof.reading import vocabulary
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing import SAMPLE, most, values
from matchproof.reading.guessing.choices import series_in
from matchproof.reading.guessing.columns import Column
from matchproof.reading.guessing.evidence import Known
from matchproof.reading.guessing.odd_forms import refuse_two_ranks
from matchproof.reading.guessing.outline import Answer, Outline, heading_for
from matchproof.reading.guessing.owners import give_owner
from matchproof.reading.guessing.ratings import rated
from matchproof.reading.guessing.seats import ask_about_seats, take_plain_seats
from matchproof.reading.guessing.sheet import Sheet

Items = dict[Column, str]


def matrices(sheet: Sheet, name: Column | None) -> Iterator["Matrix"]:
    """Each set of columns that could stand for one participant each, with either side as the rows."""
    stated, grids = sheet.stated("choice-columns"), defaultdict[str, Items](dict)
    worded = rated(sheet, stated or sheet.besides(name))
    for column in stated or sheet.besides(name):
        around = [(q, item) for q, item in vocabulary.ends_of(column.label) if item in sheet.evidence.mentioned]
        for question, item in vocabulary.items_in(column.label) or around:
            if not vocabulary.ordinal(item) and (column.valued or column in worded or not column.sample):
                grids[question][column] = item
    plain = stated or [column for column in sheet.besides(name) if column in worded or _holds_values(sheet, column)]
    grids[""] = {column: column.label if sheet.body.labels else str(k + 1) for k, column in enumerate(plain)}
    if grids[""] and all(
        column.label.endswith("]") and column.label not in sheet.evidence.mentioned for column in plain
    ):
        del grids[""]
    rows = sheet.told.peek("rows")
    for question, items in grids.items():
        filled = any(column.valued or column in worded for column in items)
        for side in (sheet.part, sheet.other_side)[: 1 + bool(name)] if filled else ():
            if rows in (None, side) and (len(items) == len(stated) or not stated):
                yield Matrix(sheet, name, question, items, side)


def _holds_values(sheet: Sheet, column: Column) -> bool:
    if sheet.body.labels and column.index >= len(sheet.body.labels):
        return False  # Reading the table refuses it.
    if column.is_index or column.says.total or column.says.limit or (column.says.role and column.says.who()):
        return False
    # One number is enough, so that a column with a slip in it is an error rather than left out.
    numeric = column.kind == "text" and any(word[0].isdecimal() for word in column.sample)
    named = column.label in sheet.evidence.mentioned and not column.says.role and column.kind in ("text", "empty")
    return column.valued or not column.label or named or ((numeric or not column.sample) and not column.says.aside)


class Matrix(Outline):
    layout, meaning = "matrix", "each column stands for one participant, and its cells are ranks or scores"

    def __init__(self, sheet: Sheet, name: Column | None, question: str, items: Items, rows: str) -> None:
        super().__init__(sheet, name)
        self.question, self.items, self.rows, self.own = question, items, rows, rows == sheet.part
        self.heads = list(items.values())[:SAMPLE]

    @cached_property
    def owners(self) -> Known:
        return super().owners if self.own else Known(self.items.values())

    def entries(self, others: Known) -> list[str]:
        """A few headings that name nobody are about the row, and are asked about later."""
        if not self.own and self.name:
            return self.name.sample
        return [head for head in self.heads if others.resembles(head) or head in others]

    def is_plausible(self) -> bool:
        rest = [
            c
            for c in self.rest[:SAMPLE]
            if c.sample and c.kind not in ("moment", "address") and not c.says.nothing_to_read()
        ]
        sure = self.question or self.sheet.told.peek("values") or any(c.kind == "place" for c in self.items)
        return bool(sure or most(rest, self.items.__contains__)) and not any(map(vocabulary.choice_number, self.heads))

    def is_sound(self, others: Known) -> bool:
        return super().is_sound(others if self.own else Known())

    def headed(self) -> int:
        told, numbered = self.sheet.told, series_in([column for column in self.items if column.could_be_ids])
        asked = (self.question.endswith("]") and not numbered) or vocabulary.values_asked_for(self.question)
        return heading_for(self.name, self.rows) + bool(asked) + bool(told.peek("values") or told.peek("rows"))

    def is_usual(self) -> bool:
        """Whoever answers a form ranks its items, and a DataFrame has a row for each owner as an array does."""
        table, places = self.sheet.table, any(column.kind == "place" for column in self.items)
        return self.sheet.usual and (
            self.own or not (self.question or places or (table.headed and not table.delimiter))
        )

    def rank(self) -> tuple[int, ...]:
        """Numbered headers that name nobody more often stand over ids, if those start at 0 or 1 or are long."""
        unnamed = [c for c, item in self.items.items() if c.could_be_ids and item not in self.sheet.evidence.mentioned]
        ids = series_in(unnamed) and any(c.telling or not c.words.isdisjoint("01") for c in unnamed if c.sample)
        return 0, self.place, 2 * bool(ids or not self.own), not self._like_ranks(list(self.items))

    def _positions(self) -> str:
        return ",".join(str(self.sheet.body.position(column.index)) for column in self.items)

    def own_answers(self) -> Iterator[Answer]:
        sheet, first = self.sheet, next(iter(self.items))
        grid = sheet.answer(f"those like {first.label!r:.80}", None, "choice-columns", self._positions())
        yield (
            "several sets of columns could give the lists",
            self.question,
            grid if self.question else Candidate("those whose whole header is a name"),
        )
        yield "either side could be the rows", self.rows, sheet.answer(f"the {self.rows}", None, "rows", self.rows)

    def fill_in(self) -> None:
        sheet, name = self.sheet, self.name and self.sheet.column(*self.name.parts)
        items = {
            sheet.column(column.index) if column.body is not sheet.body else column: item
            for column, item in self.items.items()
        }
        sheet.told.take("rows")
        if not sheet.stated("choice-columns"):
            items = {column: item for column, item in items.items() if self._counts(column, item)}
        if not items:
            raise InputError(f"{sheet.body.place}: no column holds ranks or scores; give them to --choice-columns")
        sheet.take(*items)
        if self.own or name is None:
            give_owner(sheet, name, [])
            sheet.listed = set(items.values())
            take_plain_seats(sheet)
        else:
            sheet.listed = sheet.give("whom", name).words
        sheet.block["across"] = (
            {item: c.reference for c, item in items.items()} if self.question else [c.reference for c in items]
        )
        if len(sheet.block["across"]) < len(items):
            raise InputError(
                f"{sheet.body.place}: two columns stand for one participant; give one set to --choice-columns"
            )
        if "row" in sheet.more.get("capacities", ()):
            sheet.more["capacities"]["across"] = sheet.block["across"]
        self._order(list(items))
        ask_about_seats(sheet, None) if self.own == (sheet.part == "receivers") else None

    def _counts(self, column: Column, item: str) -> bool:
        """A column whose heading is not declared is nobody's. If it seems meant as one, reading it gives the error."""
        sheet, evidence = self.sheet, self.sheet.evidence
        known, declared = (evidence.others, evidence.declared) if self.own else (evidence.own, bool(evidence.own))
        if item in known or not column.label or (declared and not known.share_of(self.heads)):
            return True
        if declared and known.resembles(item) and not known.names <= set(self.items.values()):
            return True
        before = bool(self.name and column.index < self.name.index) and not self.question
        if not declared and not before and (self.question or not column.says.identifier):
            return True
        seats = sheet.part == "receivers" and self.own and declared and not evidence.seats_apart  # That is asked later.
        if seats or not column.sample or column.says.nothing_to_read() or (column.is_counter and before and declared):
            return False
        why = "holds numbers, and its heading is not a declared name" if declared else "stands before the names"
        left = sheet.answer("it is nobody's, and is left out", False, "ignore-column", column.key)
        return bool(sheet.ask(f"{column.title} {why}", left, Candidate("it is a participant's", True)))

    def _grid(self, columns: list[Column]) -> Ints:
        """A row for each owner, of a sample of the whole numbers."""
        return np.stack([column.numbers[:SAMPLE] for column in columns[:SAMPLE]], axis=int(self.own))

    def _like_ranks(self, columns: list[Column]) -> bool:
        whole = max(len(columns), len(self.sheet.body.rows)) <= SAMPLE  # In part of a list, ranks are merely distinct.
        lists = [[number for number in row if number > 0] for row in self._grid(columns).tolist()]
        return most(lists, lambda row: len(set(row)) == len(row) > 0 and (not whole or max(row) == len(row)))

    def _order(self, columns: list[Column]) -> None:
        refuse_two_ranks(sheet := self.sheet, columns)
        words, said = values.prepare(sheet, columns), vocabulary.values_asked_for(self.question)
        if not any(column.valued for column in columns):  # Only the user can order words, and the error says how.
            sheet.block["order"] = [{"best": "highest"}]
            if words and not sheet.evidence.declared:
                named = sheet.told.advice("choice-columns", self._positions())
                sheet.ask(f"{min(words)!r} looks like a rating; if it is a name, pass {named}", Candidate("a rating"))
            return
        best = values.best_of(sheet, columns, said, all(map(str.isdecimal, words)) and self._like_ranks(columns))
        from_zero = bool(((self._grid(columns) == 0).sum(axis=1) == 1).all())
        sheet.block["order"] = [values.first_key(sheet, words, best, best == "lowest", from_zero)]
