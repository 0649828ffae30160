"""Rows that would pass for participants or for matches, and may be neither."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, filterfalse

import numpy as np

from matchproof.market.wording import SHOWN
from matchproof.reading import cell_words, vocabulary
from matchproof.reading.doubts import Candidate, Doubt
from matchproof.reading.guessing import SAMPLE, has_doubles, most
from matchproof.reading.guessing.columns import Column, kind_of, rows_of
from matchproof.reading.guessing.sheet import Sheet
from matchproof.reading.options import SIDES
from matchproof.reading.tables.numbers import is_number, number_in


def _filter(sheet: Sheet, column: Column, key: str, words: Sequence[str]) -> None:
    sheet.block[key] = sheet.framing[key] = [*sheet.block.get(key, ()), {"column": column.reference, "is": words}]


def leave_odd_rows(sheet: Sheet) -> Sheet:
    if not sheet.columns or len(sheet.body.rows) < 2:
        return sheet
    first = next((column for column in sheet.columns if not (column.is_counter or column.stamped)), sheet.columns[0])
    for column, words, what in _odd_rows(sheet, first):
        _ask_about_row(sheet, column, words, f"looks like {what}", what == "the seats" and sheet.part in SIDES)
    unread = first.kind == "text" and first.label and not (first.says.of_choices or first.says.role)
    named = first.says.names or (unread and (sheet.mentioned.has_most(first.sample) or not first.mostly_filled))
    ask_about_gaps(sheet, first, likely=True) if named and sheet.part in SIDES else None
    return sheet.frame() if sheet.block.keys() & {"drop", "fill_down"} else sheet


def ask_about_gaps(sheet: Sheet, name: Column, likely: bool) -> None:
    """A name may stand only in the first of its rows, as where merged cells were saved as text."""
    after = [column for column in sheet.columns if column.index > name.index][:1]
    gaps: list[int] = np.flatnonzero(~name.filled & after[0].filled).tolist() if after and name.filled[:1].any() else []
    if gaps and not name.repeats and not sheet.block.get("transpose"):
        answers = Candidate("it repeats the name above", [name.reference]), Candidate("it means nobody", [])
        question, place = f"a blank in {name.title} could mean two things", sheet.body.place_of(gaps[0])
        sheet.add("fill_down", sheet.ask(question, *answers, place=place, turned=not likely))


def ask_about_row_out_of_step(sheet: Sheet, name: Column, numbers: list[Column]) -> None:
    """In a matrix of ranks, a first or last row that alone has equal numbers may hold the seats."""
    rows, names = [list(filter(None, row)) for row in rows_of(numbers)], name.cells[:SAMPLE].texts()
    odd = [place for place, row in enumerate(rows) if has_doubles(row)]
    ends = ([0], [len(sheet.body.rows) - 1]) if len(rows) > 2 and name.parts and not sheet.seats_apart else ()
    if odd in ends and len(rows[odd[0]]) == len(numbers) and not sheet.mentioned.has(names[odd[0]]):
        _ask_about_row(sheet, name, [names[odd[0]]], "alone has equal numbers", sheet.part == "proposers", even=True)


def _ask_about_row(sheet: Sheet, column: Column, words: list[str], sign: str, seats: bool, even: bool = False) -> None:
    body, row = sheet.body, column.cells.texts().index(words[0])
    answers = Candidate("it holds the seats" if seats else "such rows do not count", True), Candidate("it is data")
    if sheet.ask(f"{words[0]!r:.60} {sign}", *answers, place=body.place_of(row), even=even):
        if seats:
            sheet.more["capacities"] = {**sheet.framing, "row": int(body.table.numbers[body.rows[row]])}
        _filter(sheet, column, "drop", words)


def _odd_rows(sheet: Sheet, first: Column) -> Iterator[tuple[Column, list[str], str]]:
    """Those that files gather: comments, totals, limits, and the header again."""
    lead, headed = sheet.columns[0], bool(sheet.body.labels)
    comments = sorted(filter(cell_words.is_comment, filterfalse(str.isalnum, lead.words)))
    if comments and not most(lead.sample, cell_words.is_comment):
        yield lead, comments, "a comment"
    for column in sheet.columns[:SAMPLE] if headed else [first]:
        for word in dict.fromkeys(edges := column.cells[[0, 1, -2, -1]].texts()):
            if cell_words.is_total(word) or (column is first and word == edges[-1] and _sums_up(sheet, first, word)):
                yield column, [word], "a row of totals"
            elif column is first and headed and vocabulary.is_limit_label(word):
                seats = vocabulary.is_capacity_header(word) and not sheet.seats_apart
                yield column, [word], "the seats" if seats else "a row of limits"
    if first.label in first.words and not is_number(first.label) and any(c.says.role for c in sheet.columns):
        yield first, [first.label], "the header again"


def _sums_up(sheet: Sheet, names: Column, name: str) -> bool:
    """Whether the last row's numbers are the sums of those above, or unlike them in kind or by far in size."""
    cells = {c: list(map(number_in, c.cells[-SAMPLE:].texts())) for c in sheet.columns[:SAMPLE] if not c.is_counter}
    pairs = [(last, [*filter(None, above)]) for c, (*above, last) in cells.items() if c is not names and last]
    unlisted, numbers = (
        not sheet.mentioned.has(name) and not any(name in word for word in sheet.mentioned),
        [*chain(*(above for _, above in pairs))],
    )
    # One column could add up by chance, unless it holds the seats.
    seats = sheet.part != "proposers" and unlisted and sheet.mentioned.has_any(names.sample)
    if len(sheet.body.rows) < 3 or len(pairs) < 2 - seats or kind_of([name]) != "text" or not numbers:
        return len(pairs) > 1 and len(sheet.body.rows) > 2 and not numbers and bool(sheet.body.labels)
    means = any(last != int(last) for last, _ in pairs) and all(number == int(number) for number in numbers)
    dwarfs = (
        (unlisted or bool(sheet.body.labels)) and len(pairs) > 1 and min(last for last, _ in pairs) > 2 * max(numbers)
    )
    return means or dwarfs or (unlisted and all(above[1:] and last == sum(above) for last, above in pairs))


def leave_void_rows(sheet: Sheet) -> None:
    """A column may mark rows as withdrawn or the like. Among results, so may any that sorts them into classes."""
    others, results = sheet.others, sheet.part == "target"
    for column in (
        c for c in sheet.free if not (c.kind == "text" and (c.names(others) or most(c.sample, others.aliases.get)))
    ):
        classes = (column.kind == "text" or set(column.sample) <= {"0", "1"}) and not column.says.nothing_to_read()
        if marks := [word for word in column.sample if cell_words.voids_row(column.label, word)]:
            marked = np.isin(column.cells.texts(), marks)
            filled = [c.filled[marked] for c in sheet.besides(column) if c.names(others)]
            if not results or np.sum(filled, axis=0).max(initial=0) > 1:  # Otherwise they pair nobody.
                ask_which_rows(sheet, column, marks)
        elif results and column.sample[1:] and vocabulary.may_decide(column.label, column.sample):
            ask_which_rows(sheet, column)
        elif results and classes and len(set(column.cells.texts())) > 1:
            ask_which_rows(sheet, column, presumed=True)


def ask_which_rows(sheet: Sheet, column: Column, marks: Sequence[str] = (), presumed: bool = False) -> bool:
    """Whether some are left out. If all are `presumed` to count, that is asked only where the reading then fails."""
    cells, every = column.cells.texts(), sheet.answer("every row counts", None, "ignore-column", column.key)
    common = [word for word, _ in Counter(filter(None, cells)).most_common(SHOWN)]
    some = [Candidate(f"only rows with {word!r} count", ("keep", [word])) for word in common]
    some = [Candidate(f"rows with {' or '.join(map(repr, marks))} do not count", ("drop", marks))] if marks else some
    if presumed:
        fact = f"{column.title} sorts the rows into classes"
        chosen = sheet.inquiry.presume(Doubt(sheet.part, sheet.table.origin, fact, [every, *some]))
    else:
        question = f"{(word := (marks or common)[0])!r} in {column.title} suggests that not every row counts"
        even = not marks and sheet.part != "target" and 2 * cells.count(word) < len(cells)  # as are three days
        chosen = sheet.ask(question, *some, every, place=sheet.body.place_of(cells.index(word)), even=even)
        sheet.leave(column)
    _filter(sheet, column, *chosen) if chosen else None
    return bool(chosen)
