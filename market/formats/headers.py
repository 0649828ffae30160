"""Finding a table's header under any title, and setting aside the columns that hold no data."""

from collections.abc import Callable

from matchproof.market.errors import InputError, notify
from matchproof.market.formats import vocabulary
from matchproof.market.formats.cells import Row, Table
from matchproof.market.formats.options import ReadOptions
from matchproof.market.names import folded

_MOST_TITLE_ROWS = 10


def under_title(table: Table) -> list[Row]:
    """The rows from the first that could be a header. Whether the rest were a title is for the caller to say."""
    for index, row in enumerate(table.rows[:_MOST_TITLE_ROWS]):
        if _labels_columns(row) and all(len(above.filled()) < len(row.cells) for above in table.rows[:index]):
            return table.rows[index:]
    for index, row in enumerate(table.rows):
        if (len(row.filled()) > 1 or (row[1] and not row[0])) and not row[0].startswith("#"):
            return table.rows[index:]
    return table.rows


def _labels_columns(row: Row) -> bool:
    tests: list[Callable[[str], object]] = [
        vocabulary.is_name_header,
        vocabulary.is_capacity_header,
        vocabulary.values_named,
        vocabulary.choice_number,
    ]
    return sum(any(test(cell) for test in tests) for cell in row.cells[:8]) > 1


def split_header(table: Table, rows: list[Row], options: ReadOptions) -> tuple[Row, list[Row]]:
    """Take the first of `rows` as the header, and drop the title and the columns to be ignored."""
    for title in table.rows[: len(table.rows) - len(rows)]:
        notify(f"{title.place}: skipped as a title: {' '.join(title.filled())[:60]!r}")
    header = rows[0]
    ignored = {folded(name) for name in options.ignore_columns}
    dropped = {column for column, cell in enumerate(header.cells) if folded(cell) in ignored}
    first_cells = [row[0] for row in rows[1:]]
    row_numbers = first_cells in ([str(n + start) for n in range(len(first_cells))] for start in (0, 1))
    if not header[0] and row_numbers and vocabulary.is_name_header(header[1]):
        dropped.add(0)  # The index that pandas and R write.
    if dropped:
        rows = [Row(row.place, [cell for i, cell in enumerate(row.cells) if i not in dropped]) for row in rows]
    for row in rows[1:]:
        if row.cells == rows[0].cells and any(map(vocabulary.is_name_header, row.cells)):
            raise InputError(f"{row.place}: the header appears again; remove it")
    if len(rows) > 2 and folded(rows[-1][0]).rstrip(":") in ("total", "totals", "grand total", "sum"):
        raise InputError(f"{rows[-1].place}: {rows[-1][0]!r} looks like a row of totals; remove it")
    return rows[0], [row for row in rows[1:] if row.filled()]


def name_in(row: Row, column: int) -> str:
    if not row[column]:
        raise InputError(f"{row.place}: column {column + 1} should hold a name and is blank")
    return row[column]


def require_width(rows: list[Row], width: int) -> None:
    for row in rows:
        if any(row.cells[width:]):
            raise InputError(f"{row.place}: {row.filled()[-1]!r} stands beyond the table's {width} columns")
