"""A whole market in one table, a row a participant, which is how markets are written as CSV."""

import csv
import io
from collections.abc import Iterator, Mapping
from typing import Any

from matchproof.market.errors import InputError
from matchproof.market.formats.cells import Table, write_cell
from matchproof.market.formats.headers import name_in, split_header, under_title
from matchproof.market.formats.options import ReadOptions
from matchproof.market.formats.pair_tables import capacity_in
from matchproof.market.formats.sections import Section, Sections
from matchproof.market.formats.vocabulary import choice_number

_LISTLESS = "receiver without list"


def is_market_table(table: Table) -> bool:
    rows = under_title(table)
    return bool(rows) and [cell.lower() for cell in rows[0].cells[:3]] == ["side", "name", "capacity"]


def read_market_table(table: Table, options: ReadOptions) -> Sections:
    header, rows = split_header(table, under_title(table), options)
    has_matching = header[3].lower() == "match"
    for cell in header.cells[3 + has_matching :]:
        if choice_number(cell) is None:
            raise InputError(f"{header.place}: the column {cell!r} is not a choice; pass --ignore-column {cell!r}")
    sections = {key: Section({}, table.origin) for key in ("proposers", "receivers", "capacities", "matching")}
    listless = any(row[0].lower() == _LISTLESS for row in rows)
    for row in rows:
        side, name, match = row[0].lower(), name_in(row, 1), row[3] if has_matching else ""
        choices = [cell for cell in row.cells[3 + has_matching :] if cell]
        if side == "proposer" and not row[2]:
            sections["proposers"].put(name, choices, row.place)
            sections["matching"].put(name, match or None, row.place)
        elif side == (_LISTLESS if listless else "receiver") and not match and not (listless and choices):
            sections["receivers"].put(name, choices, row.place)
            sections["capacities"].put(name, capacity_in(row, 2) if row[2] else 1, row.place)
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
