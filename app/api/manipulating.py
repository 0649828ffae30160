"""`manipulate`: who must lie for deferred acceptance to end in the target."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from matchproof.api import profiles
from matchproof.api.common import Data, MarketLike, Result, assuming
from matchproof.api.extremes import best_for
from matchproof.api.loading import market_of, target_of
from matchproof.construct import manipulation
from matchproof.market.claims import LEAST, Lying, ManipulationClaim, Obstacle, PricedSets, Reports
from matchproof.market.errors import DisagreementError, InputError, located
from matchproof.market.formats.files import FilePath
from matchproof.market.lists import Ints, Lists
from matchproof.market.model import NOBODY, Market, Matching
from matchproof.market.names import Name
from matchproof.market.profile import Profile
from matchproof.market.progress import announce
from matchproof.verifier.certificates import judge_manipulation
from matchproof.verifier.stability import definition, direct
from matchproof.verifier.stability.reports import outcome_of, reported_profile
from matchproof.words.changes import Lie, lie_of


@dataclass(frozen=True)
class ManipulateResult(Result):
    """Either answer is `verified`. If it is not `possible`, `stuck` and `blocking_pair` show why.

    `unique` says whether the target is also the only stable matching under the reports.
    """

    possible: bool
    liars: list[Name] | None
    dropped: int | None
    minimal: bool | None
    unique: bool | None
    stuck: list[Name] | None
    blocking_pair: tuple[Name, Name] | None
    verified: bool
    checked_by: str
    _claim: ManipulationClaim = field(repr=False)

    @cached_property
    def lies(self) -> list[Lie]:
        """Each liar's change, and how she fares."""
        return list(lies_in(self._claim))

    @cached_property
    def lists(self) -> dict[Name, list[Name]] | None:
        """Every receiver's report, which for the truthful is her true list."""
        return profiles.named_lists(self._claim.market, self._profile()) if self.possible else None

    def save(self, path: FilePath) -> None:
        """Write the certificate of either answer, which `verify` reads."""
        profiles.save_certificate(self._claim, path)

    def save_lists(self, path: FilePath) -> None:
        """Write a complete market, with the reports and the target, that `solve` and `check` read."""
        profiles.save_lists(self._claim.market, self._claim.target, self._profile(), path)

    def _profile(self) -> Profile:
        if isinstance(self._claim.answer, Obstacle):
            raise InputError("no reports reach the target, so there are no lists to save")
        return reported_profile(self._claim.market, self._claim.answer.lists)


def manipulate(
    market: MarketLike,
    target: Data | None = None,
    *,
    receivers: Data | None = None,
    capacities: Data | None = None,
    coalition: Iterable[Name] | None = None,
    least: str = "liars",
    reorder_only: bool = False,
) -> ManipulateResult:
    """Reports under which deferred acceptance ends in `target`, with the fewest liars and then the fewest dropped.

    Only the receivers in `coalition` may lie, by default all. `least="dropped"` puts that count first, and
    `reorder_only` lets nobody drop a proposer from her true list.

    >>> true_lists = {"X": ["a", "b"], "Y": ["b", "a"]}
    >>> manipulate({"a": ["Y", "X"], "b": ["X", "Y"]}, "receiver-optimal", receivers=true_lists).lies[0].change
    'X drops b'
    """
    if least not in LEAST:
        raise InputError(f"--least must be liars or dropped, not {least!r}")
    loaded = market_of(market, receivers, capacities, target)
    with located(loaded.source):
        loaded.true_lists("manipulate")
    matching = target_of(loaded)
    lying = Lying(coalition_in(loaded, coalition), least, bool(reorder_only))
    announce("finding the fewest liars")
    with located(loaded.source):
        found = manipulation.cheapest_reports(loaded, matching, lying)
    claim = checked_claim(loaded, matching, lying, found)
    answer = claim.answer
    if isinstance(answer, Obstacle):
        pair = loaded.name_pairs([answer.blocking_pair])[0] if answer.blocking_pair else None
        stuck = loaded.receivers.named(answer.receivers)
        return assuming(
            ManipulateResult(False, None, None, None, None, stuck, pair, True, direct.ENGINE, claim), loaded
        )
    liars = loaded.receivers.named(answer.liars)
    return assuming(
        ManipulateResult(True, liars, answer.dropped, True, answer.unique, None, None, True, direct.ENGINE, claim),
        loaded,
    )


def checked_claim(
    market: Market, target: Matching, lying: Lying, found: tuple[dict[int, Ints], PricedSets] | Obstacle
) -> ManipulationClaim:
    announce("verifying")
    outcome = None
    if isinstance(found, Obstacle):
        answer: Reports | Obstacle = found
    else:
        outcome = outcome_of(market, target, found[0])
        answer = Reports(found[0], list(found[0]), outcome.dropped, outcome.unique, found[1])
    claim = ManipulationClaim(market, target, lying, answer)
    if problems := judge_manipulation(claim, outcome):
        raise DisagreementError(f"the verifier rejects what manipulate built: {problems[0]}")
    return claim


def coalition_in(market: Market, names: Iterable[Name] | None) -> tuple[int, ...] | None:
    if names is None:
        return None
    # One text is a receiver's name if she has it, and otherwise names with commas between.
    texts = [names] if isinstance(names, str | int) else list(names)
    split = [[text] if text in market.receivers or not isinstance(text, str) else text.split(",") for text in texts]
    with located("--coalition"):
        members = (
            name.strip() if isinstance(name, str) and name not in market.receivers else name
            for row in split
            for name in row
        )
        return tuple(sorted(set(market.receivers.numbers(name for name in members if name != ""))))


def lies_in(claim: ManipulationClaim) -> Iterator[Lie]:
    if isinstance(claim.answer, Obstacle) or not claim.answer.liars:
        return
    market, named = claim.market, claim.market.proposers.named
    gets, would_get = (
        Lists.from_pairs(matching[matched := (matching != NOBODY).nonzero()[0]], matched, len(market.receivers))
        for matching in (claim.target, best_for("proposers", market, "manipulate"))
    )
    for w in claim.answer.liars:
        truth, report = named(market.true_lists("manipulate")[w]), named(claim.answer.lists[w].tolist())
        yield lie_of(market.receivers[w], truth, report, named(gets[w]), named(would_get[w]))


def true_objections(claim: ManipulationClaim) -> tuple[list[definition.Pair], list[definition.Pair]]:
    """The pairs that block the target under the true lists, and those that are matched though not listed."""
    return definition.objections(claim.market, reported_profile(claim.market, {}), claim.target)
