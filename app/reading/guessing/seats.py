"""The receivers' seats, in a table of their own or beside any lists."""

from matchproof.market.errors import SHARED_LIMITS, InputError
from matchproof.reading import cell_words, vocabulary
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing import SAMPLE, most
from matchproof.reading.guessing.columns import Column
from matchproof.reading.guessing.evidence import Known
from matchproof.reading.guessing.outline import Outline
from matchproof.reading.guessing.owners import give_owner
from matchproof.reading.guessing.sheet import Sheet
from matchproof.reading.tables.numbers import is_number


class Seats(Outline):
    """The names that it is judged by are the receivers' own."""

    def entries(self, others: Known) -> list[str]:
        return self.name.sample if self.name else []

    def is_sound(self, others: Known) -> bool:
        has_seats = self.name is None or any(map(_may_be_seats, self.rest))
        return super().is_sound(Known()) and (has_seats or self.name is self.sheet.free[0])

    def is_exact(self, others: Known, entries: list[str]) -> bool:
        return super().is_exact(others, entries) and len(others) <= len(self.owners)

    def headed(self) -> int:
        name = self.name  # By custom the seats come after the name.
        return super().headed() or -bool(name and not any(_may_be_seats(c) for c in self.rest if c.index > name.index))

    def fill_in(self) -> None:
        sheet, stated = self.sheet, self.sheet.stated("capacity-column")
        if self.name is None and not sheet.told.peek("name-column"):
            sheet.assume("its numbers are the receivers' seats, in their order")
        give_owner(sheet, self.name and sheet.column(*self.name.parts), [])
        rest = [column for column in sheet.free if not column.is_index]
        if not (found := stated or [c for c in rest if c.says.seats or _may_be_seats(c)]):
            bare = Candidate("it only names the receivers, and each has one seat", None, "the file as --receivers")
            sheet.ask("no column holds capacities; if one does, name it with --capacity-column", bare)
            sheet.part = "receivers"
            return
        if not stated and len(found) == 1 and found[0].says.unmodelled:
            sheet.ask(f"{found[0].title} may not be the capacities, and no other is", _as_seats(sheet, found[0]))
        _choose_seats(sheet, found)
        _ask_about_shared_limits(sheet)


class SeatsAcross(Outline):
    """A row of receivers over one row of numbers."""

    def __init__(self, sheet: Sheet, labelled: bool) -> None:
        super().__init__(sheet.frame(header=int(sheet.table.numbers[-2])), None)
        self.columns = [column for column in sheet.columns if column.index >= labelled]
        self.owners = Known(column.label for column in self.columns)

    def fill_in(self) -> None:
        self.sheet.block |= {"across": [c.reference for c in self.columns], "row": int(self.sheet.table.numbers[-1])}


def seats_across(sheet: Sheet) -> list[Outline]:
    table, known = sheet.table, sheet.evidence.mentioned
    if len(table) < 2 or any(len(table.row(row).filled()) > 1 for row in range(min(len(table) - 2, 3))):
        return []
    (corner, *names), seats = table.row(len(table) - 2).cells, table.row(len(table) - 1)
    if any(is_number(name) or vocabulary.is_capacity_header(name) for name in names) or not most(
        names, known.resembles
    ):
        return []
    labelled = (
        not corner or vocabulary.is_name_header(corner) or not (known.resembles(corner) or is_number(seats[0] or "0"))
    )
    return [SeatsAcross(sheet, labelled)] if any(map(is_number, seats.cells[1:])) else []


def _may_be_seats(column: Column) -> bool:
    """Cells such as 3, 2-3, "3 places" and "three" may, unless the header explains them."""
    explained = (column.says.identifier or column.says.aside) and not column.says.maybe_seats
    return not (explained or column.kind in ("moment", "place") or column.is_index) and most(
        column.sample, cell_words.is_count
    )


def _as_seats(sheet: Sheet, column: Column) -> Candidate:
    return sheet.answer(f"{column.title} holds the seats", column, "capacity-column", column.key)


def _unlike_seats(column: Column) -> tuple[bool, ...]:
    return not column.says.maybe_seats, column.is_counter, not column.could_be_ids, "0" in column.words


def _is_floor_of(low: Column, high: Column) -> bool:
    """A least and a greatest number stand side by side, under headers that begin or end alike."""
    alike = low.label[:2] == high.label[:2] or low.label[-2:] == high.label[-2:]
    return alike and high.index == low.index + 1 and most((low.numbers < high.numbers)[:SAMPLE].tolist(), bool)


def _choose_seats(sheet: Sheet, found: list[Column]) -> None:
    """One column, or the sum of several that are numbered or headed by something that the other files name."""
    counts = [column for column in found if most(column.sample, cell_words.is_count)] or found
    split = [c for c in counts if (c.says.of_seats and c.says.numbered) or c.label in sheet.evidence.mentioned.names]
    found = sorted([column for column in counts if not column.says.unmodelled] or counts, key=_unlike_seats)
    found = sorted(found, key=lambda column: any(_is_floor_of(column, other) for other in counts))
    if len(split) > 1 and not any(column.says.seats and column not in split for column in found):
        added = Candidate("they are added up", sheet.column(*(column.index for column in split)))
        question = f"{' and '.join(column.title for column in split)} may each hold some of the seats"
        return _give_seats(sheet, sheet.ask(question, added, *(_as_seats(sheet, column) for column in counts)))
    role = "the capacities"
    return _give_seats(
        sheet, sheet.pick(role, "capacity-column", found, lambda c: c.says.seats, lambda c: c.says.maybe_seats)
    )


def _give_seats(sheet: Sheet, column: Column) -> None:
    sheet.give("seats", column)
    sheet.block["seats"] = column.references if column.parts[1:] else column.reference
    sheet.block |= {"decimal": decimal} if (decimal := sheet.told.take("decimal")) else {}
    if ranges := [word for word in column.sample if cell_words.RANGE.fullmatch(word)]:
        question = f"{column.title} holds ranges such as {ranges[0]!r}, and a least number cannot be kept"
        sheet.block["ranges"] = sheet.ask(question, Candidate("the greater number is the seats", "most"))


def take_plain_seats(sheet: Sheet) -> None:
    """Before the lists are looked for, take the column that an option or its header gives as the seats."""
    others = sheet.evidence.others
    headed = [c for c in sheet.free if c.says.seats and c.label not in others and (c.valued or not c.names(others))]
    if sheet.part == "proposers":
        for column in (column for column in headed if column.valued):
            raise InputError(
                f"{sheet.body.place}: {column.title} looks like capacities, but a proposer takes one partner; give the "
                f"side that has capacities as --receivers, or pass {sheet.told.advice('ignore-column', column.key)}"
            )
    elif (stated := sheet.stated("capacity-column")) or (headed and not sheet.told.says("capacity-column", "none")):
        rivals = [c for c in sheet.free if c not in headed and c.says.of_seats and _may_be_seats(c)]
        _choose_seats(sheet, stated[:1] or headed + rivals)


def ask_about_seats(sheet: Sheet, receivers: Column | None) -> None:
    """Counts that are left over beside the receivers may be their seats."""
    own, given = (
        sheet.part == "receivers" and "who" in sheet.block,
        "seats" in sheet.block or "capacities" in sheet.more,
    )
    found = (
        []
        if given or sheet.evidence.seats_apart
        else [c for c in sheet.free if _may_be_seats(c) and not c.says.unmodelled]
    )
    found = [
        c
        for c in found
        if (own or ("whom" in sheet.block and c.says.maybe_seats)) and (not receivers or c.constant_within(receivers))
    ]
    if (found := sorted(found, key=_unlike_seats)) and not sheet.told.says("capacity-column", "none"):
        none = Candidate("each receiver has one seat", None, "--capacity-column none, or --capacities FILE")
        question = f"the numbers in {' and '.join(column.title for column in found)} may be capacities"
        answers, people = [_as_seats(sheet, column) for column in found], len(sheet.evidence.others)
        unlikely = (found[0].is_counter or 0 < people < found[0].numbers.min()) and not found[0].says.maybe_seats
        if (chosen := sheet.ask(question, *([none, *answers] if unlikely else [*answers, none]))) and own:
            _give_seats(sheet, chosen)
        elif chosen:
            sheet.take(chosen)
            sheet.more["capacities"] = {**sheet.framing, "who": sheet.block["whom"], "seats": chosen.reference}
    _ask_about_shared_limits(sheet)


def _ask_about_shared_limits(sheet: Sheet) -> None:
    for column in (column for column in sheet.free if column.valued and column.says.shared_limit):
        without = sheet.answer("go on without it", None, "ignore-column", column.key)
        sheet.ask(f"{column.title} looks like a shared limit, and {SHARED_LIMITS}", without)
