"""Columns of ranks or scores: which way they run, and what a zero, a blank or a word in them means."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from matchproof.market.wording import SHOWN
from matchproof.reading import cell_words, vocabulary
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing.columns import Column
from matchproof.reading.guessing.sheet import Sheet
from matchproof.reading.stated import Block
from matchproof.reading.tables.numbers import decimal_mark, is_number, number_in

_BEST = {"ranks": "lowest", "scores": "highest"}
LONGEST_SCALE = 7  # Forms seldom offer more grades of a rating.


def prepare(sheet: Sheet, columns: Sequence[Column]) -> list[str]:
    """State the decimal mark and the words for a blank, and return the other words."""
    words: set[str] = set().union(*(column.words for column in columns))
    sheet.add("blanks", blanks := sorted(filter(cell_words.is_missing, words)))
    if decimal := sheet.told.take("decimal"):
        sheet.block["decimal"] = decimal
    elif doubtful := decimal_mark(sorted(words.difference(sheet.table.pointed)))[1]:
        marks = ("point", "comma") if "." in doubtful or sheet.table.delimiter == "," else ("comma", "point")
        answers = (sheet.answer(f"the {mark} is decimal", mark, "decimal", mark) for mark in marks)
        sheet.block["decimal"] = sheet.ask(f"the mark in {doubtful!r} could be decimal or separate thousands", *answers)
    return list(words.difference(blanks))


def best_of(sheet: Sheet, columns: Sequence[Column], said: str | None, like_ranks: bool, option: str = "values") -> str:
    """`said` is ranks or scores, if the header says which. `like_ranks` is what the cells suggest."""
    told, statement = sheet.told, sheet.told.statement(option)
    if any(column.kind == "place" for column in columns):
        told.says(option, "ranks")
        return "lowest"
    if option == "values" and statement and said and statement.value != said and not (statement.part or told.alone):
        problem = f"the header says {said}, but --values {statement.value} is given for every file"
        advice = f"pass {told.advice(option, said, statement.value)} for this one"
        raise sheet.error(f"{problem}; {advice}")
    if kind := told.take(option) or said:
        if not statement and option == "best-grade":
            sheet.assume(f"the {_BEST[kind]} number is best in {columns[0].title}")
        return _BEST.get(kind, kind)
    options = {kind: told.advice(option, kind) if option == "values" else f"--{option} {_BEST[kind]}" for kind in _BEST}
    answers = (Candidate(f"{kind}, so the {best} is best", best, options[kind]) for kind, best in _BEST.items())
    where = f" in {columns[0].title}" if len(columns) == 1 else ""
    return str(sheet.ask(f"the numbers{where} could be ranks or scores", *answers, turned=not like_ranks))


def has_zeros(columns: Sequence[Column]) -> bool:
    numbers = map(number_in, set[str]().union(*(column.words for column in columns)))
    return any(number is not None and number <= 0 for number in numbers)


def first_key(sheet: Sheet, columns: Sequence[Column], best: str, doubtful_zero: bool, keep_likelier: bool) -> Block:
    """A score of 0 or less means unacceptable by convention. Where that may not hold, or a rank is 0, it is asked."""
    key, options, words = {"best": best}, sheet.told.options, prepare(sheet, columns)
    zeros = has_zeros(columns)
    if zeros and best == "highest" and options.keep_zero_scores:
        options.heeded.add("keep-zero-scores")
    elif zeros and doubtful_zero:
        kept = Candidate(f"it is the {'best' if best == 'lowest' else 'worst'}, and acceptable", "acceptable")
        question = f"a {'rank' if best == 'lowest' else 'score'} of 0 or less could mean two things"
        refused = Candidate("it means unacceptable", "unacceptable")
        key["zero"] = sheet.ask(question, refused, kept, turned=keep_likelier)
    elif zeros and best == "lowest":
        sheet.assume("a rank of 0 is the best, and does not mean unranked")
    elif best == "highest" and not options.keep_zero_scores and not doubtful_zero:
        key["zero"] = "unacceptable"
    strays = sorted(word for word in words if not (is_number(word) or vocabulary.ordinal(word)))
    few = len(strays) <= min(SHOWN, len(words) - 1)  # Otherwise the column is of words, or is not what it seems.
    return key | _words_among_numbers(sheet, columns, strays) if few else key


def _words_among_numbers(sheet: Sheet, columns: Sequence[Column], strays: list[str]) -> Block:
    last = []
    for word in (word for word in strays if not any(map(str.isdigit, word))):  # One with a digit is a slip.
        answers = Candidate("it means unacceptable", False), Candidate("it is acceptable, after every number", True)
        column = next(column for column in columns if word in column.words)
        place = f"{sheet.body.place_of(column.cells.texts().index(word))}, column {sheet.body.position(column.index)}"
        if sheet.ask(f"{word!r} is not a number", *answers, place=place, turned=vocabulary.says_last(word)):
            last.append(word)
        else:
            sheet.add("blanks", [word])
    return {"last": last} if last else {}


def worded_key(sheet: Sheet, columns: Sequence[Column]) -> Block:
    """Where the words are on no known scale, only the user can order them. Of many, the error says how."""
    words, scale = sorted(prepare(sheet, columns)), None
    if known := cell_words.on_a_scale(words):
        accepting, refusing = known
        said, refused = " > ".join(map(repr, accepting)), " or ".join(map(repr, refusing))
        answers = [Candidate(f"best first, they are {said}; {refused} is unacceptable", known)] * bool(refusing)
        whole = Candidate(
            f"best first, they are {' > '.join(map(repr, accepting + refusing))}", (accepting + refusing, [])
        )
        scale = sheet.ask(
            f"the ratings are words, such as {words[0]!r}", *answers, whole, Candidate("they have another order")
        )
    best, refusing = scale or (_placed(sheet, words) if len(words) <= LONGEST_SCALE else ([], []))
    return {"best": best or "highest"} | ({"unacceptable": refusing} if refusing else {})


def _placed(sheet: Sheet, words: list[str]) -> tuple[list[Any], list[str]]:
    """A doubt for each word, so that any order can be given in one round."""
    answers = [Candidate(f"in place {place + 1}" + ", the best" * (not place), place) for place in range(len(words))]
    tiers = defaultdict(list)
    for word in words:
        question, refused = f"nothing says where the rating {word!r:.80} stands", Candidate("it is unacceptable", -1)
        tiers[sheet.ask(question, *answers, refused, even=True)].append(word)
    refusing = tiers.pop(-1, [])
    return [tier if tier[1:] else tier[0] for _, tier in sorted(tiers.items())], refusing


def is_worded(column: Column) -> bool:
    return column.kind == "text" and len(column.words) <= LONGEST_SCALE


def looks_like_ranks(column: Column) -> bool:
    return all(map(str.isdecimal, column.sample)) and "1" in column.words


def later_key(sheet: Sheet, column: Column, breaks_ties: bool = True, alike: Sequence[Column] = ()) -> Block:
    """A key that is a grade or a lottery number, in which no number means unacceptable."""
    if is_worded(column):
        return {"column": column.reference, **worded_key(sheet, [column, *alike])}
    prepare(sheet, [column, *alike])
    like_ranks = any(map(looks_like_ranks, [column, *alike]))
    like_ranks |= breaks_ties and not column.repeats and not column.says.priority
    return {"column": column.reference, "best": best_of(sheet, [column], column.says.grade, like_ranks, "best-grade")}
