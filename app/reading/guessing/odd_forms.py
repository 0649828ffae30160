"""Forms that are recognised in order to be refused, and readings that come out as nonsense."""

import re

import numpy as np

from matchproof.market.errors import SHARED_LIMITS, InputError
from matchproof.reading import vocabulary
from matchproof.reading.guessing import SAMPLE, most
from matchproof.reading.guessing.columns import Column
from matchproof.reading.guessing.sheet import Sheet
from matchproof.reading.tables.splitting import pieces_of

_TWO_RANKS = re.compile(r"\(?([0-9]{1,6})\s*[,;/|]\s*([0-9]{1,6})\)?")


def refuse_side_by_side(sheet: Sheet) -> None:
    labels = [column.label for column in sheet.free if column.says.of_seats]
    for label in (label for label in labels if labels.count(label) > 1):
        raise InputError(
            f"{sheet.body.place}: {label!r} heads several columns, so each row seems to hold several receivers side by "
            "side; give each a row of its own, or write a reading with a [[receivers]] block for each set of columns"
        )


def refuse_two_ranks(sheet: Sheet, columns: list[Column]) -> None:
    """Textbooks put both sides' ranks in one cell, as "1,3", which is also how many write one and three tenths."""
    typed, ties = sheet.body.table.as_typed, sheet.told.peek("values") == "ranks"
    if (
        sheet.told.peek("decimal")
        or not columns
        or not all(_TWO_RANKS.fullmatch(typed(k)) for c in columns for k in c.codes)
    ):
        return
    found = [[_TWO_RANKS.fullmatch(typed(code)) for code in c.cells.codes[:SAMPLE].tolist()] for c in columns]
    pairs = np.array([[(int(pair[1]), int(pair[2])) if pair else (-1, -1) for pair in column] for column in found])

    def ranks(lines: list[list[int]]) -> bool:
        given = filter(None, ([rank for rank in line if rank >= 0] for line in lines))
        return all(
            min(line) <= 1 and max(line) <= len(lines[0]) and (ties or len(set(line)) == len(line)) for line in given
        )

    if (pairs >= 0).sum() > 2 and any(
        ranks(pairs[:, :, k].tolist()) and ranks(pairs[:, :, 1 - k].T.tolist()) for k in (0, 1)
    ):
        example = next(typed(code) for column in columns for code in column.codes)
        advice = ", or pass --decimal comma if each cell is one number" * columns[0].valued
        raise InputError(
            f"{sheet.table.origin}: cells such as {example!r} look like both sides' ranks in one cell, which is not "
            f"read; save each side's ranks as a matrix of its own{advice}"
        )


def refuse_overseers(sheet: Sheet, listed: set[str]) -> None:
    """Receivers none of whom is listed may stand over those who are."""
    if (who := sheet.roles.get("who")) and who.says.overseer and listed and listed.isdisjoint(who.words):
        raise InputError(
            f"{sheet.table.origin}: its rows, such as {min(who.words)!r}, are not those whom the proposers list, such "
            f"as {min(listed)!r}, but seem to stand over them; {SHARED_LIMITS}"
        )


def require_sense(sheet: Sheet) -> None:
    if problem := _nonsense(sheet):
        raise InputError(f"{sheet.table.origin}: {problem}")


def _is_cut_off(name: str) -> bool:
    return any(name.count(opening) != name.count(closing) for opening, closing in ("()", "[]", "{}"))


def _nonsense(sheet: Sheet) -> str | None:
    told, evidence, delimiter = sheet.told, sheet.evidence, "name the mark between cells with --delimiter"
    may_be_bare = sheet.part != "proposers" and (
        told.options.priorities or "seats" in sheet.block or len(sheet.columns) < 2
    )
    if not sheet.listed and not may_be_bare:
        advice = (
            "no column names anyone of the other side"
            if evidence.declared
            else "name the columns of choices with --choice-columns"
        )
        return f"every list is empty as read; {delimiter if len(sheet.columns) < 2 else advice}"
    numbers = "choices" in sheet.block and most(sheet.listed, str.isdecimal)
    if numbers and evidence.others and not any(map(str.isdecimal, evidence.others.names)):
        return (
            f"its lists hold numbers, and the other side has names such as {min(evidence.others.names)!r}. If the "
            "numbers are ranks or scores, add a header with those names. If they are ids, put them in the other file"
        )
    unknown = sorted(sheet.listed - evidence.others.names)[:SAMPLE]
    owners = sheet.roles["who"].sample if "who" in sheet.roles else []
    for name in (name for name in (*unknown, *owners) if name not in evidence.others):
        if (vocabulary.ordinal(name) and not name.isalpha()) or vocabulary.is_choices_header(name):
            return f"{name!r} would be a participant, so the table is misread; see --layout and --header"
    for names in (names for names in (owners, unknown) if most(names, _is_cut_off)):
        name = next(filter(_is_cut_off, names))
        return f"{name!r:.60} would be a participant, but has half a bracket; give each name a cell of its own"
    if evidence.declared or "choices" not in sheet.block:
        return None
    for mark in "" if told.peek("separator") or sheet.table.lists else ",;|\t>=":
        for name in (n for n in unknown if len(pieces := pieces_of(n, mark)) > 1 and sheet.listed & set(pieces)):
            advice = f"give each a cell of its own, or pass {told.advice('separator', 'none')} if it is one name"
            return f"{name!r:.60} would be one participant, but looks like several; {advice}"
        glued = [name for name in owners if mark in name and not sheet.listed.isdisjoint(pieces_of(name, mark)[-1:])]
        tight = mark in ",;\t" and owners and all(mark in name and f"{mark} " not in name for name in owners)
        if (glued or tight) and not told.peek("delimiter"):
            return f"{(glued or owners)[0]!r:.60} would be a participant, but looks like several cells; {delimiter}"
    return None
