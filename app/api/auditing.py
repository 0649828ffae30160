"""`audit`: judge somebody else's published matching, ties and all."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from matchproof.api import results
from matchproof.api.common import Data, MarketLike, Result, assuming, deadline_in
from matchproof.api.loading import market_of, note_left_out, options_of, tied_market_with
from matchproof.market import limits
from matchproof.market.errors import DisagreementError, InputError, UndecidedError, located
from matchproof.market.formats.files import FilePath
from matchproof.market.formats.markets import market_document
from matchproof.market.formats.saving import write_atomically
from matchproof.market.model import Market
from matchproof.market.names import Name
from matchproof.market.progress import announce
from matchproof.market.ties import TiedMarket
from matchproof.reading.reader import Reader
from matchproof.reading.writer import write_market
from matchproof.report.audits import audit_page
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.search import tie_breakings
from matchproof.verifier.stability import engines, lots, ties

_AUTO_CLAUSES = 300_000


@dataclass(frozen=True)
class AuditResult(Result):
    """`stable` means feasible and weakly stable. `reachable` means that some tie-breaking gives this matching.

    Pairs are (proposer, receiver). If it is stable but not reachable, `group` shows why, and `exchange` holds moves
    that leave each mover better off and the matching still stable.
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

    def save_report(self, path: FilePath) -> None:
        """Write one self-contained HTML page, with a box to look up any participant."""
        write_atomically(path, [audit_page(self._standing, vars(self))])


def audit(
    market: MarketLike,
    target: Data | None = None,
    *,
    receivers: Data | None = None,
    capacities: Data | None = None,
    engine: str = "auto",
    timeout: float | None = None,
    **reading: Any,
) -> AuditResult:
    """Whether deferred acceptance could have produced `target` under some way of breaking the ties.

    A tie is a nested list. `reading` takes the options of `load`, since `load` itself breaks ties or refuses them.

    >>> audit({"a": ["X"], "b": ["X"]}, {"b": "X"}, receivers={"X": [["a", "b"]]}).explain("a")[1]
    "X (choice 1) is full. a's priority there, 1, is the cut-off, so a lost a tie."
    """
    deadline = deadline_in(timeout)
    if isinstance(market, Market):
        if reading:
            raise InputError("a loaded market has been read already; pass its files to audit instead")
        market_of(market, receivers, capacities)
    tied = tied_market_with(reader := Reader(options_of(**reading), "audit"), market, receivers, capacities, target)
    note_left_out(reader)
    return audit_tied(tied, engine, deadline)


def audit_tied(tied: TiedMarket, engine: str, deadline: Deadline) -> AuditResult:
    from matchproof.construct import tie_breaking

    engines.require_engine(engine)
    market = tied.market
    announce("auditing")
    standing = ties.Standing(tied)
    found = tie_breaking.break_ties(tied) if standing.stable else None
    strict, stuck = (found, None) if isinstance(found, Market) else (None, found)
    if strict and not ties.reaches(tied, strict):
        raise DisagreementError("the verifier rejects the tie-breaking that was built")
    if stuck and not (ties.is_closed(standing, stuck.group) and ties.improves(standing, stuck.exchange)):
        raise DisagreementError("the verifier rejects the reason that no tie-breaking gives the matching")
    with located(market.source):
        by_z3 = _second_opinion(standing, engine, deadline)
    if by_z3 not in (None, strict is not None):
        raise DisagreementError("the z3 and direct engines disagree about this matching")
    return assuming(
        AuditResult(
            standing.feasible,
            standing.stable,
            strict is not None,
            market.receivers.named(standing.overfull),
            market.name_pairs(standing.unacceptable_pairs),
            market.name_pairs(standing.blocking_pairs()),
            market.receivers.named(stuck.group if stuck else ()),
            market.name_pairs(stuck.exchange if stuck else ()),
            lots.choice_counts(standing),
            "direct" if by_z3 is None else "z3",
            standing,
            strict,
        ),
        market,
    )


def _second_opinion(standing: ties.Standing, engine: str, deadline: Deadline) -> bool | None:
    size = tie_breakings.clause_estimate(standing)
    if engine == "direct" or not standing.feasible or (engine == "auto" and size > _AUTO_CLAUSES):
        return None
    limits.require_within(size, limits.CLAUSES, "clauses for Z3", "use --engine direct")
    try:
        allowed = deadline.within(engines.AUTO_SECONDS) if engine == "auto" else deadline
        return engines.in_time(tie_breakings.some_run_ends_there, (standing,), size, allowed)
    except UndecidedError:
        if engine == "auto":
            return None
        raise
