"""Deferred acceptance, and five subtle faults to plant in it.

matchproof challenge --solver examples/challenge/solvers.py:trusts_proposers
matchproof challenge --program "python examples/challenge/solvers.py {}"
"""

import json
import sys
from functools import partial
from pathlib import Path
from typing import Any


def solve(market: dict[str, Any], fault: str = "") -> dict[str, str]:
    lists, answers, seats = market["proposers"], market["receivers"], market["capacities"]
    untried = {proposer: iter(choices) for proposer, choices in lists.items()}
    held: dict[str, list[str]] = {receiver: [] for receiver in answers}
    free, proposals = list(lists), 0
    while free and not (fault == "gives up" and proposals >= 2 * (len(lists) + len(answers))):
        proposer = free.pop()
        if (receiver := next(untried[proposer], None)) is None:
            continue
        proposals += 1
        ranking, partners = answers[receiver], held[receiver]
        if proposer not in ranking and not (fault == "trusts" and not partners and seats[receiver]):
            free.append(proposer)
            continue
        partners.append(proposer)
        if len(partners) > (max(seats[receiver], 1) if fault == "no seats" else seats[receiver]):
            rivals = partners[-3:] if fault == "last three" else partners
            worst = max(rivals, key=lambda rival: [*ranking, rival].index(rival))
            partners.remove(worst)
            free.append(worst)
    matching = {proposer: receiver for receiver, partners in held.items() for proposer in partners}
    return _receivers_propose(market) if fault == "shortcut" and _is_square(market) else matching


def _is_square(market: dict[str, Any]) -> bool:
    return len(market["proposers"]) == len(market["receivers"]) > 2 and set(market["capacities"].values()) == {1}


def _receivers_propose(market: dict[str, Any]) -> dict[str, str]:
    seats = dict.fromkeys(market["proposers"], 1)
    turned = solve({"proposers": market["receivers"], "receivers": market["proposers"], "capacities": seats})
    return {proposer: receiver for receiver, proposer in turned.items()}


# A receiver with no seats gets one.
ignores_no_seats = partial(solve, fault="no seats")
# An empty receiver takes a proposer without a look at the list.
trusts_proposers = partial(solve, fault="trusts")
# A full receiver compares only the last three to arrive.
compares_three = partial(solve, fault="last three")
# The loop stops after two proposals for each participant.
gives_up_early = partial(solve, fault="gives up")
# On square one-to-one markets of three or more, the sides change places.
swaps_sides = partial(solve, fault="shortcut")

if __name__ == "__main__":
    print(json.dumps(solve(json.loads(Path(sys.argv[1]).read_text("utf-8")))))
