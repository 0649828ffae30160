"""Names down and across, with ranks or scores within. A form's grid is one, headed "Question [item]"."""

import re
from collections import defaultdict

from matchproof.market.errors import InputError
from matchproof.reading import vocabulary
from matchproof.reading.options import SIDES
from matchproof.reading.tables.guessing.body import Body
from matchproof.reading.tables.guessing.columns import (
    capacity_column,
    left_out,
    name_column,
    number_words,
    value_kind,
)
from matchproof.reading.tables.guessing.evidence import Evidence
from matchproof.reading.tables.reading import Column, Reading

_TWO_RANKS = re.compile(r"\(?([0-9]{1,6})\s*[,;/|]\s*([0-9]{1,6})\)?")


def grids(body: Body, evidence: Evidence) -> dict[str, dict[int, str]]:
    """A form's grids of ranks or scores: by question, each column's item."""
    found: dict[str, dict[int, str]] = defaultdict(dict)
    for column, label in enumerate(body.labels):
        grid = vocabulary.grid_header(label)
        if grid and column not in body.ignored and label not in evidence.mentioned and not vocabulary.ordinal(grid[1]):
            found[grid[0]][column] = grid[1]
    return {
        question: items
        for question, items in found.items()
        if any(body.is_numeric(c) or body.holds_places(c) for c in items) and (len(items) > 1 or len(found) == 1)
    }


class Matrix:
    def __init__(self, body: Body, evidence: Evidence) -> None:
        self._body, self._evidence = body, evidence
        body.require_width(len(body.labels))
        stated = body.stated("choice-columns")
        self._question, items = self._grid(stated)
        rest = [c for c in body.kept if c not in items and c not in stated]
        first_value = min(
            items
            or stated
            or [c for c in rest if body.is_numeric(c) and not (body.is_serial(c) or self._stands_out(c))]
            or [0]
        )
        candidates = [c for c in rest if items or c == rest[0] or self._may_name(c)]
        self._name = name_column(body, candidates, evidence, first_value)
        rest = [c for c in rest if c != self._name]
        if stated or not items:
            items = {c: items.get(c, body.label(c)) for c in stated or filter(self._holds_values, rest)}
            worded = [column for column, item in items.items() if not item.isdecimal()]
            if len(worded) == 1 < len(items) - 1 and not (stated or evidence.complete):
                raise InputError(
                    f"{body.place}: {body.title(worded[0])} is the only one not headed by a number; give it to "
                    "--name-column if it holds the names, or give the columns of values to --choice-columns"
                )
        self._rows = self._row_side(set(items.values()))
        own = self._rows == body.told.part
        if own and self._rows == "receivers" and not stated and evidence.others.share_of(set(items.values())) > 0.5:
            items = {c: item for c, item in items.items() if item in evidence.others or evidence.others.resembles(item)}
        rest = [c for c in rest if c not in items]
        self._seats = capacity_column(body, rest, evidence) if own else None
        self._items = items

    def _may_name(self, column: int) -> bool:
        body, label = self._body, self._body.label(column)
        if body.is_numeric(column):
            return self._is_identifier(label) or self._stands_out(column)
        return bool(body.sample(column)) and not body.holds_places(column)

    def _stands_out(self, column: int) -> bool:
        """Whether the column holds long ids where the last holds none."""
        body = self._body
        if column > 3 or not body.holds_ids(column) or body.repeats(column):
            return False
        return not body.holds_ids(max(filter(body.is_numeric, body.kept[:200]), default=column))

    def _is_identifier(self, label: str) -> bool:
        worded = vocabulary.is_name_header(label) or vocabulary.is_identifier_header(label)
        return worded and label not in self._evidence.others

    def _grid(self, stated: list[int]) -> tuple[str, dict[int, str]]:
        body, others = self._body, self._evidence.others
        found = grids(body, self._evidence)
        if stated:
            found = {question: items for question, items in found.items() if not items.keys().isdisjoint(stated)}
        found = {q: items for q, items in found.items() if others.share_of(set(items.values()))} or found
        if len(found) > 1:
            spans = [
                f"{min(items) + 1 + body.table.margin}-{max(items) + 1 + body.table.margin}" for items in found.values()
            ]
            raise InputError(
                f"{body.place}: the questions {' and '.join(map(repr, found))} could each give the lists; "
                f"pass {body.told.advice('choice-columns', *spans)}"
            )
        return next(iter(found.items()), ("", {}))

    def _holds_values(self, column: int) -> bool:
        body, evidence, label = self._body, self._evidence, self._body.label(column)
        if body.is_index(column):
            return False
        if label in evidence.others:
            return True
        if not label:
            raise InputError(f"{body.place}: column {column + 1} should hold a name and is blank")
        if vocabulary.is_total(label) or vocabulary.is_capacity_header(label) or self._is_identifier(label):
            return False
        if not body.sample(column):
            return not vocabulary.is_aside_header(label) and not vocabulary.is_identifier_header(label)
        # One number is enough, so that a column with a slip in it is an error rather than left out.
        numeric = any(cell[:1].isdecimal() and len(cell) < 30 for cell in body.sample(column)) and not body.aside(
            column
        )
        valued = body.is_numeric(column) or body.holds_places(column)
        return valued or (not vocabulary.is_aside_header(label) and (numeric or label in evidence.mentioned))

    def _row_side(self, items: set[str]) -> str:
        body, told, others = self._body, self._body.told, self._evidence.others
        if stated := told.take("rows"):
            return stated
        down, across = (others.share_of(names) for names in (body.words(self._name), items))
        if (down == 1) != (across == 1) or min(down, across) == 0 < max(down, across):
            return body.other_side if down > across else told.part
        if side := vocabulary.side_named(body.label(self._name)):
            return side
        # Whoever answers a form ranks its items, and a DataFrame has a row for each owner as an array does.
        if self._question or body.table.whole_numbers is not None or any(map(body.holds_places, body.kept[:20])):
            return told.part
        also = "" if told.peek("values") else f", and {told.advice('values', 'ranks', 'scores')}"
        raise InputError(
            f"{body.place}: either side could be the rows; pass {told.advice('rows', *SIDES)}{also}{_if_ids(body)}"
        )

    def owners(self) -> set[str]:
        return self._body.words(self._name) if self._rows == self._body.told.part else set(self._items.values())

    def reading(self) -> Reading:
        body, told, valued = self._body, self._body.told, list(self._items)
        refuse_two_ranks(body, valued)
        columns = {self._name: Column("name")} | {c: Column("value", item) for c, item in self._items.items()}
        columns |= {} if self._seats is None else {self._seats: Column("capacity")}
        known = self._seats is not None or self._evidence.capacities_apart or self._rows != "receivers"
        values = value_kind(body, valued, vocabulary.values_asked_for(self._question), _if_ids(body))
        decimal, blanks = number_words(body, valued)
        return Reading(
            body.table,
            told.part,
            "matrix",
            body.header,
            tuple(columns.get(c) or left_out(body, c, known) for c in range(body.width)),
            rows=self._rows,
            values=values,
            decimal=decimal,
            blanks=blanks,
            keep_zero_scores=told.options.keep_zero_scores,
        )


def _if_ids(body: Body) -> str:
    if not all(cell.isdecimal() for column in body.kept[1:20] for cell in body.sample(column)):
        return ""
    across, down = body.told.advice("layout", "choices"), body.told.advice("lists-run", "down")
    return f"; if they are ids, pass {across} for a list in each row, or {down} for one in each column"


def refuse_two_ranks(body: Body, columns: list[int]) -> None:
    """Textbooks put both sides' ranks in one cell, as "1,3", which is also how many write one and three tenths."""
    table = body.table
    if body.told.peek("decimal") or not columns or body.height > 1000:
        return
    cells: dict[tuple[int, int], tuple[int, int]] = {}
    for column in columns:
        for row, code in enumerate(table.column(column, body.start).tolist()):
            if pair := _TWO_RANKS.fullmatch(example := table.typed.get(code, table.words[code])):
                cells[row, column], shown = (int(pair[1]), int(pair[2])), example
            elif code and not vocabulary.is_missing(example):
                return

    def rank_along(axis: int, half: int) -> bool:
        lines = defaultdict(list)
        for cell, pair in cells.items():
            lines[cell[axis]].append(pair[half])
        ties = body.told.peek("values") == "ranks"
        longest = (len(columns), body.height)[axis]
        return all(min(r) <= 1 and max(r) <= longest and (ties or len(set(r)) == len(r)) for r in lines.values())

    if len(cells) > 1 and any(rank_along(0, half) and rank_along(1, 1 - half) for half in (0, 1)):
        raise InputError(
            f"{table.origin}: cells such as {shown!r} look like both sides' ranks in one cell, which is not read; "
            "save each side's ranks as a matrix of its own"
            + ", or pass --decimal comma if each cell is one number"
            * (body.is_numeric(columns[0]))
        )
