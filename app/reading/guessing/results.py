"""A table of matched pairs, in either order and among any other columns. Both sides are known by now."""

from matchproof.market.errors import InputError
from matchproof.reading import cell_words
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing.choices import series_in
from matchproof.reading.guessing.columns import Column
from matchproof.reading.guessing.evidence import Known
from matchproof.reading.guessing.framing import one_frame
from matchproof.reading.guessing.odd_rows import leave_void_rows
from matchproof.reading.guessing.owners import nameable
from matchproof.reading.guessing.sheet import Sheet
from matchproof.reading.options import name_of_mark
from matchproof.reading.result_tables import HEADERS
from matchproof.reading.tables.numbers import number_in


def results(sheet: Sheet, proposers: Known, receivers: Known) -> Sheet:
    if len(sheet.table) and tuple(sheet.table.row(0).cells) in HEADERS:  # matchproof wrote it.
        return sheet.frame(who=["proposer"], whom=["receiver"], ignore=sheet.table.row(0).cells[2:])
    leave_void_rows(sheet := one_frame(sheet))
    if blanks := sorted(w for w in sheet.table.words if cell_words.is_unmatched(w) and w not in sheet.evidence.others):
        sheet.block["blanks"] = blanks
    name, partner = sheet.stated_name(), sheet.stated_name("partner-column")
    sheet.free = sheet.besides(name, partner)
    his = [name] if name else _candidates(sheet, "proposers", proposers)
    hers = [partner] if partner else _candidates(sheet, "receivers", receivers)
    if len({c for c in (*his, *hers) if not c.is_index}) > 1:
        his, hers = ([column for column in found if not column.is_index] or found for found in (his, hers))
    if len(his) == 2 and his == hers:
        his, hers = _either_way(sheet, his, proposers, receivers)
    whom = sheet.give("whom", _partners(sheet, [column for column in hers if [column] != his], receivers))
    if absent := _words_for_nobody(sheet, whom, receivers):
        sheet.block["blanks"] = blanks = [*blanks, *absent]
    his = [column for column in his if column is not whom]
    words = [set(column.sample).difference(blanks) for column in his]
    apart = len(his) > 1 and sum(map(len, words)) == len(set().union(*words)) and not whom.repeats
    if mark := next(filter(None, (column.separator(proposers) for column in his)), None):
        sheet.block["separator"] = name_of_mark(mark)
    if apart or mark:
        _members(sheet, his, apart)
    else:
        sheet.give(
            "who", _pick(sheet, "the proposers", "name-column", [c for c in his if not c.crowded] or his, "proposers")
        )
    return sheet


def _candidates(sheet: Sheet, side: str, known: Known) -> list[Column]:
    """Those that name this side, and those that are headed as if they did."""
    found = [c for c in nameable(sheet) if c.parts[1:] and known.has_most(c.sample)][:1]
    found = found or [c for c in sheet.free if c.names(known) or (c.valued and known.share_of(c.sample))]
    strangers = [c for c in sheet.free if c not in found and not c.names(sheet.evidence.others)]
    found += [
        c
        for c in strangers
        if _plainly(c, side) and (not found or (side == "receivers" and c.kind in ("text", "empty")))
    ]
    other = "proposers" if side == "receivers" else "receivers"
    found = [c for c in found if not (c.valued and (c.says.counts or _plainly(c, other)))] or found
    last_hope = strangers[:: -1 if side == "receivers" else 1][:1] * (
        len(sheet.free) == 2
    )  # Reading names the stranger.
    return sorted(found, key=lambda column: column.index) or last_hope


def _plainly(column: Column, side: str) -> bool:
    if side == "receivers" and column.says.result:
        return not column.says.other_tie and column.says.side != "proposers"
    return column.says.names and column.says.side == side


def _pick(sheet: Sheet, role: str, option: str, found: list[Column], side: str) -> Column:
    """Text under an unread header is a rival. Numbers are so by chance, and yield to a plain header."""
    if not found:
        raise InputError(f"{sheet.body.place}: no column names {role} of this market")
    outcomes = [column for column in found if column.says.result and _plainly(column, side)]
    plain = outcomes or [column for column in found if _plainly(column, side)]

    def could(column: Column) -> bool:
        return not (column.says.other_tie or (column.valued and plain)) and (not outcomes or column.says.result)

    found = [column for column in found if plain or not column.valued] or found
    chosen = sheet.pick(role, option, found, plain.__contains__, could)
    for rival in [c for c in found if c is not chosen and chosen in plain and not (c.says.other_tie or c.is_index)][:1]:
        sheet.assume(f"{chosen.title} holds {role}, although {rival.title} could too")
    return chosen


def _partners(sheet: Sheet, found: list[Column], receivers: Known) -> Column:
    naming = [column for column in found if receivers.share_of(column.sample)]
    if silent := [column for column in found if naming and column not in naming and column.sample]:
        if not any(_plainly(c, "receivers") for c in naming) or all(
            c.says.result > naming[0].says.result for c in silent
        ):
            answers = [sheet.answer(c.title, c, "partner-column", c.key) for c in (*silent, *naming)]
            chosen: Column = sheet.ask(
                f"{silent[0].title} may hold the result, though it names no receiver exactly", *answers
            )
            return chosen
        found = naming
    whom = _pick(
        sheet, "the matched receivers", "partner-column", sorted(found, key=lambda c: c.is_counter), "receivers"
    )
    if len(found) == 1 and whom.says.other_tie and not sheet.told.peek("partner-column"):
        taken = sheet.answer("it is the matching", None, "partner-column", whom.key)
        if len(sheet.columns) > 2:
            sheet.ask(f"{whom.title} may hold wishes or the past, and no other column names a receiver", taken)
        else:
            sheet.assume(f"{whom.title} holds the result")
    return whom


def _words_for_nobody(sheet: Sheet, whom: Column, receivers: Known) -> list[str]:
    """One word among the partners that is like no receiver may be this table's way to say unmatched."""
    odd = [word for word in whom.sample if word not in sheet.block.get("blanks", ()) and word not in receivers]
    if len(odd) != 1 or not whom.sample[1:] or receivers.resembles(odd[0]) or (number_in(odd[0]) or 0) > 0:
        return []
    question = f"{odd[0]!r} in {whom.title} is not a receiver"
    answers = Candidate("it means unmatched", odd), Candidate("it is a slip, which must be mended", [])
    return list(sheet.ask(question, *answers))


def _either_way(
    sheet: Sheet, both: list[Column], proposers: Known, receivers: Known
) -> tuple[list[Column], list[Column]]:
    """Two columns, where the sides have names in common."""
    blanks, sides = sheet.block.get("blanks", ()), [column.says.side for column in both]
    fits = [
        proposers.share_of(a.sample) == 1 == receivers.share_of(set(b.sample).difference(blanks))
        for a, b in (both, both[::-1])
    ]
    if any(sides):
        crossed = sides[0] != "proposers" and (sides[0] == "receivers" or sides[1] == "proposers")
    elif not (crossed := fits == [False, True]) and fits[0] == fits[1]:
        sheet.assume("each pair has the proposer first")
    return [both[crossed]], [both[not crossed]]


def _members(sheet: Sheet, found: list[Column], apart: bool) -> None:
    """A row for each receiver, with all its partners. Differently headed columns may not all be partners."""
    labelled, width = [column for column in found if column.label], len(sheet.body.labels)
    groups = series_in(labelled)
    if len({c.label for c in labelled}) > 1 and not (apart and [set(labelled)] == list(map(set, groups))):
        groups += [[c] for c in labelled if not any(c in members for members in groups)]
        groups.sort(key=lambda group: (group[0].says.other_tie, group[0].index))
        answers = [Candidate(" and ".join(c.title for c in group), group) for group in groups]
        found = sheet.ask(
            "several columns name proposers, and not all may be matched", *answers, Candidate("all of them", found)
        )
    last = found[-1]
    found = found + [
        c
        for c in sheet.besides(*found)
        if not c.label and c.index > last.index and (not last.label or c.index >= width)
    ]
    bare = [column for column in found if column.index >= width]
    bare *= bool(bare) and bare[-1] is sheet.columns[-1] and sheet.roles["whom"].index < bare[0].index
    sheet.block["members"] = [c.reference for c in found if c not in bare] + [{"from": c.reference} for c in bare[:1]]
