"""Finding a table's header under any title, and telling whether its lists run down the columns."""

from collections.abc import Callable

from matchproof.market.errors import InputError
from matchproof.reading import vocabulary
from matchproof.reading.options import Told
from matchproof.reading.tables.cells import Row, Table
from matchproof.reading.tables.guessing.body import Body
from matchproof.reading.tables.guessing.evidence import Evidence, Roster
from matchproof.reading.tables.numbers import is_number

_MOST_TITLE_ROWS = 10


def top_row(table: Table) -> int:
    """The first row that could be a header. Whether those above are a title is for the caller to say."""
    rows = [table.row(row) for row in range(min(len(table), _MOST_TITLE_ROWS))]
    for index, row in enumerate(rows):
        if _labels_columns(row) and all(len(above.filled()) < len(row.cells) for above in rows[:index]):
            return index
    for index, row in enumerate(map(table.row, range(len(table)))):
        if (len(row.filled()) > 1 or (row[1] and not row[0])) and not row[0].startswith("#"):
            return index
    return 0


def _labels_columns(row: Row) -> bool:
    tests: list[Callable[[str], object]] = [
        vocabulary.is_name_header,
        vocabulary.is_capacity_header,
        vocabulary.values_named,
        vocabulary.choice_number,
        vocabulary.grid_header,
    ]
    return sum(any(test(cell) for test in tests) for cell in row.cells[:12]) > 1


def is_foreign(row: Row, known: Roster) -> bool:
    """Whether no cell of the row is, or is like, a known name. Such a row is a header in words of its own."""
    return len(row.filled()) > 1 and not any(is_number(cell) or known.resembles(cell) for cell in row.filled())


def header_settled(table: Table, told: Told, shown: bool | None) -> bool | None:
    """Whether a table of capacities or pairs has a header, going by the options and by what its top row has `shown`.

    An option for this one file overrules the row. One for every file may have been meant for the others, and does not.
    """
    statement = told.statement("header")
    if table.whole_numbers is not None:
        return True
    if statement and statement.part:
        return told.take("header") == "yes"
    if shown is None and statement and statement.value == "yes":
        return bool(told.take("header"))
    return shown


def _is_a_participants(row: Row, evidence: Evidence) -> bool:
    choosing = any(cell in evidence.others and not is_number(cell) for cell in row.filled()[1:])
    return choosing and row[0] in evidence.mentioned and not vocabulary.is_name_header(row[0])


def has_title_alone(table: Table, top: int, told: Told, evidence: Evidence) -> bool:
    """Whether --header yes means the title, because the row under that is already somebody's list."""
    if not top or told.peek("header") != "yes":
        return False
    listing = _is_a_participants(table.row(top), evidence) or _reads_as_a_list(table, top, told)
    return listing and bool(told.take("header"))


def choices_have_header(table: Table, top: int, told: Told, evidence: Evidence) -> bool:
    row, first = table.row(top), table.row(0)
    participant = _is_a_participants(row, evidence)
    if statement := told.statement("header"):
        if statement.value == "yes" and not statement.part and (participant or _reads_as_a_list(table, top, told)):
            raise InputError(
                f"{row.place}: --header yes would leave out {row[0]!r}, who is a participant; "
                f"pass {told.advice('header', 'no')} for this file"
            )
        return told.take("header") == "yes"
    if not participant and _is_worded_as_header(row, evidence):
        return True
    if participant or table.delimiter == ":":
        # The rows above are people with empty lists, unless they read as a title.
        above = [table.row(number)[0] for number in range(top)]
        if all(name in evidence.mentioned or (" " not in name and table.delimiter != ":") for name in above):
            return False
    elif (shown := _names_show_header(Body(table, top, told), evidence)) is not None:
        return shown
    raise InputError(
        f"{first.place}: {first[0]!r} could be a participant, or a title or header; pass "
        f"{told.advice('header', 'no', 'yes')}, or {told.advice('lists-run', 'down')} if each column is one list"
    )


def _reads_as_a_list(table: Table, top: int, told: Told) -> bool:
    body, row = Body(table, top, told), table.row(top)
    again = any(not is_number(cell) and cell in body.words(c) for cell in row.filled()[1:3] for c in body.kept[1:20])
    return not vocabulary.is_name_header(row[0]) and (again or body.corner_is_a_name() or table.delimiter == ":")


def _names_show_header(body: Body, evidence: Evidence) -> bool | None:
    """Whether the top row is a header, going by where its words turn up again."""
    row, first = body.table.row(body.start - 1), body.table.row(0)
    below = set().union(*map(body.words, range(1, min(body.width, 200))))
    if not body.header and any(cell in below or cell in evidence.others for cell in row.filled()[1:]):
        return False
    if not body.header and body.corner_is_a_name():
        return False
    named = evidence.mentioned.share_of(body.words(0)) > 0.5 and row[0] not in evidence.mentioned
    if (evidence.complete or named) and is_foreign(row, Roster(evidence.others.names | body.words(0))):
        return True
    listed = first[0] in evidence.mentioned and not is_number(first[0])
    return False if listed and (not evidence.complete or len(first.cells) < 2) else None


def _is_worded_as_header(row: Row, evidence: Evidence) -> bool:
    if not row[0] or vocabulary.is_name_header(row[0]):
        return True
    labels = [cell for cell in row.filled()[:200] if cell not in evidence.others]
    if vocabulary.is_aside_header(row[0]) and any(map(vocabulary.is_name_header, labels)):
        return True
    return any(map(vocabulary.choice_number, labels)) or _labels_columns(row) or row[0].lower() == "timestamp"


def labels_rows(body: Body) -> bool:
    """Whether the first column numbers the choices of lists that run down the others."""
    corner = body.label(0)
    numbering = body.is_serial(0) and (body.is_index(0) or vocabulary.speaks_of_choices(corner))
    return numbering or body.holds_places(0) or bool(vocabulary.values_named(corner) and body.is_serial(0))


def runs_down(body: Body, evidence: Evidence) -> bool | None:
    """Whether each column is the list of the participant who heads it. None means that it could be."""
    labelled = labels_rows(body)
    heads, columns = body.labels[labelled:], range(labelled, min(body.width, 200))
    if not heads or not all(heads) or len(set(heads)) < len(heads) or body.width > len(body.labels):
        return False
    if any(is_number(head) or vocabulary.is_name_header(head) or vocabulary.ordinal(head) for head in heads[:200]):
        return False
    if any(vocabulary.is_identifier_header(head) or vocabulary.is_list_header(head) for head in heads[:200]):
        return False
    named = evidence.mentioned.share_of(set(heads)) > 0
    if any(map(vocabulary.choice_number, heads[:200])) or (evidence.complete and not named):
        return False
    if any(body.is_numeric(c) or body.holds_places(c) or not body.words(c).isdisjoint(heads) for c in columns):
        return False
    if evidence.complete and any(head in evidence.others for head in heads):
        return False
    if labelled:
        return True if named or body.holds_places(0) or len(heads) > 1 else None
    # Read across, the first column would be participants who are also their own choices.
    first = {word for word in body.words(0) if not vocabulary.is_missing(word)}
    if any(not first.isdisjoint(body.words(column)) for column in columns[1:]):
        return True
    return True if evidence.complete and evidence.others.share_of(first) == 1 else None


def require_plain_rows(body: Body) -> None:
    """Refuse the rows that spreadsheets gather, which would pass for participants."""
    table = body.table
    if body.header is None:
        return
    header = table.row(body.header)
    if any(map(vocabulary.is_name_header, header.cells[:200])):
        column = next(c for c, cell in enumerate(header.cells) if cell)
        if header[column] in body.words(column):
            for row in map(table.row, range(body.start, len(table))):
                if row.cells == header.cells:
                    raise InputError(f"{row.place}: the header appears again; remove it")
    if body.height > 1 and vocabulary.is_total((last := table.row(len(table) - 1))[0]):
        raise InputError(f"{last.place}: {last[0]!r} looks like a row of totals; remove it")
