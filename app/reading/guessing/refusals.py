"""Forms that are recognised in order to be refused, and readings that come out as nonsense."""

import re
from collections.abc import Iterable, Mapping

from matchproof.market.errors import SHARED_LIMITS, InputError
from matchproof.reading import vocabulary
from matchproof.reading.guessing import SAMPLE, most
from matchproof.reading.guessing.columns import Column
from matchproof.reading.guessing.halves import paired_ranks
from matchproof.reading.guessing.sheet import Sheet
from matchproof.reading.tables.numbers import is_number
from matchproof.reading.tables.splitting import pieces_of

Grid = Mapping[Column, str]

_GLUE = re.compile(r"[,;|\t>=]|[:.)] ")


def refuse_odd_forms(sheet: Sheet) -> None:
    labels = [column.label for column in sheet.free if column.says.of_seats]
    for label in (label for label in labels if labels.count(label) > 1):
        raise InputError(
            f"{sheet.body.place}: {label!r} heads several columns, so each row seems to hold several receivers side by "
            "side; give each a row of its own, or write a reading with a [[receivers]] block for each set of columns"
        )
    if sheet.part == "receivers" and not sheet.body.labels and _ends_in_counts(sheet):
        advice = "if it is the seats, move it to the second column"
        raise InputError(f"{sheet.body.place}: each row ends in a number; {advice}")
    if not sheet.told.peek("decimal") and (pairs := paired_ranks(sheet.table, sheet.told.peek("values") == "ranks")):
        raise InputError(
            f"{sheet.table.origin}: cells such as {pairs[0]!r} look like both sides' ranks in one cell; give this file "
            "as MARKET with no --receivers, or pass --decimal comma if each cell is one number"
        )


def _ends_in_counts(sheet: Sheet) -> bool:
    """Whether the rows are of uneven length, and each has its only number last, which names nobody."""
    rows = [sheet.body.table.row(row).cells for row in sheet.body.rows[:SAMPLE].tolist()]
    last = all(row[-1].isdecimal() and not any(map(str.isdecimal, row[1:-1])) for row in rows)
    return last and len(set(map(len, rows))) > 1 and not sheet.others.has_any(row[-1] for row in rows)


def refuse_ticks_for_each_choice(sheet: Sheet, chosen: Grid, grids: Iterable[Grid]) -> None:
    """Either grid alone would lose the other's choices."""
    for grid in (grid for grid in grids if grid.keys().isdisjoint(chosen) and {*grid.values()} == {*chosen.values()}):
        if len({word for column in (*grid, *chosen) for word in column.sample} - {"0"}) == 1:
            raise InputError(
                f"{sheet.body.place}: {next(iter(chosen)).title} and {next(iter(grid)).title} start grids of ticks for "
                "the same names, and a grid for each choice is not read; write each choice as a name in one column"
            )


def nonsense(sheet: Sheet, listed: set[str]) -> str | None:
    """What is absurd about the block. `listed` are the receivers whom the proposers list."""
    told, others, delimiter = sheet.told, sheet.others, "name the mark between cells with --delimiter"
    owners = who.sample if (who := sheet.roles.get("who")) else []
    if (
        sheet.part != "proposers"
        and who
        and who.says.overseer
        and not who.parts[1:]
        and listed
        and listed.isdisjoint(who.words)
    ):
        return f"its rows, such as {owners[0]!r}, seem to stand over those whom the proposers list; {SHARED_LIMITS}"
    if sheet.part == "proposers" and not sheet.listed:
        advice = "no column names a receiver" if sheet.declared else "name the columns of choices with --choice-columns"
        if sheet.declared and most(sheet.free, lambda column: column.valued) and not any(map(str.isdecimal, others)):
            advice = "if its numbers are ranks or scores, add a header with the receivers' names"
        return f"every list is empty as read; {advice if sheet.columns[1:] else delimiter}"
    unknown = sorted(sheet.listed - others)[:SAMPLE]
    checked = sheet.declared or told.peek("choice-columns")  # A stranger is then an error with a place, or is meant.
    for name in (name for name in (*unknown * (not checked), *owners) if not others.has(name)):
        if (vocabulary.ordinal(name) and not name.isalpha()) or vocabulary.is_choices_header(name):
            return f"{name!r} would be a participant, so the table is misread; see --choice-columns and --header"
    for names in (owners, unknown):
        cut = list(filter(_has_half_a_bracket, names))
        if 2 * len(cut) > len(names):
            return f"{cut[0]!r:.60} would be a participant, but has half a bracket; give each name a cell of its own"
    fractions = [name for name in unknown if is_number(name) and "." in name and "choices" in sheet.block]
    if fractions and others and all(map(str.isdecimal, others)) and not told.peek("choice-columns"):
        return (
            f"{fractions[0]!r} would be a participant; if the numbers are ranks or scores, head each column with a name"
        )
    if sheet.declared or "choices" not in sheet.block:
        return None
    bare = [found[1] for name in unknown if (found := re.fullmatch(r"\d+[.)] (.+)", name))]
    if "separator" in sheet.block and len(set(bare)) < len(bare) == len(unknown):
        return f"{unknown[0]!r:.60} would be a participant; take the numbers out of the lists, and keep their order"
    for mark in "" if told.peek("separator") or sheet.table.lists else ",;|\t>=":
        for name in (n for n in unknown if len(pieces := pieces_of(n, mark)) > 1 and sheet.listed & set(pieces)):
            advice = f"give each a cell of its own, or pass {told.advice('separator', 'none')} if it is one name"
            return f"{name!r:.60} would be one participant, but looks like several; {advice}"
    for name in (name for name in owners if _GLUE.search(name) and not told.peek("delimiter")):
        if _GLUE.split(name)[-1].strip() in sheet.listed or all(re.search(r"[,;\t](?! )", each) for each in owners):
            return f"{name!r:.60} would be a participant, but looks like several cells; {delimiter}"
    return None


def _has_half_a_bracket(name: str) -> bool:
    text = re.sub(r"^[0-9]+\) ", "", name)  # That of "1) Ann" numbers the line.
    return any(text.count(opening) != text.count(closing) for opening, closing in ("()", "[]", "{}"))
