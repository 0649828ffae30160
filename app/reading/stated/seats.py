"""The receivers' seats, from a column or a row of their table."""

import json
from dataclasses import replace

import numpy as np

from matchproof.market.errors import InputError
from matchproof.reading import cell_words
from matchproof.reading.doubts import Candidate, MendableError
from matchproof.reading.sections import Section
from matchproof.reading.stated.body import Body
from matchproof.reading.stated.relations import Relation, Roster
from matchproof.reading.tables.numbers import MOST_SEATS, capacity_in


def seats_of(relation: Relation, receivers: Roster) -> Section:
    """Those of several columns are added up."""
    sections, columns = [], relation.columns["seats"]
    receivers = relation.as_spelt(receivers) if relation.part == "capacities" else receivers
    for column in [*columns] if columns else (None,):
        found = _row_of_seats(relation, receivers) if column is None else _column_of_seats(relation, column, receivers)
        where = "" if column is None else relation.body.title(column)
        sections.append(section := Section({}, relation.body.table.origin))
        for name, cell, place in zip(*found, strict=True):
            receiver, count = receivers.ids.get(name, name), _seats_in(relation, cell, place, where)
            earlier = section.data.pop(receiver, 0) if relation.block.get("repeated") == "add" else 0
            section.put(receiver, earlier + count, place)
    totals = {name: min(sum(each.data[name] for each in sections), MOST_SEATS) for name in sections[0].data}
    relation.total = sum(totals.values())
    return replace(sections[0], data=totals)


def _seats_in(relation: Relation, cell: str, place: str, where: str) -> int:
    block, columns = relation.block, relation.columns["seats"]
    if span := cell_words.RANGE.fullmatch(cell):
        if "ranges" in block:
            return capacity_in(span[1], place, None)
        most = Candidate("the greater number is the seats", (block, "ranges", "most"))
        problem = f"{where or 'the row'} holds ranges such as {cell!r}, and a least number cannot be kept"
        raise MendableError(place, problem, 'give one number, or say ranges = "most"', [most])
    if cell in block.get("unlimited", ()):
        return MOST_SEATS
    if columns and (cell == "-1" or (cell and not any(map(str.isdigit, cell)) and not cell_words.is_count(cell))):
        endless = Candidate(f"{cell!r} means no limit", (block, "unlimited", [*block.get("unlimited", ()), cell]))
        problem = f"a capacity is a whole number from 0 up, not {cell!r}"
        advice = f"mend it, or if it means no limit say unlimited = [{json.dumps(cell, ensure_ascii=False)}]"
        raise MendableError(
            place, problem, advice, [endless, Candidate("it is a slip, which must be mended")], even=True
        )
    if cell or not columns:
        return capacity_in(cell, place, block.get("decimal"))
    if "blank_seats" not in block:
        meanings = {1: "a blank means one seat", 0: "a blank means no seat", "unlimited": "a blank means no limit"}
        order = (0, 1, "unlimited") if columns[1:] else meanings  # Of several columns, some are often left blank.
        answers = [Candidate(meanings[seats], (block, "blank_seats", seats)) for seats in order]
        advice = 'give the number, or say blank_seats = 1, 0 or "unlimited"'
        raise MendableError(place, f"a capacity is missing in {where}", advice, answers)
    return MOST_SEATS if block["blank_seats"] == "unlimited" else int(block["blank_seats"])


def _column_of_seats(relation: Relation, column: int, receivers: Roster) -> tuple[list[str], list[str], list[str]]:
    found, owners = relation.body.used(column, blanks=False), relation.numbers
    # Where a receiver has several rows, the seats are on some or all of them.
    rows = np.unique(owners.astype(np.int64) * len(found.words) + found.codes, return_index=True)[1]
    rows = np.sort(rows[(found.codes[rows] != 0) | ~np.isin(owners[rows], owners[rows][found.codes[rows] != 0])])
    rows = np.arange(len(owners)) if relation.block.get("repeated") == "add" else rows
    numbered = relation.block.get("who") == [] and relation.part == "capacities"
    names = _in_order(relation, receivers, len(rows)) if numbered else relation.row_names[rows].texts()
    return names, found[rows].texts(), list(map(relation.body.place_of, rows))


def _row_of_seats(relation: Relation, receivers: Roster) -> tuple[list[str], list[str], list[str]]:
    (row,) = Body.rows_numbered(table := relation.body.table, [relation.block["row"]])
    table.require_whole(table.cells[row])
    line = table.row(row)
    if "across" in relation.block:
        columns = relation.columns["across"]
        places = [f"{line.place}, column {relation.body.position(column)}" for column in columns]
        return relation.across(), [line[column] for column in columns], places
    cells = [cell for cell in " ".join(line.cells).split() if cell[0].isdecimal()]
    return _in_order(relation, receivers, len(cells)), cells, [line.place] * len(cells)


def _in_order(relation: Relation, receivers: Roster, count: int) -> list[str]:
    if receivers.names and len(receivers.names) != count:
        raise InputError(
            f"{relation.body.table.origin}: its {count} numbers cannot stand for {len(receivers.names)} receivers"
        )
    first = relation.block.get("count_from", 1)
    return list(receivers.names or map(str, range(first, first + count)))
