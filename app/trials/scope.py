"""Which markets a challenge is about, and the order in which they come."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from numbers import Integral
from typing import Any

from matchproof.construct.enumeration import Family, market_count
from matchproof.construct.sampling import SeededDice, random_market, random_size
from matchproof.construct.small_markets import Kind, SmallMarket
from matchproof.market import limits
from matchproof.market.errors import InputError, TooLargeError

LISTS, SIDES = ("complete", "mutual", "any"), ("equal", "any")
WIDE_CAPACITIES = (0, 1, 2, 3)
MOST_A_SIDE = 100

_MOST_CAPACITIES, _MOST_SEATS = 20, 10**9
_LONGEST_LISTED, _WIDEST_GAP = 5, 2
_SAMPLES_A_SIZE = 10


def kind_of(lists: str, capacities: int | Iterable[int], with_target: bool) -> Kind:
    require_among(lists, LISTS, "lists")
    given: list[Any] = list(capacities) if isinstance(capacities, Iterable) else [capacities]
    if not given or any(isinstance(seats, bool) or not isinstance(seats, Integral) or seats < 0 for seats in given):
        raise InputError(f"the capacities must be one or more whole numbers from 0 up, not {capacities!r:.80}")
    limits.require_within(len(set(given)), _MOST_CAPACITIES, "different capacities")
    limits.require_within(max(given), _MOST_SEATS, "seats")
    if with_target and lists == "mutual":
        raise InputError("with a target the receivers have no lists, so lists can be complete or any, but not mutual")
    return Kind(lists, tuple(sorted(set(map(int, given)))), bool(with_target))


def require_among(value: object, choices: Sequence[str], what: str) -> None:
    if value not in choices:
        raise InputError(f"{what} must be {', '.join(choices[:-1])} or {choices[-1]}, not {value!r}")


@dataclass(frozen=True)
class Scope:
    kind: Kind
    equal_sides: bool
    max_n: int

    def has(self, market: SmallMarket) -> bool:
        return self._has_size(*market.size) and self.kind.has(market)

    def _has_size(self, proposers: int, receivers: int) -> bool:
        within = 1 <= proposers <= self.max_n and 1 <= receivers <= self.max_n
        return within and (proposers == receivers or not self.equal_sides)

    def families(self, most: int) -> list[Family]:
        """For each size, smallest first: the whole of it, or else its complete one-to-one markets, if they are few.

        Few means at most `most` once they are divided by the renamings. Lopsided sizes are left to sampling.
        """
        kinds = [self.kind, Kind(with_target=self.kind.with_target)][: 1 + (1 in self.kind.capacities)]
        found: list[Family] = []
        for p, r in product(range(1, _LONGEST_LISTED + 1), repeat=2):
            if self._has_size(p, r) and abs(p - r) <= _WIDEST_GAP:
                found += [Family(p, r, kind) for kind in kinds if _has_few(Family(p, r, kind), most)][:1]
        return sorted(found, key=lambda family: (family.proposers + family.receivers, family.receivers))

    def sample(self, seed: int, index: int) -> SmallMarket:
        """The first few are small, so that a slow solver meets a small failure before a large one."""
        dice, most = SeededDice(f"{seed} {index}"), min(self.max_n, 3 + index // _SAMPLES_A_SIZE)
        return random_market(dice, *random_size(dice, 1, most, self.equal_sides), self.kind)


def _has_few(family: Family, most: int) -> bool:
    try:
        return market_count(family) <= most * family.renamings
    except TooLargeError:
        return False


@dataclass(frozen=True)
class Samples:
    """Random markets that are made where they are used, so that one process need not make them all."""

    scope: Scope
    seed: int
    indices: range

    def __len__(self) -> int:
        return len(self.indices)

    def __getitem__(self, place: int) -> SmallMarket:
        return self.scope.sample(self.seed, self.indices[place])

    def __iter__(self) -> Iterator[SmallMarket]:
        return (self.scope.sample(self.seed, index) for index in self.indices)
