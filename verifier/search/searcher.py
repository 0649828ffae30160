"""Asking Z3 for a profile that forces the target, and for the least total with which one exists."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from copy import deepcopy
from functools import cached_property

from matchproof.market.errors import DisagreementError
from matchproof.market.lists import Lists
from matchproof.market.model import Market, Matching
from matchproof.market.profile import Profile
from matchproof.verifier.sat.deadline import Deadline, OutOfTimeError
from matchproof.verifier.sat.formula import TRUE
from matchproof.verifier.search import definition_level, every_proposal, run_level
from matchproof.verifier.search.cycle_circuit import cycle_hint
from matchproof.verifier.search.definition_level import DefinitionLevel
from matchproof.verifier.search.demands import Demands
from matchproof.verifier.search.ladder import BadHintError, Hint, climb
from matchproof.verifier.search.profiles import UnknownProfile
from matchproof.verifier.search.rivals import nearby_rivals
from matchproof.verifier.search.run_level import UnknownRun
from matchproof.verifier.stability import engines

ASSUMES = {"run": run_level.ASSUMES, "definition": definition_level.ASSUMES}
EVERY_PROPOSAL = "every proposal"  # The `run` level by its twin formula.
_FIRST_PATIENCE_SECONDS = 4.0
_FEW_RIVALS = 60  # Up to about this many, ruling them out one by one is quicker than the ladder.


def encode(
    market: Market, target: Matching, level: str, demands: Demands
) -> tuple[UnknownProfile | UnknownRun, DefinitionLevel | None]:
    """The formula of a search before any rival is known, and at `definition` the means to add rivals."""
    market.target_positions(target)
    if level == "run":
        return UnknownRun(market, target, demands), None
    unknown = UnknownProfile(market, target, demands)
    if level == EVERY_PROPOSAL:
        every_proposal.demand_run(unknown)
        return unknown, None
    return unknown, DefinitionLevel(unknown)


def bisect(
    find: Callable[[int | None], Profile | None], cost: Callable[[Profile], int]
) -> Iterator[tuple[int, Profile | None]]:
    best, floor = find(None), 0
    while best is not None and floor < (ceiling := cost(best)):
        yield floor, best
        # Counting to k costs clauses in proportion to k, so no guess is far above the floor.
        guess = min(2 * floor, (floor + ceiling - 1) // 2)
        better = find(guess)
        best, floor = (best, guess + 1) if better is None else (better, floor)
    yield floor, best


class Searcher:
    """One growing formula for one market, target and set of demands. Past `few_rivals` it climbs the ladder."""

    def __init__(
        self,
        market: Market,
        target: Matching,
        level: str,
        demands: Demands,
        deadline: Deadline,
        few_rivals: float | None = None,
    ) -> None:
        from matchproof.verifier.sat.solver import Solver  # Rebuilding a formula must not need Z3.

        self._market, self._target, self._demands, self._deadline = market, target, demands, deadline
        self._unknown, self._definition = encode(market, target, level, demands)
        self._solver = Solver(self._unknown.formula)
        self._seen: set[Sequence[int]] = {tuple(target.tolist())}
        usual = _FEW_RIVALS * (10 if len(target) <= 5 else 1)  # Five proposers seldom have many more.
        self._few_rivals, self._has_climbed = usual if few_rivals is None else few_rivals, False
        self.ladder: Hint | None = None  # as far as it was proved, once it is part of the formula

    @property
    def rivals(self) -> list[Sequence[int]]:
        """The matchings ruled out so far, from which a refuted formula can be rebuilt."""
        return list(self._definition.rivals) if self._definition else []

    def find(self, at_most: int | None = None, deadline: Deadline | None = None) -> Profile | None:
        """A rechecked profile with at most this total, or None if there is none."""
        unknown, target = self._unknown, self._target.tolist()
        choices = self._market.proposer_lists.tolist()
        while True:
            if len(self._seen) > self._few_rivals and (profile := self._short_cut(at_most)):
                return profile
            bound = TRUE if at_most is None else unknown.total_at_most(at_most)
            if not self._solver.satisfiable(deadline or self._deadline, [bound]):
                return None
            lists = unknown.lists_in(self._solver.true_among(unknown.variables))
            if self._definition is None:
                # The run makes the target proposer-optimal only. The recheck confirms that this makes it unique.
                lists = [sorted(row, key=lambda m: target[m] != w) for w, row in enumerate(lists)]
            elif self._rule_out(nearby_rivals(choices, lists, self._market.capacities.tolist(), target)):
                continue
            profile = Profile.explicit(Lists.of(lists), len(target))
            verdict = engines.check(self._market, profile, self._target, "z3", self._deadline.remaining())
            within = at_most is None or profile.total <= at_most
            if verdict.unique and within and self._demands.met_by(profile, self._target):
                return profile
            if verdict.other_matching is None or not self._rule_out([tuple(verdict.other_matching.tolist())]):
                raise DisagreementError("a profile that the search found fails its recheck")

    def _short_cut(self, at_most: int | None) -> Profile | None:
        """A rechecked profile from the `run` level. Its word that there is none is not taken: the ladder is climbed."""
        from matchproof.verifier.sat.solver import Solver

        if self._least is not None and (at_most is None or self._least.total <= at_most):
            return self._least
        if not self._has_climbed and isinstance(unknown := self._unknown, UnknownProfile):
            lists, orders = deepcopy((unknown.lists, unknown.prefers))
            hint = cycle_hint(lists, self._target.tolist(), orders, unknown.variables.stop - 1)
            with suppress(BadHintError):
                self.ladder = climb(unknown, hint, lambda query: not Solver(query).satisfiable(self._deadline))
            self._has_climbed = True
        return None

    @cached_property
    def _least(self) -> Profile | None:
        return Searcher(self._market, self._target, "run", self._demands, self._deadline).minimise()

    def cost(self, profile: Profile) -> int:
        return profile.total

    def minimise(self) -> Profile | None:
        """A profile of least total, or None if the demands allow none."""
        return deque(self.narrow(), maxlen=1)[0][1]

    def narrow(self) -> Iterator[tuple[int, Profile | None]]:
        """After each step, a total below which there is none, and the best profile so far. At the end they meet."""
        return self._descend() if self._definition else bisect(self.find, self.cost)

    def _descend(self) -> Iterator[tuple[int, Profile | None]]:
        best, floor, patience = self.find(), 0, _FIRST_PATIENCE_SECONDS
        climbing: Deadline | None = None
        # Descending needs only one refutation, so it gets most of the time. When it stalls, a short climb
        # from below makes sure that a search cut off has some lower bound to show. Z3 keeps what it learnt.
        while best is not None and floor < best.total:
            yield floor, best
            guess = floor if climbing else best.total - 1
            try:
                better = self.find(guess, climbing or self._deadline.within(patience))
            except OutOfTimeError:
                climbing = None if climbing else self._deadline.within(patience / 8)
                patience *= 2
                continue
            best, floor = (best, guess + 1) if better is None else (better, floor)
        yield floor, best

    def _rule_out(self, rivals: Sequence[Sequence[int]]) -> bool:
        """Add those that are new, and say whether any was."""
        fresh = [rival for rival in rivals if rival not in self._seen]
        if self._definition is None:
            return False
        for rival in fresh:
            self._seen.add(rival)
            self._definition.rule_out(rival)
        return bool(fresh)
