"""Every small market of a family, once each up to renaming.

A market is a *frame* (its capacities, and its target or who accepts whom) and the lists within it. The frames are
listed up to renaming, and then each frame's lists up to the renamings that leave the frame as it is.
"""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from functools import cache
from itertools import combinations, compress, islice, permutations, product
from math import factorial, perm, prod
from typing import Any, NamedTuple

import numpy as np

from matchproof.construct.small_markets import Kind, Order, SmallMarket
from matchproof.market.errors import TooLargeError
from matchproof.market.lists import Flags, Ints
from matchproof.market.model import NOBODY

MOST_MARKETS = 500_000_000  # Listing keeps a byte for each named market of a frame.
MOST_RENAMINGS = factorial(8)
_LONGEST_COUNTED = 12

Renaming = tuple[Order, Order]  # each proposer's new number, and each receiver's
_PROPOSERS, _RECEIVERS = 0, 1


class Family(NamedTuple):
    proposers: int
    receivers: int
    kind: Kind

    @property
    def renamings(self) -> int:
        return factorial(self.proposers) * factorial(self.receivers)


def _renamed_list(order: Order, new: Order) -> Order:
    return tuple(new[other] for other in order)


def _renamed_set(members: Order, new: Order) -> Order:
    return tuple(sorted(_renamed_list(members, new)))


def _renamed_partner(own: int, new: Order) -> int:
    return NOBODY if own == NOBODY else new[own]


class _Aspect(NamedTuple):
    """Something that each member of a side has, such as a list, and what renaming the other side does to it."""

    side: int
    options: Sequence[Sequence[Any]]  # by member
    renamed: Callable[[Any, Order], Any] = _renamed_list


def market_count(family: Family) -> int:
    """How many named markets there are, counted without listing them. Too many to list is an error."""
    proposers, receivers, kind = family
    # Those with complete lists are a lower bound that is quick at any size.
    p, r = min(proposers, _LONGEST_COUNTED), min(receivers, _LONGEST_COUNTED)
    complete = factorial(r) ** p * (1 if kind.with_target else factorial(p) ** r) * len(kind.capacities) ** r
    _require_few(complete, family, exact=kind.lists == "complete" and not kind.with_target and family[:2] == (p, r))
    if factorial(p) * factorial(r) > MOST_RENAMINGS:
        raise TooLargeError(f"too many to list: a market of {proposers} x {receivers} has over 8! renamings")
    if kind.with_target:
        unmatched = _list_count(r, kind)
        matched = unmatched if kind.lists == "complete" else unmatched - _list_count(r - 1, kind)
        frames = product(product(range(NOBODY, r), repeat=p), product(kind.capacities, repeat=r))
        singles = (target.count(NOBODY) for target, seats in frames if kind.allows_target(target, seats))
        count = sum(unmatched**single * matched ** (p - single) for single in singles)
    elif kind.lists == "mutual":
        count = len(kind.capacities) ** r * sum(
            prod(factorial(len(row)) for row in (*graph, *_listers(graph, r)))
            for graph in product(_subsets(r), repeat=p)
        )
    else:
        count = _list_count(r, kind) ** p * _list_count(p, kind) ** r * len(kind.capacities) ** r
    _require_few(count, family, exact=True)
    return int(count)


def _list_count(others: int, kind: Kind) -> int:
    return factorial(others) if kind.lists == "complete" else sum(perm(others, k) for k in range(others + 1))


def _require_few(count: int, family: Family, exact: bool) -> None:
    if count > MOST_MARKETS:
        shown = f"{count:,}" if count < 10**15 else f"about {Decimal(count):.1e}"
        raise TooLargeError(
            f"too many markets to list: those of {family.proposers} x {family.receivers} number {shown}"
            f"{'' if exact else ' or more'} before renaming, and the limit is {MOST_MARKETS:,}; challenge samples them"
        )


def markets_of(family: Family) -> Iterator[tuple[SmallMarket, int]]:
    """One market of each class, with the number of named markets in that class."""
    proposers, receivers, kind = family
    renamings = _renamings(proposers, receivers)
    # Long lists come first, since a run that is cut short learns more from them.
    choices, rankings = (
        sorted(all_orders(count, kind.lists == "complete"), key=len, reverse=True) for count in (receivers, proposers)
    )
    frame = [_Aspect(_RECEIVERS, [kind.capacities] * receivers, lambda seats, _: seats)]
    if kind.with_target:
        frame.append(_Aspect(_PROPOSERS, [range(NOBODY, receivers)] * proposers, _renamed_partner))
    elif kind.lists == "mutual":
        frame.append(_Aspect(_PROPOSERS, [_subsets(receivers)] * proposers, _renamed_set))
    for (seats, *rest), keeping in _classes(frame, renamings):
        target = rest[0] if kind.with_target else None
        if target is not None:
            if not kind.allows_target(target, seats):
                continue
            options = [[[row for row in choices if own == NOBODY or own in row] for own in target]]
        elif kind.lists == "mutual":
            options = [[list(permutations(row)) for row in side] for side in (rest[0], _listers(rest[0], receivers))]
        else:
            options = [[choices] * proposers, [rankings] * receivers]
        aspects = [_Aspect(side, by_member) for side, by_member in enumerate(options)]
        for (lists, *answers), kept in _classes(aspects, list(compress(renamings, keeping))):
            weight = len(renamings) // int(np.count_nonzero(kept))
            yield SmallMarket(lists, answers[0] if answers else None, seats, target), weight


def cut_lists(target: Order, receivers: int) -> Iterator[tuple[tuple[Order, ...], int]]:
    """For one target, the proposers' lists that end at it, up to the renamings that keep it, with each class's size."""
    renamings = [
        (men, women)
        for men, women in _renamings(len(target), receivers)
        if all(target[men[m]] == _renamed_partner(own, women) for m, own in enumerate(target))
    ]
    orders = all_orders(receivers, complete=False)
    options = [[row for row in orders if own == NOBODY or row[-1:] == (own,)] for own in target]
    for (lists,), kept in _classes([_Aspect(_PROPOSERS, options)], renamings):
        yield lists, len(renamings) // int(np.count_nonzero(kept))


def _classes(aspects: Sequence[_Aspect], renamings: Sequence[Renaming]) -> Iterator[tuple[list[Any], Flags]]:
    """The first of each class in the order of the options, and which renamings leave it as it is.

    Stored sweeps rely on that order. A choice of options is coded as a number with one digit for each member.
    """
    slots = [(index, member) for index, aspect in enumerate(aspects) for member in range(len(aspect.options))]
    options = [aspects[index].options[member] for index, member in slots]
    strides = [prod(map(len, options[place + 1 :])) for place in range(len(slots))]
    worth = {
        slot: {option: digit * stride for digit, option in enumerate(row)}
        for slot, row, stride in zip(slots, options, strides, strict=True)
    }

    @cache
    def worth_renamed(place: int, option: Any) -> Ints:
        index, member = slots[place]
        side, _, renamed = aspects[index]
        return np.array([worth[index, new[side][member]][renamed(option, new[1 - side])] for new in renamings])

    seen = bytearray(prod(map(len, options)))
    marks, zeros, code = np.frombuffer(seen, np.uint8), np.zeros(len(renamings), np.int64), 0
    while (code := seen.find(0, code)) >= 0:
        chosen = [row[code // stride % len(row)] for row, stride in zip(options, strides, strict=True)]
        copies = sum(map(worth_renamed, range(len(slots)), chosen), zeros)
        marks[copies] = 1
        in_turn = iter(chosen)
        yield [tuple(islice(in_turn, len(aspect.options))) for aspect in aspects], copies == code


def _renamings(proposers: int, receivers: int) -> list[Renaming]:
    return list(product(permutations(range(proposers)), permutations(range(receivers))))


def all_orders(count: int, complete: bool) -> list[Order]:
    return [order for length in range(count * complete, count + 1) for order in permutations(range(count), length)]


def _subsets(count: int) -> list[Order]:
    return [subset for size in range(count, -1, -1) for subset in combinations(range(count), size)]


def _listers(graph: Sequence[Order], receivers: int) -> list[Order]:
    return [tuple(m for m, row in enumerate(graph) if w in row) for w in range(receivers)]
