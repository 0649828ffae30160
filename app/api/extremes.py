"""Deferred acceptance, as the verifier confirms it."""

from matchproof.construct import deferred_acceptance, nights
from matchproof.market.errors import DisagreementError, located
from matchproof.market.model import Market, Matching
from matchproof.market.profile import Profile
from matchproof.verifier.stability import direct, traces


def true_profile(market: Market, purpose: str) -> Profile:
    with located(market.source):
        return Profile.explicit(market.true_lists(purpose), len(market.proposers))


def best_for(side: str, market: Market, purpose: str) -> Matching:
    """The stable matching that the proposers, or the receivers, like best."""
    profile = true_profile(market, purpose)
    run = deferred_acceptance.proposer_optimal if side == "proposers" else deferred_acceptance.receiver_optimal
    matching = run(market)
    judged = (market, profile, matching)
    if not (direct.is_best_for_proposers(*judged) if side == "proposers" else side in direct.sides_best_for(*judged)):
        raise DisagreementError(f"the verifier finds that deferred acceptance missed the {side}' best stable matching")
    return market.as_matching(matching)


def checked_nights(market: Market, profile: Profile) -> list[nights.Night]:
    run = list(nights.trace(market, profile))
    if not traces.is_the_run(market, profile, ((night.proposals, night.rejections) for night in run)):
        raise DisagreementError("the verifier finds that these are not the nights of deferred acceptance")
    return run
