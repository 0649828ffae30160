"""The paper's Algorithms 1 and 2: rejection cycles, steered one proposal at a time.

Nothing here sees a proposer's list. Each routine is a generator that yields the proposer who must move
and is sent the receiver he tries next, so the same code serves `paper` and the online strategy.
"""

from collections.abc import Generator
from dataclasses import dataclass, field

Moves = Generator[int, int, None]


@dataclass
class Cycle:
    """What one run of Algorithm 1 decided."""

    trigger: int
    turned_away: list[int] = field(default_factory=list)  # by the trigger, who would blacklist them
    promotions: list[tuple[int, int]] = field(default_factory=list)  # a receiver and her new second choice
    movers: list[int] = field(default_factory=list)  # all of whom end with their target partners


class Steering:
    """A provisional matching on its way to the target. Both match the same participants."""

    def __init__(self, wanted: dict[int, int], held: dict[int, int]) -> None:
        """Both arguments map a receiver to a proposer."""
        self.wanted = wanted
        self.held = dict(held)
        self._destination = {proposer: receiver for receiver, proposer in wanted.items()}
        self.todo = {receiver: None for receiver in sorted(wanted) if held[receiver] != wanted[receiver]}
        self.cycles: list[Cycle] = []

    def run_cycle(self, trigger: int) -> Moves:
        """Algorithm 1: `trigger` rejects whom she holds, and everyone else until her own partner comes."""
        cycle = Cycle(trigger)
        self.cycles.append(cycle)
        self._mark_done(trigger, cycle)
        mover = self.held[trigger]  # Set before it is used; the paper has these two lines the other way round.
        cycle.turned_away.append(mover)
        while (receiver := (yield mover)) != trigger or mover != self.wanted[trigger]:
            if receiver == trigger:
                cycle.turned_away.append(mover)
            elif mover == self.wanted[receiver]:
                mover, self.held[receiver] = self.held[receiver], mover
            elif receiver in self.todo:
                # Merge her own cycle into this one, while that still costs no blacklist.
                cycle.promotions.append((receiver, mover))
                self._mark_done(receiver, cycle)
                mover, self.held[receiver] = self.held[receiver], mover
        self.held[trigger] = mover

    def run_all_cycles(self) -> Moves:
        """Algorithm 2, for when no receiver still in `todo` has rejected anyone."""
        for trigger in list(self.todo):
            if trigger in self.todo:
                yield from self.run_cycle(trigger)

    def _mark_done(self, receiver: int, cycle: Cycle) -> None:
        while receiver in self.todo:
            del self.todo[receiver]
            cycle.movers.append(self.held[receiver])
            receiver = self._destination[self.held[receiver]]
