"""Which columns could say whom each row is about, and whether two rows are one person."""

from collections import Counter
from itertools import pairwise, permutations, takewhile

from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing import SAMPLE
from matchproof.reading.guessing.columns import Column, rows_of
from matchproof.reading.guessing.list_columns import series_in
from matchproof.reading.guessing.rows import ask_which_rows
from matchproof.reading.guessing.sheet import Sheet


def nameable(sheet: Sheet) -> list[Column]:
    """The columns that could hold names, and the pairs that make one which another file mentions."""
    stated = sheet.stated("choice-columns") + sheet.stated("capacity-column")
    free = [
        c for c in sheet.free[:SAMPLE] if c.kind not in ("place", "empty") and not (c in stated or c.says.heads_choices)
    ]
    logins = [c for c in free if c.kind == "address"] + [c for c in free if c.kind == "text"][:1]
    found = [
        c for c in free if (not c.says.aside or (c in logins and not c.crowded)) and not (c.valued and c.says.counts)
    ]
    found = [c for c in found if c.could_be_ids or c.says.who() or not c.label or not c.index]
    found = [c for c in found if c.kind != "moment" or ":" not in c.sample[0] or c.crowded]  # Slots would recur.
    ends = {column: column.cells[[0, -1]].texts() for column in free}
    pairs = [(a, b) for a, b in permutations(free, 2) if set(map("{} {}".format, ends[a], ends[b])) & sheet.mentioned]
    pairs = [(a, b) for a, b in pairs if a in found]
    return found + [sheet.column(a.index, b.index) for a, b in pairs]


def name_columns(sheet: Sheet) -> list[Column]:
    """Those that could say whom each row is about, the likeliest first."""
    if sheet.block.get("who") == [] or sheet.told.says("name-column", "none"):
        return _row_numbers(sheet)
    if stated := sheet.stated_name():
        return [stated]
    numbered = {column for members in series_in(sheet.free) for column in members}
    found = [column for column in nameable(sheet) if column not in numbered]
    leading = _leading([c for c in sheet.free if c in found or c in numbered or c.says.heads_choices], found)
    listing = {c for pair in pairwise(found) if pair[0].shares_with_any(pair) for c in pair}
    found = [c for c in found if c in leading or c.says.who() or (c.label and c.telling and c not in listing)]
    end = max((c.index for c in sheet.free if (c.valued and not c.is_counter) or c.says.of_choices), default=SAMPLE)

    def unlikeliness(c: Column) -> tuple[bool, ...]:
        cited = c.says.who() and sheet.mentioned.has_most(c.sample) and not c.is_counter
        classes, late = c.repeats and not (c.telling or c.says.who()), c.is_counter or c.index > end
        return c.is_index, c.stamped or c.says.aside, classes, not cited, late, c.is_counter and c.says.serial

    found.sort(key=unlikeliness)
    if _may_lack_names(sheet):
        return sorted(_row_numbers(sheet) + found, key=lambda column: not (column.parts and column.is_counter))
    return found or [c for c in sheet.columns[:1] if not (c.says.seats or c.says.heads_choices)] or [Column(sheet.body)]


def _row_numbers(sheet: Sheet) -> list[Column]:
    from_zero = all(row.count("0") == 1 for row in rows_of(sheet.free[:SAMPLE]))
    return [Column(sheet.body, first=first) for first in ((0, 1) if from_zero else (1, 0))]


def _leading(columns: list[Column], found: list[Column]) -> list[Column]:
    """Unless its header says otherwise, a name follows at most counters, classes or the seats."""
    leading: list[Column] = []
    for column in takewhile(found.__contains__, columns):
        if column.valued and not column.label and leading and (leading[1:] or not leading[0].repeats):
            break
        leading.append(column)
        if not (column.is_counter or column.stamped or column.repeats or column.says.aside):
            break
    return leading


def _may_lack_names(sheet: Sheet) -> bool:
    """Whether the first column is part of a list, as it may be if it has repeats or every row has the same numbers."""
    if not sheet.free or sheet.part == "capacities":
        return all(column.valued for column in sheet.free) and not sheet.free[1:]
    if sheet.body.labels:
        return all(column.says.heads_choices for column in sheet.free)
    first, *rest = sheet.free
    if first.shares_with_any(rest):
        return first.repeats or (sheet.seats_apart and sheet.part == "proposers" and sheet.mentioned >= first.words)
    alike = len({tuple(sorted(row)) for row in rows_of(sheet.free)}) == 1 < min(len(sheet.body.rows), len(rest))
    return first.valued and (first.repeats or alike or not first.could_be_ids)


def dividers(sheet: Sheet, name: Column) -> list[Column]:
    """Where a name stands in several rows, the columns of a few classes that tell those rows apart."""
    found = sheet.besides(name)[:SAMPLE] if len(name.parts) == 1 and name.repeats else []
    found = [c for c in found if c.kind in ("text", "number") and c.filled.all() and not c.says.maybe_seats]
    return [c for c in found if len(c.words) < SAMPLE and c.repeats and not c.repeats_within(name)]


def give_owner(sheet: Sheet, name: Column, lists: list[Column]) -> None:
    """For a table that should have one row for each. `lists` are the columns that are known to hold them."""
    if not name.parts and not sheet.told.peek("name-column"):
        side = sheet.part.replace("capacities", "receivers")
        sheet.assume(f"no column names the {side}, so they go by {name.title}")
    elif name.parts and not sheet.stated("name-column"):
        name = _name_behind_id(sheet, name) or _made_unique(sheet, name, lists)
    sheet.give("who", name)
    complete = (c for c in sheet.besides(*lists)[:SAMPLE] if (c.says.who() or c.telling) and c.filled.all())
    for column in (column for column in complete if not column.repeats):
        name.words.aliases = {**dict(zip(column.cells.texts(), name.cells.texts(), strict=True)), **name.words.aliases}


def _name_behind_id(sheet: Sheet, ids: Column) -> Column | None:
    """With no header, a number and then a name may stand before a list of the other side's numbers."""
    first, *rest = sheet.besides(ids) or [ids]
    kinds = ids.kind, first.kind, {column.kind for column in rest}
    if sheet.body.labels or first.repeats or kinds != ("number", "text", {"number"}):
        return None
    answers = Candidate("it holds the names, and the lists go by ids", True), Candidate("it does not")
    if not sheet.ask(f"{first.title} holds text, and the columns around it numbers", *answers):
        return None
    sheet.give("id", ids)
    return first


def _made_unique(sheet: Sheet, name: Column, lists: list[Column]) -> Column:
    """Rows that agree may be of namesakes, of one person on several days, or of one who answered again."""
    others = [column for column in sheet.besides(name, *lists) if not column.says.choice]
    if halves := [
        c for c in others if c.says.name_part and name.says.name_part and name.repeats and not name.parts[1:]
    ]:
        name, others = sheet.column(*sorted((name.index, halves[0].index))), [c for c in others if c is not halves[0]]
    if sheet.part != "proposers" or "repeated" in sheet.block or (halves and not name.repeats):
        return name
    if days := [c for c in dividers(sheet, name) if name.crowded and c.crowded and c in others]:
        return name if ask_which_rows(sheet, days[0]) else sheet.column(name.index, days[0].index)
    return _one_row_each(sheet, name, others, lists)


def _one_row_each(sheet: Sheet, who: Column, others: list[Column], lists: list[Column]) -> Column:
    """Two rows that agree in a column which is otherwise unique may be one person, or two with one name."""
    listed, halves = who.telling and sheet.mentioned.has_any(who.sample), [c.index for c in others if c.says.name_part]
    rivals = [*([sheet.column(*halves)] if halves[1:] else ()), *(c for c in others[:SAMPLE] if c.index not in halves)]
    before = [c for c in rivals if all(c.index < each.index for each in lists) and not (c.stamped or c.says.aside)]
    serial = who.is_counter and (who.says.serial or not who.says.names)  # It may number the answers, not the people.
    personal = [
        c for c in rivals if c.kind == "address" or c.says.who(sheet.other_side) or (serial and c in before[:1])
    ]
    ids = [c for c in before if not c.label and c.telling]
    unique = next((c for c in (who, *personal, *ids) if not c.repeats and c.filled.all()), None) or Column(sheet.body)
    # Many rows alike are a class, such as a group, unless this is the only column that is headed as the person.
    people = [c for c in personal if not c.crowded or (c.says.names and not (listed or who.says.who()))]
    for column in (c for c in (*[who] * (not listed), *people) if c.repeats):
        uses = Counter(cells := column.cells.texts())
        twice = next((word for word in column.sample if uses[word] > 1), None)
        surer = not who.is_counter and (who.kind == "address" or who.says.side) and column.kind != "address"
        if twice and column is not who and (listed or surer):
            sheet.assume(f"the rows that share {twice!r} in {column.title} are different people")
        elif twice:
            rule = sheet.told.advice("repeated-answers", "keep-{}") if column is who else ""
            ones = [Candidate(f"it is one person, whose {e} row counts", e, rule.format(e)) for e in ("last", "first")]
            two = sheet.answer(f"they are different people, known by {unique.title}", None, "name-column", unique.key)
            apart = unique in ids or (unique.says.identifier and unique.says.side == sheet.part)
            place = sheet.body.place_of(cells.index(twice, cells.index(twice) + 1))
            end = sheet.ask(f"{twice!r} already has a row, by {column.title}", *ones, two, place=place, turned=apart)
            sheet.block |= {"repeated": f"keep-{end}"} if end else {}
            return column if end else unique
    if (
        not listed
        and (who.says.serial or not who.says.names)
        and any(c.kind == "text" and not c.repeats for c in before)
    ):
        sheet.assume(f"the {sheet.part} go by {who.title}")
    return who
