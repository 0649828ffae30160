"""The unknowns of a search: every receiver's order and blacklist."""

from collections.abc import Callable
from functools import partial

from matchproof.market import limits
from matchproof.market.lists import Lists
from matchproof.market.model import NOBODY, Market, Matching
from matchproof.verifier.sat.formula import TRUE, Formula
from matchproof.verifier.sat.orders import order_clauses, unknown_order
from matchproof.verifier.search.demands import Demands

TOO_LARGE = "exhaustive search is for small markets; force proves its own lower bound at any size"


class UnknownProfile:
    """A formula whose models are the profiles that meet some demands.

    Each receiver orders her applicants together with NOBODY, and blacklists those below NOBODY. Where she
    ranks someone who does not list her enters no condition of stability, so he has no place in her order,
    only a variable for whether she blacklists him.
    """

    def __init__(self, market: Market, target: Matching, demands: Demands) -> None:
        self.market, self.target = market, target
        proposer_count, receiver_count = len(market.proposers), len(market.receivers)
        lists = market.proposer_lists
        applicants = Lists.from_pairs(lists.items, lists.owners(), receiver_count)
        size = proposer_count * receiver_count + sum(order_clauses(n + 1) for n in applicants.lengths().tolist())
        limits.require_within(size, limits.SEARCH_CLAUSES, "clauses for Z3", TOO_LARGE)
        self.lists, self.applicants = lists.tolist(), applicants.tolist()
        self.formula = Formula()
        self.prefers = [
            unknown_order(self.formula, [NOBODY, *self.applicants[w]], partial(_meaning, w))
            for w in range(receiver_count)
        ]
        self.refuses = [
            [
                self.prefers[w].get((NOBODY, m)) or self.formula.variable(_meaning(w, NOBODY, m))
                for m in range(proposer_count)
            ]
            for w in range(receiver_count)
        ]
        self.variables = range(2, self.formula.variable_count + 1)
        self._totals: dict[int, Callable[[int], int]] = {}
        demands.impose(self.formula, self.refuses, target)

    def total_at_most(self, total: int) -> int:
        """A literal that holds exactly when the blacklists' combined size is at most `total`."""
        pairs = [literal for row in self.refuses for literal in row]
        if total >= len(pairs):
            return TRUE
        # Counters come in doubling sizes, so that a rising bound rebuilds them seldom.
        limit = 1 << max(total.bit_length(), 2)
        if limit not in self._totals:
            limits.require_within(4 * limit * len(pairs), limits.SEARCH_CLAUSES, "clauses for Z3", TOO_LARGE)
            self._totals[limit] = self.formula.counter(pairs, limit, "pairs are blacklisted")
        return -self._totals[limit](total + 1)

    def lists_in(self, true_variables: set[int]) -> list[list[int]]:
        """The receivers' lists in a model."""
        true = {variable if variable in true_variables else -variable for variable in self.variables}
        lists = []
        for prefers, refuses, applicants in zip(self.prefers, self.refuses, self.applicants, strict=True):
            above = {m: sum(prefers[k, m] in true for k in applicants if k != m) for m in applicants}
            accepted = [m for m, refusal in enumerate(refuses) if refusal not in true]
            lists.append(sorted(accepted, key=lambda m: above.get(m, len(applicants))))
        return lists


def _meaning(receiver: int, first: int, second: int) -> str:
    if first == NOBODY:
        return f"w{receiver} blacklists m{second}"
    return f"w{receiver} ranks m{first} above m{second}"
