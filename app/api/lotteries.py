"""Whether published lottery numbers settle the outcome, and who would have got what by them."""

from dataclasses import replace
from typing import Any

import numpy as np

from matchproof.api.extremes import best_for
from matchproof.market.claims import MatchingClaim, Witness
from matchproof.market.errors import InputError, located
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
        w, a, b = clash
        with located(origin):
            raise InputError(
                f"{market.proposers[a]!r} and {market.proposers[b]!r} have the same lottery number and the same "
                f"priority at {market.receivers[w]!r}, where their order matters; give them different numbers"
            )
    listed = outcome.her_entry >= 0
    places = outcome.receivers[listed].astype(np.int64) << 32 | outcome.priority[listed]
    return market.assuming([_EQUAL]) if len(np.unique(places)) < len(places) else market


def lottery_facts(claim: MatchingClaim) -> dict[str, Any]:
    """What a verified claim says of lotteries, by the names that an audit's result has for it."""
    market, tied, witness = claim.market, claim.tied, claim.witnesses.get("one_lottery", Witness())
    differences: list[tuple[int, int]] = []
    if claim.claims.get("published_lottery") is False:
        outcome = best_for("proposers", tied.drawn().market, "a lottery")
        differences = [(m, int(outcome[m])) for m in np.flatnonzero(outcome != tied.partners).tolist()]
    return {
        "one_lottery": claim.claims.get("one_lottery"),
        "lottery_order": market.proposers.named(witness.order or ()),
        "lottery_cycle": market.name_pairs([(m, tied.partners[m]) for m in witness.cycle or ()]),
        "published_lottery": claim.claims.get("published_lottery"),
        "differences": {market.proposers[m]: None if w == NOBODY else market.receivers[w] for m, w in differences},
    }
