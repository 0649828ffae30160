"""Which columns could say whom each row is about, and whether two rows are one person."""

from collections import Counter
from collections.abc import Set
from itertools import pairwise, permutations

from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing import SAMPLE
from matchproof.reading.guessing.columns import Column
from matchproof.reading.guessing.list_columns import series_in
from matchproof.reading.guessing.rows import ask_which_rows
from matchproof.reading.guessing.sheet import Sheet


def nameable(sheet: Sheet, wholes: Set[str] = frozenset()) -> list[Column]:
    """The columns that could hold names, and the pairs that make one which is mentioned or is among the `wholes`."""
    stated, free = sheet.stated("choice-columns") + sheet.stated("capacity-column"), sheet.free[:SAMPLE]
    logins = [c for c in free if c.kind == "address"] + [c for c in free if c.kind == "text"][:1]
    found = [c for c in free if c.kind not in ("place", "empty") and c not in stated and not c.says.heads_choices]
    found = [c for c in found if not c.says.aside or (c in logins and not c.crowded)]
    times = [c for c in found if c.kind == "moment" and ":" in c.sample[0] and not c.crowded]  # Slots would recur.
    found = [c for c in found if c not in times and not (c.valued and c.says.counts)]
    ends = {column: column.cells[[0, -1]].texts() for column in free if column.sample and not column.says.heads_choices}
    pairs = [
        (a, b)
        for a, b in permutations(ends, 2)
        if a in found and ("text" in (a.kind, b.kind) or (wholes and b in found))
    ]
    joined = {(a, b): set(map("{} {}".format, ends[a], ends[b])) for a, b in pairs}
    joins = [pair for pair, names in joined.items() if names & sheet.mentioned or names & wholes]
    return found + [sheet.column(a.index, b.index) for a, b in joins]


def name_columns(sheet: Sheet) -> list[Column]:
    """The likeliest first. Unless its header says otherwise, a name follows at most counters, classes or the seats."""
    numbers = [Column(sheet.body, first=first) for first in (1, 0) if _may_lack_names(sheet)]
    if sheet.block.get("who") == [] or sheet.told.says("name-column", "none"):
        return numbers
    if stated := sheet.stated_name():
        return [stated]
    numbered = {column for members in series_in(sheet.free) for column in members}
    found, leading = [column for column in nameable(sheet) if column not in numbered], list[Column]()
    for column in (c for c in sheet.free if c in found or c in numbered or c.says.heads_choices):
        bare = column.valued and not column.label and leading and (leading[1:] or not leading[0].repeats)
        if bare or column not in found:
            break
        leading.append(column)
        if not (column.is_counter or column.stamped or column.repeats or column.says.aside):
            break
    listing = {c for pair in pairwise(found) if pair[0].shares_with_any(pair) for c in pair}
    later = [c for c in found if c.says.who() or (c.label and c.telling and c not in listing)]
    end = max((c.index for c in sheet.free if (c.valued and not c.is_counter) or c.says.of_choices), default=SAMPLE)
    found = [column for column in found if column in leading or column in later]
    found.sort(key=lambda c: (c.is_counter or c.index > end, c.is_counter and c.says.serial))
    found.sort(key=lambda c: c.is_counter or not (c.says.who() and sheet.mentioned.has_most(c.sample)))
    found.sort(key=lambda c: (c.is_index, c.stamped or c.says.aside, c.repeats and not (c.telling or c.says.who())))
    found = sorted(numbers + found, key=lambda c: bool(numbers) and not (c.parts and c.is_counter))
    return found or _last_resort(sheet)


def _last_resort(sheet: Sheet) -> list[Column]:
    first = sheet.columns[:1]
    return [Column(sheet.body)] if any(c.says.seats or c.says.heads_choices for c in first) else first


def _may_lack_names(sheet: Sheet) -> bool:
    """Whether the first column is part of a list, as it may be if it has repeats or every row has the same numbers."""
    if (told := sheet.block.get("who") == [] or sheet.told.peek("name-column") == "none") or not sheet.free:
        return told
    first, *rest = free = [column for column in sheet.free if not column.is_index] or sheet.free
    if sheet.part == "capacities":
        return first.valued and not sheet.free[1:]
    rows = {tuple(sorted(sheet.body.table.cells[row])) for row in sheet.body.rows[:SAMPLE].tolist()}
    alike = len(rows) == 1 < len(sheet.body.rows) and len(rest) > 1
    if sheet.body.labels:
        return len(free) == len(sheet.free) and all(column.says.heads_choices for column in free)
    if first.shares_with_any(rest):
        return first.repeats or (sheet.seats_apart and sheet.part == "proposers" and sheet.mentioned >= first.words)
    return first.valued and (first.repeats or alike or not first.could_be_ids)


def dividers(sheet: Sheet, name: Column) -> list[Column]:
    """Where a name stands in several rows, the columns of a few classes that tell those rows apart."""
    found = sheet.besides(name)[:SAMPLE] if len(name.parts) == 1 and name.repeats else []
    found = [c for c in found if c.kind in ("text", "number") and c.filled.all() and not c.says.maybe_seats]
    return [c for c in found if len(c.words) < SAMPLE and c.repeats and not c.repeats_within(name)]


def give_owner(sheet: Sheet, name: Column, lists: list[Column]) -> None:
    """For a table that should have one row for each. `lists` are the columns that are known to hold them."""
    others = [column for column in sheet.besides(name, *lists) if not column.says.choice]
    halves = [c for c in others if c.says.name_part and name.says.name_part and name.repeats and not name.parts[1:]]
    if not (name.parts or sheet.told.peek("name-column") or sheet.part == "capacities"):
        sheet.assume(f"no column names the {sheet.part}, so they go by {name.title}")
    elif sheet.stated("name-column") or not name.parts:
        pass
    elif _hides_names(sheet, name):
        sheet.give("id", name)
        name = sheet.free[0]
    elif halves and not (name := sheet.column(*sorted((name.index, halves[0].index)))).repeats:
        pass
    elif sheet.part == "proposers" and "repeated" not in sheet.block:
        others = [column for column in others if column.index not in name.parts]
        if days := [c for c in dividers(sheet, name) if name.crowded and c.crowded and c in others]:
            name = name if ask_which_rows(sheet, days[0]) else sheet.column(name.index, days[0].index)
        else:
            name = _one_row_each(sheet, name, others, min((column.index for column in lists), default=0))
    sheet.give("who", name)


def _hides_names(sheet: Sheet, ids: Column) -> bool:
    """With no header, a number and then a name may stand before a list of the other side's numbers."""
    first, *rest = sheet.besides(ids) or [ids]
    kinds = ids.kind, first.kind, {column.kind for column in rest}
    if sheet.body.labels or kinds != ("number", "text", {"number"}) or first.repeats:
        return False
    answers = Candidate("it holds the names, and the lists go by ids", True), Candidate("it does not")
    return bool(sheet.ask(f"{first.title} holds text, and the columns around it numbers", *answers))


def _one_row_each(sheet: Sheet, who: Column, others: list[Column], first_list: int) -> Column:
    """Two rows that agree in a column which is otherwise unique may be one person, or two with one name."""
    serial = who.says.serial or (who.is_counter and not who.says.names)
    listed, halves = who.telling and sheet.mentioned.has_any(who.sample), [c.index for c in others if c.says.name_part]
    rivals = [*([sheet.column(*halves)] if halves[1:] else ()), *(c for c in others[:SAMPLE] if c.index not in halves)]
    unread = [c for c in rivals if c.label and c.index < first_list and not (c.stamped or c.says.aside)][:1]
    unread = [column for column in unread if serial and who.is_counter and not column.says.orders]
    personal = [who, *(c for c in rivals if c.kind == "address" or c.says.who(sheet.other_side) or c in unread)]
    unheaded = [c for c in rivals if not c.label and c.index < first_list and c.telling and not c.stamped]
    unique = next((c for c in personal + unheaded if not c.repeats and c.filled.all()), None) or Column(sheet.body)
    # In a form, a column that is headed as the person counts for more than a later one that merely has no repeats.
    timed = any(c.kind == "moment" and c.index < who.index for c in others) and not (listed or who.says.who())
    for column in (c for c in personal if c.repeats and (not listed if c is who else timed or not c.crowded)):
        uses = Counter(cells := column.cells.texts())
        if not (twice := next((word for word in column.sample if uses[word] > 1), "")):
            continue
        surer = not who.is_counter and (who.kind == "address" or who.says.side) and column.kind != "address"
        if column is not who and (listed or surer):
            sheet.assume(f"the rows that share {twice!r} in {column.title} are different people")
            continue
        rule = sheet.told.advice("repeated-answers", "keep-{}") if column is who else ""
        ones = [Candidate(f"it is one person, whose {e} row counts", e, rule.format(e)) for e in ("last", "first")]
        two = sheet.answer(f"they are different people, known by {unique.title}", None, "name-column", unique.key)
        apart = unique in unheaded or (unique.says.identifier and unique.says.side == sheet.part)
        place = sheet.body.place_of(cells.index(twice, cells.index(twice) + 1))
        if not (
            end := sheet.ask(f"{twice!r} already has a row, by {column.title}", *ones, two, place=place, turned=apart)
        ):
            return unique
        sheet.block["repeated"] = f"keep-{end}"
        return column
    named = [c for c in others if c.kind == "text" and not c.repeats and (serial or c.index < first_list)]
    if named and not listed and (serial or not who.says.names):
        sheet.assume(f"the {sheet.part} go by {who.title}")
    return who
