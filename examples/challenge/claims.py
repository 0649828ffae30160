"""Claims to challenge: matchproof challenge examples/challenge/claims.py:never_two_stable"""

from typing import Any

import matchproof


def stable_matchings(market: dict[str, Any]) -> int:
    return len(matchproof.solve(market, all=True).matchings or ())


def never_two_stable(market: dict[str, Any]) -> bool:
    return stable_matchings(market) == 1


def same_proposers_matched(market: dict[str, Any]) -> bool:
    """Part of the rural hospitals theorem."""
    best, worst = (matchproof.solve(market, optimal_for=side).matching for side in ("proposers", "receivers"))
    return all((best[name] is None) == (worst[name] is None) for name in best)


def least_total(market: dict[str, Any]) -> int:
    """Of the blacklists that force the market's target, or if it has none the receivers' best stable matching."""
    return matchproof.force(market, market.get("matching", "receiver-optimal"), engine="direct").total
