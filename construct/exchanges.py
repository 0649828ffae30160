"""What follows, after the truthful run, if one receiver gives up a partner and waits for a better (proofs/gains.md).

The chain of rejections is walked with its loops taken out. Each loop is a rotation, which the chains of her other
partners mostly need too, so it is made once and kept. A set of *marks*, held as the bits of a number, says which
rotations a chain really needs, whom she turns away, and which of her suitors can no longer lead to nobody.
"""

from bisect import bisect_right, insort
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from matchproof.construct.deferred_acceptance import standings
from matchproof.construct.manipulation import TrueLists
from matchproof.market.model import NOBODY

_NEVER = 2**31 - 1

Cost = tuple[int, bool]  # how many she drops, and then whether she must list someone new
Step = tuple[int, int, int]  # a mover, the entry of his list where he is taken, and the marks of getting there


class Outset:
    """The truthful outcome, in plain lists. A *place* is one in a receiver's true list, counted from 1."""

    def __init__(self, truth: TrueLists) -> None:
        market, lists = truth.market, truth.market.proposer_lists
        places = standings(lists, truth.lists)
        places[(places == 0) | (market.capacities == 0)[lists.items]] = _NEVER
        self.truth, self.choices, self.places = truth, lists.items.data, places.data
        self.entries: list[int] = (lists.starts[:-1] + market.target_positions(truth.target)).tolist()
        self.ends: list[int] = lists.starts[1:].tolist()
        self.pointers: list[int] = truth.pointers.tolist()
        self._ranked, self._firsts = truth.lists.items.data, (truth.lists.starts - 1).tolist()
        self.held: list[list[int]] = []  # the places of each receiver's partners, best first
        self.cutoffs: list[int] = []
        self.best_rejected: list[int] = []
        for w, seats in enumerate(market.capacities.tolist()):
            roles = truth.marked(w)[1]
            self.held.append((np.flatnonzero(roles > 0) + 1).tolist())
            self.cutoffs.append(self.held[w][-1] if seats and truth.full[w] else _NEVER)
            self.best_rejected.append(int(roles.argmin()) + 1 if truth.listed_suitors[w] else _NEVER)

    def proposer_at(self, receiver: int, place: int) -> int:
        return int(self._ranked[self._firsts[receiver] + place])


@dataclass(frozen=True)
class Exchange:
    cost: Cost
    moves: dict[int, int]  # each mover's new receiver
    taken: int  # the place of her new partner
    turned_away: list[int]  # the places of her new suitors
    ranked_next: int  # the suitor whom she can rank just after her partners, or NOBODY if she must drop them all


@dataclass
class _Rotated:
    """A receiver's partners now, and for each rotation through her, minus the place that she gave up and its marks."""

    held: list[int]
    given_up: list[int] = field(default_factory=list)
    marks: list[int] = field(default_factory=list)


class Exchanges:
    """Those of one liar, whose partners must be tried from the worst up."""

    def __init__(self, outset: Outset, liar: int) -> None:
        self._outset, self._liar, truth = outset, liar, outset.truth
        self._listed = int(truth.listed_suitors[liar])
        suitors = truth.suitors_of(liar) if truth.full[liar] else np.zeros(0, int)
        # Suitors with one partner fare alike, so the first of them stands for all. Each has one of the lowest bits.
        firsts = np.sort(np.unique(truth.target[suitors], return_index=True)[1])
        self._suitors: list[int] = suitors[firsts].tolist()
        self._listed_bits = (1 << int(np.count_nonzero(firsts < self._listed))) - 1
        self._spoils = self._paths(truth.target[suitors[firsts]].tolist())
        self._spare = (1 << len(firsts)) - 1 & ~self._spoils.pop(liar, 0)
        self._next_bit, self._turned_away_bits = 1 << len(firsts), 0
        self._turned_away: dict[int, int] = {}  # the bit of each place
        self._rotations: list[tuple[int, list[Step]]] = []
        self._rotated: dict[int, _Rotated] = {}
        self._entries: dict[int, int] = {}

    def _paths(self, starts: list[int]) -> dict[int, int]:
        """For each receiver, the bits of the starts whose up pointers lead through her."""
        through, stretches = dict[int, int](), []
        for number, w in enumerate(starts):
            stretch = []
            while w != NOBODY and w not in through:
                through[w] = 0
                stretch.append(w)
                w = NOBODY if w == self._liar else self._outset.pointers[w]
            stretches.append((1 << number, [*stretch, w]))
        for bits, stretch in reversed(stretches):  # A later stretch can only end in an earlier one.
            for w in stretch[:-1]:
                bits = through[w] = through[w] | bits
            if stretch[-1] != NOBODY:
                through[stretch[-1]] |= bits
        return through

    def least_cost(self, marks: int = 0) -> Cost:
        """Of any exchange that has these marks."""
        if spare := self._spare & ~marks:
            return 0, not spare & self._listed_bits
        return self._listed + max((marks & self._turned_away_bits).bit_count(), 1), False

    def giving_up(self, place: int, limit: Cost, made: Callable[[list[int]], object]) -> Exchange | None:
        """The exchange of the partner at that place, if a better one comes and it costs less than `limit`.

        `made` is told the receivers of each new rotation.
        """
        outset, path, total = self._outset, list[Step](), 0
        leaves: dict[int, int] = {}  # for each receiver on the path, the number of the step that leaves her
        m = outset.proposer_at(self._liar, place)
        while step := self._step(m, place):
            if (more := total | step[2]) != total and self.least_cost(total := more) >= limit:
                break
            path.append(step)
            if (w := outset.choices[step[1]]) == self._liar:
                return self._exchange(path, total)
            if outset.cutoffs[w] == _NEVER:
                break
            if w in leaves:
                loop, path[leaves[w] :] = path[leaves[w] :], []
                made(receivers := self._rotate(loop))
                for w in receivers:
                    del leaves[w]
                m = path.pop()[0]  # Whoever led into the loop may no longer be good enough there.
            else:
                leaves[w] = len(path)
                m = outset.proposer_at(w, self._rotated[w].held[-1] if w in self._rotated else outset.cutoffs[w])
        return None

    def _step(self, m: int, given_up: int) -> Step | None:
        """He is rejected, and goes down his list to the first who would take him."""
        outset, liar, rotated, marks = self._outset, self._liar, self._rotated, 0
        choices, places, best_rejected = outset.choices, outset.places, outset.best_rejected
        for entry in range(self._entries.get(m, outset.entries[m]), outset.ends[m]):
            w, place = choices[entry], places[entry]
            if w == liar:
                if place < given_up:
                    return m, entry, marks
                if place != _NEVER:
                    marks |= self._turn_away(place)
            elif place < best_rejected[w]:  # Anyone worse changes nothing.
                past = rotated.get(w)
                if place < (past.held[-1] if past else outset.cutoffs[w]):
                    return m, entry, marks
                marks |= self._spoils.get(w, 0)
                if past and (needed := bisect_right(past.given_up, -place)):
                    marks |= past.marks[needed - 1]
        return None

    def _turn_away(self, place: int) -> int:
        if place not in self._turned_away:
            self._turned_away[place] = self._new_bit()
            self._turned_away_bits |= self._turned_away[place]
        return self._turned_away[place]

    def _new_bit(self) -> int:
        self._next_bit <<= 1
        return self._next_bit >> 1

    def _rotate(self, loop: list[Step]) -> list[int]:
        outset, receivers = self._outset, []
        self._rotations.append((marks := self._new_bit(), loop))
        for step in loop:
            marks |= step[2]
        for m, entry, _ in loop:
            self._entries[m] = entry
            receivers.append(w := outset.choices[entry])
            past = self._rotated.get(w) or self._rotated.setdefault(w, _Rotated(outset.held[w].copy()))
            past.given_up.append(-past.held.pop())
            past.marks.append(marks)
            insort(past.held, outset.places[entry])
        return receivers

    def _exchange(self, path: list[Step], marks: int) -> Exchange:
        steps = [*(step for bit, loop in self._rotations if bit & marks for step in loop), *path]
        spare = self._spare & ~marks
        return Exchange(
            self.least_cost(marks),
            {m: self._outset.choices[entry] for m, entry, _ in steps},
            self._outset.places[path[-1][1]],
            [place for place, bit in self._turned_away.items() if bit & marks],
            self._suitors[(spare & -spare).bit_length() - 1] if spare else NOBODY,
        )
