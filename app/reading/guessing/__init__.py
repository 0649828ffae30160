"""Proposing a reading for tables that have none. It goes on unasked only where the reading is settled.

A test is made on a `SAMPLE` of a column's cells, so that a large table costs no more than a small one. A column is of a
kind if `most` of those are, so that a slip in it is an error when it is read, and never a reason to leave it out.
"""

from collections.abc import Callable, Collection
from typing import TypeVar

SAMPLE = 200
Item = TypeVar("Item")


def most(items: Collection[Item], test: Callable[[Item], object]) -> bool:
    """It stops as soon as the answer is known."""
    lead = 0
    for left, item in zip(range(len(items) - 1, -1, -1), items, strict=True):
        lead += 1 if test(item) else -1
        if abs(lead) > left:
            break
    return lead > 0


def has_doubles(cells: Collection[object]) -> bool:
    return len(set(cells)) < len(cells)
