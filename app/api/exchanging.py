"""Proposition 8: exchanging one receiver's blacklist for divorces, or her divorces for a blacklist."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from matchproof.api.common import Data, MarketLike
from matchproof.api.divorcing import DivorceResult, played
from matchproof.api.loading import market_of
from matchproof.construct import conversions
from matchproof.market.claims import DivorcePlan, Strategy
from matchproof.market.errors import DisagreementError, InputError
from matchproof.market.formats.files import FilePath
from matchproof.market.model import Market
from matchproof.market.names import Name
from matchproof.market.profile import Profile
from matchproof.reading.plans import plan_in
from matchproof.verifier.divorces import seasons

Plan = FilePath | Mapping[str, Any] | None

_PURPOSE = "exchanging blacklists and divorces"


def blacklist_to_divorces(
    market: MarketLike, receiver: Name, plan: Plan = None, *, receivers: Data | None = None
) -> DivorceResult:
    """The run, with the same outcome, in which `receiver` lists everyone and divorces those she had left out.

    She must not divorce in `plan`, and every other receiver may divorce only a tail of her list.

    >>> blacklist_to_divorces({"a": ["X"]}, "X", receivers={"X": []}).plan["strategies"]
    {'X': {'partners': ['a']}}
    """
    loaded, number, strategies = _setting(market, receivers, receiver, plan)
    if strategies.strategies.get(number, Strategy()) != Strategy():
        raise InputError(
            f"{receiver!r} already divorces, and only the blacklist of one who never does can be exchanged"
        )
    listed, strategy = conversions.blacklist_to_divorces(loaded.true_lists(_PURPOSE)[number], len(loaded.proposers))
    return _converted(loaded, strategies, number, listed, strategy)


def divorces_to_blacklist(
    market: MarketLike, receiver: Name, plan: Plan, *, receivers: Data | None = None
) -> DivorceResult:
    """The run, with the same outcome, in which `receiver` never divorces and has a blacklist instead.

    She must list everyone, and every other receiver may divorce only a tail of her list.

    >>> divorces_to_blacklist({"a": ["X"]}, "X", {"strategies": {"X": {"seasons": [1]}}}, receivers={"X": ["a"]}).lists
    {'X': []}
    """
    loaded, number, strategies = _setting(market, receivers, receiver, plan)
    lists = loaded.true_lists(_PURPOSE)
    if len(lists[number]) < len(loaded.proposers):
        raise InputError(
            f"{receiver!r} already has a blacklist, and only the divorces of one with none can be exchanged"
        )
    run = seasons.replay(loaded, Profile.explicit(lists, len(loaded.proposers)), strategies)[1]
    listed = conversions.divorces_to_blacklist(lists[number], *seasons.history_of(run, number))
    return _converted(loaded, strategies, number, listed, Strategy())


def _setting(market: MarketLike, receivers: Data | None, receiver: Name, plan: Plan) -> tuple[Market, int, DivorcePlan]:
    """Without the condition on tails, either exchange can change the outcome (docs/errata.md)."""
    loaded = market_of(market, receivers)
    lists, number = loaded.true_lists(_PURPOSE), loaded.receivers.number(receiver)
    strategies = DivorcePlan() if plan is None else plan_in(plan, loaded)
    for other, strategy in strategies.strategies.items():
        divorced = [proposer in strategy.partners for proposer in lists[other]]
        if other != number and (strategy.seasons or strategy.nights or divorced != sorted(divorced)):
            raise InputError(
                f"{loaded.receivers[other]!r} does not divorce exactly a tail of the list, "
                "so the exchange could change the outcome"
            )
    return loaded, number, strategies


def _converted(
    market: Market, plan: DivorcePlan, receiver: int, listed: list[int], strategy: Strategy
) -> DivorceResult:
    outcome = played(market, plan, None)._claim.target
    changed = market.with_receiver_lists(market.true_lists(_PURPOSE).replacing({receiver: np.array(listed, int)}))
    result = played(changed, replace(plan, strategies={**plan.strategies, receiver: strategy}), outcome)
    if not result.verified:
        raise DisagreementError("the replay finds that the exchange changed the outcome")
    return result
