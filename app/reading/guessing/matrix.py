"""Names down and across, with ranks or scores within. A form's grid is one, headed as "Question [item]"."""

import re
from collections import defaultdict

import numpy as np

from matchproof.market.errors import InputError
from matchproof.reading import vocabulary
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing import SAMPLE, most, values
from matchproof.reading.guessing.owners import give_owner, likeliest_owner, stated_owner
from matchproof.reading.guessing.seats import ask_about_seats, take_plain_seats
from matchproof.reading.guessing.sheet import Column, Sheet

_TWO_RANKS = re.compile(r"\(?([0-9]{1,6})\s*[,;/|]\s*([0-9]{1,6})\)?")

Items = dict[Column, str]


def grids(sheet: Sheet) -> dict[str, Items]:
    """Columns of values whose headers are one question around each one's name, by question."""
    found: dict[str, Items] = defaultdict(dict)
    known = sheet.evidence.others
    for column in sheet.free:
        for question, item in vocabulary.items_in(column.label) if column.label not in known else ():
            if not vocabulary.ordinal(item) and (column.valued or not column.sample):
                found[question][column] = item
    found = {question: items for question, items in found.items() if any(column.valued for column in items)}
    naming = {question: items for question, items in found.items() if most(items.values(), known.__contains__)}
    found = {
        q: items
        for q, items in found.items()
        if q in naming or not (vocabulary.numbered(next(iter(items)).label) and all(c.names(known) for c in items))
    }
    bracketed = [question for question in found if question.endswith("]")]
    if naming or (sheet.evidence.declared and not bracketed):
        return naming
    lone = bracketed if len(bracketed) == 1 else []
    return {
        q: items
        for q, items in found.items()
        if (len(items) > 1 or q in lone) and not all(c.label in sheet.evidence.mentioned for c in items)
    }


def matrix(sheet: Sheet) -> None:
    evidence, stated = sheet.evidence, sheet.stated("choice-columns")
    question, items = _grid(sheet, stated)
    rest = [column for column in sheet.free if column not in items and column not in stated]
    leading = [c for c in rest if c.kind not in ("moment", "address") and not (c.is_index and c.is_counter)][:1]
    leading = [column for column in leading if column.is_counter and not column.label.isdecimal()]
    nameable = [c for c in rest if items or c in (rest[0], *leading) or not c.valued or _is_identifier(sheet, c)]
    nameable = [column for column in nameable if column.label not in evidence.others] or nameable
    numbered = sheet.told.peek("name-column") == "none"
    name = None if numbered else stated_owner(sheet) or likeliest_owner(sheet, nameable)
    rest = [column for column in rest if name is None or column.index not in name.parts]
    if stated or not items:
        heads = (c for c in stated or rest if stated or _holds_values(sheet, c))
        items = {c: items.get(c, c.label) or ("" if sheet.body.labels else str(k + 1)) for k, c in enumerate(heads)}
    own = name is None or _row_side(sheet, name, items, bool(question)) == sheet.part
    known = evidence.others if own else evidence.own
    if known and (evidence.declared or not own) and not stated and known.share_of(items.values()):
        items = {column: item for column, item in items.items() if item in known or _is_stranger(sheet, column, items)}
    if name and not (stated or question):
        items = {column: item for column, item in items.items() if item in known or _counts(sheet, column, name)}
    sheet.take(*items)
    if own:
        give_owner(sheet, [column for column in nameable if column not in items])
        sheet.listed = set(items.values())
        take_plain_seats(sheet)
    else:
        assert name is not None
        sheet.owners, sheet.listed = set(items.values()), sheet.give("whom", name).words
    if not items:
        raise InputError(f"{sheet.body.place}: no column holds ranks or scores; give them to --choice-columns")
    plain = all(item == column.label or not column.label for column, item in items.items())
    sheet.block["across"] = (
        [c.references[0] for c in items] if plain else {item: c.references[0] for c, item in items.items()}
    )
    if len(sheet.block["across"]) < len(items):
        raise InputError(f"{sheet.body.place}: two columns stand for one participant; give one set to --choice-columns")
    if "row" in sheet.more.get("capacities", ()):
        sheet.more["capacities"]["across"] = sheet.block["across"]
    _order(sheet, list(items), question, own)
    ask_about_seats(sheet, None) if own == (sheet.part == "receivers") else None


def _counts(sheet: Sheet, column: Column, name: Column) -> bool:
    """Numbers to the left of the names are more often about the row than about whoever would head them."""
    if column.index > name.index or not sheet.body.labels or column.label in sheet.evidence.mentioned:
        return True
    left_out = Candidate("it is left out", False, sheet.told.advice("ignore-column", column.key))
    return bool(sheet.ask(f"{column.title} stands before the names", left_out, Candidate("it is a participant", True)))


def _order(sheet: Sheet, columns: list[Column], question: str, own: bool) -> None:
    refuse_two_ranks(sheet, columns)
    words = values.prepare(sheet, columns)
    grid = np.stack([column.numbers[:SAMPLE] for column in columns[:SAMPLE]], axis=int(own))
    lists = [[number for number in row if number > 0] for row in grid.tolist()]
    whole = all(word.isdecimal() for word in words)
    like_ranks = whole and most(lists, lambda row: sorted(row) == list(range(1, len(row) + 1)))
    like_ranks |= (
        whole
        and max(len(columns), len(sheet.body.rows)) > SAMPLE
        and most(lists, lambda row: len(set(row)) == len(row))
    )
    best = values.best_of(sheet, columns, vocabulary.values_asked_for(question), like_ranks)
    from_zero = bool(((grid == 0).sum(axis=1) == 1).all())
    sheet.block["order"] = [values.first_key(sheet, words, best, best == "lowest", from_zero)]


def _grid(sheet: Sheet, stated: list[Column]) -> tuple[str, Items]:
    found = {q: items for q, items in grids(sheet).items() if not stated or not items.keys().isdisjoint(stated)}
    plain = {column: column.label for column in sheet.free if column.valued and column.label in sheet.evidence.others}
    unsure = not sheet.evidence.others and any(
        not q.endswith("]") and not vocabulary.values_asked_for(q) for q in found
    )
    if len(found) + bool(plain or unsure) < 2 or stated:
        return next(iter(found.items()), ("", {}))
    ranked = sorted(
        found.items(),
        key=lambda pair: (not any(c.kind == "place" for c in pair[1]), not vocabulary.values_asked_for(pair[0])),
    )
    keys = [",".join(str(sheet.body.position(column.index)) for column in items) for _, items in ranked]
    candidates = [
        Candidate(f"those like {next(iter(pair[1])).label!r:.80}", pair, sheet.told.advice("choice-columns", key))
        for pair, key in zip(ranked, keys, strict=True)
    ]
    whole = [Candidate("those whose whole header is a name", ("", plain))] * bool(plain or unsure)
    chosen: tuple[str, Items] = sheet.ask("several sets of columns could give the lists", *candidates, *whole)
    return chosen


def _is_identifier(sheet: Sheet, column: Column) -> bool:
    """By its header, or because it holds long numbers, each once, where the last column does not."""
    if column.label in sheet.evidence.others:
        return False
    last = max((c for c in sheet.free if c.valued), key=lambda c: c.index, default=column)
    long = column.sample and not column.repeats and all(word.isdecimal() for word in column.sample)
    stands_out = long and min(map(len, column.sample)) > max(map(len, last.sample), default=0) + 2
    return bool(stands_out or vocabulary.heads_names(column.label, None))


def _holds_values(sheet: Sheet, column: Column) -> bool:
    label = column.label
    if sheet.body.labels and column.index >= len(sheet.body.labels):
        return False  # Reading the table refuses it.
    if label in sheet.evidence.others or not label:
        return not (column.is_index and column.is_counter)
    if vocabulary.is_total(label) or vocabulary.is_limit_label(label) or _is_identifier(sheet, column):
        return False
    # One number is enough, so that a column with a slip in it is an error rather than left out.
    numeric = column.kind == "text" and (
        any(word[0].isdecimal() for word in column.sample) or label in sheet.evidence.mentioned
    )
    return column.valued or ((numeric or not column.sample) and not vocabulary.is_aside_header(label))


def _is_stranger(sheet: Sheet, column: Column, items: Items) -> bool:
    """A column whose heading is not declared is nobody's. If it seems meant as one, reading it gives the error."""
    known = sheet.evidence.others if sheet.evidence.others.share_of(items.values()) else sheet.evidence.own
    if not column.sample or vocabulary.is_aside_header(column.label):
        return False
    if not column.label or (known.resembles(items[column]) and not known.names <= set(items.values())):
        return True
    if sheet.part == "receivers" and known.names <= set(items.values()):
        return False  # It may be the seats, which is asked later.
    left = Candidate("it is nobody's, and is left out", False, sheet.told.advice("ignore-column", column.key))
    return bool(
        sheet.ask(
            f"{column.title} holds numbers, and its heading is not a declared name",
            left,
            Candidate("it is a participant's", True),
        )
    )


def _row_side(sheet: Sheet, name: Column, items: Items, is_form: bool) -> str:
    told, evidence, heads = sheet.told, sheet.evidence, set(items.values())
    if stated := told.take("rows"):
        return stated
    down, across = (evidence.others.share_of(names) for names in (name.words, heads))
    if (down == 1) != (across == 1) or min(down, across) == 0 < max(down, across):
        return sheet.other_side if down > across else sheet.part
    if side := vocabulary.side_named(name.label):
        return side
    for known, side in ((evidence.others, sheet.other_side), (evidence.own, sheet.part)):
        if (name.words == known.names) != (heads == known.names):
            return side if name.words == known.names else ({sheet.part, sheet.other_side} - {side}).pop()
    # Whoever answers a form ranks its items, and a DataFrame has a row for each owner as an array does.
    if is_form or (sheet.table.headed and not sheet.table.delimiter) or any(column.kind == "place" for column in items):
        return sheet.part
    sides = (Candidate(f"the {side}", side, told.advice("rows", side)) for side in (sheet.part, sheet.other_side))
    return str(sheet.ask("either side could be the rows", *sides))


def refuse_two_ranks(sheet: Sheet, columns: list[Column]) -> None:
    """Textbooks put both sides' ranks in one cell, as "1,3", which is also how many write one and three tenths."""
    table = sheet.body.table
    if (
        sheet.told.peek("decimal")
        or not columns
        or not all(_TWO_RANKS.fullmatch(table.as_typed(k)) for c in columns for k in c.codes)
    ):
        return
    found = [
        [_TWO_RANKS.fullmatch(table.as_typed(code)) for code in column.cells.codes[:SAMPLE].tolist()]
        for column in columns
    ]
    pairs = np.array([[(int(pair[1]), int(pair[2])) if pair else (-1, -1) for pair in column] for column in found])

    def ranks(lines: list[list[int]]) -> bool:
        ties, given = sheet.told.peek("values") == "ranks", [[rank for rank in line if rank >= 0] for line in lines]
        return all(
            min(line) <= 1 and max(line) <= len(lines[0]) and (ties or len(set(line)) == len(line))
            for line in given
            if line
        )

    if (pairs >= 0).sum() > 2 and any(
        ranks(pairs[:, :, half].tolist()) and ranks(pairs[:, :, 1 - half].T.tolist()) for half in (0, 1)
    ):
        example = next(table.as_typed(code) for column in columns for code in column.codes)
        raise InputError(
            f"{table.origin}: cells such as {example!r} look like both sides' ranks in one cell, which is not read; "
            "save each side's ranks as a matrix of its own"
            + ", or pass --decimal comma if each cell is one number"
            * columns[0].valued
        )
