"""Finding what is true of a published matching, with a witness for each claim, and having that judged."""

from collections.abc import Callable
from typing import TypeVar

from matchproof.construct import one_lottery, tie_breaking
from matchproof.construct.tie_breaking import Contest, Stuck
from matchproof.market import limits
from matchproof.market.claims import MatchingClaim, Witness
from matchproof.market.errors import DisagreementError, UndecidedError, located
from matchproof.market.lists import Flags
from matchproof.market.model import Market
from matchproof.market.tiers import TiedLists, Ties
from matchproof.market.ties import TiedMarket
from matchproof.verifier.matchings import MatchingJudge
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.search import tie_breakings
from matchproof.verifier.stability import engines
from matchproof.verifier.stability.ties import Standing, improves

_SECOND_OPINION_CLAUSES = 300_000

Answer = TypeVar("Answer")
Finding = tuple[bool, Witness | None]


class Audit:
    """`strict` is a tie-breaking that gives the matching. If it is stable and there is none, `stuck` says why."""

    def __init__(self, tied: TiedMarket, engine: str, deadline: Deadline) -> None:
        self._tied, self._engine, self._deadline = tied, engine, deadline
        self.standing = standing = Standing(tied)
        self._contest = Contest(tied) if standing.stable else None
        found = tie_breaking.break_ties(tied, self._contest) if self._contest else None
        self.strict = found if isinstance(found, Market) else None
        self.stuck = found if isinstance(found, Stuck) else None
        if self.stuck and not improves(standing, self.stuck.exchange):
            raise DisagreementError("the verifier rejects the reason that no tie-breaking gives the matching")
        self._findings, asked = {"reachable": _reached(tied, found)}, {"reachable": standing}
        if tied.lottery:
            drawn = asked["published_lottery"] = Standing(tied.drawn())
            found = tie_breaking.break_ties(drawn.tied, Contest(drawn.tied)) if drawn.stable else None
            self._findings["published_lottery"] = _reached(drawn.tied, found)
        with located(tied.market.source):
            by_z3 = {key: self._second_opinion(each) for key, each in asked.items()}
        if any(by_z3[key] not in (None, self._findings[key][0]) for key in asked):
            raise DisagreementError("the z3 and direct engines disagree about this matching")
        self.checked_by = "direct" if None in by_z3.values() else "z3"

    def confirmed(self, one_lottery: Finding | None) -> MatchingClaim:
        findings = self._findings | ({"one_lottery": one_lottery} if one_lottery else {})
        claim = MatchingClaim(
            self._tied,
            {"stable": self.standing.stable, **{key: answer for key, (answer, _) in findings.items()}},
            {key: witness for key, (_, witness) in findings.items() if witness},
        )
        if problems := MatchingJudge(claim, "direct", self._deadline, self.standing).problems():
            raise DisagreementError(f"the verifier rejects what the audit found: {problems[0]}")
        return claim

    def _by_z3(self, question: Callable[..., Answer], standing: Standing, size: int) -> Answer:
        allowed = self._deadline.within(engines.AUTO_SECONDS) if self._engine == "auto" else self._deadline
        return engines.in_time(question, (standing,), size, allowed)

    def _second_opinion(self, standing: Standing) -> bool | None:
        size, engine = tie_breakings.clause_estimate(standing), self._engine
        if engine == "direct" or not standing.feasible or (engine == "auto" and size > _SECOND_OPINION_CLAUSES):
            return None
        limits.require_within(size, limits.CLAUSES, "clauses for Z3", "use --engine direct")
        try:
            return self._by_z3(tie_breakings.some_run_ends_there, standing, size)
        except UndecidedError:
            if engine == "auto":
                return None
            raise

    def one_lottery(self) -> tuple[Finding | None, str | None]:
        """The answer with its witness, unless it is undecided, and who found or confirmed it."""
        if self._contest is None or self.strict is None:
            return (False, None), "direct"
        found = _without_z3(self._tied, self._contest, self.strict)
        size = tie_breakings.clause_estimate(self.standing, one_lottery=True)
        most = _SECOND_OPINION_CLAUSES if found else engines.AUTO_CLAUSES if self._engine == "auto" else limits.CLAUSES
        if self._engine == "direct" or size > most:
            return found, found and "direct"
        try:
            courtships = self._by_z3(tie_breakings.run_by_one_lottery, self.standing, size)
        except UndecidedError:
            return found, found and "direct"
        if not found and courtships is None:
            return (False, Witness(search=True)), "z3 search"
        if not found and courtships is not None:
            found = _with_courtships(self._tied, self._contest, courtships)
        if not found or found[0] != (courtships is not None):
            raise DisagreementError("the z3 and direct engines disagree about one shared lottery")
        return found, "z3"


def _reached(tied: TiedMarket, found: Market | Stuck | None) -> Finding:
    """`found` is None for a matching that is not stable."""
    if isinstance(found, Market):
        his = tied.market.proposer_lists.changes_in(found.proposer_lists)
        return True, Witness(his, tied.receiver_lists.changes_in(found.true_lists("an audit")))
    return False, Witness(group=found.group) if found else None


def _without_z3(tied: TiedMarket, contest: Contest, strict: Market) -> Finding | None:
    """None if the proposers have ties, and neither of two likely ways to break them settles it."""
    if cycle := one_lottery.cycle_of_winners(contest, contest.sure):
        return False, Witness(cycle=cycle)
    if found := _with_courtships(tied, contest, contest.sure):
        return found
    # The tie-breaking that reaches the matching says which of the tied receivers each proposer tries first.
    lists = strict.proposer_lists
    other = Contest(TiedMarket.of(tied.market, tied.partners, Ties(TiedLists.of(lists), tied.hers)))
    order = _order(tied, other, other.sure)
    return None if order is None else (True, Witness(tied.market.proposer_lists.changes_in(lists), order=order))


def _with_courtships(tied: TiedMarket, contest: Contest, suitors: Flags) -> Finding | None:
    """One lottery, if there is one under which the proposers apply in vain to these entries and no others."""
    if (order := _order(tied, contest, suitors)) is None:
        return None
    lists = tied.his.broken_by(2 - contest.own - 2 * suitors)
    return True, Witness(tied.market.proposer_lists.changes_in(lists), order=order)


def _order(tied: TiedMarket, contest: Contest, suitors: Flags) -> list[int] | None:
    if one_lottery.cycle_of_winners(contest, suitors):
        return None
    return one_lottery.shared_order(contest, suitors, tied.partners)
