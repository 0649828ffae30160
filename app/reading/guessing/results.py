"""A table of matched pairs, in either order and among any other columns. Both sides are known by now."""

from matchproof.market.errors import InputError
from matchproof.reading import vocabulary
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing.choices import series_in
from matchproof.reading.guessing.evidence import Known
from matchproof.reading.guessing.framing import frame, leave_void_rows
from matchproof.reading.guessing.sheet import Column, Sheet
from matchproof.reading.options import MARKS
from matchproof.reading.result_tables import HEADERS


def results(sheet: Sheet, proposers: Known, receivers: Known) -> None:
    if len(sheet.table) and tuple(sheet.table.row(0).cells) in HEADERS:  # matchproof wrote it.
        sheet.frame(who=["proposer"], whom=["receiver"], ignore=sheet.table.row(0).cells[2:])
        return
    frame(sheet)
    leave_void_rows(sheet)
    if blanks := sorted(w for w in sheet.table.words if vocabulary.is_unmatched(w) and w not in sheet.evidence.others):
        sheet.block["blanks"] = blanks
    name, partner = (sheet.stated(option) for option in ("name-column", "partner-column"))
    sheet.take(*name, *partner)
    his = [sheet.joined(name)] if name else _candidates(sheet, "proposers", proposers)
    hers = [sheet.joined(partner)] if partner else _candidates(sheet, "receivers", receivers)
    if len(unindexed := [c for c in sheet.free if c in (*his, *hers) and not (c.is_index and c.is_counter)]) > 1:
        his, hers = ([column for column in found if column in unindexed] or found for found in (his, hers))
    if len(his) == 2 and his == hers:
        his, hers = _either_way(sheet, his, proposers, receivers)
    hers = [column for column in hers if [column] != his]
    whom = sheet.give("whom", _partners(sheet, _required(sheet, hers, "the matched receivers"), receivers))
    his = _required(sheet, [column for column in his if column is not whom], "the proposers")
    words = [set(column.sample).difference(blanks) for column in his]
    apart = len(his) > 1 and sum(map(len, words)) == len(set().union(*words)) and not whom.repeats
    if mark := next(filter(None, (column.separator(proposers) for column in his)), None):
        sheet.block["separator"] = next((word for word, known in MARKS.items() if known == mark), mark)
    if apart or mark:
        _members(sheet, his, apart)
    else:
        sheet.give("who", _pick(sheet, "the proposers", "name-column", his, "proposers"))
    for column in sheet.free:
        classes = column.kind == "text" or set(column.sample) <= {"0", "1"}
        unexplained = not column.names(sheet.evidence.others) and not vocabulary.explains(column.label, None)
        if classes and unexplained and len(set(column.cells.codes.tolist())) > 1:
            sheet.assume(f"every row counts, although {column.title} sorts the rows into classes")


def _candidates(sheet: Sheet, side: str, known: Known) -> list[Column]:
    """Those that name this side, and those that are headed as if they did."""
    found = [c for c in sheet.free if c.names(known) or (c.kind == "number" and known.share_of(c.sample))]
    if side == "receivers" and len(parts := [c for c in sheet.free if c.label in sheet.evidence.joined_by]) > 1:
        return [sheet.joined(parts)]
    found = (
        found
        or [
            j
            for a in sheet.free
            for b in sheet.free[: len(sheet.body.labels)]
            if a is not b and (j := sheet.joined([a, b])).kind == "text" and known.share_of(j.sample)
        ][:1]
    )
    naming = bool(found)
    found += [
        c
        for c in sheet.free
        if c not in found
        and _plainly(c, side)
        and (side == "receivers" or not naming)
        and not c.names(sheet.evidence.others)
        and (c.kind in ("text", "empty") or not naming)
    ]
    other = "proposers" if side == "receivers" else "receivers"
    found = [c for c in found if c.kind != "number" or not vocabulary.counts_something(c.label)] or found
    found = [c for c in found if c.kind != "number" or not _plainly(c, other)] or found
    if not found and len(sheet.free) == 2:  # Reading it will name the stranger.
        return [column for column in sheet.free if not column.names(sheet.evidence.others)][
            -1 if side == "receivers" else 0 :
        ][:1]
    return [column for column in sheet.free if column in found] or found


def _required(sheet: Sheet, found: list[Column], whom: str) -> list[Column]:
    if not found:
        raise InputError(f"{sheet.body.place}: no column names {whom} of this market")
    return found


def _plainly(column: Column, side: str) -> bool:
    label = column.label
    if side == "receivers" and vocabulary.is_result_header(label):
        return not vocabulary.is_other_tie(label) and vocabulary.side_named(label) != "proposers"
    return vocabulary.is_name_header(label) and vocabulary.side_named(label) == side


def _pick(sheet: Sheet, role: str, option: str, found: list[Column], side: str) -> Column:
    """Text under an unread header is a rival. Numbers are so by chance, and yield to a plain header."""
    outcome = any(vocabulary.is_result_header(column.label) and _plainly(column, side) for column in found)

    def could(column: Column) -> bool:
        explained = vocabulary.is_other_tie(column.label) or column.is_index or (column.kind == "number" and plain)
        return not explained and (not outcome or vocabulary.is_result_header(column.label))

    def plainly(column: Column) -> bool:
        return _plainly(column, side) and (not outcome or vocabulary.is_result_header(column.label))

    plain = any(map(plainly, found))
    texts = [column for column in found if column.kind != "number"]
    found = texts if texts and not plain else found
    chosen = sheet.pick(role, option, found, plainly, could)
    if rivals := [
        c
        for c in found
        if c is not chosen and plainly(chosen) and not vocabulary.is_other_tie(c.label) and not c.is_index
    ]:
        sheet.assume(f"{chosen.title} holds {role}, although {rivals[0].title} could too")
    return chosen


def _partners(sheet: Sheet, found: list[Column], receivers: Known) -> Column:
    naming = [column for column in found if receivers.share_of(column.sample)]
    if silent := [column for column in found if naming and column not in naming and column.sample]:
        if not any(_plainly(c, "receivers") for c in naming) or all(
            vocabulary.is_result_header(c.label) and not vocabulary.is_result_header(naming[0].label) for c in silent
        ):
            candidates = (Candidate(c.title, c, sheet.told.advice("partner-column", c.key)) for c in (*silent, *naming))
            chosen: Column = sheet.ask(
                f"{silent[0].title} may hold the result, though it names no receiver exactly", *candidates
            )
            return chosen
        found = naming
    whom = _pick(sheet, "the matched receivers", "partner-column", found, "receivers")
    if len(found) == 1 and vocabulary.is_other_tie(whom.label) and not sheet.told.peek("partner-column"):
        taken = Candidate("it is the matching", None, sheet.told.advice("partner-column", whom.key))
        if len(sheet.columns) > 2:
            sheet.ask(f"{whom.title} may hold wishes or the past, and no other column names a receiver", taken)
        else:
            sheet.assume(f"{whom.title} holds the result")
    return whom


def _either_way(
    sheet: Sheet, both: list[Column], proposers: Known, receivers: Known
) -> tuple[list[Column], list[Column]]:
    """Two columns, where the sides have names in common."""
    first, second = both
    fits = [
        proposers.share_of(a.sample) == 1 == receivers.share_of(set(b.sample).difference(sheet.block.get("blanks", ())))
        for a, b in ((first, second), (second, first))
    ]
    sides = [vocabulary.side_named(column.label) for column in (first, second)]
    if any(sides):
        crossed = sides[0] != "proposers" and (sides[0] == "receivers" or sides[1] == "proposers")
    elif not (crossed := fits == [False, True]) and fits[0] == fits[1]:
        sheet.assume("each pair has the proposer first")
    return ([second], [first]) if crossed else ([first], [second])


def _members(sheet: Sheet, found: list[Column], apart: bool) -> None:
    """A row for each receiver, with all its partners. Differently headed columns may not all be partners."""
    labelled = [column for column in found if column.label]
    if (
        len(labelled) > 1
        and not (apart and [set(labelled)] == list(map(set, series_in(labelled))))
        and len({c.label for c in labelled}) > 1
    ):
        groups = [
            *series_in(labelled),
            *([c] for c in labelled if not any(c in members for members in series_in(labelled))),
        ]
        groups.sort(key=lambda group: (vocabulary.is_other_tie(group[0].label), group[0].index))
        candidates = [Candidate(" and ".join(c.title for c in group), group) for group in groups]
        found = sheet.ask(
            "several columns name proposers, and not all may be matched", *candidates, Candidate("all of them", found)
        )
    last = found[-1]
    beyond = [
        c
        for c in sheet.free
        if not c.label
        and c.index > last.index
        and c not in found
        and (not last.label or c.index >= len(sheet.body.labels))
    ]
    sheet.block["members"] = [
        column.references[0] for column in [*found, *beyond] if column.index < len(sheet.body.labels)
    ]
    if bare := [column for column in [*found, *beyond] if column.index >= len(sheet.body.labels)]:
        open_ended = bare[-1] is sheet.columns[-1] and sheet.roles["whom"].index < bare[0].index
        sheet.block["members"] += [{"from": bare[0].references[0]}] if open_ended else [c.references[0] for c in bare]
    sheet.take(*found, *beyond)
