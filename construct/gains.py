"""The lie by which a receiver gains alone and drops the fewest, found among single exchanges (proofs/gains.md)."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from matchproof.construct.chains import Chain, Chains
from matchproof.construct.manipulation import TrueLists, least_change
from matchproof.market.lists import Ints
from matchproof.market.model import NOBODY, Market, Matching

Moves = dict[int, int]


@dataclass(eq=False)
class Finding:
    """Her `report`, if she can gain, and the `moves` that it causes.

    `trials` holds the moves that follow from giving up each partner who was tried, and shows that nothing does better.
    """

    report: Ints | None = None
    moves: Moves = field(default_factory=dict)
    trials: dict[int, Moves] = field(default_factory=dict)


class Finder:
    def __init__(self, market: Market, truthful: Matching) -> None:
        self._truth = TrueLists(market, truthful)
        self._chains = Chains(self._truth)

    def cheapest_gain(self, w: int, reorder_only: bool, tick: Callable[[], object]) -> Finding:
        """`tick` is called before each chain, and may raise to stop the work."""
        truth, chains, finding = self._truth, self._chains, Finding()
        suitors, listed = truth.suitors_of(w).tolist(), int(truth.listed_suitors[w])
        # She can do without dropping only by ranking next a suitor who is spare already under the truth.
        spare = list(chains.spare(w, suitors, Chain())) if truth.full[w] else []
        if reorder_only and not spare:
            return finding
        unlisted = set(suitors[listed:])
        # A cost is the number dropped, and then whether she must list someone new.
        floor = (0, spare[0] in unlisted) if spare else (listed + 1, False)
        best: tuple[tuple[int, bool], Chain, int] | None = None
        for place in chains.held[w][::-1]:  # The worst partner is the easiest to beat.
            tick()
            chain = chains.giving_up(w, place)
            finding.trials[chains.proposer_at(w, place)] = chain.moves
            if chain.taken is None:
                continue
            chosen = next(chains.spare(w, spare, chain), NOBODY)
            if chosen == NOBODY and reorder_only:
                continue
            cost = (listed + len(chain.turned_away), False) if chosen == NOBODY else (0, chosen in unlisted)
            if best is None or cost < best[0]:
                best = (cost, chain, chosen)
            if cost == floor:
                break
        if best is not None:
            finding.report, finding.moves = self._report(w, *best[1:]), best[1].moves
        return finding

    def _report(self, w: int, chain: Chain, chosen: int) -> Ints:
        assert chain.taken is not None
        row, marks = self._truth.marked(w)
        marks = marks.copy()
        marks[np.array(chain.turned_away) - 1], marks[chain.taken - 1] = -1, 1
        return least_change(row, marks, row[:0], chosen)
