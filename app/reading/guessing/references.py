"""Tables that mean somebody without spelling the name: in another case, or by a place in another table."""

from collections import Counter, defaultdict
from collections.abc import Set
from difflib import get_close_matches

from matchproof.market.wording import SHOWN, some
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing import SAMPLE
from matchproof.reading.guessing.choices import Choices
from matchproof.reading.guessing.columns import Column
from matchproof.reading.guessing.evidence import LIKENESS, Known
from matchproof.reading.guessing.matrix import Matrix
from matchproof.reading.guessing.outline import Outline
from matchproof.reading.guessing.sheet import Sheet
from matchproof.reading.names import loosely
from matchproof.reading.tables.cells import Table
from matchproof.reading.tables.splitting import pieces_in


def ask_about_spellings(sheet: Sheet, words: Set[str], declared: Known, side: str) -> None:
    """Where nobody is declared, a word may mean the commonest one that is like it."""
    table, names, blanks = sheet.body.table, defaultdict(list), sheet.block.get("blanks", ())
    strays = sorted(word for word in words - declared if not declared.has(word) and word not in blanks)
    for name in declared or strays if strays else ():
        names[loosely(name)].append(name)
    alike = {word: names[loosely(word)] for word in strays}
    alike = {word: like for word, like in alike.items() if (len(like) == 1 if declared else word[1:] and like[1:])}
    _ask_about_slips(sheet, [word for word in strays if declared and word not in alike], declared, side)
    uses = Counter(table.texts(table.cells.items.tolist()) if alike else ())
    if not (found := {word: name for word, like in alike.items() if (name := max(like, key=uses.__getitem__)) != word}):
        return
    row = _first_row(table, found.keys())
    word = next((cell for cell in table.row(row).cells if cell in found), None) or min(found)
    name, more = found[word], [repr(other) for other in found if other != word]
    problem = f"{word!r} is not a {side[:-1]}" if declared else f"{word!r} is nearly another {side[:-1]}'s name"
    question = f"{problem}; did you mean {name!r}?" + f" Likewise {some(more)}" * bool(more)
    same, apart = (
        Candidate("case, accents, spaces and leading zeros make no difference", found),
        Candidate("they do", {}),
    )
    if chosen := sheet.ask(question, same, *[apart] * (not declared), place=table.place(row)):
        sheet.block["spellings"] = sheet.block.get("spellings", {}) | chosen


def _ask_about_slips(sheet: Sheet, strays: list[str], declared: Known, side: str) -> None:
    """A near name may as well be somebody else's, so no answer is proposed."""
    table = sheet.body.table
    for word in strays if sheet.declared and len(strays) <= SHOWN and len(declared) <= SAMPLE else ():
        for name in get_close_matches(word, [n for n in declared if _digits(n) == _digits(word)], 1, LIKENESS):
            answers = [Candidate(f"it means {name!r}", {word: name}), Candidate("it is somebody else", {})]
            question, place = (
                f"{word!r} is not a {side[:-1]}; did you mean {name!r}?",
                table.place(_first_row(table, {word})),
            )
            if chosen := sheet.toss(question, *answers, place=place):
                sheet.block["spellings"] = sheet.block.get("spellings", {}) | chosen


def _digits(name: str) -> list[str]:
    return list(filter(str.isdigit, name))


def _first_row(table: Table, words: Set[str]) -> int:
    """Those of a list within a cell are no cells themselves."""
    held = table.flags(word in words or not words.isdisjoint(pieces_in(word)) for word in table.words)
    return int(table.cells.owners()[held[table.cells.items].argmax()])


def by_position(outline: Outline, theirs: Outline) -> Outline:
    """Numbers that name nobody may count the rows of the other side's table, or stand in the order of those rows."""
    sheet, names, origin = outline.sheet, theirs.name, theirs.sheet.table.origin
    named = sheet.others.has_any(outline.entries(sheet.others))
    if named or sheet.others is not names.words or len(names.words) < len(names.filled) or names.valued:
        return outline
    lists, rows = Choices(sheet, outline.name), {n: Column(theirs.sheet.body, first=n).words for n in (0, 1)}
    entries = set(lists.entries(numbers := Known(rows[0] | rows[1])))
    # Unheaded numbers beside a receiver are seats and the like, unless the proposers' lists were numbers too.
    bare = sheet.part == "proposers" or "id" in sheet.block
    listing = all(c.says.of_choices or (bare and not c.label) for c in lists.rest if c.names(numbers))
    firsts = [0] * ("0" in entries and entries <= rows[0]) + [1] if listing and set() < entries <= numbers else []
    answers = [Candidate(f"each is a choice, by its row in {origin} counted from {n}", n) for n in firsts]
    if bare and len(lists.rest) == len(names.words) and all(c.valued and not c.label for c in lists.rest):
        answers.append(Candidate(f"they are ranks or scores, with a column for each row of {origin} in turn"))
    question = f"its numbers are not the names of {sheet.other_side}"
    ask, neither = (
        sheet.toss if len(answers) > len(firsts) > 0 else sheet.ask,
        Candidate("they are something else", outline),
    )
    if not answers or (first := ask(question, *answers, neither)) is outline:
        return outline
    if first is None:
        return Matrix(sheet, outline.name, "place", dict(zip(lists.rest, names.cells.texts(), strict=True)), sheet.part)
    sheet.others = rows[first]
    theirs.sheet.block |= {"id": []} if first else {"id": [], "count_from": 0}
    return lists
