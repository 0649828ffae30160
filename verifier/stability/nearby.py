"""Theorem A for a matching that is given as a few moves from the truthful outcome (proofs/gains.md).

Nobody proposes here. The moves are believed only as far as they leave the matching stable and the up pointers without
a cycle, and only the receivers whom they touch need a second look.
"""

from collections import Counter
from collections.abc import Mapping

import numpy as np

from matchproof.market.lists import Lists
from matchproof.market.model import NOBODY, Market, Matching
from matchproof.market.profile import REFUSED
from matchproof.verifier.stability.ranks import rank_lookup
from matchproof.verifier.stability.reports import reported_profile

Moves = Mapping[int, int]  # each mover's new receiver, or NOBODY
Ranked = tuple[int, int]  # a receiver's true rank of a proposer, and the proposer


class RefutedError(ValueError):
    """What was claimed does not hold, or was not shown."""


class Truthful:
    """The outcome of the true lists, which the caller has confirmed to be the proposers' best stable matching."""

    def __init__(self, market: Market, matching: Matching) -> None:
        lists, count = market.proposer_lists, len(market.receivers)
        owners, own = lists.owners(), lists.starts[:-1] + market.target_positions(matching)
        ranks = rank_lookup(reported_profile(market, {}), len(owners))(owners, lists.items)
        ranks[market.capacities[lists.items] == 0] = REFUSED  # With no seats she turns everyone away.
        self.choices, self.ranks = lists.items.data, ranks.data
        self.own_entries: list[int] = own.tolist()
        self.ends: list[int] = lists.starts[1:].tolist()
        self.partner: list[int] = matching.tolist()
        self.seats: list[int] = market.capacities.tolist()
        self.full: list[bool] = (market.loads(matching) == market.capacities).tolist()

        matched = np.flatnonzero(matching != NOBODY)
        # Each receiver's partners, worst first. Each stands after minus his rank, so that the list is a heap.
        self.partners: list[list[tuple[int, int]]] = [[] for _ in range(count)]
        for pair in sorted(zip((-ranks[own[matched]]).tolist(), matched.tolist(), strict=True)):
            self.partners[self.partner[pair[1]]].append(pair)

        courting = np.flatnonzero(np.arange(len(owners)) < own[owners])
        self.suitors = Lists.from_pairs(lists.items[courting], owners[courting], count)
        listed = courting[ranks[courting] != REFUSED]
        self.listed_suitors: list[int] = np.bincount(lists.items[listed], minlength=count).tolist()
        best = np.full(count, REFUSED, np.int32)
        np.minimum.at(best, lists.items[listed], ranks[listed])
        favourites, winners = np.full(count, NOBODY), listed[ranks[listed] == best[lists.items[listed]]]
        favourites[lists.items[winners]] = owners[winners]
        self.favourite_rank: list[int] = best.tolist()
        self.favourite: list[int] = favourites.tolist()
        self.pointers: list[int] = np.append(matching, NOBODY)[favourites].tolist()


class Nearby:
    """The matching after `moves`, each down the mover's list. It raises unless all but the liar keep it stable."""

    def __init__(self, truthful: Truthful, liar: int, moves: Moves) -> None:
        self._truthful, self._liar, self._moves = truthful, liar, moves
        self.new_suitors: list[int] = []  # of the liar
        self._favourites: dict[int, Ranked] = {}  # of the others, where they have changed
        self._ends = {liar: liar, NOBODY: NOBODY}
        joining: dict[int, list[Ranked]] = {}
        for m, w in moves.items():
            if (rank := self._move(m, w)) is not None:
                joining.setdefault(w, []).append((rank, m))
        leaving = Counter(truthful.partner[m] for m in moves)
        self.joining = joining.get(liar, [])
        for w in {*joining, *leaving, *self._favourites} - {liar}:
            self._require_stable(w, joining.get(w, []), leaving[w])

    def _move(self, m: int, to: int) -> int | None:
        """Make him a suitor of all whom he passes, and return his new receiver's rank of him."""
        truthful, favourites = self._truthful, self._favourites
        if not 0 <= m < len(truthful.partner) or truthful.partner[m] in (NOBODY, to):
            raise RefutedError("a mover has no partner to leave, or stays")
        choices, ranks, before = truthful.choices, truthful.ranks, truthful.favourite_rank
        for entry in range(truthful.own_entries[m], truthful.ends[m]):
            w, rank = choices[entry], ranks[entry]
            if w == to:
                return rank
            if w == self._liar:
                self.new_suitors.append(m)
            elif rank < before[w] and (w not in favourites or rank < favourites[w][0]):
                favourites[w] = (rank, m)
        if to != NOBODY:
            raise RefutedError("a mover does not move down the list")
        return None

    def _require_stable(self, w: int, joining: list[Ranked], left: int) -> None:
        truthful = self._truthful
        free = truthful.seats[w] - len(truthful.partners[w]) - len(joining) + left
        worst = max(joining)[0] if joining else -1
        for minus_rank, m in truthful.partners[w]:
            if m not in self._moves:
                worst = max(worst, -minus_rank)
                break
        if free < 0 or worst == REFUSED:
            raise RefutedError("a receiver is over-full, or does not list a partner")
        best = self._favourites[w][0] if w in self._favourites else truthful.favourite_rank[w]
        if best != REFUSED and (free or best < worst):
            raise RefutedError("a pair blocks the matching")

    def leads_to_liar(self, proposer: int) -> bool:
        """Whether the up pointers lead from his partner to the liar, and not to nobody."""
        passed: set[int] = set()
        w = self._partner_of(proposer)
        while w not in self._ends:
            if w in passed:
                raise RefutedError("the up pointers have a cycle, so deferred acceptance ends elsewhere")
            passed.add(w)
            w = self._partner_of(self._favourites[w][1] if w in self._favourites else self._truthful.favourite[w])
        self._ends.update(dict.fromkeys(passed, self._ends[w]))
        return self._ends[w] == self._liar

    def require_no_cycle(self) -> None:
        """Apart from one through the liar. A pointer that has changed leads to a mover's partner."""
        for m in self._moves:
            self.leads_to_liar(m)

    def _partner_of(self, m: int) -> int:
        return NOBODY if m == NOBODY else self._moves.get(m, self._truthful.partner[m])
