"""A table of the receivers' capacities."""

from matchproof.market.errors import InputError
from matchproof.reading import vocabulary
from matchproof.reading.options import Told
from matchproof.reading.tables.cells import Table
from matchproof.reading.tables.guessing import headers
from matchproof.reading.tables.guessing.body import Body
from matchproof.reading.tables.guessing.columns import capacity_column, left_out, name_column, stated_decimal
from matchproof.reading.tables.guessing.evidence import Evidence
from matchproof.reading.tables.numbers import is_number
from matchproof.reading.tables.reading import Column, Reading


def read_capacities(table: Table, told: Told, evidence: Evidence) -> Reading:
    """`evidence.mentioned` holds the receivers, as far as they are known."""
    top = headers.top_row(table)
    if _runs_across(table, top, evidence):
        labelled = _labels_its_rows(table, top, evidence)
        body = Body(table := table.without_title(top).transposed(0), 0 if labelled else None, told)
    else:
        body = Body(table, top if _has_header(table, top, told, evidence) else None, told)
    headers.require_plain_rows(body)
    body.require_width(len(body.labels) or body.width)
    seats = capacity_column(body, body.kept, evidence)
    name = name_column(body, [column for column in body.kept if column != seats], evidence)
    if seats is None:
        rest = [column for column in body.kept if column != name and not body.is_index(column)]
        numeric = [c for c in rest if body.is_numeric(c) and not vocabulary.is_identifier_header(body.label(c))]
        found = rest if len(rest) == 1 else numeric
        if len(found) != 1 or (len(rest) > 1 and not body.labels and body.width > 3):
            advice = told.advice("capacity-column", *map(body.key, found[:4])) or "--capacity-column"
            raise InputError(
                f"{body.place}: no column is headed 'capacity'; name the one that holds them with {advice}"
            )
        seats = found[0]
    columns = {name: Column("name"), seats: Column("capacity")}
    reason = "it holds neither the names nor the capacities"
    roles = tuple(columns.get(c) or left_out(body, c, True, reason) for c in range(max(body.width, 1)))
    return Reading(table, told.part, "capacities", body.header, roles, rows="receivers", decimal=stated_decimal(body))


def _runs_across(table: Table, top: int, evidence: Evidence) -> bool:
    """Whether a row of receivers stands over one row of numbers."""
    if len(table) != top + 2:
        return False
    names, seats = table.row(top).cells[1:], table.row(top + 1).cells[1:]
    if any(map(is_number, names)) or any(map(vocabulary.is_capacity_header, names)) or not any(map(is_number, seats)):
        return False
    mistyped = len(names) > 1 and all(map(evidence.mentioned.resembles, names[:20]))
    return mistyped or evidence.mentioned.share_of(set(names)) > 0.5


def _labels_its_rows(table: Table, top: int, evidence: Evidence) -> bool:
    """Whether the first column holds labels, such as "school" and "seats", and not one more receiver."""
    corner, below = table.row(top)[0], table.row(top + 1)[0]
    if corner and (corner in evidence.mentioned or evidence.mentioned.resembles(corner)):
        return False
    return not corner or vocabulary.is_name_header(corner) or not is_number(below or "0")


def _has_header(table: Table, top: int, told: Told, evidence: Evidence) -> bool:
    row = table.row(top)
    headed = any(map(vocabulary.is_capacity_header, row.cells)) and not is_number(row[1])
    shown = headed if headed or any(map(is_number, row.cells)) else None
    if (settled := headers.header_settled(table, told, shown)) is not None:
        return settled
    if not row[0] and row[1] not in evidence.mentioned:
        return True
    return any(map(vocabulary.is_name_header, row.cells)) or headers.is_foreign(row, evidence.mentioned)
