"""The lower-bound certificate: closed groups, checked by counting and with no search."""

import numpy as np

from matchproof.market.lists import Ints, Lists
from matchproof.market.model import NOBODY, Market, Matching


class InvalidGroupsError(ValueError):
    """The groups are not disjoint, closed sets of full receivers, so they prove nothing."""


def lower_bound(market: Market, target: Matching, groups: Lists) -> int:
    """The blacklist total that `groups` prove necessary for forcing `target`."""
    of_free_receivers, of_groups = unavoidable_blacklists(market, target, groups)
    return int(of_free_receivers.sum() + of_groups.sum())


def unavoidable_blacklists(market: Market, target: Matching, groups: Lists) -> tuple[Ints, Ints]:
    """The least blacklist size for each receiver with a free seat, and for some member of each group.

    A suitor of a receiver ranks her above his lot. A receiver with a free seat must blacklist all of
    hers. A group is closed if every suitor of a member is matched inside it; then some member must
    blacklist all of hers (proofs/optimum.md).
    """
    receivers = market.receivers
    free = market.loads(target) < market.capacities
    if (groups.lengths() == 0).any():
        raise InvalidGroupsError("a group is empty")
    memberships = np.bincount(groups.items, minlength=len(receivers))
    if (memberships > 1).any():
        raise InvalidGroupsError(f"{receivers[int(memberships.argmax())]!r} is in the groups twice")
    if len(misfits := groups.items[free[groups.items]]):
        raise InvalidGroupsError(f"{receivers[int(misfits[0])]!r} is in a group but has a free seat")

    if not len(groups) and not free.any():
        return groups.items, groups.items

    # The extra last place answers for NOBODY, who is in no group.
    group_of = np.full(len(receivers) + 1, NOBODY, np.int32)
    group_of[groups.items] = groups.owners()
    suitor_counts = np.zeros(len(receivers), np.int64)
    for first, block in market.proposer_lists.blocks():
        partners, lengths = target[first : first + len(block)], block.lengths()
        own_entries = np.flatnonzero(block.items == np.repeat(partners, lengths))
        owners = np.searchsorted(block.starts, own_entries, side="right") - 1
        courtships = lengths.copy()
        courtships[owners] = own_entries - block.starts[owners]
        courted = block.items[np.arange(len(block.items)) < np.repeat(block.starts[:-1] + courtships, lengths)]
        np.add.at(suitor_counts, courted, 1)
        group = group_of.take(courted)
        leaks = courted[(group != NOBODY) & (group != np.repeat(group_of[partners], courtships))]
        if len(leaks):
            raise InvalidGroupsError(
                f"the group of {receivers[int(leaks[0])]!r} is not closed: one of its suitors is not matched in it"
            )
    return suitor_counts[free], np.minimum.reduceat(suitor_counts[groups.items], groups.starts[:-1])
