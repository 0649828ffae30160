"""The smallest blacklists that force a target, with the closed groups that show it (proofs/optimum.md).

Every receiver puts her target partners first. One with a free seat blacklists all her suitors, and so
does the cheapest member of each closed group. Everyone else ranks next a suitor whose partner is
nearer to one of those, so that rejections spread outward until the target is reached.
"""

from typing import Any

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, connected_components

from matchproof.construct import suitors
from matchproof.market.lists import Flags, Ints, Lists
from matchproof.market.model import NOBODY, Market, Matching
from matchproof.market.profile import Profile


def force_optimally(market: Market, target: Matching) -> tuple[Profile, Lists]:
    """The profile, and the closed groups whose cheapest member has a suitor."""
    receiver_count = len(market.receivers)
    courtships, partners = suitors.courted(market, target), suitors.partners(market, target)
    has_suitor = np.zeros(receiver_count, bool)
    has_suitor[courtships.items] = True
    free = partners.lengths() < market.capacities

    # The nodes are the receivers, the proposers and a root. Edges run from a receiver to her partners
    # and from a proposer to those he courts: the suitor graph reversed, which needs no sorting to build.
    edges = Lists.from_lengths(
        np.concatenate((partners.lengths(), courtships.lengths())),
        np.concatenate((partners.items + receiver_count, courtships.items)),
    )
    self_sufficient = np.flatnonzero(free | ~has_suitor)
    sources = np.concatenate((self_sufficient, np.flatnonzero(target == NOBODY) + receiver_count))
    leader = _search_from(edges, sources)[:receiver_count]
    groups = Lists.empty(0)
    blacklisters = np.flatnonzero(free & has_suitor)
    if (unreached := leader < 0).any():
        groups = _closed_groups(edges, courtships, unreached)
        cheapest = groups.items[groups.starts[:-1]]
        blacklisters = np.concatenate((blacklisters, cheapest))
        leader = _search_from(edges, np.concatenate((sources, cheapest)))[:receiver_count]

    led = np.flatnonzero((leader != len(edges)) & (market.capacities > 0))
    heads = Lists.from_pairs(
        np.concatenate((partners.owners(), led)),
        np.concatenate((partners.items, leader[led] - receiver_count)),
        receiver_count,
    )
    blacklists = suitors.suitors_of(courtships, blacklisters, receiver_count)
    return Profile.compact(heads, blacklists, market.receiver_lists, len(target)), groups


def _graph(edges: Lists, from_root: Ints) -> Any:
    targets = np.concatenate((edges.items, from_root.astype(np.int32)))
    starts = np.append(edges.starts, len(targets)).astype(np.int32)
    # SciPy wants a float weight on every edge and never reads it, so all edges share one.
    weights = np.broadcast_to(1.0, len(targets))
    return csr_array((weights, targets, starts), shape=(len(edges) + 1, len(edges) + 1))


def _search_from(edges: Lists, sources: Ints) -> Ints:
    """Each node's predecessor in a breadth-first search: the root for a source, negative if unreached."""
    if not len(sources):
        return np.full(len(edges), -1, np.int32)
    _, predecessors = breadth_first_order(_graph(edges, sources), len(edges))
    return np.asarray(predecessors)


def _closed_groups(edges: Lists, courtships: Lists, unreached: Flags) -> Lists:
    """The components of unreached receivers that no suitor enters from outside, cheapest member first."""
    count, component = connected_components(_graph(edges, np.zeros(0, np.int32)), connection="strong")
    receiver_count = len(unreached)
    entered, suitor_counts = np.zeros(count, bool), np.zeros(receiver_count, np.int64)
    for first, block in courtships.blocks():
        of_suitor = component[receiver_count + first : receiver_count + first + len(block)]
        np.add.at(suitor_counts, block.items, 1)
        of_courted = component.take(block.items)
        entered[of_courted[of_courted != np.repeat(of_suitor, block.lengths())]] = True
    members = np.flatnonzero(unreached & ~entered[component[:receiver_count]])
    members = members[np.argsort(suitor_counts[members], kind="stable")]
    _, firsts, group = np.unique(component[members], return_index=True, return_inverse=True)
    # Number the groups by their cheapest members, so that SciPy's labels do not show in certificates.
    numbers = np.argsort(np.argsort(members[firsts]))
    return Lists.from_pairs(numbers[group], members, len(firsts))
