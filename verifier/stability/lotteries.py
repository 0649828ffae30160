"""What a lottery must have done to give a matching, and whether equal numbers leave its outcome open."""

from collections.abc import Sequence

import numpy as np

from matchproof.market.lists import Flags, Ints
from matchproof.market.model import NOBODY
from matchproof.market.profile import REFUSED
from matchproof.verifier.stability.ties import Standing


def is_circle_of_winners(standing: Standing, cycle: Sequence[int]) -> bool:
    """Whether each holds a seat that the next would surely rather have, at a receiver who ties the two."""
    following = np.full(len(standing.choice), NOBODY)
    following[list(cycle)] = np.roll(cycle, -1)
    lost = np.flatnonzero(standing.suitors()[0] & np.isin(standing.proposers, cycle))
    won = np.flatnonzero(standing.own & (following[standing.proposers] != NOBODY))

    def facts(proposers: Ints, entries: Ints) -> set[tuple[int, int, int]]:
        columns = (proposers, standing.receivers[entries], standing.priority[entries])
        return set(zip(*(column.tolist() for column in columns), strict=True))

    needed = facts(following[standing.proposers[won]], won)
    return len(needed) == len(cycle) > 0 and needed <= facts(standing.proposers[lost], lost)


def unnumbered(standing: Standing) -> Flags:
    """The applications that stand in one of the receiver's ties and have no number in the lottery."""
    lottery, tied = standing.tied.lottery, standing.tied.hers.tied
    assert lottery is not None
    lacking = (tied | np.roll(tied, -1)) & (lottery.places == len(lottery.numbers))
    return np.append(lacking, False)[standing.her_entry]


def any_tie(standing: Standing) -> tuple[int, int, int] | None:
    """A receiver and two who list her and whom she ties, if there are such."""
    entries = np.flatnonzero(standing.her_entry >= 0)
    entries = entries[np.argsort(standing.her_entry[entries])]
    for k in np.flatnonzero((np.diff(standing.receivers[entries]) == 0) & (np.diff(standing.priority[entries]) == 0))[
        :1
    ]:
        first, second = standing.proposers[entries[k : k + 2]].tolist()
        return int(standing.receivers[entries[k]]), first, second
    return None


def tie_for_a_seat(standing: Standing) -> tuple[int, int, int] | None:
    """A receiver, a partner of hers, and a sure suitor whom she ties with him, if there are such."""
    last = standing.priority == standing.cutoff[standing.receivers]
    for entry in np.flatnonzero(standing.suitors()[0] & last)[:1]:
        for own in np.flatnonzero(standing.own & last & (standing.receivers == standing.receivers[entry]))[:1]:
            return int(standing.receivers[entry]), int(standing.proposers[own]), int(standing.proposers[entry])
    return None


def tie_on_a_cycle(standing: Standing) -> tuple[int, int, int] | None:
    """A receiver and two tied best suitors of hers, if her favouring the one would give the up pointers a cycle.

    The proposers' lists must be strict, and some tie-breaking must give the matching.
    """
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    sure, count, receivers = standing.suitors()[0], len(standing.loads), standing.receivers
    best = np.full(count, REFUSED)
    np.minimum.at(best, receivers[sure], standing.priority[sure])
    entries = np.flatnonzero(sure & (standing.priority == best[receivers]))
    tails, heads = receivers[entries], standing.tied.partners[standing.proposers[entries]] % (count + 1)
    graph = csr_array((np.ones(len(entries)), (tails, heads)), shape=(count + 1, count + 1))
    component = connected_components(graph, connection="strong")[1]
    for place in np.flatnonzero((component[tails] == component[heads]) & (np.bincount(tails)[tails] > 1))[:1]:
        other = next(k for k in np.flatnonzero(tails == tails[place]) if k != place)
        return int(tails[place]), int(standing.proposers[entries[place]]), int(standing.proposers[entries[other]])
    return None
