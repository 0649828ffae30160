"""Random small markets that lean towards the hard cases, which uniform lists almost never are.

Every choice goes through `Dice`, so that Hypothesis can make it too. The lowest throw is the simplest.
"""

from collections.abc import Sequence
from functools import cache
from random import Random
from typing import Protocol

from matchproof.construct.generators import tight_market
from matchproof.construct.small_markets import Kind, Order, SmallMarket
from matchproof.market.model import NOBODY

Rows = list[list[int]]
BothSides = tuple[Rows, Rows]


class Dice(Protocol):
    def below(self, count: int) -> int: ...

    def shuffled(self, count: int) -> list[int]: ...


class SeededDice:
    def __init__(self, seed: str) -> None:
        self._random = Random(seed).random  # The one method whose stream Python promises to keep.

    def below(self, count: int) -> int:
        return int(self._random() * count)

    def shuffled(self, count: int) -> list[int]:
        return sorted(range(count), key=lambda _: self._random())


def random_size(dice: Dice, least: int, most: int, equal_sides: bool) -> tuple[int, int]:
    """The sides are often equal even where they need not be, since a surplus leaves few stable matchings."""
    proposers, receivers = (least + dice.below(most - least + 1) for _ in range(2))
    return (max(proposers, receivers),) * 2 if equal_sides or dice.below(3) == 2 else (proposers, receivers)


def random_market(dice: Dice, proposers: int, receivers: int, kind: Kind) -> SmallMarket:
    style = _STYLES[dice.below(len(_STYLES))]
    seats = [kind.capacities[dice.below(len(kind.capacities))] for _ in range(receivers)]
    # The last two styles are hard only with one seat each.
    if dice.below(4) < (3 if style in (_latin, _tight) else 1) and 1 in kind.capacities:
        seats = [1] * receivers
    lists, answers = style(dice, proposers, receivers)
    if kind.lists != "complete":
        # Of four markets, one has many short lists, one has a few, and two have none.
        odds = (1, 5, 0, 0)[dice.below(4)]
        lists, answers = (_cut(dice, rows, odds) for rows in (lists, answers))
    market = SmallMarket(tuple(map(tuple, lists)), tuple(map(tuple, answers)), tuple(seats))
    if kind.with_target:
        target = random_target(dice, market.lists, seats, kind.lists == "complete", own_number=style is _tight)
        market = market._replace(answers=None, target=target)
    elif kind.lists == "mutual":
        market = market.mutual()
    return market if style is _uniform else market.among(dice.shuffled(proposers), dice.shuffled(receivers))


def random_target(
    dice: Dice, lists: Sequence[Sequence[int]], capacities: Sequence[int], maximal: bool, own_number: bool = False
) -> Order:
    """Each proposer in turn takes a seat on his list. With `own_number`, proposer k tries receiver k first."""
    free, target = list(capacities), [NOBODY] * len(lists)
    for m in range(len(lists)) if own_number else dice.shuffled(len(lists)):
        if (room := [w for w in lists[m] if free[w]]) and (maximal or dice.below(10) < 9):
            target[m] = m if own_number and m in room else room[dice.below(len(room))]
            free[target[m]] -= 1
    return tuple(target)


def _cut(dice: Dice, rows: Rows, odds: int) -> Rows:
    """One list in `odds` gets a random length."""
    return [row[: dice.below((len(row) + 1) * odds)] for row in rows] if odds else rows


def _uniform(dice: Dice, proposers: int, receivers: int) -> BothSides:
    return [dice.shuffled(receivers) for _ in range(proposers)], [dice.shuffled(proposers) for _ in range(receivers)]


def _crowded(dice: Dice, proposers: int, receivers: int) -> BothSides:
    """The proposers nearly agree, which makes for long chains of rejections."""
    lists = [_jostled(dice, list(range(receivers))) for _ in range(proposers)]
    return lists, [dice.shuffled(proposers) for _ in range(receivers)]


def _opposed(dice: Dice, proposers: int, receivers: int) -> BothSides:
    """Each receiver prefers those who rank her low, which makes for many stable matchings."""
    lists = [dice.shuffled(receivers) for _ in range(proposers)]
    return lists, [_jostled(dice, _coldest_first(lists, w)) for w in range(receivers)]


def _latin(dice: Dice, proposers: int, receivers: int) -> BothSides:
    """Opposed lists from a Latin square. The doubling one has 2, 10 and 268 stable matchings at 2, 4 and 8 a side."""
    doubling = dice.below(2)
    lists = [
        sorted(range(receivers), key=lambda w: m ^ w if doubling else (w - m) % receivers) for m in range(proposers)
    ]
    return lists, [_coldest_first(lists, w) for w in range(receivers)]


def _tight(dice: Dice, proposers: int, receivers: int) -> BothSides:
    """Theorem 5's lists, and receivers who like its target best. Half the time there is one block."""
    couples = left = min(proposers, receivers)
    sizes = []
    while left > 1:
        block = min(left, 2 + dice.below(2 * left - 3))
        sizes.append(block - 1)
        left -= block
    lists = [[*row, *range(couples, receivers)] for row in _tight_lists(tuple(sizes), couples)]
    lists += [dice.shuffled(receivers) for _ in range(couples, proposers)]
    return lists, [sorted(dice.shuffled(proposers), key=lambda m: m != w) for w in range(receivers)]


@cache
def _tight_lists(sizes: tuple[int, ...], couples: int) -> Rows:
    return tight_market(sizes, couples).proposer_lists.tolist()


def _coldest_first(lists: Rows, receiver: int) -> list[int]:
    return sorted(range(len(lists)), key=lambda m: -lists[m].index(receiver))


def _jostled(dice: Dice, row: list[int]) -> list[int]:
    """Perhaps with two neighbours exchanged."""
    if 0 < (place := dice.below(2 * len(row) + 1)) < len(row):
        row[place - 1], row[place] = row[place], row[place - 1]
    return row


_STYLES = (_uniform, _uniform, _uniform, _crowded, _opposed, _opposed, _latin, _tight)
