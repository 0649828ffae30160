"""Many lists of integers in compressed-row form."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Ints = NDArray[np.signedinteger[Any]]
Flags = NDArray[np.bool_]

# Passes over this many entries at a time keep their temporaries in the processor's cache.
BLOCK_ENTRIES = 1 << 17
_CHEAP_PASSES = 32
_LONG = 500  # From this length, a NumPy call for each list costs less than working out whose each entry is.


def frozen(values: ArrayLike, dtype: type[np.signedinteger[Any]] = np.int32) -> Ints:
    """The values as a read-only array. An array of that type is taken over, not copied."""
    array = np.asarray(values, dtype=dtype)
    array.flags.writeable = False
    return array


@dataclass(frozen=True, eq=False)
class Lists:
    """List `i` is `items[starts[i]:starts[i + 1]]`.

    >>> Lists.of([[2, 0], [], [1]]).tolist()
    [[2, 0], [], [1]]
    """

    starts: Ints
    items: Ints

    def __post_init__(self) -> None:
        object.__setattr__(self, "starts", frozen(self.starts, np.int64))
        object.__setattr__(self, "items", frozen(self.items))

    @classmethod
    def from_lengths(cls, lengths: ArrayLike, items: Ints) -> Lists:
        return cls(np.concatenate(([0], np.cumsum(np.asarray(lengths, dtype=np.int64)))), items)

    @classmethod
    def of(cls, rows: Sequence[Sequence[int]]) -> Lists:
        return cls.from_lengths([len(row) for row in rows], np.fromiter(chain.from_iterable(rows), np.int32))

    @classmethod
    def empty(cls, count: int) -> Lists:
        return cls(np.zeros(count + 1, np.int64), np.zeros(0, np.int32))

    @classmethod
    def from_pairs(cls, owners: Ints, items: Ints, count: int) -> Lists:
        """Group `items` by owner, keeping their order."""
        # Sorting packed values is faster than a stable argsort.
        order = np.sort((owners.astype(np.int64) << 32) | np.arange(len(owners))) & 0xFFFFFFFF
        return cls.from_lengths(np.bincount(owners, minlength=count), items[order])

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __getitem__(self, owner: int) -> list[int]:
        row: list[int] = self.items[self.starts[owner] : self.starts[owner + 1]].tolist()
        return row

    def tolist(self) -> list[list[int]]:
        items = self.items.tolist()
        return [items[start:stop] for start, stop in pairwise(self.starts.tolist())]

    @property
    def are_long(self) -> bool:
        return len(self.items) > _LONG * len(self)

    def rows(self) -> Iterator[Ints]:
        return (self.items[start:stop] for start, stop in pairwise(self.starts.tolist()))

    def cut(self, lengths: Ints) -> Lists:
        """The first so many of each list."""
        starts = np.concatenate(([0], np.cumsum(lengths)))
        return Lists(starts, self.items[np.arange(starts[-1]) + np.repeat(self.starts[:-1] - starts[:-1], lengths)])

    def places_of(self, wanted: Ints) -> Ints:
        """In each list, which has no repeats, the place of the item wanted from it, or its length if there is none."""
        places = self.lengths()
        if self.are_long:
            for owner, (row, item) in enumerate(zip(self.rows(), wanted.tolist(), strict=True)):
                if len(row) and row[place := (row == item).argmax()] == item:
                    places[owner] = place
            return places
        for first, block in self.blocks():
            hits = np.flatnonzero(block.items == np.repeat(wanted[first : first + len(block)], block.lengths()))
            owners = np.searchsorted(block.starts, hits, side="right") - 1
            places[first + owners] = hits - block.starts[owners]
        return places

    def lengths(self) -> Ints:
        return self.starts[1:] - self.starts[:-1]

    def owners(self) -> Ints:
        """For each entry, whose list it is in."""
        return np.repeat(np.arange(len(self)), self.lengths())

    def positions(self) -> Ints:
        """For each entry, its place in its list, from 0."""
        return np.arange(len(self.items)) - np.repeat(self.starts[:-1], self.lengths())

    def replacing(self, rows: Mapping[int, Ints]) -> Lists:
        """The same lists, but for those given."""
        lengths, parts, done = self.lengths(), [], 0
        for owner, row in sorted(rows.items()):
            lengths[owner] = len(row)
            parts += [self.items[done : self.starts[owner]], row.astype(np.int32, copy=False)]
            done = self.starts[owner + 1]
        return Lists.from_lengths(lengths, np.concatenate([*parts, self.items[done:]]))

    def changes_in(self, other: Lists) -> dict[int, Ints]:
        """What `replacing` needs to give `other`."""
        alike = np.array_equal(self.starts, other.starts)
        owners = np.flatnonzero(np.bincount(self.owners()[self.items != other.items])) if alike else range(len(self))
        return {int(owner): other.items[other.starts[owner] : other.starts[owner + 1]] for owner in owners}

    def blocks(self) -> Iterator[tuple[int, Lists]]:
        """Runs of whole lists, each with the number of its first owner."""
        if len(self.items) <= BLOCK_ENTRIES:
            yield 0, self
            return
        cuts = np.searchsorted(self.starts, np.arange(0, len(self.items), BLOCK_ENTRIES))
        for first, stop in pairwise(sorted({*cuts.tolist(), len(self)})):
            starts = self.starts[first : stop + 1]
            yield first, Lists(starts - starts[0], self.items[starts[0] : starts[-1]])

    def first_repeat(self) -> tuple[int, int] | None:
        """An owner and an item that stands twice in that owner's list, if there is one."""
        for first, block in self.blocks():
            if block._may_repeat():
                for owner, row in enumerate(block.tolist(), first):
                    if len(set(row)) < len(row):
                        return owner, Counter(row).most_common(1)[0][0]
        return None

    def _may_repeat(self) -> bool:
        """Sorting works for any lists, but long ones and short ones each have a much quicker test."""
        width, lengths = int(self.items.max(initial=0)) + 1, self.lengths()
        dense = width * len(self) <= _CHEAP_PASSES * len(self.items)
        if dense and self.are_long:
            marks = np.zeros((len(self), width), bool)
            for marked, row in zip(marks, self.rows(), strict=True):
                marked[row.astype(np.intp)] = True
            return bool(np.count_nonzero(marks) < len(self.items))
        keys = np.repeat(np.arange(len(self)) * width, lengths) + self.items
        if dense:
            seen = np.zeros(width * len(self), bool)
            seen[keys] = True
            return bool(np.count_nonzero(seen) < len(keys))
        if (longest := int(lengths.max(initial=0))) <= _CHEAP_PASSES:
            return any((keys[gap:] == keys[:-gap]).any() for gap in range(1, longest))
        return bool((np.diff(np.sort(keys)) == 0).any())
