"""What every run of deferred acceptance that ends in the target satisfies (proofs/optimum.md).

A proposer's last step is arriving at his target partner, or giving up. A receiver's best suitor is the one whom she
ranks highest among the suitors she lists. No suitor can push him out, so he leaves her only once her own partners
have all arrived and filled her.
"""

import numpy as np

from matchproof.market import limits
from matchproof.market.model import NOBODY, Market, Matching
from matchproof.verifier.sat.formula import FALSE, TRUE, Formula
from matchproof.verifier.search.profiles import TOO_LARGE


class LastSteps:
    """`best[w][s]` says that s is the best suitor of w, and `best[w][NOBODY]` that she lists no suitor."""

    def __init__(self, formula: Formula, market: Market, target: Matching) -> None:
        self._formula, count = formula, len(target)
        self.suitors: list[list[int]] = [[] for _ in range(len(market.receivers))]
        self.partners: list[list[int]] = [[] for _ in self.suitors]
        positions = market.target_positions(target)
        courting = market.proposer_lists.positions() < np.repeat(positions, market.proposer_lists.lengths())
        meetings = int(market.loads(target)[market.proposer_lists.items[courting]].sum())
        size = count * (count + len(self.suitors) + meetings)
        limits.require_within(size, limits.SEARCH_CLAUSES, "clauses for Z3", TOO_LARGE)
        for m, own in enumerate(target.tolist()):
            for w in market.proposer_lists[m][: positions[m]]:
                self.suitors[w].append(m)
            if own != NOBODY:
                self.partners[own].append(m)
        self._target: list[int] = target.tolist()
        self._full: list[bool] = (market.loads(target) == market.capacities).tolist()

        # Row m says how many of the others' last steps come before his: always 0 or more, and never all `count`.
        self._after = np.full((count, count + 1), FALSE, np.int32)
        self._after[:, 0] = TRUE
        steps = max(count - 1, 0)
        self._after[:, 1:count] = formula.variables(
            count * steps, lambda i: f"the last step of m{i // steps} comes after at least {i % steps + 1} others"
        ).reshape(count, steps)
        self.best = [
            {NOBODY: formula.variable(f"w{w} lists none of her suitors")}
            | {s: formula.variable(f"m{s} is the best suitor of w{w}") for s in suitors}
            for w, suitors in enumerate(self.suitors)
        ]
        self._hint_that_places_are_counted_in_order()
        for w in range(len(self.suitors)):
            self._someone_is_best(w)
            self._best_leaves_only_if_she_is_full(w)
            self._best_leaves_after_her_partners_come(w)
            self._hint_that_some_suitor_is_later(w)

    def _someone_is_best(self, w: int) -> None:
        self._formula.add(*self.best[w].values())

    def _best_leaves_only_if_she_is_full(self, w: int) -> None:
        for suitor in () if self._full[w] else self.suitors[w]:
            self._formula.add(-self.best[w][suitor])

    def _best_leaves_after_her_partners_come(self, w: int) -> None:
        suitors, count = self.suitors[w], len(self._after)
        best = np.repeat(np.array([self.best[w][suitor] for suitor in suitors], np.int32), count)
        for partner in self.partners[w]:
            arrival = np.tile(self._after[partner, :-1], len(suitors))
            self._formula.add_each(-best, -arrival, self._after[suitors, 1:].ravel())

    def _hint_that_places_are_counted_in_order(self) -> None:
        self._formula.add_each(-self._after[:, 2:-1].ravel(), self._after[:, 1:-2].ravel())

    def _hint_that_some_suitor_is_later(self, w: int) -> None:
        """It follows from the clauses above. Spelled out, it lets propagation alone run out of later steps."""
        nobody = np.full(len(self._after), self.best[w][NOBODY])
        for partner in self.partners[w]:
            self._formula.add_each(nobody, -self._after[partner, :-1], *self._after[self.suitors[w], 1:])

    def receivers_side_by_side(self) -> list[int]:
        """A hint: an order for sums that keeps a receiver near her suitors' partners. Any order is as sound."""
        order: list[int] = []
        seen, stack = {NOBODY}, [(NOBODY, iter(range(len(self.suitors))))]
        while stack:
            following = next((w for w in stack[-1][1] if w not in seen), None)
            if following is None:
                order.append(stack.pop()[0])
            else:
                seen.add(following)
                stack.append((following, iter([self._target[s] for s in self.suitors[following]])))
        return order[:-1]
