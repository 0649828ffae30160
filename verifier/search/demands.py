"""What a search may demand of the blacklists, and the plain check that a profile meets it."""

from collections.abc import Sequence
from dataclasses import dataclass

from matchproof.market.model import NOBODY, Matching
from matchproof.market.profile import Profile

Pair = tuple[int, int]


@dataclass(frozen=True)
class Quota:
    """At most `count` receivers (or, if `exactly`, that many) blacklist `size` or more proposers."""

    size: int
    count: int
    exactly: bool = False


@dataclass(frozen=True)
class Demands:
    """All of these must hold. With `matched_only`, quotas count matched participants alone."""

    quotas: tuple[Quota, ...] = ()
    matched_only: bool = False
    disjoint: bool = False  # among matched receivers, who then blacklist only matched proposers
    refusing: tuple[Pair, ...] = ()  # (proposer, receiver) pairs, all blacklisted
    sparing_one_of: tuple[Pair, ...] | None = None

    def counted(self, target: Matching, receiver_count: int) -> tuple[Sequence[int], Sequence[int]]:
        """The proposers and the receivers whom the quotas count."""
        if not self.matched_only:
            return range(len(target)), range(receiver_count)
        return [m for m, w in enumerate(target.tolist()) if w != NOBODY], sorted(target[target != NOBODY].tolist())

    def met_by(self, profile: Profile, target: Matching) -> bool:
        blacklists = [set(profile.blacklist_of(receiver)) for receiver in range(len(profile))]
        proposers, receivers = self.counted(target, len(profile))
        sizes = [len(blacklists[receiver].intersection(proposers)) for receiver in receivers]
        for quota in self.quotas:
            count = sum(size >= quota.size for size in sizes)
            if count > quota.count or (quota.exactly and count < quota.count):
                return False
        of_matched = [m for w in target.tolist() if w != NOBODY for m in blacklists[w]]
        if self.disjoint and (len(set(of_matched)) < len(of_matched) or NOBODY in target[of_matched]):
            return False
        if self.sparing_one_of is not None and all(m in blacklists[w] for m, w in self.sparing_one_of):
            return False
        return all(m in blacklists[w] for m, w in self.refusing)


def pattern_quotas(sizes: Sequence[int], exactly: bool = False) -> tuple[Quota, ...]:
    """Quotas that hold when the blacklists, longest first, are no longer than (or exactly) `sizes`."""
    steps = {1, *(size + 1 for size in sizes), *(size for size in sizes if exactly and size)}
    return tuple(Quota(step, sum(size >= step for size in sizes), exactly) for step in sorted(steps))
