"""The receivers' seats, in a table of their own or beside any lists."""

from matchproof.market.errors import SHARED_LIMITS, InputError
from matchproof.reading import cell_words
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing import SAMPLE, most
from matchproof.reading.guessing.columns import Column
from matchproof.reading.guessing.evidence import Known
from matchproof.reading.guessing.outline import Outline
from matchproof.reading.guessing.owners import give_owner
from matchproof.reading.guessing.sheet import Sheet


class Seats(Outline):
    """The names that it is judged by are the receivers' own."""

    def entries(self, others: Known) -> list[str]:
        return self.name.sample

    def is_plausible(self, others: Known) -> bool:
        return not (others and self.name.parts)

    def is_sound(self, others: Known) -> bool:
        return super().is_sound(Known()) and (any(map(_may_be_seats, self.rest)) or self.name is self.sheet.columns[0])

    def headed(self) -> int:  # By custom the seats come after the name.
        return super().headed() or -all(column.index < self.name.index for column in filter(_may_be_seats, self.rest))

    def fill_in(self) -> None:
        sheet, stated = self.sheet, self.sheet.stated("capacity-column")
        if not self.name.parts and not sheet.told.peek("name-column"):
            sheet.assume("its numbers are the receivers' seats, in their order")
        give_owner(sheet, self.name, [])
        if not (found := stated or [c for c in sheet.free if c.says.seats or _may_be_seats(c)]):
            bare = Candidate("it only names the receivers, who have one seat each", "receivers", "it as --receivers")
            sheet.part = sheet.ask("no column holds capacities; if one does, name it with --capacity-column", bare)
            return
        if not stated and len(found) == 1 and found[0].says.unmodelled:
            sheet.ask(f"{found[0].title} may not be the capacities, and no other is", _as_seats(sheet, found[0]))
        if not (stated or found[1:] or found[0].says.maybe_seats) and sheet.free[1:]:
            sheet.assume(f"{found[0].title} holds the seats, as no other holds counts")
        _choose_seats(sheet, found)
        if self.name.repeats and "repeated" not in sheet.block:
            answers = Candidate("each row adds its seats", {"repeated": "add"}), Candidate("each gives them all", {})
            alike = sheet.roles["seats"].constant_within(self.name)
            sheet.block |= sheet.ask(f"{self.name.title} has names in several rows", *answers, turned=alike)
        ask_about_seats(sheet, None)


def _may_be_seats(column: Column) -> bool:
    """Cells such as 3, 2-3, "3 places" and "three" may, unless the header explains them."""
    explained = (column.says.identifier or column.says.aside) and not column.says.maybe_seats
    counts = column.kind not in ("moment", "place") and most(column.sample, cell_words.is_count)
    return counts and not (explained or column.is_index)


def _as_seats(sheet: Sheet, column: Column) -> Candidate:
    return sheet.answer(f"{column.title} holds the seats", column, "capacity-column", column.key)


def _is_floor_of(low: Column, high: Column) -> bool:
    """A least and a greatest number stand side by side, under headers that begin or end alike."""
    alike = low.label[:2] == high.label[:2] or low.label[-2:] == high.label[-2:]
    return alike and high.index == low.index + 1 and most((low.numbers < high.numbers)[:SAMPLE].tolist(), bool)


def _likeliest_first(found: list[Column]) -> list[Column]:
    found = sorted(found, key=lambda c: (c.is_counter, not c.could_be_ids, "0" in c.words))
    found.sort(key=lambda c: (not c.says.maybe_seats, c.telling))  # Long numbers are likelier ids.
    return sorted(found, key=lambda column: any(_is_floor_of(column, other) for other in found))


def _summed(sheet: Sheet, found: list[Column]) -> list[Candidate]:
    """A sum of columns is always an answer to a doubt, and the likeliest if they are numbered or named elsewhere."""
    parts = sorted({c.index for c in found if c.kind == "number" and not (c.is_counter or c.says.total)})
    positions = ", ".join(str(sheet.body.position(part)) for part in parts)
    return [Candidate(f"columns {positions} are added up", sheet.column(*parts))] if parts[1:] else []


def _choose_seats(sheet: Sheet, found: list[Column]) -> None:
    counts = [column for column in found if most(column.sample, cell_words.is_count)] or found
    split = [c for c in counts if c.says.split or (c.label and c.label in sheet.mentioned)]
    found = _likeliest_first([column for column in counts if not column.says.unmodelled] or counts)
    if split[1:] and not any(column.says.seats and column not in split for column in found):
        alike = [c for c in found if (c.says.of_seats if split[0].says.of_seats else c.index > split[0].index)]
        sums = [each for some in (alike + split, split, counts) for each in _summed(sheet, some)]
        question = f"{split[0].title} and others may each hold some of the seats"
        found = [sheet.ask(question, *sums, *(_as_seats(sheet, column) for column in counts))]
    tests = (lambda column: column.says.seats), (lambda column: column.says.maybe_seats)
    column = sheet.give("seats", sheet.pick("the capacities", "capacity-column", found, *tests, *_summed(sheet, found)))
    sheet.block["seats"] = column.references if column.parts[1:] else column.reference
    sheet.block |= {"decimal": decimal} if (decimal := sheet.told.take("decimal")) else {}


def take_plain_seats(sheet: Sheet) -> None:
    """Before the lists are looked for, take the column that an option or its header gives as the seats."""
    others = sheet.others
    headed = [c for c in sheet.free if c.says.seats and c.label not in others and (c.valued or not c.names(others))]
    if sheet.part == "proposers":
        for column in (column for column in headed if column.valued):
            problem = f"{column.title} looks like capacities, but a proposer takes one partner"
            without = sheet.answer("each proposer takes one all the same", None, "ignore-column", column.key)
            if sheet.ask(problem, Candidate("this table is the receivers'", True), without):
                advice = f"give the side that has capacities as --receivers, or pass {without.option}"
                raise InputError(f"{sheet.body.place}: {problem}; {advice}")
            sheet.free = sheet.besides(column)
    elif (stated := sheet.stated("capacity-column")) or (headed and not sheet.told.says("capacity-column", "none")):
        rivals = [c for c in sheet.free if c not in headed and c.says.of_seats and _may_be_seats(c)]
        _choose_seats(sheet, stated[:1] or headed + rivals)


def ask_about_seats(sheet: Sheet, whose: Column | None) -> None:
    """Counts that are left over beside the receivers may be their seats, or limits that several share."""
    own = sheet.part == "receivers" and "who" in sheet.block
    given = "seats" in sheet.block or "capacities" in sheet.more or sheet.seats_apart
    found = [c for c in sheet.free if not given and _may_be_seats(c) and (c.says.split or not c.says.unmodelled)]
    found = [c for c in found if own or ("whom" in sheet.block and c.says.maybe_seats)]
    found = _likeliest_first([c for c in found if not (whose and whose.repeats) or c.constant_within(whose)])
    if found and not sheet.told.says("capacity-column", "none"):
        none = Candidate("each receiver has one seat", None, "--capacity-column none, or --capacities FILE")
        question = f"the numbers in {' and '.join(column.title for column in found)} may be capacities"
        split, people = _summed(sheet, [column for column in found if column.says.split]), len(sheet.others)
        answers = [*split, *(_as_seats(sheet, c) for c in found), *_summed(sheet, found)]
        unlikely = (found[0].is_counter or 0 < people < found[0].numbers.min()) and not found[0].says.maybe_seats
        if (chosen := sheet.ask(question, *([none, *answers] if unlikely else [*answers, none]))) and own:
            _choose_seats(sheet, [chosen])
        elif chosen:
            sheet.free = sheet.besides(chosen)
            sheet.more["capacities"] = {**sheet.framing, "who": sheet.block["whom"], "seats": chosen.references}
    for column in (column for column in sheet.free if column.valued and column.says.shared_limit):
        without = sheet.answer("go on without it", None, "ignore-column", column.key)
        sheet.ask(f"{column.title} looks like a shared limit, and {SHARED_LIMITS}", without)
