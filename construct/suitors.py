"""Suitors: proposers who rank a receiver above their target partner, or list her and have none."""

import numpy as np

from matchproof.market.lists import Ints, Lists
from matchproof.market.model import NOBODY, Market, Matching


def courted(market: Market, target: Matching) -> Lists:
    """For each proposer, the receivers whose suitor he is."""
    return down_to(market, market.target_positions(target))


def down_to(market: Market, counts: Ints) -> Lists:
    """The first `counts` entries of each proposer's list."""
    parts = [
        block.items[
            np.arange(len(block.items))
            < np.repeat(block.starts[:-1] + counts[first : first + len(block)], block.lengths())
        ]
        for first, block in market.proposer_lists.blocks()
    ]
    return Lists.from_lengths(counts, np.concatenate(parts))


def suitors_of(courtships: Lists, receivers: Ints, receiver_count: int) -> Lists:
    """The suitors of each of `receivers`, and an empty list for everyone else."""
    if not len(receivers):
        return Lists.empty(receiver_count)
    wanted = np.zeros(receiver_count, bool)
    wanted[receivers] = True
    entries = np.flatnonzero(wanted[courtships.items])
    proposers = np.searchsorted(courtships.starts, entries, side="right") - 1
    return Lists.from_pairs(courtships.items[entries], proposers, receiver_count)


def partners(market: Market, target: Matching) -> Lists:
    """Each receiver's target partners, in her true order as far as she has one."""
    matched = np.flatnonzero(target != NOBODY)
    true_lists = market.receiver_lists
    if true_lists is not None and market.capacities.max(initial=0) > 1:
        own = np.flatnonzero(target[true_lists.items] == true_lists.owners())
        entry_of = np.full(len(target), len(true_lists.items))
        entry_of[true_lists.items[own]] = own
        matched = matched[np.argsort(entry_of[matched], kind="stable")]
    return Lists.from_pairs(target[matched], matched, len(market.receivers))
