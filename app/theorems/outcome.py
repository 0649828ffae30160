"""What one task of a sweep found. It holds no timings, so that reruns can be compared."""

from collections import Counter
from typing import Any

from matchproof.market.formats.markets import market_document
from matchproof.market.model import Market, Matching
from matchproof.market.profile import Profile

# A kind and its parameters, as JSON values.
Task = list[Any]

# The rows that a task fills, each with its number of cases, or one of these.
Rows = dict[str, int]
SOME, PERHAPS = -1, -2


class Outcome:
    def __init__(self) -> None:
        self.cases: Counter[str] = Counter()
        self.tally: Counter[str] = Counter()
        self.counterexamples: dict[str, Any] = {}

    def record(
        self, row: str, holds: bool, market: Market, witness: Profile | None = None, weight: int = 1, **notes: Any
    ) -> None:
        """Count a case for a row of the table, and keep the row's first counterexample."""
        self.cases[row] += weight
        if not holds and row not in self.counterexamples:
            shown = market if witness is None else market.with_receiver_lists(witness.spelled_out())
            self.counterexamples[row] = {"market": market_document(shown), **notes}

    def document(self, task: Task) -> dict[str, Any]:
        parts = {"cases": self.cases, "tally": self.tally, "counterexamples": self.counterexamples}
        return {"task": task, **{key: dict(sorted(part.items())) for key, part in parts.items() if part}}


def target_in(market: Market) -> Matching:
    assert market.matching is not None
    return market.matching
