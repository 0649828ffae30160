"""A row for each entry of a list: who, whom, and ranks or scores. One such table may hold both sides' lists."""

from collections.abc import Sequence
from functools import cached_property

from matchproof.reading import cell_words
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing import values
from matchproof.reading.guessing.columns import Column
from matchproof.reading.guessing.known import Known
from matchproof.reading.guessing.list_columns import series_in
from matchproof.reading.guessing.outline import Outline, heading_for
from matchproof.reading.guessing.rows import ask_which_rows
from matchproof.reading.guessing.seats import ask_about_seats, take_plain_seats
from matchproof.reading.guessing.sheet import Sheet
from matchproof.reading.stated import Block

NO_ORDER_LEFT = (
    "no column is left for the receivers' order, and one column never serves both sides; "
    "leave out --receivers and pass --priorities"
)


class Long(Outline):
    layout, meaning = "long", "each row is one entry of a list"

    def __init__(self, sheet: Sheet, who: Column, whom: Column) -> None:
        super().__init__(sheet, who)
        self.whom, self.rest = whom, sheet.besides(who, whom)
        self.orders = order_columns(sheet, self.rest, who)
        self.usual &= who.index < whom.index or (who.repeats and any(c.runs_within(who) for c in self.orders))

    def entries(self, others: Known) -> list[str]:
        return self.whom.sample

    def is_plausible(self, others: Known) -> bool:
        wanted = self.whom.repeats or self.whom.says.side or not self.rest[1:]  # Some receiver is in several lists.
        return not self.sheet.declared and self.whom.kind != "address" and self.whom.could_be_ids and bool(wanted)

    def is_sound(self, others: Known) -> bool:
        lists = self.whom.separator(others) if others else self.whom.seems_lists
        return self._has_one_entry_a_row and not lists

    @cached_property
    def _has_one_entry_a_row(self) -> bool:
        """Each row names two, nobody lists anyone twice, and no other column holds more choices."""
        who, whom, rest = self.name, self.whom, self.rest
        if not (who.mostly_filled and whom.mostly_filled and all(c.label or c.filled.all() for c in rest)):
            return False
        if who.is_index or (who.is_counter and who.says.serial):
            return False
        if whom.repeats_within(who) or (rest and not self.orders and not who.crowded):
            return False
        varying = [c for c in rest if not c.says.unwanted and not c.constant_within(who)]
        # Beside long lists, numbers and what is constant within either side say more about the entry.
        apart = [c for c in varying if c.kind == "text" and not c.constant_within(whom)] if who.crowded else rest
        ranked = who.repeats and any(column.runs_within(who) for column in self.orders)
        return not (
            whom.shares_with_any(varying if ranked else [who, *varying])
            or who.shares_with_any(c for c in rest if c.says.numbered)
            or sum(c.kind == "place" or (c.kind == "text" and c.says.choice) for c in rest) > 1
            or any(members[1:] for members in series_in([whom, *apart]))
            or any(column.kind == "text" for column in self.sheet.stated("choice-columns"))
        )

    def headed(self) -> int:
        named = heading_for(self.whom, self.sheet.other_side) if self.whom.says.side else -self.whom.says.unwanted
        named += (self.whom.label.lower() == "whom") - (self.name.label.lower() == "whom")
        return super().headed() + named + any(map(announces_order, self.orders))

    def rank(self) -> tuple[int, ...]:
        unclear = len(self.orders) != 1 and not (self.whom.telling and self.sheet.mentioned.has_most(self.whom.sample))
        variety = len(self.whom.words) * self.whom.repeats_within(self.name)  # The fewer repeats, the likelier.
        return -(self.name.crowded and bool(self.orders)) * (1 + self.whom.telling), self.place, 2 * unclear, -variety

    def own_answers(self) -> list[tuple[str, Candidate]]:
        answer = Candidate(f"{self.name.title} ranks {self.whom.title}", (*self.name.sample, None, *self.whom.sample))
        return [("several columns could hold the two sides", answer)]

    def fill_in(self) -> None:
        sheet, who, whom = self.sheet, self.name, self.whom
        shown = sheet.declared and not sheet.others.has_most(who.sample)
        if not (shown or who.says.who() or whom.says.side or sheet.stated("name-column")):
            sheet.assume(f"{who.title} holds the {sheet.part}, and {whom.title} the {sheet.other_side}")
        # Where lists name someone twice, a column may sort the rows into lists that do not.
        for column in (c for c in self.rest if c.kind == "text" and c.crowded and whom.repeats_within(who)):
            if not whom.repeats_within(sheet.column(*who.parts, column.index)):
                ask_which_rows(sheet, column)
        fill_in_long(sheet, who, whom, False)


def announces_order(column: Column) -> bool:
    if column.kind == "place":
        return not column.label.endswith("]")
    return column.kind in ("number", "empty") and bool(column.says.values or column.says.choice_word)


def order_columns(sheet: Sheet, free: list[Column], who: Column) -> list[Column]:
    """Those that could order an owner's list. One that counts the rows or is constant within each owner cannot."""
    found = [c for c in free if (c.valued or (not c.sample and c.says.values)) and not c.says.seats]
    idle = {c for c in found if sheet.columns[3:] and not c.says.orders and (c.is_counter or c.constant_within(who))}
    found = [c for c in found if c.says.orders or not (c in idle or (c.says.nothing_to_read() and not c.says.aside))]
    return [c for c in found if c.says.orders or not c.says.aside] or found  # A "Note" may be a grade.


def fill_in_long(sheet: Sheet, who: Column, whom: Column, shared: bool) -> None:
    """A `shared` table has given the proposers' lists already."""
    sheet.give("who", who)
    sheet.listed = sheet.give("whom", whom).words
    take_plain_seats(sheet) if sheet.part == "receivers" else None
    stated = [column for column in sheet.stated("choice-columns") if column.valued and column in sheet.free]
    shared |= sheet.part == "receivers" and not stated and _leave_their_order(sheet, who, whom)
    if found := stated or order_columns(sheet, sheet.free, who):
        main = sheet.roles["order"] = found[0] if stated else _main_column(sheet, found, who, whom)
        first = _first_key(sheet, main, who, shared)
        later = stated[1:] if stated else _tie_breakers(sheet, [c for c in found if c is not main], main, who, whom)
        sheet.leave(main, *later)
        sheet.block["order"] = [first, *(values.later_key(sheet, column) for column in later)]
    else:
        sheet.block["order"] = _unnumbered_order(sheet, who, whom, shared)
    ask_about_seats(sheet, who if sheet.part == "receivers" else whom)


def _unnumbered_order(sheet: Sheet, who: Column, whom: Column, shared: bool) -> list[Block] | str:
    """By a column of ratings in words, or else by the rows, unless those are the other side's."""
    worded = [c for c in sheet.free if values.is_worded(c) and c.repeats and not c.says.nothing_to_read()]
    worded = [c for c in worded if not c.constant_within(who) and (shared or not c.constant_within(whom))]
    rated = {c: Candidate(f"the words in {c.title} order them", c) for c in worded}
    if shared:
        answers = [*rated.values(), Candidate("nothing here does")]
    else:
        answers = [answer for column, answer in rated.items() if _is_rating(column)]
        answers += [Candidate("the rows run from best to worst", "rows"), Candidate("they are all tied", "tied")]
        answers += [answer for column, answer in rated.items() if not _is_rating(column)]
    question = f"{who.title} has names in several rows, and no column of numbers orders those"
    if not (chosen := answers[1:] and sheet.ask(question, *answers)):
        raise sheet.error(NO_ORDER_LEFT)
    if isinstance(chosen, str):
        return chosen
    sheet.leave(chosen)
    return [values.later_key(sheet, chosen)]


def _is_rating(column: Column) -> bool:
    return bool(column.says.orders or cell_words.on_a_scale(column.sample))


def _leave_their_order(sheet: Sheet, who: Column, whom: Column) -> bool:
    """Whether a column of the receivers' table is the proposers' order, as in a copy of their table."""
    found, theirs = order_columns(sheet, sheet.free, who), sheet.their_entries
    rivals = [column for column in found if not column.runs_within(who)]
    if not (left := [column for column in rivals if theirs and _same_rows((whom, who, column), theirs)]):
        left = [column for column in rivals if not found[1:] and whom.repeats and column.runs_within(whom)]
    if left and left == found:
        own = sheet.answer("the receivers rank by it", False, "choice-columns", left[0].key)
        if not sheet.ask(f"{left[0].title} seems to be the proposers' order", Candidate("it is theirs", True), own):
            return False
    sheet.leave(*left)
    return bool(left)


def _same_rows(these: Sequence[Column], those: Sequence[Column]) -> bool:
    rows = (set(zip(*(column.cells.texts() for column in each), strict=True)) for each in (these, those))
    return these[-1].words.issubset(those[-1].words) and next(rows) <= next(rows)


def _main_column(sheet: Sheet, found: list[Column], who: Column, whom: Column) -> Column:
    own, other, his = sheet.part, sheet.other_side, sheet.part == "proposers"

    def could(column: Column) -> bool:
        return column.says.orders and not (column.says.side == other and column.says.priority == his)

    found = [column for column in found if not column.says.lottery] or found
    if his:  # What is constant within each receiver seldom orders choices, but all may agree, so its header is heard.
        found = [c for c in found if could(c) or c.runs_within(who) or not c.constant_within(whom)] or found
    found = sorted(found, key=lambda c: found[1:] and (not c.runs_within(who), not his and c.runs_within(whom)))
    priority, role = not his and any(column.says.priority for column in found), f"the {own}' ranks or scores"
    return sheet.pick(role, "choice-columns", found, lambda c: could(c) and c.says.priority == priority, could)


def _first_key(sheet: Sheet, main: Column, who: Column, shared: bool) -> Block:
    runs = main.runs_within(who)
    said = main.says.values or ("ranks" if main.says.lottery or (runs and main.says.choice_word) else None)
    best = values.best_of(sheet, [main], said, runs or values.looks_like_ranks(main))
    priority = sheet.part == "receivers" and (shared or not main.says.values)
    doubtful = priority if best == "highest" else sheet.part == "proposers" and not runs
    key = {"column": main.reference, **values.first_key(sheet, [main], best, doubtful, priority)}
    if shared and not main.filled.all():
        last, refused = Candidate("the lowest priority", "last"), Candidate("unacceptable", "unacceptable")
        key["blank"] = sheet.ask(f"a blank in {main.title} could mean two things", last, refused)
    return key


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
