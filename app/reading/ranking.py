"""From entries with a level each, as ranks and scores give them, to lists with ties."""

import numpy as np

from matchproof.market.lists import Flags, Ints, Lists
from matchproof.market.wording import counted


def by_level(count: int, owners: Ints, others: Ints, levels: Ints) -> tuple[Lists, Flags]:
    """Each owner's entries, lowest level first and otherwise as given, and which are tied with the one before."""
    keys = owners.astype(np.int64) << 32 | levels
    order = np.argsort(keys, kind="stable")
    tied = np.diff(keys[order], prepend=-1) == 0
    return Lists.from_lengths(np.bincount(owners, minlength=count), others[order]), tied


def zeros_note(origin: str, count: int) -> str:
    return (
        f"{origin}: read {counted(count, 'score')} of 0 or less as unacceptable; to keep them, pass --keep-zero-scores"
    )
