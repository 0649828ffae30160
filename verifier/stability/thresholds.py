"""Stability as clauses over threshold variables, with capacities.

For each pair who list each other, `A` says "he gets her or better" and `a`, which is the `A` of his
previous choice, "he gets better than her". A counter down her list gives `b`: "at least as many
proposers as she has seats rank above him and get no better than her". The clauses say
`A = a or not b`: he gets her unless he gets better or she is full of better. The models are exactly
the stable matchings (proofs/optimum.md).

The counters make most of the clauses where receivers have many seats. There, the pairs whose `a` or `b` these same
clauses make true outright may be left out.
"""

import numpy as np

from matchproof.market import limits
from matchproof.market.lists import Flags, Ints, Lists
from matchproof.market.model import NOBODY, Market, Matching
from matchproof.market.profile import REFUSED, Profile
from matchproof.verifier.sat.formula import FALSE, TRUE, Formula
from matchproof.verifier.stability.ranks import rank_lookup

_AT_EASE = 150_000  # Z3 loads and solves so many clauses in about a second.


def clause_estimate(market: Market) -> int:
    """An upper bound on the encoding's clauses that needs no look at the receivers' lists."""
    return _clauses(market.proposer_lists.items, market.capacities)


def _clauses(receivers: Ints, capacities: Ints) -> int:
    applicants = np.zeros(len(capacities), np.int64)
    np.add.at(applicants, receivers, 1)
    seats = np.minimum(capacities, np.maximum(applicants - 1, 0))
    return int((applicants * np.maximum(3, 2 + 4 * seats)).sum())


def _unsettled(proposers: Ints, receivers: Ints, ranks: Ints, capacities: Ints) -> Flags:
    """The pairs that are left after one round of unit propagation. They come in the proposers' order.

    `b` is true where she has a seatful of better proposers whose first pair she is. It is false where she has fewer
    better ones at all, and then `a` is true of all his later pairs.
    """
    order, first = np.lexsort((ranks, receivers)), np.diff(proposers, prepend=NOBODY) != 0
    queues = Lists.from_lengths(np.bincount(receivers, minlength=len(capacities)), order)
    his = Lists.from_lengths(np.bincount(proposers), np.arange(len(proposers)))

    def before(flags: Flags, lists: Lists) -> Ints:
        """For each pair, how many flagged ones stand before it in its list."""
        running, counts = np.append(0, np.cumsum(flags[lists.items])), np.empty(len(flags), np.int64)
        counts[lists.items] = running[:-1] - np.repeat(running[lists.starts[:-1]], lists.lengths())
        return counts

    sure_of_a_seat = before(np.ones(len(first), bool), queues) < capacities[receivers]
    return np.asarray((before(first, queues) < capacities[receivers]) & (before(sure_of_a_seat, his) == 0))


class StableMatchings:
    """A formula whose models are the stable matchings of a market under a profile. Evidence states it `whole`."""

    def __init__(self, market: Market, profile: Profile, whole: bool = False) -> None:
        limits.require_within(clause_estimate(market), limits.CLAUSES, "clauses for Z3", "use --engine direct")
        self.formula = Formula()
        lists = market.proposer_lists
        ranks = rank_lookup(profile, len(lists.items))(lists.owners(), lists.items)
        owners, seats, mutual = lists.owners(), market.capacities, np.flatnonzero(ranks != REFUSED)
        shrinking = not whole and seats.max(initial=0) > 1
        while shrinking and _clauses(lists.items[mutual], seats) > _AT_EASE:
            left = _unsettled(owners[mutual], lists.items[mutual], ranks[mutual], seats)
            mutual, shrinking = mutual[left], left.mean() < 0.99  # A round that does less is not worth its time.
        # One entry for each mutually acceptable pair, in the proposers' order.
        self._proposers, self._receivers = owners[mutual], lists.items[mutual]
        self._pairs = Lists.from_lengths(np.bincount(self._proposers, minlength=len(lists)), self._receivers)

        self.her_or_better = self.formula.variables(
            len(self._receivers), lambda i: f"m{self._proposers[i]} gets w{self._receivers[i]} or better"
        )
        self._better = np.where(self._pairs.positions() == 0, FALSE, self.her_or_better - 1)
        full_of_better = self._count_down_lists(ranks[mutual], market.capacities)
        self.formula.add_each(-self._better, self.her_or_better)
        self.formula.add_each(full_of_better, self.her_or_better)
        self.formula.add_each(-self.her_or_better, self._better, -full_of_better)

    def _count_down_lists(self, ranks: Ints, capacities: Ints) -> Ints:
        """Add each receiver's counter, and return the literal `b` of each pair."""
        order = np.lexsort((ranks, self._receivers))
        queues = Lists.from_lengths(np.bincount(self._receivers, minlength=len(capacities)), order)
        place, seats = queues.positions(), capacities[queues.owners()]
        # With a seat for every applicant she is never full of better ones, and needs no counter.
        width = np.where(seats < queues.lengths()[queues.owners()], seats, 0)
        grid = Lists.from_lengths(width, np.zeros(int(width.sum()), np.int32))
        row, level = grid.owners(), grid.positions() + 1
        cells = self.formula.variables(
            len(row),
            lambda i: (
                f"at least {level[i]} of those whom w{self._receivers[order[row[i]]]} ranks down to "
                f"m{self._proposers[order[row[i]]]} get no better than her"
            ),
        )
        top = place[row] == 0
        same_before = np.where(top, FALSE, cells - width[row])
        fewer_before = np.where(level == 1, TRUE, np.where(top, FALSE, cells - width[row] - 1))
        counted = -self._better[order[row]]
        self.formula.add_each(-same_before, cells)
        self.formula.add_each(-fewer_before, -counted, cells)
        self.formula.add_each(-cells, same_before, counted)
        self.formula.add_each(-cells, fewer_before)

        full = np.where(seats == 0, TRUE, FALSE)
        last = level == width[row]
        full[row[last]] = same_before[last]
        by_pair = np.empty_like(full)
        by_pair[order] = full
        return by_pair

    def literals_of(self, matching: Matching) -> list[int]:
        """Literals that all hold exactly when the model is `matching`."""
        chosen = np.flatnonzero(self._receivers == matching[self._proposers])
        if len(chosen) != (matching != NOBODY).sum():
            return [FALSE]
        last_of_unmatched = self._pairs.starts[1:][(matching == NOBODY) & (self._pairs.lengths() > 0)] - 1
        parts = (self.her_or_better[chosen], -self._better[chosen], -self.her_or_better[last_of_unmatched])
        literals: list[int] = np.concatenate(parts).tolist()
        return literals

    def require(self, matching: Matching) -> None:
        for literal in self.literals_of(matching):
            self.formula.add(literal)

    def exclude(self, matching: Matching) -> None:
        self.formula.add(*(-literal for literal in self.literals_of(matching)))

    def matching_in(self, true_variables: set[int]) -> Matching:
        true = list(true_variables)
        chosen = np.isin(self.her_or_better, true) & ~np.isin(self._better, true)
        matching = np.full(len(self._pairs), NOBODY, np.int32)
        matching[self._proposers[chosen]] = self._receivers[chosen]
        return matching
