"""The receivers' seats, in a table of their own or beside any lists."""

from matchproof.market.errors import SHARED_LIMITS
from matchproof.reading import cell_words
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing import SAMPLE, most
from matchproof.reading.guessing.columns import Column
from matchproof.reading.guessing.known import Known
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
        give_owner(sheet, self.name, [])
        if not (found := stated or [c for c in sheet.free if c.says.seats or _may_be_seats(c)]):
            bare = Candidate("it only names the receivers, who have one seat each", "receivers", "it as --receivers")
            sheet.part = sheet.ask("no column holds capacities; if one does, name it with --capacity-column", bare)
            return
        if not (stated or found[1:]) and found[0].says.unmodelled:
            sheet.ask(f"{found[0].title} may not be the capacities, and no other is", *_answers(sheet, found))
        elif not (stated or found[1:] or found[0].says.maybe_seats) and sheet.free[1:]:
            sheet.assume(f"{found[0].title} holds the seats, as no other holds counts")
        _choose(sheet, found)
        for column in (c for c in found if c in sheet.free and c.label and not (c.is_counter or c.says.unmodelled)):
            sheet.assume(f"the numbers in {column.title} have no bearing on the seats")
        if self.name.repeats and "repeated" not in sheet.block:
            answers = Candidate("each row adds its seats", {"repeated": "add"}), Candidate("each gives them all", {})
            alike = sheet.roles["seats"].constant_within(self.name)  # as in a table of applications, or of equal groups
            applied = any(
                c.telling and sheet.mentioned.has_most(c.sample) and not c.constant_within(self.name)
                for c in sheet.free
            )
            sheet.block |= sheet.ask(
                f"{self.name.title} has names in several rows", *answers, turned=alike, even=alike and not applied
            )
        ask_about_seats(sheet, None)


def _may_be_seats(column: Column) -> bool:
    """Cells such as 3, 2-3, "3 places" and "three" may, unless the header explains them."""
    explained = (column.says.identifier or column.says.aside) and not column.says.maybe_seats
    counts = column.kind not in ("moment", "place") and most(column.sample, cell_words.is_count)
    return counts and not (explained or column.is_index)


def _is_floor_of(low: Column, high: Column) -> bool:
    """A least and a greatest number stand side by side, under headers that begin or end alike."""
    alike = low.label[:2] == high.label[:2] or low.label[-2:] == high.label[-2:]
    return alike and high.index == low.index + 1 and most((low.numbers < high.numbers)[:SAMPLE].tolist(), bool)


def _answers(sheet: Sheet, found: list[Column]) -> list[Candidate]:
    """Each column, and their sum. That is likeliest of those that are numbered, or headed by a word of another file."""

    def unlikeliness(c: Column) -> tuple[bool, ...]:
        floor = c.says.unmodelled or any(_is_floor_of(c, other) for other in found)
        return (
            not c.says.seats,
            floor,
            not c.says.maybe_seats,
            c.telling or 0 < len(sheet.mentioned) < c.numbers.min(),  # more than there are names in the other files
            c.is_counter,
            not c.could_be_ids,
            "0" in c.words,
        )

    def summed(columns: list[Column]) -> list[Candidate]:
        parts = sorted({c.index for c in columns if c.kind == "number" and not (c.is_counter or c.says.total)})
        positions = ", ".join(str(sheet.body.position(part)) for part in parts)
        return [Candidate(f"columns {positions} are added up", sheet.column(*parts))] if parts[1:] else []

    each = [
        sheet.answer(f"{c.title} holds the seats", c, "capacity-column", c.key) for c in sorted(found, key=unlikeliness)
    ]
    split = [c for c in found if c.says.split or (c.label and c.label in sheet.mentioned)]
    alike = [
        c for c in found if split[1:] and (c.says.of_seats if split[0].says.of_seats else c.index > split[0].index)
    ]
    return [*summed(split + alike), *summed(split), *each, *summed(found)]


def _choose(sheet: Sheet, found: list[Column]) -> None:
    found = [column for column in found if most(column.sample, cell_words.is_count)] or found
    found = [column for column in found if column.says.split or not column.says.unmodelled] or found
    plain, could = [c for c in found if c.says.seats], [c for c in found if c.says.maybe_seats]
    settled = found if not found[1:] else plain if len(could) == len(plain) == 1 else []
    column = settled[0] if settled else sheet.ask("several columns could hold the capacities", *_answers(sheet, found))
    sheet.give("seats", column)
    sheet.block["seats"] = column.references if column.parts[1:] else column.reference
    sheet.block |= {"decimal": decimal} if (decimal := sheet.told.take("decimal")) else {}


def take_plain_seats(sheet: Sheet) -> None:
    """Before the lists are looked for, take the column that an option or its header gives as the seats."""
    others, labels = sheet.others, [column.label for column in sheet.free if column.says.of_seats]
    for label in (label for label in labels if labels.count(label) > 1):
        problem = f"{label!r} heads several columns, so each row seems to hold several receivers side by side"
        raise sheet.error(
            f"{problem}; give each a row of its own, or write a [[receivers]] block for each in a reading"
        )
    headed = [c for c in sheet.free if c.says.seats and c.label not in others and (c.valued or not c.names(others))]
    if sheet.part == "proposers":
        for column in (column for column in headed if column.valued):
            _ask_whose_seats(sheet, column)
    elif (stated := sheet.stated("capacity-column")) or (headed and not sheet.told.says("capacity-column", "none")):
        _choose(sheet, stated[:1] or [c for c in sheet.free if c in headed or (c.says.of_seats and _may_be_seats(c))])


def _ask_whose_seats(sheet: Sheet, column: Column) -> None:
    """In the proposers' table, seats in only some rows are those of receivers who stand beside or among them."""
    problem = f"{column.title} looks like capacities, but a proposer takes one partner"
    without = sheet.answer("each proposer takes one all the same", None, "ignore-column", column.key)
    before = [c for c in sheet.columns if c.index < column.index and c.filled[column.filled].all() and not c.repeats]
    theirs = [
        Candidate(f"it has the seats of the receivers in {c.title}", c) for c in before[-1:] if not sheet.seats_apart
    ]
    answers = [Candidate("this table is the receivers'", True), *theirs]
    if (whose := sheet.ask(problem, *answers[:: 1 if column.filled.all() else -1], without)) is True:
        raise sheet.error(f"{problem}; give the side that has capacities as --receivers, or pass {without.option}")
    if whose:
        drop = [*sheet.framing.get("drop", ()), {"column": column.reference, "is": [""]}]
        sheet.more["capacities"] = {**sheet.framing, "drop": drop, "who": whose.references, "seats": column.reference}
    sheet.leave(column, whose)


def ask_about_seats(sheet: Sheet, whose: Column | None) -> None:
    """Counts that are left over beside the receivers may be their seats, or limits that several share."""
    own = sheet.part == "receivers" and "who" in sheet.block
    given = "seats" in sheet.block or "capacities" in sheet.more or sheet.seats_apart
    found = [c for c in sheet.free if not given and _may_be_seats(c) and (c.says.split or not c.says.unmodelled)]
    found = [c for c in found if own or ("whom" in sheet.block and c.says.maybe_seats)]
    found = [c for c in found if not (whose and whose.repeats) or c.constant_within(whose)]
    if found and not sheet.told.says("capacity-column", "none"):
        none = Candidate("each receiver has one seat", None, "--capacity-column none, or --capacities FILE")
        question = f"the numbers in {' and '.join(column.title for column in found)} may be capacities"
        best = (answers := _answers(sheet, found))[0].value
        unlikely = (best.is_counter or 0 < len(sheet.others) < best.numbers.min()) and not best.says.maybe_seats
        if (chosen := sheet.ask(question, *([none, *answers] if unlikely else [*answers, none]))) and own:
            _choose(sheet, [chosen])
        elif chosen:
            sheet.leave(chosen)
            sheet.more["capacities"] = {**sheet.framing, "who": sheet.block["whom"], "seats": chosen.references}
    for column in (column for column in sheet.free if column.valued and column.says.shared_limit):
        without = sheet.answer("go on without it", None, "ignore-column", column.key)
        sheet.ask(f"{column.title} looks like a shared limit, and {SHARED_LIMITS}", without)
