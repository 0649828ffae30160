"""A row for each participant, with the choices in columns or all in one cell. Receivers may have none."""

import re
from functools import cache
from itertools import pairwise

from matchproof.market.errors import InputError
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing import SAMPLE, most
from matchproof.reading.guessing.columns import Column
from matchproof.reading.guessing.evidence import Known
from matchproof.reading.guessing.list_cells import read_cells
from matchproof.reading.guessing.list_columns import list_columns, odd_ones, series_in, starts_late
from matchproof.reading.guessing.outline import Outline
from matchproof.reading.guessing.owners import give_owner
from matchproof.reading.guessing.seats import ask_about_seats, take_plain_seats
from matchproof.reading.guessing.sheet import Sheet


class Choices(Outline):
    layout, meaning = "choices", "each row is one list, and its cells are the names or ids of the choices"

    def __init__(self, sheet: Sheet, name: Column) -> None:
        super().__init__(sheet, name)
        self.rest = [c for c in self.rest if not (c.is_counter and c.index < name.index and not c.says.choice)]
        stated, sample = sheet.stated("choice-columns"), self.rest[:SAMPLE]
        self._core = cache(lambda others: stated or list_columns(sheet, sample, name.words, others)[0])

    def entries(self, others: Known) -> list[str]:
        core = self._core(others)
        return [
            entry for column in [c for c in core if c.separator(others)] or core for entry in column.entries(others)
        ]

    def is_plausible(self, others: Known) -> bool:
        if not any(column.sample for column in self._core(others)):
            return self.sheet.part == "receivers" and all(column.label for column in self.rest)
        scores = most(self.rest, lambda c: c.valued and not (c.could_be_ids or c.says.a_list))
        return not (self.sheet.declared or scores or any(column.kind == "place" for column in self.rest))

    def is_sound(self, others: Known) -> bool:
        return super().is_sound(others) and not self.name.shares_with_any(self._core(others))

    def headed(self) -> int:
        # A lone numbered header over numbers, such as "rank (5 = best)", may explain a scale.
        plain = [
            c for c in self.rest if c.says.heads_choices and (self.name.says.of_choices or not c.label.isdecimal())
        ]
        return super().headed() + (len(plain) > 1 or any(not c.valued or len(self.rest) != 2 for c in plain))

    def fill_in(self) -> None:
        sheet, stated, core = self.sheet, self.sheet.stated("choice-columns"), self._core(self.sheet.others)
        sure = stated or series_in(core) or sheet.declared or not self.name.crowded
        give_owner(sheet, self.name, core if sure else [c for c in core if c.shares_with_any(core)])
        sheet.free = list(filter(set(self.rest).__contains__, sheet.besides(*stated)))
        take_plain_seats(sheet)
        if order := stated or _ordered(sheet, *list_columns(sheet, sheet.free, self.owners, sheet.others)):
            sheet.free, sheet.block["choices"] = sheet.besides(*order), sheet.references(order)
            read_cells(sheet, order)
            if not stated and not sheet.told.peek("layout") and _could_be_ranks(order):
                sheet.assume(f"the numbers are the {sheet.other_side} themselves, and not the rank of each in turn")
        elif sheet.part == "receivers" and any(c.kind == "text" and not c.label for c in sheet.free):
            sheet.ask("no column names a proposer", Candidate("the table only declares the receivers"))
        ask_about_seats(sheet, None)


def _ordered(sheet: Sheet, core: list[Column], loose: list[Column]) -> list[Column]:
    """Best first: by the headers' numbers, or failing those from left to right."""
    odd = odd_ones(sheet, core)
    # A lone column for which nothing speaks is as much in doubt as its rivals.
    rivalled = len(core) == 1 and not sheet.declared and any(column.sample for column in loose)
    lone = [column for column in core if rivalled and column.label and not column.says.of_choices]
    order = [column for column in core if column not in odd + lone]
    missed = [
        c
        for c in loose
        for first in core[:1]
        if starts_late(first) and c.index == first.index - 1 and c.kind == first.kind
    ]
    for column in sorted({*odd, *lone, *loose}, key=lambda column: column.index):
        if column.sample and _is_wanted(sheet, column, order, column in lone or column in missed):
            order.append(column)
        elif column.index >= len(sheet.body.labels) > 0:  # Its cells would be refused as beyond the header.
            sheet.block["ignore"] = [*sheet.block.get("ignore", ()), column.reference]
    for column in (column for column in order if column.says.worst_first):
        problem = f"{column.title} seems to put the worst first, and lists are read best first"
        raise InputError(f"{sheet.body.place}: {problem}; turn the lists round and change that header")
    if any(members[0] is core[0] for members in series_in(core)):
        keen = [c for c in order if c not in core and (starts_late(core[0]) or c.says.keenness > 0)]
        return keen + [column for column in order if column not in keen]
    return _left_to_right(sheet, sorted(order, key=lambda column: column.index))


def _is_wanted(sheet: Sheet, column: Column, order: list[Column], best: bool) -> bool:
    """It likely is if it goes on from the columns before it, as "poor fits" do from "good fits"."""
    before = [c for c in order if c.index < column.index and c.kind == column.kind and not c.says.numbered]
    rows = zip(*(c.cells[:SAMPLE].texts() for c in (column, *order)), strict=True)
    apart = before and most([row for row in rows if row[0]], lambda row: not any(row[0] in cell for cell in row[1:]))
    tier = apart and column.names(sheet.others) and any(c.separator(sheet.others) for c in order)
    # Such as "3:Oak" are better refused as names than left out.
    glued = not (column.label or column.valued) and most(
        column.sample, lambda cell: sheet.others.has_any(re.split(r"\W", cell)[1:])
    )
    likely = best or glued or (not column.says.unwanted and (column.says.keenness < 0 or tier))
    alone = sheet.told.alone or (column.key == column.label and not sheet.mentioned.has(column.label))
    option = f"--ignore-column {column.key!r}" if alone else sheet.told.advice("ignore-column", column.key)
    taken = Candidate("it does", True, "--choice-columns with all the columns of choices, best first")
    question = f"{column.title} may or may not hold choices"
    return bool(sheet.ask(question, Candidate("it does not", False, option), taken, turned=likely))


def _left_to_right(sheet: Sheet, order: list[Column]) -> list[Column]:
    labelled = [column for column in order if column.label]
    for before, after in pairwise(labelled):
        if before.says.keenness < 0 <= after.says.keenness and (after.says.keenness or before is order[0]):
            ways = {",".join(c.key for c in way): way for way in (sorted(order, key=lambda c: -c.says.keenness), order)}
            answers = (sheet.answer(f"the order is {key}", way, "choice-columns", key) for key, way in ways.items())
            return list(sheet.ask(f"{before.title} stands before {after.label!r}, but may be worse", *answers))
    if labelled[1:]:
        shown = ", ".join(repr(column.label) for column in labelled[:12])
        sheet.assume(f"the choices run from left to right, best first: {shown}")
    elif order[1:] and not (labelled or sheet.declared):
        sheet.assume(f"{order[0].title} to {order[-1].title} all hold choices, best first")
    return order


def _could_be_ranks(columns: list[Column]) -> bool:
    """Whether most rows have each number once, from 0 or 1 on, and would give another list as ranks."""
    places = [set(map(str, range(first, first + len(columns)))) for first in (0, 1)]
    rows = zip(*(column.cells[:SAMPLE].texts() for column in columns), strict=True)
    return len(columns) > 2 and columns[0].valued and most([set(row) for row in rows], places.__contains__)
