"""`check` and `solve`: questions about a market in which both sides' lists are given."""

import sys
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Self

from matchproof.api.common import Data, MarketLike, Result, require_count, require_seconds
from matchproof.api.loading import market_of, target_of
from matchproof.construct import nights
from matchproof.construct.deferred_acceptance import proposer_optimal, receiver_optimal
from matchproof.market.errors import DisagreementError, InputError, located
from matchproof.market.formats.files import FilePath
from matchproof.market.model import Market
from matchproof.market.names import Name
from matchproof.market.profile import Profile
from matchproof.market.progress import announce
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.stability import direct, engines
from matchproof.verifier.stability.definition import Verdict


@dataclass(frozen=True)
class CheckResult(Result):
    """`unique` means stable and the only one. Pairs are (proposer, receiver)."""

    stable: bool
    unique: bool
    blocking_pairs: list[tuple[Name, Name]]
    unacceptable_pairs: list[tuple[Name, Name]]
    other_matching: dict[Name, Name | None] | None
    checked_by: str

    @classmethod
    def _of(cls, verdict: Verdict, market: Market) -> Self:
        return cls(
            verdict.stable,
            verdict.unique,
            market.name_pairs(verdict.blocking_pairs),
            market.name_pairs(verdict.unacceptable_pairs),
            None if verdict.other_matching is None else market.name_matching(verdict.other_matching),
            verdict.engine,
        )


@dataclass(frozen=True)
class Night:
    """The (proposer, receiver) pairs that newly meet on one night, and those that part."""

    proposals: list[tuple[Name, Name]]
    rejections: list[tuple[Name, Name]]


@dataclass(frozen=True)
class SolveResult(Result):
    """`matchings` is set by `all=True`, and `complete` then says whether the limit left any out."""

    matching: dict[Name, Name | None]
    checked_by: str
    matchings: list[dict[Name, Name | None]] | None = None
    complete: bool | None = None
    nights: list[Night] | None = None


def check(
    market: MarketLike,
    target: Data | None = None,
    *,
    receivers: Data | None = None,
    capacities: Data | None = None,
    engine: str = "auto",
    timeout: float | None = None,
    emit: FilePath | None = None,
) -> CheckResult:
    """Whether `target` is stable, and whether it is the only stable matching.

    >>> check({"a": ["X"], "b": ["X"]}, {"a": "X"}, receivers={"X": ["b", "a"]}).blocking_pairs
    [('b', 'X')]
    """
    require_seconds(timeout)
    loaded = market_of(market, receivers, capacities)
    if emit is not None:
        from matchproof.verifier.evidence import export, statements

        if engine == "direct":
            raise InputError("--emit writes Z3's query, and --engine direct makes none")
        export.require_evidence_folder(Path(emit))
        engine = "z3" if engine == "auto" else engine
    profile = true_profile(loaded, "check")
    matching = target_of(loaded, target)
    announce("checking stability and uniqueness")
    with located(loaded.source):
        verdict = engines.check(loaded, profile, matching, engine, timeout)
    if emit is not None:
        statement = statements.CheckStatement(loaded, matching, verdict.stable, verdict.other_matching)
        export.write_evidence(export.evidence_files(statement), Path(emit))
    return CheckResult._of(verdict, loaded)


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
) -> SolveResult:
    """The stable matching best for one side; with `all`, up to `limit` stable matchings.

    >>> solve({"a": ["X"], "b": ["X"]}, receivers={"X": ["b"]}).matching
    {'a': None, 'b': 'X'}
    """
    if optimal_for not in ("proposers", "receivers"):
        raise InputError(f"optimal_for must be proposers or receivers, not {optimal_for!r}")
    if trace and (all or optimal_for != "proposers"):
        raise InputError("--trace follows the proposers' run, so it goes with neither --all nor the receivers' optimum")
    require_count(limit, "the limit", 1)
    require_seconds(timeout)
    loaded = market_of(market, receivers, capacities)
    profile = true_profile(loaded, "solve")
    announce("running deferred acceptance")
    matching = (proposer_optimal if optimal_for == "proposers" else receiver_optimal)(loaded)
    if not direct.is_stable(loaded, profile, matching):
        raise DisagreementError("the verifier rejects the outcome of deferred acceptance")
    best = loaded.name_matching(matching)
    if not all:
        return SolveResult(best, direct.ENGINE, nights=named_nights(loaded, profile) if trace else None)

    from matchproof.verifier.stability import z3_engine

    found = []
    with located(loaded.source):
        for stable in islice(
            z3_engine.stable_matchings(loaded, profile, Deadline(timeout)), min(limit + 1, sys.maxsize)
        ):
            found.append(stable.tolist())
            announce("listing stable matchings", len(found))
    matchings = [loaded.name_matching(loaded.as_matching(stable)) for stable in sorted(found[:limit])]
    return SolveResult(best, z3_engine.ENGINE, matchings, len(found) <= limit)


def true_profile(market: Market, purpose: str) -> Profile:
    with located(market.source):
        return Profile.explicit(market.true_lists(purpose), len(market.proposers))


def named_nights(market: Market, profile: Profile) -> list[Night]:
    return [
        Night(market.name_pairs(night.proposals), market.name_pairs(night.rejections))
        for night in nights.trace(market, profile)
    ]
