"""A file that holds each side's table, one under the other."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np

from matchproof.reading import vocabulary
from matchproof.reading.doubts import Candidate, Inquiry
from matchproof.reading.guessing import SAMPLE, most
from matchproof.reading.options import SIDES
from matchproof.reading.stated import Block
from matchproof.reading.tables.cells import Table
from matchproof.reading.tables.splitting import pieces_in

_MOST_GAPS = 6  # enough for a count, two titles and a remark; more show a file that is merely spaced out

Rows = list[list[str]]


def halves(table: Table, block: Block, inquiry: Inquiry) -> dict[str, Block]:
    """The blocks of both sides, or none. The longer table is likelier the proposers'."""
    for top, cut in _cuts(table) if len(table) > 3 and not table.headed else ():
        upper, lower = table.numbers[[top, cut - 1]].tolist(), table.numbers[[cut, -1]].tolist()
        ways = [(upper, lower), (lower, upper)][:: 1 if cut - top >= len(table) - cut else -1]
        answers = [Candidate(f"{table.unit}s {way[0][0]} to {way[0][1]} hold the proposers", way) for way in ways]
        question, one = "a second table seems to start here", Candidate("it is all one table", ())
        chosen = inquiry.ask("", table.place(cut), question, [*answers, one])
        return {side: {**block, "within": rows} for side, rows in zip(SIDES, chosen, strict=False)}
    return {}


def _cuts(table: Table) -> Iterator[tuple[int, int]]:
    """The first row of each table: as a line counts them, as a blank row parts them, or as the names show."""
    counts = [int(cell) for cell in table.row(0).cells[:3] if cell.isdecimal() and len(cell) < 10]
    if len(counts) == len(table.cells[0]) < min(3, len(table.cells[1])) and counts[0] + counts[-1] == len(table) - 1:
        yield from [(1, counts[0] + 1)] * (min(counts) > 1)
    gaps = (np.flatnonzero(np.diff(table.numbers) > 1) + 1).tolist()
    for gap in gaps if len(gaps) <= _MOST_GAPS else ():
        spans_lines = any("\n" in cell for cell in table.row(gap - 1).cells)
        if not spans_lines and _are_two(_sample(table, range(gap)), _sample(table, range(gap, len(table)))):
            yield 0, gap
    if len(table) <= SAMPLE and (rows := _sample(table, range(len(table)))):
        listed = {name for name in _listed(rows) if not name.isdecimal()}
        first, *rest = (len(list(run)) for _, run in groupby(row[0] in listed for row in rows))
        if len(rest) == 1 and min(first, *rest) > 1 and most(listed, {row[0] for row in rows}.__contains__):
            yield 0, first  # Only the first or the last rows are of those who are listed.


def _sample(table: Table, rows: range) -> Rows:
    return [table.texts(table.cells[row][:SAMPLE]) for row in rows[:SAMPLE]]


def _are_two(above: Rows, below: Rows) -> bool:
    if min(sum(len(row) > 1 for row in rows) for rows in (above, below)) < 2:
        return False
    if below[0] != above[0] and sum(map(vocabulary.heads_a_column, below[0])) > 1:
        return True
    numbers = [int(row[0]) for row in above + below if row[0].isdecimal() and len(row[0]) < 10 and row[1:]]
    counts_on = len(numbers) > 1 and bool((np.diff(numbers) == 1).all()) and _lists(above, above)
    return not counts_on and (_lists(above, below) or _lists(below, above))


def _listed(rows: Rows) -> set[str]:
    cells = {cell for row in rows for cell in row[1:] if cell}
    return cells.union(*map(pieces_in, cells))


def _lists(these: Rows, those: Rows) -> bool:
    return most([row[0] for row in those if row[0] and row[1:]], _listed(these).__contains__)
