"""The cheapest reports under which deferred acceptance ends in the target (proofs/liars.md).

It ends there if the target is stable and the up pointers have no cycle. So each receiver picks a pointer: by telling
the truth, by putting another suitor first, or by dropping her suitors. All must lead to nobody.
"""

import numpy as np

from matchproof.construct import suitors
from matchproof.construct.arborescence import ROOT, StuckError, cheapest_arborescence
from matchproof.construct.deferred_acceptance import standings
from matchproof.market.claims import Lying, Obstacle, PricedSets
from matchproof.market.lists import Ints, Lists
from matchproof.market.model import NOBODY, Market, Matching

_UNLISTED = 2**31 - 1
_TO_ROOT = np.array([ROOT])


class TrueLists:
    """Where the true lists lead. A place is counted from 1, and is _UNLISTED for someone whom she leaves out."""

    def __init__(self, market: Market, target: Matching) -> None:
        self.market, self.target, self.lists = market, target, market.true_lists("manipulation")
        count = len(self.lists)
        positions = market.target_positions(target)
        # Each proposer's list down to his partner, so that one pass finds every place that matters.
        routes = suitors.down_to(market, positions + (target != NOBODY))
        places = standings(routes, self.lists)
        places[places == 0] = _UNLISTED
        own = np.zeros(len(places), bool)
        own[routes.starts[1:][target != NOBODY] - 1] = True
        courted, suitors_places = routes.items[~own], places[~own]

        worst, best = np.zeros(count, np.int32), np.full(count, _UNLISTED, np.int32)
        np.maximum.at(worst, routes.items[own], places[own])
        np.minimum.at(best, courted, suitors_places)
        listed = best != _UNLISTED
        self.favourite = np.full(count, NOBODY)
        self.favourite[listed] = self.lists.items[self.lists.starts[:-1][listed] + best[listed] - 1]
        self.listed_suitors = np.bincount(courted[suitors_places != _UNLISTED], minlength=count)
        self.full = market.loads(target) == market.capacities
        self.blocks = listed & (~self.full | (best < worst))
        self.may_be_truthful = ~self.blocks & (worst != _UNLISTED)
        self.pointers = np.where(listed & (market.capacities > 0), np.append(target, ROOT)[self.favourite], ROOT)

        # Each entry of the true lists is marked 1 for a partner, -1 for a suitor, and otherwise 0.
        known = places != _UNLISTED
        self._marks = np.zeros(len(self.lists.items), np.int8)
        self._marks[self.lists.starts[routes.items[known]] + places[known] - 1] = np.where(own[known], 1, -1)
        self.unlisted_partners, self._unlisted_suitors = (
            Lists.from_pairs(routes.items[entries], np.searchsorted(routes.starts, entries, side="right") - 1, count)
            for entries in (np.flatnonzero(~known & own), np.flatnonzero(~known & ~own))
        )

    def marked(self, receiver: int) -> tuple[Ints, Ints]:
        stretch = slice(self.lists.starts[receiver], self.lists.starts[receiver + 1])
        return self.lists.items[stretch], self._marks[stretch]

    def suitors_of(self, receiver: int) -> Ints:
        """In her true order, with those whom she does not list last."""
        row, marks = self.marked(receiver)
        return np.concatenate((row[marks < 0], np.array(self._unlisted_suitors[receiver], np.int32)))

    def unsettled(self) -> Ints:
        """The receivers from whom the truth does not lead to nobody."""
        everyone = np.arange(len(self.lists))
        reached = np.append(np.where(self.may_be_truthful, self.pointers, everyone), ROOT)
        for _ in range(len(everyone).bit_length()):
            reached = reached[reached]
        return np.flatnonzero(reached[:-1] != ROOT)


def cheapest_reports(market: Market, target: Matching, lying: Lying) -> tuple[dict[int, Ints], PricedSets] | Obstacle:
    """The liars' lists with the proof that none are cheaper, or the reason that there are none."""
    truth = TrueLists(market, target)
    per_liar, per_drop = lying.weights(market)
    may_lie = lying.may_lie(len(truth.lists))
    courting: dict[int, Ints] = {}
    acts: dict[int, list[str]] = {}

    def bundles(w: int) -> list[tuple[int, Ints]]:
        ways = {"truth": (0, truth.pointers[w : w + 1])} if truth.may_be_truthful[w] else {}
        if may_lie[w]:
            courting[w], drops = truth.suitors_of(w), int(truth.listed_suitors[w])
            if not (drops and lying.reorder_only):
                ways["drop"] = (per_liar + per_drop * drops, _TO_ROOT)
            if drops and truth.full[w]:
                ways["reorder"] = (per_liar, target[courting[w]])
        acts[w] = list(ways)
        return list(ways.values())

    try:
        edges, sets = cheapest_arborescence(truth.unsettled(), len(truth.lists), bundles)
    except StuckError as stuck:
        first = stuck.nodes[0]
        pair = (int(truth.favourite[first]), first) if len(stuck.nodes) == 1 and truth.blocks[first] else None
        return Obstacle(stuck.nodes, pair)
    reports = {}
    for w, (bundle, place) in sorted(edges.items()):
        if acts[w][bundle] != "truth":
            chosen = NOBODY if acts[w][bundle] == "drop" else int(courting[w][place])
            reports[w] = least_change(*truth.marked(w), np.array(truth.unlisted_partners[w], np.int32), chosen)
    return reports, sets


def least_change(row: Ints, marks: Ints, unlisted: Ints, chosen: int) -> Ints:
    """Her true list, changed as little as puts her partners before `chosen` and him before her other suitors.

    `marks` are as in `TrueLists`, and `unlisted` are the partners whom she does not list. With NOBODY chosen, she
    drops her suitors.
    """
    if chosen == NOBODY:
        return np.concatenate((row[marks >= 0], unlisted))
    partners, courting = np.flatnonzero(marks > 0), np.flatnonzero(marks < 0)
    # Partners below a cut move up to it, and suitors above it move down to it. So does he, unless he is there.
    cuts = np.append(courting, max(courting[0], partners.max(initial=0) + 1))
    his = np.flatnonzero(row == chosen)
    place = int(his[0]) if len(his) else len(row)
    moves = np.searchsorted(courting, cuts) - np.searchsorted(partners, cuts) - (cuts >= place) * len(his)
    cut = int(cuts[moves.argmin()])
    sinking, rising = courting[(courting < cut) & (courting != place)], partners[partners >= cut]
    stays = np.ones(len(row), bool)
    stays[sinking] = stays[rising] = stays[his] = False
    return np.concatenate(
        (row[:cut][stays[:cut]], row[rising], unlisted, [chosen], row[sinking], row[cut:][stays[cut:]])
    )
