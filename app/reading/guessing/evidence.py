"""Names that one file holds, and another may mention."""

import re
from collections.abc import Collection, Iterable
from functools import cached_property

from matchproof.market.names import folded, suggestion
from matchproof.reading import vocabulary
from matchproof.reading.guessing import SAMPLE, most
from matchproof.reading.names import evenly_spaced
from matchproof.reading.tables.cells import Table
from matchproof.reading.tables.numbers import is_number
from matchproof.reading.tables.splitting import pieces_in

LIKENESS = 0.8  # as when one letter in five is wrong
_LIST_MARK = re.compile(r"[\n;|>, \[]")
_ZEROS = str.maketrans("123456789", "0" * 9)


class Known(set[str]):
    """Names, found whatever their spacing."""

    __hash__, __eq__ = object.__hash__, object.__eq__  # type: ignore[assignment]

    def has(self, word: str) -> bool:
        return word in self or (not word.isalnum() and evenly_spaced(word) in self) or word in self._even

    def has_any(self, words: Iterable[str]) -> bool:
        return any(map(self.has, words))

    def has_most(self, words: Collection[str]) -> bool:
        return most(words, self.has)

    @cached_property
    def _text(self) -> str:
        return "\0".join(self)

    @cached_property
    def _even(self) -> set[str]:
        text = self._text.replace("\0", "/")
        return set() if evenly_spaced(text) == text else set(map(evenly_spaced, self))

    @cached_property
    def _shapes(self) -> set[str]:
        return set(map(shape, set(self._text.translate(_ZEROS).split("\0"))))

    @cached_property
    def _unpadded(self) -> set[str]:
        return {name.lstrip("0") for name in self}

    def resembles(self, word: str) -> bool:
        """Whether the word could be one of these mistyped or lengthened, or another of their kind, as s9 is of s1."""
        if is_number(word) or shape(word) in self._shapes:
            return not is_number(word) or word.lstrip("0") in self._unpadded
        few = self if len(self) <= SAMPLE else ()
        within = any(len(name) > 1 and f" {folded(name)} " in f" {folded(word)} " for name in few)
        return within or bool(suggestion(word, few, LIKENESS))


def shape(name: str) -> str:
    return re.sub(r"\d+", "0", folded(name))


def words_of(table: Table) -> set[str]:
    """Every text that may be a name: each cell, each item of a form's grid, and each piece of a list in a cell."""
    tops = (cell for row in range(min(len(table), 2)) for cell in table.row(row).cells)
    words = {*table.words, *(item for cell in tops for _, item in vocabulary.items_in(cell))}
    words.update(*(listed.names for listed in table.lists.values()))
    for word in filter(_LIST_MARK.search, table.words if _LIST_MARK.search("".join(table.words)) else ()):
        words.update(pieces_in(word))
    words.discard("")
    return words
