"""A table of matched pairs, in either order and among any other columns. Both sides are known by now."""

from matchproof.reading import cell_words
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing import SAMPLE, most
from matchproof.reading.guessing.columns import Column
from matchproof.reading.guessing.framing import frames
from matchproof.reading.guessing.known import Known
from matchproof.reading.guessing.list_columns import series_in
from matchproof.reading.guessing.owners import nameable
from matchproof.reading.guessing.rows import ask_about_gaps, leave_void_rows
from matchproof.reading.guessing.sheet import Sheet
from matchproof.reading.options import name_of_mark
from matchproof.reading.result_tables import HEADERS
from matchproof.reading.tables.numbers import number_in

_ROLES = {"proposers": ("the proposers", "name-column"), "receivers": ("the matched receivers", "partner-column")}


def results(sheet: Sheet, proposers: Known, receivers: Known) -> Sheet:
    if len(sheet.table) and tuple(sheet.table.row(0).cells) in HEADERS:  # matchproof wrote it.
        return sheet.frame(who=["proposer"], whom=["receiver"], ignore=sheet.table.row(0).cells[2:])
    if not _frame(sheet, proposers, receivers):
        return sheet
    sheet.add("blanks", sorted(w for w in sheet.table.words if cell_words.is_unmatched(w) and not sheet.others.has(w)))
    name, partner = sheet.stated_name(), sheet.stated_name("partner-column")
    sheet.leave(name, partner)
    his = [name] if name else _candidates(sheet, "proposers", proposers)
    hers = [partner] if partner else _candidates(sheet, "receivers", receivers)
    if len({c for c in (*his, *hers) if not c.is_index}) > 1:
        his, hers = ([column for column in found if not column.is_index] or found for found in (his, hers))
    if len(his) == 2 and his == hers:
        his, hers = ([column] for column in _proposers_first(sheet, his, proposers, receivers))
    hers = sorted((column for column in hers if [column] != his), key=lambda column: column.is_counter)
    whom = sheet.give("whom", _pick(sheet, "receivers", hers, receivers))
    if len(hers) == 1 and whom.says.other_tie and not partner:
        taken = sheet.answer("it is the matching", None, "partner-column", whom.key)
        question = f"{whom.title} may hold wishes or the past, and no other column names a receiver"
        sheet.ask(question, taken) if sheet.columns[2:] else sheet.assume(f"{whom.title} holds the result")
    # One word that is like no receiver may be this table's way to say unmatched.
    odd = [word for word in whom.sample if word not in sheet.block.get("blanks", ()) and not receivers.has(word)]
    if len(odd) == 1 and whom.sample[1:] and not receivers.resembles(odd[0]) and (number_in(odd[0]) or 0) <= 0:
        answers = Candidate("it means unmatched", odd), Candidate("it is a slip, which must be mended", [])
        sheet.add("blanks", sheet.ask(f"{odd[0]!r} in {whom.title} is not a receiver", *answers))
    his = [column for column in his if column is not whom]
    words = [word for column in his for word in column.sample if word not in sheet.block.get("blanks", ())]
    apart = len(his) > 1 and len(words) == len(set(words)) and not whom.repeats
    if mark := next(filter(None, (column.separator(proposers) for column in his)), None):
        sheet.block["separator"] = name_of_mark(mark)
    if apart or mark:
        _members(sheet, his, apart)
    else:
        who = sheet.give("who", _pick(sheet, "proposers", [c for c in his if not c.crowded] or his, proposers))
        if whom.index < who.index:  # The unmatched would likelier come last.
            ask_about_gaps(sheet, whom, likely=not whom.filled[: int(whom.filled.sum())].all())
    return sheet


def _frame(sheet: Sheet, proposers: Known, receivers: Known) -> bool:
    """Where one side heads the columns, the other stands under them, or it is a grid, which is then complete."""
    heads, *below = sheet.table.corner(SAMPLE) or [[]]
    cells = [cell for row in below for cell in row if cell]
    for key, across, down in (("who", receivers, proposers), ("whom", proposers, receivers)):
        if sum(map(across.has, heads)) < 2 or down.has_any(heads) or across.has_any(cells):
            continue
        if across.has(heads[0]) and down.has_most(cells):
            return bool(sheet.frame(transpose=True, header=False))
        sheet.frame()
        marks = [column for column in sheet.free if across.has(column.label) or across.meant(column.label)]
        if named := [column for column in sheet.besides(*marks) if column.names(down)]:
            sheet.give(key, named[0])
            sheet.add("blanks", sorted(w for column in marks for w in column.words if cell_words.is_no_mark(w)))
            sheet.block["across"] = [column.reference for column in marks]
            sheet.ask("the results are a grid", Candidate("each cell that is not blank, 0 or no marks a pair"))
            return False
    leave_void_rows(frames(sheet)[0])
    return True


def _candidates(sheet: Sheet, side: str, known: Known) -> list[Column]:
    """Those that name this side, and those that are headed as if they did."""
    found = [c for c in nameable(sheet) if c.parts[1:] and known.has_most(c.sample)][:1]
    found = found or [c for c in sheet.free if c.names(known) or (c.valued and known.has_any(c.sample))]
    strangers, hers = [c for c in sheet.free if c not in found and not c.names(sheet.others)], side == "receivers"
    found += [c for c in strangers if _plainly(c, side) and (not found or (hers and c.kind in ("text", "empty")))]
    found = found or [c for c in sheet.free if most(c.sample, known.meant)]
    other = "proposers" if hers else "receivers"
    found = [c for c in found if not (c.valued and (c.says.counts or _plainly(c, other)))] or found
    last_hope = strangers[:: -1 if hers else 1][:1] * (len(sheet.free) == 2)  # Reading it names the stranger.
    return sorted(found, key=lambda column: column.index) or last_hope


def _plainly(column: Column, side: str) -> bool:
    if side == "receivers" and column.says.result:
        return not column.says.other_tie and column.says.side != "proposers"
    return column.says.names and column.says.side == side


def _pick(sheet: Sheet, side: str, found: list[Column], known: Known) -> Column:
    """Text under an unread header is a rival. Numbers are so by chance, and yield to a plain header."""
    role, option = _ROLES[side]
    if not found:
        raise sheet.error(f"no column names {role} of this market")
    headed = [column for column in found if _plainly(column, side)]
    headed = [column for column in headed if column.says.result] or headed
    plain = [column for column in headed if known.has_any(column.sample) or not column.sample]

    def could(column: Column) -> bool:
        outdone = plain and (column.valued or not known.has_any(column.sample))
        return not (column.says.other_tie or outdone) and column.says.result >= any(c.says.result for c in headed)

    chosen = sheet.pick(role, option, [c for c in found if headed or not c.valued] or found, plain.__contains__, could)
    for rival in [c for c in found if c is not chosen and chosen in plain and not (c.says.other_tie or c.is_index)][:1]:
        sheet.assume(f"{chosen.title} holds {role}, although {rival.title} could too")
    return chosen


def _proposers_first(sheet: Sheet, both: list[Column], proposers: Known, receivers: Known) -> list[Column]:
    """Two columns, where the sides have names in common."""
    blanks, sides = set(sheet.block.get("blanks", ())), [column.says.side for column in both]
    fits = [proposers >= set(a.sample) and receivers >= set(b.sample) - blanks for a, b in (both, both[::-1])]
    if any(sides):
        crossed = sides[0] != "proposers" and (sides[0] == "receivers" or sides[1] == "proposers")
    elif not (crossed := fits == [False, True]) and fits[0] == fits[1]:
        sheet.assume("each pair has the proposer first")
    return both[::-1] if crossed else both


def _members(sheet: Sheet, found: list[Column], apart: bool) -> None:
    """A row for each receiver, with all its partners. Differently headed columns may not all be partners."""
    labelled, width = [column for column in found if column.label], len(sheet.body.labels)
    groups = series_in(labelled)
    if len({c.label for c in labelled}) > 1 and not (apart and [set(labelled)] == list(map(set, groups))):
        groups += [[c] for c in labelled if not any(c in members for members in groups)]
        groups.sort(key=lambda group: (group[0].says.other_tie, group[0].index))
        answers = [Candidate(" and ".join(c.title for c in group), group) for group in groups]
        found = sheet.ask("not all the columns of proposers may be matches", *answers, Candidate("all are", found))
    after = [c for c in sheet.besides(*found) if not c.label and c.index > found[-1].index]
    found = found + [column for column in after if not found[-1].label or column.index >= width]
    sheet.block["members"] = sheet.references(found)
