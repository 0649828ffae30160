"""What a certificate claims. Holding one of these says nothing about whether it is true."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from matchproof.market.lists import Flags, Ints, Lists
from matchproof.market.model import Market, Matching
from matchproof.market.profile import Profile
from matchproof.market.ties import TiedMarket


@dataclass(frozen=True, eq=False)
class BlacklistClaim:
    """`profile` makes `target` the only stable matching, and no profile does so below `lower_bound`."""

    market: Market
    target: Matching
    profile: Profile
    groups: Lists
    total: int
    lower_bound: int
    method: str


@dataclass(frozen=True)
class Strategy:
    """A receiver asks for a divorce when she ends a season with one of `partners`, or ends one of
    `seasons` (counted from 1) with anyone. With neither, she never asks.

    Where divorces come at once, she divorces one of `partners` the night she takes him, and anyone on her `nights`.
    """

    partners: frozenset[int] = frozenset()
    seasons: frozenset[int] = frozenset()
    nights: frozenset[int] = frozenset()


@dataclass(frozen=True)
class DivorcePlan:
    """Each receiver's strategy, and who is chosen when several ask: the first of them in `priority`,
    or failing that the first in the market. If they come `at_once`, all who ask divorce that night."""

    strategies: Mapping[int, Strategy] = field(default_factory=dict)
    priority: tuple[int, ...] = ()
    at_once: bool = False


@dataclass(frozen=True, eq=False)
class DivorceClaim:
    """With `profile`, which blacklists nobody, and `plan`, the run ends in `target` after `divorces`."""

    market: Market
    target: Matching
    profile: Profile
    plan: DivorcePlan
    divorces: int


LEAST = ("liars", "dropped")


@dataclass(frozen=True)
class Lying:
    """Who may lie (with no coalition, everyone), which count comes first, and whether dropping is forbidden."""

    coalition: tuple[int, ...] | None = None
    least: str = "liars"
    reorder_only: bool = False

    def may_lie(self, receiver_count: int) -> Flags:
        everyone = np.arange(receiver_count)
        return np.isin(everyone, everyone if self.coalition is None else self.coalition)

    def weights(self, market: Market) -> tuple[int, int]:
        """The cost of a liar and of a dropped proposer. One of the first count outweighs all of the second."""
        truth = market.true_lists("manipulation")
        return (len(truth.items) + 1, 1) if self.least == "liars" else (1, len(truth) + 1)


@dataclass(frozen=True)
class PricedSets:
    """Set i holds `members[i]` and every set whose parent it is. A parent is a later set, or -1 for none."""

    prices: list[int]
    members: list[list[int]]
    parents: list[int]


@dataclass(frozen=True, eq=False)
class Reports:
    """The liars' lists, what they come to, and the sets that show that no reports are cheaper."""

    lists: Mapping[int, Ints]
    liars: list[int]
    dropped: int
    unique: bool
    sets: PricedSets


@dataclass(frozen=True)
class Obstacle:
    """Receivers none of whom can point out of the set. One alone may be there because she blocks with a proposer."""

    receivers: list[int]
    blocking_pair: tuple[int, int] | None


@dataclass(frozen=True, eq=False)
class ManipulationClaim:
    """These are the cheapest reports under which deferred acceptance ends in `target`, or there are none."""

    market: Market
    target: Matching
    lying: Lying
    answer: Reports | Obstacle


@dataclass(frozen=True, eq=False)
class Witness:
    """What shows one claim about a matching. A list that is not here is the usual one."""

    proposers: Mapping[int, Ints] = field(default_factory=dict)
    receivers: Mapping[int, Ints] = field(default_factory=dict)
    group: list[int] | None = None
    order: list[int] | None = None
    cycle: list[int] | None = None
    search: bool = False
    matching: Ints | None = None


@dataclass(frozen=True, eq=False)
class MatchingClaim:
    """`claims` are about the partners in `tied`. With `strict`, the first three speak of its lists."""

    tied: TiedMarket
    claims: Mapping[str, bool | str]
    witnesses: Mapping[str, Witness] = field(default_factory=dict)
    strict: Witness | None = None

    @property
    def market(self) -> Market:
        return self.tied.market

    @property
    def target(self) -> Ints:
        return self.tied.partners


Claim = BlacklistClaim | DivorceClaim | ManipulationClaim | MatchingClaim
