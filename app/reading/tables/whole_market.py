"""A whole market in one table, a row a participant, which is how markets are written as CSV."""

import csv
import io
from collections.abc import Collection, Iterator, Mapping
from typing import Any

from matchproof.market.errors import InputError, notify
from matchproof.reading.sections import Section, Sections
from matchproof.reading.tables.cells import Row, Table, title_note, write_cell
from matchproof.reading.tables.numbers import capacity_in
from matchproof.reading.vocabulary import choice_number, is_index_header

_LISTLESS = "receiver without list"
_FIRST_COLUMNS = ("side", "name", "capacity")


def header_of(table: Table) -> int | None:
    """The header's row, if this is such a table. Only a title may stand above it."""
    for number, row in enumerate(map(table.row, range(min(len(table), 10)))):
        if {cell.lower() for cell in row.cells} >= set(_FIRST_COLUMNS):
            return number
    return None


def _arranged(table: Table, ignored: Collection[str]) -> tuple[bool, list[Row]]:
    """Whether there is a matching, and the rows as side, name, capacity, any match, and choices."""
    top = header_of(table) or 0
    header, width = table.row(top), int(table.cells.lengths().max())
    left_out = {c for c in range(width) if {header[c].lower(), str(c + 1)} & {text.lower() for text in ignored}}
    labels = [header[column].lower() for column in range(width)]
    fixed = [labels.index(label) for label in (*_FIRST_COLUMNS, "match") if label in labels]
    fixed = [column for column in fixed if column not in left_out or labels[column] != "match"]
    numbers = {}
    for column in (
        c for c in range(width) if c not in fixed and c not in left_out and (c or not is_index_header(labels[0]))
    ):
        numbers[column] = choice_number(labels[column]) if labels[column] else width + column
        if numbers[column] is None:
            label = header[column]
            raise InputError(f"{header.place}: the column {label!r} is not a choice; pass --ignore-column {label!r}")
    for remark in (*table.remarks, *map(title_note, map(table.row, range(top)))):
        notify(remark)
    rows = []
    for number in range(top + 1, len(table)):
        codes = table.cells[number]
        choices = sorted((c for c in range(len(codes)) if c in numbers), key=lambda c: numbers[c] or 0)
        codes = [codes[c] if c < len(codes) else 0 for c in (*fixed, *choices)]
        table.require_whole(codes)
        rows.append(Row(table.place(number), table.texts(codes)))
    return len(fixed) > len(_FIRST_COLUMNS), [row for row in rows if row.filled()]


def read_market_table(table: Table, ignored: Collection[str]) -> Sections:
    has_matching, rows = _arranged(table, ignored)
    sections = {key: Section({}, table.origin) for key in ("proposers", "receivers", "capacities", "matching")}
    listless = any(row[0].lower() == _LISTLESS for row in rows)
    for row in rows:
        side, name, match = row[0].lower(), row[1], row[3] if has_matching else ""
        if not name:
            raise InputError(f"{row.place}: the name is blank")
        choices = [cell for cell in row.cells[3 + has_matching :] if cell]
        if side == "proposer" and not row[2]:
            sections["proposers"].put(name, choices, row.place)
            sections["matching"].put(name, match or None, row.place)
        elif side == (_LISTLESS if listless else "receiver") and not match and not (listless and choices):
            sections["receivers"].put(name, choices, row.place)
            sections["capacities"].put(name, capacity_in(row[2], row.place) if row[2] else 1, row.place)
        else:
            raise InputError(f"{row.place}: a row is a 'proposer' with no capacity or a 'receiver' with no match")
    if listless:
        sections["receivers"].data = list(sections["receivers"].data)
    if not has_matching:
        del sections["matching"]
    return sections


def market_table_pieces(document: Mapping[str, Any], delimiter: str) -> Iterator[str]:
    matching, receivers = document.get("matching"), document["receivers"]
    listed = isinstance(receivers, Mapping)
    longest = max(map(len, [*document["proposers"].values(), *(receivers.values() if listed else ())]), default=0)

    def line(side: str, name: str, capacity: object, match: str | None, choices: list[str]) -> str:
        names = ([] if matching is None else [match]) + choices
        buffer = io.StringIO()
        cells = [side, write_cell(name), capacity, *(write_cell(cell) if cell else "" for cell in names)]
        csv.writer(buffer, delimiter=delimiter, quoting=csv.QUOTE_ALL).writerow(cells)
        return buffer.getvalue()

    yield "\ufeff"  # Without the mark, Excel reads UTF-8 as a local code page.
    yield line("side", "name", "capacity", "match", [f"choice {number + 1}" for number in range(longest)])
    for name, choices in document["proposers"].items():
        yield line("proposer", name, "", matching and matching[name], choices)
    for name in receivers:
        seats = document.get("capacities", {}).get(name, 1)
        yield line("receiver" if listed else _LISTLESS, name, seats, None, receivers[name] if listed else [])
