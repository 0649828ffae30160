"""What a market's other files say about the names in this one."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from matchproof.market.names import folded, suggestion
from matchproof.reading import vocabulary
from matchproof.reading.names import evenly_spaced
from matchproof.reading.tables.cells import Table
from matchproof.reading.tables.numbers import is_number
from matchproof.reading.tables.splitting import SEPARATORS, pieces_of

_LIST_MARK = re.compile(r"[\n;|>, \[]")
_FEW = 2000


class Roster:
    """Names, found whatever their spacing."""

    def __init__(self, names: set[str] | Sequence[object] | Mapping[str, object] = ()) -> None:
        self.names = names if isinstance(names, set) else set(map(str, names))

    def __len__(self) -> int:
        return len(self.names)

    def __contains__(self, word: object) -> bool:
        return word in self.names or (word if str(word).isalnum() else evenly_spaced(word)) in self._even

    @cached_property
    def _even(self) -> set[str]:
        return _evened(self.names)

    @cached_property
    def _shapes(self) -> set[str]:
        return set(map(_shape, self.names))

    @cached_property
    def _folded(self) -> set[str]:
        return set(map(folded, self.names))

    @cached_property
    def has_numbers(self) -> bool:
        return any(map(is_number, self.names))

    def share_of(self, words: set[str]) -> float:
        found = len(words & self.names) or len(_evened(words) & self._even)
        return found / max(len(words), 1)

    def resembles(self, word: str) -> bool:
        """Whether the word could be one of these names mistyped, or another of their kind, as "s9" is of "s1"."""
        if folded(word) in self._folded or (not is_number(word) and _shape(word) in self._shapes):
            return True
        return len(self) < _FEW and len(word) > 3 and bool(suggestion(word, self.names, 0.8))


def _evened(names: set[str]) -> set[str]:
    whole = "".join(names)
    return names if whole.isascii() and whole.isalnum() else set(map(evenly_spaced, names))


def _shape(name: str) -> str:
    return re.sub(r"\d+", "0", folded(name))


@dataclass(frozen=True)
class Evidence:
    """`mentioned` is every word of the other files. `others` are the other side: all of them if `complete`."""

    mentioned: Roster = field(default_factory=Roster)
    others: Roster = field(default_factory=Roster)
    complete: bool = False
    capacities_apart: bool = False


def words_of(table: Table) -> set[str]:
    """Every text that may be a name: each cell, each item of a form's grid, and each piece of a list in a cell."""
    words = set(table.words)
    for word in filter(_LIST_MARK.search, table.words):
        if grid := vocabulary.grid_header(word):
            words.add(grid[1])
        words.update(pieces_of(word, next((mark for mark in SEPARATORS if mark in word), ",")))
    return words - {""}
