"""What a certificate claims. Holding one of these says nothing about whether it is true."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from matchproof.market.lists import Lists
from matchproof.market.model import Market, Matching
from matchproof.market.profile import Profile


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
    `seasons` (counted from 1) with anyone. With neither, she never asks."""

    partners: frozenset[int] = frozenset()
    seasons: frozenset[int] = frozenset()


@dataclass(frozen=True)
class DivorcePlan:
    """Each receiver's strategy, and who is chosen when several ask: the first of them in `priority`,
    or failing that the first in the market."""

    strategies: Mapping[int, Strategy] = field(default_factory=dict)
    priority: tuple[int, ...] = ()


@dataclass(frozen=True, eq=False)
class DivorceClaim:
    """With `profile`, which blacklists nobody, and `plan`, the run ends in `target` after `divorces`."""

    market: Market
    target: Matching
    profile: Profile
    plan: DivorcePlan
    divorces: int


Claim = BlacklistClaim | DivorceClaim
