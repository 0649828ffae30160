"""The words that people put in keys, sheet names and column headers."""

import re
from functools import lru_cache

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
_NOUNS = {"proposer", "student", "pupil", "resident", "doctor", "applicant", "candidate", "man", "buyer", "worker"}
_NOUNS |= {"receiver", "school", "hospital", "project", "college", "program", "programme", "course", "topic", "woman"}
_NOUNS |= {"reviewer", "seminar", "workshop", "room", "firm"}
_PLURALS = {"men": "man", "women": "woman"}
_NAME_WORDS = {"name", "id", "code", "who", "whom", "participant", "person", "agent", "partner", "match"}
_VALUE_WORDS = {
    "ranks": {"rank", "ranking", "position", "order"},
    "scores": {"score", "utility", "rating", "point", "weight"},
}
_CAPACITY_WORDS = {"capacity", "capacities", "seat", "quota", "place", "slot"}
_MORE_CAPACITY_WORDS = {"cap", "spot", "space", "vacancy", "vacancies", "opening", "intake"}
_MOST_WORDS = {"max", "maximum", "upper", "limit"}
_CHOICE_WORDS = {"choice", "pref", "preference", "rank", "wish", "priority"}
_LIST_WORDS = {"choices", "prefs", "preferences", "wishes", "priorities", "ranking", "list", "order", "rank"}
_PICK_WORDS = {"pick", "option", "backup", "alternative", "reserve", "main", "top", "favourite", "favorite"}
_FILLERS = {"of", "number", "no", "max", "maximum", "total", "available"}
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
_ASIDE_WORDS = {"timestamp", "time", "date", "email", "mail", "username", "phone", "address", "remark", "comment"}
_ASIDE_WORDS |= {"note", "reason", "why", "feedback", "motivation", "description", "explain"}
_RESULT_WORDS = {"assigned", "assignment", "allocated", "allocation", "match", "matched", "result", "partner"}
_RESULT_WORDS |= {"placed", "placement", "outcome"}
_UNWANTED_WORDS = {"avoid", "veto", "not", "exclude", "excluded", "least", "worst", "blacklist", "current", "previous"}
_UNWANTED_WORDS |= {"former", "home", "nearest", "catchment", "sibling"}
_BEST_WORDS = {"best", "most", "highest", "first", "top", "main", "preferred", "favourite", "favorite"}
_WORST_WORDS = {"worst", "least", "lowest", "last"}
_FALLBACK_WORDS = {"backup", "alternative", "alternate", "reserve", "fallback", "spare"}
_VOID_WORDS = {
    "withdrawn",
    "withdrew",
    "rejected",
    "declined",
    "denied",
    "cancelled",
    "canceled",
    "waitlist",
    "waitlisted",
}
_VOID_WORDS |= {"ineligible", "unacceptable", "inactive", "disqualified"}
_VALID_WORDS = {"admitted", "accepted", "acceptable", "eligible", "active", "matched", "assigned", "placed"}
_OVERSEER_WORDS = {"supervisor", "lecturer", "advisor", "adviser", "department"}
_MISSING = {"na", "n/a", "n.a.", "nan", "<na>", "null", "none", "-", "--", "\u2013", "\u2014"}
_UNMATCHED = {"unmatched", "unassigned", "unallocated", "unplaced", "nobody", "no match", "not assigned"}
_RATINGS = {
    "x",
    "\u2713",
    "\u2714",
    "yes",
    "no",
    "maybe",
    "true",
    "false",
    "high",
    "medium",
    "low",
    "good",
    "ok",
    "bad",
}

_MOMENT = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}([ T,]+\d{1,2}[:.]\d\d.{0,24})?|\d{1,2}:\d\d:\d\d.{0,12}")
_ADDRESS = re.compile(r"[^@\s]+@[^@\s.]+\.[^@\s]+")
_GRID_HEADER = re.compile(r"(.*?)\s*\[(.+)\]", re.DOTALL)
_LONGEST_HEADER = 1000


@lru_cache(4096)
def _words(cell: str) -> tuple[str, ...]:
    return tuple(re.findall(r"[^\W\d_]+|\d+", folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", cell[:_LONGEST_HEADER]))))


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
    words = [word for word in _words(cell) if word not in ("your", "full")]
    return bool(words) and all(_among(word, known) for word in words)


def side_named(cell: str) -> str | None:
    """The first side that the cell speaks of."""
    return next((side for word in _words(cell) for side, known in _SIDE_WORDS.items() if _among(word, known)), None)


def noun_in(*texts: str) -> str | None:
    """What the first of these headers, keys or titles to speak of a side calls one of its members."""
    words = (_PLURALS.get(word, word.removesuffix("s")) for text in texts for word in _words(text))
    return next((word for word in words if word in _NOUNS), None)


def values_named(cell: str) -> str | None:
    return next((kind for kind, known in _VALUE_WORDS.items() if _labels(cell, known)), None)


def values_asked_for(question: str) -> str | None:
    """Ranks, if a form's question asks for an order and explains no scale but "1 = best"."""
    rest = re.sub(r"\b1\s*(=|is|being|for|as)\s*(the |your )?(best|first|top|most|favou?rite).*", "", folded(question))
    ranked = _mentions(rest, _VALUE_WORDS["ranks"]) and not _mentions(rest, {*_VALUE_WORDS["scores"], "rate"})
    return "ranks" if ranked and not re.search(r"\d", rest) else None


def best_grade(cell: str) -> str | None:
    if _mentions(cell, _VALUE_WORDS["ranks"] | {"lottery"}):
        return "lowest"
    return "highest" if _mentions(cell, _VALUE_WORDS["scores"] | {"grade", "gpa", "mark", "average"}) else None


def is_capacity_header(cell: str) -> bool:
    """As are "Seats" and "max_students". "min_students" and "Seats left" are not."""
    return _labels(cell, _CAPACITY_WORDS | _MORE_CAPACITY_WORDS | _MOST_WORDS) and not _mentions(cell, _CHOICE_WORDS)


def may_count_seats(cell: str) -> bool:
    """As may "time slots" and "student number", whatever else their words suggest."""
    counted = side_named(cell) == "proposers" and not _mentions(cell, {"id", "code"})
    return counted or _mentions(cell, _CAPACITY_WORDS | _MORE_CAPACITY_WORDS | _MOST_WORDS)


def is_shared_limit_header(cell: str) -> bool:
    return names_an_overseer(cell) and _mentions(cell, _CAPACITY_WORDS | _MOST_WORDS | {"load"})


def names_an_overseer(cell: str) -> bool:
    """Whether the header speaks of someone, such as a supervisor, who may have several receivers."""
    return _mentions(cell, _OVERSEER_WORDS)


def is_identifier_header(cell: str) -> bool:
    """As are "Your name" and "Student number". "Number of students" is not."""
    words = _words(cell)
    return _mentions(cell, {"name", "id", "code"}) or (len(words) > 1 and words[-1] in ("number", "no", "nr"))


def is_aside_header(cell: str) -> bool:
    return _mentions(cell, _ASIDE_WORDS)


def is_result_header(cell: str) -> bool:
    return _mentions(cell, _RESULT_WORDS)


def _without_at_least(cell: str) -> str:
    return " ".join(_words(cell)).replace("at least", "")


def is_unwanted_header(cell: str) -> bool:
    """Whether the column may name the other side for some reason other than wanting them."""
    return _mentions(_without_at_least(cell), _UNWANTED_WORDS | _RESULT_WORDS)


def keenness(cell: str) -> int:
    """1 for a header such as "preferred", -1 for one such as "backup", and otherwise 0."""
    return -1 if _mentions(cell, _FALLBACK_WORDS) else int(_mentions(cell, _BEST_WORDS))


def says_worst_first(cell: str) -> bool:
    """As do "Projects, worst to best" and "best last"."""
    text = _without_at_least(cell)
    ends = [word in _BEST_WORDS for word in text.split() if word in _BEST_WORDS | _WORST_WORDS]
    backwards = ends[:2] == [False, True] and re.search(r"\b(to|first)\b", text)
    return bool(
        backwards or re.search(r"\b(best|favou?rite|most \w+) last\b|\bincreasing (order of )?preference", text)
    )


def voids_row(label: str, cell: str) -> bool:
    """Whether the cell says that its row does not count, as do "withdrawn", and "no" under "Admitted"."""
    words, heading = tuple(cell.lower().split()), _words(label)
    if len(words) != 1:
        return words == ("waiting", "list") or (len(words) == 2 and words[0] == "not" and words[1] in _VALID_WORDS)
    if len(heading) <= 2 and words[0] in ("no", "n", "false", "0"):
        return not _VALID_WORDS.isdisjoint(heading)
    if len(heading) <= 2 and words[0] in ("yes", "y", "true", "1", "x"):
        return not _VOID_WORDS.isdisjoint(heading)
    return words[0] in _VOID_WORDS


def is_list_header(cell: str) -> bool:
    return not _LIST_WORDS.isdisjoint(_words(cell))


def is_choices_header(cell: str) -> bool:
    """As is "Project preferences". "Thoughts on your choices" only speaks of them."""
    return _labels(cell, {"choice", "pref", "preference", "wish", "wishes", "priorities"})


def speaks_of_choices(cell: str) -> bool:
    return _mentions(cell, _CHOICE_WORDS | _LIST_WORDS | _PICK_WORDS) and not is_aside_header(cell)


def is_total(cell: str) -> bool:
    return folded(cell).rstrip(":") in ("total", "totals", "grand total", "sum")


def is_missing(cell: str) -> bool:
    """Whether the cell is what R, pandas or a typist puts where there is nothing."""
    return len(cell) < 5 and cell.lower() in _MISSING


def is_rating(cell: str) -> bool:
    return cell.lower() in _RATINGS


def is_unmatched(cell: str) -> bool:
    return is_missing(cell) or cell.lower() in _UNMATCHED


def is_moment(cell: str) -> bool:
    return bool(_MOMENT.fullmatch(cell))


def is_address(cell: str) -> bool:
    return len(cell) < _LONGEST_HEADER and bool(_ADDRESS.fullmatch(cell))


def grid_header(cell: str) -> tuple[str, str] | None:
    """The question and the item of a form's header such as "Order the projects [A]"."""
    parts = _GRID_HEADER.fullmatch(cell) if cell.endswith("]") and len(cell) < _LONGEST_HEADER else None
    return (parts[1], parts[2].strip()) if parts else None


def ordinal(cell: str) -> int | None:
    """The place for which a cell stands that says nothing else, as "1st choice" does and "1st Avenue" does not."""
    plain = _CHOICE_WORDS.union(_ORDINALS, ("st", "nd", "rd", "th"))
    return choice_number(cell) if all(word.isdecimal() or _among(word, plain) for word in _words(cell)) else None


def numbered_series(cell: str) -> tuple[str, int] | None:
    """A header's wording without its one number, and that number: ("wunsch", 2) for "2. Wunsch"."""
    words = _words(cell)
    places = [k for k, word in enumerate(words) if word in _ORDINALS or (word.isdecimal() and len(word) < 9)]
    if len(places) != 1:
        return None
    rest = " ".join(word for word in words if word not in (words[places[0]], "st", "nd", "rd", "th"))
    return rest, int(word) if (word := words[places[0]]).isdecimal() else _ORDINALS.index(word) + 1


def choice_number(cell: str) -> int | None:
    """Which choice a header such as "Choice 2", "2nd" or "second" stands for."""
    if grid := grid_header(cell):
        return choice_number(grid[1])
    words = _words(cell)
    numbers = [int(word) for word in words if word.isdecimal() and len(word) < 9]
    if len(numbers) == 1 and (_mentions(cell, _CHOICE_WORDS) or {"st", "nd", "rd", "th"} & set(words[1:2])):
        return numbers[0]
    if words and words[0] in _ORDINALS and (len(words) == 1 or _mentions(cell, _CHOICE_WORDS)):
        return _ORDINALS.index(words[0]) + 1
    return None


def part_of_sheet(title: str) -> str | None:
    if _labels(title, _CAPACITY_WORDS):
        return "capacities"
    if _mentions(title, {"matching", "matches", "target", "pair"}):
        return "target"
    return side_named(title)
