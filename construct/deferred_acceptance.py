"""Deferred acceptance from either side, with capacities and without recursion."""

import heapq

import numpy as np

from matchproof.market.lists import Ints, Lists
from matchproof.market.model import NOBODY, Market, Matching

_PURPOSE = "deferred acceptance"


def proposer_optimal(market: Market) -> Matching:
    """The stable matching that every proposer likes best."""
    lists, answers = market.proposer_lists, market.true_lists(_PURPOSE)
    matching = np.full(len(lists), NOBODY, np.int32)
    proposers, receivers = _defer(lists, answers, [1] * len(lists), market.capacities.tolist())
    matching[proposers] = receivers
    return matching


def receiver_optimal(market: Market) -> Matching:
    """The stable matching that every receiver likes best."""
    lists, answers = market.true_lists(_PURPOSE), market.proposer_lists
    matching = np.full(len(answers), NOBODY, np.int32)
    receivers, proposers = _defer(lists, answers, market.capacities.tolist(), [1] * len(answers))
    matching[proposers] = receivers
    return matching


def standings(lists: Lists, answers: Lists) -> Ints:
    """For each entry of `lists`: its owner's place, from 1, in the answering list, or 0 if he is not in it."""
    if not len(lists.items) or not len(answers.items):
        return np.zeros(len(lists.items), np.int32)
    if len(lists) * len(answers) > 8 * len(lists.items):
        from scipy.sparse import csr_array

        places = (answers.positions() + 1).astype(np.int32)
        by_asker = csr_array((places, answers.items, answers.starts), (len(answers), len(lists))).T.tocsr()
        return np.asarray(by_asker[lists.owners(), lists.items])
    table = np.zeros((len(answers), len(lists)), np.int32)
    for first, block in answers.blocks():
        table[first + block.owners(), block.items] = block.positions() + 1
    return np.concatenate([table[block.items, first + block.owners()] for first, block in lists.blocks()])


def _defer(lists: Lists, answers: Lists, wanted: list[int], seats: list[int]) -> tuple[list[int], list[int]]:
    """Let the owners of `lists` ask until each has what he wants or has asked everyone."""
    choices, standing = lists.items.data, standings(lists, answers).data
    upcoming, ends = lists.starts[:-1].tolist(), lists.starts[1:].tolist()
    held: list[list[tuple[int, int]]] = [[] for _ in seats]  # heaps with the worst on top
    waiting = list(range(len(lists)))
    while waiting:
        asker = waiting.pop()
        entry, end = upcoming[asker], ends[asker]
        while wanted[asker] and entry < end:
            other, place = choices[entry], standing[entry]
            entry += 1
            if not place:
                continue
            heap = held[other]
            if len(heap) < seats[other]:
                heapq.heappush(heap, (-place, asker))
                wanted[asker] -= 1
            elif heap and place < -heap[0][0]:
                _, displaced = heapq.heapreplace(heap, (-place, asker))
                wanted[asker] -= 1
                wanted[displaced] += 1
                waiting.append(displaced)
        upcoming[asker] = entry
    return [asker for heap in held for _, asker in heap], [other for other, heap in enumerate(held) for _ in heap]
