"""A market whose lists have ties, with a published result that nobody has checked."""

from dataclasses import dataclass

import numpy as np

from matchproof.market.lists import Flags, Ints, Lists
from matchproof.market.model import Market


@dataclass(frozen=True, eq=False)
class TiedMarket:
    """`market` has each tie in the order of the file. A tier counts from 0, and there is one for each list entry.

    `partners` may put a receiver over her capacity, or with someone whom either does not list.
    """

    market: Market
    proposer_tiers: Ints
    receiver_tiers: Ints
    partners: Ints

    @property
    def receiver_lists(self) -> Lists:
        return self.market.true_lists("an audit")


def tiers_of(lists: Lists, tied: Flags | None = None) -> Ints:
    """`tied` marks the entries that are tied with the one before."""
    if tied is None:
        return lists.positions()
    counts = np.cumsum(~tied)
    return np.asarray(counts - counts[np.repeat(lists.starts[:-1], lists.lengths())])
