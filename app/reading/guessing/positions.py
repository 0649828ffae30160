"""Numbers that may count the rows of the other side's table, or stand in the order of those rows."""

from matchproof.reading.doubts import Candidate, Doubt
from matchproof.reading.guessing import most
from matchproof.reading.guessing.choices import Choices
from matchproof.reading.guessing.columns import Column, are_no_lists, rows_of
from matchproof.reading.guessing.known import Known
from matchproof.reading.guessing.matrix import Matrix
from matchproof.reading.guessing.outline import Outline


def by_position(outline: Outline, theirs: Outline | None) -> Outline:
    """The outline, or another if the user says that its numbers go by position."""
    sheet, lists = outline.sheet, Choices(outline.sheet, outline.name)
    theirs = theirs if theirs and theirs.owners is theirs.name.words and not theirs.name.repeats else None
    names = theirs.name.cells.texts() if theirs else _in_order(sheet.others)
    if not sheet.declared or sheet.others.has_any(outline.entries(sheet.others)):
        mutual = isinstance(theirs, Choices) and bool(theirs.core(outline.owners))
        return _named_or_ranked(outline, names, mutual) if isinstance(outline, Choices) else outline
    if not theirs or theirs.name.valued:
        return outline
    origin, rows = theirs.sheet.table.origin, {n: Column(theirs.sheet.body, first=n).words for n in (0, 1)}
    entries = set(lists.entries(numbers := Known(rows[0] | rows[1])))
    # Unheaded numbers beside a receiver are seats and the like, unless the proposers' lists were numbers too.
    bare = sheet.part == "proposers" or "id" in sheet.block
    listing = bare or all(column.says.of_choices for column in lists.rest if column.names(numbers))
    firsts = [0] * ("0" in entries and entries <= rows[0]) + [1] if listing and set() < entries <= numbers else []
    answers = [Candidate(f"each is a choice, by its row in {origin} counted from {n}", n) for n in firsts]
    if bare and len(lists.rest) == len(names) and all(c.valued and not c.says.heads_choices for c in lists.rest):
        answers.append(Candidate(f"they are ranks or scores, with a column for each row of {origin} in turn"))
    question, even = f"its numbers are not the names of {sheet.other_side}", len(answers) > len(firsts) > 0
    if (
        not answers
        or (first := sheet.ask(question, *answers, Candidate("they are something else", -1), even=even)) == -1
    ):
        return outline
    if first is None:
        return Matrix(sheet, lists.name, "place", dict(zip(lists.rest, names, strict=True)), sheet.part)
    sheet.others = rows[first]
    theirs.sheet.block |= {"id": []} if first else {"id": [], "count_from": 0}
    return lists


def _in_order(numbers: set[str]) -> list[str]:
    return sorted(numbers, key=lambda number: (len(number), number))


def _named_or_ranked(lists: Choices, names: list[str], mutual: bool) -> Outline:
    """A number for each of the other side may be its rank. Headers of choices, or `mutual` lists, make that rare."""
    sheet, core = lists.sheet, lists.core(lists.sheet.others)
    places = [set(map(str, range(first, first + len(core)))) for first in (0, 1)]
    rows = [row for row in map(set, rows_of(core)) if row in places]
    unlike = len(names) == len(core) and most(core, lambda column: column.valued) and are_no_lists(core)
    stated = sheet.told.peek("layout") or sheet.told.peek("choice-columns")
    if stated or not core[2:] or not (unlike or most(rows_of(core), lambda row: set(row) in places)):
        return lists
    question = f"each row's numbers could be the {sheet.other_side} themselves, or the rank of each in turn"
    answers = [sheet.answer("they are the choices", False, "layout", "choices"), Candidate("they are ranks", True)]
    unlike |= sheet.declared and not all(sheet.others.issuperset(column.sample) for column in core)
    doubt = Doubt(sheet.part, sheet.body.place, question, answers, even=not (mutual or core[0].says.choice))
    if unlike:
        ranked = sheet.ask(question, *answers, turned=True)
    elif lists.name.parts or sheet.told.peek("name-column") or sheet.block.get("transpose"):
        ranked = sheet.inquiry.presume(doubt)
    else:
        ranked = sheet.inquiry.answer(doubt)
    names = names if len(names) == len(core) else _in_order(rows[0])
    return Matrix(sheet, lists.name, "rank", dict(zip(core, names, strict=True)), sheet.part) if ranked else lists
