"""A row for each participant, with the choices in columns or all in one cell."""

import re
from collections import defaultdict
from functools import cached_property
from itertools import pairwise
from typing import Any

from matchproof.market.errors import InputError
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing import SAMPLE, most
from matchproof.reading.guessing.columns import Column
from matchproof.reading.guessing.evidence import Known
from matchproof.reading.guessing.list_cells import read_cells
from matchproof.reading.guessing.outline import Outline
from matchproof.reading.guessing.owners import give_owner
from matchproof.reading.guessing.ratings import rated
from matchproof.reading.guessing.seats import ask_about_seats, take_plain_seats
from matchproof.reading.guessing.sheet import Sheet
from matchproof.reading.ordinals import words_in
from matchproof.reading.tables.numbers import is_number


class Choices(Outline):
    layout, meaning = "choices", "each row is one list, and its cells are the names or ids of the choices"

    def _open(self) -> list[Column]:
        if stated := self.sheet.stated("choice-columns"):
            return stated
        found = [c for c in self.rest[:SAMPLE] if c.sample and not c.is_index and c.kind != "moment"]
        return [c for c in found if not (c.valued and (c.says.seats or c.says.nothing_to_read(self.sheet.other_side)))]

    def listing(self, others: Known) -> list[Column]:
        return [
            c for c in self._open() if c.names(others) and not (c.label in others and not c.says.choice and c.valued)
        ]

    def is_plausible(self) -> bool:
        found = [c for c in self._open() if c.kind != "address" and not c.says.nothing_to_read(self.sheet.other_side)]
        valued = [c for c in found if c.valued and not (c.could_be_ids or (c.says.a_list and "," in "".join(c.sample)))]
        mixed = most(found, lambda column: column.valued) and bool(valued)
        return bool(found) and not mixed and not any(column.kind == "place" for column in found)

    def is_sound(self, others: Known) -> bool:
        return super().is_sound(others) and not self._rated

    @cached_property
    def _rated(self) -> bool:
        return bool(rated(self.sheet, self.rest))

    def headed(self) -> int:
        # A lone numbered header over numbers, such as "rank (5 = best)", may explain a scale.
        plain = [c for c in self.rest if c.says.choices or (c.says.choice and not c.label.isdecimal())]
        return super().headed() + (len(plain) > 1 or any(not c.valued or len(self.rest) != 2 for c in plain))

    def fill_in(self) -> None:
        sheet, stated = self.sheet, self.sheet.stated("choice-columns")
        name = self.name and sheet.column(*self.name.parts)
        name = None if _is_a_choice(sheet, name) else name
        give_owner(sheet, name, stated + [c for c in sheet.free if c.kind == "text" and c.names(sheet.evidence.others)])
        sheet.take(*stated)
        take_plain_seats(sheet)
        if order := stated or _ordered(sheet, _candidates(sheet)):
            sheet.take(*order)
            sheet.block["choices"] = _references(sheet, order)
            read_cells(sheet, order)
        ask_about_seats(sheet, None)


def _is_a_choice(sheet: Sheet, name: Column | None) -> bool:
    """Rows of the same numbers could be whole lists, with no name in front."""
    if sheet.body.labels or not name or not name.valued or sheet.told.peek("name-column") or len(sheet.free) < 3:
        return False
    rows = {tuple(sorted(sheet.body.table.row(row).cells)) for row in sheet.body.rows[:SAMPLE].tolist()}
    numbered = sheet.answer("it is a choice, and the rows are numbered from 1", True, "name-column", "none")
    question, named = (
        "every row has the same numbers, so the first may not be a name",
        sheet.answer("it is a name", False, "name-column", "1"),
    )
    return len(rows) == 1 < len(sheet.body.rows) and bool(sheet.ask(question, numbered, named))


def _number(column: Column) -> int:
    return (column.says.numbered or ("", 0))[1]


def series_in(columns: list[Column]) -> list[list[Column]]:
    """Columns whose headers differ only in a number or an ordinal, each series in the order of those."""
    found = defaultdict(list)
    for column in sorted(columns, key=_number):
        if column.says.numbered:
            found["" if column.says.ordinal else column.says.numbered[0]].append(column)
    return [members for members in found.values() if len(members) > 1 or members[0].says.choice]


def _candidates(sheet: Sheet) -> list[Column]:
    """The columns that name the other side, or are headed as if they did."""
    known, declared, who = sheet.evidence.others, sheet.evidence.declared, sheet.roles.get("who")
    free = [
        c
        for c in sheet.free
        if not (c.is_index or (who and c.index < who.index and c.is_counter and not c.says.choice))
    ]
    plausible = [
        c for c in free if c.kind not in ("moment", "address") and not c.says.nothing_to_read(sheet.other_side)
    ]
    series = [members for members in series_in(free) if members[0] in plausible or members[0].names(known)]
    bare = [c for c in plausible if not c.label and (who is None or c.index > who.index)]
    numeric = any(map(is_number, known.names)) if known else all(column.kind != "text" for column in bare)
    found = [c for c in free if c.says.ordinal or c.label.isdecimal() or (c.says.choices and (numeric or not c.valued))]
    found += [c for c in bare if numeric or sheet.part == "proposers" or not c.valued]
    found += [c for c in free if c.names(known) and (c in plausible or not c.valued)]
    found += [c for members in series if not found or set(found) & set(members) for c in members]
    numbered = any(members[0] in found for members in series)
    if not declared:  # Then the columns of choices are those that share names with one another.
        spoken = [c for c in plausible if c.says.of_choices and not c.says.values]
        found = found or spoken or [column for column in plausible if column.sample][:1] or free[:1]
        while more := [c for c in plausible if c not in found and any(map(c.shares_cells, found))]:
            found += more
    patterns = {_pattern(word) for column in found if not declared for word in column.sample}
    for column in [column for column in plausible if column not in found and column.sample]:
        if column.valued and sheet.part == "proposers":
            found += [column] * (not declared or bool(column.says.values and not sheet.told.options.priorities))
        elif not declared and (column.says.of_choices or not numbered):
            sure = column.says.of_choices or patterns.issuperset(map(_pattern, column.sample))
            found += [column] * (sure or _is_wanted(sheet, column))
    return [column for column in free if column in found]


def _pattern(name: str) -> str:
    """What codes such as A and C, or P1 and P12, have in common."""
    return name if name.isdecimal() else re.sub(r"\b[A-Z](?![a-z])", "A", re.sub(r"[0-9]+", "0", name))


def _is_wanted(sheet: Sheet, column: Column, likely: bool = False) -> bool:
    alone = column.label not in sheet.evidence.mentioned and column.key == column.label
    option = (
        f"--ignore-column {column.key!r}"
        if alone or sheet.told.alone
        else sheet.told.advice("ignore-column", column.key)
    )
    taken = Candidate("it does", True, "--choice-columns with all the columns of choices, best first")
    return bool(
        sheet.ask(
            f"{column.title} may or may not hold choices", Candidate("it does not", False, option), taken, turned=likely
        )
    )


def _main_series(found: list[Column]) -> list[Column]:
    series = sorted(series_in(found), key=lambda members: (members[0].says.unwanted, not members[0].says.choice))
    main = series[0] if series and len(found) > 1 else []
    for members in series[1:]:  # "First choice" may be followed by "Choice 2 (optional)".
        main = main + members * (_number(members[0]) > _number(main[-1]) and members[0].says.choice)
    return main


def _odd_ones(sheet: Sheet, found: list[Column]) -> list[Column]:
    """Numbers that are unlike the other columns, and a last column that names again whom a list has named."""
    evidence, (*before, last) = sheet.evidence, found
    naming = [column for column in found if column.names(evidence.others)]
    odd = [c for c in found if c.says.values or any(other.kind == "text" for other in found)]
    early = [c for c in found if naming and c.index < naming[0].index]
    strangers = [c for c in found if c.label and before[1:] and not evidence.declared]
    odd += [c for c in strangers if all(other.words.isdisjoint(c.sample) for other in found if other is not c)]
    rows = zip(*(column.cells[:SAMPLE].texts() for column in found), strict=True)
    again = last.label and most([row for row in rows if row[-1] in last.sample], lambda row: row.count(row[-1]) == 2)
    return [column for column in odd if column.valued] + early + [last] * bool(again)


def _ordered(sheet: Sheet, found: list[Column]) -> list[Column]:
    """Best first: by the headers' numbers, or failing those from left to right."""
    main, order = _main_series(found), []
    odd = [c for c in found if c.says.unwanted and found[1:]]
    odd += [column for column in (_odd_ones(sheet, found) if len(main) < len(found) else ()) if column not in main]
    lists = [c for c in found if found[1:] and not main and (c.separator(sheet.evidence.others) or c.holds_lists)]
    for column in found:
        if column.says.worst_first:
            problem = f"{column.title} seems to put the worst first, and lists are read best first"
            raise InputError(f"{sheet.body.place}: {problem}; turn the lists round and change that header")
        beside = bool(column.label) and column not in main if main else bool(lists) and column is not lists[0]
        fallback = column not in odd and (column.says.keenness < 0 or (bool(lists) and _are_tiers(lists[0], column)))
        if not (beside or column in odd) or (column.sample and _is_wanted(sheet, column, fallback)):
            order.append(column)
    main, rest = [c for c in main if c in order], [c for c in order if c not in main]
    if not main or any(column.index < len(sheet.body.labels) and not column.label for column in rest):
        return _left_to_right(sheet, order)
    keen = [column for column in rest if column.says.keenness > 0 or (column.label and _number(main[0]) > 1)]
    return keen + main + [column for column in rest if column not in keen]


def _are_tiers(one: Column, other: Column) -> bool:
    """Headers such as "good fits" and "poor fits" begin or end alike, and no row has the same cell under both."""
    first, second = words_in(one.label), words_in(other.label)
    alike = bool(first and second) and (first[0] == second[0] or first[-1] == second[-1])
    return alike and not (one.filled & (one.cells.codes == other.cells.codes)).any()


def _left_to_right(sheet: Sheet, order: list[Column]) -> list[Column]:
    labelled = [column for column in order if column.label]
    for before, after in pairwise(labelled):
        if before.says.keenness < 0 <= after.says.keenness and (after.says.keenness or before is order[0]):
            ways = {",".join(c.key for c in way): way for way in (sorted(order, key=lambda c: -c.says.keenness), order)}
            answers = (sheet.answer(f"the order is {key}", way, "choice-columns", key) for key, way in ways.items())
            return list(
                sheet.ask(f"{before.title} stands before {after.label!r}, but may not be the better choice", *answers)
            )
    if len(labelled) > 1:
        sheet.assume(
            f"the choices run from left to right, best first: {', '.join(repr(c.label) for c in labelled[:12])}"
        )
    return order


def _references(sheet: Sheet, order: list[Column]) -> list[Any]:
    """Columns with no header that run to the right edge become one open span, which takes in longer rows too."""
    tail = len(order)
    while tail and not order[tail - 1].label and order[tail - 1] is sheet.columns[tail - 1 - len(order)]:
        tail -= 1
    spans = [{"from": sheet.body.position(column.index)} for column in order[tail:][:1]]
    if not spans and sheet.body.width > len(sheet.body.labels) + SAMPLE and not sheet.stated("choice-columns"):
        raise InputError(f"{sheet.body.place}: it is not clear where the lists end; give them to --choice-columns")
    return [column.reference for column in order[:tail]] + spans
