"""Looking up many receivers' ranks of many proposers at once."""

from collections.abc import Callable

import numpy as np

from matchproof.market.lists import Ints
from matchproof.market.profile import REFUSED, Profile

# Given proposers and as many receivers: each receiver's rank of her proposer. Lower is better.
RankLookup = Callable[[Ints, Ints], Ints]


def rank_lookup(profile: Profile, expected_lookups: int) -> RankLookup:
    """Use a full table where it would not be much larger than the input, and sorted keys elsewhere."""
    if len(profile) * profile.proposer_count <= 4 * expected_lookups:
        return table_lookup(profile)
    return sorted_lookup(profile)


def _rank_of_rest(profile: Profile, proposers: Ints) -> Ints:
    if profile.accepts_rest:
        return (2 * profile.proposer_count + proposers).astype(np.int32)
    return np.full(len(proposers), REFUSED, np.int32)


def table_lookup(profile: Profile) -> RankLookup:
    width = profile.proposer_count
    table = np.tile(_rank_of_rest(profile, np.arange(width)), len(profile))
    for lists, offset in ((profile.defaults, width), (profile.heads, 0)):
        for first, block in lists.blocks():
            table[(first + block.owners()) * width + block.items] = offset + block.positions()
    table[profile.blacklists.owners() * width + profile.blacklists.items] = REFUSED
    return lambda proposers, receivers: table.take(receivers * np.int64(width) + proposers)


def sorted_lookup(profile: Profile) -> RankLookup:
    width = np.int64(len(profile))
    tiers = []
    for lists, ranks in (
        (profile.defaults, profile.proposer_count + profile.defaults.positions()),
        (profile.heads, profile.heads.positions()),
        (profile.blacklists, np.full(len(profile.blacklists.items), REFUSED)),
    ):
        if len(lists.items):
            keys = lists.items * width + lists.owners()
            order = np.argsort(keys)
            tiers.append((keys[order], ranks.astype(np.int32)[order]))

    def lookup(proposers: Ints, receivers: Ints) -> Ints:
        result = _rank_of_rest(profile, proposers)
        wanted = proposers * width + receivers
        order = np.argsort(wanted)  # Binary searches in rising order stay in the cache.
        wanted = wanted[order]
        for keys, ranks in tiers:  # A later tier overrides an earlier one.
            places = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
            hits = np.flatnonzero(keys[places] == wanted)
            result[order[hits]] = ranks[places[hits]]
        return result

    return lookup
