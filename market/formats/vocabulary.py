"""The words that people put in keys, sheet names and column headers."""

import re

from matchproof.market.names import folded

SECTION_KEYS = {
    **dict.fromkeys(("proposers", "men", "residents", "students", "suitors"), "proposers"),
    **dict.fromkeys(("receivers", "women", "hospitals", "schools", "reviewers"), "receivers"),
    "capacities": "capacities",
    "matching": "matching",
}
_SIDE_WORDS = {
    "proposers": {"proposer", "man", "men", "resident", "student", "suitor", "applicant", "buyer"},
    "receivers": {"receiver", "woman", "women", "hospital", "school", "reviewer", "project", "college", "good"},
}
_NAME_WORDS = {"name", "id", "code", "who", "whom", "participant", "person", "agent", "partner", "match"}
_VALUE_WORDS = {
    "ranks": {"rank", "ranking", "position", "order"},
    "scores": {"score", "utility", "rating", "point", "weight"},
}
_CAPACITY_WORDS = {"capacity", "capacities", "seat", "quota", "place", "slot"}
_CHOICE_WORDS = {"choice", "pref", "preference", "rank", "wish", "priority"}
_FILLERS = {"of", "number", "no", "max", "maximum", "total", "available"}
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")


def _words(cell: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+", folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", cell)))


def _among(word: str, known: set[str]) -> bool:
    return word in known or word.removesuffix("s") in known


def _mentions(cell: str, known: set[str]) -> bool:
    return any(_among(word, known) for word in _words(cell))


def _labels(cell: str, known: set[str]) -> bool:
    """Whether the cell has one of these words and otherwise only header words, as "West Point" has not."""
    allowed = known.union(_NAME_WORDS, _CHOICE_WORDS, _FILLERS, *_SIDE_WORDS.values())
    return _mentions(cell, known) and all(_among(word, allowed) for word in _words(cell))


def is_name_header(cell: str) -> bool:
    """Whether the cell, like "Student ID", heads a column of names. "Student 4" is a name itself."""
    known = _NAME_WORDS.union(*_SIDE_WORDS.values())
    return bool(words := _words(cell)) and all(_among(word, known) for word in words)


def side_named(cell: str) -> str | None:
    """The first side that the cell speaks of."""
    return next((side for word in _words(cell) for side, known in _SIDE_WORDS.items() if _among(word, known)), None)


def values_named(cell: str) -> str | None:
    return next((kind for kind, known in _VALUE_WORDS.items() if _labels(cell, known)), None)


def is_capacity_header(cell: str) -> bool:
    return _labels(cell, _CAPACITY_WORDS)


def choice_number(cell: str) -> int | None:
    """Which choice a header such as "Choice 2", "2nd" or "second" stands for."""
    words = _words(cell)
    numbers = [int(word) for word in words if word.isdecimal() and len(word) < 9]
    if len(numbers) == 1 and (_mentions(cell, _CHOICE_WORDS) or {"st", "nd", "rd", "th"} & set(words[1:2])):
        return numbers[0]
    if words and words[0] in _ORDINALS and (len(words) == 1 or _mentions(cell, _CHOICE_WORDS)):
        return _ORDINALS.index(words[0]) + 1
    return None


def section_of_sheet(title: str) -> str | None:
    if is_capacity_header(title):
        return "capacities"
    if _mentions(title, {"matching", "matches", "target", "pair"}):
        return "matching"
    return side_named(title)
