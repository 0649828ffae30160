"""Looking up many receivers' ranks of many proposers at once."""

from collections.abc import Callable

import numpy as np

from matchproof.market.lists import Ints, Lists
from matchproof.market.profile import REFUSED, Profile

# Given proposers and as many receivers: each receiver's rank of her proposer. Lower is better.
RankLookup = Callable[[Ints, Ints], Ints]


def rank_lookup(profile: Profile, expected_lookups: int) -> RankLookup:
    """Use a full table where it would not be much larger than the input, and sorted keys elsewhere."""
    if len(profile) * profile.proposer_count <= 4 * max(expected_lookups, len(profile.heads.items)):
        return table_lookup(profile)
    return sorted_lookup(profile)


def _rank_of_rest(profile: Profile, proposers: Ints) -> Ints:
    if profile.accepts_rest:
        return (2 * profile.proposer_count + proposers).astype(np.int32)
    return np.full(len(proposers), REFUSED, np.int32)


def table_lookup(profile: Profile) -> RankLookup:
    width = profile.proposer_count
    table, ranks = np.empty((len(profile), width), np.int32), np.arange(2 * width, dtype=np.int32)
    table[:] = _rank_of_rest(profile, np.arange(width))
    for lists, offset in ((profile.defaults, width), (profile.heads, 0)):
        if lists.are_long:
            for hers, row in zip(table, lists.rows(), strict=True):
                hers[row.astype(np.intp)] = ranks[offset : offset + len(row)]
            continue
        for first, block in lists.blocks():
            table[first + block.owners(), block.items] = offset + block.positions()
    table[profile.blacklists.owners(), profile.blacklists.items] = REFUSED
    return lambda proposers, receivers: table.take(receivers * np.int64(width) + proposers)


def sorted_lookup(profile: Profile) -> RankLookup:
    width = np.int64(len(profile))
    tiers = (
        (profile.defaults, profile.proposer_count + profile.defaults.positions()),
        (profile.heads, profile.heads.positions()),
        (profile.blacklists, np.full(len(profile.blacklists.items), REFUSED)),
    )
    sorted_tiers = []
    for lists, ranks in (tier for tier in tiers if len(tier[0].items)):
        order = Lists.from_pairs(lists.items, np.arange(len(ranks)), profile.proposer_count).items
        # A key below all others gives every search somewhere to land.
        keys = np.append(-1, (lists.items * width + lists.owners())[order])
        sorted_tiers.append((keys, np.concatenate(([REFUSED], ranks[order]), dtype=np.int32)))

    def lookup(proposers: Ints, receivers: Ints) -> Ints:
        wanted, found = proposers * width + receivers, _rank_of_rest(profile, proposers)
        for keys, ranks in sorted_tiers if len(wanted) else ():  # A later tier wins.
            # Callers ask about a run of proposers, so only a short stretch of the keys needs searching.
            low, high = np.searchsorted(keys, [wanted.min(), wanted.max() + 1])
            places = low + np.searchsorted(keys[low:high], wanted, side="right") - 1
            found = np.where(keys[places] == wanted, ranks[places], found)
        return found

    return lookup
