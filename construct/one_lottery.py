"""One order of the proposers that breaks every receiver's ties and gives a matching, or a cycle that forbids one.

Whoever won a tie for a seat comes before all who lost it. The order must also make the up pointers lead to nobody, so
it grows outwards from the unmatched proposers and the receivers with no suitor (proofs/ties.md, Theorem M).
"""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, connected_components

from matchproof.construct.tie_breaking import Contest
from matchproof.market.lists import Flags, Ints, Lists
from matchproof.market.model import NOBODY


def _ties_for_seats(contest: Contest, suitors: Flags) -> tuple[Flags, Flags]:
    """The entries that won a tie at the cut-off, and those that lost one."""
    last = contest.her_tier == contest.worst[contest.receivers]
    return last & contest.own, last & suitors


def cycle_of_winners(contest: Contest, suitors: Flags) -> list[int]:
    """Proposers of whom each won a tie against the next, or an empty list. It is the shortest through its first."""
    won, lost = _ties_for_seats(contest, suitors)
    seat = np.full(int(contest.proposers.max(initial=0)) + 1, NOBODY)
    seat[contest.proposers[won]] = contest.receivers[won]
    # An edge runs from a receiver to the one at which a loser of hers won.
    entries = np.flatnonzero(lost & (seat[contest.proposers] != NOBODY))
    tails, heads, count = contest.receivers[entries], seat[contest.proposers[entries]], len(contest.worst)
    graph = csr_array((np.ones(len(entries)), (tails, heads)), shape=(count, count))
    component = connected_components(graph, connection="strong")[1]
    if not (inside := component[tails] == component[heads]).any():
        return []
    start = int(tails[inside.argmax()])
    reached, before = breadth_first_order(graph, start)
    ring = [int(reached[np.isin(reached, tails[heads == start]).argmax()])]
    while ring[-1] != start:
        ring.append(int(before[ring[-1]]))
    steps = zip(ring[::-1], [*ring[-2::-1], start], strict=True)
    return [int(contest.proposers[entries[((tails == w) & (heads == v)).argmax()]]) for w, v in steps]


def shared_order(contest: Contest, suitors: Flags, partners: Ints) -> list[int] | None:
    """None if some pointers cannot be made to lead to nobody. There must be no cycle of winners."""
    proposers, receivers, count = contest.proposers, contest.receivers, len(contest.worst)
    won, lost = _ties_for_seats(contest, suitors)
    best = suitors & (contest.her_tier == contest.best_among(suitors)[receivers])
    lost_at, best_at = (Lists.from_pairs(proposers[some], receivers[some], len(partners)) for some in (lost, best))
    winners = Lists.from_pairs(receivers[won], proposers[won], count).tolist()
    held = Lists.from_pairs(np.where(partners == NOBODY, count, partners), np.arange(len(partners)), count + 1).tolist()
    losses, favoured, placed = lost_at.tolist(), best_at.tolist(), dict[int, None]()
    rooted = [count, *np.setdiff1d(np.arange(count), receivers[suitors]).tolist()]
    waiting = set(range(count)).difference(rooted)

    def ahead_of(proposer: int) -> Iterator[int]:
        for receiver in losses[proposer]:
            if ahead := winners[receiver]:
                winners[receiver] = []  # Nobody else need wait for them again.
                yield from ahead

    for proposer in (proposer for receiver in rooted for proposer in held[receiver]):
        path = [] if proposer in placed else [(proposer, ahead_of(proposer))]
        while path:
            if (earlier := next(path[-1][1], None)) is None:
                placed[last := path.pop()[0]] = None
                if reached := waiting and waiting.intersection(favoured[last]):
                    rooted += sorted(reached)
                    waiting -= reached
            elif earlier not in placed:
                path.append((earlier, ahead_of(earlier)))
    return None if waiting else list(placed)
