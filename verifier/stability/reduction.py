"""The small market of those who have more than one stable partner (proofs/optimum.md)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from matchproof.market.lists import Ints, Lists
from matchproof.market.model import NOBODY, Market, Matching
from matchproof.market.names import Side
from matchproof.market.profile import Profile
from matchproof.verifier.stability.direct import bars_of
from matchproof.verifier.stability.ranks import rank_lookup

ASSUMES = "that in every stable matching each proposer's partner lies between those of the two extreme ones"


@dataclass(frozen=True, eq=False)
class Reduction:
    market: Market
    movers: Ints
    best: Matching

    def whole(self, matching: Matching) -> Matching:
        partners = self.best.copy()
        partners[self.movers] = matching
        return partners


def reduced(market: Market, best: Matching, worst: Matching) -> Reduction:
    """`best` and `worst` are the proposers' best and worst stable matchings."""
    lists, count = market.proposer_lists, len(market.receivers)
    movers, owners, places = np.flatnonzero(best != worst), lists.owners(), lists.positions()
    first, last = market.target_positions(best)[owners], market.target_positions(worst)[owners]
    between = (best != worst)[owners] & (first <= places) & (places <= last)
    proposers, receivers = owners[between], lists.items[between]
    rank_of = rank_lookup(Profile.explicit(market.true_lists("solve"), len(best)), len(proposers))
    cutoff, ranks = np.full(count, -1), rank_of(proposers, receivers)
    np.maximum.at(cutoff, best[movers], rank_of(movers, best[movers]))
    kept = np.flatnonzero(ranks <= cutoff[receivers])
    numbers, by_rank = np.searchsorted(movers, proposers), kept[np.argsort(ranks[kept], kind="stable")]
    small = Market(
        Side("proposer", range(len(movers))),
        market.receivers,
        Lists.from_pairs(numbers[kept], receivers[kept], len(movers)),
        Lists.from_pairs(receivers[by_rank], numbers[by_rank], count),
        market.loads(best[movers]),
    )
    return Reduction(small, movers, best)


def stability_test(market: Market) -> Callable[[Matching], bool]:
    """A test for many matchings of one market, which looks the ranks up only once."""
    lists, profile = market.proposer_lists, Profile.explicit(market.true_lists("solve"), len(market.proposers))
    owners = lists.owners()
    ranks = rank_lookup(profile, len(owners))(owners, lists.items)

    def is_stable(matching: Matching) -> bool:
        own = np.flatnonzero(lists.items == matching.take(owners))
        bar = bars_of(market, lists.items[own], ranks[own])
        if bar is None or len(own) != (matching != NOBODY).sum():
            return False
        lots, takers = lists.starts[1:].copy(), np.flatnonzero(ranks < bar.take(lists.items))
        lots[owners[own]] = own
        return not (takers < lots[owners[takers]]).any()

    return is_stable
