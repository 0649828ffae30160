"""Whom each row is about, and whether two rows are one person."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from matchproof.reading import vocabulary
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing.sheet import Column, Sheet


def stated_owner(sheet: Sheet) -> Column | None:
    return sheet.joined(stated) if (stated := sheet.stated("name-column")) else None


def likeliest_owner(sheet: Sheet, candidates: Sequence[Column]) -> Column:
    """Any column with a name for each row gives the same market, so the other files' names matter most.

    Failing those it is the column headed as names, or one with a name for each row before the lists, or the first.
    """
    evidence = sheet.evidence
    found = [c for c in candidates if c.sample and not vocabulary.is_capacity_header(c.label)]
    found = [c for c in found if c.kind != "moment" or ":" not in c.sample[0]] or [*(candidates or sheet.columns)]
    first = next((c for c in found if c.kind not in ("moment", "address")), found[0])
    if not sheet.body.labels:  # Later columns are choices, even if no two rows have the same.
        found = found[: found.index(first) + 1 + (first.is_counter and not evidence.mentioned.share_of(first.sample))]
    texts = [column for column in found if column.kind == "text" and not column.names(evidence.others)]
    pairs = [sheet.joined(pair) for a, b in pairwise(texts) for pair in ([a, b], [b, a]) if evidence.mentioned]
    wanted, lists_end = evidence.own or evidence.listed, _end_of_lists(sheet, candidates)

    def merit(column: Column) -> tuple[float, ...]:
        single, counter = len(column.parts) == 1, column.is_counter and not vocabulary.side_named(column.label)
        own = column is first or column in texts or column.kind != "text" or not single
        headed = own and vocabulary.heads_names(column.label, None if column is first else sheet.other_side)
        telling = _is_telling(column)
        whole = own and telling and _is_filled(column) and not _shares_cells(column, sheet)
        covers = own and bool(wanted) and _is_filled(column) and not column.repeats and wanted.names <= column.words
        possible = column is first or headed or covers or (whole and (not column.repeats or column.names(wanted)))
        share = (evidence.own or evidence.mentioned).share_of(column.sample) if possible else 0
        headed |= whole and not column.repeats and (column.index < lists_end or column.kind == "number")
        headed &= single and column.kind not in ("address", "moment")
        listed = (covers, possible and bool(evidence.listed.share_of(column.sample)))
        mentioned = (share > 0 and telling and column.kind != "address", share > 0 and not counter, share)
        return *listed, *mentioned, headed and not counter, headed, column is first and not column.is_index

    return max([*found, *(pair for pair in pairs if evidence.mentioned.share_of(pair.sample))], key=merit)


def _end_of_lists(sheet: Sheet, candidates: Sequence[Column]) -> int:
    """The last column that is known to hold part of a list, or 0."""
    listing = (
        c
        for c in sheet.columns
        if c not in candidates or vocabulary.numbered(c.label) or c.names(sheet.evidence.others)
    )
    return max((c.index for c in listing if not vocabulary.is_aside_header(c.label)), default=0)


def _is_telling(column: Column) -> bool:
    """Numbers no longer than a count of the rows or a rank turn up in other files by chance."""
    return column.kind != "number" or min(map(len, column.sample)) > len(str(100 * len(column.body.rows)))


def _is_filled(column: Column) -> bool:
    return bool(column.cells.codes.all()) and not vocabulary.is_aside_header(column.label)


def _shares_cells(column: Column, sheet: Sheet) -> bool:
    rest = (other for other in sheet.columns if other.index not in column.parts)
    return column.kind == "text" and any(not other.words.isdisjoint(column.sample) for other in rest)


def give_owner(sheet: Sheet, candidates: Sequence[Column]) -> None:
    """For a table that should have one row for each."""
    if sheet.block.get("who") == [] or (sheet.told.peek("name-column") == "none" and sheet.told.take("name-column")):
        sheet.block["who"], sheet.owners = [], {str(row + 1) for row in range(len(sheet.body.rows))}
        return
    who = stated_owner(sheet)
    if who is None:
        who = likeliest_owner(sheet, candidates)
        if names := _names_behind_ids(sheet, who):
            sheet.owners = sheet.give("id", who).words
            sheet.give("who", names)
            return
        others = [c for c in candidates if c.index not in who.parts and not c.names(sheet.evidence.others)]
        who = _told_apart(sheet, who, others) if who.repeats else _one_row_each(sheet, who, others)
    sheet.owners = sheet.give("who", who).words


def _names_behind_ids(sheet: Sheet, ids: Column) -> Column | None:
    """With no header, a number and then a name may stand before a list of the other side's numbers."""
    first, *rest = [column for column in sheet.free if column is not ids] or [ids]
    if (
        sheet.body.labels
        or ids.kind != "number"
        or first.kind != "text"
        or first.repeats
        or {c.kind for c in rest} != {"number"}
    ):
        return None
    question = f"{first.title} holds text, and the columns around it numbers"
    chosen: Column | None = sheet.ask(
        question, Candidate("it holds the names, and the lists go by ids", first), Candidate("it does not", None)
    )
    return chosen


def _told_apart(sheet: Sheet, who: Column, others: list[Column]) -> Column:
    """Rows that share a name are one participant's repeated answers, unless another column completes the name."""
    for other in others:
        if abs(other.index - who.index) == 1 and all(vocabulary.is_name_part(c.label) for c in (who, other)):
            return sheet.joined(sorted((who, other), key=lambda column: column.index))
    plain = [
        c
        for c in others
        if c.kind in ("text", "number") and c.cells.codes.all() and not vocabulary.may_count_seats(c.label)
    ]
    joins = [join for c in plain if c.repeats and not (join := sheet.joined([who, c])).repeats]
    if sheet.part == "proposers" or not joins:
        return who
    for join in joins:
        if all(sheet.body.label(part) in sheet.evidence.mentioned for part in join.parts) and len(joins) == 1:
            return join
    candidates = [Candidate(f"a name is {c.title}", c, sheet.told.advice("name-column", c.key)) for c in (*joins, who)]
    chosen: Column = sheet.ask(f"{who.title} has some names in several rows", *candidates)
    return chosen


def _one_row_each(sheet: Sheet, who: Column, others: list[Column]) -> Column:
    """Two rows that agree in a column which is otherwise unique may be one person."""
    serial = vocabulary.is_serial_header(who.label) or (who.is_counter and not vocabulary.is_name_header(who.label))
    parts, lists_end = [c for c in others if vocabulary.is_name_part(c.label)], _end_of_lists(sheet, [who, *others])
    rivals = [*([sheet.joined(parts)] if len(parts) > 1 else ()), *(c for c in others if c not in parts)]
    for column in (column for column in rivals if sheet.part == "proposers" and column.repeats):
        headed = column.kind == "address" or vocabulary.heads_names(column.label, sheet.other_side)
        unread = serial and column.index < lists_end and _is_telling(column) and _is_filled(column)
        if not (headed or unread) or column.kind == "moment" or _shares_cells(column, sheet):
            continue
        uses = Counter(cells := column.cells.texts())
        twice = [word for word, count in uses.items() if count > 1 and word and not vocabulary.is_missing(word)]
        if not twice or 2 * len(twice) > len(uses):
            continue
        personal = not who.is_counter and (who.kind == "address" or vocabulary.side_named(who.label))
        if sheet.evidence.listed.share_of(who.sample) or (personal and column.kind != "address"):
            sheet.assume(f"the rows that share {twice[0]!r} in {column.title} are different people")
        elif sheet.ask(
            f"{twice[0]!r} stands in {column.title} of two rows, which may be one person's",
            Candidate(f"{column.title} says who it is, and the last answer counts", True),
            Candidate("they are different people", False, sheet.told.advice("name-column", who.key)),
            place=sheet.body.place_of(cells.index(twice[0], cells.index(twice[0]) + 1)),
        ):
            sheet.block["repeated"] = "keep-last"
            return column
    if serial and not sheet.evidence.listed and any(c.kind == "text" and not c.repeats for c in others):
        sheet.assume(f"the {sheet.part} go by {who.title}")
    return who
