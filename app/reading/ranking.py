"""From entries with a level each, as ranks and scores give them, to lists with ties."""

from collections.abc import Sequence
from itertools import groupby
from operator import itemgetter
from typing import Any

import numpy as np

from matchproof.market.lists import Flags, Ints, Lists
from matchproof.market.wording import counted


def by_level(count: int, owners: Ints, others: Ints, levels: Ints) -> tuple[Lists, Flags]:
    """Each owner's entries, lowest level first and otherwise as given, and which are tied with the one before."""
    keys = owners.astype(np.int64) << 32 | levels
    order = np.argsort(keys, kind="stable")
    tied = np.diff(keys[order], prepend=-1) == 0
    return Lists.from_lengths(np.bincount(owners, minlength=count), others[order]), tied


def with_ties(lists: Lists, tied: Flags, names: Sequence[Any]) -> list[list[Any]]:
    """The lists by name, in which a tie is a nested list.

    >>> with_ties(Lists.of([[1, 0, 2], []]), np.array([False, False, True]), "XYZ")
    [['Y', ['X', 'Z']], []]
    """
    rows: list[list[Any]] = [[names[other] for other in row] for row in lists.tolist()]
    tier_numbers = Lists(lists.starts, np.cumsum(~tied))
    for owner in np.unique(lists.owners()[tied]).tolist():
        numbered = zip(tier_numbers[owner], rows[owner], strict=True)
        tiers = ([name for _, name in tier] for _, tier in groupby(numbered, itemgetter(0)))
        rows[owner] = [tier if len(tier) > 1 else tier[0] for tier in tiers]
    return rows


def zeros_note(origin: str, count: int) -> str:
    return (
        f"{origin}: read {counted(count, 'score')} of 0 or less as unacceptable; to keep them, pass --keep-zero-scores"
    )
