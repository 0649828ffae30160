"""`audit`: judge somebody else's published matching, ties and all."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from matchproof.api import audit_claims, profiles, results
from matchproof.api.common import Data, MarketLike, Result, assuming, deadline_in
from matchproof.api.loading import note_left_out, reader_for, tied_market_with
from matchproof.api.lotteries import lottery_facts
from matchproof.api.strict_claims import about_strict_lists
from matchproof.construct import tie_breaking
from matchproof.market import limits
from matchproof.market.claims import MatchingClaim
from matchproof.market.errors import DisagreementError, InputError, UndecidedError, located
from matchproof.market.formats.files import FilePath
from matchproof.market.formats.markets import market_document
from matchproof.market.formats.saving import write_atomically
from matchproof.market.model import Market
from matchproof.market.names import Name
from matchproof.market.progress import announce
from matchproof.market.ties import TiedMarket
from matchproof.reading.writer import write_market
from matchproof.report.audits import audit_page
from matchproof.verifier.matchings import MatchingJudge
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.search import tie_breakings
from matchproof.verifier.stability import engines, lots, ties


@dataclass(frozen=True)
class AuditResult(Result):
    """`stable` means feasible and weakly stable. `reachable` means that some tie-breaking gives this matching.

    Pairs are (proposer, receiver). If it is stable but not reachable, `group` shows why, and `exchange` holds moves
    that leave each mover better off and the matching still stable.

    `one_lottery` says whether one order of the proposers, breaking every receiver's ties, gives it, or is None if that
    is undecided. A yes has that `lottery_order`. In a `lottery_cycle`, each proposer won a tie at that receiver against
    the next. With published numbers, `published_lottery` says whether they give it, and `differences` holds what each
    proposer who got something else would have got.
    """

    feasible: bool
    stable: bool
    reachable: bool
    overfull: list[Name]
    unacceptable_pairs: list[tuple[Name, Name]]
    blocking_pairs: list[tuple[Name, Name]]
    group: list[Name]
    exchange: list[tuple[Name, Name]]
    choices: dict[str, int]
    checked_by: str
    _standing: ties.Standing = field(repr=False)
    _strict: Market | None = field(repr=False)
    one_lottery: bool | None = None
    one_lottery_checked_by: str | None = None
    lottery_order: list[Name] = field(default_factory=list)
    lottery_cycle: list[tuple[Name, Name]] = field(default_factory=list)
    published_lottery: bool | None = None
    differences: dict[Name, Name | None] = field(default_factory=dict)

    @cached_property
    def strict_lists(self) -> dict[str, Any] | None:
        """A market in the JSON form with the ties broken, on which `solve` gives the published matching."""
        return None if self._strict is None else market_document(self._strict)

    def explain(self, name: Name) -> list[str]:
        """Sentences that tell a proposer why each better choice was out of reach. They name no other proposer."""
        return results.explanation(self._standing, name)

    def save(self, path: FilePath) -> None:
        """Write who got what, and each receiver's cut-off, as .csv, .tsv or .xlsx."""
        results.save_results(self._standing, path)

    def save_lists(self, path: FilePath) -> None:
        if self._strict is None:
            raise InputError("no tie-breaking gives this matching, so there are no strict lists to save")
        write_market(self._strict, path)

    def save_report(self, path: FilePath, *, one_lottery: bool = False) -> None:
        """Write one HTML page, with a box to look up any participant. `one_lottery` makes that part of its verdict."""
        write_atomically(path, [audit_page(self._standing, vars(self), one_lottery)])


def audit(
    market: MarketLike,
    target: Data | None = None,
    *,
    receivers: Data | None = None,
    capacities: Data | None = None,
    engine: str = "auto",
    timeout: float | None = None,
    certificate: FilePath | None = None,
    **reading: Any,
) -> AuditResult:
    """Whether deferred acceptance could have produced `target` under some way of breaking the ties.

    A tie is a nested list. `reading` takes the options of `load`, since `load` itself breaks ties or refuses them.
    `certificate` names a file in which to keep what was shown, for `verify`.

    >>> audit({"a": ["X"], "b": ["X"]}, {"b": "X"}, receivers={"X": [["a", "b"]]}).explain("a")[1]
    "X (choice 1) is full. a's priority there, 1, is the cut-off, so a lost a tie."
    """
    deadline = deadline_in(timeout)
    tied = tied_market_with(reader := reader_for(market, "audit", reading), market, receivers, capacities, target)
    note_left_out(reader)
    return audit_tied(tied, engine, deadline, certificate)


def audit_tied(tied: TiedMarket, engine: str, deadline: Deadline, certificate: FilePath | None = None) -> AuditResult:
    engines.require_engine(engine)
    market = tied.market
    announce("auditing")
    standing = ties.Standing(tied)
    contest = tie_breaking.Contest(tied) if standing.stable else None
    found = tie_breaking.break_ties(tied, contest) if contest else None
    strict, stuck = (found, None) if isinstance(found, Market) else (None, found)
    if stuck and not ties.improves(standing, stuck.exchange):
        raise DisagreementError("the verifier rejects the reason that no tie-breaking gives the matching")
    findings, asked = {"reachable": audit_claims.reached(tied, found)}, {"reachable": standing}
    if tied.lottery:
        drawn = asked["published_lottery"] = ties.Standing(tied.drawn())
        findings["published_lottery"] = audit_claims.by_published_lottery(drawn.tied, drawn.stable)
    with located(market.source):
        by_z3 = {key: _second_opinion(each, engine, deadline) for key, each in asked.items()}
    if any(by_z3[key] not in (None, findings[key][0]) for key in asked):
        raise DisagreementError("the z3 and direct engines disagree about this matching")
    shared, shared_by = audit_claims.one_lottery_and_checker(standing, contest, strict, engine, deadline)
    findings |= {"one_lottery": shared} if shared else {}
    claim = MatchingClaim(
        tied,
        {"stable": standing.stable, **{key: answer for key, (answer, _) in findings.items()}},
        {key: witness for key, (_, witness) in findings.items() if witness},
    )
    if problems := MatchingJudge(claim, "direct", deadline, standing).problems():
        raise DisagreementError(f"the verifier rejects what the audit found: {problems[0]}")
    if certificate is not None:
        profiles.save_certificate(_stated(claim), certificate)
    result = AuditResult(
        standing.feasible,
        standing.stable,
        strict is not None,
        market.receivers.named(standing.overfull),
        market.name_pairs(standing.unacceptable_pairs),
        market.name_pairs(standing.blocking_pairs()),
        market.receivers.named(stuck.group if stuck else ()),
        market.name_pairs(stuck.exchange if stuck else ()),
        lots.choice_counts(standing),
        "direct" if None in by_z3.values() else "z3",
        standing,
        strict and _with_only_the_lists_of(strict, tied),
        one_lottery_checked_by=shared_by,
        **lottery_facts(claim),
    )
    return assuming(result, market)


def _with_only_the_lists_of(strict: Market, tied: TiedMarket) -> Market:
    """The verifier has seen no more of it than those."""
    market, lists = tied.market, (strict.proposer_lists, strict.receiver_lists)
    return Market(market.proposers, market.receivers, *lists, market.capacities, tied.partners, source=market.source)


def _stated(claim: MatchingClaim) -> MatchingClaim:
    """The claim as its certificate has it."""
    claims, market = claim.claims, claim.market
    if market.ties and market.ties.by_rule and not claim.tied.lottery and claims["reachable"] == claims["stable"]:
        best = {"best_for": "proposers"} if claims["reachable"] else {}
        return about_strict_lists(market, claim.target, {"stable": claims["stable"], **best})
    if claims.get("one_lottery") or claims.get("published_lottery"):  # That lottery shows it in far fewer words.
        return replace(claim, witnesses={key: each for key, each in claim.witnesses.items() if key != "reachable"})
    return claim


def _second_opinion(standing: ties.Standing, engine: str, deadline: Deadline) -> bool | None:
    size = tie_breakings.clause_estimate(standing)
    if engine == "direct" or not standing.feasible or (engine == "auto" and size > audit_claims.SECOND_OPINION_CLAUSES):
        return None
    limits.require_within(size, limits.CLAUSES, "clauses for Z3", "use --engine direct")
    try:
        allowed = deadline.within(engines.AUTO_SECONDS) if engine == "auto" else deadline
        return engines.in_time(tie_breakings.some_run_ends_there, (standing,), size, allowed)
    except UndecidedError:
        if engine == "auto":
            return None
        raise
