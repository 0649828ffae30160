"""Deferred acceptance with the paper's timing: everyone who is free proposes on the same night."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from matchproof.market.model import Market
from matchproof.market.profile import REFUSED, Profile


@dataclass(frozen=True)
class Night:
    """The (proposer, receiver) pairs that newly meet on one night, and those that part on it."""

    proposals: list[tuple[int, int]]
    rejections: list[tuple[int, int]]


def nights(
    lists: Sequence[Sequence[int]], rankings: Sequence[Callable[[int], int]], capacities: Sequence[int]
) -> Iterator[Night]:
    """The run, up to the last night on which anyone newly proposes."""
    upcoming = [0] * len(lists)
    held: list[list[int]] = [[] for _ in capacities]
    free: Sequence[int] = range(len(lists))
    while proposals := [(m, lists[m][upcoming[m]]) for m in free if upcoming[m] < len(lists[m])]:
        for proposer, receiver in proposals:
            upcoming[proposer] += 1
            held[receiver].append(proposer)
        rejections = []
        for receiver in {receiver for _, receiver in proposals}:
            rank, window = rankings[receiver], held[receiver]
            window.sort(key=rank)
            while window and (len(window) > capacities[receiver] or rank(window[-1]) == REFUSED):
                rejections.append((window.pop(), receiver))
        rejections.sort()
        yield Night(proposals, rejections)
        free = [proposer for proposer, _ in rejections]


def trace(market: Market, profile: Profile) -> Iterator[Night]:
    rankings = [profile.ranking(receiver) for receiver in range(len(profile))]
    return nights(market.proposer_lists.tolist(), rankings, market.capacities.tolist())
