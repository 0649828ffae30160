"""Whether any truncation of the true lists forces a target. One of them decides it (proofs/optimum.md)."""

import numpy as np

from matchproof.market.model import NOBODY, Market, Matching
from matchproof.market.profile import REFUSED, Profile
from matchproof.verifier.stability import direct
from matchproof.verifier.stability.ranks import rank_lookup


def some_truncation_forces(market: Market, target: Matching) -> bool:
    """A full receiver stops after her worst partner, and one with a free seat just before her best suitor."""
    truth, choices = market.true_lists("truncation"), market.proposer_lists
    rank_of = rank_lookup(Profile.explicit(truth, len(target)), len(choices.items))
    matched = np.flatnonzero(target != NOBODY)
    ranks = rank_of(matched, target[matched])
    if (ranks == REFUSED).any():
        return False
    after_partners, before_suitors = np.zeros(len(truth), np.int64), truth.lengths()
    np.maximum.at(after_partners, target[matched], ranks + 1)
    courting = choices.positions() < np.repeat(market.target_positions(target), choices.lengths())
    courted = choices.items[courting]
    np.minimum.at(before_suitors, courted, rank_of(choices.owners()[courting], courted))
    lengths = np.where(market.loads(target) < market.capacities, before_suitors, after_partners)
    return direct.is_only_stable(market, Profile.explicit(truth.cut(lengths), len(target)), target)
