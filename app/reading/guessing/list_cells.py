"""The cells of the choices: whether each is a whole list, and which words in them stand for nothing."""

from collections import defaultdict

import numpy as np

from matchproof.reading import cell_words
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing import SAMPLE, most
from matchproof.reading.guessing.columns import Column
from matchproof.reading.guessing.evidence import Known
from matchproof.reading.guessing.sheet import Sheet
from matchproof.reading.options import mark_named, name_of_mark
from matchproof.reading.tables.numbers import is_number
from matchproof.reading.tables.splitting import SEPARATORS


def read_cells(sheet: Sheet, order: list[Column]) -> None:
    others, mark = sheet.evidence.others, None
    splittable = len(order) == 1 or sheet.told.peek("choice-columns")
    if splittable and (stated := sheet.told.take("separator")):
        mark = None if stated == "none" else mark_named(stated)
    elif (splittable or sheet.evidence.declared) and not order[0].holds_lists:
        mark = next(filter(None, (column.separator(others) for column in order)), None)
        mark = mark or (None if sheet.evidence.declared else _likely_separator(sheet, order[0], len(order) == 1))
    sheet.block |= {"separator": name_of_mark(mark)} if mark else {}
    if mark and order[1:] and splittable:
        sheet.assume("the names in one cell run from best to worst, and are not tied")
    elif mark and order[1:]:
        answers = Candidate("they are tied", {"tied": True}), Candidate("they run from best to worst", {})
        sheet.block |= sheet.ask("the lists take several columns, and some cells hold several names", *answers)
    for column in order:
        lists = column.lists(mark or "\0", others) if mark or column.holds_lists else [column.words]
        sheet.listed.update(*lists)
    if blanks := _blanks(sheet, order):
        sheet.block["blanks"], sheet.listed = blanks, sheet.listed.difference(blanks)


def _likely_separator(sheet: Sheet, column: Column, only: bool) -> str | None:
    cells = [cell for cell in map(sheet.table.as_typed, column.codes) if cell not in sheet.evidence.others]
    mark = next((mark for mark in SEPARATORS if any(mark in cell for cell in cells)), None)
    if mark is None or column.says.ordinal:
        return "," if any(cell.startswith("[") for cell in cells) else None
    places = defaultdict(set)
    for place, piece in (pair for row in column.lists(mark, Known()) for pair in enumerate(row)):
        places[piece].add(place)
    # In lists the same name stands at different places, as the words of "Project 1" and "Paris, Texas" do not.
    moving, announced = (
        sum(len(found) > 1 for found in places.values()),
        column.says.a_list or sheet.table.delimiter == ":",
    )
    if 2 * moving >= len(places) or (announced and mark != " "):
        return mark
    question = f"{next(cell for cell in cells if mark in cell)!r:.60} in {column.title} could be one name or a list"
    answers = (
        sheet.answer("a list", True, "separator", name_of_mark(mark)),
        sheet.answer("one name", False, "separator", "none"),
    )
    doubtful = only and (announced or mark != " " or moving)
    return mark if doubtful and sheet.ask(question, *answers, turned=mark in ", " and not moving) else None


def _blanks(sheet: Sheet, order: list[Column]) -> list[str]:
    """Words such as NA and 0 that pad the end of a list. A name would be somebody's first choice, or be followed."""
    declared, table, blanks = sheet.evidence.declared, sheet.body.table, []
    rows = np.sort(np.stack([column.cells.codes[:SAMPLE] for column in order], axis=1), axis=1)
    doubled = set(table.texts(rows[:, 1:][rows[:, 1:] == rows[:, :-1]].tolist()))
    unknown, numbered = [w for w in sheet.listed if w not in sheet.evidence.others], most(sheet.listed, is_number)
    suspects = {w for w in unknown if len(w) < 3 and is_number(w) and (not numbered or w in ("0", "-1"))} | doubled
    suspects = set() if "separator" in sheet.block or table.lists else suspects
    for word in sorted(
        w for w in unknown if cell_words.is_no_choice(w) or (w in suspects and not cell_words.is_rating(w))
    ):
        grid = np.stack([column.cells.codes for column in order], axis=1)
        here = table.flags(map(word.__eq__, table.words))[grid]
        followed = (here[:, :-1] & ~here[:, 1:] & (grid[:, 1:] != 0)).any(axis=0)
        pads = cell_words.is_no_choice(word) or not (followed.any() or (here[:, 0].any() and word not in doubled))
        answers = Candidate("it marks an empty cell", True), Candidate("it is a name", False)
        if cell_words.is_missing(word) and (declared or word in doubled or not word.isalpha() or not followed.any()):
            blanks.append(word)
        elif pads and not followed[:1].any():
            blanks += [word] * sheet.ask(f"{word!r} could be a name or mark an empty cell", *answers[: 2 - declared])
    return blanks
