"""An unknown strict order, as propositional variables."""

from collections.abc import Callable, Hashable, Sequence
from itertools import combinations
from typing import TypeVar

from matchproof.verifier.sat.formula import Formula

Item = TypeVar("Item", bound=Hashable)


def unknown_order(
    formula: Formula, items: Sequence[Item], meaning: Callable[[Item, Item], str]
) -> dict[tuple[Item, Item], int]:
    """For each two items, the literal "the first precedes the second". Its models are the orders of `items`."""
    precedes = {}
    for first, second in combinations(items, 2):
        precedes[first, second] = formula.variable(meaning(first, second))
        precedes[second, first] = -precedes[first, second]
    for a, b, c in combinations(items, 3):
        formula.add(precedes[a, b], precedes[b, c], precedes[c, a])
        formula.add(precedes[b, a], precedes[c, b], precedes[a, c])
    return precedes


def order_clauses(count: int) -> int:
    return count * (count - 1) * (count - 2) // 3
