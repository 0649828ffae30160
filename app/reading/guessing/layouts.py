"""Telling how a table of one side's lists is laid out, and whether what comes of it makes sense."""

from matchproof.market.errors import InputError
from matchproof.reading import vocabulary
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing import SAMPLE, most
from matchproof.reading.guessing.choices import choices, is_headed_as_choice, series_in
from matchproof.reading.guessing.framing import frame, leave_void_rows
from matchproof.reading.guessing.long_form import long_form, order_columns, sides_of
from matchproof.reading.guessing.matrix import grids, matrix, refuse_two_ranks
from matchproof.reading.guessing.sheet import Column, Sheet
from matchproof.reading.options import PRIORITY_RULES, Statement
from matchproof.reading.tables.numbers import is_number
from matchproof.reading.tables.splitting import pieces_of


class NonsenseError(InputError):
    """The reading is wrong, so another delimiter is worth trying."""


def lists(sheet: Sheet, lean_down: bool = False, proposers: Sheet | None = None) -> None:
    """`proposers` is this same table as it was read for the proposers, if it was."""
    if proposers and "order" in proposers.roles:
        sheet.frame(**proposers.framing)
        return long_form(sheet, proposers)
    frame(sheet, lean_down)
    leave_void_rows(sheet)
    _refuse_side_by_side(sheet)
    if sheet.part == "proposers":
        sheet.take(*grade_columns(sheet))
    layout = "choices" if sheet.block.get("transpose") else sheet.told.take("layout") or _layout(sheet)
    {"choices": choices, "long": long_form, "matrix": matrix}[layout](sheet)
    if proposers and "across" in sheet.block:
        sheet.ask("this table is given for both sides", Candidate("both sides rank by the same numbers"))
    return _require_sense(sheet)


def _refuse_side_by_side(sheet: Sheet) -> None:
    labels = [column.label for column in sheet.free]
    for label in (label for label in labels if vocabulary.is_capacity_header(label) and labels.count(label) > 1):
        raise InputError(
            f"{sheet.body.place}: {label!r} heads several columns, so each row seems to hold several receivers side by "
            "side; give each a row of its own, or write a reading with a [[receivers]] block for each set of columns"
        )


def grade_columns(sheet: Sheet) -> list[Column]:
    """Those that --priorities names, if they are here."""
    name = sheet.told.options.priorities
    found = [] if name is None or name in PRIORITY_RULES else sheet.named(Statement("priorities", name, "proposers"))
    return [Column(sheet.body, index) for index in found]


def _layout(sheet: Sheet) -> str:
    evidence, told = sheet.evidence, sheet.told
    if sheet.table.delimiter == ":" or len(sheet.free) < 2:
        return "choices"
    known = evidence.others if evidence.declared else evidence.mentioned
    named = [
        c
        for c in sheet.free[1:]
        if c.valued and not is_number(c.label) and (c.label in known or c.label in evidence.own)
    ]
    if grids(sheet) or any(c.label in evidence.others or not vocabulary.may_head_a_column(c.label) for c in named):
        return "matrix"
    series = [
        members for members in series_in(sheet.free) if not is_number(members[0].label) or members[0].kind == "text"
    ]
    for members in series:
        # A lone numbered header over numbers, such as "rank (5 = best)", may explain a scale.
        headed = is_headed_as_choice(members[0]) and (len(members) > 1 or not members[0].valued or len(sheet.free) != 3)
        if (headed or members[0].names(evidence.others)) and not any(column.kind == "place" for column in members):
            return "choices"
    if _is_long(sheet):
        return "long"
    first, *rest = [c for c in sheet.free if not (c.is_index and c.is_counter and sheet.free[1].kind == "text")]
    if told.peek("name-column") == "none":
        rest.insert(0, first)
    rest = [
        c
        for c in rest
        if c.sample and c.kind not in ("moment", "address") and not vocabulary.is_capacity_header(c.label)
    ]
    rest = [
        column
        for column in rest
        if column.label in evidence.others or not vocabulary.explains(column.label, sheet.other_side)
    ]
    valued = [column for column in rest if column.valued]
    if any(column.kind == "place" and not column.names(evidence.others) for column in rest) and sheet.body.labels:
        return "matrix"
    refuse_two_ranks(sheet, rest if len(rest) > 1 and not valued else [])
    listing = any(
        c.separator(evidence.others) or (vocabulary.is_list_header(c.label) and "," in "".join(c.sample))
        for c in valued
    )
    naming = any(column.names(evidence.others) for column in rest if column not in valued)
    if (
        listing
        or naming
        or not valued
        or not (most(rest, valued.__contains__) or evidence.declared or told.peek("values"))
    ):
        return "choices"
    return _ids_or_values(sheet, first, valued)


def _is_long(sheet: Sheet) -> bool:
    """Whether owners have several rows and one column of the other side, or three columns say that they could."""
    if (not sheet.body.labels and len(sheet.free) > 3) or not (sides := sides_of(sheet)):
        return False
    who, whom = sides
    rest = [column for column in sheet.free if column.index not in (*who.parts, *whom.parts)]
    more = [
        c
        for c in rest
        if c.kind == "text" and not c.words.isdisjoint(whom.sample) and not (who.repeats and c.constant_within(who))
    ]
    more = [column for column in more if not vocabulary.is_unwanted_header(column.label)]
    found = [column for column in order_columns(sheet, who) if column in rest]
    headed = any(
        vocabulary.values_named(c.label) or c.kind == "place" or (who.repeats and vocabulary.counts_something(c.label))
        for c in found
    )
    if more or whom.separator(sheet.evidence.others) or any(is_number(column.label) for column in sheet.free):
        return False
    if not who.repeats:
        return (
            headed
            and (whom.kind == "text" or vocabulary.is_name_header(whom.label))
            and (len(found) == 1 or sheet.evidence.declared)
        )
    if headed or found:
        return headed or whom.kind == "text" or len(rest) == 1
    return not (rest or whom.repeats_within(who) or vocabulary.choice_number(whom.label)) and who.index < whom.index


def _ids_or_values(sheet: Sheet, first: Column, columns: list[Column]) -> str:
    """Numbers may be the names of choices, or ranks or scores."""
    evidence, told = sheet.evidence, sheet.told
    cells = {word for column in columns[:SAMPLE] for word in column.sample}
    ids = all(word.isdecimal() or word == "-1" for word in cells) and (
        not evidence.declared or any(c.names(evidence.others) for c in columns)
    )
    worded = [column for column in columns if column.label and not is_number(column.label)]
    if not sheet.body.labels and not (told.peek("values") and told.peek("name-column") == "none"):
        _require_named_rows(sheet)
        return "choices"
    statement = told.statement("values")
    if ids and evidence.declared and worded and not (statement and statement.part):
        return "choices"
    if not ids or statement or told.peek("rows"):
        return "matrix"
    as_ids = Candidate("the names of choices", "choices", told.advice("layout", "choices"))
    as_values = Candidate("ranks or scores", "matrix", told.advice("values", "ranks", "scores"))
    headed = most(columns, lambda column: column.label in evidence.others) or (worded and not series_in(columns))
    if worded and evidence.others.share_of([column.label for column in worded]):
        return "matrix"
    question = "these numbers could be the ids of choices, or ranks or scores"
    return str(sheet.ask(question, *((as_values, as_ids) if headed else (as_ids, as_values))))


def _require_named_rows(sheet: Sheet) -> None:
    """Rows of numbers could as well be whole lists, with no name in front."""
    rows = {tuple(sorted(sheet.table.row(row).cells)) for row in sheet.body.rows[:SAMPLE].tolist()}
    if len(rows) == 1 < len(sheet.body.rows) and len(sheet.free) > 2 and not sheet.told.peek("name-column"):
        advice = sheet.told.advice
        numbered = Candidate("it is a choice, and the rows are numbered from 1", True, advice("name-column", "none"))
        if sheet.ask(
            "every row has the same numbers, so the first may not be a name",
            numbered,
            Candidate("it is a name", False, advice("name-column", "1")),
        ):
            sheet.block["who"] = []


def _require_sense(sheet: Sheet) -> None:
    told, evidence, origin = sheet.told, sheet.evidence, sheet.table.origin
    if not sheet.listed and (
        sheet.part == "proposers" or not (told.options.priorities or "seats" in sheet.block or len(sheet.columns) < 2)
    ):
        advice = (
            "no column names anyone of the other side"
            if evidence.declared
            else "name the columns of choices with --choice-columns"
        )
        advice = "name the mark between cells with --delimiter" if len(sheet.columns) < 2 else advice
        raise NonsenseError(f"{origin}: every list is empty as read; {advice}")
    unknown, owners = sorted(sheet.listed - evidence.others.names)[:SAMPLE], sorted(sheet.owners or ())[:SAMPLE]
    for name in [*unknown, *owners]:
        if (
            (vocabulary.ordinal(name) and not name.isalpha()) or vocabulary.is_choices_header(name)
        ) and name not in evidence.others:
            raise NonsenseError(
                f"{origin}: {name!r} would be a participant, so the table is misread; see --layout and --header"
            )
    if evidence.declared or "choices" not in sheet.block:
        return
    headed = any(sheet.body.labels) and not any(map(vocabulary.speaks_of_choices, sheet.body.labels))
    # A list names nobody twice, so a few words that fill many columns are no names.
    filling = "separator" not in sheet.block and 2 * len(sheet.listed) <= len(sheet.block["choices"])
    if headed and unknown and (filling or all(map(vocabulary.is_rating, unknown))) and not told.peek("choice-columns"):
        raise NonsenseError(
            f"{origin}: {unknown[0]!r} would be a participant, but looks like a rating; "
            "write numbers instead, or a reading "
            "with 'across' and those words, best first, as 'best'. If it is a name, pass --choice-columns"
        )
    for mark in "" if told.peek("separator") or sheet.table.lists else ",;|\t>=":
        for name in unknown:
            if len(pieces := pieces_of(name, mark)) > 1 and not sheet.listed.isdisjoint(pieces):
                raise NonsenseError(
                    f"{origin}: {name!r:.60} would be one participant, but looks like several; give each a cell of its "
                    f"own, or pass {told.advice('separator', 'none')} if it is one name"
                )
        glued = [name for name in owners if mark in name and not sheet.listed.isdisjoint(pieces_of(name, mark)[-1:])]
        tight = mark in ",;\t" and owners and all(mark in name and f"{mark} " not in name for name in owners)
        if (glued or tight) and not told.peek("delimiter"):
            raise NonsenseError(
                f"{origin}: {(glued or owners)[0]!r:.60} would be a participant, but looks like several cells; "
                "name the mark between cells with --delimiter"
            )
