"""That a report is a gain, and that none drops fewer or there is none, by Theorems P and Q (proofs/gains.md)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from matchproof.market.lists import Ints
from matchproof.market.model import Market, Matching
from matchproof.market.profile import REFUSED
from matchproof.verifier.bounds.stages import Stage
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.stability.nearby import Moves, Nearby, RefutedError, Truthful

Rotations = Mapping[int, Sequence[Sequence[int]]]  # by partner, each as its receivers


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

    def answer(self, w: int, report: Ints | None, moves: Moves, rotations: Rotations) -> Confirmed | None:
        """Her gain, or None if she has none. Raises RefutedError unless that answer is shown to be right."""
        gain = None if report is None else self._run(w, report, moves)
        if gain is not None and gain.dropped and self._reorder_only:
            raise RefutedError("the report drops someone, where only reordering is allowed")
        # Every gain that drops fewer than this must be ruled out.
        if bound := gain.dropped if gain is not None else 1 if self._reorder_only else REFUSED:
            stage = Stage(self._truthful, w)
            for minus_rank, partner in self._truthful.partners[w]:
                self._deadline.remaining()
                for receivers in rotations.get(partner, ()):
                    stage.rotate(receivers, -minus_rank)
                stage.require_cost(partner, -minus_rank, bound)
        return gain

    def _run(self, w: int, report: Ints, moves: Moves) -> Confirmed:
        """Confirm that deferred acceptance ends in these moves if she gives the report, and that she gains."""
        truthful, after = self._truthful, Nearby(self._truthful, w, moves)
        told = {m: place for place, m in enumerate(report.tolist())}
        if len(told) != len(report) or not 0 <= min(told, default=0) <= max(told, default=0) < len(truthful.partner):
            raise RefutedError("the report is not a list of distinct proposers")
        before = [(-minus_rank, m) for minus_rank, m in reversed(truthful.partners[w])]
        now = sorted([*(pair for pair in before if pair[1] not in moves), *after.joining])
        if len(now) != len(before) or now == before or any(new > old for new, old in zip(now, before, strict=True)):
            raise RefutedError("the new partners are not a gain, seat by seat")
        if any(m not in told for _, m in now):
            raise RefutedError("the report leaves out a partner")
        if suitors := [m for m in (*truthful.suitors[w], *after.new_suitors) if m in told]:
            first = min(suitors, key=told.__getitem__)
            if not truthful.full[w] or any(told[first] < told[m] for _, m in now):
                raise RefutedError("under the report, the liar is in a blocking pair")
            if after.leads_to_liar(first):
                raise RefutedError("the liar's pointer is on a cycle, so deferred acceptance ends elsewhere")
        after.require_no_cycle()
        dropped = sum(m not in told for m in self._true_lists[w])
        return Confirmed(report, moves, dropped, [m for _, m in now], [m for _, m in before])
