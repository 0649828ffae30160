"""The runs of Theorem 9, whose divorces the verifier's replay counts. `divorces` and the sweep share them."""

from dataclasses import replace

from matchproof.construct.divorces import divorces_for_blacklists, force_by_divorces
from matchproof.construct.one_divorce_each import one_divorce_each
from matchproof.market.claims import DivorceClaim, DivorcePlan, Strategy
from matchproof.market.model import Market, Matching
from matchproof.verifier.divorces import seasons


def some_run(market: Market, target: Matching) -> DivorceClaim:
    return force_by_divorces(market, target) or one_divorce_each(market, target) or run_with_repeats(market, target)


def run_with_repeats(market: Market, target: Matching) -> DivorceClaim:
    profile, plan = divorces_for_blacklists(market, target)
    return DivorceClaim(market, target, profile, plan, len(seasons.replay(market, profile, plan)[1]) - 1)


def by_nights(claim: DivorceClaim) -> DivorceClaim:
    """The same run where divorces come at once: each receiver picks the night on which the season would end."""
    nights: dict[int, set[int]] = {}
    for season in seasons.replay(claim.market, claim.profile, claim.plan)[1]:
        if season.divorce:
            nights.setdefault(season.divorce[1], set()).add(season.night)
    strategies = {receiver: Strategy(nights=frozenset(hers)) for receiver, hers in nights.items()}
    return replace(claim, plan=DivorcePlan(strategies, at_once=True))
