"""What a reading did: a line for every run, column by column for `convert --explain`, and what it takes for granted."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

import numpy as np

from matchproof.market.model import Market
from matchproof.market.wording import SHOWN, Noun, counted, some
from matchproof.reading import vocabulary
from matchproof.reading.names import near_twins
from matchproof.reading.options import MARKS, SIDES, Statement, mark_named
from matchproof.reading.preferences import mentioned
from matchproof.reading.ranking import zeros_note
from matchproof.reading.stated import columns_in, in_one_table
from matchproof.reading.stated.applying import Applied
from matchproof.reading.stated.body import Body
from matchproof.reading.stated.relations import Relation
from matchproof.reading.tables.cells import title_note

_MARK_NAMES = {mark: word for word, mark in MARKS.items()}


def _titles(body: Body, columns: Sequence[int], most: int = 3) -> str:
    unit = "row" if body.table.unit == "column" else "column"
    shown = columns if len(columns) <= most else [columns[0], columns[-1]]
    titles = [
        f"{body.label(c)[:40]!r}" if body.label(c) and unit == "column" else f"{unit} {body.position(c)}" for c in shown
    ]
    return ", ".join(titles) if len(columns) <= most else f"{len(columns):,} {unit}s from {' to '.join(titles)}"


def _unused(applied: Applied, relation: Relation) -> list[int]:
    """The columns that no part reads from this table."""
    body, used = relation.body, set()
    for other in (other for other in applied.relations if other.body.table is body.table):
        rules = [*other.block.get("keep", ()), *other.block.get("drop", ())]
        used |= other.used | {other.body.find(rule["column"]) for rule in rules}
    used.update(*(body.find_all(columns_in(key)) for key in applied.lookups() if in_one_table(key, relation.block)))
    return [
        c
        for c in range(body.width)
        if c not in used and "row" not in relation.block and (body.label(c) or body.cells(c).codes.any())
    ]


def _values(key: dict[str, Any]) -> str:
    return "words" if isinstance(key["best"], list) else "ranks" if key["best"] == "lowest" else "scores"


def _best(key: dict[str, Any]) -> str:
    best = key.get("best", "lowest")
    return f"from {next(iter(mentioned(best)), '')!r} down" if isinstance(best, list) else f"the {best} best"


def summary(applied: Applied, relation: Relation) -> str:
    body, block, columns = relation.body, relation.block, relation.columns
    m, w = (applied.noun(side) or side[:-1] for side in SIDES)
    if relation.part == "target":
        his, hers = (columns.get(key) or columns.get("members") or columns["across"] for key in ("who", "whom"))
        text = f"{counted(relation.total, 'pair')}, with {Noun(m).many} in {_titles(body, his)}"
        text += f" and {Noun(w).many} in {_titles(body, hers)}"
    else:
        source = _titles(body, columns["who"]) if columns.get("who") else "the rows" if "who" in block else "the header"
        count = len(relation.owners) or len(columns.get("across", ()))
        if not count and "row" in block:
            return f"{body.table.origin}: read {counted(relation.total, 'seat')} in row {block['row']}"
        text = f"{counted(count, m if relation.part == 'proposers' else w)} from {source}"
        if "choices" in block:
            text += f", with {'lists' if 'separator' in block else 'choices'} in {_titles(body, columns['choices'])}"
            text += f", ordered by {_titles(body, columns['order'])}" if columns["order"] else ""
        elif relation.part in SIDES and (valued := columns.get("across") or columns["order"]):
            whom = f" of {_titles(body, columns['whom'])}" if "whom" in block else ""
            text += f", with {_values(relation.keys[0])}{whom} in {_titles(body, valued)}"
        elif "whom" in block:
            text += f", with their lists in {_titles(body, columns['whom'])}"
        if "seats" in block or "row" in block:
            where = _titles(body, columns["seats"]) or f"row {block['row']}"
            text += f", and {counted(relation.total, 'seat')} in {where}"
        elif relation.part == "receivers" and not applied.has_seats():
            text += f", and {counted(len(relation.owners), 'seat')}, one each"
    for key in applied.lookups():
        if in_one_table(key, block):
            kind = "grades" if "best" in key else "lottery numbers"
            text += f", and {kind} in {_titles(body, body.find_all(columns_in(key)))}, {_best(key)}"
    if unused := _unused(applied, relation):
        text += f"; left out {_titles(body, unused, 12)}"
    return f"{body.table.origin}: read {text}"


def lottery_summary(body: Body) -> str:
    """For a table that holds the lottery alone."""
    block = body.block
    columns = body.find_all(block["across"]) if "across" in block else [body.find(block["column"])]
    whose = " at ".join(_titles(body, body.find_all(block[key])) for key in ("who", "owner") if key in block)
    used = {*columns, *body.find_all([*block["who"], *block.get("owner", ())])}
    unused = [column for column in range(body.width) if column not in used and body.label(column)]
    text = f"{body.table.origin}: read lottery numbers in {_titles(body, columns)}, the lowest best, for {whose}"
    return f"{text}; left out {_titles(body, unused, 12)}" if unused else text


def remarks(relation: Relation) -> Iterator[str]:
    """What the reading passed over, beyond whole columns."""
    body, table = relation.body, relation.body.table
    yield from table.remarks
    yield from map(title_note, [*map(table.row, range(body.header or 0)), *body.skipped][:10])
    if blanks := sorted(body.blanks.intersection(table.words)):
        yield f"{table.origin}: read {' and '.join(map(repr, blanks))} as a blank"
    if relation.zeros and relation.keys[0]["best"] == "highest":
        yield zeros_note(table.origin, relation.zeros)
    if relation.is_long and relation.part in SIDES:
        for name, twin in near_twins(dict.fromkeys(relation.owners, 1)):
            yield f"{table.origin}: {name!r} and {twin!r} are read as two {relation.part}; did you mean one?"


def left_out_note(applied: Applied, relation: Relation) -> str | None:
    """The columns that were left out without being asked."""
    body = relation.body
    unasked = [
        c
        for c in _unused(applied, relation)
        if c not in relation.ignored and (c or not vocabulary.is_index_header(body.label(c)))
    ]
    return f"{body.table.origin}: left out {_titles(body, unasked, 12)}" if unasked else None


def assumptions(applied: Applied, market: Market) -> Iterator[str]:
    """What a verdict on this market takes for granted, whoever wrote the reading."""
    m, w = market.nouns
    for relation in applied.relations:
        body, origin = relation.body, relation.body.table.origin
        if relation.zeros:
            yield f"{origin}: 0 or less means unacceptable, as in {counted(relation.zeros, 'cell')}"
        if relation.blanks and relation.is_long:
            yield f"{origin}: a row with no rank or score means unacceptable, as in {counted(relation.blanks, 'row')}"
        if relation.superseded:
            yield f"{origin}: only the {relation.block['repeated'][5:]} answer counts of {some(relation.superseded)}"
        if relation.block.get("ranges"):
            yield f"{origin}: a range of seats asks for a minimum, which is not modelled"
        if len(pooled := relation.columns["seats"]) > 1:
            yield f"{origin}: the seats in {_titles(body, pooled)} are added up, and open to all alike"
        if relation.block.get("repeated") == "add":
            yield f"{origin}: the seats in the rows of one {w} are added up, and open to all alike"
        asking = [
            body.title(c)
            for c in _unused(applied, relation)
            if vocabulary.is_unmodelled(body.label(c)) and set(body.cells(c).texts()) - {"", "0"}
        ]
        asking += [
            f"the row {word!r}"
            for rule in relation.block.get("drop", ())
            for word in rule["is"]
            if vocabulary.is_unmodelled(word)
        ]
        for title in asking if relation.part != "target" else ():
            yield f"{origin}: {title} asks for something that is not modelled, and has no effect"
        lone = body.rows[body.table.cells.lengths()[body.rows] == 1].tolist() if "choices" in relation.block else []
        if phrases := [row for row in map(body.table.row, lone) if " " in row[0]]:
            names = some([repr(row[0]) for row in phrases])
            yield f"{phrases[0].place}: a row with only a name is a participant with an empty list, not a note: {names}"
    idle = np.count_nonzero(market.proposer_lists.lengths() == 0)
    for relation in applied.of("proposers")[:1] if 2 * idle > len(market.proposers) else ():
        yield f"{relation.body.table.origin}: {idle:,} of the {counted(len(market.proposers), m)} truly list nobody"
    if applied.of("proposers") or applied.of("receivers") or applied.of("capacities"):
        seats = applied.sections.get("capacities")
        if seats is None and "receivers" not in applied.sections:
            yield f"the {w.many} are all those whom some {m} lists, and each has one seat"
            yield from _undeclared_names(applied, market)
        elif seats is None and market.one_to_one:
            yield f"each {w} has one seat"
        elif seats and isinstance(seats.data, dict) and len(seats.data) < len(market.receivers):
            given = set(market.receivers.numbers(seats.data))
            rest = market.receivers.named(number for number in range(len(market.receivers)) if number not in given)
            yield f"{seats.origin}: a {w} that is not there has one seat: {some(rest)}".replace(f"a {w}", w.a, 1)


def _undeclared_names(applied: Applied, market: Market) -> Iterator[str]:
    """With nothing to check them against, a slip or a list that is split wrongly gives a receiver of its own."""
    names, many = list(map(str, market.receivers.names)), market.nouns[1].many
    for relation in applied.of("proposers")[:1]:
        origin, uses = relation.body.table.origin, np.bincount(market.proposer_lists.items, minlength=len(names))
        if mark := relation.block.get("separator"):
            longest = some([repr(name) for name in sorted(names, key=len, reverse=True)])
            yield f"{origin}: split at each {mark_named(mark)!r}, the lists give the {many} {longest}"
        for name, twin in islice(near_twins(dict(zip(names, uses.tolist(), strict=True))), SHOWN):
            yield f"{origin}: {name!r} and {twin!r} are two {many}, and neither is a slip"


def description(applied: Applied, relation: Relation) -> dict[str, Any]:
    """One block as JSON data, with the option that would change each part of it."""
    body, block, part, table = relation.body, relation.block, relation.part, relation.body.table

    def option(name: str, value: object) -> str:
        return str(Statement(name, str(value), part))

    header = "none" if body.header is None else f"{table.unit} {table.numbers[body.header]}"
    layout = "long" if relation.is_long else "matrix" if "across" in block else "choices"
    rows = {"capacities": "receivers", "target": "proposers" if "who" in block else "receivers"}.get(part, part)
    rows = SIDES[part == SIDES[0]] if part in SIDES and "who" not in block else rows
    values, down = (
        _values(relation.keys[0]) if relation.keys and layout != "choices" else None,
        bool(block.get("transpose")),
    )
    settings = {
        "delimiter": (_MARK_NAMES.get(table.delimiter or "", table.delimiter), "delimiter", "MARK"),
        "header": (header, "header", "yes" if body.header is None else "no"),
        "layout": (part in SIDES and layout, "layout", "LAYOUT"),
        "lists run": ("choices" in block and ("down" if down else "across"), "lists-run", "across" if down else "down"),
        "rows": (part in SIDES and layout == "matrix" and rows, "rows", SIDES[rows == SIDES[0]]),
        "values": (values, "values", "scores" if values == "ranks" else "ranks"),
    }
    named = ("name", f"the names of the {rows}", "name-column", "COLUMN")
    partners = ("partner", "their partners", "partner-column", "COLUMN")
    whom = (
        named
        if "who" not in block
        else partners
        if part == "target"
        else ("whom", "whom the row is about", "name-column", "COLUMN")
    )
    roles = {"who": named, "whom": whom, "members": partners, "id": ("name", "their ids", "name-column", "COLUMN")}
    roles |= {"seats": ("capacity", "the capacities", "capacity-column", "COLUMN")}
    roles |= dict.fromkeys(
        ("order", "across"),
        ("value", values or ("the pairs" if part == "target" else "the capacities"), "choice-columns", "COLUMNS"),
    )
    found = {column: roles[key] for key, columns in relation.columns.items() if key in roles for column in columns}
    for place, column in enumerate(relation.columns.get("choices", ()), 1):
        listed = ("list", f"a list, split at each {block.get('separator')}", "separator", "MARK")
        found[column] = listed if "separator" in block else ("choice", f"choice {place}", "choice-columns", "COLUMNS")
    for key in (key for key in applied.lookups() if in_one_table(key, block)):
        grade = ("grade", f"grades, {_best(key)}", "best-grade", "highest|lowest")
        drawn = ("lottery", "lottery numbers, the lowest best", "lottery", "COLUMN")
        found |= dict.fromkeys(body.find_all(columns_in(key)), grade if "best" in key else drawn)
    columns, unused = [], _unused(applied, relation)
    for column in range(body.width):
        taking = (
            ("choice-columns", "COLUMNS")
            if part == "proposers"
            else ("partner-column" if part == "target" else "capacity-column", body.position(column))
        )
        role, meaning, *change = found.get(column) or (
            "unused",
            "left out" if column in unused or not body.label(column) else "read for another purpose",
            *taking,
        )
        columns.append(
            {
                "column": body.position(column),
                "header": body.label(column),
                "role": role,
                "is": meaning,
                "change_with": option(*change),
            }
        )
    shown = {
        name: {"is": value, "change_with": option(*change)} for name, (value, *change) in settings.items() if value
    }
    return {"file": table.origin, "holds": part, "settings": shown, "columns": columns}
