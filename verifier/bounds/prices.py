"""The lower bound on lying: nested sets of receivers with prices, checked by counting (proofs/liars.md)."""

from dataclasses import dataclass

import numpy as np

from matchproof.market.claims import Lying, PricedSets
from matchproof.market.lists import Flags, Ints
from matchproof.market.model import NOBODY, Market, Matching
from matchproof.market.profile import REFUSED, Profile
from matchproof.verifier.stability.ranks import rank_lookup


class InvalidSetsError(ValueError):
    """The sets prove nothing."""


@dataclass(frozen=True, eq=False)
class Options:
    """What each receiver can do in any reports that end in the target, and where she then points."""

    may_tell_truth: Flags
    true_pointer: Ints
    may_reorder: Flags  # She then points to the partner of any suitor.
    may_drop: Flags  # She then points to nobody.
    drops: Ints
    courted: Ints  # with `suitors_partners`, an entry for each suitor of each receiver
    suitors_partners: Ints

    @classmethod
    def of(cls, market: Market, target: Matching, lying: Lying) -> "Options":
        choices, count = market.proposer_lists, len(market.receivers)
        rank_of = rank_lookup(Profile.explicit(market.true_lists("manipulation"), len(target)), len(choices.items))
        matched = np.flatnonzero(target != NOBODY)
        worst = np.full(count, -1, np.int32)
        np.maximum.at(worst, target[matched], rank_of(matched, target[matched]))
        counts = market.target_positions(target)
        suitors = np.repeat(np.arange(len(target)), counts)
        courted = choices.items[
            np.arange(len(suitors)) + np.repeat(choices.starts[:-1] - counts.cumsum() + counts, counts)
        ]
        ranks = rank_of(suitors, courted)
        best = np.full(count, REFUSED, np.int32)
        np.minimum.at(best, courted, ranks)
        favourites = np.flatnonzero((ranks == best[courted]) & (ranks != REFUSED))
        pointer = np.full(count, NOBODY)
        pointer[courted[favourites]] = target[suitors[favourites]]
        pointer[market.capacities == 0] = NOBODY
        full, may_lie = market.loads(target) == market.capacities, lying.may_lie(count)
        drops = np.bincount(courted[ranks != REFUSED], minlength=count)
        drops[market.capacities == 0] = 0  # With no seats she turns everyone away, listed or not.
        truthful = (worst < best) & (full | (best == REFUSED))
        may_drop = may_lie & (drops == 0) if lying.reorder_only else may_lie
        return cls(truthful, pointer, may_lie & full & (drops > 0), may_drop, drops, courted, target[suitors])


def is_stuck(options: Options, receivers: list[int]) -> bool:
    """Whether the set is nonempty and no member can point out of it."""
    inside = np.zeros(len(options.drops) + 1, bool)  # The extra last place answers for NOBODY.
    inside[receivers] = True
    leaves = options.may_drop | (options.may_tell_truth & ~inside[options.true_pointer])
    leaves[options.courted[options.may_reorder[options.courted] & ~inside[options.suitors_partners]]] = True
    return bool(receivers) and not leaves[receivers].any()


def least_cost(options: Options, sets: PricedSets, per_liar: int, per_drop: int) -> int:
    """The sum of the prices, once it is confirmed that no pointer costs less than the sets that it leaves."""
    nesting = _Nesting(sets, len(options.drops))
    place = nesting.places
    low, high = place[:-1].copy(), place[:-1].copy()
    np.minimum.at(low, options.courted, heads := place[options.suitors_partners])
    np.maximum.at(high, options.courted, heads)
    truly, outside = place[options.true_pointer], np.full(len(low), place[NOBODY])
    for allowed, cost, reach in (
        (options.may_tell_truth, 0, (truly, truly)),
        (options.may_reorder, per_liar, (low, high)),
        (options.may_drop, per_liar + per_drop * options.drops, (outside, outside)),
    ):
        if (allowed & (nesting.left_behind(*reach) > cost)).any():
            raise InvalidSetsError("a receiver can leave some sets for less than their prices")
    return sum(sets.prices)


class _Nesting:
    """The sets, inside one more that has no price. Receivers get places such that each set is a stretch of them."""

    def __init__(self, sets: PricedSets, receiver_count: int) -> None:
        top = len(sets.prices)
        parents = [top if parent == -1 else parent for parent in sets.parents]
        if any(not number < parent < top for number, parent in enumerate(sets.parents) if parent != -1):
            raise InvalidSetsError("a set must come before the one that it is within")
        if any(price < 0 for price in sets.prices) or sum(sets.prices) >= 2**62:
            raise InvalidSetsError("a price is negative or absurdly high")
        self._homes, sizes = np.full(receiver_count + 1, top), [1] * (top + 1)
        for number, (members, parent) in enumerate(zip(sets.members, parents, strict=True)):
            if not members and sizes[number] == 1:
                raise InvalidSetsError("a set is empty")
            if (self._homes[members] != top).any():
                raise InvalidSetsError("a receiver is named by two sets")
            self._homes[members] = number
            sizes[parent] += sizes[number]
        starts, taken, depths = [0] * (top + 1), [1] * (top + 1), [0] * (top + 1)
        for number, parent in reversed(list(enumerate(parents))):
            starts[number] = starts[parent] + taken[parent]
            taken[parent] += sizes[number]
            depths[number] = depths[parent] + sets.prices[number]
        self._starts, self._depths = np.array(starts), np.array(depths, np.int64)
        self._ends, self.places = self._starts + sizes, self._starts[self._homes]
        self._jumps = [np.array([*parents, top])]
        while (self._jumps[-1] != top).any():
            self._jumps.append(self._jumps[-1][self._jumps[-1]])

    def left_behind(self, low: Ints, high: Ints) -> Ints:
        """For each receiver, the price of her sets that do not hold all the places from her `low` to her `high`."""

        def holds(numbers: Ints) -> Flags:
            return np.asarray((self._starts[numbers] <= low) & (high < self._ends[numbers]))

        homes = outermost = self._homes[:-1]
        for jump in reversed(self._jumps):
            outermost = np.where(holds(jump[outermost]), outermost, jump[outermost])
        return np.where(holds(homes), 0, self._depths[homes] - self._depths[self._jumps[0][outermost]])
