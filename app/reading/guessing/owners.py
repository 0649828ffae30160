"""Which columns could say whom each row is about, and whether two rows are one person."""

from collections import Counter
from itertools import pairwise

from matchproof.reading import cell_words
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing import SAMPLE
from matchproof.reading.guessing.columns import Column
from matchproof.reading.guessing.sheet import Sheet


def nameable(sheet: Sheet) -> list[Column]:
    """The columns that could hold either side's names, and the pairs of them that make a name in another table."""
    stated, evidence = sheet.stated("choice-columns") + sheet.stated("capacity-column"), sheet.evidence
    found = [
        c for c in sheet.free[:SAMPLE] if c.kind not in ("place", "empty") and c not in stated and not c.says.choice
    ]
    found = [c for c in found if c.kind == "address" or not (c.says.aside or c.says.choices)]
    found = [c for c in found if not (c.kind == "moment" and ":" in c.sample[0]) and not (c.valued and c.says.counts)]
    pairs = [pair for a, b in pairwise(found) if "text" in (a.kind, b.kind) for pair in ((a, b), (b, a))]
    joins = [a.parts + b.parts for a, b in pairs if any(map(evidence.mentioned.__contains__, _first_names(a, b)))]
    labels = sheet.body.labels
    joins += [tuple(map(labels.index, those)) for those in evidence.joined_by if {*those} <= {*labels} - {""}]
    return found + [sheet.column(*parts) for parts in dict.fromkeys(joins)]


def _first_names(one: Column, other: Column) -> list[str]:
    rows = zip(one.cells[:SAMPLE].texts(), other.cells[:SAMPLE].texts(), strict=True)
    return [" ".join(row) for row in rows if all(row)]


def name_columns(sheet: Sheet) -> list[Column | None]:
    """The likeliest first: what stands before the lists and is neither a row counter nor an address."""
    if sheet.block.get("who") == [] or sheet.told.says("name-column", "none"):
        return [None]
    if stated := sheet.stated_name():
        return [stated]
    found, end = nameable(sheet) or (sheet.free or sheet.columns)[:1], _end_of_lists(sheet)
    first = next((c for c in found if c.kind not in ("moment", "address")), found[0])
    # What follows the first column that is no counter may be part of a list, even if no two rows have the same.
    leading = (c for c in sheet.free if c.index >= first.index and c.kind not in ("moment", "address"))
    last = next((c for c in leading if not c.is_counter), sheet.columns[-1])
    bound = last.index - bool(last.valued and (last.says.numbered or not last.label))
    if not sheet.body.labels and first.crowded:  # It may be a class or the like, and the name come before the lists.
        bound = next((c.index - 1 for c in sheet.free if c.telling and c.names(sheet.evidence.mentioned)), bound)
    if not sheet.body.labels and sheet.part != "proposers" and first.valued and first.repeats:  # It may be the seats.
        bound = max(bound, first.index + 1)
    later = [c for c in found if c.says.who() or (c.label and c.telling and not (c.valued and c.says.numbered))]

    def unlikely(c: Column) -> tuple[bool, ...]:
        return c.is_index, c.kind == "address", c.is_counter or c.index > end, c.is_counter and c.says.serial

    return [*sorted((c for c in found if c.index <= max(bound, first.index) or c in later), key=unlikely)]


def _end_of_lists(sheet: Sheet) -> int:
    """The last column that seems to hold part of a list, or 0."""
    found = (c for c in sheet.columns[:SAMPLE][::-1] if not c.says.aside)
    known = sheet.evidence.mentioned
    return next((c.index for c in found if c.says.numbered or c.says.role or c.valued or c.names(known)), 0)


def completions(sheet: Sheet, name: Column | None) -> list[Column]:
    """Where a receiver's name stands in several rows, it with each column that tells those rows apart."""
    parts = [
        c for c in sheet.besides(name) if c.kind in ("text", "number") and c.filled.all() and not c.says.maybe_seats
    ]
    parts = [c for c in parts[:SAMPLE] if name and name.repeats and len(name.parts) == 1 and not c.repeats_within(name)]
    return [sheet.column(name.index, c.index) for c in parts if name and c.repeats]


def give_owner(sheet: Sheet, name: Column | None, lists: list[Column]) -> None:
    """For a table that should have one row for each. `lists` are the columns that are known to hold them."""
    if name is None:
        sheet.block["who"] = []
    elif sheet.stated("name-column"):
        sheet.give("who", name)
    elif names := _names_behind_ids(sheet, name):
        sheet.give("id", name)
        sheet.give("who", names)
    else:
        others = [c for c in sheet.besides(name, *lists) if not c.says.choice]
        halves = [c for c in others if abs(c.index - name.index) == 1 and c.says.name_part and name.says.name_part]
        whole = sheet.column(*sorted((name.index, halves[0].index))) if halves and len(name.parts) == 1 else name
        sheet.give("who", _told_apart(sheet, whole) if name.repeats else _one_row_each(sheet, name, others))


def with_several_lists(sheet: Sheet, name: Column | None) -> list[Column]:
    """The completions that are no part of the lists, where most proposers have several rows and all may count."""
    if not (name and name.crowded and sheet.part == "proposers") or "repeated" in sheet.block:
        return []
    parts = {whole: sheet.column(whole.parts[1]) for whole in completions(sheet, name)}
    return [
        whole
        for whole, c in parts.items()
        if c.crowded and not (c.says.of_choices or c.says.numbered or any(map(c.shares_cells, sheet.besides(c))))
    ]


def _told_apart(sheet: Sheet, name: Column) -> Column:
    wholes = with_several_lists(sheet, name)
    answers = [sheet.answer(f"each is a participant, named by {c.title}", c, "name-column", c.key) for c in wholes]
    question, again = f"most names in {name.title} have several rows", Candidate("they are repeated answers", name)
    return sheet.ask(question, *answers, again) if wholes else name


def _names_behind_ids(sheet: Sheet, ids: Column) -> Column | None:
    """With no header, a number and then a name may stand before a list of the other side's numbers."""
    first, *rest = sheet.besides(ids) or [ids]
    if (
        sheet.body.labels
        or (ids.kind, first.kind, {c.kind for c in rest}) != ("number", "text", {"number"})
        or first.repeats
    ):
        return None
    answers = Candidate("it holds the names, and the lists go by ids", first), Candidate("it does not")
    return first if sheet.ask(f"{first.title} holds text, and the columns around it numbers", *answers) else None


def _one_row_each(sheet: Sheet, who: Column, others: list[Column]) -> Column:
    """Two rows that agree in a column which is otherwise unique may be one person."""
    serial, end = who.says.serial or (who.is_counter and not who.says.names), _end_of_lists(sheet)
    parts, listed = [c.index for c in others if c.says.name_part], sheet.evidence.own.share_of(who.sample)
    rivals = [*([sheet.column(*parts)] if len(parts) > 1 else ()), *(c for c in others if c.index not in parts)]
    for column in (c for c in rivals[:SAMPLE] if sheet.part == "proposers" and c.repeats and not c.crowded):
        headed = column.kind == "address" or column.says.who(sheet.other_side)
        unread = serial and column.label and column.index < end and column.filled.all() and not column.says.aside
        unread = unread and (column.telling or column is next(c for c in others if c.kind not in ("moment", "address")))
        if not (headed or unread) or column.kind == "moment" or any(map(column.shares_cells, sheet.besides(column))):
            continue
        uses = Counter(cells := column.cells.texts())
        if not (twice := next((w for w, rows in uses.items() if rows > 1 and w and not cell_words.is_missing(w)), "")):
            continue
        personal = not who.is_counter and (who.kind == "address" or who.says.side) and column.kind != "address"
        one = Candidate(f"{column.title} says who it is, and the last answer counts", True)
        two, row = sheet.answer("they are different people", False, "name-column", who.key), cells.index(twice)
        question = f"{twice!r} stands in {column.title} of two rows, which may be one person's"
        if listed or personal:
            sheet.assume(f"the rows that share {twice!r} in {column.title} are different people")
        elif sheet.ask(question, one, two, place=sheet.body.place_of(cells.index(twice, row + 1))):
            sheet.block["repeated"] = "keep-last"
            return column
    if serial and not listed and any(c.kind == "text" and not c.repeats for c in others):
        sheet.assume(f"the {sheet.part} go by {who.title}")
    return who
