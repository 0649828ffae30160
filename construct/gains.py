"""The lie by which a receiver gains alone and drops the fewest, found among single exchanges (proofs/gains.md)."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from matchproof.construct.exchanges import Exchanges, Outset
from matchproof.construct.manipulation import TrueLists, least_change
from matchproof.market.lists import Ints
from matchproof.market.model import Market, Matching


@dataclass(eq=False)
class Finding:
    """Her `report`, if she can gain, and each mover's new receiver under it.

    `rotations` holds, for each of her partners, those that giving him up made. With them, a short walk from each
    partner shows that nothing does better.
    """

    report: Ints | None = None
    moves: dict[int, int] = field(default_factory=dict)
    rotations: dict[int, list[list[int]]] = field(default_factory=dict)


class Finder:
    def __init__(self, market: Market, truthful: Matching) -> None:
        self._outset = Outset(TrueLists(market, truthful))

    def cheapest_gain(self, w: int, reorder_only: bool, tick: Callable[[], object]) -> Finding:
        """`tick` is called before each partner is tried, and may raise to stop the work."""
        outset, finding, best = self._outset, Finding(), None
        exchanges, limit = Exchanges(outset, w), (1 if reorder_only else len(outset.entries) + 1, False)
        for place in reversed(outset.held[w]):
            if exchanges.least_cost() >= limit:
                break
            tick()
            made = finding.rotations[outset.proposer_at(w, place)] = []
            if exchange := exchanges.giving_up(place, limit, made.append):
                best, limit = exchange, exchange.cost
        if best:
            row, roles = outset.truth.marked(w)
            roles = roles.copy()
            roles[np.array(best.turned_away) - 1], roles[best.taken - 1] = -1, 1
            finding.report, finding.moves = least_change(row, roles, row[:0], best.ranked_next), best.moves
        return finding
