"""Looking up many receivers' ranks of many proposers at once."""

from collections.abc import Callable

import numpy as np

from matchproof.market.lists import Ints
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
    # A key below all others gives every search somewhere to land.
    keys = np.concatenate([[-1], *(lists.items * width + lists.owners() for lists, _ in tiers)])
    # Of equal keys the last is found, so a later tier wins. Any sort keeps that order, and a stable one is slower.
    order = np.argsort(4 * keys + np.repeat(np.arange(4), [1, *(len(lists.items) for lists, _ in tiers)]))
    keys, ranks = keys[order], np.concatenate([[REFUSED], *(ranks for _, ranks in tiers)], dtype=np.int32)[order]

    def lookup(proposers: Ints, receivers: Ints) -> Ints:
        wanted = proposers * width + receivers
        # Callers ask about a run of proposers, so only a short stretch of the keys needs searching.
        low, high = np.searchsorted(keys, [wanted.min(), wanted.max() + 1]) if len(wanted) else (0, 0)
        places = low + np.searchsorted(keys[low:high], wanted, side="right") - 1
        return np.where(keys[places] == wanted, ranks[places], _rank_of_rest(profile, proposers))

    return lookup
