"""Adding up in unary, as a totalizer does."""

from collections.abc import Sequence

import numpy as np

from matchproof.market.lists import Ints
from matchproof.verifier.sat.formula import FALSE, TRUE, Formula

# Entry k is a literal that must be true if the number is k or more. Nothing stops it from being true otherwise.
Unary = Ints


def count(formula: Formula, literals: Sequence[int], limit: int, what: str) -> Unary:
    """How many of the literals are true, as far as `limit`."""
    return total(formula, [np.array([TRUE, literal]) for literal in literals if literal != FALSE], limit, what)


def total(formula: Formula, numbers: Sequence[Unary], limit: int, what: str, first: int = 1) -> Unary:
    """The sum of the numbers, as far as `limit`. Neighbours are added first."""
    if len(numbers) < 2:
        return numbers[0][: limit + 1] if numbers else np.array([TRUE])
    half, last = len(numbers) // 2, first + len(numbers) - 1
    left = total(formula, numbers[:half], limit, what, first)
    right = total(formula, numbers[half:], limit, what, first + half)
    size = min(len(left) + len(right) - 2, limit)
    both = np.append(TRUE, formula.variables(size, lambda k: f"terms {first} to {last} of {what} reach {k + 1}"))
    i, j = np.nonzero(np.add.outer(np.arange(len(left)), np.arange(len(right))) <= size)
    formula.add_each(-left[i], -right[j], both[i + j])
    return both


def at_most(number: Unary, bound: int) -> int:
    """A literal that can be true only if the number, counted past `bound`, is no more than that."""
    return -int(number[bound + 1]) if bound + 1 < len(number) else TRUE
