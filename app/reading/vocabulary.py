"""The words that people put in keys, sheet names and column headers."""

import re
from collections.abc import Collection, Sequence
from functools import lru_cache
from itertools import islice

from matchproof.market.names import folded
from matchproof.reading import ordinals
from matchproof.reading.ordinals import CHOICE_WORDS, LONGEST_HEADER, words_in

SECTION_KEYS = {
    **dict.fromkeys(("proposers", "men", "residents", "students", "suitors"), "proposers"),
    **dict.fromkeys(("receivers", "women", "hospitals", "schools", "reviewers"), "receivers"),
    "capacities": "capacities",
    "matching": "matching",
}
_SIDE_WORDS = {
    "proposers": {"proposer", "man", "men", "resident", "student", "suitor", "applicant", "buyer"},
    "receivers": {
        "receiver",
        "woman",
        "women",
        "hospital",
        "school",
        "reviewer",
        "project",
        "college",
        "good",
        "program",
    },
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
_LIST_WORDS = {"choices", "prefs", "preferences", "wishes", "priorities", "ranking", "list", "order", "rank"}
_PICK_WORDS = {"pick", "option", "backup", "alternative", "reserve", "main", "top", "favourite", "favorite"}
_FILLERS = {"of", "number", "no", "max", "maximum", "total", "available"}
_ASIDE_WORDS = {"timestamp", "time", "date", "email", "mail", "username", "phone", "address", "remark", "comment"}
_ASIDE_WORDS |= {"note", "reason", "why", "feedback", "motivation", "description", "explain"}
_RESULT_WORDS = {"assigned", "assignment", "allocated", "allocation", "match", "matched", "result", "partner"}
_RESULT_WORDS |= {"placed", "placement", "outcome"}
_UNWANTED_WORDS = {"avoid", "veto", "not", "exclude", "excluded", "least", "worst", "blacklist", "current", "previous"}
_UNWANTED_WORDS |= {"former", "home", "nearest", "catchment", "sibling", "hate", "dislike", "unwanted"}
_LEAST_WORDS = {"min", "minimum", "lower", "reserved", "reserve"}
_UNMODELLED_WORDS = {"couple", "together", "teammate", "twin", "budget", "diversity"}
_LOTTERY_WORDS = {"lottery", "random", "tiebreak", "tiebreaker", "breaker", "draw"}
_GRADE_WORDS = {"grade", "gpa", "cgpa", "mark", "average"}
_NAME_PARTS = {"first", "last", "given", "family", "middle", "surname", "forename", "firstname", "lastname", "vorname"}
_NAME_PARTS |= {"nachname", "prenom", "nom", "nombre", "apellido", "nome", "cognome"}
_BEST_WORDS = {"best", "most", "highest", "first", "top", "main", "preferred", "favourite", "favorite"}
_WORST_WORDS = {"worst", "least", "lowest", "last"}
_FALLBACK_WORDS = {"backup", "alternative", "alternate", "reserve", "fallback", "spare"}
_OVERSEER_WORDS = {"supervisor", "lecturer", "advisor", "adviser", "department"}

_MOST_FIELDS = 30  # A name, some details and a long series of choices. More keys are likelier people.
_SPLIT = re.compile(r" [-\u2013] |: ")


def _among(word: str, known: set[str]) -> bool:
    return word in known or word.removesuffix("s") in known


def _mentions(cell: str, known: set[str]) -> bool:
    return any(_among(word, known) for word in words_in(cell))


def _labels(cell: str, known: set[str]) -> bool:
    """Whether the cell has one of these words and otherwise only header words, as "West Point" has not."""
    allowed = known.union(_NAME_WORDS, CHOICE_WORDS, _FILLERS, *_SIDE_WORDS.values())
    return _mentions(cell, known) and all(_among(word, allowed) for word in words_in(cell))


def is_name_header(cell: str) -> bool:
    """Whether the cell, like "Student ID", heads a column of names. "Student 4" is a name itself."""
    known = _NAME_WORDS.union(*_SIDE_WORDS.values())
    words = [word for word in words_in(cell) if word not in ("your", "full")]
    return bool(words) and all(_among(word, known) for word in words)


def side_named(cell: str) -> str | None:
    """The first side that the cell speaks of."""
    return next((side for word in words_in(cell) for side, known in _SIDE_WORDS.items() if _among(word, known)), None)


def is_noun(cell: str) -> bool:
    return len(words_in(cell)) == 1 and noun_in(cell) is not None


def noun_in(*texts: str) -> str | None:
    """What the first of these headers, keys or titles to speak of a side calls one of its members."""
    words = (_PLURALS.get(word, word.removesuffix("s")) for text in texts for word in words_in(text))
    return next((word for word in words if word in _NOUNS), None)


def values_named(cell: str) -> str | None:
    return next((kind for kind, known in _VALUE_WORDS.items() if _labels(cell, known)), None)


def values_asked_for(question: str) -> str | None:
    """Ranks, if a form's question asks for an order and explains no scale but "1 = best"."""
    rest = re.sub(r"\b1\s*(=|is|being|for|as)\s*(the |your )?(best|first|top|most|favou?rite).*", "", folded(question))
    ranked = _mentions(rest, _VALUE_WORDS["ranks"]) and not _mentions(rest, {*_VALUE_WORDS["scores"], "rate"})
    return "ranks" if ranked and not re.search(r"\d", rest) else None


def grade_named(cell: str) -> str | None:
    if _mentions(cell, _VALUE_WORDS["ranks"] | _LOTTERY_WORDS):
        return "ranks"
    return "scores" if _mentions(cell, _VALUE_WORDS["scores"] | _GRADE_WORDS) else None


def is_lottery(cell: str) -> bool:
    return _mentions(cell, _LOTTERY_WORDS)


def is_priority(cell: str) -> bool:
    return _mentions(cell, {"priority", "priorities", "prio"})


def is_choice_word(cell: str) -> bool:
    """As are "choice" and "Wahl". A priority of 1 could be the lowest."""
    return _mentions(cell, CHOICE_WORDS) and not is_priority(cell) and not numbered(cell)


def orders_something(cell: str) -> bool:
    named = grade_named(cell) or is_priority(cell) or _mentions(cell, CHOICE_WORDS)
    return bool(named) and not _mentions(cell, {"id", "code"})


def counts_something(cell: str) -> bool:
    """Whether numbers under this header are not names."""
    return (orders_something(cell) and not numbered(cell)) or is_capacity_header(cell)


def is_capacity_header(cell: str) -> bool:
    """As are "Seats" and "max_students". "min_students", "Seats left" and "quota_id" are not."""
    return _labels(cell, _CAPACITY_WORDS | _MORE_CAPACITY_WORDS | _MOST_WORDS) and not _mentions(
        cell, CHOICE_WORDS | {"id", "code"}
    )


def mentions_seats(cell: str) -> bool:
    return _mentions(cell, _CAPACITY_WORDS | _MORE_CAPACITY_WORDS | _MOST_WORDS) and not _mentions(cell, {"id", "code"})


def may_count_seats(cell: str) -> bool:
    """As may "time slots", "group size" and "student number", whatever else their words suggest."""
    counted = (side_named(cell) == "proposers" or _mentions(cell, {"size"})) and not _mentions(cell, {"id", "code"})
    return counted or mentions_seats(cell)


def is_limit_label(cell: str) -> bool:
    return is_capacity_header(cell) or (_labels(cell, _LEAST_WORDS | _CAPACITY_WORDS) and not is_fallback(cell))


def is_unmodelled(cell: str) -> bool:
    """Whether the header asks for something that a market cannot hold, such as a minimum or reserved seats."""
    split = (
        mentions_seats(cell) and 0 < (numbered(cell) or ("", 0))[1] < 100
    )  # as "quota 2" is, and "seats 2026" is not
    return split or _mentions(cell, _LEAST_WORDS | _UNMODELLED_WORDS) or is_shared_limit_header(cell)


def is_fallback(cell: str) -> bool:
    return _mentions(cell, _FALLBACK_WORDS)


def is_shared_limit_header(cell: str) -> bool:
    return names_an_overseer(cell) and _mentions(cell, _CAPACITY_WORDS | _MOST_WORDS | {"load"})


def names_an_overseer(cell: str) -> bool:
    """Whether the header speaks of someone, such as a supervisor, who may have several receivers."""
    return _mentions(cell, _OVERSEER_WORDS)


def is_identifier_header(cell: str) -> bool:
    """As are "Your name" and "Student number". "Number of students" is not."""
    words = words_in(cell)
    return _mentions(cell, {"name", "id", "code"}) or (len(words) > 1 and words[-1] in ("number", "no", "nr"))


def heads_names(cell: str, but_not: str | None) -> bool:
    """Whether the header says who or which each row is, and is not about the side `but_not`."""
    return (is_name_header(cell) or is_identifier_header(cell)) and not (but_not and side_named(cell) == but_not)


def is_name_part(cell: str) -> bool:
    return _labels(cell, _NAME_PARTS) and not _mentions(cell, CHOICE_WORDS) and not ordinal(cell)


def in_context(cell: str, row: Sequence[str]) -> str:
    """The header as its row shows that it is meant.

    Beside "Poor matches", "Good matches" are no result. Beside "Last" and no "Second", "First" is a name and no choice.
    """
    if is_result_header(cell) and not numbered(cell):
        *grade, noun = words_in(cell)
        if grade and sum(words_in(other)[len(grade) :] == (noun,) for other in row) > 2:
            return " ".join(grade)
    if cell.lower() != "first":
        return cell
    others = {word for other in row if other != cell for word in words_in(other)[:1]}
    return "first name" if others & {"last", "surname"} and "second" not in map(str.lower, row) else cell


def is_serial_header(cell: str) -> bool:
    """As are "ID" and "Response ID", which may number the answers and not the people."""
    return _mentions(cell, {"id"}) and side_named(cell) is None


def is_index_header(cell: str) -> bool:
    return cell.lower() in ("", "x", "index", "#", "row", "no", "no.", "nr")


@lru_cache(maxsize=4096)
def explains(cell: str, but_not: str | None) -> bool:
    """Whether the header says that its column is a remark, or one more name or id of whoever has the row."""
    identifies = (is_identifier_header(cell) or is_name_part(cell)) and not speaks_of_choices(cell)
    return is_aside_header(cell) or (identifies and not (but_not and side_named(cell) == but_not))


def heads_a_column(cell: str) -> bool:
    tests = (is_name_header, is_noun, is_name_part, is_capacity_header, values_named, choice_number, is_choices_header)
    return (
        any(test(cell) for test in tests)
        or cell.lower() == "timestamp"
        or (cell.endswith("]") and cell[0] != "[" and bool(items_in(cell)))
    )


def is_aside_header(cell: str) -> bool:
    return _mentions(cell, _ASIDE_WORDS)


def is_result_header(cell: str) -> bool:
    return _mentions(cell, _RESULT_WORDS)


def _without_at_least(cell: str) -> str:
    return " ".join(words_in(cell)).replace("at least", "")


def is_unwanted_header(cell: str) -> bool:
    """Whether the column may name the other side for some reason other than wanting them."""
    return _mentions(_without_at_least(cell), _UNWANTED_WORDS | _RESULT_WORDS)


def is_other_tie(cell: str) -> bool:
    """Whether a column of results names someone as a wish, a past place or a place in waiting."""
    words = _UNWANTED_WORDS | CHOICE_WORDS | {"requested", "wanted", "wait", "waiting", "waitlist", "reserve", "old"}
    return _mentions(cell, words)


def may_decide(label: str, cells: Sequence[str]) -> bool:
    """Whether a column of results may say which rows are matches."""
    answers = {cell.lower() for cell in cells} <= {"yes", "no", "y", "n", "true", "false"}
    return answers or _labels(label, {"status", "decision", "state"})


def keenness(cell: str) -> int:
    """1 for a header such as "preferred", -1 for one such as "backup", and otherwise 0."""
    return (
        -1
        if says_last(_without_at_least(cell)) and not _mentions(cell, _BEST_WORDS - {"preferred"})
        else int(_mentions(cell, _BEST_WORDS))
    )


def says_last(cell: str) -> bool:
    return _mentions(cell, _WORST_WORDS | _FALLBACK_WORDS)


def says_worst_first(cell: str) -> bool:
    """As do "Projects, worst to best" and "best last"."""
    text = _without_at_least(cell)
    ends = [word in _BEST_WORDS for word in text.split() if word in _BEST_WORDS | _WORST_WORDS]
    backwards = ends[:2] == [False, True] and re.search(r"\b(to|first)\b", text)
    return bool(
        backwards or re.search(r"\b(best|favou?rite|most \w+) last\b|\bincreasing (order of )?preference", text)
    )


def is_list_header(cell: str) -> bool:
    return not _LIST_WORDS.isdisjoint(words_in(cell))


def is_choices_header(cell: str) -> bool:
    """As is "Project preferences". "Thoughts on your choices" only speaks of them."""
    return _labels(cell, {"choice", "pref", "preference", "wish", "wishes", "priorities"})


def speaks_of_choices(cell: str) -> bool:
    return _mentions(cell, CHOICE_WORDS | _LIST_WORDS | _PICK_WORDS) and not is_aside_header(cell)


def items_in(cell: str) -> list[tuple[str, str]]:
    """Each way to read a header as a question around an item, as "Order them [A]" and "A - Rank" can be."""
    if len(cell) > LONGEST_HEADER:
        return []
    if grid := re.fullmatch(r"(.*?)\s*\[(.+)\]", cell, re.DOTALL):
        return [(f"{grid[1]} []", grid[2].strip())]
    cuts = [(cell[: cut.start()].strip(), cell[cut.end() :].strip()) for cut in _SPLIT.finditer(cell)]
    return [pair for before, after in cuts for pair in ((f"{before} -", after), (f"- {after}", before))]


def ends_of(cell: str) -> list[tuple[str, str]]:
    """Each way to read a header as a word before or after a name that is no number, as "rank_Oak" can be."""
    cuts = [(cell[: cut.start()], cell[cut.end() :]) for cut in re.finditer(r"[_ .:]+", cell[:LONGEST_HEADER])]
    ends = [pair for before, after in cuts for pair in ((f"{before} -", after), (f"- {after}", before))]
    return [(question, item) for question, item in ends if not item.isdecimal()]


def numbered(cell: str) -> tuple[str, int] | None:
    """A header's wording without its number, and that number. In a form's grid the number is the item's."""
    question, item = items_in(cell)[0] if cell.endswith("]") and items_in(cell) else ("", cell)
    found = ordinals.numbered(item)
    return found and (question + found[0], found[1])


def choice_number(cell: str) -> int | None:
    """Which choice a header such as "Choice 2", "2nd" or "Zweitwunsch" stands for."""
    found = ordinals.numbered(items_in(cell)[0][1] if cell.endswith("]") and items_in(cell) else cell)
    return found[1] if found and (_mentions(found[0], CHOICE_WORDS) or (found[2] and not found[0])) else None


def heads_a_choice(cell: str) -> bool:
    return cell.isdecimal() or (choice_number(cell) is not None and not is_aside_header(cell))


@lru_cache(maxsize=4096)
def ordinal(cell: str) -> int | None:
    """The place for which a cell stands that says nothing else, as "1st choice" does and "1st Avenue" does not."""
    found = ordinals.numbered(cell)
    return choice_number(cell) if found and all(_among(word, CHOICE_WORDS) for word in found[0].split()) else None


def part_of_sheet(title: str) -> str | None:
    if _labels(title, _CAPACITY_WORDS):
        return "capacities"
    if _mentions(title, {"matching", "matches", "target", "pair"}):
        return "target"
    return side_named(title)


def part_of_key(key: str) -> str | None:
    return SECTION_KEYS[key].replace("matching", "target") if key in SECTION_KEYS else None


def numbers_a_thing(cell: str) -> bool:
    """As does "Projet 2". In any language, "2. Wahl" and "2nd pick" are likelier places in a list."""
    found = ordinals.numbered(cell)
    return bool(found and found[0] and not found[2] and cell[-1].isdecimal() and not speaks_of_choices(cell))


def are_fields(keys: Collection[object]) -> bool:
    """Whether they are a few such as "scores" and "schoolList", and not names. With a number, a key may be a name."""
    texts = list(map(str, islice(keys, _MOST_FIELDS + 1)))
    lists = [
        key
        for key in texts
        if not numbered(key) and (values_named(key) or is_choices_header(key) or is_list_header(key))
    ]
    headed = any(map(is_name_header, texts)) and (lists or any(map(choice_number, texts)))
    return len(texts) <= _MOST_FIELDS and bool(lists[1:] or headed)
