"""A row for each participant, with the choices in columns or all in one cell."""

import re
from collections import defaultdict
from itertools import pairwise
from typing import Any

import numpy as np

from matchproof.market.errors import InputError
from matchproof.reading import vocabulary
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing import SAMPLE, most
from matchproof.reading.guessing.evidence import Known
from matchproof.reading.guessing.owners import give_owner
from matchproof.reading.guessing.seats import ask_about_seats, take_plain_seats
from matchproof.reading.guessing.sheet import Column, Sheet
from matchproof.reading.options import MARKS, mark_named
from matchproof.reading.tables.numbers import is_number
from matchproof.reading.tables.splitting import SEPARATORS


def choices(sheet: Sheet) -> None:
    stated = sheet.stated("choice-columns")
    give_owner(sheet, [c for c in sheet.free if c not in stated and not (c.label and is_headed_as_choice(c))])
    sheet.take(*stated)
    take_plain_seats(sheet)
    order = stated or _ordered(sheet, _candidates(sheet))
    sheet.take(*order)
    if order:
        sheet.block["choices"] = _references(sheet, order)
        _split(sheet, order)
        _blanks(sheet, order)
    ask_about_seats(sheet, None)


def is_headed_as_choice(column: Column) -> bool:
    return column.label.isdecimal() or (
        vocabulary.choice_number(column.label) is not None and not vocabulary.is_aside_header(column.label)
    )


def series_in(columns: list[Column]) -> list[list[Column]]:
    """Columns whose headers differ only in a number or an ordinal, each series in the order of those."""
    found = defaultdict(list)
    for column in columns:
        if numbered := vocabulary.numbered(column.label):
            found["" if vocabulary.ordinal(column.label) else numbered[0]].append((numbered[1], column.index, column))
    series = [[column for *_, column in sorted(members)] for members in found.values()]
    return [members for members in series if len(members) > 1 or is_headed_as_choice(members[0])]


def _candidates(sheet: Sheet) -> list[Column]:
    """The columns that name the other side, or are headed as if they did."""
    evidence, who = sheet.evidence, sheet.roles.get("who")
    free = [column for column in sheet.free if not (column.is_index and column.is_counter)]
    plausible = [
        c for c in free if c.kind not in ("moment", "address") and not vocabulary.explains(c.label, sheet.other_side)
    ]
    series = [members for members in series_in(free) if members[0] in plausible or members[0].names(evidence.others)]
    headed = [
        c for c in free if vocabulary.ordinal(c.label) or c.label.isdecimal() or vocabulary.is_choices_header(c.label)
    ]
    headed = [
        column
        for column in headed
        if column.kind != "number" or _has_numbers(sheet) or vocabulary.numbered(column.label)
    ]
    bare = [c for c in plausible if not c.label and (who is None or c.index > who.index)]
    if sheet.part == "receivers" and not _has_numbers(sheet, bare):
        bare = [column for column in bare if column.kind != "number"]
    known = evidence.others
    if not evidence.declared:  # Then the columns of choices are those that share names with one another.
        spoken = [
            c for c in plausible if vocabulary.speaks_of_choices(c.label) and not vocabulary.values_named(c.label)
        ]
        seeds = [c for c in free if c.names(known)] + headed + bare or [c for members in series for c in members]
        seeds = seeds or spoken or [column for column in plausible if column.sample][:1] or free[:1]
        known = Known(known.names.union(*(column.words for column in seeds)))
        while more := [c for c in plausible if c not in seeds and c.kind != "number" and known.share_of(c.sample)]:
            seeds, known = seeds + more, Known(known.names.union(*(column.words for column in more)))
        headed += seeds
    found = {c for c in free if c in headed or c in bare or (c.names(known) and (c in plausible or c.kind != "number"))}
    found.update(c for members in series if not found or found.intersection(members) for c in members)
    numbered = any(found.intersection(members) for members in series)
    for column in (column for column in plausible if column not in found and column.sample):
        alike = set(map(_pattern, column.sample)) <= set(map(_pattern, known.names)) if not evidence.declared else False
        if column.kind == "number" and sheet.part == "proposers":
            if not evidence.declared or (vocabulary.values_named(column.label) and not sheet.told.options.priorities):
                found.add(column)
        elif not evidence.declared and (not numbered or vocabulary.speaks_of_choices(column.label)):
            found.update(
                [column] if alike or vocabulary.speaks_of_choices(column.label) or _is_wanted(sheet, column) else ()
            )
    return [column for column in free if column in found]


def _has_numbers(sheet: Sheet, columns: list[Column] | None = None) -> bool:
    """Whether the other side could have numbers for names."""
    if sheet.evidence.others:
        return any(map(is_number, sheet.evidence.others.names))
    return columns is None or all(column.kind != "text" for column in columns)


def _pattern(name: str) -> str:
    """What codes such as A and C, or P1 and P12, have in common."""
    return name if name.isdecimal() else re.sub(r"\b[A-Z](?![a-z])", "A", re.sub(r"[0-9]+", "0", name))


def _is_wanted(sheet: Sheet, column: Column, likely: bool = False) -> bool:
    left = Candidate(
        "it does not",
        False,
        f"--ignore-column {column.key!r}"
        if sheet.told.alone or (column.label not in sheet.evidence.mentioned and column.key == column.label)
        else sheet.told.advice("ignore-column", column.key),
    )
    taken = Candidate("it does", True, "--choice-columns with all the columns of choices, best first")
    return bool(sheet.ask(f"{column.title} may or may not hold choices", *((taken, left) if likely else (left, taken))))


def _ordered(sheet: Sheet, found: list[Column]) -> list[Column]:
    """Best first: by the headers' numbers, or failing those from left to right."""
    others, series = sheet.evidence.others, series_in(found)
    series.sort(
        key=lambda members: (vocabulary.is_unwanted_header(members[0].label), not is_headed_as_choice(members[0]))
    )
    main = series[0] if series and len(found) > 1 else []
    for members in series[1:]:  # "First choice" may be followed by "Choice 2 (optional)".
        if min(map(_number, members)) > max(map(_number, main)) and is_headed_as_choice(members[0]):
            main = main + members
    lists = [c for c in found if len(found) > 1 and (c.separator(others) or set(c.codes) & c.body.table.lists.keys())]
    textual = any(column.kind == "text" for column in found)
    order = []
    for column in found:
        odd = (
            column.kind == "number" and column not in main and (textual or bool(vocabulary.values_named(column.label)))
        )
        beside = (bool(main) and bool(column.label) and column not in main) or (
            not main and bool(lists) and column is not lists[0]
        )
        unwanted = vocabulary.is_unwanted_header(column.label) and len(found) > 1
        if (
            not column.sample
            or not (odd or beside or unwanted)
            or _is_wanted(sheet, column, not unwanted and not odd and vocabulary.keenness(column.label) < 0)
        ):
            order += [column] if column.sample or not (beside or unwanted) else []
    for column in order:
        if vocabulary.says_worst_first(column.label):
            raise InputError(
                f"{sheet.body.place}: {column.title} seems to put the worst first, and lists are read best first; "
                "turn the lists round and change that header"
            )
    main, rest = [c for c in main if c in order], [c for c in order if c not in main]
    if main and not any(column.index < len(sheet.body.labels) and not column.label for column in rest):
        keen = [
            column
            for column in rest
            if vocabulary.keenness(column.label) > 0 or (column.label and _number(main[0]) > 1)
        ]
        return keen + main + [column for column in rest if column not in keen]
    return _left_to_right(sheet, order)


def _number(column: Column) -> int:
    return (vocabulary.numbered(column.label) or ("", 0))[1]


def _left_to_right(sheet: Sheet, order: list[Column]) -> list[Column]:
    labelled = [column for column in order if column.label]
    keen = sorted(order, key=lambda column: -vocabulary.keenness(column.label))
    for pair in pairwise(labelled):
        before, after = (vocabulary.keenness(column.label) for column in pair)
        if before < 0 and (after > 0 or (after == 0 and pair[0] is order[0])):
            keys = [(way, ",".join(column.key for column in way)) for way in (keen, order)]
            candidates = (
                Candidate(f"the order is {key}", way, sheet.told.advice("choice-columns", key)) for way, key in keys
            )
            return list(
                sheet.ask(
                    f"{pair[0].title} stands before {pair[1].label!r}, but may not be the better choice", *candidates
                )
            )
    if len(labelled) > 1:
        sheet.assume(
            f"the choices run from left to right, best first: {', '.join(repr(c.label) for c in labelled[:12])}"
        )
    return order


def _references(sheet: Sheet, order: list[Column]) -> list[Any]:
    """Columns with no header that run to the right edge become one open span, which takes in longer rows too."""
    tail = len(order)
    edge = sheet.columns[-1].index
    while tail and not order[tail - 1].label and order[tail - 1] is sheet.columns[tail - 1 - len(order)]:
        tail -= 1
    spans = [{"from": sheet.body.position(order[tail].index)}] if tail < len(order) and order[-1].index == edge else []
    if not spans and sheet.body.width > len(sheet.body.labels) + SAMPLE and not sheet.stated("choice-columns"):
        raise InputError(
            f"{sheet.body.place}: it is not clear where the lists end; give their columns to --choice-columns"
        )
    return [column.references[0] for column in order[: tail if spans else None]] + spans


def _split(sheet: Sheet, order: list[Column]) -> None:
    """Whether the cells are whole lists, and what separates their names."""
    told, evidence, column = sheet.told, sheet.evidence, order[0]
    mark = None
    if (len(order) == 1 or told.peek("choice-columns")) and (stated := told.take("separator")):
        mark = None if stated == "none" else mark_named(stated)
    elif (len(order) == 1 or told.peek("choice-columns")) and not set(column.codes) & sheet.table.lists.keys():
        mark = next(filter(None, (c.separator(evidence.others) for c in order)), None)
        mark = mark or (None if evidence.declared else _likely_separator(sheet, column, len(order) == 1))
    if mark:
        sheet.block["separator"] = next((word for word, known in MARKS.items() if known == mark), mark)
    for each in order:
        split = mark or set(each.codes) & sheet.table.lists.keys()
        sheet.listed |= (
            {name for row in each.lists(mark or "\0", evidence.others) for name in row} if split else each.words
        )


def _likely_separator(sheet: Sheet, column: Column, only: bool) -> str | None:
    cells = [cell for cell in map(sheet.table.as_typed, column.codes) if cell not in sheet.evidence.others]
    mark = next((mark for mark in SEPARATORS if any(mark in cell for cell in cells)), None)
    if mark is None or vocabulary.ordinal(column.label):
        return "," if any(cell.startswith("[") for cell in cells) else None
    places = defaultdict(set)
    for row in column.lists(mark, Known()):
        for place, piece in enumerate(row):
            places[piece].add(place)
    # In lists the same name stands at different places, as the words of "Project 1" and "Paris, Texas" do not.
    moving = sum(len(found) > 1 for found in places.values())
    announced = vocabulary.is_list_header(column.label) or sheet.table.delimiter == ":"
    if 2 * moving >= len(places) or (announced and mark != " "):
        return mark
    if not only or not (announced or mark != " " or moving):
        return None
    word = next((word for word, known in MARKS.items() if known == mark), mark)
    split, whole = (
        Candidate(text, value, sheet.told.advice("separator", option))
        for text, value, option in (("a list", mark, word), ("one name", None, "none"))
    )
    question = f"{next(cell for cell in cells if mark in cell)!r:.60} in {column.title} could be one name or a list"
    chosen: str | None = sheet.ask(question, *((split, whole) if moving or mark not in ", " else (whole, split)))
    return chosen


def _blanks(sheet: Sheet, order: list[Column]) -> None:
    """Words such as NA and 0 that pad the end of a list. A name would be somebody's first choice, or be followed."""
    evidence, words, blanks = sheet.evidence, sheet.body.table.words, []
    grid = np.stack([column.cells.codes for column in order], axis=1)
    ranked = np.sort(grid[:SAMPLE], axis=1)
    doubled = {words[code] for code in ranked[:, 1:][ranked[:, 1:] == ranked[:, :-1]].tolist()}
    numbered = most(sheet.listed, is_number) if len(sheet.listed) < SAMPLE else False
    suspects = {w for w in sheet.listed if len(w) < 3 and is_number(w) and (not numbered or w in ("0", "-1"))} | doubled
    split = "separator" in sheet.block or bool(sheet.table.lists)
    suspects = set() if split else {word for word in suspects if not vocabulary.is_rating(word)}
    for word in sorted(
        w for w in sheet.listed if (vocabulary.is_no_choice(w) or w in suspects) and w not in evidence.others
    ):
        here = sheet.body.table.flags(map(word.__eq__, words))[grid]
        followed = (here[:, :-1] & ~here[:, 1:] & (grid[:, 1:] != 0)).any(axis=0)
        blank, name = Candidate("it marks an empty cell", True), Candidate("it is a name", False)
        if vocabulary.is_missing(word) and (
            evidence.declared or word in doubled or not word.isalpha() or not followed.any()
        ):
            blanks.append(word)
        elif not followed[:1].any() and (
            vocabulary.is_no_choice(word) or not (followed.any() or (here[:, 0].any() and word not in doubled))
        ):
            blanks += [word] * sheet.ask(
                f"{word!r} could be a name or mark an empty cell", blank, *[name] * (not evidence.declared)
            )
    if blanks:
        sheet.block["blanks"], sheet.listed = blanks, sheet.listed.difference(blanks)
