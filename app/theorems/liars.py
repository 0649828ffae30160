"""`manipulate` beside Z3's search of all reports, on small random markets."""

import random

from matchproof.construct import manipulation
from matchproof.construct.deferred_acceptance import receiver_optimal
from matchproof.market.claims import LEAST, Lying, Obstacle
from matchproof.market.model import NOBODY, Market
from matchproof.theorems.outcome import Outcome, target_in
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.search.liars import LiarSearcher
from matchproof.verifier.stability.reports import outcome_of

MARKETS_IN_A_TASK = 25


def fewest_liars(outcome: Outcome, deadline: Deadline, size: int, seed: int) -> None:
    draws = random.Random(f"{size} {seed}")
    for _ in range(MARKETS_IN_A_TASK):
        market = _market(draws, size)
        members = tuple(w for w in range(len(market.receivers)) if draws.random() < 0.7)
        coalition = members if draws.random() < 0.5 else None
        holds = all(_agree(market, Lying(coalition, least), deadline) for least in LEAST)
        outcome.record("liars", holds, market, coalition=coalition)


def _agree(market: Market, lying: Lying, deadline: Deadline) -> bool:
    """Whether Z3 finds reports as cheap as those built, and none cheaper."""
    target = target_in(market)

    def exist(liars: int | None, dropped: int | None) -> bool:
        return (
            -1 not in (liars, dropped)
            and LiarSearcher(market, target, lying, liars, deadline).find(dropped) is not None
        )

    found = manipulation.cheapest_reports(market, target, lying)
    if isinstance(found, Obstacle):
        return not exist(None, None)
    built = outcome_of(market, target, found[0])
    liars, dropped = len(built.liars), built.dropped
    cheaper = (
        [(liars - 1, None), (liars, dropped - 1)]
        if lying.least == "liars"
        else [(None, dropped - 1), (liars - 1, dropped)]
    )
    return built.reaches_target and exist(liars, dropped) and not any(exist(*bounds) for bounds in cheaper)


def _market(draws: random.Random, size: int) -> Market:
    """Mostly long lists, with capacities in a third, and a target that is the receivers' best in half."""

    def order(count: int) -> list[int]:
        return sorted((n for n in range(count) if draws.random() < 0.9), key=lambda _: draws.random())

    seats = [1] * size if draws.random() < 0.67 else [int(3 * draws.random()) for _ in range(size - 1)]
    lists = [order(len(seats)) for _ in range(size)]
    market = Market.numbered(lists, len(seats), [order(size) for _ in seats], seats)
    if draws.random() < 0.5:
        return market.with_matching(receiver_optimal(market))
    target: list[int] = []
    for choices in lists:
        room = [w for w in choices if target.count(w) < seats[w]]
        target.append(room[int(len(room) * draws.random())] if room else NOBODY)
    return market.with_matching(market.as_matching(target))
