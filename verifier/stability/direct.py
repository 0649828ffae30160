"""The direct engine: stability and uniqueness in one pass over the proposers' lists.

A stable matching is the only one exactly when two sets of pointers have no cycle (proofs/optimum.md):

- Up: a receiver points to the partner of her favourite acceptable suitor.
- Down: a matched proposer points to the worst partner of the first receiver below his own who would
  take him, or to nobody if she has a free seat.

Moving everyone along a cycle gives a second stable matching.
"""

from dataclasses import dataclass

import numpy as np

from matchproof.market.lists import Ints, Lists
from matchproof.market.model import NOBODY, Market, Matching
from matchproof.market.profile import REFUSED, Profile
from matchproof.verifier.stability import definition
from matchproof.verifier.stability.definition import Verdict
from matchproof.verifier.stability.ranks import rank_lookup

ENGINE = "direct"


@dataclass(frozen=True, eq=False)
class _Neighbours:
    favourite_suitor: Ints  # by receiver
    worst_partner: Ints  # by receiver; NOBODY if she has a free seat
    next_taker: Ints  # by proposer


def check(market: Market, profile: Profile, target: Matching) -> Verdict:
    neighbours = _scan(market, profile, target)
    if neighbours is None:
        return definition.unstable(ENGINE, market, profile, target)
    other = target.copy()
    if receivers := find_cycle(_follow(neighbours.favourite_suitor, target)):
        other[neighbours.favourite_suitor[receivers]] = receivers
    elif proposers := find_cycle(_follow(neighbours.next_taker, neighbours.worst_partner)):
        other[proposers] = neighbours.next_taker[proposers]
    else:
        return Verdict(ENGINE)
    return definition.not_unique(ENGINE, market, profile, target, other)


def is_stable(market: Market, profile: Profile, matching: Matching) -> bool:
    return _scan(market, profile, matching) is not None


def sides_best_for(market: Market, profile: Profile, matching: Matching) -> set[str]:
    """The sides whose best stable matching this is. If it is both sides' best, it is the only one."""
    neighbours = _scan(market, profile, matching)
    if neighbours is None:
        return set()
    pointers = {
        "proposers": _follow(neighbours.favourite_suitor, matching),
        "receivers": _follow(neighbours.next_taker, neighbours.worst_partner),
    }
    return {side for side in pointers if not find_cycle(pointers[side])}


def is_best_for_proposers(market: Market, profile: Profile, matching: Matching) -> bool:
    """What a proposer lists below his partner bears on neither stability nor the up pointers, so it is not read."""
    lists = market.proposer_lists
    above = lists.cut(np.minimum(lists.places_of(matching) + 1, lists.lengths()))
    neighbours = _scan(market, profile, matching, above)
    return neighbours is not None and not find_cycle(_follow(neighbours.favourite_suitor, matching))


def is_only_stable(market: Market, profile: Profile, matching: Matching) -> bool:
    return len(sides_best_for(market, profile, matching)) == 2


def _scan(market: Market, profile: Profile, target: Matching, lists: Lists | None = None) -> _Neighbours | None:
    """Find what the pointers are made of, or return None if the target is not stable."""
    lists = market.proposer_lists if lists is None else lists
    rank_of = rank_lookup(profile, len(lists.items))
    matched = np.flatnonzero(target != NOBODY)
    partner_ranks = rank_of(matched, target[matched])
    bar = bars_of(market, target[matched], partner_ranks)
    if bar is None:
        return None
    worst_partner = np.full(len(market.receivers), NOBODY)
    worst = matched[partner_ranks == bar[target[matched]]]
    worst_partner[target[worst]] = worst

    # A rank in the high half and a proposer in the low half, so that one minimum finds both.
    favourite = np.full(len(market.receivers), REFUSED << 32)
    next_taker = np.full(len(market.proposers), NOBODY)
    partners_listed = 0
    for first, block in lists.blocks():
        proposers, receivers, lengths = first + block.owners(), block.items, block.lengths()
        own_entries = np.flatnonzero(receivers == np.repeat(target[first : first + len(block)], lengths))
        partners_listed += len(own_entries)
        cutoffs = block.starts[1:].copy()
        cutoffs[proposers[own_entries] - first] = own_entries
        courting = np.arange(len(receivers)) < np.repeat(cutoffs, lengths)

        ranks = rank_of(proposers, receivers)
        takers = np.flatnonzero(ranks < bar.take(receivers))
        if courting[takers].any():
            return None
        np.minimum.at(favourite, receivers[courting], (ranks[courting].astype(np.int64) << 32) | proposers[courting])
        takers = takers[receivers[takers] != target[proposers[takers]]]
        firsts = takers[np.diff(proposers[takers], prepend=NOBODY) != 0]
        next_taker[proposers[firsts]] = receivers[firsts]
    if partners_listed != len(matched):
        return None
    favourite_suitor = np.where(favourite >> 32 == REFUSED, NOBODY, favourite & 0xFFFFFFFF)
    return _Neighbours(favourite_suitor, worst_partner, next_taker)


def bars_of(market: Market, receivers: Ints, partner_ranks: Ints) -> Ints | None:
    """From the matched pairs: for each receiver, the rank below which she would take a proposer.

    With no seats at all, that is nobody. None means that a receiver is overfull or does not list a partner.
    """
    loads = market.loads(receivers)
    if (partner_ranks == REFUSED).any() or (loads > market.capacities).any():
        return None
    bar = np.zeros(len(market.receivers), np.int32)
    np.maximum.at(bar, receivers, partner_ranks)
    bar[loads < market.capacities] = REFUSED
    return bar


def _follow(first: Ints, second: Ints) -> Ints:
    """`second[first]`, where NOBODY leads to NOBODY."""
    return np.append(second, NOBODY)[first]


def find_cycle(pointers: Ints) -> list[int]:
    """The members of one cycle, or an empty list.

    >>> find_cycle(np.array([1, 2, 1, NOBODY]))
    [2, 1]
    """
    # Each round doubles the steps taken. Whoever is still walking after n steps is on a cycle.
    reached = np.append(pointers, NOBODY)
    walking = np.flatnonzero(pointers != NOBODY)
    for _ in range(len(pointers).bit_length()):
        reached[walking] = reached[reached[walking]]
        walking = walking[reached[walking] != NOBODY]
    if not len(walking):
        return []
    cycle = [int(reached[walking[0]])]
    while (following := int(pointers[cycle[-1]])) != cycle[0]:
        cycle.append(following)
    return cycle
