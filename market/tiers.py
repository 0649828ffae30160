"""Lists with ties, and the published numbers that break them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import chain, pairwise
from typing import Any

import numpy as np

from matchproof.market.lists import Flags, Ints, Lists


@dataclass(frozen=True, eq=False)
class TiedLists:
    """Each tie is in the order of its file. There is a tier for each entry, which counts from 0 in each list.

    >>> TiedLists.of(Lists.of([[1, 0, 2], []]), np.array([False, False, True])).named("XYZ")
    [['Y', ['X', 'Z']], []]
    """

    lists: Lists
    tiers: Ints

    @classmethod
    def of(cls, lists: Lists, tied: Flags | None = None) -> "TiedLists":
        """`tied` marks the entries that are tied with the one before."""
        if tied is None:
            return cls(lists, lists.positions())
        counts = np.cumsum(~tied)
        return cls(lists, counts - counts[np.repeat(lists.starts[:-1], lists.lengths())])

    @property
    def tied(self) -> Flags:
        return np.asarray((np.diff(self.tiers, prepend=-1) == 0) & (self.lists.positions() > 0))

    @property
    def has_ties(self) -> bool:
        return not np.array_equal(self.tiers, self.lists.positions())

    def order_by(self, keys: Ints) -> Ints:
        """The entries, with each tie in the order of its keys. Equal keys keep their order."""
        return np.argsort(np.cumsum(~self.tied) << 32 | keys, kind="stable")

    def broken_by(self, keys: Ints) -> Lists:
        return Lists(self.lists.starts, self.lists.items[self.order_by(keys)])

    def refined_by(self, keys: Ints) -> "TiedLists":
        """Only those with equal keys stay tied."""
        order = self.order_by(keys)
        tied = self.tied & (np.diff(keys[order], prepend=-1) == 0)
        return TiedLists.of(Lists(self.lists.starts, self.lists.items[order]), tied)

    def named(self, names: Sequence[Any]) -> list[list[Any]]:
        """The lists by name, in which a tie is a nested list."""
        entries = np.array([*names], object)[self.lists.items].tolist()
        starts = self.lists.starts
        if self.has_ties:
            firsts = np.append(np.flatnonzero(~self.tied), len(entries))
            entries = [entries[a] if b - a == 1 else entries[a:b] for a, b in pairwise(firsts.tolist())]
            starts = np.searchsorted(firsts, starts)
        return [entries[start:stop] for start, stop in pairwise(starts.tolist())]


def flattened(rows: Iterable[Sequence[Any]]) -> tuple[list[Sequence[Any]], Flags]:
    """Each row with its nested lists spelled out, and which entries are tied with the one before."""
    flat, sizes = list[Sequence[Any]](), list[int]()
    for row in rows:
        if any(issubclass(kind, list | tuple) for kind in set(map(type, row))):
            groups = [entry if isinstance(entry, list | tuple) else (entry,) for entry in row]
            flat.append(list(chain.from_iterable(groups)))
            sizes += filter(None, map(len, groups))
        else:
            flat.append(row)
            sizes += [1] * len(row)
    ends = np.cumsum([0, *sizes])
    tied = np.ones(ends[-1], bool)
    tied[ends[:-1]] = False
    return flat, tied


@dataclass(frozen=True, eq=False)
class Lottery:
    """Published numbers, of which the lowest wins a tie.

    `numbers` are distinct and rise. `places` has an index into them for each entry of the receivers' tied lists, or
    one past the last where there is none. If it is `shared`, a proposer has one number everywhere.
    """

    numbers: Sequence[Decimal]
    places: Ints
    shared: bool

    @classmethod
    def of(cls, numbers: Sequence[Decimal | None], codes: Ints, shared: bool) -> "Lottery":
        """Each entry has the number at its code."""
        rising = sorted({number for number in numbers if number is not None})
        places = {number: place for place, number in enumerate([*rising, None])}
        return cls(rising, np.array([places[number] for number in numbers], np.int64)[codes], shared)

    def text(self, place: int) -> str | None:
        return f"{self.numbers[place]:f}" if place < len(self.numbers) else None


@dataclass(frozen=True, eq=False)
class Ties:
    """A market's lists as they were given, where they had ties or a lottery. `by_rule` says that a rule broke some.

    `equal` names two applicants whom the lottery leaves tied, where that cannot change the proposers' best matching.
    """

    proposers: TiedLists
    receivers: TiedLists | None
    lottery: Lottery | None = None
    by_rule: bool = False
    equal: str | None = None
