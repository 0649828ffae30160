"""`divorces`: reaching a target with no blacklists, by divorcing between seasons."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from matchproof.api import profiles
from matchproof.api.common import Data, MarketLike, Result, deadline_in
from matchproof.api.extremes import true_profile
from matchproof.api.loading import market_of, target_of
from matchproof.construct.divorces import force_by_divorces
from matchproof.market.claims import DivorceClaim
from matchproof.market.errors import DisagreementError, InputError, located
from matchproof.market.formats.certificates import plan_document, read_plan
from matchproof.market.formats.files import FilePath
from matchproof.market.formats.options import ReadOptions, Told
from matchproof.market.formats.sources import open_source
from matchproof.market.model import NOBODY, Market
from matchproof.market.names import Name
from matchproof.verifier.certificates import judge_divorces
from matchproof.verifier.divorces import seasons
from matchproof.verifier.divorces.fewest_divorces import fewest_divorces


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
) -> DivorceResult:
    """Theorem 9's strategy, or with `minimum` the fewest divorces by exhaustive search.

    >>> divorces({"a": ["Y", "X"], "b": ["X", "Y"]}, {"a": "X", "b": "Y"}).divorces
    1
    """
    deadline = deadline_in(timeout)
    loaded = market_of(market, receivers)
    matching = target_of(loaded, target)
    with located(loaded.source):
        claim = fewest_divorces(loaded, matching, deadline) if minimum else force_by_divorces(loaded, matching)
    judgement = judge_divorces(claim)
    as_promised = judgement.once_each and (judgement.each_settles or not loaded.loads(matching).all())
    if judgement.problems or not (minimum or as_promised):
        raise DisagreementError(f"the replay rejects the strategy: {judgement.problems or 'it breaks Theorem 9'}")
    run = _named(loaded, judgement.seasons)
    return DivorceResult(claim.divorces, True, minimum or None, loaded.name_matching(matching), run, claim)


def play_divorces(
    market: MarketLike, plan: FilePath | Mapping[str, Any], target: Data | None = None, *, receivers: Data | None = None
) -> DivorceResult:
    """Run the market's own lists with the strategies in `plan`. With no target, the outcome is the target.

    >>> plan = {"strategies": {"X": {"partners": ["a"]}}}
    >>> play_divorces({"a": ["X"]}, plan, receivers={"X": ["a"]}).matching
    {'a': None}
    """
    loaded = market_of(market, receivers)
    profile = true_profile(loaded, "playing strategies")
    origin = None if isinstance(plan, Mapping) else str(plan)
    with located(origin):
        strategies = read_plan(plan if origin is None else open_source(origin, Told(ReadOptions(), "plan"))[1], loaded)
    with located(loaded.source):
        ends, run = seasons.replay(loaded, profile, strategies)
    outcome = loaded.as_matching(ends)
    wanted = outcome if target is None and loaded.matching is None else target_of(loaded, target)
    claim = DivorceClaim(loaded, wanted, profile, strategies, len(run) - 1)
    reached = bool((outcome == wanted).all())
    return DivorceResult(claim.divorces, reached, None, loaded.name_matching(outcome), _named(loaded, run), claim)


def _named(market: Market, run: list[seasons.Season]) -> list[Season]:
    return [
        Season(
            market.name_pairs([season.divorce])[0] if season.divorce else None,
            {market.proposers[m]: None if w == NOBODY else market.receivers[w] for m, w in season.moves.items()},
        )
        for season in run
    ]
