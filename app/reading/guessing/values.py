"""Columns of ranks or scores: which way they run, and what a zero or a blank in them means."""

from collections.abc import Sequence

from matchproof.market.errors import InputError
from matchproof.reading import cell_words
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing.columns import Column
from matchproof.reading.guessing.sheet import Sheet
from matchproof.reading.stated import Block
from matchproof.reading.tables.numbers import decimal_mark, number_in

_BEST = {"ranks": "lowest", "scores": "highest"}


def prepare(sheet: Sheet, columns: Sequence[Column]) -> list[str]:
    """State the decimal mark and the words for a blank, and return the other words."""
    words: set[str] = set().union(*(column.words for column in columns))
    if blanks := sorted(filter(cell_words.is_missing, words)):
        sheet.block["blanks"] = list(dict.fromkeys([*sheet.block.get("blanks", ()), *blanks]))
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
        raise InputError(
            f"{sheet.body.place}: the header says {said}, but --values {statement.value} is given for every file; pass "
            f"{told.advice('values', said, statement.value)} for this one"
        )
    if kind := told.take(option) or said:
        return _BEST.get(kind, kind)
    options = {kind: told.advice(option, kind) if option == "values" else f"--{option} {_BEST[kind]}" for kind in _BEST}
    answers = (Candidate(f"{kind}, so the {best} is best", best, options[kind]) for kind, best in _BEST.items())
    where = f" in {columns[0].title}" if len(columns) == 1 else ""
    return str(sheet.ask(f"the numbers{where} could be ranks or scores", *answers, turned=not like_ranks))


def first_key(sheet: Sheet, words: Sequence[str], best: str, doubtful_zero: bool, keep_likelier: bool) -> Block:
    """A score of 0 or less means unacceptable by convention. Where that may not hold, or a rank is 0, it is asked."""
    key, options = {"best": best}, sheet.told.options
    zeros = any((number := number_in(word)) is not None and number <= 0 for word in words)
    if zeros and best == "highest" and options.keep_zero_scores:
        options.heeded.add("keep-zero-scores")
    elif zeros and doubtful_zero:
        kept = Candidate(f"it is the {'best' if best == 'lowest' else 'worst'}, and acceptable", "acceptable")
        refused = Candidate("it means unacceptable", "unacceptable")
        question = f"a {'rank' if best == 'lowest' else 'score'} of 0 or less could mean two things"
        key["zero"] = sheet.ask(question, refused, kept, turned=keep_likelier)
    elif best == "highest" and not options.keep_zero_scores and not doubtful_zero:
        key["zero"] = "unacceptable"
    return key


def looks_like_ranks(column: Column) -> bool:
    return bool((column.numbers[column.filled] >= 0).all()) and "1" in column.words


def later_key(sheet: Sheet, column: Column) -> Block:
    """A key that is a grade or a lottery number, in which no number means unacceptable."""
    prepare(sheet, [column])
    like_ranks = looks_like_ranks(column) or (not column.repeats and not column.says.priority)
    return {"column": column.reference, "best": best_of(sheet, [column], column.says.grade, like_ranks, "best-grade")}
