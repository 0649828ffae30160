"""`divorces`: reaching a target with no blacklists, by divorcing between seasons."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from matchproof.api import profiles
from matchproof.api.common import Data, MarketLike, Result, assuming, deadline_in
from matchproof.api.extremes import true_profile
from matchproof.api.loading import market_of, target_of
from matchproof.market.claims import DivorceClaim, DivorcePlan
from matchproof.market.errors import DisagreementError, InputError, located
from matchproof.market.formats.certificates import plan_document
from matchproof.market.formats.files import FilePath
from matchproof.market.model import NOBODY, Market, Matching
from matchproof.market.names import Name
from matchproof.reading.plans import plan_in
from matchproof.theorems.divorce_runs import by_nights, some_run
from matchproof.verifier.certificates import judge_divorces
from matchproof.verifier.divorces import seasons
from matchproof.verifier.divorces.fewest_divorces import fewest_at_once, fewest_divorces


@dataclass(frozen=True)
class Season:
    """The (proposer, receiver) divorce that opens it, if any, and where those who moved end it."""

    divorce: tuple[Name, Name] | None
    moves: dict[Name, Name | None]


@dataclass(frozen=True)
class DivorceResult(Result):
    """A run with divorces. `verified` says that the verifier's replay ends in the target."""

    divorces: int
    verified: bool
    minimal: bool | None
    matching: dict[Name, Name | None] = field(repr=False)
    seasons: list[Season] = field(repr=False)
    _claim: DivorceClaim = field(repr=False)

    @property
    def one_each(self) -> bool:
        """Whether no receiver divorces twice."""
        return len({season.divorce[1] for season in self.seasons if season.divorce}) == self.divorces

    @cached_property
    def lists(self) -> dict[Name, list[Name]]:
        return profiles.named_lists(self._claim.market, self._claim.profile)

    @cached_property
    def plan(self) -> dict[str, Any]:
        """The strategies and the order of priority, as `play_divorces` takes them."""
        return plan_document(self._claim.plan, self._claim.market)

    def save(self, path: FilePath) -> None:
        """Write the certificate that `verify` replays."""
        if not self.verified:
            raise InputError("this run does not reach the target, so there is nothing to certify")
        if self._claim.profile.total:
            raise InputError("a certificate of divorces is for lists with no blacklists, and these have some")
        profiles.save_certificate(self._claim, path)


def divorces(
    market: MarketLike,
    target: Data | None = None,
    *,
    receivers: Data | int | None = None,
    minimum: bool = False,
    timeout: float | None = None,
    at_once: bool = False,
) -> DivorceResult:
    """A run that reaches any one-to-one target, with one divorce each where such a run is found.

    `minimum` finds the fewest divorces by exhaustive search. With `at_once`, a divorce may come on any night.

    >>> divorces({"a": ["Y", "X"], "b": ["X", "Y"]}, {"a": "X", "b": "Y"}).divorces
    1
    """
    deadline = deadline_in(timeout)
    loaded = market_of(market, receivers, target=target)
    matching = target_of(loaded)
    with located(loaded.source):
        claim = fewest_divorces(loaded, matching, deadline) if minimum else some_run(loaded, matching)
        least = minimum and (not at_once or fewest_at_once(loaded, matching, deadline) == claim.divorces)
    judgement = judge_divorces(claim := by_nights(claim) if at_once else claim)
    as_promised = (judgement.once_each and judgement.each_settles) or not loaded.loads(matching).all()
    if judgement.problems or not (minimum or as_promised):
        raise DisagreementError(f"the replay rejects the strategy: {judgement.problems or 'it breaks Theorem 9'}")
    run = _named(loaded, judgement.seasons)
    return assuming(
        DivorceResult(claim.divorces, True, least or None, loaded.name_matching(matching), run, claim), loaded
    )


def play_divorces(
    market: MarketLike, plan: FilePath | Mapping[str, Any], target: Data | None = None, *, receivers: Data | None = None
) -> DivorceResult:
    """Run the market's own lists with the strategies in `plan`. With no target, the outcome is the target.

    >>> plan = {"strategies": {"X": {"partners": ["a"]}}}
    >>> play_divorces({"a": ["X"]}, plan, receivers={"X": ["a"]}).matching
    {'a': None}
    """
    loaded = market_of(market, receivers, target=target)
    true_profile(loaded, "playing strategies")
    return played(loaded, plan_in(plan, loaded), loaded.matching)


def played(market: Market, plan: DivorcePlan, target: Matching | None) -> DivorceResult:
    profile = true_profile(market, "playing strategies")
    with located(market.source):
        ends, run = seasons.replay(market, profile, plan)
    outcome = market.as_matching(ends)
    claim = DivorceClaim(market, outcome if target is None else target, profile, plan, len(run) - 1)
    reached = bool((outcome == claim.target).all())
    return assuming(
        DivorceResult(claim.divorces, reached, None, market.name_matching(outcome), _named(market, run), claim), market
    )


def _named(market: Market, run: list[seasons.Season]) -> list[Season]:
    return [
        Season(
            market.name_pairs([season.divorce])[0] if season.divorce else None,
            {market.proposers[m]: None if w == NOBODY else market.receivers[w] for m, w in season.moves.items()},
        )
        for season in run
    ]
