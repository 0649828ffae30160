"""Which row may be the header, and whether the lists may run down the columns."""

from collections import Counter

from matchproof.market.errors import InputError
from matchproof.reading import cell_words, vocabulary
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing import SAMPLE, most
from matchproof.reading.guessing.columns import kind_of
from matchproof.reading.guessing.evidence import shape
from matchproof.reading.guessing.odd_rows import leave_odd_rows
from matchproof.reading.guessing.sheet import Sheet
from matchproof.reading.options import SIDES
from matchproof.reading.tables.numbers import is_number

Grid = list[list[str]]


def frames(sheet: Sheet) -> list[Sheet]:
    """Each framing that the table's first rows allow, the likeliest first."""
    table, told = sheet.table, sheet.told
    if not len(table):
        raise InputError(f"{table.origin}: the table is empty")
    rows = [table.texts(table.cells[row][:SAMPLE]) for row in range(min(len(table), SAMPLE))]
    width, lines = max(map(len, rows)), table.numbers[:SAMPLE].tolist()
    grid = [row + [""] * (width - len(row)) for row in rows]
    # Qualtrics heads its columns with ids, then with the questions, and then with a row for its own importer.
    if machine := next((k for k, row in enumerate(grid) if row[0].startswith('{"ImportId"')), 0):
        return [leave_odd_rows(sheet.frame(header=lines[machine - 1], skip=[lines[machine]]))]
    top = 0 if table.headed or told.peek("header") == "no" else _top_row(grid)
    runs = told.take("lists-run") if sheet.part in SIDES else "across"
    found = []
    for header, likely in (headers := {} if runs == "down" else _headers(sheet, grid, top)).items():
        found.append(each := sheet.again())
        each.sure, each.likely = len(headers) == 1, likely
        if header:
            each.frame(**_second_header(each, grid, top) or ({"header": lines[top]} if top else {}))
        else:
            each.frame(header=False, **({"skip": lines[:top]} if top and _is_title(each, grid[:top]) else {}))
    if runs == "down" or (not runs and _may_run_down(sheet, grid[top:])):
        found.append(down := _turned(sheet.again(), grid[top:], lines[:top]))
        down.likely = found[0].likely
        for each in found[:-1]:
            each.usual = not down.usual
    return list(map(leave_odd_rows, found))


def one_frame(sheet: Sheet) -> Sheet:
    """For a table that no other depends on."""
    found, inquiry = frames(sheet), sheet.inquiry
    question, answers = header_question(found[0])[0], [header_question(each)[1] for each in found]
    chosen: Sheet = found[0] if found[0].likely else inquiry.ask(sheet.part, found[0].body.place, question, answers)
    chosen.inquiry.take_in(inquiry)
    return owning_up(chosen)


def owning_up(sheet: Sheet) -> Sheet:
    if sheet.body.header is not None and not sheet.sure:
        sheet.assume(f"{sheet.table.unit} {sheet.table.numbers[sheet.body.header]} is a header, since it names nobody")
    return sheet


def header_question(sheet: Sheet) -> tuple[str, Candidate]:
    word = "no" if sheet.body.header is None else "yes"
    answer = sheet.answer("a header" if word == "yes" else "a participant's row", sheet, "header", word)
    first = sheet.body.table.row(int(sheet.body.rows[0] if sheet.body.header is None else sheet.body.header))
    return f"the row that starts with {first[0]!r:.60} could be a header", answer


def _top_row(grid: Grid) -> int:
    """The first row that could be a header. Those above it are narrower, as a title is."""
    widths = [sum(map(bool, row)) + (not row[0]) for row in grid]
    for number, row in enumerate(grid):
        if all(width < widths[number] for width in widths[:number]) and sum(map(vocabulary.heads_a_column, row)) > 1:
            return number
    return next((number for number, row in enumerate(grid) if widths[number] > 1 and not row[0].startswith("#")), 0)


def _signs(sheet: Sheet, row: list[str], below: Grid) -> Counter[str]:
    """Sure signs of a header are `worded` and `formed`, and of data `data`. Weak ones are `strange` and `alike`."""
    signs, mentioned = Counter[str](), sheet.evidence.mentioned
    recurring = {cell for other in below if other != row for cell in other}
    for place, (cell, *column) in enumerate(zip(row, *below, strict=True)):
        under = [word for word in dict.fromkeys(column) if word and not cell_words.is_missing(word)]
        kind, series = kind_of(under), _series(under)
        signs["worded"] += (not cell and not place) or (kind != "place" and vocabulary.heads_a_column(cell))
        if not cell or cell_words.is_missing(cell):
            continue
        if kind == "number" and cell.isdecimal() and not most(under, str.isdecimal):
            signs["strange"] += 1  # A whole number over fractions may be a name over scores.
        elif kind not in ("text", "empty"):
            signs["formed" if kind_of([cell]) != kind else "alike" if kind in ("number", "place") else "data"] += 1
        elif not is_number(cell) and (cell in recurring or shape(cell) == series):
            signs["data"] += 1
        elif (series and len(under) > 1) or mentioned.has_most(under) or (is_number(cell) and not under):
            signs["alike" if cell in mentioned or not under else "strange"] += 1
            signs["near"] += cell not in mentioned and not series and mentioned.resembles(cell)
    return signs


def _series(cells: list[str]) -> str | None:
    """The shape that all the cells have, as do s1, s2 and s10."""
    return first if cells and "0" in (first := shape(cells[0])) and all(shape(c) == first for c in cells) else None


def _headers(sheet: Sheet, grid: Grid, top: int) -> dict[bool, bool]:
    """Whether the top row is a header: each possible answer, and whether the signs favour it."""
    row, told, table = grid[top], sheet.told, sheet.table
    signs, statement = _signs(sheet, row, grid[top + 1 :]), told.statement("header")
    shown = None
    if signs["worded"] > signs["data"] or (signs["worded"] and (not row[0] or vocabulary.heads_a_column(row[0]))):
        shown = True
    elif table.delimiter == ":" or bool(signs["data"]) != bool(signs["formed"]):
        shown = bool(signs["formed"]) and table.delimiter != ":"
    if table.headed or len(grid) == top + 1:
        return {table.headed or told.says("header", "yes") or (bool(shown) and not told.says("header", "no")): True}
    if statement and (statement.part or sheet.part in SIDES or (shown is None and not signs["alike"])):
        if statement.value == "yes" and shown is False and top:
            return {False: True}  # It means the title.
        if statement.value == "yes" and shown is False and not statement.part:
            problem = f"--header yes would leave out {row[0]!r}, who is a participant"
            raise InputError(f"{table.place(top)}: {problem}; pass {told.advice('header', 'no')} for this file")
        return {told.take("header") == "yes": True}
    if shown is not None:
        return {shown: True}
    against, towards = signs["data"] + signs["alike"], signs["formed"] + signs["strange"]
    sure = bool(against) != bool(towards) and not signs["near"]
    return {against <= towards: sure, against > towards: False}


def _is_title(sheet: Sheet, above: Grid) -> bool:
    """Rows of one cell over a table with no header are people with empty lists, unless they read as a title."""
    names, place = [row[0] for row in above], sheet.table.place(0)
    if sheet.told.says("header", "yes"):
        return True
    plain = sheet.part in SIDES and sheet.table.delimiter != ":"
    if all(not is_number(name) and (name in sheet.evidence.mentioned or (plain and " " not in name)) for name in names):
        return False
    for line, name in zip(sheet.table.numbers.tolist(), names, strict=False):
        label, *counts = name.split()
        if sheet.part == "receivers" and most(counts, str.isdecimal) and vocabulary.is_capacity_header(label):
            seats = Candidate(
                "it holds the receivers' seats, in their order", {**sheet.block, "header": False, "row": line}
            )
            sheet.more["capacities"] = sheet.ask(f"{name!r:.60} stands above the table", seats, place=place)
    answers = sheet.answer("a title", True, "header", "yes"), sheet.answer("a participant", False, "header", "no")
    return bool(sheet.ask(f"{names[0]!r:.60} could be a participant, or a title", *answers, place=place))


def _second_header(sheet: Sheet, grid: Grid, top: int) -> dict[str, object]:
    signs = _signs(sheet, grid[top + 1], grid[top + 2 :]) if len(grid) > top + 2 else Counter()
    if signs["data"] or signs["alike"] or signs["worded"] + signs["formed"] < 2:
        return {}
    first, second = sheet.table.numbers[top : top + 2].tolist()
    header = Candidate("it is the header", {"header": second})
    skipped = Candidate("it is passed over, under the header", {"header": first, "skip": [second]})
    question, data = "this row looks like a second row of headers", Candidate("it is a participant's row", {})
    return dict(sheet.ask(question, header, skipped, data, place=sheet.table.place(top + 1)))


def _labels_its_rows(grid: Grid) -> bool:
    """Whether the first column numbers the choices of lists that run down the others."""
    corner, cells = grid[0][0], [row[0] for row in grid[1:]]
    counts = any(cells == [str(n + first) for n in range(len(cells))] for first in (0, 1))
    return (counts and (vocabulary.is_index_header(corner) or vocabulary.speaks_of_choices(corner))) or kind_of(
        cells
    ) == "place"


def _lists_down(grid: Grid) -> Grid:
    columns = list(zip(*grid[1:], strict=True))[_labels_its_rows(grid) :]
    return [[cell for cell in column if cell and not cell_words.is_missing(cell)] for column in columns]


def _may_run_down(sheet: Sheet, grid: Grid) -> bool:
    """Whether distinct names head columns of other names. Numbers could always run either way, and so run across."""
    told, heads = sheet.told, grid[0][_labels_its_rows(grid) :]
    across = told.peek("header") == "no" or told.peek("layout") in ("long", "matrix") or told.peek("name-column")
    if (
        across
        or told.peek("choice-columns")
        or sheet.table.delimiter == ":"
        or len(grid) < 2
        or not heads[1 - _labels_its_rows(grid) :]
    ):
        return False
    named = all(head and not is_number(head) and not vocabulary.heads_a_column(head) for head in heads)
    if not named or len(set(heads)) < len(heads):
        return False
    return all(kind_of(cells) in ("text", "empty") and set(heads).isdisjoint(cells) for cells in _lists_down(grid))


def _turned(sheet: Sheet, grid: Grid, title: list[int]) -> Sheet:
    sheet.told.says("header", "yes")
    labelled = _labels_its_rows(grid) or not grid[0][0] or vocabulary.is_name_header(grid[0][0])
    heads, (first, *rest) = grid[0][labelled:], _lists_down(grid) or [[]]
    unnamed = any(heads == [f"{letter}{n + 1}" for n in range(len(heads))] for letter in "VX")  # As R has them.
    if heads and unnamed and heads[0] not in sheet.evidence.mentioned:
        title, sheet.block["who"] = sheet.table.numbers[: len(title) + 1].tolist(), []
    if not sheet.told.peek("lists-run") and not sheet.evidence.mentioned.share_of(heads):
        sheet.assume("each column is the list of whoever heads it")
    once = all(len(set(cells)) == len(cells) for cells in (first, *rest))
    sheet.usual = labelled and once and any(set(first) & set(cells) for cells in rest)
    return sheet.frame(transpose=True, **({} if labelled else {"header": False}), **({"skip": title} if title else {}))
