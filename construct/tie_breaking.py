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


class Contest:
    """What the receivers' ties decide, by entry of the proposers' lists. The matching must be weakly stable."""

    def __init__(self, tied: TiedMarket) -> None:
        answers, lists = tied.receiver_lists, tied.market.proposer_lists
        self.proposers, self.receivers, places = lists.owners(), lists.items, standings(lists, answers)
        self.her_entry = np.where(places > 0, answers.starts[self.receivers] + places - 1, -1)
        self.her_tier = np.append(tied.receiver_tiers, _LAST)[self.her_entry]
        self.own = own = self.receivers == tied.partners[self.proposers]
        lot, self.worst = np.full(len(lists), _LAST), np.full(len(answers), -1)
        lot[self.proposers[own]] = tied.proposer_tiers[own]
        np.maximum.at(self.worst, self.receivers[own], self.her_tier[own])
        keen = (places > 0) & ~own & (tied.market.capacities[self.receivers] > 0)
        self.sure = keen & (tied.proposer_tiers < lot[self.proposers])
        self.possible = keen & (tied.proposer_tiers == lot[self.proposers])

    def best_among(self, suitors: Flags) -> Ints:
        """Each receiver's best tier among these entries."""
        best = np.full(len(self.worst), _LAST)
        np.minimum.at(best, self.receivers[suitors], self.her_tier[suitors])
        return best


def break_ties(tied: TiedMarket, contest: Contest) -> Market | Stuck:
    market, partners, lists, count = tied.market, tied.partners, tied.market.proposer_lists, len(contest.worst)
    proposers, receivers, her_tier, own = contest.proposers, contest.receivers, contest.her_tier, contest.own
    best = contest.best_among(contest.sure)
    eligible = (contest.sure | contest.possible) & (best[receivers] != _LAST)
    eligible &= (contest.worst[receivers] <= her_tier) & (her_tier <= best[receivers])

    heads = np.where(partners == NOBODY, count, partners)[proposers]
    settled = np.flatnonzero(best == _LAST)
    tails = np.append(receivers[eligible], settled)
    sources = np.append(heads[eligible], np.full(len(settled), count))
    graph = csr_array((np.ones(len(tails)), (sources, tails)), shape=(count + 1, count + 1))
    leader = breadth_first_order(graph, count)[1][:count]
    if (leader < 0).any():
        return _stuck(leader < 0, contest.sure & (her_tier == best[receivers]), lists, partners)
    entries = np.flatnonzero(eligible & (heads == leader[receivers]))
    chosen = entries[np.unique(receivers[entries], return_index=True)[1]]

    # Within a tie he puts first those who chose him and then his partner, and she her partners and then her choice.
    his_order, her_order = np.full(len(receivers), 2), np.full(len(tied.receiver_tiers), 2)
    his_order[chosen], his_order[own] = 0, 1
    her_order[contest.her_entry[own]], her_order[contest.her_entry[chosen]] = 0, 1
    return market.rearranged(tied.his.broken_by(his_order), tied.hers.broken_by(her_order))


def _stuck(unreached: Flags, favourites: Flags, lists: Lists, partners: Ints) -> Stuck:
    suitor = dict(zip(lists.items[favourites].tolist(), lists.owners()[favourites].tolist(), strict=True))
    walk: dict[int, int] = {}
    receiver = int(unreached.argmax())
    while receiver not in walk:
        walk[receiver], receiver = len(walk), int(partners[suitor[receiver]])
    return Stuck(np.flatnonzero(unreached).tolist(), [(suitor[w], w) for w in list(walk)[walk[receiver] :]])
