"""A market, and the matchings that fit it."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from matchproof.market import limits
from matchproof.market.errors import InputError
from matchproof.market.lists import Ints, Lists, frozen
from matchproof.market.names import Name, Side
from matchproof.market.tiers import Ties
from matchproof.market.wording import Noun

NOBODY = -1

# For each proposer, the number of his receiver or NOBODY.
Matching = Ints


@dataclass(frozen=True)
class TieBreaking:
    """How ties in the input were turned into strict lists."""

    rule: str
    seed: int | None = None


@dataclass(frozen=True)
class Priorities:
    """Where the receivers' lists came from, if the input had none."""

    rule: str
    seed: int | None = None
    column: str | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Market:
    """An immutable, validated market. Build one with `matchproof.load`."""

    proposers: Side
    receivers: Side
    proposer_lists: Lists
    receiver_lists: Lists | None
    capacities: Ints
    matching: Matching | None = None
    tie_breaking: TieBreaking | None = None
    source: str | None = None
    priorities: Priorities | None = None
    ties: Ties | None = None
    assumed: tuple[str, ...] = ()  # what its reading took by convention, which every verdict must repeat

    def __post_init__(self) -> None:
        object.__setattr__(self, "capacities", frozen(self.capacities, np.int64))
        _validate_lists(self.proposer_lists, self.proposers, self.receivers)
        if self.receiver_lists is not None:
            _validate_lists(self.receiver_lists, self.receivers, self.proposers)
        if self.capacities.shape != (len(self.receivers),):
            raise InputError(f"there must be one capacity for each of the {len(self.receivers)} receivers")
        if (self.capacities < 0).any():
            raise InputError(f"the capacity of {self.receivers[int(self.capacities.argmin())]!r} is negative")
        if self.matching is not None:
            object.__setattr__(self, "matching", self.as_matching(self.matching))

    @classmethod
    def numbered(
        cls,
        proposer_lists: Sequence[Sequence[int]],
        receiver_count: int,
        receiver_lists: Sequence[Sequence[int]] | None = None,
        capacities: Sequence[int] | None = None,
        matching: Sequence[int] | None = None,
    ) -> Market:
        """A market whose participants are named by their numbers."""
        return cls(
            Side("proposer", range(len(proposer_lists))),
            Side("receiver", range(receiver_count)),
            Lists.of(proposer_lists),
            None if receiver_lists is None else Lists.of(receiver_lists),
            frozen([1] * receiver_count if capacities is None else capacities, np.int64),
            None if matching is None else frozen(matching),
        )

    def __repr__(self) -> str:
        return f"<Market of {len(self.proposers)} proposers and {len(self.receivers)} receivers>"

    @property
    def one_to_one(self) -> bool:
        return bool((self.capacities == 1).all())

    @property
    def nouns(self) -> tuple[Noun, Noun]:
        return self.proposers.noun, self.receivers.noun

    def with_matching(self, matching: Matching) -> Market:
        """The same market with another matching, without validating its lists again."""
        return self._but(matching=self.as_matching(matching))

    def assuming(self, more: Sequence[str]) -> Market:
        return self._but(assumed=tuple(dict.fromkeys((*self.assumed, *more))))

    def with_ties(self, ties: Ties) -> Market:
        return self._but(ties=ties)

    def rearranged(self, proposer_lists: Lists, receiver_lists: Lists) -> Market:
        """The same market with lists that hold the same names in another order, which need no validating."""
        return self._but(proposer_lists=proposer_lists, receiver_lists=receiver_lists)

    def _but(self, **changes: object) -> Market:
        market = copy(self)
        vars(market).update(changes)
        return market

    def with_receiver_lists(self, lists: Lists) -> Market:
        return replace(self, receiver_lists=lists, ties=None)

    def true_lists(self, purpose: str) -> Lists:
        """The receivers' lists, which `purpose` cannot do without."""
        if self.receiver_lists is None:
            raise InputError(
                f"{purpose} needs the receivers' lists, and the market gives none; see --receivers and --priorities"
            )
        return self.receiver_lists

    def require_one_to_one(self, purpose: str, advice: str) -> None:
        if not self.one_to_one:
            receiver = int(np.flatnonzero(self.capacities != 1)[0])
            raise InputError(
                f"{purpose} is one-to-one, but {self.receivers[receiver]!r} has capacity "
                f"{self.capacities[receiver]}; {advice}"
            )

    def loads(self, matching: Matching) -> Ints:
        """How many partners each receiver has."""
        return np.bincount(matching[matching != NOBODY], minlength=len(self.receivers))

    def as_partners(self, partners: ArrayLike) -> Ints:
        """A read-only copy of a receiver, or NOBODY, for each proposer."""
        given = np.asarray(partners)
        if given.shape != (len(self.proposers),) or (given.size and given.dtype.kind not in "iu"):
            raise InputError(f"a matching needs one whole number for each of {len(self.proposers)} proposers")
        strays = np.flatnonzero((given < NOBODY) | (given >= len(self.receivers)))
        if len(strays):
            name = self.proposers[int(strays[0])]
            raise InputError(f"{name!r} is matched with {given[strays[0]]}, who is not a receiver")
        return frozen(given.astype(np.int32))

    def as_matching(self, partners: ArrayLike) -> Matching:
        """A checked, read-only copy of `partners`. It need not be stable, or acceptable to anyone."""
        matching = self.as_partners(partners)
        loads = self.loads(matching)
        overfull = np.flatnonzero(loads > self.capacities)
        if len(overfull):
            receiver = int(overfull[0])
            raise InputError(
                f"the receiver {self.receivers[receiver]!r} is over-full: matched with {loads[receiver]} "
                f"but the capacity is {self.capacities[receiver]}"
            )
        return matching

    def target_positions(self, target: Matching) -> Ints:
        """Each proposer's partner's place in his list, or its length if he is unmatched.

        No receivers' lists can force a partner whom the proposer does not list, so that is refused.
        """
        positions = self.proposer_lists.places_of(target)
        listed = (target == NOBODY) | (positions < self.proposer_lists.lengths())
        if not listed.all():
            proposer = int(listed.argmin())
            raise InputError(
                f"the target matches {self.proposers[proposer]!r} with "
                f"{self.receivers[int(target[proposer])]!r}, whom that proposer does not list, so nothing can force it"
            )
        return positions

    def name_matching(self, matching: Matching) -> dict[Name, Name | None]:
        receivers = self.receivers.names
        return {
            name: None if receiver == NOBODY else receivers[receiver]
            for name, receiver in zip(self.proposers.names, matching.tolist(), strict=True)
        }

    def name_pairs(self, pairs: Sequence[tuple[int, int]]) -> list[tuple[Name, Name]]:
        return [(self.proposers[proposer], self.receivers[receiver]) for proposer, receiver in pairs]


def _validate_lists(lists: Lists, owners: Side, others: Side) -> None:
    if len(lists) != len(owners):
        raise InputError(f"there are {len(lists)} lists for {len(owners)} {owners.role}s")
    limits.require_within(len(lists.items), limits.ENTRIES, "list entries")
    if len(lists.items) and lists.items.view(np.uint32).max() >= len(others):  # Unsigned, a negative is large too.
        entry = int(np.flatnonzero((lists.items < 0) | (lists.items >= len(others)))[0])
        owner = owners[int(lists.owners()[entry])]
        raise InputError(f"the {owners.role} {owner!r} lists {lists.items[entry]}, who is not a {others.role}")
    if repeat := lists.first_repeat():
        raise InputError(f"the {owners.role} {owners[repeat[0]]!r} lists {others[repeat[1]]!r} twice")
