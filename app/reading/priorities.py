"""The receivers' side of a market in which only the proposers have lists: a lottery, an order, or grades."""

import random

import numpy as np

from matchproof.market.errors import InputError
from matchproof.market.lists import Ints, Lists
from matchproof.market.model import Priorities
from matchproof.market.names import Side
from matchproof.reading.options import ReadOptions
from matchproof.reading.ranking import by_level, with_ties
from matchproof.reading.sections import Section


def priority_lists(
    lists: Lists, proposers: Side, receivers: Side, options: ReadOptions, grades: Section | None
) -> tuple[Section | Lists, Priorities]:
    """Each receiver's order of those who list her. If it has ties, it comes by name for the usual rules to break."""
    rule, owners = options.priorities or "", lists.owners()
    draws = random.Random(f"{options.seed} proposer")  # As --break-ties draws, and the same in every Python.
    record = Priorities(rule, options.seed if rule in ("single", "multiple") else None)
    if rule == "single":
        levels = _places([draws.random() for _ in range(len(proposers))])[owners]
    elif rule == "multiple":
        levels = _places([draws.random() for _ in range(len(owners))])
    elif rule in ("order", "tied"):
        levels = owners * (rule == "order")
    elif grades is None:
        raise InputError(
            f"--priorities takes single, multiple, order, tied, or a column of grades in the proposers' table, "
            f"and {rule!r} is none of those"
        )
    else:
        levels, record = np.array(list(grades.data.values()), np.int64)[owners], Priorities("grades", None, rule)
    if record.seed is not None:
        options.heeded.add("seed")
    answers, tied = by_level(len(receivers), lists.items, owners, levels)
    if not tied.any():
        return answers, record
    rows = with_ties(answers, tied, proposers.names)
    return Section(dict(zip(receivers.names, rows, strict=True)), f"--priorities {rule}"), record


def _places(tickets: list[float]) -> Ints:
    places = np.empty(len(tickets), np.int64)
    places[np.argsort(tickets, kind="stable")] = np.arange(len(tickets))
    return places
