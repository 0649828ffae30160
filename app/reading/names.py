"""Names as people type them, with differences that nobody can see."""

import difflib
import re
import unicodedata
from collections.abc import Iterator, Mapping
from functools import cached_property

from matchproof.market.errors import notify
from matchproof.market.names import Side, as_name, folded

_TYPO_POOL = 500
_INVISIBLE = re.compile("[\u00ad\u200b\u2060\ufeff]")


def tidy(name: object) -> str:
    """The name without what cannot be seen: spaces around it, and how its accents are encoded."""
    return unicodedata.normalize("NFC", str(name)).strip().strip("\u200b\ufeff").strip()


def evenly_spaced(name: object) -> str:
    """The tidy name, with one ordinary space wherever it has several, or one that does not break."""
    return " ".join(_INVISIBLE.sub("", tidy(name)).split())


def loosely(name: str) -> str:
    """The name without case, accents, the zeros before its numbers, or the spaces and dashes after its words."""
    letters = (c for c in unicodedata.normalize("NFD", folded(name)) if not "\u0300" <= c <= "\u036f")
    return re.sub(r"(?<=[^\W\d_])[ _-]+(?=\w)|(?<![\d.,:])0+(?=\d)", "", "".join(letters))


def near_twins(uses: Mapping[str, int]) -> Iterator[tuple[str, str]]:
    """Names that look like slips for another: the same but for case, or used once and close to a common one."""
    spellings: dict[str, str] = {}
    common = [name for name, count in uses.items() if count > 1] if len(uses) <= _TYPO_POOL else []
    for name, count in uses.items():
        if (twin := spellings.setdefault(folded(name), name)) != name:
            yield name, twin
        elif common and count == 1 and not any(map(str.isdigit, name)):
            yield from ((name, near) for near in difflib.get_close_matches(name[:200], common, n=1, cutoff=0.8))


class ForgivingSide(Side):
    """Also finds, with a note, a name that differs from one of its own only in what cannot be seen."""

    @cached_property
    def _by_tidy_text(self) -> dict[str, int | None]:
        numbers: dict[str, int | None] = {}
        for number, name in enumerate(self.names):
            for form in {tidy(name), evenly_spaced(name)}:
                numbers[form] = None if form in numbers else number
        return numbers

    def number(self, value: object) -> int:
        if type(value) is str and value in self._by_text:
            return self._by_text[value]
        if (name := as_name(value)) not in self:
            number = self._by_tidy_text.get(tidy(name), self._by_tidy_text.get(evenly_spaced(name)))
            if number is not None:
                notify(f"{name!a} is read as the {self.role} {self.names[number]!a}")
                return number
        return super().number(name)
