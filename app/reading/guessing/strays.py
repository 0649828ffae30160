"""Words that stand where names do and are none: padding, other spellings, and signs that the table is misread."""

import re
from collections import Counter
from collections.abc import Set
from itertools import pairwise

from matchproof.market.errors import SHARED_LIMITS
from matchproof.market.wording import SHOWN, some
from matchproof.reading import cell_words, vocabulary
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing import SAMPLE, most
from matchproof.reading.guessing.columns import Column, rows_of
from matchproof.reading.guessing.known import Known
from matchproof.reading.guessing.sheet import Sheet
from matchproof.reading.tables.numbers import is_number
from matchproof.reading.tables.splitting import pieces_in, pieces_of

_AFTER_A_MARK = re.compile(r"(?:[,;|\t>=→]|[:.)] )\s*([^,;|\t>=→:]*)$")


def ask_about_padding(sheet: Sheet, order: list[Column]) -> None:
    """Words such as NA and 0 fill up a short list. A name would be somebody's first choice, or be followed."""
    rows = [list(filter(None, row)) for row in rows_of(order)]
    firsts, pairs = {row[0] for row in rows if len(set(row)) > 1}, {pair for row in rows for pair in pairwise(row)}
    followed = {word for word, after in pairs if word != after}
    strays = sorted(word for word in sheet.listed if not sheet.others.has(word))
    numbers = [] if most(sheet.listed, is_number) else list(filter(is_number, strays))
    for word in strays:
        doubled, usual = (word, word) in pairs, word in ("0", "-1") or [word] == numbers
        pads = (doubled or usual) and word not in followed and "separator" not in sheet.block
        if cell_words.is_missing(word) and (sheet.declared or doubled or not (word.isalpha() and word in followed)):
            sheet.add("blanks", [word])
        elif word not in firsts and (cell_words.is_no_choice(word) or (pads and order[1:])):
            answers = [Candidate("it marks an empty cell", [word]), Candidate("it is a name", [])][: 2 - sheet.declared]
            # One who wants a single thing may write it in every column, while padding fills up many lists.
            filled = sum(row[-2:] == [word] * 2 and row[0] != word for row in rows)
            likely = usual or cell_words.is_no_choice(word) or filled > is_number(word)
            question = f"{word!r} could be a name or mark an empty cell"
            sheet.add("blanks", sheet.ask(question, *answers, turned=not likely))
    sheet.listed.difference_update(sheet.block.get("blanks", ()))


def ask_about_spellings(sheet: Sheet, words: Set[str], declared: Known, side: str) -> None:
    """Where nobody is declared, a word may mean the commonest one that is like it."""
    table, words = sheet.body.table, words - set(sheet.block.get("blanks", ()))
    strays = sorted(word for word in words - declared if not declared.has(word))
    pool = declared or Known(word for word in strays if word[1:])
    alike = {word: like for word in strays if (like := pool.same(word)) and (len(like) == 1) == bool(declared)}
    uses = Counter(table.texts(table.cells.items.tolist()) if alike else ())
    same = {word: name for word, like in alike.items() if (name := max(like, key=uses.__getitem__)) != word}
    strays = [word for word in strays if sheet.declared and word not in same]
    hopeful = len(strays) <= SHOWN or most(strays[:SAMPLE], declared.meant)
    near = {word: meant for word in strays if hopeful and (meant := declared.meant(word))}
    if same:
        meaning = "case, accents, spaces and leading zeros make no difference"
        _ask(sheet, same, side, Candidate(meaning, same), *[Candidate("they do", {})] * (not declared))
    if most(words, near.__contains__) and len(set(near.values())) == len(near) > 1:
        _ask(
            sheet,
            near,
            side,
            Candidate("each is another way to write such a name", near),
            Candidate("they are others", {}),
        )
    elif len(near) <= SHOWN:  # One near name among exact ones may as well be somebody else's.
        for word, name in near.items():
            answers = Candidate(f"it means {name!r}", {word: name}), Candidate("it is somebody else", {})
            _ask(sheet, {word: name}, side, *answers, even=True)


def _ask(sheet: Sheet, meant: dict[str, str], side: str, *answers: Candidate, even: bool = False) -> None:
    table = sheet.body.table
    held = table.flags(word in meant or not meant.keys().isdisjoint(pieces_in(word)) for word in table.words)
    row = int(table.cells.owners()[held[table.cells.items].argmax()])
    word = next((cell for cell in table.row(row).cells if cell in meant), None) or min(meant)
    problem = f"{word!r} is not a {side[:-1]}" if sheet.others else f"{word!r} is nearly another {side[:-1]}'s name"
    more = some([f"{other!r:.60}" for other in meant if other != word])
    question = f"{problem}; did you mean {meant[word]!r}?" + f" Likewise {more}" * bool(more)
    if chosen := sheet.ask(question, *answers, place=table.place(row), even=even):
        sheet.block["spellings"] = sheet.block.get("spellings", {}) | chosen


def nonsense(sheet: Sheet, listed: Set[str]) -> str | None:
    """What is absurd about the names that the block gives. `listed` are the receivers whom the proposers list."""
    told, others, delimiter = sheet.told, sheet.others, "name the mark between cells with --delimiter"
    owners = who.sample if (who := sheet.roles.get("who")) else []
    if (
        sheet.part != "proposers"
        and who
        and who.says.overseer
        and not who.parts[1:]
        and listed
        and not listed & who.words
    ):
        return f"its rows, such as {owners[0]!r}, seem to stand over those whom the proposers list; {SHARED_LIMITS}"
    if sheet.part == "receivers" and who and who.telling and others.has_most(owners) and not listed & who.words:
        return "its rows are the proposers; if it holds their grades, give it to --priorities and not to --receivers"
    if sheet.part == "proposers" and not sheet.listed:
        return f"every list is empty as read; {'see --choice-columns' if sheet.columns[1:] else delimiter}"
    checked = sheet.declared or told.peek("choice-columns")  # A stranger is then an error with a place, or is meant.
    unknown = [] if checked else sorted(sheet.listed - others)[:SAMPLE]
    for name in (name for name in (*unknown, *owners) if not others.has(name)):
        if (vocabulary.ordinal(name) and not name.isalpha()) or vocabulary.is_choices_header(name):
            return f"{name!r} would be a participant, so the table is misread; see --choice-columns and --header"
    cut = [name for name in unknown if "separator" in sheet.block and cell_words.has_half_a_bracket(name)]
    if cut := cut or next((names for names in (owners, unknown) if most(names, cell_words.has_half_a_bracket)), []):
        return f"{cut[0]!r:.60} would be a participant, but has half a bracket; give each name a cell of its own"
    if "choices" not in sheet.block:
        return None
    glued = [
        name for name in owners if (end := _AFTER_A_MARK.search(name)) and (end[1] in sheet.listed or end[1] in others)
    ]
    glued = owners if not sheet.declared and all(map(cell_words.is_glued, owners)) else glued
    if glued and (not sheet.declared or most(owners, glued.__contains__)) and not told.peek("delimiter"):
        return f"{glued[0]!r:.60} would be a participant, but looks like several cells; {delimiter}"
    bare = [found[1] for name in unknown if (found := re.fullmatch(r"\d+[.)] (.+)", name))]
    if "separator" in sheet.block and len(set(bare)) < len(bare) == len(unknown):
        return f"{unknown[0]!r:.60} would be a participant; take the numbers out of the lists, and keep their order"
    for mark in "" if told.peek("separator") or sheet.table.lists else ",;|\t>=":
        for name in (n for n in unknown if len(pieces := pieces_of(n, mark)) > 1 and sheet.listed & set(pieces)):
            advice = f"give each a cell of its own, or pass {told.advice('separator', 'none')} if it is one name"
            return f"{name!r:.60} would be one participant, but looks like several; {advice}"
    return None
