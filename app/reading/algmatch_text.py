"""algmatch's text form: two counts, then a line a participant. Hospital lines give the capacity second."""

import re
from typing import Any

from matchproof.market.errors import SHARED_LIMITS, InputError, notify
from matchproof.reading.preferences import mentioned
from matchproof.reading.sections import Section, Sections

# Glasgow's instances have a 0 and then a count to a line.
_COUNTS = re.compile(
    r"\s*(?:0[ \t]*[\r\n]\s*(?=[0-9]+\s*[\r\n]\s*[0-9]+[ \t]*[\r\n]))?([0-9]{1,9})\s+([0-9]{1,9})[ \t]*(\r|\n|$)"
)
_COLON = re.compile(r":(?=[\s(]|$)|(?<=[0-9]):(?=[0-9])")
_AS_A_TABLE = "if this is a table of lists and not algmatch's form, pass --format table"
_THREE_COUNTS = re.compile(r"\s*([0-9]{1,9})\s+([0-9]{1,9})\s+([0-9]{1,9})[ \t]*[\r\n]")


def looks_like_algmatch(text: str) -> bool:
    return bool(_COUNTS.match(text)) or _has_lecturers(text)


def _has_lecturers(text: str) -> bool:
    counts = _THREE_COUNTS.match(text)
    if not counts or not all(map(int, counts.groups())):
        return False
    return sum(map(int, counts.groups())) == sum(bool(line.strip()) for line in text[counts.end() :].splitlines())


def read_algmatch(text: str, origin: str, format_name: str) -> Sections:
    if _has_lecturers(text):
        raise InputError(f"{origin}: three counts mean students, projects and lecturers, and {SHARED_LIMITS}")
    counts = _COUNTS.match(text)
    if not counts:
        raise InputError(f"{origin}, line 1: algmatch's form starts with two counts, one for each side")
    lines = [(f"{origin}, line {n}", line) for n, line in enumerate(text.splitlines(), 1) if line.strip()]
    lines = lines[sum(bool(line.strip()) for line in counts[0].splitlines()) :]
    first, second = int(counts[1]), int(counts[2])
    if len(lines) != first + second:
        problem = f"the counts promise {first} + {second} participants, but {len(lines)} follow"
        raise InputError(f"{origin}: {problem}; {_AS_A_TABLE}")
    proposers, receivers = Section({}, origin), Section({}, origin)
    for index, (place, line) in enumerate(lines):
        name, *entries = _entries(line, place)
        if not isinstance(name, str):
            raise InputError(f"{place}: a line starts with one id")
        try:
            (proposers if index < first else receivers).put(name, entries, place)
        except InputError as error:
            raise InputError(f"{error}; {_AS_A_TABLE}") from None

    marriage = {"proposers": proposers, "receivers": receivers}
    if format_name == "algmatch" and {len(_COLON.findall(line)) for _, line in lines[first:]} == {2}:
        format_name = "algmatch-hr"  # As in "1: 2: 3 4", where 2 is the capacity.
    if format_name == "algmatch-sm":
        return marriage
    bare = [name for name, row in receivers.data.items() if not row or not str(row[0]).isdecimal() or len(row[0]) > 18]
    if bare:
        if format_name == "algmatch-hr":
            raise InputError(f"{receivers.place_of(bare[0])}: a hospital's capacity must follow its id")
        return marriage
    hospitals = {
        "proposers": proposers,
        "receivers": Section({name: row[1:] for name, row in receivers.data.items()}, origin, receivers.places),
        "capacities": Section({name: int(row[0]) for name, row in receivers.data.items()}, origin, receivers.places),
    }
    if format_name == "algmatch-hr":
        return hospitals
    # The file does not say which it is, but a capacity read as a choice nearly always breaks mutuality.
    as_marriage, as_hospitals = _mutual(marriage), _mutual(hospitals)
    if as_marriage == as_hospitals:
        raise InputError(
            f"{origin}: the receivers' lines may or may not start with a capacity; "
            "pass --format algmatch-hr if they do, or --format algmatch-sm"
        )
    if as_marriage:
        notify(f"{origin}: read as stable marriage; pass --format algmatch-hr if receivers' lines give capacities")
    return marriage if as_marriage else hospitals


def _entries(line: str, place: str) -> list[Any]:
    entries: list[Any] = []
    for tie, word in re.findall(r"\(([^()]*)\)|([^\s()]+|[()])", _COLON.sub(" ", line)):
        if word in ("(", ")"):
            raise InputError(f"{place}: a bracket is unmatched")
        entries.append(word or tie.split())
    return entries


def _mutual(sections: Sections) -> bool:
    asked = [(m, w) for m, row in sections["proposers"].data.items() for w in mentioned(row)]
    answered = [(m, w) for w, row in sections["receivers"].data.items() for m in mentioned(row)]
    return sorted(asked) == sorted(answered)
