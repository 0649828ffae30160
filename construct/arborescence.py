"""Edmonds's cheapest arborescence, with the priced sets that prove it cheapest.

Each node picks one edge, and all must lead to the root. Edges come in bundles of one cost, so that the work in
Python is for each node and not for each edge. A path grows from each node along cheapest edges, and a cycle on it
is merged into one set, whose price is what its cheapest way out costs beyond the prices already paid.
"""

import heapq
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from matchproof.market.claims import PricedSets
from matchproof.market.lists import Ints

ROOT = -1

# A node's bundles, each as its cost and the heads of its edges, the most welcome first.
Bundles = Callable[[int], Sequence[tuple[int, Ints]]]


class StuckError(Exception):
    """No edge leaves these nodes."""

    def __init__(self, nodes: list[int]) -> None:
        self.nodes = nodes


@dataclass
class _Set:
    nodes: list[int]
    ways_out: list[tuple[int, int, int]] = field(default_factory=list)  # a heap of cost + `paid`, bundle and node
    paid: int = 0
    price: int = 0
    edge: tuple[int, int, int] = (0, 0, 0)  # node, bundle, and place in the bundle
    parent: int | None = None


def cheapest_arborescence(
    unsettled: Ints, count: int, bundles: Bundles
) -> tuple[dict[int, tuple[int, int]], PricedSets]:
    """Each unsettled node's bundle and its edge's place there. The other nodes reach the root at no cost."""
    growth = _Growth(unsettled, count, bundles)
    for node in unsettled.tolist():
        growth.settle(node)
    return growth.edges(), growth.priced_sets()


class _Growth:
    def __init__(self, unsettled: Ints, count: int, bundles: Bundles) -> None:
        self._bundles = {node: bundles(node) for node in unsettled.tolist()}
        self._sets = [
            _Set([node], sorted((c, k, node) for k, (c, _) in enumerate(found)))
            for node, found in self._bundles.items()
        ]
        self._own_set = dict(zip(self._bundles, range(len(self._sets)), strict=True))
        # A set is labelled by one of its nodes. The extra last place answers for the root.
        self._label = np.full(count + 1, ROOT)
        self._label[unsettled] = unsettled
        self._labelled = dict(self._own_set)

    def settle(self, node: int) -> None:
        path: list[int] = []
        places: dict[int, int] = {}
        while (label := int(self._label[node])) != ROOT:
            number = self._labelled[label]
            if number in places:
                cycle = path[places[number] :]
                del path[places[number] :]
                number = self._merge(cycle)
            places[number] = len(path)
            path.append(number)
            node = self._leave(self._sets[number])
        for number in path:
            self._label[self._sets[number].nodes] = ROOT

    def _leave(self, group: _Set) -> int:
        """Pay for the cheapest edge out of the set, and return its head."""
        while group.ways_out:
            key, bundle, node = group.ways_out[0]
            heads = self._bundles[node][bundle][1]
            outside = self._label[heads] != self._label[node]
            if outside[place := int(outside.argmax())]:
                group.price, group.paid, group.edge = key - group.paid, key, (node, bundle, place)
                return int(heads[place])
            heapq.heappop(group.ways_out)
        raise StuckError(sorted(group.nodes))

    def _merge(self, cycle: list[int]) -> int:
        """The largest set takes the others in, so that no node moves more than log n times."""
        largest, *others = sorted((self._sets[number] for number in cycle), key=lambda group: -len(group.nodes))
        merged, label = _Set(largest.nodes, largest.ways_out, largest.paid), int(self._label[largest.nodes[0]])
        for group in others:
            self._label[group.nodes] = label
            merged.nodes += group.nodes
            for key, bundle, node in group.ways_out:
                heapq.heappush(merged.ways_out, (key - group.paid + merged.paid, bundle, node))
        self._labelled[label] = len(self._sets)
        for number in cycle:
            self._sets[number].parent = len(self._sets)
        self._sets.append(merged)
        return len(self._sets) - 1

    def edges(self) -> dict[int, tuple[int, int]]:
        """An outer set's edge replaces those of the sets inside it that it also leaves."""
        chosen: dict[int, tuple[int, int]] = {}
        replaced: set[int] = set()
        for number in reversed(range(len(self._sets))):
            if number not in replaced:
                node, bundle, place = self._sets[number].edge
                chosen[node] = (bundle, place)
                inner: int | None = self._own_set[node]
                while inner is not None and inner != number:
                    replaced.add(inner)
                    inner = self._sets[inner].parent
        return chosen

    def priced_sets(self) -> PricedSets:
        """Those with a price, inner sets first."""
        priced = [number for number, group in enumerate(self._sets) if group.price]
        nearest: dict[int | None, int] = {None: -1} | {number: place for place, number in enumerate(priced)}
        for number in reversed(range(len(self._sets))):
            nearest.setdefault(number, nearest[self._sets[number].parent])
        members: list[list[int]] = [[] for _ in priced]
        for node, number in self._own_set.items():
            if nearest[number] >= 0:
                members[nearest[number]].append(node)
        prices = [self._sets[number].price for number in priced]
        return PricedSets(prices, members, [nearest[self._sets[number].parent] for number in priced])
