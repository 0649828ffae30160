"""A row for each entry of a list: who, whom, and ranks or scores. One such table may hold both sides' lists."""

from collections.abc import Iterator
from functools import cached_property

from matchproof.market.errors import InputError
from matchproof.market.wording import SHOWN
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing import values
from matchproof.reading.guessing.choices import series_in
from matchproof.reading.guessing.columns import Column
from matchproof.reading.guessing.evidence import Known
from matchproof.reading.guessing.outline import Answer, Outline, heading_for
from matchproof.reading.guessing.seats import ask_about_seats, take_plain_seats
from matchproof.reading.guessing.sheet import Sheet
from matchproof.reading.stated import Block


class Long(Outline):
    layout, meaning = "long", "each row is one entry of a list"

    def __init__(self, sheet: Sheet, who: Column, whom: Column) -> None:
        super().__init__(sheet, who)
        self.who, self.whom, self.rest = who, whom, sheet.besides(who, whom)

    @cached_property
    def _orders(self) -> list[Column]:
        return [column for column in order_columns(self.sheet, self.who) if column in self.rest]

    def listing(self, others: Known) -> list[Column]:
        return [self.whom]

    def entries(self, others: Known) -> list[str]:
        return self.whom.sample

    def is_plausible(self) -> bool:
        return self.whom.kind != "address" and (not self.whom.valued or self.whom.could_be_ids)

    def is_sound(self, others: Known) -> bool:
        """Each row names two, nobody lists anyone twice, and no other column holds more choices."""
        who, whom = self.who, self.whom
        varying = [c for c in self.rest if not c.says.unwanted and not (who.repeats and c.constant_within(who))]
        more = any(c.shares_cells(whom) for c in (who, *varying)) or sum(c.kind == "place" for c in self.rest) > 1
        # Beside long lists, numbers and what is constant within either side say more about the entry.
        apart = [c for c in varying if c.kind == "text" and not (whom.repeats and c.constant_within(whom))]
        more |= any(len(members) > 1 for members in series_in([whom, *(apart if who.crowded else self.rest)]))
        more |= any(column.kind == "text" for column in self.sheet.stated("choice-columns"))
        unordered = self.rest and not self._orders and not who.crowded
        return who.mostly_filled and whom.mostly_filled and not (more or unordered or whom.repeats_within(who))

    def dividers(self) -> list[int]:
        """Where lists name someone twice, the columns that sort the rows into lists which do not."""
        found = [c for c in self.rest if c.kind == "text" and c.crowded] if self.whom.repeats_within(self.who) else []
        return [c.index for c in found if not self.whom.repeats_within(self.sheet.column(*self.who.parts, c.index))]

    def is_usual(self) -> bool:
        runs = self.who.repeats and any(column.runs_within(self.who) for column in self._orders)
        return self.sheet.usual and (self.who.index < self.whom.index or runs)

    def headed(self) -> int:
        named = heading_for(self.whom, self.sheet.other_side) if self.whom.says.side else -self.whom.says.unwanted
        named += (self.whom.label.lower() == "whom") - (self.who.label.lower() == "whom")
        return super().headed() + named + any(map(announces_order, self._orders))

    def rank(self) -> tuple[int, ...]:
        named = self.whom.telling and self.sheet.evidence.mentioned.has_most(self.whom.sample)
        unclear = len(self._orders) != 1 and not named
        return -(self.who.crowded and bool(self._orders)), self.place, 2 * unclear, not self.whom.telling

    def own_answers(self) -> Iterator[Answer]:
        pair = sorted((self.who, self.whom), key=lambda column: column.index)
        answer = Candidate(f"{self.who.title} ranks {self.whom.title}")
        yield "several columns could hold the two sides", frozenset(tuple(c.sample) for c in pair), answer

    def fill_in(self) -> None:
        sheet = self.sheet
        who, whom = sheet.column(*self.who.parts), sheet.column(*self.whom.parts)
        shown = sheet.evidence.declared and not sheet.evidence.others.has_most(who.sample)
        if not (shown or who.says.who() or whom.says.side or sheet.stated("name-column")):
            sheet.assume(f"{who.title} holds the {sheet.part}, and {whom.title} the {sheet.other_side}")
        fill_in_long(sheet, who, whom, False)


def announces_order(column: Column) -> bool:
    return (column.kind == "place" and not column.label.endswith("]")) or (
        column.kind in ("number", "empty") and bool(column.says.values or column.says.choice_word)
    )


def fill_in_long(sheet: Sheet, who: Column, whom: Column, shared: bool) -> None:
    """A `shared` table has given the proposers' lists already."""
    sheet.give("who", who)
    sheet.listed = sheet.give("whom", whom).words
    take_plain_seats(sheet) if sheet.part == "receivers" else None
    sheet.block["order"] = _order(sheet, who, whom, shared)
    ask_about_seats(sheet, who if sheet.part == "receivers" else whom)


def order_columns(sheet: Sheet, who: Column) -> list[Column]:
    """Those that could order an owner's list. One that counts the rows or is constant within each owner cannot."""
    found = [c for c in sheet.free if (c.valued or (not c.sample and c.says.values)) and not c.says.seats]
    unread = [c for c in found if not c.says.orders and not c.says.nothing_to_read()]
    idle = [c for c in unread if len(sheet.columns) > 3 and (c.is_counter or (who.repeats and c.constant_within(who)))]
    return [column for column in found if column.says.orders or (column in unread and column not in idle)]


def _order(sheet: Sheet, who: Column, whom: Column, shared: bool) -> str | list[Block]:
    stated = [column for column in sheet.stated("choice-columns") if column.valued and column in sheet.free]
    if not (found := stated or order_columns(sheet, who)) and shared:
        problem = "no column is left for the receivers' order, and one column never serves both sides"
        classes = [column for column in sheet.free if column.kind == "text" and len(column.words) <= SHOWN]
        advice = f", which may name a column of words such as {classes[-1].key!r}" if classes else ""
        raise InputError(f"{sheet.body.place}: {problem}; leave out --receivers and pass --priorities{advice}")
    if not found:
        rows, tied = Candidate("the rows run from best to worst", "rows"), Candidate("they are all tied", "tied")
        return str(sheet.ask(f"{who.title} has some names in several rows, and no column orders those", rows, tied))
    sheet.roles["order"] = main = found[0] if stated else _main_column(sheet, found, who, whom)
    words, runs = values.prepare(sheet, [main]), main.runs_within(who)
    said = main.says.values or ("ranks" if main.says.lottery or (runs and main.says.choice_word) else None)
    best = values.best_of(sheet, [main], said, runs or values.looks_like_ranks(main))
    priority = sheet.part == "receivers" and (shared or not main.says.values)
    doubtful = priority if best == "highest" else sheet.part == "proposers" and not runs
    key = {"column": main.reference, **values.first_key(sheet, words, best, doubtful, priority)}
    if shared and not main.filled.all():
        last, refused = Candidate("the lowest priority", "last"), Candidate("unacceptable", "unacceptable")
        key["blank"] = sheet.ask(f"a blank in {main.title} could mean two things", last, refused)
    later = stated[1:] or _tie_breakers(sheet, [c for c in found if c is not main], main, who, whom)
    sheet.take(main, *later)
    return [key, *(values.later_key(sheet, column) for column in later)]


def _main_column(sheet: Sheet, found: list[Column], who: Column, whom: Column) -> Column:
    own, other, his = sheet.part, sheet.other_side, sheet.part == "proposers"

    def could(column: Column) -> bool:
        return column.says.orders and not (column.says.side == other and column.says.priority == his)

    found = [column for column in found if not column.says.lottery] or found
    if his:  # What is constant within each receiver seldom orders choices, but all may agree, so its header is heard.
        found = [
            c for c in found if could(c) or c.runs_within(who) or not (whom.repeats and c.constant_within(whom))
        ] or found
    elif len(found) == 1 and whom.repeats and not found[0].runs_within(who) and found[0].runs_within(whom):
        taken = sheet.answer(f"it is the {own}' order", None, "choice-columns", found[0].key)
        sheet.ask(f"{found[0].title} runs 1, 2, 3 for each of the {other}, so it may be their order", taken)
    priorities = not his and any(column.says.priority for column in found)
    ranked = (
        sorted(found, key=lambda c: (not c.runs_within(who), not his and c.runs_within(whom))) if found[1:] else found
    )
    return sheet.pick(
        f"the {own}' ranks or scores",
        "choice-columns",
        ranked,
        lambda c: could(c) and c.says.priority == priorities,
        could,
    )


def _tie_breakers(sheet: Sheet, rest: list[Column], main: Column, who: Column, whom: Column) -> list[Column]:
    """Where a receiver's order has ties, another column may be the lottery that breaks them."""
    rest = [c for c in rest if c.says.lottery] or [c for c in rest if not (whom.repeats and c.runs_within(whom))]
    told = sheet.told.peek("choice-columns") or sheet.told.options.break_ties
    if sheet.part == "proposers" or not rest or told or not main.repeats_within(who):
        return []
    answers = [sheet.answer(f"{c.title} does", [c], "choice-columns", f"{main.key},{c.key}") for c in rest]
    answers.append(sheet.answer("the ties stay", [], "choice-columns", main.key))
    likely = any(column.says.lottery or not column.repeats_within(who) for column in rest)
    return list(sheet.ask(f"{main.title} has ties, which another column may break", *answers, turned=not likely))
