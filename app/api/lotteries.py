"""Whether published lottery numbers settle the outcome, and who would have got what by them."""

from dataclasses import replace
from typing import Any

import numpy as np

from matchproof.api.extremes import best_for
from matchproof.market.claims import MatchingClaim, Witness
from matchproof.market.errors import InputError
from matchproof.market.lists import Ints
from matchproof.market.model import NOBODY, Market
from matchproof.market.tiers import TiedLists
from matchproof.market.ties import TiedMarket
from matchproof.verifier.stability import lotteries
from matchproof.verifier.stability.ties import Standing

_EQUAL = "equal lottery numbers, which cannot change the outcome of deferred acceptance, are in the order of the file"


def with_decisive_lottery(market: Market, partners: Ints | None, origin: str | None) -> Market:
    """Refuse equal numbers that the outcome, or a seat in the target, depends on. Others become an assumption."""
    if not (ties := market.ties) or not ties.lottery:
        return market
    unsolved = np.zeros(0, np.int32)
    drawn = TiedMarket.of(market, unsolved, replace(ties, proposers=TiedLists.of(market.proposer_lists))).drawn()
    if not drawn.hers.has_ties:
        return market
    outcome = Standing(replace(drawn, partners=best_for("proposers", market, "a lottery")))
    clash = lotteries.tie_for_a_seat(outcome) or lotteries.tie_on_a_cycle(outcome)
    if not clash and partners is not None:
        clash = lotteries.tie_for_a_seat(Standing(replace(drawn, partners=partners)))
    if clash:
        raise InputError(f"{_named(market, origin, *clash)}, where their order matters; give them different numbers")
    if pair := lotteries.any_tie(outcome):
        return market.with_ties(replace(ties, equal=_named(market, origin, *pair))).assuming([_EQUAL])
    return market


def _named(market: Market, origin: str | None, w: int, a: int, b: int) -> str:
    pair, place = f"{market.proposers[a]!r} and {market.proposers[b]!r}", f"{origin}: " if origin else ""
    return f"{place}{pair} have the same lottery number and the same priority at {market.receivers[w]!r}"


def require_no_equal_numbers(market: Market) -> None:
    """For a question about more than the outcome of deferred acceptance."""
    if market.ties and market.ties.equal:
        raise InputError(f"{market.ties.equal}, and this answer could turn on their order; give them different numbers")


def shared_facts(claim: MatchingClaim) -> dict[str, Any]:
    """What a verified claim says of one shared lottery, by the names that an audit's result has for it."""
    market, witness = claim.market, claim.witnesses.get("one_lottery", Witness())
    return {
        "one_lottery": claim.claims.get("one_lottery"),
        "lottery_order": market.proposers.named(witness.order or ()),
        "lottery_cycle": market.name_pairs([(m, claim.target[m]) for m in witness.cycle or ()]),
    }


def published_facts(claim: MatchingClaim) -> dict[str, Any]:
    """The same for the published lottery."""
    market, differences = claim.market, {}
    if claim.claims.get("published_lottery") is False:
        outcome = best_for("proposers", claim.tied.drawn().market, "a lottery")
        for m in np.flatnonzero(outcome != claim.target).tolist():
            differences[market.proposers[m]] = None if outcome[m] == NOBODY else market.receivers[outcome[m]]
    return {"published_lottery": claim.claims.get("published_lottery"), "differences": differences}
