"""The receivers' side of a market in which only the proposers have lists: a lottery, an order, or grades."""

import random

import numpy as np

from matchproof.market.lists import Ints, Lists
from matchproof.market.model import Priorities
from matchproof.market.names import Side
from matchproof.market.tiers import TiedLists
from matchproof.reading.options import ReadOptions
from matchproof.reading.ranking import by_level
from matchproof.reading.sections import Section
from matchproof.reading.stated.body import Names
from matchproof.reading.stated.ordering import UNACCEPTABLE


def priority_lists(
    lists: Lists, proposers: Side, receivers: Side, options: ReadOptions, grades: Section | None
) -> tuple[Section | Lists, Priorities]:
    """Each receiver's order of those who list her. If it has ties, it comes by name for the usual rules to break."""
    rule, wanted, owners = options.priorities or "", lists.items, lists.owners()
    draws = random.Random(f"{options.seed} proposer")  # As --break-ties draws, and the same in every Python.
    record = Priorities(rule, options.seed if rule in ("single", "multiple") else None)
    if grades is None and rule == "single":
        levels = _places([draws.random() for _ in range(len(proposers))])[owners]
    elif grades is None and rule == "multiple":
        levels = _places([draws.random() for _ in range(len(owners))])
    elif grades is None:
        levels = owners * (rule == "order")
    else:
        sides = ((lists.items, receivers), (owners, proposers))
        levels = grades.data(*(Names(numbers + 1, ["", *map(str, side.names)]) for numbers, side in sides))
        record, kept = Priorities("grades", None, rule), levels != UNACCEPTABLE
        wanted, owners, levels = lists.items[kept], owners[kept], levels[kept]
    if record.seed is not None:
        options.heeded.add("seed")
    answers, tied = by_level(len(receivers), wanted, owners, levels)
    if not tied.any():
        return answers, record
    rows = TiedLists.of(answers, tied).named(proposers.names)
    return Section(
        dict(zip(receivers.names, rows, strict=True)), grades.origin if grades else f"--priorities {rule}"
    ), record


def _places(tickets: list[float]) -> Ints:
    places = np.empty(len(tickets), np.int64)
    places[np.argsort(tickets, kind="stable")] = np.arange(len(tickets))
    return places
