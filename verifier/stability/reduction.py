"""The small market of those who have more than one stable partner (proofs/optimum.md)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from matchproof.market.lists import Ints, Lists
from matchproof.market.model import NOBODY, Market, Matching
from matchproof.market.names import Side
from matchproof.market.profile import REFUSED, Profile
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


def stability_test(market: Market, base: Matching) -> Callable[[Matching], bool]:
    """A test for many matchings that differ little from `base`, which must be stable, and suit no receiver less.

    No receiver would then take anyone whom she would not take in `base`, so only one who has moved can block.
    """
    lists, profile = market.proposer_lists, Profile.explicit(market.true_lists("solve"), len(market.proposers))
    ranks = rank_lookup(profile, len(lists.items))(lists.owners(), lists.items)
    matched = np.flatnonzero(base != NOBODY)
    base_ranks = np.full(len(base), REFUSED, np.int32)
    base_ranks[matched] = ranks[(lists.starts[:-1] + market.target_positions(base))[matched]]
    base_bar = bars_of(market, base[matched], base_ranks[matched])

    def is_stable(matching: Matching) -> bool:
        moved = np.flatnonzero(matching != base)
        if (base[moved] == NOBODY).any():
            return False
        firsts, lengths = lists.starts[moved], lists.starts[moved + 1] - lists.starts[moved]
        entries = np.arange(lengths.sum()) + np.repeat(firsts - (np.cumsum(lengths) - lengths), lengths)
        own = entries[lists.items[entries] == np.repeat(matching[moved], lengths)]
        if len(own) < len(moved):
            return False
        partner_ranks = base_ranks.copy()
        partner_ranks[moved] = ranks[own]
        bar = bars_of(market, matching[matched], partner_ranks[matched])
        if bar is None or base_bar is None or (bar > base_bar).any():
            return False
        above = entries[entries < np.repeat(own, lengths)]
        return not (ranks[above] < bar[lists.items[above]]).any()

    return is_stable
