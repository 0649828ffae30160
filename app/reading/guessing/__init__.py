"""Proposing a reading for tables that have none. It goes on unasked only where the reading is settled.

The cells come before the headers. For each role, list the columns that could fill it. One candidate settles it. Among
several, a header settles it only if it plainly names the role and no rival's header could. Anything else is a doubt.
What only a convention decides is an assumption, which is printed with the verdict.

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
