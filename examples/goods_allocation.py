"""Goods have no preferences, so deferred acceptance needs tie-breaking orders. Which allocations can result?

One order for all goods is serial dictatorship. Separate orders can give any allocation that the buyers
accept: with a few blacklists, or with none when buyers outnumber goods.
"""

from itertools import permutations
from typing import Any

import matchproof

Allocation = dict[Any, Any]
GOODS = ["bike", "lamp", "sofa"]
BUYERS = {"a": ["lamp", "sofa", "bike"], "b": ["sofa", "bike", "lamp"], "c": ["lamp", "bike", "sofa"]}


def serial_dictatorship(buyers: dict[str, list[str]], order: tuple[str, ...]) -> Allocation:
    allocation: Allocation = {}
    for buyer in order:
        allocation[buyer] = next((good for good in buyers[buyer] if good not in allocation.values()), None)
    return allocation


def compare(buyers: dict[str, list[str]]) -> None:
    by_one_order = set()
    for order in permutations(buyers):
        outcome = matchproof.solve(buyers, receivers=dict.fromkeys(GOODS, order)).matching
        assert outcome == serial_dictatorship(buyers, order)
        by_one_order.add(tuple(outcome.values()))

    totals = []
    for owners in permutations(buyers, len(GOODS)):
        wanted = {**dict.fromkeys(buyers), **dict(zip(owners, GOODS, strict=True))}
        forced = matchproof.force(buyers, wanted)
        assert matchproof.solve(buyers, receivers=forced.lists).matching == wanted
        totals.append(forced.total)

    print(f"{len(buyers)} buyers, {len(GOODS)} goods, {len(totals)} ways to hand them all out")
    print(f"  one order for all goods reaches {len(by_one_order)}, each by serial dictatorship")
    print(f"  separate orders reach all {len(totals)}, with at most {max(totals)} blacklisted in all")


if __name__ == "__main__":
    compare(BUYERS)
    compare({**BUYERS, "d": ["bike", "sofa", "lamp"]})
