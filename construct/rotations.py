"""Walking from the proposers' best stable matching to the others, one rotation at a time."""

from collections import deque
from collections.abc import Iterator

import numpy as np

from matchproof.market.lists import Ints
from matchproof.market.model import NOBODY, Market, Matching


def stable_matchings_from(market: Market, best: Matching) -> Iterator[Matching]:
    """Nearest first. The lists must be mutual, and `best` must match everyone and fill every seat."""
    choices, rankings = market.proposer_lists, market.true_lists("solve")
    owners, width = choices.owners(), np.int64(len(market.receivers))
    ranks = np.empty(len(owners), np.int64)
    by_pair = np.argsort(rankings.items * width + rankings.owners())
    ranks[np.argsort(owners * width + choices.items)] = rankings.positions()[by_pair]

    # A matching is kept as each proposer's entry in the lists.
    waiting = deque([np.flatnonzero(choices.items == best[owners]).astype(np.int32)])
    seen = {waiting[0].tobytes()}
    yield best
    while waiting:
        entries = waiting.popleft()
        bar = np.full(len(market.receivers), -1)
        np.maximum.at(bar, choices.items[entries], ranks[entries])
        worst = ranks[entries] == bar[choices.items[entries]]
        takers = np.flatnonzero(worst[owners] & (ranks < bar[choices.items]))
        takers = takers[takers > entries[owners[takers]]]
        moves = takers[np.diff(owners[takers], prepend=NOBODY) != 0]
        for rotation in _cycles(choices.items[entries[owners[moves]]], choices.items[moves]):
            after = entries.copy()
            after[owners[moves[rotation]]] = moves[rotation]
            if after.tobytes() not in seen:
                seen.add(after.tobytes())
                waiting.append(after)
                yield choices.items[after]


def _cycles(tails: Ints, heads: Ints) -> Iterator[list[int]]:
    """The edges of each cycle, where no two edges have the same tail."""
    unwalked = {tail: edge for edge, tail in enumerate(tails.tolist())}
    following = heads.tolist()
    for node in tails.tolist():
        path: dict[int, int] = {}
        while node in unwalked:
            path[node] = unwalked.pop(node)
            node = following[path[node]]
        if node in path:
            yield list(path.values())[list(path).index(node) :]
