"""A tie-breaking under which deferred acceptance ends in a weakly stable matching, or why there is none.

Each receiver with a sure suitor picks the suitor who is to be her favourite, and points to his partner. The pointers
must all lead to nobody, and one search from there decides whether they can (proofs/ties.md).
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order

from matchproof.construct.deferred_acceptance import standings
from matchproof.market.lists import Flags, Ints, Lists
from matchproof.market.model import NOBODY, Market
from matchproof.market.ties import TiedMarket

_LAST = 2**31 - 1


@dataclass(frozen=True)
class Stuck:
    """Receivers whose pointers cannot leave the group, and (proposer, receiver) moves along one cycle in it."""

    group: list[int]
    exchange: list[tuple[int, int]]


def break_ties(tied: TiedMarket) -> Market | Stuck:
    """The published matching must be feasible and weakly stable."""
    market, answers, partners = tied.market, tied.receiver_lists, tied.partners
    lists, count = market.proposer_lists, len(answers)
    proposers, receivers, places = lists.owners(), lists.items, standings(lists, answers)
    her_entry = np.where(places > 0, answers.starts[receivers] + places - 1, -1)
    her_tier = np.append(tied.receiver_tiers, _LAST)[her_entry]
    own = receivers == partners[proposers]
    lot, worst, best = np.full(len(lists), _LAST), np.full(count, -1), np.full(count, _LAST)
    lot[proposers[own]] = tied.proposer_tiers[own]
    np.maximum.at(worst, receivers[own], her_tier[own])
    keen = (places > 0) & ~own & (market.capacities[receivers] > 0)
    sure = keen & (tied.proposer_tiers < lot[proposers])
    np.minimum.at(best, receivers[sure], her_tier[sure])
    eligible = keen & (tied.proposer_tiers <= lot[proposers]) & (best[receivers] != _LAST)
    eligible &= (worst[receivers] <= her_tier) & (her_tier <= best[receivers])

    heads = np.where(partners == NOBODY, count, partners)[proposers]
    settled = np.flatnonzero(best == _LAST)
    tails = np.append(receivers[eligible], settled)
    sources = np.append(heads[eligible], np.full(len(settled), count))
    graph = csr_array((np.ones(len(tails)), (sources, tails)), shape=(count + 1, count + 1))
    leader = breadth_first_order(graph, count)[1][:count]
    if (leader < 0).any():
        return _stuck(leader < 0, sure & (her_tier == best[receivers]), lists, partners)
    entries = np.flatnonzero(eligible & (heads == leader[receivers]))
    chosen = entries[np.unique(receivers[entries], return_index=True)[1]]

    # Within a tie he puts first those who chose him and then his partner, and she her partners and then her choice.
    his_order, her_order = np.full(len(receivers), 2), np.full(len(answers.items), 2)
    his_order[chosen], his_order[own] = 0, 1
    her_order[her_entry[own]], her_order[her_entry[chosen]] = 0, 1
    strict = (_sorted(lists, tied.proposer_tiers, his_order), _sorted(answers, tied.receiver_tiers, her_order))
    return Market(market.proposers, market.receivers, *strict, market.capacities, partners, source=market.source)


def _sorted(lists: Lists, tiers: Ints, order: Ints) -> Lists:
    keys = (np.repeat(lists.starts[:-1], lists.lengths()) + tiers) * 3 + order
    return Lists(lists.starts, lists.items[np.argsort(keys, kind="stable")])


def _stuck(unreached: Flags, favourites: Flags, lists: Lists, partners: Ints) -> Stuck:
    suitor = dict(zip(lists.items[favourites].tolist(), lists.owners()[favourites].tolist(), strict=True))
    walk: dict[int, int] = {}
    receiver = int(unreached.argmax())
    while receiver not in walk:
        walk[receiver], receiver = len(walk), int(partners[suitor[receiver]])
    return Stuck(np.flatnonzero(unreached).tolist(), [(suitor[w], w) for w in list(walk)[walk[receiver] :]])
