"""That a report is a gain, and that none drops fewer or there is none, by Theorems P and Q (proofs/gains.md)."""

from collections.abc import Mapping
from dataclasses import dataclass

from matchproof.market.lists import Ints
from matchproof.market.model import Market, Matching
from matchproof.market.profile import REFUSED
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.stability.nearby import Moves, Nearby, RefutedError, Truthful


@dataclass(frozen=True, eq=False)
class Confirmed:
    """What a report comes to. Partners are in her true order."""

    report: Ints
    moves: Moves
    dropped: int
    partners: list[int]
    truthful_partners: list[int]


class Judge:
    """`truthful` must be confirmed as the outcome of the true lists."""

    def __init__(self, market: Market, truthful: Matching, reorder_only: bool, deadline: Deadline) -> None:
        self._truthful, self._true_lists = Truthful(market, truthful), market.true_lists("gains")
        self._reorder_only, self._deadline = reorder_only, deadline

    def answer(self, w: int, report: Ints | None, moves: Moves, trials: Mapping[int, Moves]) -> Confirmed | None:
        """Her gain, or None if she has none. Raises RefutedError unless that answer is shown to be right."""
        gain = None if report is None else self._run(w, report, moves)
        if gain is not None and gain.dropped and self._reorder_only:
            raise RefutedError("the report drops someone, where only reordering is allowed")
        # Every gain that drops fewer than this must be ruled out.
        bound = gain.dropped if gain is not None else 1 if self._reorder_only else REFUSED
        if bound and bound > self._floor(w):
            for rank, partner in self._truthful.partners[w]:
                self._deadline.remaining()
                if partner not in trials:
                    raise RefutedError("giving up one of the partners was not tried")
                if self._cost_of_exchange(w, rank, partner, trials[partner]) < bound:
                    raise RefutedError("there is a gain" + " that drops fewer" * (gain is not None))
        return gain

    def _run(self, w: int, report: Ints, moves: Moves) -> Confirmed:
        """Confirm that deferred acceptance ends in these moves if she gives the report, and that she gains."""
        truthful, after = self._truthful, Nearby(self._truthful, w, moves)
        told = {m: place for place, m in enumerate(report.tolist())}
        if len(told) != len(report) or not 0 <= min(told, default=0) <= max(told, default=0) < len(truthful.partner):
            raise RefutedError("the report is not a list of distinct proposers")
        before = truthful.partners[w][::-1]
        now = sorted([*(pair for pair in before if pair[1] not in moves), *after.joining])
        if len(now) != len(before) or now == before or any(new > old for new, old in zip(now, before, strict=True)):
            raise RefutedError("the new partners are not a gain, seat by seat")
        if any(m not in told for _, m in now):
            raise RefutedError("the report leaves out a partner")
        if suitors := [m for m in self._suitors(w, after) if m in told]:
            first = min(suitors, key=told.__getitem__)
            if not self._is_full(w) or any(told[first] < told[m] for _, m in now):
                raise RefutedError("under the report, the liar is in a blocking pair")
            if after.leads_to_liar(first):
                raise RefutedError("the liar's pointer is on a cycle, so deferred acceptance ends elsewhere")
        after.require_no_cycle()
        dropped = sum(m not in told for m in self._true_lists[w])
        return Confirmed(report, moves, dropped, [m for _, m in now], [m for _, m in before])

    def _floor(self, w: int) -> int:
        """No gain drops fewer than this, by Theorem Q."""
        return 0 if self._may_reorder(w, Nearby(self._truthful, w, {})) else self._truthful.listed_suitors[w] + 1

    def _cost_of_exchange(self, w: int, rank: int, partner: int, moves: Moves) -> int:
        """The fewest dropped to exchange this partner for a better one, or REFUSED if none comes.

        The moves must be the outcome of listing only her other partners and those who are better than him.
        """
        after = Nearby(self._truthful, w, moves)
        if partner not in moves or after.left != 1 or len(after.joining) > 1:
            raise RefutedError("a trial does not give up its one partner")
        if any(other > rank for other, _ in after.joining) or any(other < rank for other, _ in after.new_suitors):
            raise RefutedError("a trial takes a worse proposer, or turns a better one away")
        if not after.joining:  # Every stable matching leaves her this seat empty, so the pointers do not matter.
            return REFUSED
        after.require_no_cycle()
        if self._may_reorder(w, after):
            return 0
        return self._truthful.listed_suitors[w] + sum(other != REFUSED for other, _ in after.new_suitors)

    def _may_reorder(self, w: int, after: Nearby) -> bool:
        """Whether one of Theorem J's reordering edges leads to the root."""
        return self._is_full(w) and not all(map(after.leads_to_liar, self._suitors(w, after)))

    def _is_full(self, w: int) -> bool:
        return len(self._truthful.partners[w]) == self._truthful.seats[w]

    def _suitors(self, w: int, after: Nearby) -> list[int]:
        return [*self._truthful.suitors[w], *(m for _, m in after.new_suitors)]
