"""What a market's other files say about the names in this one."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from functools import cached_property

from matchproof.market.names import folded, suggestion
from matchproof.reading import vocabulary
from matchproof.reading.guessing import SAMPLE, most
from matchproof.reading.names import evenly_spaced
from matchproof.reading.tables.cells import Table
from matchproof.reading.tables.numbers import is_number
from matchproof.reading.tables.splitting import SEPARATORS, pieces_of

_LIST_MARK = re.compile(r"[\n;|>, \[]")
_ZEROS = str.maketrans("123456789", "0" * 9)


class Known:
    """Names, found whatever their spacing."""

    def __init__(self, names: Iterable[object] = ()) -> None:
        self.names = names if isinstance(names, set) else set(map(str, names))

    def __len__(self) -> int:
        return len(self.names)

    def __contains__(self, word: str) -> bool:
        even = word if word.isascii() and word.isalnum() else evenly_spaced(word)
        return word in self.names or even in self.names or even in self._even

    @cached_property
    def _even(self) -> set[str]:
        return set() if evenly_spaced(whole := "/".join(self.names)) == whole else set(map(evenly_spaced, self.names))

    @cached_property
    def _shapes(self) -> set[str]:
        return set(map(shape, set("\0".join(self.names).translate(_ZEROS).split("\0"))))

    def share_of(self, words: Collection[str]) -> float:
        return sum(map(self.__contains__, words)) / max(len(words), 1)

    def has_most(self, words: Collection[str]) -> bool:
        return most(words, self.__contains__)

    def resembles(self, word: str) -> bool:
        """Whether the word could be one of these mistyped or lengthened, or another of their kind, as s9 is of s1."""
        if is_number(word) or shape(word) in self._shapes:
            return not is_number(word) or word in self
        few = self.names if len(self) <= SAMPLE else ()
        within = any(len(name) > 1 and f" {folded(name)} " in f" {folded(word)} " for name in few)
        return within or bool(suggestion(word, few, 0.8))


def shape(name: str) -> str:
    return re.sub(r"\d+", "0", folded(name))


@dataclass(frozen=True)
class Evidence:
    """`mentioned` is every word of the other files. `others` are the other side, and all of them if `declared`."""

    mentioned: Known = field(default_factory=Known)
    others: Known = field(default_factory=Known)
    declared: bool = False
    own: Known = field(default_factory=Known)  # those of this side whom another file declares or lists
    seats_apart: bool = False
    joined_by: Collection[tuple[str, ...]] = ()  # the headers of columns that may make up one name elsewhere


def words_of(table: Table) -> set[str]:
    """Every text that may be a name: each cell, each item of a form's grid, and each piece of a list in a cell."""
    words = {*table.words, *(name for listed in table.lists.values() for name in listed.names)}
    words.update(
        item for row in range(min(len(table), 2)) for c in table.row(row).cells for _, item in vocabulary.items_in(c)
    )
    for word in filter(_LIST_MARK.search, table.words if _LIST_MARK.search("".join(table.words)) else ()):
        words.update(pieces_of(word, next((mark for mark in SEPARATORS if mark in word), ",")))
    words.discard("")
    return words
