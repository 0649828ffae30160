"""Which row is the header, whether lists run down the columns, and which rows are nobody's."""

from collections import Counter

import numpy as np

from matchproof.market.errors import InputError
from matchproof.reading import vocabulary
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing import SAMPLE, most
from matchproof.reading.guessing.evidence import shape
from matchproof.reading.guessing.sheet import Column, Sheet, kind_of
from matchproof.reading.options import SIDES
from matchproof.reading.tables.numbers import is_number, number_in

Grid = list[list[str]]


def frame(sheet: Sheet, lean_down: bool = False) -> None:
    """With `lean_down`, lists that could run either way run down."""
    table, told = sheet.table, sheet.told
    if not len(table):
        raise InputError(f"{table.origin}: the table is empty")
    rows = [table.texts(table.cells[row][:SAMPLE]) for row in range(min(len(table), SAMPLE))]
    grid, lines = [row + [""] * (max(map(len, rows)) - len(row)) for row in rows], table.numbers[:SAMPLE].tolist()
    top = 0 if table.headed or told.peek("header") == "no" else _top_row(grid)
    # Qualtrics heads its columns with ids, then with the questions, and then with a row for its own importer.
    if machine := next((k for k, row in enumerate(grid) if row[0].startswith('{"ImportId"')), 0):
        sheet.frame(header=lines[machine - 1], skip=[lines[machine]])
    elif sheet.part in SIDES and _runs_down(sheet, grid[top:], lean_down):
        _turn(sheet, grid[top:], lines[:top])
    elif table.headed or _has_header(sheet, grid, top):
        extra = _second_header(sheet, grid, top)
        sheet.frame(**extra or ({"header": lines[top]} if top else {}))
    else:
        sheet.frame(header=False, **({"skip": lines[:top]} if top and _is_title(sheet, grid[:top]) else {}))
    _leave_odd_rows(sheet)


def _top_row(grid: Grid) -> int:
    """The first row that could be a header. Those above it are narrower, as a title is."""
    widths = [sum(map(bool, row)) + (not row[0]) for row in grid]
    for number, row in enumerate(grid):
        if sum(map(vocabulary.heads_a_column, row)) > 1 and all(width < widths[number] for width in widths[:number]):
            return number
    return next((number for number, row in enumerate(grid) if widths[number] > 1 and not row[0].startswith("#")), 0)


def _signs(sheet: Sheet, row: list[str], below: Grid) -> Counter[str]:
    """A header is the row whose cells are not names, or not numbers, when those below it are."""
    signs, evidence = Counter[str](), sheet.evidence
    recurring = {cell for other in below if other != row for cell in other}
    for place, (cell, *column) in enumerate(zip(row, *below, strict=True)):
        under = [word for word in dict.fromkeys(column) if word and not vocabulary.is_missing(word)]
        kind, known = (
            kind_of(under),
            evidence.others if most(under, evidence.others.__contains__) else evidence.mentioned,
        )
        if not cell or vocabulary.is_missing(cell):
            signs["worded"] += not cell and not place
        elif (
            kind == "number"
            and cell in evidence.others
            and not (is_number(row[0]) or most(under, evidence.others.__contains__))
        ):
            signs["formed"] += 1
        elif kind == "number" and cell.isdecimal() and most(under, lambda word: "." in word or "," in word):
            signs["strange"] += 1  # A whole number over fractions may be a name over scores.
        elif kind not in ("text", "empty"):
            signs["formed" if kind_of([cell]) != kind else "alike" if kind in ("number", "place") else "data"] += 1
        elif is_number(cell) and kind == "empty":
            signs["alike"] += 1
        elif not is_number(cell) and (cell in recurring or cell in evidence.others or _of_a_series(cell, under)):
            signs["data"] += 1
        elif len(under) > 1 and _of_a_series(under[0], under) and cell not in evidence.mentioned:
            signs["strange"] += 1
        elif under and most(under, known.__contains__):
            signs["mentioned" if cell in known else "strange" if not known.resembles(cell) else "near"] += 1
        signs["worded"] += cell not in evidence.others and kind != "place" and vocabulary.heads_a_column(cell)
    if signs["strange"] and len(counted := [int(cell) for cell in row if cell.isdecimal() and len(cell) < 10]) > 1:
        signs["alike"] *= counted != sorted(set(counted))  # Numbers that only rise may head a matrix.
    return signs


def _of_a_series(cell: str, under: list[str]) -> bool:
    return "0" in shape(cell) and set(map(shape, under)) == {shape(cell)}


def _has_header(sheet: Sheet, grid: Grid, top: int) -> bool:
    row, told, place = grid[top], sheet.told, sheet.table.place(top)
    signs, statement = _signs(sheet, row, grid[top + 1 :]), told.statement("header")
    shown = None
    if signs["worded"] > signs["data"] or (signs["worded"] and (not row[0] or vocabulary.heads_a_column(row[0]))):
        shown = True
    elif sheet.table.delimiter == ":" or bool(signs["data"]) != bool(signs["formed"]):
        shown = bool(signs["formed"]) and sheet.table.delimiter != ":"
    if statement and (statement.part or sheet.part in SIDES or shown is None):
        if statement.value == "yes" and shown is False and top:
            return False  # It means the title.
        if statement.value == "yes" and shown is False and not statement.part and sheet.part in SIDES:
            advice = told.advice("header", "no")
            raise InputError(
                f"{place}: --header yes would leave out {row[0]!r}, who is a participant; pass {advice} for this file"
            )
        if shown is not None or not signs["alike"] or statement.part or sheet.part in SIDES:
            return told.take("header") == "yes"
    if shown is not None:
        return shown
    if signs["strange"] and not (signs["mentioned"] or signs["near"] or signs["alike"] or signs["data"]):
        sheet.assume(f"{sheet.table.unit} {sheet.table.numbers[top]} is a header, since it names nobody")
        return True
    if (signs["alike"] or signs["mentioned"]) and not (signs["strange"] or signs["formed"]):
        return False
    header, data = (
        Candidate(text, word == "yes", told.advice("header", word))
        for text, word in (("a header", "yes"), ("a participant's row", "no"))
    )
    first = signs["data"] + signs["mentioned"] + signs["near"] + signs["alike"] > signs["formed"] + signs["strange"]
    return bool(
        sheet.ask(
            f"the row that starts with {row[0]!r:.60} could be a header",
            *((data, header) if first else (header, data)),
            place=place,
        )
    )


def _is_title(sheet: Sheet, above: Grid) -> bool:
    """Rows of one cell over a table with no header are people with empty lists, unless they read as a title."""
    told, names = sheet.told, [row[0] for row in above]
    if told.peek("header") == "yes":
        return bool(told.take("header"))
    plain = sheet.part in SIDES and sheet.table.delimiter != ":"
    if all(name in sheet.evidence.mentioned or (plain and " " not in name) for name in names) and not any(
        map(is_number, names)
    ):
        return False
    for line, name in zip(sheet.table.numbers.tolist(), names, strict=False):
        label, *counts = name.split()
        if (
            sheet.part == "receivers"
            and counts
            and vocabulary.is_capacity_header(label)
            and all(map(str.isdecimal, counts))
        ):
            seats = Candidate(
                "it holds the receivers' seats, in their order", {**sheet.block, "header": False, "row": line}
            )
            sheet.more["capacities"] = sheet.ask(
                f"{name!r:.60} stands above the table", seats, place=sheet.table.place(0)
            )
    title, people = (
        Candidate("a title", True, told.advice("header", "yes")),
        Candidate("a participant", False, told.advice("header", "no")),
    )
    return bool(
        sheet.ask(f"{names[0]!r:.60} could be a participant, or a title", title, people, place=sheet.table.place(0))
    )


def _second_header(sheet: Sheet, grid: Grid, top: int) -> dict[str, object]:
    if len(grid) < top + 3:
        return {}
    signs, (first, second) = _signs(sheet, grid[top + 1], grid[top + 2 :]), sheet.table.numbers[top : top + 2].tolist()
    if signs["data"] or signs["alike"] or signs["mentioned"] or signs["worded"] + signs["formed"] < 2:
        return {}
    keys: dict[str, object] = sheet.ask(
        "this row looks like a second row of headers",
        Candidate("it is the header", {"header": second}),
        Candidate("it is passed over, under the header", {"header": first, "skip": [second]}),
        Candidate("it is a participant's row", {}),
        place=sheet.table.place(top + 1),
    )
    return keys


def _labels_its_rows(grid: Grid) -> bool:
    """Whether the first column numbers the choices of lists that run down the others."""
    corner, cells = grid[0][0], [row[0] for row in grid[1:]]
    counts = any(cells == [str(n + first) for n in range(len(cells))] for first in (0, 1))
    return kind_of(cells) == "place" or (
        counts and (vocabulary.is_index_header(corner) or vocabulary.speaks_of_choices(corner))
    )


def _runs_down(sheet: Sheet, grid: Grid, lean_down: bool) -> bool:
    told, evidence = sheet.told, sheet.evidence
    if stated := told.take("lists-run"):
        return stated == "down"
    across = told.peek("header") == "no" or told.peek("layout") in ("long", "matrix") or told.peek("name-column")
    if across or told.peek("choice-columns") or sheet.table.delimiter == ":" or len(grid) < 2:
        return False
    labelled = _labels_its_rows(grid)
    heads = grid[0][labelled:]
    cells = list(zip(*grid[1:], strict=True))[labelled:]
    columns = [{cell for cell in column if cell and not vocabulary.is_missing(cell)} for column in cells]
    if not heads or not all(heads) or len(set(heads)) < len(heads) or any(map(is_number, heads)):
        return False
    if any(kind_of(list(column)) not in ("text", "empty") or not column.isdisjoint(heads) for column in columns):
        return False
    named = most(heads, (evidence.listed or evidence.mentioned).__contains__) and not any(
        map(vocabulary.ordinal, heads)
    )
    if any(map(vocabulary.may_head_a_column, heads)) and not (named and evidence.declared):
        return False
    if not named and any(
        evidence.listed and most(column, evidence.listed.__contains__) for column in columns if column
    ):
        return False  # The owners stand in a column, not at the heads.
    if evidence.declared and all(most(column, evidence.others.__contains__) for column in columns if column):
        once = all(
            len(set(c) & column) == sum(map(column.__contains__, c)) for c, column in zip(cells, columns, strict=True)
        )
        return not evidence.others.share_of(heads) and (named or not labelled or once)
    # Read across, the first column would be participants who are also their own choices.
    return (
        (labelled and (named or len(heads) > 1)) or any(not columns[0].isdisjoint(c) for c in columns[1:]) or lean_down
    )


def _turn(sheet: Sheet, grid: Grid, title: list[int]) -> None:
    if sheet.told.peek("header") == "yes":
        sheet.told.take("header")
    labelled = _labels_its_rows(grid) or not grid[0][0] or vocabulary.is_name_header(grid[0][0])
    heads, lines = grid[0][labelled:], sheet.table.numbers.tolist()
    unnamed = any(heads == [f"{letter}{n + 1}" for n in range(len(heads))] for letter in "VX")  # As R has them.
    if heads and unnamed and heads[0] not in sheet.evidence.mentioned:
        title, sheet.block["who"] = lines[: len(title) + 1], []
    if not sheet.told.peek("lists-run") and not sheet.evidence.listed.share_of(heads):
        sheet.assume("each column is the list of whoever heads it")
    sheet.frame(transpose=True, **({} if labelled else {"header": False}), **({"skip": title} if title else {}))


def drop_rows(sheet: Sheet, column: Column, words: list[str], key: str = "drop") -> None:
    sheet.frame(**{key: [*sheet.block.get(key, ()), {"column": column.references[0], "is": words}]})


def _leave_odd_rows(sheet: Sheet) -> None:
    """Those that spreadsheets gather, which would pass for participants: the header again, totals, and limits."""
    if not sheet.body.labels or not sheet.columns or len(sheet.body.rows) < 2:
        return
    body, first = sheet.body, next((column for column in sheet.columns if not column.is_counter), sheet.columns[0])
    edges = [
        (c, c.cells.words[code]) for c in sheet.columns[:SAMPLE] for code in c.cells.codes[[0, 1, -2, -1]].tolist()
    ]
    again = [first.label] * (
        first.label in first.words and not is_number(first.label) and any(map(vocabulary.heads_a_column, body.labels))
    )
    odd = [
        (c, word) for c, word in edges if vocabulary.is_total(word) or (c is first and vocabulary.is_limit_label(word))
    ]
    odd += [(first, first.cells.words[first.cells.codes[-1]])] * _sums_up(sheet)
    for column, word in dict.fromkeys([*((first, word) for word in again), *odd]):
        row = column.cells.texts().index(word)
        seats = vocabulary.is_capacity_header(word) and not sheet.evidence.seats_apart and sheet.part in SIDES
        what = (
            "the header again"
            if word in again
            else "a row of limits"
            if vocabulary.is_limit_label(word)
            else "a row of totals"
        )
        dropped = Candidate("it holds the seats" if seats else "it does not count", True)
        if sheet.ask(
            f"{word!r} looks like {what}", dropped, Candidate("it is a participant", False), place=body.place_of(row)
        ):
            if seats:
                sheet.more["capacities"] = {**sheet.framing, "row": int(body.table.numbers[body.rows[row]])}
            drop_rows(sheet, column, [word])


def _sums_up(sheet: Sheet) -> bool:
    """Whether every number of the last row is over twice any above it, in several columns."""
    columns = [c for c in sheet.columns[1:SAMPLE] if c.kind == "number" and not c.is_counter and c.numbers[-1] > 0]
    above = [number_in(c.cells.words[k]) or 0 for c in columns for k in set(c.cells.codes[:-1][:SAMPLE].tolist())]
    return len(columns) > 1 and len(sheet.body.rows) > 2 and int(min(c.numbers[-1] for c in columns)) > 2 * max(above)


def leave_void_rows(sheet: Sheet) -> None:
    """A column may mark rows as withdrawn or the like. In a table of results, any yes and no or status may."""
    for index in [column.index for column in sheet.free]:
        column = Column(sheet.body, index)
        marks = [word for word in column.sample if vocabulary.voids_row(column.label, word)]
        decisive = (
            sheet.part == "target" and len(column.sample) > 1 and vocabulary.may_decide(column.label, column.sample)
        )
        if (not marks and not decisive) or any(word in sheet.evidence.others for word in column.sample):
            continue
        marked = np.isin(cells := column.cells.texts(), marks)
        filled = [
            c.cells.codes[marked] != 0 for c in sheet.columns if c.index != index and c.names(sheet.evidence.others)
        ]
        if marks and sheet.part == "target" and np.sum(filled, axis=0).max(initial=0) < 2:
            continue  # The marked rows pair nobody.
        common = [word for word, _ in Counter(filter(None, cells)).most_common(3)]
        choice = sheet.ask(
            f"{(marks or common)[0]!r} in {column.title} suggests that not every row counts",
            *[Candidate(f"rows with {' or '.join(map(repr, marks))} do not count", ("drop", marks))] * bool(marks),
            *(Candidate(f"only rows with {word!r} count", ("keep", [word])) for word in common if not marks),
            Candidate("every row counts", None, sheet.told.advice("ignore-column", column.key)),
            place=sheet.body.place_of(int(marked.argmax())),
        )
        if choice:
            drop_rows(sheet, column, choice[1], choice[0])
