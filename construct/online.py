"""Theorem 11's strategy: the receivers answer one proposal at a time and say who moves next."""

from collections.abc import Sequence

from matchproof.construct.rejection_cycles import Moves, Steering
from matchproof.market.lists import Lists
from matchproof.market.profile import Profile


class OnlineRun:
    """Steers to a perfect `target`, given distinct first choices. The caller keeps proposers to the rules."""

    def __init__(self, target: Sequence[int]) -> None:
        self._wanted = {receiver: proposer for proposer, receiver in enumerate(target)}
        self.first_comers: dict[int, int] = {}
        self._steering = Steering({}, {})
        self._moves = self._play()
        self.mover = next(self._moves, None)

    def _play(self) -> Moves:
        for proposer in range(len(self._wanted)):
            self.first_comers[(yield proposer)] = proposer
        self._steering = Steering(self._wanted, self.first_comers)
        yield from self._steering.run_all_cycles()

    def propose(self, receiver: int) -> None:
        try:
            self.mover = self._moves.send(receiver)
        except StopIteration:
            self.mover = None

    def profile(self) -> Profile:
        """The fixed lists that agree with every answer given."""
        cycles, count = self._steering.cycles, len(self._wanted)
        refused = {cycle.trigger: cycle.turned_away for cycle in cycles}
        promoted = dict(promotion for cycle in cycles for promotion in cycle.promotions)
        heads = [
            [self._wanted[w]]
            if w in refused
            else list(dict.fromkeys([self._wanted[w], promoted.get(w, self._wanted[w]), self.first_comers[w]]))
            for w in range(count)
        ]
        return Profile.compact(Lists.of(heads), Lists.of([refused.get(w, []) for w in range(count)]), None, count)
