"""What some receivers' reports come to, beside their true lists."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from matchproof.market.lists import Ints
from matchproof.market.model import Market, Matching
from matchproof.market.profile import Profile
from matchproof.verifier.stability import direct


@dataclass(frozen=True)
class Outcome:
    liars: list[int]
    dropped: int
    reaches_target: bool  # Deferred acceptance ends in it.
    unique: bool


def reported_profile(market: Market, reports: Mapping[int, Ints]) -> Profile:
    return Profile.explicit(market.true_lists("manipulation").replacing(reports), len(market.proposers))


def outcome_of(market: Market, target: Matching, reports: Mapping[int, Ints]) -> Outcome:
    """Whoever is not in `reports` gives her true list."""
    truth, listed = market.true_lists("manipulation"), np.zeros(len(target), bool)
    liars, dropped = [], 0
    for receiver, report in sorted(reports.items()):
        row = truth.items[truth.starts[receiver] : truth.starts[receiver + 1]]
        if not np.array_equal(row, report):
            liars.append(receiver)
            listed[report] = True
            dropped += len(row) - int(np.count_nonzero(listed[row]))
            listed[report] = False
    sides = direct.sides_best_for(market, reported_profile(market, reports), target)
    return Outcome(liars, dropped, "proposers" in sides, len(sides) == 2)
