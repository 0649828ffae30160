"""What a search may demand of the blacklists: as clauses, and as a plain check on a profile."""

from collections.abc import Sequence
from dataclasses import dataclass

from matchproof.market.model import NOBODY, Matching
from matchproof.market.profile import Profile
from matchproof.verifier.sat.formula import TRUE, Formula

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

    @property
    def ask_for_blacklists(self) -> bool:
        """Whether a profile could fail them by having blacklists that are too short."""
        return bool(self.refusing) or any(quota.exactly for quota in self.quotas)

    def impose(self, formula: Formula, refuses: Sequence[Sequence[int]], target: Matching) -> None:
        """Add them as clauses, where the literal `refuses[w][m]` says that w blacklists m."""
        proposers, receivers = self.counted(target, len(refuses))
        if self.quotas:
            longest = max(quota.size for quota in self.quotas)
            sizes = [
                formula.counter([refuses[w][m] for m in proposers], longest, f"proposers are blacklisted by w{w}")
                for w in receivers
            ]
            for quota in self.quotas:
                long_ones = [size(quota.size) for size in sizes]
                at_least = formula.counter(long_ones, quota.count + 1, f"receivers blacklist {quota.size} or more")
                formula.add(-at_least(quota.count + 1))
                formula.add(at_least(quota.count) if quota.exactly else TRUE)
        if self.disjoint:
            partners = target.tolist()
            for m, own in enumerate(partners):
                refusals = [refuses[w][m] for w in partners if w != NOBODY]
                at_least = formula.counter(refusals, 2, f"matched receivers blacklist m{m}")
                formula.add(-at_least(1 if own == NOBODY else 2))
        for m, w in self.refusing:
            formula.add(refuses[w][m])
        if self.sparing_one_of is not None:
            formula.add(*(-refuses[w][m] for m, w in self.sparing_one_of))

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
