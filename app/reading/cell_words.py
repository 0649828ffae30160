"""What people write in the cells under a header, other than names."""

import re

from matchproof.market.names import folded
from matchproof.reading.ordinals import LONGEST_HEADER, words_in

_COUNTS = {"one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"}
_VOID_WORDS = {"withdrawn", "withdrew", "rejected", "declined", "denied", "cancelled", "canceled", "waitlist"}
_VOID_WORDS |= {"waitlisted", "ineligible", "unacceptable", "inactive", "disqualified", "unsuccessful", "unmatched"}
_VALID_WORDS = {"admitted", "accepted", "acceptable", "eligible", "active", "matched", "assigned", "placed", "finished"}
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
_NO_CHOICE = re.compile(r"no[ _-]?(choice|pref|preference)s?|nothing|blank", re.IGNORECASE)
_ADDRESS = re.compile(r"[^@\s]+@[^@\s.]+\.[^@\s]+")
RANGE = re.compile(r"\d+\s*(?:-|\u2013|to)\s*(\d+)")


def is_missing(cell: str) -> bool:
    """Whether the cell is what R, pandas or a typist puts where there is nothing."""
    return len(cell) < 5 and cell.lower() in _MISSING


def is_no_choice(cell: str) -> bool:
    return is_missing(cell) or bool(_NO_CHOICE.fullmatch(cell))


def is_rating(cell: str) -> bool:
    return cell.lower() in _RATINGS


def is_unmatched(cell: str) -> bool:
    return is_missing(cell) or cell.lower() in _UNMATCHED


def is_moment(cell: str) -> bool:
    return bool(_MOMENT.fullmatch(cell))


def is_address(cell: str) -> bool:
    return len(cell) < LONGEST_HEADER and bool(_ADDRESS.fullmatch(cell))


def is_count(cell: str) -> bool:
    return bool(re.match(r"\d+(?![\w:/])|\d+[.,]", cell)) or cell.lower() in _COUNTS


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
