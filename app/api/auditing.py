"""`audit`: judge somebody else's published matching, ties and all."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from matchproof.api import profiles, results
from matchproof.api.audit_claims import Audit
from matchproof.api.common import Data, MarketLike, Result, assuming, deadline_in
from matchproof.api.extremes import true_profile
from matchproof.api.loading import note_left_out, reader_for, tied_market_with
from matchproof.api.lotteries import published_facts, shared_facts
from matchproof.api.strict_claims import about_strict_lists
from matchproof.market.claims import MatchingClaim
from matchproof.market.errors import InputError
from matchproof.market.formats.files import FilePath
from matchproof.market.formats.markets import market_document
from matchproof.market.formats.saving import write_atomically
from matchproof.market.model import Market
from matchproof.market.names import Name
from matchproof.market.progress import announce
from matchproof.market.ties import TiedMarket
from matchproof.reading.writer import write_market
from matchproof.report.audits import audit_page
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.stability import direct, engines, lots
from matchproof.verifier.stability.ties import Standing
from matchproof.words.audits import lottery_gives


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
    _standing: Standing = field(repr=False)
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
        told, market = results.explanation(self._standing, name), self._standing.tied.market
        if name in market.proposers and (own := market.proposers[market.proposers.number(name)]) in self.differences:
            told.append(lottery_gives(own, self.differences[own]))
        return told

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
    announce("auditing")
    market, ties = tied.market, tied.market.ties
    audited = unbroken = Audit(tied, engine, deadline)
    if ties and ties.by_rule:  # One shared lottery is a question about the ties as they were given.
        unbroken = Audit(
            TiedMarket.of(market, tied.partners, ties), "direct" if engine == "direct" else "auto", deadline
        )
    shared, shared_by = unbroken.one_lottery()
    whole = unbroken.confirmed(shared)
    claim = whole if unbroken is audited else audited.confirmed(None)
    if certificate is not None:
        profiles.save_certificate(_shortened(whole if claim is whole else _as_broken(whole, claim)), certificate)
    standing, stuck = audited.standing, audited.stuck
    result = AuditResult(
        standing.feasible,
        standing.stable,
        audited.strict is not None,
        market.receivers.named(standing.overfull),
        market.name_pairs(standing.unacceptable_pairs),
        market.name_pairs(standing.blocking_pairs()),
        market.receivers.named(stuck.group if stuck else ()),
        market.name_pairs(stuck.exchange if stuck else ()),
        lots.choice_counts(standing),
        audited.checked_by,
        standing,
        audited.strict and _with_only_the_lists_of(audited.strict, tied),
        one_lottery_checked_by=shared_by,
        **shared_facts(whole),
        **published_facts(claim),
    )
    return assuming(result, market)


def _with_only_the_lists_of(strict: Market, tied: TiedMarket) -> Market:
    """The verifier has seen no more of it than those."""
    market, lists = tied.market, (strict.proposer_lists, strict.receiver_lists)
    return Market(market.proposers, market.receivers, *lists, market.capacities, tied.partners, source=market.source)


def _as_broken(whole: MatchingClaim, audited: MatchingClaim) -> MatchingClaim:
    """A claim about the ties as they were given: what the rule makes of them, and all that does not depend on it."""
    market = audited.tied.drawn().market if audited.tied.lottery else audited.market
    verdict = direct.check(market, true_profile(market, "an audit"), audited.target)
    shown: dict[str, bool | str] = {"stable": verdict.stable}
    if audited.claims.get("published_lottery", audited.claims["reachable"]):
        shown["best_for"] = "proposers"
    elif verdict.stable:  # The other matching is better for some proposers, and worse for none.
        shown["unique"] = False
    kept = [
        key for key, answer in whole.claims.items() if key != "stable" and audited.claims.get(key, answer) == answer
    ]
    broken = about_strict_lists(market, audited.target, shown, verdict.other_matching if "unique" in shown else None)
    return replace(
        broken,
        tied=whole.tied if "published_lottery" in kept else broken.tied,
        claims={**broken.claims, **{key: whole.claims[key] for key in kept}},
        witnesses={**broken.witnesses, **{key: each for key, each in whole.witnesses.items() if key in kept}},
    )


def _shortened(claim: MatchingClaim) -> MatchingClaim:
    """A lottery that gives the matching shows it reachable in far fewer words than a whole tie-breaking."""
    if claim.claims.get("one_lottery") or claim.claims.get("published_lottery"):
        return replace(claim, witnesses={key: each for key, each in claim.witnesses.items() if key != "reachable"})
    return claim
