"""Finding what is true of a published matching, with a witness for each claim. The verifier has not judged it yet."""

from matchproof.construct import one_lottery
from matchproof.construct.tie_breaking import Contest, Stuck, break_ties
from matchproof.market import limits
from matchproof.market.claims import Witness
from matchproof.market.errors import DisagreementError, UndecidedError
from matchproof.market.lists import Flags
from matchproof.market.model import Market
from matchproof.market.tiers import TiedLists, Ties
from matchproof.market.ties import TiedMarket
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.search import tie_breakings
from matchproof.verifier.stability import engines
from matchproof.verifier.stability.ties import Standing

SECOND_OPINION_CLAUSES = 300_000

Finding = tuple[bool, Witness | None]


def reached(tied: TiedMarket, found: Market | Stuck | None) -> Finding:
    """`found` is None for a matching that is not stable."""
    if isinstance(found, Market):
        his = tied.market.proposer_lists.changes_in(found.proposer_lists)
        return True, Witness(his, tied.receiver_lists.changes_in(found.true_lists("an audit")))
    return False, Witness(group=found.group) if found else None


def by_published_lottery(drawn: TiedMarket, stable: bool) -> Finding:
    return reached(drawn, break_ties(drawn, Contest(drawn)) if stable else None)


def one_lottery_and_checker(
    standing: Standing, contest: Contest | None, strict: Market | None, engine: str, deadline: Deadline
) -> tuple[Finding | None, str | None]:
    """The answer with its witness, unless it is undecided, and who found or confirmed it."""
    if contest is None or strict is None:
        return (False, None), "direct"
    found = _without_z3(standing.tied, contest, strict)
    size = tie_breakings.clause_estimate(standing, one_lottery=True)
    most = SECOND_OPINION_CLAUSES if found else engines.AUTO_CLAUSES if engine == "auto" else limits.CLAUSES
    if engine == "direct" or size > most:
        return found, found and "direct"
    try:
        allowed = deadline.within(engines.AUTO_SECONDS) if engine == "auto" else deadline
        courtships = engines.in_time(tie_breakings.run_by_one_lottery, (standing,), size, allowed)
    except UndecidedError:
        return found, found and "direct"
    if not found and courtships is None:
        return (False, Witness(search=True)), "z3 search"
    if not found and courtships is not None:
        found = _with_courtships(standing.tied, contest, courtships)
    if not found or found[0] != (courtships is not None):
        raise DisagreementError("the z3 and direct engines disagree about one shared lottery")
    return found, "z3"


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
