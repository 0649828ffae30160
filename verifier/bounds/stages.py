"""Theorem Q: what any exchange of one partner must cost the liar, from a given list of rotations (proofs/gains.md).

The rotations are hints. Each is checked before it is made, and one that is missing can only leave a bound unshown.
"""

import heapq
from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence

from matchproof.market.model import NOBODY
from matchproof.market.profile import REFUSED
from matchproof.verifier.stability.nearby import RefutedError, Truthful


class Stage:
    """A stable matching in which the liar has her truthful partners. They must be taken from the worst up.

    Marks are bits. The lowest stand for her suitors' partners, and are set once that path is spoilt. Each of the others
    stands for a new suitor whom she lists.
    """

    def __init__(self, truthful: Truthful, liar: int) -> None:
        self._truthful, self._liar = truthful, liar
        starts = {truthful.partner[m] for m in truthful.suitors[liar]} if truthful.full[liar] else set()
        self._paths, self._spoilt_by = len(starts), self._paths_through(starts)
        self._new_suitors: dict[int, int] = {}
        self._entries: dict[int, int] = {}
        self._heaps: dict[int, list[tuple[int, int]]] = {}  # minus the rank, and the partner
        self._history: dict[int, list[tuple[int, int]]] = {}  # minus the rank given up in a rotation, and its marks

    def _paths_through(self, starts: set[int]) -> dict[int, int]:
        """For each receiver, the paths of up pointers that she is on. A path ends at the liar, or at nobody."""
        pointers: dict[int, int] = {}
        for w in starts:
            while w not in pointers and w not in (NOBODY, self._liar):
                pointers[w] = self._truthful.pointers[w]
                w = pointers[w]
        through = Counter({w: 1 << number for number, w in enumerate(starts)})
        waiting = Counter(pointers.values())
        ready = [w for w in pointers if not waiting[w]]
        for w in ready:
            through[head := pointers[w]] |= through[w]
            waiting[head] -= 1
            if not waiting[head] and head in pointers:
                ready.append(head)
        return through

    def rotate(self, receivers: Sequence[int], given_up: int) -> None:
        """Each receiver's worst partner moves on to the next. `given_up` is the liar's rank of the partner on trial."""
        truthful, marks, moves = self._truthful, 0, []
        if len(set(receivers)) < len(receivers) or self._liar in receivers:
            raise RefutedError("a rotation names a receiver twice, or names the liar")
        for w, following in zip(receivers, [*receivers[1:], *receivers[:1]], strict=True):
            if not (0 <= w < len(truthful.seats) and truthful.seats[w] and truthful.full[w]):
                raise RefutedError("a rotation names someone who has no worst partner to give up")
            entry, more = self._next_taker(m := self._worst(w)[1], given_up)
            if entry is None or truthful.choices[entry] != following:
                raise RefutedError("a rotation does not follow the down pointers")
            marks |= more
            moves.append((m, entry))
        for m, entry in moves:
            self._entries[m], w = entry, truthful.choices[entry]
            if w not in self._heaps:
                self._heaps[w], self._history[w] = truthful.partners[w].copy(), []
            self._history[w].append((heapq.heapreplace(self._heaps[w], (-truthful.ranks[entry], m))[0], marks))

    def require_cost(self, partner: int, given_up: int, bound: int) -> None:
        """Raise unless no better proposer comes for this partner, or she must drop `bound` to get him."""
        truthful, m, marks, seen = self._truthful, partner, self._spoilt_by.get(self._liar, 0), set()
        every_path = (1 << self._paths) - 1
        while True:
            entry, more = self._next_taker(m, given_up)
            marks |= more
            dropped = truthful.listed_suitors[self._liar] + (marks >> self._paths).bit_count()
            if entry is None or (marks & every_path == every_path and dropped >= bound):
                return
            if (w := truthful.choices[entry]) == self._liar:
                raise RefutedError("there is a gain that drops fewer than was claimed possible")
            if not truthful.full[w]:
                return
            if w in seen:
                raise RefutedError("a rotation is missing, so the bound is not shown")
            seen.add(w)
            m = self._worst(w)[1]

    def _worst(self, w: int) -> tuple[int, int]:
        return (self._heaps.get(w) or self._truthful.partners[w])[0]

    def _next_taker(self, m: int, given_up: int) -> tuple[int | None, int]:
        """The entry of the first below his partner who would take him, and the marks of his leaving."""
        truthful, liar, marks = self._truthful, self._liar, 0
        choices, ranks, favourite_rank = truthful.choices, truthful.ranks, truthful.favourite_rank
        for entry in range(self._entries.get(m, truthful.own_entries[m]), truthful.ends[m]):
            w, rank = choices[entry], ranks[entry]
            if w == liar:
                if rank < given_up:
                    return entry, marks
                if rank != REFUSED:
                    marks |= 1 << self._paths + self._new_suitors.setdefault(m, len(self._new_suitors))
            elif rank < favourite_rank[w]:
                if not truthful.full[w] or rank < -self._worst(w)[0]:
                    return entry, marks
                marks |= self._spoilt_by.get(w, 0)
                # The last rotation before which she held him or would have taken him.
                if w in self._history and (count := bisect_left(self._history[w], (1 - rank,))):
                    marks |= self._history[w][count - 1][1]
        return None, marks
