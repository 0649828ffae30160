"""A search for a run in which no receiver divorces twice, where the paper's lemma finds none.

A run is a sequence of choices: who moves on when two proposers meet, and who divorces when none do. The search goes
depth first, tries the likeliest choice first, and gives up after a number of steps that covers any small market.
"""

import random
from collections.abc import Iterator
from itertools import accumulate

from matchproof.construct import suitors
from matchproof.market.claims import DivorceClaim, DivorcePlan, Strategy
from matchproof.market.lists import Lists
from matchproof.market.model import NOBODY, Market, Matching
from matchproof.market.profile import Profile

_SPARE_STEPS, _SPARE_SEASONS = 50_000, 2000


def one_divorce_each(market: Market, target: Matching) -> DivorceClaim | None:
    """As the paper remarks, a matched receiver whom an unmatched proposer lists is spared, if that can be done."""
    lists, partners = market.proposer_lists.tolist(), target.tolist()
    helped = {w for choices, own in zip(lists, partners, strict=True) if own == NOBODY for w in choices}
    spared = helped.intersection(partners)
    return _search(market, target, spared) or (_search(market, target, set()) if spared else None)


def _search(market: Market, target: Matching, spared: set[int]) -> DivorceClaim | None:
    run = _Run(market, target, spared)
    steps = _SPARE_STEPS + 2 * run.remaining
    options, seen = [iter(run.options())], set()
    while run.remaining and options and steps and run.seasons_tried < _SPARE_SEASONS + len(market.receivers):
        steps -= 1
        if (mover := next(options[-1], None)) is None:
            options.pop()
            if options:
                run.undo()
            continue
        run.move(mover)
        if run.fingerprint in seen:
            run.undo()
        else:
            seen.add(run.fingerprint)
            options.append(iter(run.options()))
    return None if run.remaining else run.claim(market, target)


class _Run:
    def __init__(self, market: Market, target: Matching, spared: set[int]) -> None:
        partners, courted = target.tolist(), suitors.courted(market, target).tolist()
        self._routes = [[*route, own] for route, own in zip(courted, partners, strict=True)]
        self._places = [0] * len(partners)
        self._wanted = {NOBODY, *partners}
        self._excused = set(spared)
        # By place on his route, how many unmatched receivers a proposer has yet to leave.
        self._awaiting = [list(accumulate(w not in self._wanted for w in route[::-1]))[::-1] for route in self._routes]
        self._at: list[list[int]] = [[] for _ in range(len(market.receivers) + 1)]
        self._to_leave = [0] * len(self._at)
        self._crowded: set[int] = set()
        self._moves: list[tuple[int, int, bool]] = []  # who, from whom, and whether by divorce
        self.remaining, self.fingerprint = sum(map(len, courted)), 0
        self.seasons_tried = 0
        draws = random.Random(0)
        self._tokens = [draws.getrandbits(64) for _ in range(len(partners) + len(self._at))]
        for proposer, route in enumerate(self._routes):
            self._place(proposer, route[0])
            for receiver in route[:-1]:
                self._to_leave[receiver] += 1

    def options(self) -> Iterator[int]:
        """Who may move next. It is asked again only when the run is back in the same state."""
        if self._crowded:
            receiver = min(self._crowded)
            movable = [m for m in self._at[receiver] if self._routes[m][-1] != receiver]
            # Whoever stays may be stuck for long, so he should be the one whom fewest unmatched receivers await.
            yield from sorted(movable, key=lambda m: self._awaiting[m][self._places[m]], reverse=True)
            return
        self.seasons_tried += 1
        holders = [w for w, held in enumerate(self._at[:-1]) if held and self._routes[held[0]][-1] != w]
        # One who is to stay unmatched has one divorce, for the last of her suitors.
        ready = [w for w in holders if w not in self._excused and (w in self._wanted or self._to_leave[w] == 1)]
        yield from [self._at[w][0] for w in sorted(ready, key=self._wanted.__contains__)]

    def move(self, proposer: int) -> None:
        receiver = self._routes[proposer][self._places[proposer]]
        self._moves.append((proposer, receiver, not self._crowded))
        self._step(*self._moves[-1], 1)

    def undo(self) -> None:
        self._step(*self._moves.pop(), -1)

    def _step(self, proposer: int, left: int, by_divorce: bool, direction: int) -> None:
        route = self._routes[proposer]
        self._at[here := route[self._places[proposer]]].remove(proposer)
        if len(self._at[here]) < 2:
            self._crowded.discard(here)
        self._places[proposer] += direction
        self._place(proposer, route[self._places[proposer]])
        self._to_leave[left] -= direction
        self.remaining -= direction
        self.fingerprint += direction * (self._tokens[proposer] + by_divorce * self._tokens[-left - 1])
        if by_divorce:
            self._excused ^= {left}

    def _place(self, proposer: int, receiver: int) -> None:
        self._at[receiver].append(proposer)
        if receiver != NOBODY and len(self._at[receiver]) > 1:
            self._crowded.add(receiver)

    def claim(self, market: Market, target: Matching) -> DivorceClaim:
        """The later a proposer leaves a receiver, the higher she ranks him."""
        heads = [list(held) for held in self._at[:-1]]
        for proposer, receiver, _ in reversed(self._moves):
            heads[receiver].append(proposer)
        divorcers = [receiver for _, receiver, by_divorce in self._moves if by_divorce]
        plan = DivorcePlan({w: Strategy(seasons=frozenset({season})) for season, w in enumerate(divorcers, 1)})
        profile = Profile.compact(Lists.of(heads), Lists.empty(len(heads)), market.receiver_lists, len(target))
        return DivorceClaim(market, target, profile, plan, len(divorcers))
