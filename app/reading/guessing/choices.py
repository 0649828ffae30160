"""A row for each participant, with the choices in columns or all in one cell. Receivers may have none."""

from functools import cache

from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing import SAMPLE, most
from matchproof.reading.guessing.columns import Column, pieces_move
from matchproof.reading.guessing.known import Known
from matchproof.reading.guessing.list_columns import ListColumns, series_in
from matchproof.reading.guessing.outline import Outline
from matchproof.reading.guessing.owners import give_owner
from matchproof.reading.guessing.seats import ask_about_seats, take_plain_seats
from matchproof.reading.guessing.sheet import Sheet
from matchproof.reading.guessing.strays import ask_about_padding
from matchproof.reading.options import mark_named, name_of_mark
from matchproof.reading.tables.splitting import SEPARATORS, marks_in


class Choices(Outline):
    layout, meaning = "choices", "each row is one list, and its cells are the names or ids of the choices"

    def __init__(self, sheet: Sheet, name: Column) -> None:
        super().__init__(sheet, name)
        self.rest = [c for c in self.rest if not (c.is_counter and c.index < name.index and not c.says.choice)]
        stated, sample = sheet.stated("choice-columns"), self.rest[:SAMPLE]
        self.core = cache(lambda others: stated or ListColumns(sheet, sample, name.words, others).core)

    def entries(self, others: Known) -> list[str]:
        core = self.core(others)
        return [entry for c in [c for c in core if c.separator(others)] or core for entry in c.entries(others)]

    def is_plausible(self, others: Known) -> bool:
        if not any(column.sample for column in self.core(others)):
            return self.sheet.part == "receivers" and all(column.label for column in self.rest)
        scores = most(self.rest, lambda c: c.valued and not (c.could_be_ids or c.says.a_list))
        return not (self.sheet.declared or scores or any(column.kind == "place" for column in self.rest))

    def is_sound(self, others: Known) -> bool:
        return super().is_sound(others) and not self.name.shares_with_any(self.core(others))

    def headed(self) -> int:
        plain = [
            c for c in self.rest if c.says.heads_choices and (self.name.says.of_choices or not c.label.isdecimal())
        ]
        # A lone numbered header over numbers, such as "rank (5 = best)", may explain a scale.
        return super().headed() + (len(plain) > 1 or any(not c.valued or len(self.rest) != 2 for c in plain))

    def fill_in(self) -> None:
        sheet, stated, core = self.sheet, self.sheet.stated("choice-columns"), self.core(self.sheet.others)
        sure = stated or series_in(core) or sheet.declared or not self.name.crowded
        give_owner(sheet, self.name, core if sure else [c for c in core if c.shares_with_any(core)])
        sheet.free = list(filter(set(self.rest).__contains__, sheet.besides(*stated)))
        take_plain_seats(sheet)
        if order := stated or ListColumns(sheet, sheet.free, self.owners, sheet.others).ordered():
            sheet.free, sheet.block["choices"], mark = (
                sheet.besides(*order),
                sheet.references(order),
                _separator(sheet, order),
            )
            for column in order:
                sheet.listed.update(*column.lists(mark, sheet.others) if mark or column.holds_lists else [column.words])
            ask_about_padding(sheet, order)
            _ask_about_numbers_beside(sheet, order) if not (stated or mark) else None
        elif sheet.part == "receivers" and any(c.kind == "text" and not c.label for c in sheet.free):
            sheet.ask("no column names a proposer", Candidate("the table only declares the receivers"))
        ask_about_seats(sheet, None)


def _ask_about_numbers_beside(sheet: Sheet, order: list[Column]) -> None:
    """A series with a number for each choice may order them. Priorities are the other side's, and are asked later."""
    for first, *rest in (s for s in series_in(sheet.free) if len(s) == len(order) > 1 and all(c.valued for c in s)):
        theirs = first.says.priority or first.says.lottery
        if (first.says.grade or not order[0].valued) and not (theirs or first.says.aside or "order" in sheet.block):
            across = [column.reference for column in (first, *rest)]
            bests = ("highest", "lowest")[:: 1 if first.says.grade == "scores" else -1]
            ways = [Candidate(f"they do, and the {best} is best", [{"across": across, "best": best}]) for best in bests]
            ways.insert(len(ways) * bool(first.says.grade), Candidate("they do not"))
            if keys := sheet.ask(f"{first.title} and its like beside each choice may order the lists", *ways):
                sheet.block["order"], sheet.free = keys, sheet.besides(first, *rest)


def _separator(sheet: Sheet, order: list[Column]) -> str | None:
    mark, splittable = None, len(order) == 1 or sheet.told.peek("choice-columns")
    if splittable and (stated := sheet.told.take("separator")):
        mark = None if stated == "none" else mark_named(stated)
    elif (splittable or sheet.declared) and not order[0].holds_lists:
        mark = next(filter(None, (column.separator(sheet.others) for column in order)), None)
        mark = mark or (None if order[0].names(sheet.others) else _likely_separator(sheet, order[0], not order[1:]))
    sheet.block |= {"separator": name_of_mark(mark)} if mark else {}
    if mark and ((order[1:] and splittable) or all(cell[0] == "(" for cell in order[0].sample)):
        sheet.assume("the names in one cell run from best to worst, and are not tied")
    elif mark and order[1:]:
        answers = Candidate("they are tied", {"tied": True}), Candidate("they run from best to worst", {})
        sheet.block |= sheet.ask("the lists take several columns, and some cells hold several names", *answers)
    return mark


def _likely_separator(sheet: Sheet, column: Column, only: bool) -> str | None:
    """With no names to go by, it is settled if it is a usual mark and the pieces move about or are announced."""
    cells = [] if column.stamped or column.says.ordinal else list(map(sheet.table.as_typed, column.codes))
    moves = {mark: pieces_move(column.lists(mark, sheet.others)) for mark in marks_in(cells)}
    lines, bracketed = sheet.table.delimiter == ":", any(cell.startswith("[") for cell in cells)
    announced = column.says.a_list or lines or bracketed
    likely = [m for m, its in moves.items() if 2 * sum(its) >= len(its) or (announced and m in SEPARATORS[:-1])]
    if likely and likely[0] in SEPARATORS:
        return likely[0]
    possible = [m for m in moves if only and m in SEPARATORS and (announced or m != " " or any(moves[m]))]
    if not (marks := likely or possible):
        return None
    meanings = {mark: f"a list, split at {mark!r}" if marks[1:] else "a list" for mark in marks}
    many = [sheet.answer(meaning, mark, "separator", name_of_mark(mark)) for mark, meaning in meanings.items()]
    example, one = max(cells, key=lambda cell: marks[0] in cell), sheet.answer("one name", None, "separator", "none")
    # Spaces and commas also stand within names, as in "School of Art" and "Paris, Texas".
    phrase = not (likely or lines) if marks[0] == " " else marks[0] == "," and not any(moves[","])
    question = f"{example!r:.60} in {column.title} could be one name or a list"
    chosen: str | None = sheet.ask(question, *((one, *many) if phrase else (*many, one)))
    return chosen
