"""What people write in the cells under a header, other than names."""

import re
from collections.abc import Collection

from matchproof.market.names import folded
from matchproof.reading.ordinals import LONGEST_HEADER, words_in
from matchproof.reading.tables.numbers import number_in

_COUNTS = {"one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"}
_VOID_WORDS = {"withdrawn", "withdrew", "rejected", "declined", "denied", "cancelled", "canceled", "waitlist"}
_VOID_WORDS |= {"waitlisted", "ineligible", "unacceptable", "inactive", "disqualified", "unsuccessful", "unmatched"}
_VALID_WORDS = {"admitted", "accepted", "acceptable", "eligible", "active", "matched", "assigned", "placed", "finished"}
_MISSING = {"na", "n/a", "n.a.", "nan", "<na>", "null", "none", "-", "--", "\u2013", "\u2014"}
_UNMATCHED = {"unmatched", "unassigned", "unallocated", "unplaced", "nobody", "no match", "not assigned"}
_TICKS = {"x", "\u2713", "\u2714", "yes", "true", "good"}
# How much keener than a plain "interested" each word makes a rating. They only order the answers to a doubt.
_DEGREES = {
    -4: {"no", "not", "never", "cannot", "false", "dislike", "unavailable", "unwilling", "uninterested"},
    -3: {"low", "least", "slightly", "poor", "bad"},
    -2: {"maybe", "neutral", "medium", "ok", "if"},
    -1: {"somewhat", "moderately"},
    1: {"very", "high", "highly", "most", "strongly", "love", "prefer", "preferred", "excellent"},
    2: {"extremely"},
}
_IDLE = {"at", "all", "needed", "need", "be", "necessary"}
_MOMENT = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}([ T,]+\d{1,2}[:.]\d\d.{0,24})?|\d{1,2}:\d\d:\d\d.{0,12}")
_YEAR_AND_TIME = re.compile(r".{0,30}(?<!\d)20\d\d(?!\d).{1,16}\d:\d\d(:\d\d)?( ?[^\W\d]{1,4})?")  # in any language
_NO_CHOICE = re.compile(r"no[ _-]?(choice|pref|preference)s?|nothing|blank|[!-/:-@[-`{-~]+", re.IGNORECASE)
_ADDRESS = re.compile(r"[^@\s]+@[^@\s.]+\.[^@\s]+")
_SEATS_AFTER = re.compile(r"(?P<name>.*\S) *([:=] *|[(\[](max\.? *)?)(?P<seats>\d{1,3})(( [^\W\d]+)?[)\]])?")
_SEATS_BEFORE = re.compile(r"(?P<seats>\d{1,3}) ?[x*] ?(?P<name>[^\W\d].*)")
RANGE = re.compile(r"\d+\s*(?:-|\u2013|to)\s*(\d+)")


def is_missing(cell: str) -> bool:
    """Whether the cell is what R, pandas or a typist puts where there is nothing."""
    return len(cell) < 5 and cell.lower() in _MISSING


def is_no_choice(cell: str) -> bool:
    return is_missing(cell) or bool(_NO_CHOICE.fullmatch(cell))


def is_rating(cell: str) -> bool:
    return any(cell.lower() in words for words in (_TICKS, *_DEGREES.values()))


def on_a_scale(cells: Collection[str]) -> tuple[list[str], list[str]] | None:
    """The ratings that accept, best first, and any that refuse, if they differ only in an English word of degree."""
    levels, stems = {}, set()
    for cell in cells:
        degrees = [degree for degree, words in _DEGREES.items() if words.intersection(words_in(cell))]
        stems.add(frozenset(words_in(cell)).difference(_TICKS, _IDLE, *_DEGREES.values()))
        levels[cell] = min(degrees, default=0)
        if degrees[1:]:  # "Not very keen" may be on either side of "slightly keen".
            return None
    ordered = sorted(cells, key=levels.__getitem__, reverse=True)
    accepting = [cell for cell in ordered if levels[cell] > min(_DEGREES)]
    clear = accepting and len(set(levels.values())) == len(cells) and len(stems - {frozenset()}) <= 1
    return (accepting, ordered[len(accepting) :]) if clear else None


def is_unmatched(cell: str) -> bool:
    return is_missing(cell) or cell.lower() in _UNMATCHED


def is_moment(cell: str) -> bool:
    return bool(_MOMENT.fullmatch(cell) or _YEAR_AND_TIME.fullmatch(cell))


def is_address(cell: str) -> bool:
    return len(cell) < LONGEST_HEADER and bool(_ADDRESS.fullmatch(cell))


def is_count(cell: str) -> bool:
    return bool(re.match(r"\d+(?![\w:/])|\d+([.,]|[eE]\+?\d+$)", cell)) or cell.lower() in _COUNTS


def voids_row(label: str, cell: str) -> bool:
    """Whether the cell says that its row does not count, as do "withdrawn", and "no" under "Admitted"."""
    words, heading = tuple(cell.lower().split()), words_in(label)
    if len(words) != 1:
        return (
            words == ("survey", "preview")
            or words == ("waiting", "list")
            or (len(words) == 2 and words[0] == "not" and words[1] in _VALID_WORDS)
        )
    if len(heading) <= 2 and words[0] in ("no", "n", "false", "0"):
        return not _VALID_WORDS.isdisjoint(heading)
    if len(heading) <= 2 and words[0] in ("yes", "y", "true", "1", "x"):
        return not _VOID_WORDS.isdisjoint(heading)
    return words[0] in _VOID_WORDS


def is_comment(cell: str) -> bool:
    """A lone "#" heads a counter, and "#1" may be a name."""
    return bool(re.match(r"#\D|//", cell))


def is_total(cell: str) -> bool:
    return folded(cell).rstrip(":") in ("total", "totals", "grand total", "sum")


def is_glued(cell: str) -> bool:
    """As is "s1;A", a name and a choice that the wrong delimiter has left together."""
    return bool(re.search(r"[,;\t](?! )", cell))


def has_half_a_bracket(cell: str) -> bool:
    text = re.sub(r"^[0-9]+\) ", "", cell)  # That of "1) Ann" numbers the line.
    return any(text.count(opening) != text.count(closing) for opening, closing in ("()", "[]", "{}"))


def split_seats(name: str) -> tuple[str, int] | None:
    """The name proper and its number, as of "Oak:3", "Oak (max 3)" and "3xOak". A time of day is no such thing."""
    found = _SEATS_AFTER.fullmatch(name) or _SEATS_BEFORE.fullmatch(name)
    return (found["name"], int(found["seats"])) if found and not re.search(r"(^|\s)\d\d?:\d\d", name) else None


def is_no_mark(cell: str) -> bool:
    return is_missing(cell) or number_in(cell) == 0 or cell.lower() in ("no", "n", "false")
