"""Rows that would pass for participants or for matches, and may be neither."""

from collections import Counter
from collections.abc import Collection

import numpy as np

from matchproof.market.wording import SHOWN
from matchproof.reading import cell_words, vocabulary
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing import SAMPLE
from matchproof.reading.guessing.columns import Column
from matchproof.reading.guessing.sheet import Sheet
from matchproof.reading.options import SIDES
from matchproof.reading.tables.numbers import is_number, number_in


def _filter(sheet: Sheet, key: str, column: Column, words: list[str]) -> None:
    sheet.frame(**{key: [*sheet.block.get(key, ()), {"column": column.reference, "is": words}]})


def leave_odd_rows(sheet: Sheet) -> Sheet:
    """Those that spreadsheets gather: the header again, totals, and limits."""
    if not sheet.body.labels or not sheet.columns or len(sheet.body.rows) < 2:
        return sheet
    body, first = sheet.body, next((column for column in sheet.columns if not column.is_counter), sheet.columns[0])
    edges = [(c, word) for c in sheet.columns[:SAMPLE] for word in c.cells[[0, 1, -2, -1]].texts()]
    odd = {(c, word): "a row of totals" for c, word in edges if cell_words.is_total(word)}
    odd |= {(first, first.cells[-1:].texts()[0]): "a row of totals"} if _sums_up(sheet) else {}
    odd |= {(c, word): "a row of limits" for c, word in edges if c is first and vocabulary.is_limit_label(word)}
    if first.label in first.words and not is_number(first.label) and any(c.says.role for c in sheet.columns):
        odd[first, first.label] = "the header again"
    rows = {column.cells.texts().index(word): (column, word, what) for (column, word), what in reversed(odd.items())}
    for row, (column, word, what) in sorted(rows.items()):
        seats = vocabulary.is_capacity_header(word) and not sheet.evidence.seats_apart and sheet.part in SIDES
        answers = (
            Candidate("it holds the seats" if seats else "it does not count", True),
            Candidate("it is a participant"),
        )
        if sheet.ask(f"{word!r} looks like {what}", *answers, place=body.place_of(row)):
            sheet.more |= (
                {"capacities": {**sheet.framing, "row": int(body.table.numbers[body.rows[row]])}} if seats else {}
            )
            _filter(sheet, "drop", column, [word])
    return sheet


def _sums_up(sheet: Sheet) -> bool:
    """Whether every number of the last row is over twice any above it, in several columns."""
    last = {c: number_in(c.cells[-1:].texts()[0]) for c in sheet.columns[1:SAMPLE]}
    last = {c: number for c, number in last.items() if number and c.kind == "number" and not c.is_counter}
    above = (number_in(word) or 0 for c in last for word in set(c.cells[:-1][:SAMPLE].texts()))
    return len(last) > 1 and len(sheet.body.rows) > 2 and min(filter(None, last.values())) > 2 * max(above)


def leave_void_rows(sheet: Sheet, suspects: Collection[int] = ()) -> None:
    """A column may mark rows as withdrawn or the like. So may the `suspects`, and among results any that sorts them."""
    others, results = sheet.evidence.others, sheet.part == "target"
    for column in map(sheet.column, [column.index for column in sheet.free]):
        marks = [word for word in column.sample if cell_words.voids_row(column.label, word)]
        decides = results and column.sample[1:] and vocabulary.may_decide(column.label, column.sample)
        plainly = marks or decides or column.index in suspects
        if not (plainly or (results and _sorts_rows(column))) or (column.kind == "text" and column.names(others)):
            continue
        marked = np.isin(cells := column.cells.texts(), marks)
        filled = [c.filled[marked] for c in sheet.besides(column) if c.names(others)]
        if marks and results and np.sum(filled, axis=0).max(initial=0) < 2:
            continue  # The marked rows pair nobody.
        common = [word for word, _ in Counter(filter(None, cells)).most_common(SHOWN)]
        some = [Candidate(f"only rows with {word!r} count", ("keep", [word])) for word in common if not marks]
        some += [Candidate(f"rows with {' or '.join(map(repr, marks))} do not count", ("drop", marks))] * bool(marks)
        every = sheet.answer("every row counts", None, "ignore-column", column.key)
        if plainly:
            question = f"{(marks or common)[0]!r} in {column.title} suggests that not every row counts"
            chosen = sheet.ask(question, *some, every, place=sheet.body.place_of(int(marked.argmax())))
        else:
            fact = f"{column.title} sorts the rows into classes"
            chosen = sheet.inquiry.presume(sheet.part, sheet.table.origin, fact, [every, *some])
        if chosen:
            _filter(sheet, chosen[0], column, chosen[1])


def _sorts_rows(column: Column) -> bool:
    classes = column.kind == "text" or set(column.sample) <= {"0", "1"}
    return classes and not column.says.nothing_to_read() and len(set(column.cells.codes.tolist())) > 1
