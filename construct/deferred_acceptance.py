"""Deferred acceptance from either side, with capacities and without recursion."""

import heapq
from collections.abc import Iterable

import numpy as np

from matchproof.market.lists import Ints, Lists
from matchproof.market.model import NOBODY, Market, Matching

_PURPOSE = "deferred acceptance"
_ANYONE = 2**29  # worse than any place
_FEW = 24  # With fewer free than this, one proposal at a time is quicker than a night of array operations.


def proposer_optimal(market: Market) -> Matching:
    """The stable matching that every proposer likes best."""
    lists, answers = market.proposer_lists, market.true_lists(_PURPOSE)
    matching = np.full(len(lists), NOBODY, np.int32)
    proposers, receivers = _defer(lists, answers, np.ones(len(lists), np.int64), market.capacities)
    matching[proposers] = receivers
    return matching


def receiver_optimal(market: Market) -> Matching:
    """The stable matching that every receiver likes best."""
    lists, answers = market.true_lists(_PURPOSE), market.proposer_lists
    matching = np.full(len(answers), NOBODY, np.int32)
    receivers, proposers = _defer(lists, answers, market.capacities, np.ones(len(answers), np.int64))
    matching[proposers] = receivers
    return matching


def standings(lists: Lists, answers: Lists) -> Ints:
    """For each entry of `lists`: its owner's place, from 1, in the answering list, or 0 if he is not in it."""
    if not len(lists.items) or not len(answers.items):
        return np.zeros(len(lists.items), np.int32)
    if _is_sparse(lists, answers):
        from scipy.sparse import csr_array

        places = (answers.positions() + 1).astype(np.int32)
        by_asker = csr_array((places, answers.items, answers.starts), (len(answers), len(lists))).T.tocsr()
        return np.asarray(by_asker[lists.owners(), lists.items])
    table = _table(answers, len(lists))
    return np.concatenate(
        [table[block.items, first + block.owners()] for first, block in lists.blocks()], dtype=np.int32
    )


def _is_sparse(lists: Lists, answers: Lists) -> bool:
    return len(lists) * len(answers) > 8 * len(lists.items)


def _table(answers: Lists, askers: int) -> Ints:
    """Each asker's place in each answering list, as `standings` counts them."""
    table = np.zeros((len(answers), askers), np.int16 if askers < 2**15 else np.int32)
    if answers.are_long:
        places = np.arange(1, askers + 1, dtype=table.dtype)
        for own, row in zip(table, answers.rows(), strict=True):
            own[row.astype(np.intp)] = places[: len(row)]
        return table
    for first, block in answers.blocks():
        table[first + block.owners(), block.items] = block.positions() + 1
    return table


def _defer(lists: Lists, answers: Lists, wanted: Ints, seats: Ints) -> tuple[list[int], list[int]]:
    """Let the owners of `lists` ask until each has what he wants or has asked everyone."""
    # A run reads few of the entries, so with a table they are not looked up beforehand.
    width = 0 if _is_sparse(lists, answers) else len(lists)
    places = _table(answers, width).ravel() if width else standings(lists, answers)
    upcoming, wanted = lists.starts[:-1].copy(), wanted.copy()
    held: list[list[tuple[int, int]]] = [[] for _ in range(len(seats))]  # heaps with the worst on top
    if (wanted == 1).all() and seats.max(initial=0) <= 1:
        for other, place, asker in _nights(lists, places, width, upcoming, seats):
            held[other].append((-place, asker))
            wanted[asker] = 0
    _one_at_a_time(lists, places.data, width, upcoming.tolist(), wanted.tolist(), seats.tolist(), held)
    return [asker for heap in held for _, asker in heap], [other for other, heap in enumerate(held) for _ in heap]


def _nights(lists: Lists, places: Ints, width: int, upcoming: Ints, seats: Ints) -> Iterable[tuple[int, int, int]]:
    """Start a one-to-one run, and move `upcoming`. Once few are free, say who holds whom and at which place."""
    # One minimum finds both the best place, in the high half, and whose it is. The place 0 comes out last of all.
    vacant, ends = np.uint64(2**63), lists.starts[1:]
    best = np.where(seats > 0, vacant, np.uint64(0))
    free, safe_nights = np.flatnonzero(upcoming < ends), int(lists.lengths().min(initial=2**31))
    while len(free) >= _FEW:
        entries = upcoming.take(free)
        upcoming[free] = entries + 1
        others = lists.items.take(entries).astype(np.intp)
        found = places.take(others * width + free if width else entries)
        offers, before = (((found.astype(np.int64) - 1) << 32) | free).view(np.uint64), best.take(others)
        np.minimum.at(best, others, offers)
        losers = np.where(offers == best.take(others), before, offers)
        free = (losers[losers != vacant] & 0xFFFFFFFF).view(np.int64)
        if (safe_nights := safe_nights - 1) <= 0:  # Until then nobody can have asked everyone.
            free = free[upcoming[free] < ends[free]]
    holding = np.flatnonzero((best != vacant) & (seats > 0))
    return zip(
        holding.tolist(), ((best[holding] >> 32) + 1).tolist(), (best[holding] & 0xFFFFFFFF).tolist(), strict=True
    )


def _one_at_a_time(
    lists: Lists,
    places: memoryview,
    width: int,
    upcoming: list[int],
    wanted: list[int],
    seats: list[int],
    held: list[list[tuple[int, int]]],
) -> None:
    choices, ends = lists.items.data, lists.starts[1:].tolist()
    waiting = [asker for asker, wants in enumerate(wanted) if wants]
    # One look at the place to beat settles most proposals.
    bars = [_ANYONE if len(heap) < room else -heap[0][0] if heap else 0 for heap, room in zip(held, seats, strict=True)]
    while waiting:
        asker = waiting.pop()
        entry, end = upcoming[asker], ends[asker]
        while wanted[asker] and entry < end:
            other = choices[entry]
            place = places[other * width + asker if width else entry]
            entry += 1
            if not 0 < place < bars[other]:
                continue
            heap = held[other]
            wanted[asker] -= 1
            if bars[other] == _ANYONE:
                heapq.heappush(heap, (-place, asker))
            else:
                _, displaced = heapq.heapreplace(heap, (-place, asker))
                wanted[displaced] += 1
                waiting.append(displaced)
            if len(heap) == seats[other]:
                bars[other] = -heap[0][0]
        upcoming[asker] = entry
