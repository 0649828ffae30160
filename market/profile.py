"""The lists that receivers submit, in space proportional to the input rather than n squared."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from matchproof.market import limits
from matchproof.market.lists import Ints, Lists

# The rank of a blacklisted proposer: worse than every real rank, which is below three times their number.
REFUSED = 2**31 - 1


@dataclass(frozen=True, eq=False)
class Profile:
    """One list for each receiver.

    Her list is her head, then her default order, then everyone else by number, without repeats and
    without her blacklist. If `accepts_rest` is false, her list is her head alone.

    >>> profile = Profile(4, Lists.of([[2]]), Lists.of([[1]]), Lists.of([[3, 2]]), accepts_rest=True)
    >>> profile.list_of(0)
    [2, 3, 0]
    """

    proposer_count: int
    heads: Lists
    blacklists: Lists
    defaults: Lists
    accepts_rest: bool

    @classmethod
    def explicit(cls, lists: Lists, proposer_count: int) -> Profile:
        """Lists spelled out, where whoever is left out is blacklisted."""
        return cls(proposer_count, lists, Lists.empty(len(lists)), Lists.empty(len(lists)), False)

    @classmethod
    def compact(cls, heads: Lists, blacklists: Lists, defaults: Lists | None, proposer_count: int) -> Profile:
        """Lists in which everyone outside the blacklists is acceptable."""
        defaults = Lists.empty(len(heads)) if defaults is None else defaults
        return cls(proposer_count, heads, blacklists, defaults, True)

    def __len__(self) -> int:
        return len(self.heads)

    def list_of(self, receiver: int) -> list[int]:
        if not self.accepts_rest:
            return self.heads[receiver]
        refused = set(self.blacklists[receiver])
        order = dict.fromkeys([*self.heads[receiver], *self.defaults[receiver], *range(self.proposer_count)])
        return [proposer for proposer in order if proposer not in refused]

    def ranking(self, receiver: int) -> Callable[[int], int]:
        """A function that orders proposers as her list does, without spelling the list out."""
        named = self.heads[receiver] + self.defaults[receiver]
        # Filled from the end, so that the first place of a proposer named twice is the one kept.
        ranks = dict(zip(reversed(named), reversed(range(len(named))), strict=True))
        ranks.update(dict.fromkeys(self.blacklists[receiver], REFUSED))
        if self.accepts_rest:
            return lambda proposer: ranks.get(proposer, len(named) + proposer)
        return lambda proposer: ranks.get(proposer, REFUSED)

    def blacklist_of(self, receiver: int) -> list[int]:
        if self.accepts_rest:
            return self.blacklists[receiver]
        listed = set(self.heads[receiver])
        return [proposer for proposer in range(self.proposer_count) if proposer not in listed]

    def blacklist_sizes(self) -> Ints:
        return self.blacklists.lengths() if self.accepts_rest else self.proposer_count - self.heads.lengths()

    @property
    def total(self) -> int:
        """The combined size of all blacklists."""
        return int(self.blacklist_sizes().sum())

    def spelled_out(self) -> Lists:
        if not self.accepts_rest:
            return self.heads
        entries = len(self) * self.proposer_count - self.total
        limits.require_within(
            entries, limits.WRITTEN_ENTRIES, "entries in the full lists", "a certificate holds them compactly"
        )
        rows = [np.array(self.list_of(receiver), np.int32) for receiver in range(len(self))]
        return Lists.from_lengths([len(row) for row in rows], np.concatenate([np.zeros(0, np.int32), *rows]))
