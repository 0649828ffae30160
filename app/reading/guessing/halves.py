"""A file that holds each side's table, one under the other, or with a rank of each in every cell."""

from collections.abc import Iterator
from itertools import groupby, zip_longest

import numpy as np

from matchproof.reading import vocabulary
from matchproof.reading.doubts import Candidate, Doubt, Inquiry
from matchproof.reading.guessing import SAMPLE, most
from matchproof.reading.options import SIDES, Told
from matchproof.reading.stated import Block
from matchproof.reading.tables.cells import PAIR, Table
from matchproof.reading.tables.numbers import is_number
from matchproof.reading.tables.splitting import pieces_in

_MOST_GAPS = 6  # enough for a count, two titles and a remark; more show a file that is merely spaced out

Rows = list[list[str]]


def halves(table: Table, block: Block, told: Told, inquiry: Inquiry) -> dict[str, Block]:
    """The blocks of both sides, or none. The proposers' is likelier first, unless it is far shorter or has no lists."""
    if pairs := paired_ranks(table, told):
        meanings = [f"the {which} number is the proposer's rank of the receiver" for which in ("first", "second")]
        answers = [Candidate(meanings[piece - 1], (piece, 3 - piece)) for piece in pairs[1]]
        answers = answers[:: -1 if told.peek("rows") == "receivers" else 1]
        question = f"cells such as {pairs[0]!r} look like both sides' ranks in one cell; if not, pass --decimal"
        chosen = inquiry.ask("", table.origin, question, answers)
        return {side: {**block, "piece": piece} for side, piece in zip(SIDES, chosen, strict=True)}
    for top, cut, sure in _cuts(table) if len(table) > 3 and not table.headed else ():
        upper, lower = table.numbers[[top, cut - 1]].tolist(), table.numbers[[cut, -1]].tolist()
        ways = [(upper, lower), (lower, upper)]
        last = table.row(cut - 1).cells
        shorter = not top and 2 * cut < len(table) - cut
        ways = ways[:: -1 if shorter or (len(last) == 2 and is_number(last[1])) else 1]
        answers = [Candidate(f"{table.unit}s {way[0][0]} to {way[0][1]} hold the proposers", way) for way in ways]
        question, one = "a second table seems to start here", Candidate("it is all one table", ())
        chosen = inquiry.answer(Doubt("", table.place(cut), question, [*answers, one], even=not sure))
        return {side: {**block, "within": rows} for side, rows in zip(SIDES, chosen, strict=False)}
    return {}


def paired_ranks(table: Table, told: Told) -> tuple[str, tuple[int, int]] | None:
    """One such cell, and which number ranks along the rows and which down. Many write 1.3 as "1,3" too."""
    typed = ([*map(table.as_typed, table.cells[row][:SAMPLE])] for row in range(min(len(table), SAMPLE)))
    columns = zip_longest(*(row for row in typed if any(map(PAIR.fullmatch, row))), fillvalue="")
    filled = (cells for cells in columns if any(cells) and all(map(PAIR.fullmatch, filter(None, cells))))
    if told.peek("decimal") or len(lines := [list(map(PAIR.fullmatch, cells)) for cells in filled]) < 2:
        return None
    with_ties = told.peek("values") == "ranks"
    pairs = np.array([[(int(pair[1]), int(pair[2])) if pair else (-1, -1) for pair in line] for line in lines])

    def ranks(lists: list[list[int]]) -> bool:
        given = filter(None, ([rank for rank in each if rank >= 0] for each in lists))
        return all(min(r) <= 1 and max(r) <= len(lists[0]) and (with_ties or len(set(r)) == len(r)) for r in given)

    along = [k + 1 for k in (0, 1) if ranks(pairs[:, :, k].T.tolist()) and ranks(pairs[:, :, 1 - k].tolist())]
    return (next(pair[0] for pair in lines[0] if pair), (along[0], 3 - along[0])) if along else None


def _cuts(table: Table) -> Iterator[tuple[int, int, bool]]:
    """The first row of each table, and whether that is likely: by a count, by a blank row, or by the names."""
    counts = [int(cell) for cell in table.row(0).cells[:3] if cell.isdecimal() and len(cell) < 10]
    counted = len(counts) == len(table.cells[0]) < min(3, len(table.cells[1])) and 1 < counts[0] < len(table) - 2
    if counted and counts[0] + counts[-1] == len(table) - 1:
        yield 1, counts[0] + 1, True
    gaps = (np.flatnonzero(np.diff(table.numbers) > 1) + 1).tolist()
    for gap in gaps if len(gaps) <= _MOST_GAPS else ():
        spans_lines = any("\n" in cell for cell in table.row(gap - 1).cells)
        if not spans_lines and _are_two(_sample(table, range(gap)), _sample(table, range(gap, len(table)))):
            yield 0, gap, True
    heads = [k for k, row in enumerate(table.corner(SAMPLE)) if sum(map(vocabulary.heads_a_column, row)) > 1]
    if (
        len(heads) == 2
        and heads[0] + 1 < heads[1] < len(table) - 1
        and table.row(heads[0])[0] != table.row(heads[1])[0]
    ):
        yield 0, heads[1], True
    if len(table) <= SAMPLE and (rows := _sample(table, range(len(table)))):
        listed = {name for name in _listed(rows) if not name.isdecimal()}
        first, *rest = (len(list(run)) for _, run in groupby(row[0] in listed for row in rows))
        if len(rest) == 1 and min(first, *rest) > 1 and most(listed, {row[0] for row in rows}.__contains__):
            yield 0, first, True  # Only the first or the last rows are of those who are listed.
    if counted and not counts[1:]:
        yield 1, counts[0] + 1, False


def _sample(table: Table, rows: range) -> Rows:
    return [table.texts(table.cells[row][:SAMPLE]) for row in rows[:SAMPLE]]


def _are_two(above: Rows, below: Rows) -> bool:
    if min(sum(len(row) > 1 for row in rows) for rows in (above, below)) < 2:
        return False
    head, rest = [cell for cell in below[0] if cell], _listed([["", *row] for row in above[1:] + below[1:]])
    strange = head[1:] and rest.isdisjoint(_listed([["", *head]])) and not any(map(is_number, head))
    if below[0] != above[0] and (strange or sum(map(vocabulary.heads_a_column, head)) > 1):
        return True
    numbers = [int(row[0]) for row in above + below if row[0].isdecimal() and len(row[0]) < 10 and row[1:]]
    counts_on = len(numbers) > 1 and bool((np.diff(numbers) == 1).all()) and _lists(above, above)
    return not counts_on and (_lists(above, below) or _lists(below, above))


def _listed(rows: Rows) -> set[str]:
    cells = {cell for row in rows for cell in row[1:] if cell}
    return cells.union(*map(pieces_in, cells))


def _lists(these: Rows, those: Rows) -> bool:
    return most([row[0] for row in those if row[0] and row[1:]], _listed(these).__contains__)
