"""The paper's own construction: the proofs of Theorems 4 and 6, step for step."""

from collections import Counter
from contextlib import suppress

from matchproof.construct import suitors
from matchproof.construct.nights import Night, nights
from matchproof.construct.rejection_cycles import Cycle, Moves, Steering
from matchproof.market.lists import Lists
from matchproof.market.model import NOBODY, Market, Matching
from matchproof.market.profile import REFUSED, Profile
from matchproof.market.progress import announce

_TOP = -REFUSED


def force_as_in_paper(market: Market, target: Matching) -> tuple[Profile, Counter[str]]:
    """The profile, and how often each branch of the proof was taken."""
    market.require_one_to_one("the paper's construction", "use --method optimal, which handles capacities")
    construction = _Construction(market, target)
    construction.run()
    return construction.profile(), construction.branches


class _Construction:
    def __init__(self, market: Market, target: Matching) -> None:
        self.market = market
        self.branches: Counter[str] = Counter()
        self.target: list[int] = target.tolist()
        self.wanted = {w: m for m, w in enumerate(self.target) if w != NOBODY}
        self.clock = 0  # Promotions and demotions take ever more extreme ranks from it.

        # A receiver's list matters only as far as it orders those who come to her: ranks[w][m].
        self.ranks: list[dict[int, int]] = [{} for _ in range(len(market.receivers))]
        # Each proposer's way to his partner, without the unmatched receivers, who refuse everyone.
        self.routes: list[list[int]] = []
        for proposer, courted in enumerate(suitors.courted(market, target).tolist()):
            for receiver in courted:
                self.ranks[receiver][proposer] = REFUSED
            own = [] if self.target[proposer] == NOBODY else [self.target[proposer]]
            self.routes.append([receiver for receiver in courted if receiver in self.wanted] + own)
        self.branches["unmatched receiver"] = len(self.ranks) - len(self.wanted)
        for receiver in self.wanted:
            self._start_list(receiver)

        held = _holdings(self._run(self.routes))
        self.steering = Steering(self.wanted, held)
        for receiver in self.steering.todo:
            self._promote(receiver, held[receiver])
        self.start = {m: self.routes[m].index(w) + 1 for w, m in held.items()}

    def _start_list(self, receiver: int) -> None:
        """The induction base: her partner first, the unmatched last, and otherwise her true order."""
        ranks, true_lists = self.ranks[receiver], self.market.receiver_lists
        true_order = [] if true_lists is None else [m for m in true_lists[receiver] if m in ranks]
        order = sorted(dict.fromkeys([*true_order, *ranks]), key=lambda m: self.target[m] == NOBODY)
        ranks.update((proposer, rank) for rank, proposer in enumerate(order))
        ranks[self.wanted[receiver]] = _TOP

    def run(self) -> None:
        self._use_unmatched_proposers()
        todo = self.steering.todo
        # One run dates every step: the proof's closing note shows that later runs agree with it so far.
        last_night: dict[int, int] = {}
        last_rejected: dict[int, int] = {}
        for number, night in enumerate(self._run(self.routes)):
            last_night.update((receiver, number) for _, receiver in night.proposals)
            last_rejected.update((receiver, proposer) for proposer, receiver in night.rejections)
        if not todo.keys() & last_rejected.keys():
            self.branches["algorithm 2"] += 1
            for cycle in self._drive(self.steering.run_all_cycles()):
                self._blacklist_at_trigger(cycle)
        for trigger in sorted(todo, key=lambda receiver: -last_night[receiver]):
            if trigger not in todo:
                continue
            announce("following the paper's induction", len(self.wanted) - len(todo), len(self.wanted))
            if trigger in last_rejected:
                self._merge_into_run(trigger, last_rejected[trigger])
            else:
                self.branches["first case"] += 1
                self._blacklist_at_trigger(*self._drive(self.steering.run_cycle(trigger)))

    def _use_unmatched_proposers(self) -> None:
        """Theorem 6's first steps: an unmatched proposer sets a cycle off for nothing."""
        for proposer, route in enumerate(self.routes):
            if self.target[proposer] == NOBODY:
                for receiver in route:
                    if receiver in self.steering.todo:
                        self.branches["unmatched proposer"] += 1
                        self._drive(self.steering.run_cycle(receiver))
                        self._promote(receiver, proposer)

    def _blacklist_at_trigger(self, cycle: Cycle) -> None:
        self.ranks[cycle.trigger].update(dict.fromkeys(cycle.turned_away, REFUSED))

    def _merge_into_run(self, trigger: int, rival: int) -> None:
        """The induction's second case: she keeps `rival`, the last she rejected, until her cycle is over."""
        self.branches["second case"] += 1
        paused = list(self.routes)
        paused[rival] = paused[rival][: paused[rival].index(trigger) + 1]
        held_meanwhile = _holdings(self._run(paused))
        unsettled = set(self.steering.todo)
        (cycle,) = self._drive(self.steering.run_cycle(trigger))
        self._promote(trigger, rival)
        for mover in cycle.movers:
            for receiver in self.routes[mover][self.start[mover] : -1]:
                if receiver in unsettled:
                    continue
                ranks = self.ranks[receiver]
                if receiver not in held_meanwhile:
                    self.branches["blacklist at the empty window"] += 1
                    ranks[mover] = REFUSED
                elif ranks[mover] < ranks[held_meanwhile[receiver]]:
                    self.branches["demotion"] += 1
                    self.clock += 1
                    ranks[mover] = len(self.target) + self.clock

    def _drive(self, moves: Moves) -> list[Cycle]:
        """Play the proposers' part in `moves`, and make the promotions that its cycles call for."""
        already = len(self.steering.cycles)
        upcoming: dict[int, int] = {}
        with suppress(StopIteration):
            mover = next(moves)
            while True:
                place = upcoming.get(mover, self.start[mover])
                upcoming[mover] = place + 1
                mover = moves.send(self.routes[mover][place])
        cycles = self.steering.cycles[already:]
        for cycle in cycles:
            for receiver, proposer in cycle.promotions:
                self.branches["merged cycle"] += 1
                self._promote(receiver, proposer)
        return cycles

    def _promote(self, receiver: int, proposer: int) -> None:
        self.clock += 1
        self.ranks[receiver][proposer] = -self.clock

    def _run(self, routes: list[list[int]]) -> list[Night]:
        return list(nights(routes, [ranks.__getitem__ for ranks in self.ranks], [1] * len(self.ranks)))

    def profile(self) -> Profile:
        heads = [sorted((m for m in ranks if ranks[m] != REFUSED), key=ranks.__getitem__) for ranks in self.ranks]
        blacklists = [[m for m in ranks if ranks[m] == REFUSED] for ranks in self.ranks]
        return Profile.compact(Lists.of(heads), Lists.of(blacklists), self.market.receiver_lists, len(self.target))


def _holdings(run: list[Night]) -> dict[int, int]:
    """Whom each receiver holds when the run ends."""
    pairs: set[tuple[int, int]] = set()
    for night in run:
        pairs.update(night.proposals)
        pairs.difference_update(night.rejections)
    return {receiver: proposer for proposer, receiver in pairs}
