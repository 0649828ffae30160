"""Theorem 9's strategy: no blacklists, and at most one divorce a receiver.

The paper's lemma picks new lists for each season. To get one fixed profile, the lists are built as the
run goes: a receiver who takes a newcomer puts him above everyone she has held, and whoever she turns
away stays below them all.
"""

from dataclasses import dataclass, replace

from matchproof.construct import suitors
from matchproof.market.claims import DivorceClaim, DivorcePlan, Strategy
from matchproof.market.lists import Lists
from matchproof.market.model import NOBODY, Market, Matching
from matchproof.market.profile import Profile
from matchproof.market.progress import announce

_MOST_VAIN_TRIES = 5000


def force_by_divorces(market: Market, target: Matching) -> DivorceClaim | None:
    """None only where a receiver with suitors is to stay unmatched, which the lemma does not cover."""
    market.require_one_to_one("deferred acceptance with divorces", "force handles capacities")
    run = _Run(market, target)
    # Unmatched proposers come last, when every cycle that they can set off is in place.
    for proposer in sorted(range(len(target)), key=lambda proposer: run.target[proposer] == NOBODY):
        run.commit(run.play(proposer))
    divorcers = run.divorcers
    while unsettled := [w for w, m in run.held.items() if m != run.wanted.get(w)]:
        announce("planning seasons", len(run.held) - len(unsettled), len(run.held))
        if (step := run.next_season(unsettled)) is None:
            return None
        divorcer, season = step
        del run.held[divorcer]
        run.commit(season)
        divorcers.append(divorcer)

    heads = [run.accepted[receiver][::-1] for receiver in range(len(market.receivers))]
    profile = Profile.compact(Lists.of(heads), Lists.empty(len(heads)), market.receiver_lists, len(target))
    script = {receiver: Strategy(seasons=frozenset({season})) for season, receiver in enumerate(divorcers, 1)}
    return DivorceClaim(market, target, profile, DivorcePlan(script), len(divorcers))


def divorces_for_blacklists(market: Market, target: Matching) -> tuple[Profile, DivorcePlan]:
    """Proposition 8 on the smallest blacklists, which reaches any target but lets a receiver divorce often.

    Whoever had a blacklist had all her suitors on it, so nobody whom she keeps has to be ranked above them.
    """
    from matchproof.construct.optimal import force_optimally

    least = force_optimally(market, target)[0]
    plan = DivorcePlan(
        {w: Strategy(frozenset(refused)) for w, refused in enumerate(least.blacklists.tolist()) if refused}
    )
    return replace(least, blacklists=Lists.empty(len(least))), plan


@dataclass
class _Season:
    """A chain of proposals, tried out without changing the run."""

    acceptances: list[tuple[int, int]]  # receiver and proposer, in order
    upcoming: dict[int, int]
    visited: set[int]


class _Run:
    def __init__(self, market: Market, target: Matching) -> None:
        self.market = market
        self.target: list[int] = target.tolist()
        self.wanted = {w: m for m, w in enumerate(self.target) if w != NOBODY}
        self.routes = suitors.courted(market, target).tolist()
        self.expected: dict[int, list[tuple[int, int]]] = {}  # by unmatched receiver: suitor, place on his route
        for proposer, route in enumerate(self.routes):
            for place, receiver in enumerate(route):
                if receiver not in self.wanted:
                    self.expected.setdefault(receiver, []).append((proposer, place))
            if self.target[proposer] != NOBODY:
                route.append(self.target[proposer])
        self.upcoming = [0] * len(self.routes)
        self.held: dict[int, int] = {}
        self.divorcers: list[int] = []
        self._vain_tries = 0
        self.helped = {w for route, own in zip(self.routes, self.target, strict=True) if own == NOBODY for w in route}
        self.accepted: list[list[int]] = [[] for _ in range(len(market.receivers))]

    def play(self, mover: int, divorcer: int = NOBODY, swapper: int = NOBODY) -> _Season:
        """Follow `mover` and all whom he displaces. `swapper` takes the first who comes to her."""
        season = _Season([], {}, set())
        changed = {divorcer: NOBODY}
        while mover != NOBODY and (place := season.upcoming.get(mover, self.upcoming[mover])) < len(self.routes[mover]):
            season.upcoming[mover] = place + 1
            receiver = self.routes[mover][place]
            holder = changed.get(receiver, self.held.get(receiver, NOBODY))
            if self._takes(receiver, mover, holder, eager=receiver == swapper and receiver not in season.visited):
                season.acceptances.append((receiver, mover))
                changed[receiver], mover = mover, holder
            season.visited.add(receiver)
        return season

    def _takes(self, receiver: int, newcomer: int, holder: int, eager: bool) -> bool:
        if holder == NOBODY or self.target[newcomer] == receiver:
            return True
        # An unmatched proposer is kept until her own partner comes, which spares her a divorce.
        if self.target[holder] in (receiver, NOBODY):
            return False
        return eager or self.target[newcomer] == NOBODY

    def commit(self, season: _Season) -> None:
        for receiver, proposer in season.acceptances:
            self.held[receiver] = proposer
            self.accepted[receiver].append(proposer)
        for proposer, place in season.upcoming.items():
            self.upcoming[proposer] = place

    def next_season(self, unsettled: list[int]) -> tuple[int, _Season] | None:
        """A receiver who has not yet divorced, and the season that follows her divorce."""
        for receiver in unsettled:
            if receiver not in self.wanted and not self._still_to_come(receiver):
                return receiver, self.play(self.held[receiver], receiver)
        holder_of = {proposer: receiver for receiver, proposer in self.held.items()}
        excused = self.helped.union(self.divorcers)
        untried = {w: None for w in unsettled if w in self.wanted and w not in excused}
        fallbacks = []
        while untried:
            # The lemma: if her partner's holder is never visited, that holder's own chain is longer.
            divorcer = next(iter(untried))
            while divorcer in untried:
                del untried[divorcer]
                swapper = holder_of[self.wanted[divorcer]]
                season = self.play(self.held[divorcer], divorcer, swapper)
                if season.acceptances[-1] == (divorcer, self.wanted[divorcer]):
                    return divorcer, season
                fallbacks.append((divorcer, season))
                divorcer = swapper
        # Only receivers who are to stay unmatched get us here, by ending a chain early or holding it up.
        self._vain_tries += len(fallbacks)
        if self._vain_tries > _MOST_VAIN_TRIES:
            return None
        return max(fallbacks, key=lambda option: len(option[1].visited), default=None)

    def _still_to_come(self, receiver: int) -> bool:
        return any(self.upcoming[suitor] <= place for suitor, place in self.expected[receiver])
