"""The bounds of Theorems 4 and 6 and their corollaries, as checks on any one-to-one profile."""

from dataclasses import dataclass

import numpy as np

from matchproof.market.model import NOBODY, Market, Matching
from matchproof.market.profile import Profile


@dataclass(frozen=True)
class PaperBounds:
    """The bounds for one target. They speak of matched receivers only.

    `helped` is the paper's n_h: matched receivers whom some unmatched proposer lists. With a perfect
    target it is 0, and Theorem 6 is Theorem 4.
    """

    couples: int
    helped: int

    @classmethod
    def of(cls, market: Market, target: Matching) -> "PaperBounds":
        lists = market.proposer_lists
        listed = np.zeros(len(market.receivers), bool)
        listed[lists.items[np.repeat(target == NOBODY, lists.lengths())]] = True
        matched = target[target != NOBODY]
        return cls(len(matched), int(listed[matched].sum()))

    @property
    def most_blacklists(self) -> int:
        return (self.couples - self.helped) // 2

    @property
    def largest_total(self) -> int:
        """Corollaries 1 and 2, floored at 0."""
        return max(self.couples - self.helped - 1, 0)


def violations(market: Market, target: Matching, profile: Profile) -> list[str]:
    """Each bound that the profile breaks. Whether it forces the target is a separate question."""
    bounds = PaperBounds.of(market, target)
    blacklists = [profile.blacklist_of(receiver) for receiver in target[target != NOBODY].tolist()]
    entries = [proposer for blacklist in blacklists for proposer in blacklist]
    count, total = sum(map(bool, blacklists)), len(entries)
    room = bounds.couples - bounds.helped - count
    checks = {
        "the blacklists are not disjoint": len(set(entries)) < total,
        "a matched receiver blacklists an unmatched proposer": bool((target[entries] == NOBODY).any()),
        f"{count} blacklists is more than {bounds.most_blacklists}": count > bounds.most_blacklists,
        f"the total {total} is more than the theorem's {room}": total > room,
        f"the total {total} is more than the corollary's {bounds.largest_total}": total > bounds.largest_total,
    }
    return [problem for problem, broken in checks.items() if broken]
