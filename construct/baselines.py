"""The two older ways of forcing a matching, against which small blacklists are measured."""

import numpy as np

from matchproof.construct import suitors
from matchproof.construct.deferred_acceptance import standings
from matchproof.market.model import Market, Matching
from matchproof.market.profile import Profile


def naive(market: Market, target: Matching) -> Profile:
    """The paper's Example 2: each receiver lists her target partners and nobody else."""
    return Profile.explicit(suitors.partners(market, target), len(target))


def truncation(market: Market, target: Matching) -> Profile:
    """Gale and Sotomayor's strategy: each receiver cuts her true list short and reorders nothing.

    A full receiver cuts after her worst partner. One with a free seat cuts just before her best suitor,
    since a longer list can only rule out more rivals. If any truncation forces the target, this one does.
    """
    true_lists = market.true_lists("truncation")
    owners, places = true_lists.owners(), true_lists.positions()
    own = np.flatnonzero(target[true_lists.items] == owners)
    kept = np.zeros(len(true_lists), np.int64)
    np.maximum.at(kept, owners[own], places[own] + 1)

    free = market.loads(target) < market.capacities
    if free.any():
        courtships = suitors.courted(market, target)
        standing = standings(courtships, true_lists)
        before_suitors = true_lists.lengths()
        np.minimum.at(before_suitors, courtships.items[standing > 0], standing[standing > 0] - 1)
        kept[free] = np.maximum(kept, before_suitors)[free]
    return Profile.explicit(true_lists.cut(kept), len(target))
