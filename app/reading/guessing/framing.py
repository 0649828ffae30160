"""Which row is the header, and whether the table may run down its columns."""

from collections import Counter

from matchproof.market.errors import InputError
from matchproof.reading import cell_words, vocabulary
from matchproof.reading.doubts import Candidate, Doubt
from matchproof.reading.guessing import SAMPLE, has_doubles, most
from matchproof.reading.guessing.columns import count_up, kind_of
from matchproof.reading.guessing.known import Known, shape
from matchproof.reading.guessing.rows import leave_odd_rows
from matchproof.reading.guessing.sheet import Sheet
from matchproof.reading.options import SIDES
from matchproof.reading.tables.cells import Table
from matchproof.reading.tables.numbers import is_number
from matchproof.reading.tables.splitting import pieces_in

Grid = list[list[str]]


def frames(sheet: Sheet) -> list[Sheet]:
    """The table as it stands, turned on its side, or both."""
    table, told = sheet.table, sheet.told
    if not (grid := table.corner(SAMPLE)):
        raise InputError(f"{table.origin}: the table is empty")
    lines = table.numbers[:SAMPLE].tolist()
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


def ends_in_numbers(table: Table) -> bool:
    """Whether rows of uneven length each end in their only number, as lists do that seats or a grade follow."""
    rows = [list(filter(None, row[1:])) for row in table.corner(SAMPLE)]
    return len(set(map(len, rows))) > 1 and all(row and list(filter(is_number, row)) == row[-1:] for row in rows)


def _top_row(grid: Grid) -> int:
    """The first row that could be a header. Those above it are narrower, as a title is, or are comments or seats."""
    widths = [sum(map(bool, row)) + (not row[0]) for row in grid]
    for number, row in (pair for pair in enumerate(grid) if widths[pair[0]] > max(widths[: pair[0]], default=0)):
        if sum(map(vocabulary.heads_a_column, row)) > 1:
            return number
        if 0 < number < len(grid) - 1 and vocabulary.is_capacity_header(row[0]):
            return number + 1
    return next((k for k, row in enumerate(grid) if widths[k] > 1 and not cell_words.is_comment(row[0])), 0)


def _sign(cell: str, under: list[str], recurring: set[str], mentioned: Known) -> str:
    """A header is unlike the cells under it: surely by its form, or perhaps by being no name where those are."""
    kind, shapes = kind_of(under), set(map(shape, under))
    series = kind == "text" and len(shapes) == 1 and "0" in min(shapes)  # as are s1, s2 and s10
    if not is_number(cell) and cell in recurring and (kind == "text" or not mentioned.has(cell)):
        return "data"
    if series and shape(cell).rstrip("0_ -") == min(shapes).rstrip("0_ -"):
        return "data" if shape(cell) in shapes else "header"
    if kind == "number" and cell.isdecimal() and not most(under, str.isdecimal):
        return "perhaps header"  # A whole number over fractions may be a name over scores.
    if kind not in ("text", "empty"):
        return "header" if kind_of([cell]) != kind else "number" if kind in ("number", "place") else "data"
    if (series and under[1:]) or mentioned.has_most(under):
        return "perhaps data" if mentioned.has(cell) else "slip" if mentioned.resembles(cell) else "perhaps header"
    if mentioned.has_most(pieces := [piece for word in under for piece in pieces_in(word)]):
        listed = set(pieces_in(cell))
        return "perhaps data" if listed & set(pieces) or (listed <= mentioned and " " not in cell) else "perhaps header"
    return "number" if is_number(cell) and not under else ""


def _signs(sheet: Sheet, row: list[str], below: Grid) -> Counter[str]:
    signs, recurring = Counter[str](), {cell for other in below if other != row for cell in other if cell}
    numbers = [numbered[1] for cell in row if not is_number(cell) and (numbered := vocabulary.numbered(cell))]
    signs["header"] += numbers[:2] == [1, 2] and set(map(shape, row)).isdisjoint(map(shape, recurring))
    for cell, *column in zip(row, *below, strict=True):
        under = [word for word in dict.fromkeys(column) if word and not cell_words.is_missing(word)]
        signs["word"] += vocabulary.heads_a_column(cell) and kind_of(under) != "place"
        signs[_sign(cell, under, recurring, sheet.mentioned)] += bool(cell) and not cell_words.is_missing(cell)
    return signs


def _is_header(sheet: Sheet, grid: Grid, top: int) -> bool:
    row, told, table, place = grid[top], sheet.told, sheet.table, sheet.table.place(top)
    signs, statement, shown = _signs(sheet, row, grid[top + 1 :]), told.statement("header"), None
    if not row[0] or signs["word"] > signs["data"] or (signs["word"] and vocabulary.heads_a_column(row[0])):
        shown = True
    elif table.delimiter == ":" or bool(signs["data"]) != bool(signs["header"]):
        shown = bool(signs["header"]) and table.delimiter != ":"
    if table.headed or len(grid) == top + 1:
        return table.headed or told.says("header", "yes") or bool(signs["word"] and not told.says("header", "no"))
    towards, against = signs["header"] + signs["perhaps header"], signs["data"] + signs["perhaps data"]
    against += (signs["number"] or signs["slip"]) and not towards
    if statement and (statement.part or sheet.part in SIDES or (shown is None and not against)):
        if statement.value == "yes" and shown is False and not (top or statement.part):
            problem = f"--header yes would leave out {row[0]!r}, who is a participant"
            raise InputError(f"{place}: {problem}; pass {told.advice('header', 'no')} for this file")
        return told.take("header") == "yes" and not (top and shown is False)  # Then it means the title.
    yes, no = sheet.answer("it is a header", True, "header", "yes"), sheet.answer("it is data", False, "header", "no")
    answers = (yes, no) if towards > against or not against else (no, yes)
    question = f"the row that starts with {row[0]!r:.60} could be a header or data"
    if shown is None and bool(against) != bool(towards):
        return bool(sheet.inquiry.presume(Doubt(sheet.part, place, question, answers), printed=bool(towards)))
    return bool(sheet.ask(question, *answers, place=place) if shown is None else shown)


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
    signed = signs["word"] + signs["header"]
    spanning = signed and "" in grid[top][1:] and all(grid[top + 1][1:][-1:])  # A question stands over its items.
    if signs["data"] or not (spanning or (signed > 1 and not signs["number"] + signs["perhaps data"])):
        return {}
    (first, second), place = sheet.table.numbers[top : top + 2].tolist(), sheet.table.place(top + 1)
    header, data = Candidate("it is the header", {"header": second}), Candidate("it is a participant's row", {})
    skipped = Candidate("it is passed over, under the header", {"header": first, "skip": [second]})
    return dict(sheet.ask("this row looks like a second row of headers", header, skipped, data, place=place))


def _turned(across: Sheet, grid: Grid, title: list[int]) -> Sheet | None:
    """The table on its side, if the options say so, or distinct names head columns of other names or of seats."""
    told, mentioned, corner, edge = across.told, across.mentioned, grid[0][0], [row[0] for row in grid[1:]]
    ranked = kind_of(edge) == "place" or (count_up(edge) and vocabulary.speaks_of_choices(corner))
    labelled = ranked or (count_up(edge) and vocabulary.is_index_header(corner))
    if across.part == "capacities" or told.peek("lists-run"):
        labelled |= not corner or vocabulary.is_name_header(corner)
    heads, columns = grid[0][labelled:], list(zip(*grid[1:], strict=True))[labelled:]
    lists = [[cell for cell in column if cell and not cell_words.is_missing(cell)] for column in columns]
    runs = told.take("lists-run") if across.part in SIDES else None
    if runs == "across" or not (runs or _may_run_down(across, heads, lists, ranked)):
        return None
    sheet = across.twin()
    shared = not any(map(has_doubles, lists)) and any(set(lists[0]) & set(cells) for cells in lists[1:])
    sheet.usual, across.usual = (labelled and shared) or all(map(is_number, heads)), not (labelled and shared)
    told.says("header", "yes")
    if (
        heads
        and not mentioned.has(heads[0])
        and any(count_up([h.removeprefix(x) for h in heads]) for x in "VX" if x in heads[0])
    ):
        title, sheet.block["who"] = sheet.table.numbers[: len(title) + 1].tolist(), []  # R heads any table V1, V2.
    if not runs and not mentioned.has_any(heads):
        sheet.assume("each column is the list of whoever heads it")
    return sheet.frame(transpose=True, **({} if labelled else {"header": False}), **({"skip": title} if title else {}))


def _may_run_down(sheet: Sheet, heads: list[str], lists: Grid, ranked: bool) -> bool:
    """Numbers could mostly run either way, and so run across unless the rows then name someone twice."""
    told, kinds = sheet.told, {kind_of(cells) for cells in lists if cells}
    if not heads[1:] or has_doubles(heads) or any(not head or vocabulary.heads_a_column(head) for head in heads):
        return False
    if sheet.part == "capacities":
        named = most(heads, sheet.mentioned.resembles) and not any(map(is_number, heads))
        return named and "number" in kinds and max(map(len, lists)) == 1
    stated = told.peek("header") == "no" or told.peek("layout") in ("long", "matrix") or sheet.table.delimiter == ":"
    if stated or sheet.part not in SIDES or any(map(told.peek, ("name-column", "choice-columns", "values"))):
        return False
    if kinds == {"number"} and not any(map(has_doubles, lists)):
        return ranked or (all(map(str.isdecimal, heads)) and most(list(zip(*lists[1:], strict=False)), has_doubles))
    return kinds == {"text"} and not any(map(is_number, heads)) and all(map(set(heads).isdisjoint, lists))
