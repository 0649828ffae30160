"""The receivers' seats, in a table of their own or beside any lists."""

from matchproof.market.errors import SHARED_LIMITS, InputError
from matchproof.reading import vocabulary
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing import most
from matchproof.reading.guessing.framing import frame, leave_void_rows
from matchproof.reading.guessing.owners import give_owner
from matchproof.reading.guessing.sheet import Column, Sheet
from matchproof.reading.tables.numbers import is_number


def capacities(sheet: Sheet) -> None:
    if _runs_across(sheet):
        return
    frame(sheet)
    leave_void_rows(sheet)
    stated = sheet.stated("capacity-column")
    counts = stated or [column for column in sheet.free if vocabulary.is_capacity_header(column.label)]
    if len(sheet.free) == 1 and sheet.free[0].kind == "number":
        sheet.block["who"] = []
        sheet.assume("its numbers are the receivers' seats, in their order")
    after = sheet.free[1:]
    if after and sheet.evidence.own and sheet.evidence.own.names <= sheet.free[0].words:
        after = [column for column in after if column.kind == "number"]  # Seats can match numbered names by chance.
    last = [c for c in after[-1:] if c.kind == "number" and not vocabulary.heads_names(c.label, None)]
    give_owner(sheet, [column for column in sheet.free if column not in (counts or last)])
    rest = [column for column in sheet.free if not (column.is_index and column.is_counter)]
    found = (
        stated
        or [column for column in rest if column in counts or _may_be_seats(column)]
        or (rest if len(rest) == 1 else [])
    )
    if not found:
        raise InputError(f"{sheet.body.place}: no column holds capacities; name it with --capacity-column")
    if not stated and len(found) == 1 and vocabulary.is_unmodelled(found[0].label):
        sheet.ask(f"{found[0].title} may not be the capacities, and no other is", _as_seats(sheet, found[0]))
    _give_seats(sheet, _pick(sheet, found))
    ask_about_shared_limits(sheet)


def _runs_across(sheet: Sheet) -> bool:
    """Whether a row of receivers stands over one row of numbers."""
    table, known = sheet.table, sheet.evidence.own or sheet.evidence.mentioned
    if len(table) < 2 or any(len(table.row(row).filled()) > 1 for row in range(min(len(table) - 2, 3))):
        return False
    (corner, *names), seats = table.row(len(table) - 2).cells, table.row(len(table) - 1)
    if (
        any(map(is_number, names))
        or any(map(vocabulary.is_capacity_header, names))
        or not any(map(is_number, seats.cells[1:]))
    ):
        return False
    if not most(names, known.resembles):
        return False
    sheet.frame(header=int(table.numbers[-2]))
    labelled = not known.resembles(corner) and (
        not corner or vocabulary.is_name_header(corner) or not is_number(seats[0] or "0")
    )
    sheet.block |= {
        "across": [c.references[0] for c in sheet.columns if c.index >= labelled],
        "row": int(table.numbers[-1]),
    }
    sheet.owners = set(names if labelled else [corner, *names])
    return True


def _may_be_seats(column: Column) -> bool:
    """Cells such as 3, 2-3, "3 places" and "three" may, unless the header explains them."""
    worded = vocabulary.is_identifier_header(column.label) or vocabulary.is_aside_header(column.label)
    explained = (worded and not vocabulary.may_count_seats(column.label)) or column.kind in ("moment", "place")
    return not explained and not (column.is_index and column.is_counter) and most(column.sample, vocabulary.is_count)


def _as_seats(sheet: Sheet, column: Column) -> Candidate:
    return Candidate(f"{column.title} holds the seats", column, sheet.told.advice("capacity-column", column.key))


def _pick(sheet: Sheet, found: list[Column]) -> Column:
    found = [column for column in found if not vocabulary.is_unmodelled(column.label)] or found
    return sheet.pick(
        "the capacities",
        "capacity-column",
        [column for column in found if most(column.sample, vocabulary.is_count)] or found,
        lambda column: vocabulary.is_capacity_header(column.label),
        lambda column: vocabulary.may_count_seats(column.label),
    )


def _give_seats(sheet: Sheet, column: Column) -> None:
    sheet.give("seats", column)
    if decimal := sheet.told.take("decimal"):
        sheet.block["decimal"] = decimal
    if ranges := [word for word in column.sample if vocabulary.RANGE.fullmatch(word)]:
        question = f"{column.title} holds ranges such as {ranges[0]!r}, and a least number cannot be kept"
        sheet.block["ranges"] = sheet.ask(question, Candidate("the greater number is the seats", "most"))


def take_plain_seats(sheet: Sheet) -> None:
    """Before the lists are looked for, take the column that an option or its header gives as the seats."""
    headed = [c for c in sheet.free if vocabulary.is_capacity_header(c.label) and c.label not in sheet.evidence.others]
    headed = [column for column in headed if column.kind == "number" or not column.names(sheet.evidence.others)]
    if sheet.part == "proposers":
        for column in (column for column in headed if column.kind == "number"):
            raise InputError(
                f"{sheet.body.place}: {column.title} looks like capacities, but a proposer takes one partner; give the "
                f"side that has capacities as --receivers, or pass {sheet.told.advice('ignore-column', column.key)}"
            )
    elif (stated := sheet.stated("capacity-column")) or (headed and not _one_seat_each(sheet)):
        rivals = [c for c in sheet.free if c not in headed and vocabulary.mentions_seats(c.label) and _may_be_seats(c)]
        _give_seats(sheet, stated[0] if stated else _pick(sheet, headed + rivals))


def _one_seat_each(sheet: Sheet) -> bool:
    return sheet.told.peek("capacity-column") == "none" and bool(sheet.told.take("capacity-column"))


def ask_about_seats(sheet: Sheet, receivers: Column | None) -> None:
    """Counts that are left over beside the receivers may be their seats."""
    found = [column for column in sheet.free if _may_be_seats(column) and not vocabulary.is_unmodelled(column.label)]
    found = [column for column in found if receivers is None or column.constant_within(receivers)]
    own = sheet.part == "receivers" and "who" in sheet.block
    found = found if own else [c for c in found if "whom" in sheet.block and vocabulary.may_count_seats(c.label)]
    if found and not (
        "seats" in sheet.block or sheet.evidence.seats_apart or "capacities" in sheet.more or _one_seat_each(sheet)
    ):
        found.sort(key=lambda column: not vocabulary.may_count_seats(column.label))
        none = Candidate("each receiver has one seat", None, "--capacity-column none, or --capacities FILE")
        question = f"the numbers in {' and '.join(column.title for column in found)} may be capacities"
        if (chosen := sheet.ask(question, *(_as_seats(sheet, column) for column in found), none)) and own:
            _give_seats(sheet, chosen)
        elif chosen:
            sheet.take(chosen)
            sheet.more["capacities"] = {**sheet.framing, "who": sheet.block["whom"], "seats": chosen.references[0]}
    ask_about_shared_limits(sheet)


def ask_about_shared_limits(sheet: Sheet) -> None:
    for column in sheet.free:
        if column.kind == "number" and vocabulary.is_shared_limit_header(column.label):
            without = Candidate("go on without it", None, sheet.told.advice("ignore-column", column.key))
            sheet.ask(f"{column.title} looks like a shared limit, and {SHARED_LIMITS}", without)
