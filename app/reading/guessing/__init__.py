"""Proposing a reading for tables that have none. It goes on unasked only where the reading is settled.

Each table is outlined in every way that its cells allow, and the outlines of all the tables are judged together. What
the best of them disagree on is a doubt. The one that is left is then filled in, a role at a time.

There are two figures. A test is made on a column's first `SAMPLE` distinct cells, so that a large table costs no more
than a small one. And a column is of a kind if *most* of those are, so that a slip in it is an error when it is read,
and never a reason to leave it out.
"""

from collections.abc import Callable, Collection
from typing import TypeVar

SAMPLE = 200
Item = TypeVar("Item")


def most(items: Collection[Item], test: Callable[[Item], object]) -> bool:
    needed = len(items) // 2 + 1
    spare = len(items) - needed
    for item in items:
        needed, spare = (needed - 1, spare) if test(item) else (needed, spare - 1)
        if not needed or spare < 0:
            break
    return not needed
