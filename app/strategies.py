"""Hypothesis strategies for your own tests. Markets are dicts in the JSON form, and shrink towards the smallest.

They need the extra `[strategies]`. Beside uniform lists they draw hard ones: markets with many stable matchings,
markets in which the proposers nearly agree, and the family that makes the paper's bound tight.

>>> from hypothesis import find
>>> find(markets(), lambda market: 2 in market["capacities"].values())
{'proposers': {'p1': []}, 'receivers': {'r1': []}, 'capacities': {'r1': 2}}
"""

from collections.abc import Iterable, Iterator, Mapping
from copy import deepcopy
from itertools import cycle
from typing import Any

import numpy as np

try:
    from hypothesis import assume
    from hypothesis import strategies as st
except ImportError as error:
    raise ImportError("matchproof.strategies needs Hypothesis; install matchproof's [strategies] extra") from error

from matchproof.api.common import MarketLike, require_count
from matchproof.api.loading import convert, market_of
from matchproof.construct import sampling
from matchproof.construct.small_markets import Kind, Order, SmallMarket
from matchproof.market.model import NOBODY
from matchproof.market.names import Name
from matchproof.trials.scope import SIDES, WIDE_CAPACITIES, kind_of, require_among

__all__ = ["markets", "targets", "ties"]

_MOST_FLAGS = 499


class _Dice:
    def __init__(self, draw: st.DrawFn) -> None:
        self._draw = draw

    def below(self, count: int) -> int:
        return self._draw(st.integers(0, count - 1))

    def shuffled(self, count: int) -> list[int]:
        return list(self._draw(st.permutations(range(count))))


def markets(
    *,
    min_n: int = 1,
    max_n: int = 6,
    sides: str = "any",
    lists: str = "any",
    capacities: int | Iterable[int] = WIDE_CAPACITIES,
    with_target: bool = False,
) -> st.SearchStrategy[dict[str, Any]]:
    """Markets with `min_n` to `max_n` participants a side. The other arguments are those of `challenge`."""
    require_count(min_n, "min_n")
    require_count(max_n, "max_n", min_n)
    require_among(sides, SIDES, "sides")
    kind = kind_of(lists, capacities, with_target)

    @st.composite
    def drawn(draw: st.DrawFn) -> dict[str, Any]:
        # Shrinking a market's own random choices would scramble it. So it comes from a seed, and is then pruned.
        dice = sampling.SeededDice(str(draw(st.integers(0, 2**64))))
        p, r = sampling.random_size(dice, min_n, max_n, sides == "equal")
        whole = sampling.random_market(dice, p, r, kind)
        stays = _flags(draw, min(2 * max_n * (max_n + 3) + 1, _MOST_FLAGS))
        proposers = _kept(p, min_n, stays)
        receivers = proposers if sides == "equal" else _kept(r, min_n, stays)
        part = _pruned(whole, kind, stays).among(proposers, receivers)
        assume(kind.has(part))  # Pruning can spoil a target.
        return part.document()

    return drawn()


def _flags(draw: st.DrawFn, count: int) -> Iterator[bool]:
    """Nearly all true as they are drawn, and false wherever shrinking can make them so."""
    return cycle(map(bool, draw(st.binary(min_size=count, max_size=count))))


def _kept(count: int, least: int, stays: Iterator[bool]) -> list[int]:
    leaving = [member for member in range(count) if not next(stays)][: count - least]
    return [member for member in range(count) if member not in leaving]


def _pruned(market: SmallMarket, kind: Kind, stays: Iterator[bool]) -> SmallMarket:
    def simpler(rows: tuple[Order, ...]) -> tuple[Order, ...]:
        kept = [tuple(other for other in row if kind.lists == "complete" or next(stays)) for row in rows]
        return tuple(row if next(stays) else tuple(sorted(row)) for row in kept)

    plainest = 1 if 1 in kind.capacities else kind.capacities[0]
    pruned = SmallMarket(
        simpler(market.lists),
        market.answers and simpler(market.answers),
        tuple(seats if next(stays) else plainest for seats in market.capacities),
        market.target and tuple(own if kind.lists == "complete" or next(stays) else NOBODY for own in market.target),
    )
    return pruned.mutual() if kind.lists == "mutual" else pruned


def targets(market: MarketLike) -> st.SearchStrategy[dict[Name, Name | None]]:
    """Matchings of the market in which each matched proposer lists the partner, so that they can be forced."""
    loaded = market_of(market)
    lists, capacities = loaded.proposer_lists.tolist(), loaded.capacities.tolist()

    @st.composite
    def drawn(draw: st.DrawFn) -> dict[Name, Name | None]:
        return loaded.name_matching(np.array(sampling.random_target(_Dice(draw), lists, capacities, maximal=False)))

    return drawn()


def ties(market: MarketLike, *, proposers: bool = True, receivers: bool = True) -> st.SearchStrategy[dict[str, Any]]:
    """The market with some neighbours in those sides' lists tied, as nested lists. It shrinks towards no ties.

    The market itself is one way to break them. `markets().flatmap(ties)` draws any market with ties.
    """
    strict = convert(market)
    if isinstance(market, Mapping) and "capacities" in market:
        strict.setdefault("capacities", dict.fromkeys(strict["receivers"], 1))

    @st.composite
    def drawn(draw: st.DrawFn) -> dict[str, Any]:
        tied = deepcopy(strict)
        for side, wanted in (("proposers", proposers), ("receivers", receivers)):
            if wanted and isinstance(tied[side], dict):
                tied[side] = {owner: _tied(draw, row) for owner, row in tied[side].items()}
        return tied

    return drawn()


def _tied(draw: st.DrawFn, row: list[str]) -> list[str | list[str]]:
    tiers: list[list[str]] = []
    for name in row:
        if len(tiers) > 0 and draw(st.booleans()):
            tiers[-1].append(name)
        else:
            tiers.append([name])
    return [tier if len(tier) > 1 else tier[0] for tier in tiers]
