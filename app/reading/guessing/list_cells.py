"""The cells of the choices: whether each is a whole list, and which words in them stand for nothing."""

import numpy as np

from matchproof.reading import cell_words
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing import SAMPLE, most
from matchproof.reading.guessing.columns import Column, moving
from matchproof.reading.guessing.sheet import Sheet
from matchproof.reading.options import mark_named, name_of_mark
from matchproof.reading.tables.numbers import is_number
from matchproof.reading.tables.splitting import SEPARATORS, longer_mark, signs_in


def read_cells(sheet: Sheet, order: list[Column]) -> None:
    mark, splittable = None, len(order) == 1 or sheet.told.peek("choice-columns")
    if splittable and (stated := sheet.told.take("separator")):
        mark = None if stated == "none" else mark_named(stated)
    elif (splittable or sheet.declared) and not order[0].holds_lists:
        mark = next(filter(None, (column.separator(sheet.others) for column in order)), None)
        mark = mark or (None if sheet.declared else _likely_separator(sheet, order[0], len(order) == 1))
    sheet.block |= {"separator": name_of_mark(mark)} if mark else {}
    if mark and order[1:] and splittable:
        sheet.assume("the names in one cell run from best to worst, and are not tied")
    elif mark and order[1:]:
        answers = Candidate("they are tied", {"tied": True}), Candidate("they run from best to worst", {})
        sheet.block |= sheet.ask("the lists take several columns, and some cells hold several names", *answers)
    for column in order:
        sheet.listed.update(*column.lists(mark, sheet.others) if mark or column.holds_lists else [column.words])
    if blanks := _blanks(sheet, order):
        sheet.block["blanks"], sheet.listed = blanks, sheet.listed.difference(blanks)


def _likely_separator(sheet: Sheet, column: Column, only: bool) -> str | None:
    """With nobody declared. It is settled only if it is a usual mark, and no longer one is in question."""
    cells = [cell for cell in map(sheet.table.as_typed, column.codes) if not sheet.others.has(cell)]
    usual = (*SEPARATORS[:-1], "/", SEPARATORS[-1]) if column.says.a_list else SEPARATORS
    mark = next((mark for mark in usual if any(mark in cell for cell in cells)), None)
    if only and mark in (None, " ") and not column.stamped:
        mark = next((sign for sign in signs_in(cells) if most(moving(column.lists(sign, sheet.others)), bool)), mark)
    if mark is None or column.says.ordinal:
        return "," if any(cell.startswith("[") for cell in cells) else None
    longer, announced = longer_mark(mark, cells), column.says.a_list or sheet.table.delimiter == ":"
    moves = moving(column.lists(longer or mark, sheet.others))
    listed = 2 * sum(moves) >= len(moves) or (announced and mark not in " /")
    if listed and mark in usual and not longer:
        return mark
    if not (listed or (only and (announced or mark != " " or any(moves)))):
        return None
    question = f"{next(cell for cell in cells if mark in cell)!r:.60} in {column.title} could be one name or a list"
    meanings = {each: f"a list, split at {each!r}" for each in (longer, mark)} if longer else {mark: "a list"}
    many = [sheet.answer(meaning, each, "separator", name_of_mark(each)) for each, meaning in meanings.items()]
    one, phrase = sheet.answer("one name", None, "separator", "none"), not (listed if longer else any(moves))
    chosen: str | None = sheet.ask(question, *((one, *many) if mark in ", " and phrase else (*many, one)))
    return chosen


def _blanks(sheet: Sheet, order: list[Column]) -> list[str]:
    """Words such as NA and 0 that pad the end of a list. A name would be somebody's first choice, or be followed."""
    table, blanks, numbered = sheet.body.table, [], most(sheet.listed, is_number)
    rows = np.sort(np.stack([column.cells.codes[:SAMPLE] for column in order], axis=1), axis=1)
    doubled = set(table.texts(rows[:, 1:][rows[:, 1:] == rows[:, :-1]].tolist()))
    strays = sorted(word for word in sheet.listed if not sheet.others.has(word))
    numbers = [word for word in strays if is_number(word)]
    for word in strays:
        odd = word in doubled or word in ("0", "-1") or ([word] == numbers and not numbered)
        if not cell_words.is_no_choice(word) and (not odd or "separator" in sheet.block or table.lists):
            continue
        grid = np.stack([column.cells.codes for column in order], axis=1)
        here = table.flags(map(word.__eq__, table.words))[grid]
        followed = (here[:, :-1] & ~here[:, 1:] & (grid[:, 1:] != 0)).any(axis=0)
        pads = cell_words.is_no_choice(word) or not (followed.any() or (here[:, 0].any() and word not in doubled))
        answers = [Candidate("it marks an empty cell", True), Candidate("it is a name", False)][: 2 - sheet.declared]
        surely = sheet.declared or word in doubled or not (word.isalpha() and followed.any())
        if cell_words.is_missing(word) and surely:
            blanks.append(word)
        elif pads and not followed[:1].any():
            # One who wants a single thing may write it in every column, while padding also follows names.
            insisted = word.isalpha() and not (cell_words.is_no_choice(word) or (here[:, 1:] > here[:, :1]).any())
            blanks += [word] * sheet.ask(f"{word!r} could be a name or mark an empty cell", *answers, turned=insisted)
    return blanks
