"""Telling how a table of one side's lists is laid out."""

from dataclasses import replace

import numpy as np

from matchproof.market.errors import InputError
from matchproof.reading import vocabulary
from matchproof.reading.options import Told
from matchproof.reading.tables.cells import Table
from matchproof.reading.tables.guessing import headers, in_cells
from matchproof.reading.tables.guessing.body import Body
from matchproof.reading.tables.guessing.choices import Choices
from matchproof.reading.tables.guessing.evidence import Evidence
from matchproof.reading.tables.guessing.long_form import LongForm
from matchproof.reading.tables.guessing.matrix import Matrix, grids, refuse_two_ranks
from matchproof.reading.tables.numbers import is_number, number_in

# Enough of a reading to say who the participants are. `reading()` then settles the rest.
Outline = Choices | LongForm | Matrix


def outline(table: Table, told: Told, evidence: Evidence, lean_down: bool = False) -> Outline:
    """With `lean_down`, lists that could run either way run down."""
    if int(table.cells.lengths().max(initial=0)) < 2 and told.peek("lists-run") != "down":
        raise InputError(f"{table.origin}: no row has two cells; name the mark between them with --delimiter")
    table = _with_names(_aligned(table), told)
    top = 0 if told.peek("header") == "no" or table.whole_numbers is not None else headers.top_row(table)
    headed = Body(table, top, told)
    if _runs_down(headed, evidence, lean_down):
        return _turned(headed, evidence)
    layout = told.take("layout") or _layout(headed, evidence)
    if layout == "choices" and headers.has_title_alone(table, top, told, evidence):
        table, has_header = table.without_title(top), False
    elif layout == "choices":
        has_header = table.whole_numbers is not None or headers.choices_have_header(table, top, told, evidence)
    elif layout == "long":
        has_header = stated == "yes" if (stated := told.take("header")) else _long_has_header(headed)
    else:
        has_header = True
        if told.peek("header") == "yes":
            told.take("header")
    body = headed if has_header else Body(table, None, told)
    if not body.height:
        advice = told.advice("header", "no")
        raise InputError(f"{body.place}: there is nobody under this header; if it is not one, pass {advice}")
    headers.require_plain_rows(body)
    if layout == "choices":
        _require_named_rows(body)
        return Choices(body, evidence)
    return LongForm(body, evidence) if layout == "long" else Matrix(body, evidence)


def _aligned(table: Table) -> Table:
    """R's write.table gives its row numbers no header, not even a blank one."""
    lengths = table.cells.lengths()
    if table.delimiter == " " and len(table) > 1 and (lengths[1:] == lengths[0] + 1).all():
        numbers = table.texts(table.column(0, 1).tolist())
        if numbers == [str(n + 1) for n in range(len(numbers))] and not is_number(table.row(0)[0]):
            return table.with_cells(np.array([0]), 0, [""])
    return table


def _with_names(table: Table, told: Told) -> Table:
    """With --name-column none, participants are numbered from 1."""
    if told.peek("name-column") != "none":
        return table
    told.take("name-column")
    stated = told.take("header")
    headed = stated == "yes" if stated else not all(map(is_number, table.row(0).filled()))
    names = [str(number) for number in range(1 - headed, len(table) + 1 - headed)]
    width = int(table.cells.lengths().max())
    table = replace(table.with_cells(np.arange(len(table)), 0, names), margin=table.margin - 1)
    if headed:
        table.words[-len(table)] = told.part
        return table
    label = "{}" if told.peek("values") else "choice {}"
    return table.with_top_row([told.part, *(label.format(number + 1) for number in range(width))])


def _require_named_rows(body: Body) -> None:
    """Refuse rows of numbers that could as well be whole lists, or ranks, with no name in front."""
    table = body.table
    if body.labels or body.width < 3 or body.stated("name-column") or not body.is_numeric(0):
        return
    first = sorted(table.row(0).cells)
    if len(table) > 1 and all(sorted(table.row(row).cells) == first for row in range(1, min(len(table), 200))):
        raise InputError(
            f"{body.place}: every row has the same numbers, so the first may not be a name; pass "
            f"{body.told.advice('name-column', '1')} if it is, or {body.told.advice('name-column', 'none')} to number "
            "the rows from 1, with --values if the numbers are ranks or scores"
        )


def _runs_down(body: Body, evidence: Evidence, lean_down: bool) -> bool:
    if stated := body.told.take("lists-run"):
        return stated == "down"
    if body.told.peek("header") == "no" or body.told.peek("layout") in ("long", "matrix") or not body.height:
        return False
    if body.stated("name-column") or body.stated("choice-columns") or body.table.delimiter == ":":
        return False
    down = headers.runs_down(body, evidence)
    return lean_down if down is None else down


def _turned(body: Body, evidence: Evidence) -> Outline:
    told, table = body.told, body.table.transposed(body.header or 0)
    if told.peek("header") == "yes":
        told.take("header")
    labelled = headers.labels_rows(body) or not body.label(0) or vocabulary.is_name_header(body.label(0))
    names = table.texts(table.column(0, int(labelled)).tolist())
    for letter in "VX":  # What R calls columns that have no names.
        if names == [f"{letter}{n + 1}" for n in range(len(names))] and names[0] not in evidence.mentioned:
            numbers = {name: name[1:] for name in names}
            table = replace(table, words=[numbers.get(word, word) for word in table.words])
    turned = Body(table, 0 if labelled else None, told)
    if not turned.height:
        raise InputError(f"{body.place}: no column is headed by a participant")
    return Choices(turned, evidence)


def _long_has_header(body: Body) -> bool:
    top = body.table.row(body.header or 0)
    if not top[0] or any(map(vocabulary.values_named, top.cells)) or body.table.whole_numbers is not None:
        return True
    return bool(top[2]) and not (is_number(top[2]) or vocabulary.is_missing(top[2]) or vocabulary.ordinal(top[2]))


def _layout(body: Body, evidence: Evidence) -> str:
    if body.table.delimiter == ":":
        return "choices"
    if grids(body, evidence):
        return "matrix"
    labels = [label for label in map(body.label, body.kept) if not vocabulary.is_aside_header(label)]
    columns = [c for c in body.kept[:200] if not _is_clutter(body, c, evidence)]
    placed = [c for c in columns if body.holds_places(c) and not evidence.others.share_of(body.words(c))]
    # A lone numbered header over numbers, such as "rank (5 = best)", may explain a scale.
    numbered = [label for label in labels[:200] if vocabulary.choice_number(label) is not None]
    scale = len(columns) == 3 and numbered == [body.label(columns[2])] and not body.is_numeric(columns[1])
    if numbered and not placed and not (scale and body.is_numeric(columns[2])):
        return "choices"
    if _is_long(body, columns):
        return "long"
    if placed and not body.holds_places(0) and body.label(placed[0]) not in body.words(placed[0]):
        return "matrix"
    return _choices_or_matrix(body, columns, evidence)


def _is_clutter(body: Body, column: int, evidence: Evidence) -> bool:
    label = body.label(column)
    if body.is_index(column):
        return body.width > 1 and bool(body.sample(1)) and not body.is_numeric(1) and not body.holds_places(1)
    if label in evidence.others or (not column and not body.mostly(0, vocabulary.is_moment)):
        return False
    aside = vocabulary.is_aside_header(label) and not body.is_numeric(column)
    return bool(body.aside(column)) or aside or vocabulary.is_capacity_header(label)


def _is_long(body: Body, columns: list[int]) -> bool:
    labels = [body.label(column) for column in columns if body.label(column)]
    if not columns:
        return False
    first = next((c for c in columns if len(columns) <= 3 or not (body.is_serial(c) or body.aside(c))), columns[0])
    repeating = body.repeats(first) or body.label(first) in body.words(first)
    valued = [c for c in columns if vocabulary.values_named(body.label(c))]
    valued = [c for c in valued if body.is_numeric(c) or body.holds_places(c) or not body.sample(c)]
    if valued and not any(map(number_in, labels)) and (len(labels) == 3 or repeating):
        return True
    return len(columns) == 3 and repeating and (body.is_numeric(columns[2]) or body.holds_places(columns[2]))


def _after_names(body: Body, columns: list[int], evidence: Evidence) -> list[int]:
    """The columns that may hold the lists. Beside numbers, those of text that names nobody do not count."""
    rest = [c for c in columns[1:] if body.label(c) in evidence.others or not vocabulary.is_name_header(body.label(c))]
    numeric = [column for column in rest if body.is_numeric(column)]
    if not (len(numeric) > 1 or (numeric and evidence.complete)) or not body.label(rest[-1]):
        return rest
    if not all(is_number(body.label(c)) for c in numeric) and not (evidence.complete or body.told.peek("values")):
        return rest
    return [
        column
        for column in rest
        if column in numeric
        or vocabulary.speaks_of_choices(body.label(column))
        or evidence.others.share_of(body.words(column))
        or in_cells.best_separator(body, column, evidence.others)
    ]


def _choices_or_matrix(body: Body, columns: list[int], evidence: Evidence) -> str:
    told, corner, rest = body.told, body.label(0), _after_names(body, columns, evidence)
    if not rest or is_number(corner):
        return "choices"
    worded = [c for c in rest if body.label(c) and not is_number(body.label(c))]
    named = [c for c in worded if body.label(c) in evidence.others or body.label(c) in evidence.mentioned]
    valued = [c for c in named if body.is_numeric(c) and not vocabulary.is_identifier_header(body.label(c))]
    if valued and (2 * len(valued) > len(named) or corner not in evidence.mentioned):
        return "choices" if _lists_numbers(body, rest, evidence) else "matrix"
    refuse_two_ranks(body, [c for c in rest if not body.is_numeric(c)] if len(rest) > 1 else [])
    cells = [cell for column in rest for cell in body.sample(column)]
    numbers = [number for cell in cells if (number := number_in(cell)) is not None]
    if 2 * len(numbers) <= len(cells) or _lists_numbers(body, rest, evidence):
        return "choices"
    participant = corner in evidence.mentioned and not vocabulary.is_name_header(corner) and not worded
    fractions = any(number % 1 for number in numbers if abs(number) < 10**9)
    ids = evidence.complete and evidence.others.share_of(set(filter(is_number, cells))) == 1
    shown = (ids and (participant or (worded and not named))) or (body.corner_is_a_name() and not fractions)
    statement = told.statement("values")
    if shown and not (statement and (statement.part or worded)):
        return "choices"
    if fractions or told.peek("values") or worded:
        return "matrix"
    raise InputError(
        f"{body.place}: these numbers could be the ids of choices, or ranks or scores; "
        f"pass {told.advice('layout', 'choices')}, or {told.advice('values', 'ranks', 'scores')}"
    )


def _lists_numbers(body: Body, columns: list[int], evidence: Evidence) -> bool:
    """Whether a column of cells such as "2,1" holds lists of ids, not decimals."""
    return any(
        vocabulary.is_list_header(body.label(column))
        and body.label(column) not in evidence.others
        and (not evidence.complete or in_cells.best_separator(body, column, evidence.others))
        and any("," in cell for cell in body.sample(column))
        for column in columns
    )
