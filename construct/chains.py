"""Chains of rejections: what follows, after the truthful run, if a receiver gives up one partner (proofs/gains.md).

Only one proposer is free at a time, and the chain leaves the truthful outcome as it found it. So it costs as much as
its own proposals, whatever the size of the market.
"""

from bisect import bisect_left, insort
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from matchproof.construct.deferred_acceptance import standings
from matchproof.construct.manipulation import TrueLists
from matchproof.market.model import NOBODY

_NEVER = 2**31 - 1


@dataclass
class Chain:
    """A place is one in a receiver's true list, counted from 1."""

    moves: dict[int, int] = field(default_factory=dict)  # each mover's new receiver, or NOBODY
    best_rejected: dict[int, int] = field(default_factory=dict)  # by receiver, where that place has improved
    turned_away: list[int] = field(default_factory=list)  # the places of those whom the liar rejects
    taken: int | None = None  # the place of the better proposer, if one came


class Chains:
    def __init__(self, truth: TrueLists) -> None:
        market, lists = truth.market, truth.market.proposer_lists
        places = standings(lists, truth.lists)
        places[(places == 0) | (market.capacities == 0)[lists.items]] = _NEVER
        entries = lists.starts[:-1] + market.target_positions(truth.target)
        self._choices, self._places = lists.items.data, places.data
        self._entries: list[int] = entries.tolist()
        self._ends: list[int] = lists.starts[1:].tolist()
        self._ranked, self._firsts = truth.lists.items.data, (truth.lists.starts - 1).tolist()
        self._partner: list[int] = truth.target.tolist()
        self._full: list[bool] = truth.full.tolist()
        self.held: list[list[int]] = []  # the places of each receiver's partners, best first
        self._best_rejected: list[int] = []
        for w, seats in enumerate(market.capacities.tolist()):
            marks = truth.marked(w)[1]
            self.held.append((np.flatnonzero(marks > 0) + 1).tolist())
            self._best_rejected.append(int(marks.argmin()) + 1 if seats and truth.listed_suitors[w] else _NEVER)

    def proposer_at(self, receiver: int, place: int) -> int:
        return int(self._ranked[self._firsts[receiver] + place])

    def giving_up(self, liar: int, given_up: int) -> Chain:
        """She rejects the partner at that place, and then all who come, until one of them beats him."""
        chain, swaps = Chain(turned_away=[given_up]), []
        choices, places, held, before = self._choices, self._places, self.held, self._best_rejected
        best, entries, m = chain.best_rejected, dict[int, int](), self.proposer_at(liar, given_up)
        while True:
            for entry in range(entries.get(m, self._entries[m]) + 1, self._ends[m]):
                w, place = choices[entry], places[entry]
                if w == liar:
                    if place < given_up:
                        break
                    if place != _NEVER:
                        chain.turned_away.append(place)
                elif place < before[w]:  # Anyone worse is rejected, and changes nothing.
                    if not self._full[w] or place < held[w][-1]:
                        break
                    best[w] = min(place, best.get(w, place))
            else:
                chain.moves[m] = NOBODY
                break
            chain.moves[m], entries[m] = w, entry
            if w == liar:
                chain.taken = place
            if w == liar or not self._full[w]:
                break
            best[w] = held[w].pop()
            insort(held[w], place)
            swaps.append((held[w], place, best[w]))
            m = self.proposer_at(w, best[w])
        for row, came, left in reversed(swaps):
            del row[bisect_left(row, came)]
            row.append(left)
        return chain

    def spare(self, liar: int, suitors: Iterable[int], chain: Chain) -> Iterator[int]:
        """Those of her suitors whose rejection, once the chain has run, is not what brings her any partner.

        Taking one back frees a seat, which goes to the best whom that receiver rejected, and so on.
        """
        returns = {liar: True, NOBODY: False}
        for suitor in suitors:
            path, w = [], chain.moves.get(suitor, self._partner[suitor])
            while w not in returns:
                path.append(w)
                returns[w] = False  # The walk must end even if a fault has made a cycle.
                if (place := chain.best_rejected.get(w, self._best_rejected[w])) != _NEVER:
                    m = self.proposer_at(w, place)
                    w = chain.moves.get(m, self._partner[m])
            returns.update(dict.fromkeys(path, returns[w]))
            if not returns[w]:
                yield suitor
