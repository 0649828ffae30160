"""Which row is the header, and whether the table may run down its columns."""

from collections import Counter
from copy import copy

from matchproof.market.errors import InputError
from matchproof.reading import cell_words, vocabulary
from matchproof.reading.doubts import Candidate, Inquiry
from matchproof.reading.guessing import SAMPLE, most
from matchproof.reading.guessing.columns import count_up, has_doubles, kind_of
from matchproof.reading.guessing.evidence import shape
from matchproof.reading.guessing.rows import leave_odd_rows
from matchproof.reading.guessing.sheet import Sheet
from matchproof.reading.options import SIDES
from matchproof.reading.tables.numbers import is_number
from matchproof.reading.tables.splitting import pieces_in

Grid = list[list[str]]


def frames(sheet: Sheet) -> list[Sheet]:
    """The table as it stands, turned on its side, or both."""
    table, told = sheet.table, sheet.told
    if not (rows := [table.texts(table.cells[row][:SAMPLE]) for row in range(min(len(table), SAMPLE))]):
        raise InputError(f"{table.origin}: the table is empty")
    width, lines = max(map(len, rows)), table.numbers[:SAMPLE].tolist()
    grid = [row + [""] * (width - len(row)) for row in rows]
    # Qualtrics heads its columns with ids, then with the questions, and then with a row for its own importer.
    if machine := next((k for k, row in enumerate(grid) if row[0].startswith('{"ImportId"')), 0):
        return [leave_odd_rows(sheet.frame(header=lines[machine - 1], skip=[lines[machine]]))]
    top = 0 if table.headed or told.peek("header") == "no" else _top_row(grid)
    down = _turned(sheet, grid[top:], lines[:top])
    if down and (told.peek("lists-run") or sheet.part == "capacities"):
        return [leave_odd_rows(down)]
    if _is_header(sheet, grid, top):
        sheet.frame(**_second_header(sheet, grid, top) or ({"header": lines[top]} if top else {}))
    else:
        sheet.frame(header=False, **({"skip": lines[:top]} if top and _is_title(sheet, grid[:top]) else {}))
    return [leave_odd_rows(each) for each in (sheet, down) if each]


def _top_row(grid: Grid) -> int:
    """The first row that could be a header. Those above it are narrower, as a title is, or are comments or seats."""
    widths = [sum(map(bool, row)) + (not row[0]) for row in grid]
    for number, row in enumerate(grid):
        widest = all(width < widths[number] for width in widths[:number])
        if widest and sum(map(vocabulary.heads_a_column, row)) > 1:
            return number
        if widest and 0 < number < len(grid) - 1 and vocabulary.is_capacity_header(row[0]):
            return number + 1
    return next((k for k, row in enumerate(grid) if widths[k] > 1 and not cell_words.is_comment(row[0])), 0)


def _signs(sheet: Sheet, row: list[str], below: Grid) -> Counter[str]:
    """Sure signs of a header are `worded` and `formed`, and of data `data`. Weak ones are `strange` and `known`.

    Numbers over numbers are `alike`, which counts only where nothing else does. A `slip` is a strange cell near a name.
    """
    signs, mentioned = Counter[str](), sheet.mentioned
    recurring = {cell for other in below if other != row for cell in other if cell}
    numbers = [numbered[1] for cell in row if not is_number(cell) and (numbered := vocabulary.numbered(cell))]
    unread = numbers[:2] == [1, 2] and not any(map(vocabulary.choice_number, row))  # A series in any language.
    signs["formed"] += unread and set(map(shape, row)).isdisjoint(map(shape, recurring))
    for place, (cell, *column) in enumerate(zip(row, *below, strict=True)):
        under = [word for word in dict.fromkeys(column) if word and not cell_words.is_missing(word)]
        kind, series = kind_of(under), _series(under)
        signs["worded"] += (not cell and not place) or (kind != "place" and vocabulary.heads_a_column(cell))
        if not cell or cell_words.is_missing(cell):
            continue
        again = cell in recurring and (kind == "text" or not mentioned.has(cell))  # A name may head its own ranks.
        if not is_number(cell) and (again or (kind == "text" and shape(cell) == series)):
            signs["data"] += 1
        elif kind == "number" and cell.isdecimal() and not most(under, str.isdecimal):
            signs["strange"] += 1  # A whole number over fractions may be a name over scores.
        elif kind not in ("text", "empty"):
            signs["formed" if kind_of([cell]) != kind else "alike" if kind in ("number", "place") else "data"] += 1
        elif not under:
            signs["alike"] += is_number(cell)
        elif (series and under[1:]) or mentioned.has_most(under):
            signs["known" if mentioned.has(cell) else "strange"] += 1
            signs["slip"] += not (mentioned.has(cell) or series) and mentioned.resembles(cell)
        elif mentioned.has_most(pieces := [piece for word in under for piece in pieces_in(word)]):
            listed = set(pieces_in(cell))
            signs["known" if listed & set(pieces) or (listed <= mentioned and " " not in cell) else "strange"] += 1
    return signs


def _series(cells: list[str]) -> str | None:
    """The shape that all the cells have, as do s1, s2 and s10."""
    return first if cells and "0" in (first := shape(cells[0])) and all(shape(c) == first for c in cells) else None


def _is_header(sheet: Sheet, grid: Grid, top: int) -> bool:
    row, told, table, place = grid[top], sheet.told, sheet.table, sheet.table.place(top)
    signs, statement, shown = _signs(sheet, row, grid[top + 1 :]), told.statement("header"), None
    if signs["worded"] > signs["data"] or (signs["worded"] and (not row[0] or vocabulary.heads_a_column(row[0]))):
        shown = True
    elif table.delimiter == ":" or bool(signs["data"]) != bool(signs["formed"]):
        shown = bool(signs["formed"]) and table.delimiter != ":"
    if table.headed or len(grid) == top + 1:
        return table.headed or told.says("header", "yes") or (bool(shown) and not told.says("header", "no"))
    if statement and (statement.part or sheet.part in SIDES or (shown is None and not signs["alike"] + signs["known"])):
        if statement.value == "yes" and shown is False and not (top or statement.part):
            problem = f"--header yes would leave out {row[0]!r}, who is a participant"
            raise InputError(f"{place}: {problem}; pass {told.advice('header', 'no')} for this file")
        return told.take("header") == "yes" and not (top and shown is False)  # Then it means the title.
    if shown is not None:
        return shown
    towards = signs["formed"] + signs["strange"]
    against = signs["data"] + signs["known"] + (signs["slip"] == towards == 1) + (signs["alike"] and not towards)
    yes, no = sheet.answer("it is a header", True, "header", "yes"), sheet.answer("it is data", False, "header", "no")
    answers = (yes, no) if towards > against or not against else (no, yes)
    question = f"the row that starts with {row[0]!r:.60} could be a header or data"
    if bool(against) == bool(towards):
        return bool(sheet.ask(question, *answers, place=place))
    return bool(sheet.inquiry.presume(sheet.part, place, question, answers, printed=bool(towards)))


def _is_title(sheet: Sheet, above: Grid) -> bool:
    """Rows of one cell over a table with no header are people with empty lists, unless they read as a title."""
    texts, place = [" ".join(filter(None, row)) for row in above], sheet.table.place(0)
    for line, (label, *counts) in zip(sheet.table.numbers.tolist(), map(str.split, texts), strict=False):
        if sheet.part == "receivers" and most(counts, str.isdecimal) and vocabulary.is_capacity_header(label):
            seats = Candidate("it holds the receivers' seats in order", {**sheet.block, "header": False, "row": line})
            sheet.more["capacities"] = sheet.ask(f"a row headed {label!r} stands above the table", seats, place=place)
    plain = sheet.part in SIDES and sheet.table.delimiter != ":"
    names = [text for text in texts if plain and " " not in text and not vocabulary.heads_a_column(text)]
    people = all(not is_number(text) and (sheet.mentioned.has(text) or text in names) for text in texts)
    answers = sheet.answer("a title", True, "header", "yes"), sheet.answer("a participant", False, "header", "no")
    question = f"{texts[0]!r:.60} could be a participant, or a title"
    return sheet.told.says("header", "yes") or (not people and bool(sheet.ask(question, *answers, place=place)))


def _second_header(sheet: Sheet, grid: Grid, top: int) -> dict[str, object]:
    signs = _signs(sheet, grid[top + 1], grid[top + 2 :]) if len(grid) > top + 2 else Counter()
    signed = signs["worded"] + signs["formed"]
    spanning = signed and "" in grid[top][1:] and all(grid[top + 1][1:][-1:])  # A question stands over its items.
    if signs["data"] or not (spanning or (signed > 1 and not signs["alike"] + signs["known"])):
        return {}
    (first, second), place = sheet.table.numbers[top : top + 2].tolist(), sheet.table.place(top + 1)
    header, data = Candidate("it is the header", {"header": second}), Candidate("it is a participant's row", {})
    skipped = Candidate("it is passed over, under the header", {"header": first, "skip": [second]})
    return dict(sheet.ask("this row looks like a second row of headers", header, skipped, data, place=place))


def _turned(across: Sheet, grid: Grid, title: list[int]) -> Sheet | None:
    """The table on its side, if the options say so, or distinct names head columns of other names or of seats."""
    told, mentioned, corner, edge = across.told, across.mentioned, grid[0][0], [row[0] for row in grid[1:]]
    ranked = kind_of(edge) == "place" or (count_up(edge) and vocabulary.speaks_of_choices(corner))
    labelled = numbered = ranked or (count_up(edge) and vocabulary.is_index_header(corner))
    if across.part == "capacities" or told.peek("lists-run"):
        labelled |= not corner or vocabulary.is_name_header(corner)
        labelled |= across.part == "capacities" and kind_of(edge) == "text" and not mentioned.resembles(corner)
    heads, columns = grid[0][labelled:], list(zip(*grid[1:], strict=True))[labelled:]
    lists = [[cell for cell in column if cell and not cell_words.is_missing(cell)] for column in columns]
    runs = told.take("lists-run") if across.part in SIDES else None
    if runs == "across" or not (runs or _may_run_down(across, heads, lists, numbered, ranked)):
        return None
    sheet = copy(across)
    sheet.block, sheet.inquiry, sheet.roles, sheet.more = dict(across.block), Inquiry(told.options.accept), {}, {}
    shared = not any(map(has_doubles, lists)) and any(set(lists[0]) & set(cells) for cells in lists[1:])
    sheet.listed, sheet.usual = set(), (labelled and shared) or all(map(is_number, heads))
    across.usual = not (labelled and shared)
    told.says("header", "yes")
    from_r = any(heads == [f"{letter}{n + 1}" for n in range(len(heads))] for letter in "VX")
    if heads and from_r and not mentioned.has(heads[0]):
        title, sheet.block["who"] = sheet.table.numbers[: len(title) + 1].tolist(), []  # R heads any table so.
    if not runs and not mentioned.has_any(heads):
        sheet.assume("each column is the list of whoever heads it")
    return sheet.frame(transpose=True, **({} if labelled else {"header": False}), **({"skip": title} if title else {}))


def _may_run_down(sheet: Sheet, heads: list[str], lists: Grid, numbered: bool, ranked: bool) -> bool:
    """Numbers could mostly run either way, and so run across unless the rows then name someone twice."""
    if not any(lists) or any(not head or vocabulary.heads_a_column(head) for head in heads):
        return False
    told, kinds = sheet.told, {kind_of(cells) for cells in lists if cells}
    if sheet.part == "capacities":
        named = most(heads, sheet.mentioned.resembles) and not any(map(is_number, heads))
        return named and "number" in kinds and max(map(len, lists)) == 1
    stated = told.peek("header") == "no" or told.peek("layout") in ("long", "matrix") or sheet.table.delimiter == ":"
    if stated or told.peek("name-column") or told.peek("choice-columns") or sheet.part not in SIDES:
        return False
    if kinds == {"number"} and all(map(str.isdecimal, heads)):
        return not any(map(has_doubles, (heads, *lists))) and most(list(zip(*lists[1:], strict=False)), has_doubles)
    named = len(heads) > (not numbered) and not has_doubles(heads) and not any(map(is_number, heads))
    if kinds == {"number"}:  # The corner must say that the rows are ranks, or this would be any matrix.
        return named and ranked and not any(map(has_doubles, lists)) and not told.peek("values")
    return named and kinds == {"text"} and all(map(set(heads).isdisjoint, lists))
