"""Participants' names, which exist only at the edges: inside, participants are numbers."""

from __future__ import annotations

import difflib
import reprlib
import sys
import unicodedata
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain, count, islice
from operator import itemgetter
from typing import Any

import numpy as np

from matchproof.market import limits
from matchproof.market.errors import InputError
from matchproof.market.lists import Lists
from matchproof.market.wording import Noun

Name = str | int

_SUGGESTION_POOL = 20_000
_BEYOND_THE_CACHE = 30_000  # names


def as_name(value: object) -> Name:
    """Accept text and whole numbers as names, and nothing else."""
    if isinstance(value, str):
        if not value.strip():
            raise InputError("a name is blank")
        return str(value)
    if isinstance(value, int | np.integer) and not isinstance(value, bool):
        return int(value)
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return int(value)
    raise InputError(f"{reprlib.repr(value)} is not a name; use text or a whole number")


def _as_names(values: tuple[Any, ...]) -> tuple[Name, ...]:
    all_plain = set(map(type, values)) == {str} and all(map(str.strip, values))
    return values if all_plain else tuple(map(as_name, values))


def folded(name: object) -> str:
    """The name without the differences that a reader overlooks: case, spacing and Unicode form."""
    return " ".join(unicodedata.normalize("NFKC", str(name)).casefold().split())


def suggestion(word: object, known: Iterable[object], likeness: float = 0.6) -> str:
    """A clause naming the nearest known word, or nothing if none is near."""
    by_form = {folded(name): name for name in islice(known, _SUGGESTION_POOL)}
    near = difflib.get_close_matches(folded(word)[:200], by_form, n=1, cutoff=likeness)
    return f"; did you mean {by_form[near[0]]!r}?" if near else ""


class Side:
    """The names of one side of a market. The number 7 and the text "7" name the same participant.

    `noun` is what the user's files call a member, such as a student.
    """

    def __init__(self, role: str, names: Iterable[object], noun: str | None = None) -> None:
        self.role, self.noun = role, Noun(noun or role)
        self.names: Sequence[Name] = names if isinstance(names, range) else _as_names(tuple(names))
        limits.require_within(len(self.names), limits.PARTICIPANTS, f"{role}s")
        if not isinstance(names, range) and len(self._by_text) < len(self.names):
            twice = next(name for i, name in enumerate(self.names) if self._by_text[str(name)] != i)
            raise InputError(f"the {role} {twice!r} is given twice")

    def __len__(self) -> int:
        return len(self.names)

    def __getitem__(self, number: int) -> Name:
        return self.names[number]

    @cached_property
    def _by_text(self) -> dict[str, int]:
        return dict(zip(map(str, self.names), count()))

    def __contains__(self, name: object) -> bool:
        return str(name) in self._by_text

    def number(self, value: object) -> int:
        if type(value) is str and value in self._by_text:
            return self._by_text[value]
        name = as_name(value)
        if (number := self._by_text.get(str(name))) is None:
            raise InputError(f"{name!r} is not a {self.role}{suggestion(name, self.names)}")
        return number

    def numbers(self, values: Iterable[object]) -> list[int]:
        return [self.number(value) for value in values]

    def exact_numbers(self, texts: Iterable[str]) -> list[int] | None:
        try:
            return list(map(self._by_text.__getitem__, texts))
        except KeyError:
            return None

    def exact_lists(self, rows: Sequence[Sequence[Any]]) -> Lists | None:
        """Many lists at once, if every entry is exactly a name. Otherwise `number` must look at each."""
        if len(self) > _BEYOND_THE_CACHE and (lists := self._lists_by_hash(rows)) is not None:
            return lists
        codes: dict[Name, bytes] = {}
        for text, number in self._by_text.items():
            codes[text] = number.to_bytes(4, sys.byteorder)
            if text.isdecimal() and len(text) < 20 and str(int(text)) == text:
                codes[int(text)] = codes[text]
        try:
            # Joining bytes keeps the whole loop in C, at a third of the cost of an array from integers.
            packed = [
                b"".join(itemgetter(*row)(codes) if len(row) > 1 else map(codes.__getitem__, row)) for row in rows
            ]
        except (KeyError, TypeError):
            return None
        lists = Lists.from_lengths(list(map(len, rows)), np.frombuffer(b"".join(packed), np.int32))
        # As keys, False and True pass for 0 and 1.
        suspects = np.flatnonzero(np.isin(lists.items, [self._by_text.get(text, -1) for text in "01"], kind="sort"))
        owners = np.searchsorted(lists.starts, suspects, side="right") - 1
        places = zip(owners.tolist(), (suspects - lists.starts[owners]).tolist(), strict=True)
        return None if any(isinstance(rows[owner][place], bool | np.bool_) for owner, place in places) else lists

    def _lists_by_hash(self, rows: Sequence[Sequence[Any]]) -> Lists | None:
        """NumPy guesses each entry's number by its hash, twice as fast as a large dict. Each guess is then compared."""
        texts, mask = np.array(list(self._by_text), object), (8 << len(self).bit_length()) - 1
        hashes, slots = np.fromiter(map(hash, texts), np.int64), np.zeros(mask + 1, np.int32)
        slots[hashes & mask] = np.arange(len(texts))
        entries = list(chain.from_iterable(rows))
        try:
            wanted = np.fromiter(map(hash, entries), np.int64, len(entries))
            numbers = slots[wanted & mask]
            missed = np.flatnonzero(hashes[numbers] != wanted)
            numbers[missed] = np.fromiter((self._by_text[entries[place]] for place in missed.data), np.int32)
        except (KeyError, TypeError):
            return None
        return Lists.from_lengths(list(map(len, rows)), numbers) if texts[numbers].tolist() == entries else None

    def named(self, numbers: Iterable[int]) -> list[Name]:
        return list(map(self.names.__getitem__, numbers))
