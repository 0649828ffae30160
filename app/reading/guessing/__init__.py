"""Proposing a reading for tables that have none. It goes on unasked only where the reading is settled.

A test is made on a `SAMPLE` of a column's cells, so that a large table costs no more than a small one. A column is of a
kind if `most` of those are, so that a slip in it is an error when it is read, and never a reason to leave it out.
"""

from collections.abc import Callable, Collection
from typing import TypeVar

SAMPLE = 200
Item = TypeVar("Item")


def most(items: Collection[Item], test: Callable[[Item], object]) -> bool:
    return 2 * sum(1 for item in items if test(item)) > len(items)


def has_doubles(cells: Collection[object]) -> bool:
    return len(set(cells)) < len(cells)
