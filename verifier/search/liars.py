"""The `run` level for receivers who have true lists: all reports with which a coalition could reach the target.

The total counts only those whom a receiver drops from her true list.
"""

from collections.abc import Iterator

import numpy as np

from matchproof.market.claims import Lying
from matchproof.market.errors import DisagreementError
from matchproof.market.lists import Lists
from matchproof.market.model import NOBODY, Market, Matching
from matchproof.market.profile import Profile
from matchproof.verifier.sat import sums
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.sat.formula import FALSE
from matchproof.verifier.search.demands import Demands
from matchproof.verifier.search.run_level import UnknownRun
from matchproof.verifier.search.searcher import bisect
from matchproof.verifier.stability.reports import Outcome, outcome_of


class UnknownReports(UnknownRun):
    def __init__(self, market: Market, target: Matching, lying: Lying, most_liars: int | None) -> None:
        super().__init__(market, target, Demands())
        self._truth = market.true_lists("a search for liars").tolist()
        may_lie = lying.may_lie(len(self._truth))
        self._lies = [self.formula.variable(f"w{w} lies") if may else FALSE for w, may in enumerate(may_lie)]
        self.variables += [literal for literal in self._lies if literal != FALSE]
        for w in range(len(self._truth)):
            self._without_a_lie_her_list_is_true(w)
        if most_liars is not None:
            lies = [self._lies[w] for w in self._steps.receivers_side_by_side()]
            self.formula.add(sums.at_most(sums.count(self.formula, lies, most_liars + 1, "the liars"), most_liars))

    def _without_a_lie_her_list_is_true(self, w: int) -> None:
        order, steps = self._truth[w], self._steps
        best = next((m for m in order if m in steps.best[w]), NOBODY)
        self.formula.add(self._lies[w], steps.best[w][best])
        for suitor in steps.suitors[w]:
            self.formula.add(self._lies[w], self.refuses[w][suitor] * (-1 if suitor in order else 1))
        # In a run that ends in the target she lists each partner, and keeps him over every suitor.
        if not set(steps.partners[w]) <= set(order if best == NOBODY else order[: order.index(best)]):
            self.formula.add(self._lies[w])

    def _counted_suitors(self, w: int) -> list[int]:
        return [suitor for suitor in self._steps.suitors[w] if suitor in self._truth[w]]

    def _counted_refusals(self, w: int) -> list[int]:
        return [self.refuses[w][suitor] for suitor in self._counted_suitors(w)]

    def lists_in(self, true_variables: set[int]) -> list[list[int]]:
        lists = []
        for w, (order, true) in enumerate(zip(super().lists_in(true_variables), self._truth, strict=True)):
            kept = {*true, *self._steps.partners[w], *self._steps.suitors[w]}
            lists.append([m for m in order if m in kept] if self._lies[w] in true_variables else true)
        return lists


class LiarSearcher:
    def __init__(
        self, market: Market, target: Matching, lying: Lying, most_liars: int | None, deadline: Deadline
    ) -> None:
        from matchproof.verifier.sat.solver import Solver

        self._market, self._target, self._deadline = market, target, deadline
        self._may_lie, self._most_liars = lying.may_lie(len(market.receivers)), most_liars
        self._unknown = UnknownReports(market, target, lying, most_liars)
        self._solver = Solver(self._unknown.formula)

    def outcome(self, profile: Profile) -> Outcome:
        return outcome_of(
            self._market, self._target, {w: np.array(row, int) for w, row in enumerate(profile.heads.tolist())}
        )

    def cost(self, profile: Profile) -> int:
        return self.outcome(profile).dropped

    def find(self, at_most: int | None = None) -> Profile | None:
        """Rechecked reports that drop at most this many, or None if there are none."""
        unknown = self._unknown
        if not self._solver.satisfiable(self._deadline, [] if at_most is None else [unknown.total_at_most(at_most)]):
            return None
        profile = Profile.explicit(
            Lists.of(unknown.lists_in(self._solver.true_among(unknown.variables))), len(self._target)
        )
        outcome = self.outcome(profile)
        bounds = ((len(outcome.liars), self._most_liars), (outcome.dropped, at_most))
        within = self._may_lie[outcome.liars].all() and all(most is None or found <= most for found, most in bounds)
        if not (outcome.reaches_target and within):
            raise DisagreementError("reports that the search found fail their recheck")
        return profile

    def narrow(self) -> Iterator[tuple[int, Profile | None]]:
        return bisect(self.find, self.cost)
