"""Tables of capacities and of matched pairs."""

from matchproof.market.errors import InputError
from matchproof.market.formats import vocabulary
from matchproof.market.formats.cells import Row, Table, number_in
from matchproof.market.formats.headers import name_in, require_width, split_header, under_title
from matchproof.market.formats.options import ReadOptions
from matchproof.market.formats.sections import Section


def capacity_in(row: Row, column: int) -> int:
    seats = number_in(row[column])
    if seats is None or not 0 <= seats <= 10**18 or seats % 1:
        raise InputError(f"{row.place}: a capacity is a whole number from 0 up, not {row[column]!r}")
    return int(seats)


def read_capacities(table: Table, options: ReadOptions) -> Section:
    rows, names, seats = under_title(table), 0, 1
    labelled = rows and any(
        vocabulary.is_name_header(cell) or vocabulary.is_capacity_header(cell) for cell in rows[0].cells
    )
    if rows and number_in(rows[0][1]) is None and (labelled or options.header == "yes"):
        header, rows = split_header(table, rows, options)
        columns = range(len(header.cells))
        seats = next((column for column in columns if vocabulary.is_capacity_header(header[column])), 1)
        names = int(seats == 0)
        if not vocabulary.is_capacity_header(header[seats]) and len(columns) > 2:
            raise InputError(f"{header.place}: no column is headed 'capacity'")
        require_width(rows, len(columns))
    else:
        require_width(rows := table.rows, 2)
    section = Section({}, table.origin)
    for row in rows:
        section.put(name_in(row, names), capacity_in(row, seats), row.place)
    return section


def read_pairs(table: Table, options: ReadOptions) -> Section:
    """A proposer and then his receiver, unless the header names the sides the other way round."""
    rows, proposers = under_title(table), 0
    if rows and (options.header == "yes" or any(map(vocabulary.is_name_header, rows[0].cells))):
        header, rows = split_header(table, rows, options)
        if len(header.cells) > 2:
            raise InputError(f"{header.place}: matched pairs take two columns; pass --ignore-column for others")
        sides = [vocabulary.side_named(header[column]) for column in (0, 1)]
        proposers = int(sides[0] != "proposers" and (sides[0] == "receivers" or sides[1] == "proposers"))
    else:
        rows = table.rows
    require_width(rows, 2)
    section = Section({}, table.origin)
    for row in rows:
        if row[proposers]:  # Otherwise the row shows a receiver left alone.
            section.put(row[proposers], row[1 - proposers] or None, row.place)
    return section
