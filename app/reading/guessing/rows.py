"""Rows that would pass for participants or for matches, and may be neither."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import chain
from math import isclose

import numpy as np

from matchproof.market.wording import SHOWN
from matchproof.reading import cell_words, vocabulary
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing import SAMPLE, most
from matchproof.reading.guessing.columns import Column, kind_of
from matchproof.reading.guessing.sheet import Sheet
from matchproof.reading.options import SIDES
from matchproof.reading.tables.numbers import is_number, number_in


def _filter(sheet: Sheet, column: Column, key: str, words: Sequence[str]) -> None:
    sheet.block[key] = sheet.framing[key] = [*sheet.block.get(key, ()), {"column": column.reference, "is": words}]


def leave_odd_rows(sheet: Sheet) -> Sheet:
    """Those that files gather: comments, totals, limits, and the header again."""
    if not sheet.columns or len(sheet.body.rows) < 2:
        return sheet
    body, lead, odd = sheet.body, sheet.columns[0], defaultdict[tuple[Column, str], list[str]](list)
    first = next((column for column in sheet.columns if not (column.is_counter or column.stamped)), lead)
    if re.search("[#/]", "".join(lead.words)) and not most(lead.sample, cell_words.is_comment):
        odd[lead, "a comment"] = sorted(filter(cell_words.is_comment, lead.words))
    for column in sheet.columns[:SAMPLE] if body.labels else [first]:
        for word in dict.fromkeys(edges := column.cells[[0, 1, -2, -1]].texts()):
            if cell_words.is_total(word) or (column is first and word == edges[-1] and _sums_up(sheet, first)):
                odd[column, "a row of totals"].append(word)
            elif column is first and body.labels and vocabulary.is_limit_label(word):
                odd[column, "the seats" if vocabulary.is_capacity_header(word) else "a row of limits"].append(word)
    if first.label in first.words and not is_number(first.label) and any(c.says.role for c in sheet.columns):
        odd[first, "the header again"].append(first.label)
    for (column, what), words in (each for each in odd.items() if each[1]):
        row, seats = column.cells.texts().index(words[0]), what == "the seats" and not sheet.seats_apart
        gone = Candidate("it holds the seats" if seats and sheet.part in SIDES else "such rows do not count", True)
        if sheet.ask(f"{words[0]!r:.60} looks like {what}", gone, Candidate("it is data"), place=body.place_of(row)):
            if seats and sheet.part in SIDES:
                sheet.more["capacities"] = {**sheet.framing, "row": int(body.table.numbers[body.rows[row]])}
            _filter(sheet, column, "drop", words)
    return sheet.frame() if "drop" in sheet.block else sheet


def _sums_up(sheet: Sheet, names: Column) -> bool:
    """Whether the last row's numbers are the sums or means of those above, dwarf them, or stand under names."""
    cells = {c: c.cells[-1:].texts()[0] for c in sheet.columns[:SAMPLE] if not c.is_counter}
    last = {c: float(number) for c, cell in cells.items() if c is not names and (number := number_in(cell))}
    above = {c: [float(n) for n in map(number_in, c.cells[:-1][:SAMPLE].texts()) if n is not None] for c in last}
    # One column could add up by chance, unless it holds the seats.
    unlisted = not sheet.mentioned.has(name := cells.get(names, ""))
    seats = sheet.part != "proposers" and unlisted and sheet.mentioned.has_any(names.sample)
    if len(sheet.body.rows) < 3 or len(last) < 2 - seats or kind_of([name]) != "text":
        return False
    if not (numbers := [*chain(*above.values())]):
        return all(column.kind == "text" and column.label for column in last)
    averaged = all(map(float.is_integer, numbers)) and not all(map(float.is_integer, last.values()))
    means = averaged and all(round(last[c] - np.mean(above[c] or 0)) == 0 for c in last)
    sums = all(above[c][1:] and isclose(last[c], sum(above[c])) for c in last)
    dwarfs = len(last) > 1 and min(last.values()) > 2 * max(numbers) > 0
    return means or (sums and unlisted) or (dwarfs and (unlisted or bool(sheet.body.labels)))


def leave_void_rows(sheet: Sheet) -> None:
    """A column may mark rows as withdrawn or the like. Among results, so may any that sorts them into classes."""
    others, results = sheet.others, sheet.part == "target"
    for column in (c for c in sheet.free if not (c.kind == "text" and c.names(others))):
        if marks := [word for word in column.sample if cell_words.voids_row(column.label, word)]:
            marked = np.isin(column.cells.texts(), marks)
            filled = [c.filled[marked] for c in sheet.besides(column) if c.names(others)]
            if not results or np.sum(filled, axis=0).max(initial=0) > 1:  # Otherwise they pair nobody.
                ask_which_rows(sheet, column, marks)
        elif results and column.sample[1:] and vocabulary.may_decide(column.label, column.sample):
            ask_which_rows(sheet, column)
        elif results and _sorts_rows(column):
            ask_which_rows(sheet, column, presumed=True)


def _sorts_rows(column: Column) -> bool:
    classes = column.kind == "text" or set(column.sample) <= {"0", "1"}
    return classes and not column.says.nothing_to_read() and len(set(column.cells.codes.tolist())) > 1


def ask_which_rows(sheet: Sheet, column: Column, marks: Sequence[str] = (), presumed: bool = False) -> bool:
    """Whether some are left out. If all are `presumed` to count, that is asked only where the reading then fails."""
    cells, every = column.cells.texts(), sheet.answer("every row counts", None, "ignore-column", column.key)
    common = [word for word, _ in Counter(filter(None, cells)).most_common(SHOWN)]
    some = [Candidate(f"only rows with {word!r} count", ("keep", [word])) for word in common]
    some = [Candidate(f"rows with {' or '.join(map(repr, marks))} do not count", ("drop", marks))] if marks else some
    if presumed:
        fact = f"{column.title} sorts the rows into classes"
        chosen = sheet.inquiry.presume(sheet.part, sheet.table.origin, fact, [every, *some])
    else:
        question = f"{(word := (marks or common)[0])!r} in {column.title} suggests that not every row counts"
        # Of days or rounds, one is likelier only if it has half of the rows.
        ask = sheet.ask if marks or sheet.part == "target" or 2 * cells.count(word) >= len(cells) else sheet.toss
        chosen = ask(question, *some, every, place=sheet.body.place_of(cells.index(word)))
        sheet.free = sheet.besides(column)
    _filter(sheet, column, *chosen) if chosen else None
    return bool(chosen)
