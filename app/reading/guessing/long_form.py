"""A row for each entry of a list: who, whom, and ranks or scores. One such table may hold both sides' lists."""

from itertools import pairwise

from matchproof.market.errors import InputError
from matchproof.reading import vocabulary
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing import most, values
from matchproof.reading.guessing.owners import likeliest_owner, stated_owner
from matchproof.reading.guessing.seats import ask_about_seats, take_plain_seats
from matchproof.reading.guessing.sheet import Column, Sheet
from matchproof.reading.stated import Block


def sides_of(sheet: Sheet) -> tuple[Column, Column] | None:
    """The likeliest columns of who and whom, without asking."""
    found = _whoms(sheet)
    rest = [column for column in _nameable(sheet) if found and column.index not in found[0].parts]
    if not rest:
        return None
    headed = [c for c in rest if vocabulary.side_named(c.label) == sheet.part and vocabulary.is_name_header(c.label)]
    rest = headed or [column for column in rest if not (column.is_counter and sheet.body.labels)] or rest
    who = stated_owner(sheet) or (sheet.part == "receivers" and _as_elsewhere(sheet)) or likeliest_owner(sheet, rest)
    return who, found[0]


def _nameable(sheet: Sheet) -> list[Column]:
    stated = sheet.stated("choice-columns")
    found = [c for c in sheet.free if c.kind not in ("moment", "place", "empty") and c not in stated]
    found = [c for c in found if c.kind == "address" or not vocabulary.is_aside_header(c.label)]
    found = [c for c in found if c.kind != "number" or not vocabulary.counts_something(c.label)]
    return [column for column in found if not (column.is_index and column.is_counter and len(sheet.free) > 3)]


def _as_elsewhere(sheet: Sheet) -> Column | None:
    """The columns that make up a receiver's name in the table that declares the receivers."""
    parts = [column for label in sheet.evidence.joined_by for column in sheet.free if column.label == label]
    return sheet.joined(parts) if len(parts) == len(sheet.evidence.joined_by) > 1 else None


def _whoms(sheet: Sheet) -> list[Column]:
    """The columns that could name the other side, the likeliest first."""
    others, who = sheet.evidence.others, stated_owner(sheet)
    if sheet.part == "proposers" and (joined := _as_elsewhere(sheet)):
        return [joined]
    found = [column for column in _nameable(sheet) if who is None or column.index not in who.parts]
    naming = [column for column in found if column.names(others)]
    pairs = (sheet.joined(pair) for pair in pairwise(found)) if others and not naming else ()
    naming = naming or [pair for pair in pairs if most(pair.sample, others.__contains__)]
    if found and not naming and not who:  # Then the first column that could be names is taken for the owners'.
        rest = [c for c in found if not (c.is_counter and len(sheet.free) > 3) and not _is_other(sheet, c)]
        first = likeliest_owner(
            sheet, [c for c in rest if vocabulary.side_named(c.label) == sheet.part] or rest or found
        )
        found = [
            c for c in found if c is not first and c.kind != "address" and not (c.is_counter and c.index < first.index)
        ]
    found = naming or [column for column in found if column.kind == "text" or _is_other(sheet, column)] or found
    found = [column for column in found if vocabulary.side_named(column.label) != sheet.part] or found
    return sorted(
        found,
        key=lambda c: (
            vocabulary.is_unwanted_header(c.label),
            not _is_other(sheet, c),
            -others.share_of(c.sample),
            c is found[0],
        ),
    )


def _is_other(sheet: Sheet, column: Column) -> bool:
    named = vocabulary.side_named(column.label) == sheet.other_side and vocabulary.is_name_header(column.label)
    return named or column.label.lower() == "whom"


def long_form(sheet: Sheet, proposers: Sheet | None = None) -> None:
    """`proposers` is this same table as it was read for the proposers, if it was."""
    if proposers:
        sheet.take(*proposers.roles.values())
        who, whom = proposers.roles["whom"], proposers.roles["who"]
    elif sides := sides_of(sheet):
        who = sides[0]
        rivals = [
            c for c in _whoms(sheet) if c.index not in who.parts and not c.constant_within(who) and c.kind == "text"
        ]
        rivals = [sides[1], *(c for c in rivals if c.parts != sides[1].parts and not c.constant_within(sides[1]))]
        whom = rivals[0] if len(rivals) == 1 else _ask_whom(sheet, rivals)
    else:
        raise InputError(f"{sheet.body.place}: long form needs three columns: who, whom, and a rank or score")
    sheet.owners, sheet.listed = sheet.give("who", who).words, sheet.give("whom", whom).words
    if not proposers and whom.kind == who.kind == "number" and not sheet.body.labels:
        sheet.assume(f"column {who.key} holds the {sheet.part}, and column {whom.key} the {sheet.other_side}")
    if sheet.part == "receivers":
        take_plain_seats(sheet)
    sheet.block["order"] = _order(sheet, who, whom, proposers is not None)
    ask_about_seats(sheet, who if sheet.part == "receivers" else whom)


def _ask_whom(sheet: Sheet, rivals: list[Column]) -> Column:
    if _is_other(sheet, rivals[0]) and not sheet.evidence.declared:
        return rivals[0]
    chosen: Column = sheet.ask(
        f"several columns could hold the {sheet.other_side}", *(Candidate(c.title, c) for c in rivals)
    )
    return chosen


def order_columns(sheet: Sheet, who: Column) -> list[Column]:
    """Those that could order an owner's list. One that is constant within each owner cannot."""
    found = [c for c in sheet.free if c.valued or (not c.sample and vocabulary.values_named(c.label))]
    found = [c for c in found if vocabulary.orders_something(c.label) or not vocabulary.explains(c.label, None)]
    found = [column for column in found if not vocabulary.is_capacity_header(column.label)]
    plain = [c for c in found if vocabulary.orders_something(c.label) or len(sheet.columns) == 3 or not c.is_counter]
    return [
        c
        for c in plain
        if vocabulary.orders_something(c.label)
        or not who.repeats
        or not c.constant_within(who)
        or len(sheet.columns) == 3
    ]


def _order(sheet: Sheet, who: Column, whom: Column, shared: bool) -> str | list[Block]:
    stated = [column for column in sheet.stated("choice-columns") if column.valued and column in sheet.free]
    found = stated or order_columns(sheet, who)
    if not found and shared:
        raise InputError(
            f"{sheet.body.place}: no column is left for the receivers' order, and one column never serves both sides; "
            "leave out --receivers and pass --priorities"
        )
    if not found:
        rows, tied = Candidate("the rows run from best to worst", "rows"), Candidate("they are all tied", "tied")
        return str(sheet.ask(f"{who.title} has some names in several rows, and no column orders those", rows, tied))
    main = found[0] if stated else _main_column(sheet, found, who, whom)
    sheet.take(main)
    sheet.roles["order"] = main
    words, runs = values.prepare(sheet, [main]), main.runs_within(who)
    said = vocabulary.values_named(main.label) or ("ranks" if vocabulary.is_lottery(main.label) else None)
    said = said or ("ranks" if runs and vocabulary.is_choice_word(main.label) else None)
    best = values.best_of(sheet, [main], said, runs or values.looks_like_ranks(main))
    priority = sheet.part == "receivers" and (shared or not vocabulary.values_named(main.label))
    doubtful = priority if best == "highest" else sheet.part == "proposers" and not runs
    key = {"column": main.references[0], **values.first_key(sheet, words, best, doubtful, priority)}
    if shared and not (main.cells.codes != 0).all():
        last, refused = Candidate("the lowest priority", "last"), Candidate("unacceptable", "unacceptable")
        key["blank"] = sheet.ask(f"a blank in {main.title} could mean two things", last, refused)
    later = stated[1:] or _tie_breakers(sheet, [c for c in found if c is not main], main, who, whom)
    sheet.take(*later)
    return [key, *(later_key(sheet, column) for column in later)]


def _main_column(sheet: Sheet, found: list[Column], who: Column, whom: Column) -> Column:
    own, other = (sheet.part, sheet.other_side)

    def could(column: Column) -> bool:
        theirs = vocabulary.side_named(column.label) == other and vocabulary.is_priority(column.label) == (
            own == "proposers"
        )
        return vocabulary.orders_something(column.label) and not theirs

    if own == "proposers":
        # What is constant within each receiver seldom orders choices, but all may agree, so its header is heard.
        found = [
            c for c in found if could(c) or c.runs_within(who) or not c.constant_within(whom) or not whom.repeats
        ] or found
        found = [c for c in found if not vocabulary.is_lottery(c.label)] or found
    elif len(found) == 1 and found[0].runs_within(whom) and whom.repeats and not found[0].runs_within(who):
        taken = Candidate(f"it is the {own}' order", None, sheet.told.advice("choice-columns", found[0].key))
        sheet.ask(f"{found[0].title} runs 1, 2, 3 for each of the {other}, so it may be their order", taken)
    else:
        found = [column for column in found if not vocabulary.is_lottery(column.label)] or found

    def plainly(column: Column) -> bool:
        return could(column) and vocabulary.is_priority(column.label) == (
            own == "receivers" and any(vocabulary.is_priority(c.label) for c in found)
        )

    ranked = sorted(
        found, key=lambda column: column.runs_within(who if own == "proposers" else whom) != (own == "proposers")
    )
    return sheet.pick(f"the {own}' ranks or scores", "choice-columns", ranked, plainly, could)


def _tie_breakers(sheet: Sheet, rest: list[Column], main: Column, who: Column, whom: Column) -> list[Column]:
    """Where a receiver's order has ties, another column may be the lottery that breaks them."""
    if sheet.part == "proposers" or not rest or sheet.told.peek("choice-columns") or sheet.told.options.break_ties:
        return []
    if not main.repeats_within(who):
        return []
    rest = [c for c in rest if vocabulary.is_lottery(c.label)] or [
        c for c in rest if not (c.runs_within(whom) and whom.repeats)
    ]
    candidates = [
        Candidate(f"{c.title} does", [c], sheet.told.advice("choice-columns", f"{main.key},{c.key}")) for c in rest
    ]
    none = Candidate("the ties stay", [], sheet.told.advice("choice-columns", main.key))
    likely = any(vocabulary.is_lottery(c.label) or not c.repeats_within(who) for c in rest)
    question = f"{main.title} has ties, which another column may break"
    return list(sheet.ask(question, *([*candidates, none] if likely else [none, *candidates]))) if rest else []


def later_key(sheet: Sheet, column: Column) -> Block:
    """A key that is a grade or a lottery number, in which no number means unacceptable."""
    values.prepare(sheet, [column])
    like_ranks = values.looks_like_ranks(column) or (not column.repeats and not vocabulary.is_priority(column.label))
    best = values.best_of(sheet, [column], vocabulary.grade_named(column.label), like_ranks, "best-grade")
    return {"column": column.references[0], "best": best}
