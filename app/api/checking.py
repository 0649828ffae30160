"""`check` and `solve`: questions about a market in which both sides' lists are given."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from matchproof.api import listing, profiles, results
from matchproof.api.common import Data, MarketLike, Result, assuming, deadline_in, require_count
from matchproof.api.extremes import best_for, checked_nights, true_profile
from matchproof.api.loading import load, market_of, target_of
from matchproof.api.strict_claims import about_strict_lists
from matchproof.api.verdicts import CheckResult
from matchproof.market import limits
from matchproof.market.errors import InputError, located
from matchproof.market.formats.files import FilePath
from matchproof.market.model import NOBODY, Market
from matchproof.market.names import Name
from matchproof.market.progress import announce
from matchproof.market.ties import TiedMarket
from matchproof.verifier.stability import direct, engines, lots, reduction
from matchproof.verifier.stability.thresholds import clause_estimate
from matchproof.verifier.stability.ties import Standing


@dataclass(frozen=True)
class Night:
    """The (proposer, receiver) pairs that newly meet on one night, and those that part."""

    proposals: list[tuple[Name, Name]]
    rejections: list[tuple[Name, Name]]


@dataclass(frozen=True)
class SolveResult(Result):
    """`matchings`, a list of dicts, is set by `all=True`, and `complete` then says whether the limit left any out.

    In a large market only those with more than one stable partner are considered. `assumes` says what that rests on.
    """

    matching: dict[Name, Name | None]
    checked_by: str
    matchings: listing.SpelledOutOnUse = listing.SpelledOutOnUse()  # noqa: RUF009
    complete: bool | None = None
    nights: list[Night] | None = None
    assumes: str | None = None
    _solved: Market | None = field(default=None, repr=False, compare=False)
    _listing: listing.Listing | None = field(default=None, repr=False, compare=False)

    def each_matching(self) -> Iterator[dict[Name, Name | None]]:
        """Those of `matchings`, one at a time. For a large market that takes far less memory than the list."""
        return iter(self._listing or ())

    @property
    def choices(self) -> dict[str, int]:
        """How many proposers get their choice 1, 2 and so on in `matching`, and how many are unmatched."""
        return self._counted(own_tiers=False)

    @property
    def own_choices(self) -> dict[str, int]:
        """As `choices`, but by the proposers' own tiers, so that all whom one tied for first count as first."""
        return self._counted(own_tiers=True)

    def _counted(self, own_tiers: bool) -> dict[str, int]:
        assert self._solved is not None
        market, matching = self._solved, target_of(self._solved)
        places = market.target_positions(matching)[matched := matching != NOBODY]
        if own_tiers and market.ties:
            places = market.ties.proposers.tiers[market.proposer_lists.starts[:-1][matched] + places]
        return lots.counts_of(places, len(matching))

    def save(self, path: FilePath) -> None:
        """Write who gets what in `matching`, and each receiver's cut-off, as .csv, .tsv or .xlsx."""
        assert self._solved is not None
        results.save_results(Standing(TiedMarket.of(self._solved, target_of(self._solved))), path)


def check(
    market: MarketLike,
    target: Data | None = None,
    *,
    receivers: Data | None = None,
    capacities: Data | None = None,
    engine: str = "auto",
    timeout: float | None = None,
    emit: FilePath | None = None,
    certificate: FilePath | None = None,
) -> CheckResult:
    """Whether `target` is stable, and whether it is the only stable matching.

    `certificate` names a file in which to keep the answer, for `verify`.

    >>> check({"a": ["X"], "b": ["X"]}, {"a": "X"}, receivers={"X": ["b", "a"]}).blocking_pairs
    [('b', 'X')]
    """
    deadline = deadline_in(timeout)
    loaded = market_of(market, receivers, capacities, target)
    if emit is not None:
        from matchproof.verifier.evidence import export, statements

        if engine == "direct":
            raise InputError("--emit writes Z3's query, and --engine direct makes none")
        export.require_evidence_folder(Path(emit))
        engine = "z3" if engine == "auto" else engine
    profile = true_profile(loaded, "check")
    matching = target_of(loaded)
    announce("checking stability and uniqueness")
    with located(loaded.source), deadline.named():
        verdict = engines.check(loaded, profile, matching, engine, deadline.left())
    if emit is not None:
        from matchproof.verifier.sat.isolation import isolated_call

        statement = statements.CheckStatement(loaded, matching, verdict.stable, verdict.other_matching)
        export.write_evidence(isolated_call(export.evidence_files, (statement,), deadline), Path(emit))
    if certificate is not None:
        shown = {"stable": verdict.stable, **({"unique": verdict.unique} if verdict.stable else {})}
        profiles.save_certificate(about_strict_lists(loaded, matching, shown, verdict.other_matching), certificate)
    return assuming(CheckResult._of(verdict, loaded), loaded)


def solve(
    market: MarketLike,
    *,
    receivers: Data | None = None,
    capacities: Data | None = None,
    optimal_for: str = "proposers",
    all: bool = False,
    limit: int = 1000,
    trace: bool = False,
    timeout: float | None = None,
    priorities: str | None = None,
    seed: int = 0,
    certificate: FilePath | None = None,
) -> SolveResult:
    """The stable matching best for one side; with `all`, up to `limit` stable matchings.

    Where the receivers have no lists, `priorities` and `seed` supply them as they do for `load`. `certificate`
    names a file in which to keep that best matching, for `verify`.

    >>> solve({"a": ["X"], "b": ["X"]}, receivers={"X": ["b"]}).matching
    {'a': None, 'b': 'X'}
    """
    if optimal_for not in ("proposers", "receivers"):
        raise InputError(f"optimal_for must be proposers or receivers, not {optimal_for!r}")
    if trace and (all or optimal_for != "proposers"):
        raise InputError("--trace follows the proposers' run, so it goes with neither --all nor the receivers' optimum")
    require_count(limit, "the limit", 1)
    deadline = deadline_in(timeout)
    if priorities is not None:
        if isinstance(market, Market):
            raise InputError("a loaded market is complete; pass priorities to load instead")
        market = load(market, receivers=receivers, capacities=capacities, priorities=priorities, seed=seed or None)
        receivers = capacities = None
    loaded = market_of(market, receivers, capacities, outcome_only=optimal_for == "proposers" and not (all or trace))
    profile = true_profile(loaded, "solve")
    announce("running deferred acceptance")
    matching = best_for(optimal_for, loaded, "solve")
    best = loaded.name_matching(matching)
    solved = loaded.with_matching(matching)
    if certificate is not None:
        shown = about_strict_lists(loaded, matching, {"stable": True, "best_for": optimal_for})
        profiles.save_certificate(shown, certificate)
    if not all:
        run = checked_nights(loaded, profile) if trace else []
        nights = [Night(loaded.name_pairs(night.proposals), loaded.name_pairs(night.rejections)) for night in run]
        return assuming(SolveResult(best, direct.ENGINE, nights=nights if trace else None, _solved=solved), loaded)
    large = clause_estimate(loaded) > min(engines.AUTO_CLAUSES, limits.CLAUSES)
    with located(loaded.source):
        if large:
            listed, complete = listing.among_movers(loaded, {optimal_for: matching}, limit, deadline)
        else:
            listed, complete = listing.by_z3(loaded, limit, deadline)
    checker = direct.ENGINE if large and not complete else "z3"
    assumes = reduction.ASSUMES if large else None
    return assuming(SolveResult(best, checker, listed, complete, None, assumes, solved, listed), loaded)
