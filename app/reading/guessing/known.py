"""Names that one file holds, and the ways in which another may write them."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from difflib import get_close_matches
from functools import cached_property

from matchproof.market.names import folded
from matchproof.reading import vocabulary
from matchproof.reading.guessing import SAMPLE, most
from matchproof.reading.names import evenly_spaced, loosely
from matchproof.reading.ordinals import words_in
from matchproof.reading.tables.cells import Table
from matchproof.reading.tables.numbers import is_number
from matchproof.reading.tables.splitting import pieces_in

_LIKENESS = 0.8  # as when one letter in five is wrong
_ZEROS = str.maketrans("123456789", "0" * 9)
_LIST_MARK = re.compile(r"[\n;|>, \[]")


def shape(text: str) -> str:
    return re.sub(r"\d+", "0", folded(text))


class Known(set[str]):
    __hash__, __eq__ = object.__hash__, object.__eq__  # type: ignore[assignment]
    aliases: Mapping[str, str] = {}  # from each one's code, address or the like, in the table that declares them

    def has(self, word: str) -> bool:
        """Whatever its spacing."""
        return word in self or (not word.isalnum() and evenly_spaced(word) in self) or word in self._even

    def has_any(self, words: Iterable[str]) -> bool:
        return any(map(self.has, words))

    def has_most(self, words: Collection[str]) -> bool:
        return most(words, self.has)

    @cached_property
    def _even(self) -> set[str]:
        return set() if evenly_spaced(text := "/".join(self)) == text else set(map(evenly_spaced, self))

    @cached_property
    def _shapes(self) -> set[str]:
        return set(map(shape, set("\0".join(self).translate(_ZEROS).split("\0"))))

    @cached_property
    def _by_key(self) -> dict[str, list[str]]:
        found = defaultdict(list)
        for name in sorted(self):
            for key in {f"={loosely(name)}", *words_in(name)}:
                found[key].append(name)
        return found

    def same(self, word: str) -> list[str]:
        """Those that differ from the word only in case, accents, spaces or leading zeros."""
        return self._by_key.get(f"={loosely(word)}", [])

    def near(self, word: str) -> list[str]:
        """Those that stand within the word or hold it, as "Project 3" holds "3", or else one that it may misspell."""
        if is_number(word) and not word.isdecimal():
            return []
        groups, text = (self._by_key.get(part, []) for part in words_in(word)), f" {' '.join(words_in(word))} "
        texts = {name: f" {' '.join(words_in(name))} " for names in groups if len(names) <= SAMPLE for name in names}
        few = [n for n in self if re.findall(r"\d", n) == re.findall(r"\d", word)] if len(self) <= SAMPLE else []
        return [n for n, own in texts.items() if own in text or text in own] or get_close_matches(
            word, few, 1, _LIKENESS
        )

    def meant(self, word: str) -> str | None:
        """The only one that the word could stand for."""
        return self.aliases.get(word) or (names[0] if len(names := self.near(word)) == 1 else None)

    def resembles(self, word: str) -> bool:
        """Whether the word could be one of these written otherwise, or another of their kind, as s9 is of s1."""
        if is_number(word):
            return len(self) <= SAMPLE and bool(self.same(word))
        return shape(word) in self._shapes or (len(self) <= SAMPLE and bool(self.same(word) or self.near(word)))


def words_of(table: Table) -> set[str]:
    """Every text that may be a name: each cell, each item of a form's grid, and each piece of a list in a cell."""
    tops = (cell for row in range(min(len(table), 2)) for cell in table.row(row).cells)
    words = {*table.words, *(item for cell in tops for _, item in vocabulary.items_in(cell))}
    words.update(*(listed.names for listed in table.lists.values()))
    for word in filter(_LIST_MARK.search, table.words if _LIST_MARK.search("".join(table.words)) else ()):
        words.update(pieces_in(word))
    words.discard("")
    return words
