"""Judging a published matching under tied lists, and the evidence that some tie-breaking gives it or none does."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from matchproof.market.lists import Flags, Ints, Lists
from matchproof.market.model import NOBODY, Market
from matchproof.market.profile import REFUSED, Profile
from matchproof.market.tiers import TiedLists
from matchproof.market.ties import TiedMarket
from matchproof.verifier.stability import direct
from matchproof.verifier.stability.definition import Pair
from matchproof.verifier.stability.ranks import rank_lookup


def entries_of(lists: Lists, width: int, owners: Ints, members: Ints) -> Ints:
    """Each member's entry in its owner's list, or -1."""
    places = rank_lookup(Profile.explicit(lists, width), len(members))(members, owners)
    return np.where(places == REFUSED, -1, lists.starts[owners] + places)


class Standing:
    """How each side ranks what it got, and each entry of the proposers' lists. Lower is better."""

    def __init__(self, tied: TiedMarket) -> None:
        self.tied, market, partners = tied, tied.market, tied.partners
        self.proposers, self.receivers = market.proposer_lists.owners(), market.proposer_lists.items
        matched = np.flatnonzero(partners != NOBODY)
        asked = np.concatenate((self.receivers, partners[matched])), np.concatenate((self.proposers, matched))
        entries = entries_of(tied.receiver_lists, len(partners), *asked)
        found = np.append(tied.receiver_tiers, REFUSED)[entries]
        self.her_entry = entries[: len(self.receivers)]
        self.priority = found[: len(self.receivers)]  # his tier in her list, by entry
        self.own = self.receivers == partners[self.proposers]
        self.choice = np.full(len(partners), REFUSED)  # his partner's tier in his list
        self.choice[self.proposers[self.own]] = tied.proposer_tiers[self.own]
        self.loads = market.loads(partners)
        self.cutoff = np.full(len(self.loads), -1)  # her worst partner's tier
        np.maximum.at(self.cutoff, partners[matched], found[len(self.receivers) :])
        self.free = self.loads < market.capacities
        unlisted = matched[(found[len(self.receivers) :] == REFUSED) | (self.choice[matched] == REFUSED)]
        self.unacceptable_pairs: list[Pair] = [(m, int(partners[m])) for m in unlisted.tolist()]
        self.overfull: list[int] = np.flatnonzero(self.loads > market.capacities).tolist()
        self.better = tied.proposer_tiers < self.choice[self.proposers]
        self.blocks = self.better & (self.priority < np.where(self.free, REFUSED, self.cutoff)[self.receivers])

    @property
    def feasible(self) -> bool:
        return not self.overfull and not self.unacceptable_pairs

    @property
    def stable(self) -> bool:
        """Weakly: no two strictly prefer each other to what they have."""
        return self.feasible and not self.blocks.any()

    def blocking_pairs(self) -> list[Pair]:
        return list(zip(self.proposers[self.blocks].tolist(), self.receivers[self.blocks].tolist(), strict=True))

    def suitors(self) -> tuple[Flags, Flags]:
        """The entries in which he surely prefers her to his lot, and those in which he may. She must list him."""
        listed = (self.priority != REFUSED) & ~self.own & (self.tied.market.capacities[self.receivers] > 0)
        return listed & self.better, listed & (self.tied.proposer_tiers == self.choice[self.proposers])


def only_breaks(given: TiedLists, width: int, broken: Lists) -> bool:
    """Whether `broken` has the same names and keeps every strict preference."""
    if not np.array_equal(given.lists.starts, broken.starts):
        return False
    if np.array_equal(given.lists.items, broken.items):
        return True
    entries = entries_of(given.lists, width, broken.owners(), broken.items)
    return np.array_equal(np.append(given.tiers, REFUSED)[entries], given.tiers) and bool(
        np.bincount(entries).max() < 2
    )


def broken_market(tied: TiedMarket, his: Mapping[int, Ints], hers: Mapping[int, Ints]) -> Market | None:
    """The market with these lists in place of the written ones, if they only break its ties."""
    market = tied.market
    lists, answers = market.proposer_lists.replacing(his), tied.receiver_lists.replacing(hers)
    if only_breaks(tied.his, len(market.receivers), lists) and only_breaks(tied.hers, len(market.proposers), answers):
        return market.rearranged(lists, answers)
    return None


def reaches(strict: Market | None, partners: Ints) -> bool:
    """Whether deferred acceptance on the strict lists ends in the published matching."""
    if strict is None:
        return False
    profile = Profile.explicit(strict.true_lists("an audit"), len(partners))
    return direct.is_best_for_proposers(strict, profile, partners)


def is_closed(standing: Standing, group: Sequence[int]) -> bool:
    """Whether each member has a sure suitor, and whoever could be her favourite is matched in the group."""
    (sure, possible), receivers = standing.suitors(), standing.receivers
    inside = np.zeros(len(standing.loads) + 1, bool)  # The extra last place answers for NOBODY.
    inside[list(group)] = True
    best = np.full(len(standing.loads), REFUSED)
    np.minimum.at(best, receivers[sure], standing.priority[sure])
    could_be = (
        (sure | possible) & (standing.cutoff[receivers] <= standing.priority) & (standing.priority <= best[receivers])
    )
    leaves = could_be & inside[receivers] & ~inside[standing.tied.partners[standing.proposers]]
    return bool(group) and bool((best[list(group)] != REFUSED).all()) and not leaves.any()


def improves(standing: Standing, exchange: Sequence[Pair]) -> bool:
    """Whether these moves leave each mover better off, and the matching still weakly stable."""
    partners, movers = standing.tied.partners.copy(), [proposer for proposer, _ in exchange]
    partners[movers] = [receiver for _, receiver in exchange]
    after = Standing(replace(standing.tied, partners=partners))
    return bool(movers) and after.stable and bool((after.choice[movers] < standing.choice[movers]).all())
