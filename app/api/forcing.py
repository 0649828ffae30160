"""`force`: build lists, then let the verifier say what they achieve."""

from dataclasses import dataclass, field
from functools import cached_property

from matchproof.api import profiles
from matchproof.api.common import Data, MarketLike, Result, assuming, deadline_in
from matchproof.api.loading import market_of, target_of
from matchproof.api.verdicts import CheckResult
from matchproof.construct import baselines
from matchproof.construct.paper import force_as_in_paper
from matchproof.market.claims import BlacklistClaim
from matchproof.market.errors import DisagreementError, InputError, located
from matchproof.market.formats.files import FilePath
from matchproof.market.model import Market, Matching
from matchproof.market.names import Name
from matchproof.market.profile import Profile
from matchproof.market.progress import announce
from matchproof.verifier.bounds import paper_bounds
from matchproof.verifier.certificates import judge_blacklists
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.stability import direct
from matchproof.verifier.stability.truncations import some_truncation_forces

METHODS = ("optimal", "paper", "truncation", "naive")
_BASELINES = {"truncation": baselines.truncation, "naive": baselines.naive}


@dataclass(frozen=True)
class ForceResult(Result):
    """Lists for the receivers. `verified` is false only if truncation fails, and `evidence` then shows why."""

    method: str
    total: int
    lower_bound: int
    verified: bool
    checked_by: str
    evidence: CheckResult = field(repr=False)
    _claim: BlacklistClaim = field(repr=False)
    _also_shown = ("minimal", "blacklists")

    @property
    def minimal(self) -> bool:
        return self.verified and self.total == self.lower_bound

    @cached_property
    def target(self) -> dict[Name, Name | None]:
        return self._claim.market.name_matching(self._claim.target)

    @cached_property
    def blacklists(self) -> dict[Name, list[Name]]:
        """The nonempty ones."""
        return profiles.named_blacklists(self._claim.market, self._claim.profile)

    @cached_property
    def lists(self) -> dict[Name, list[Name]]:
        """Every receiver's list in full, which takes space for every pair."""
        return profiles.named_lists(self._claim.market, self._claim.profile)

    @cached_property
    def groups(self) -> list[list[Name]]:
        """The closed groups, each of which needs a blacklist."""
        return [self._claim.market.receivers.named(group) for group in self._claim.groups.tolist()]

    @cached_property
    def matched_total(self) -> int:
        """The part of the total that `paper_bound` speaks of: the matched receivers' blacklists."""
        claim = self._claim
        return int(claim.profile.blacklist_sizes()[claim.market.loads(claim.target) > 0].sum())

    @cached_property
    def paper_bound(self) -> int | None:
        """The paper's worst case for `matched_total`, or None with capacities, which it does not cover."""
        market = self._claim.market
        return paper_bounds.PaperBounds.of(market, self._claim.target).largest_total if market.one_to_one else None

    @cached_property
    def baselines(self) -> dict[str, int | None]:
        """The verified totals of `truncation` and `naive`, or None where one does not force the target."""
        return baseline_totals(self._claim.market, self._claim.target)

    @cached_property
    def already_unique(self) -> bool | None:
        """Whether the receivers' true lists force the target as they are, or None if the market has none."""
        market, target = self._claim.market, self._claim.target
        if market.receiver_lists is None:
            return None
        return direct.is_only_stable(market, Profile.explicit(market.receiver_lists, len(target)), target)

    def save(self, path: FilePath) -> None:
        """Write the certificate that `verify` reads."""
        profiles.save_certificate(self._verified_claim(), path)

    def save_lists(self, path: FilePath) -> None:
        """Write a complete market, with these lists and the target, that `check` reads."""
        claim = self._verified_claim()
        profiles.save_lists(claim.market, claim.target, claim.profile, path)

    def _verified_claim(self) -> BlacklistClaim:
        if not self.verified:
            raise InputError("these lists do not force the target, so there is nothing to save")
        return self._claim


def force(
    market: MarketLike,
    target: Data | None = None,
    *,
    receivers: Data | int | None = None,
    capacities: Data | None = None,
    method: str = "optimal",
    engine: str = "auto",
    timeout: float | None = None,
) -> ForceResult:
    """Receivers' lists under which `target` is the only stable matching.

    >>> force({"a": ["Y", "X"], "b": ["X", "Y"]}, {"a": "X", "b": "Y"}).lists
    {'Y': ['b'], 'X': ['a', 'b']}
    """
    if method not in METHODS:
        raise InputError(f"the method must be one of {', '.join(METHODS)}, not {method!r}")
    deadline = deadline_in(timeout)
    loaded = market_of(market, receivers, capacities, target)
    matching = target_of(loaded)
    with located(loaded.source), deadline.named():
        announce("building the lists")
        profile = None
        if method == "paper":
            profile = force_as_in_paper(loaded, matching)[0]
            if broken := paper_bounds.violations(loaded, matching, profile):
                raise DisagreementError(f"the paper's construction breaks its bounds: {broken[0]}")
        elif method != "optimal":
            profile = _BASELINES[method](loaded, matching)
        return assuming(certified(loaded, matching, profile, method, engine, deadline), loaded)


def certified(
    market: Market,
    target: Matching,
    profile: Profile | None,
    method: str,
    engine: str = "auto",
    deadline: Deadline | None = None,
) -> ForceResult:
    """The verifier's word on `profile`, or with none on the smallest, beside the least total."""
    from matchproof.construct.optimal import force_optimally

    least, groups = force_optimally(market, target)
    announce("verifying")
    # The groups show that nothing is smaller. Only these lists show that the bound is the least total.
    if profile is not None and not direct.is_only_stable(market, least, target):
        raise DisagreementError("the verifier rejects the lists that would show the least total")
    profile = least if profile is None else profile
    claim = BlacklistClaim(market, target, profile, groups, profile.total, least.total, method)
    judgement = judge_blacklists(claim, engine, deadline.left() if deadline else None)
    verdict = judgement.verdict
    failed = not verdict.unique and len(judgement.problems) == 1
    if judgement.problems and not (failed and _cannot_force(method, market, target)):
        raise DisagreementError(f"the verifier rejects what {method} built: {judgement.problems[0]}")
    evidence = CheckResult._of(verdict, market)
    return ForceResult(method, claim.total, least.total, not judgement.problems, verdict.engine, evidence, claim)


def _cannot_force(method: str, market: Market, target: Matching) -> bool:
    return method == "truncation" and not some_truncation_forces(market, target)


def baseline_totals(market: Market, target: Matching) -> dict[str, int | None]:
    totals: dict[str, int | None] = dict.fromkeys(_BASELINES)
    for name, build in _BASELINES.items():
        if name == "naive" or market.receiver_lists is not None:
            announce(f"measuring the {name} baseline")
            if direct.is_only_stable(market, profile := build(market, target), target):
                totals[name] = profile.total
            elif not _cannot_force(name, market, target):
                raise DisagreementError(f"the verifier rejects what {name} built")
    return totals
