"""The `run` level: blacklists under which some run of deferred acceptance could end in the target.

Its unknowns are each receiver's blacklist and her best suitor. `every_proposal.py` is the readable twin, which
orders all proposals and whole lists.
"""

from matchproof.market import limits
from matchproof.market.model import NOBODY, Market, Matching
from matchproof.verifier.sat import sums
from matchproof.verifier.sat.formula import FALSE, TRUE, Formula
from matchproof.verifier.search.demands import Demands
from matchproof.verifier.search.last_steps import LastSteps
from matchproof.verifier.search.profiles import TOO_LARGE

ASSUMES = (
    "Theorem F, proved in Coq: where deferred acceptance ends in the target, as it does if the target is forced, the "
    "proposers can be numbered so that each receiver's best suitor comes after that receiver's partners"
)


class UnknownRun:
    def __init__(self, market: Market, target: Matching, demands: Demands) -> None:
        self.formula = Formula()
        self._steps = steps = LastSteps(self.formula, market, target)
        everyone = range(len(target))
        self.refuses = [[FALSE] * len(target) for _ in steps.suitors]
        for w, suitors in enumerate(steps.suitors):
            # Blacklisting anyone but a suitor gains nothing, unless the demands ask for it.
            for m in everyone if demands.ask_for_blacklists else suitors:
                self.refuses[w][m] = self.formula.variable(f"w{w} blacklists m{m}")
            self._she_lists_her_partners(w)
            self._she_lists_her_best_suitor(w)
            self._with_no_best_she_lists_no_suitor(w)
        named = [literal for best in steps.best for literal in best.values()]
        self.variables = named + [literal for row in self.refuses for literal in row if literal != FALSE]
        self._total, self._counted = sums.count(self.formula, [], 0, ""), 0
        demands.impose(self.formula, self.refuses, target)

    def _she_lists_her_partners(self, w: int) -> None:
        for partner in self._steps.partners[w]:
            self.formula.add(-self.refuses[w][partner])

    def _she_lists_her_best_suitor(self, w: int) -> None:
        for suitor in self._steps.suitors[w]:
            self.formula.add(-self._steps.best[w][suitor], -self.refuses[w][suitor])

    def _with_no_best_she_lists_no_suitor(self, w: int) -> None:
        for suitor in self._steps.suitors[w]:
            self.formula.add(-self._steps.best[w][NOBODY], self.refuses[w][suitor])

    def total_at_most(self, total: int) -> int:
        """A literal that can hold exactly when the blacklists' combined size is at most `total`."""
        pairs = sum(len(self._counted_refusals(w)) for w in range(len(self.refuses)))
        if total >= pairs:
            return TRUE
        if total >= self._counted:
            self._counted = limit = total + 1
            limits.require_within(limit * pairs, limits.SEARCH_CLAUSES, "clauses for Z3", TOO_LARGE)
            sizes = [self._blacklist_size(w, limit) for w in self._steps.receivers_side_by_side()]
            self._total = sums.total(self.formula, sizes, limit, "the blacklists' sizes")
        return sums.at_most(self._total, total)

    def _counted_suitors(self, w: int) -> list[int]:
        return self._steps.suitors[w]

    def _counted_refusals(self, w: int) -> list[int]:
        return [literal for literal in self.refuses[w] if literal != FALSE]

    def _blacklist_size(self, w: int, limit: int) -> sums.Unary:
        size = sums.count(self.formula, self._counted_refusals(w), limit, f"the blacklist of w{w}")
        # A hint, which follows from the rest. With it, propagation sees who cannot afford to list no suitor.
        for reached in size[1 : len(self._counted_suitors(w)) + 1].tolist():
            self.formula.add(-self._steps.best[w][NOBODY], reached)
        return size

    def lists_in(self, true_variables: set[int]) -> list[list[int]]:
        """The receivers' lists in a model: her partners, then her best suitor, then the rest that she lists."""
        lists = []
        for partners, best, refuses in zip(self._steps.partners, self._steps.best, self.refuses, strict=True):
            named = [s for s, literal in best.items() if s != NOBODY and literal in true_variables]
            order = dict.fromkeys([*partners, *named, *range(len(refuses))])
            lists.append([m for m in order if refuses[m] not in true_variables])
        return lists
