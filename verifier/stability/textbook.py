"""The textbook encoding, a variable for each pair: the readable twin of the threshold clauses.

Tests and benchmarks hold the two against each other. No verdict comes from here.
"""

from collections.abc import Sequence
from typing import Any

import z3

from matchproof.market.errors import UndecidedError

Rows = Sequence[Sequence[int]]


def textbook_model(lists: Rows, answers: Rows, capacities: Sequence[int]) -> tuple[Any, dict[tuple[int, int], Any]]:
    """A solver whose models are the stable matchings, and its variables by (proposer, receiver)."""
    matched = {(m, w): z3.Bool(f"x_{m}_{w}") for m, row in enumerate(lists) for w in row if m in answers[w]}
    solver = z3.Solver()
    for m, row in enumerate(lists):
        if his := [matched[m, w] for w in row if (m, w) in matched]:
            solver.add(z3.AtMost(*his, 1))
    for w, row in enumerate(answers):
        if hers := [matched[m, w] for m in row if (m, w) in matched]:
            solver.add(z3.AtMost(*hers, capacities[w]))
    for m, w in matched:
        as_good = [matched[m, v] for v in lists[m][: lists[m].index(w) + 1] if (m, v) in matched]
        better = [matched[k, w] for k in answers[w][: answers[w].index(m)] if (k, w) in matched]
        if capacities[w] == 1:
            solver.add(z3.Or(as_good + better))
        elif capacities[w]:
            solver.add(z3.Or(*as_good, z3.AtLeast(*better, z3.BoolVal(False), capacities[w])))
    return solver, matched


def textbook_check(lists: Rows, answers: Rows, capacities: Sequence[int], target: Sequence[int]) -> tuple[bool, bool]:
    """Whether the target is stable, and whether it is the only stable matching."""
    solver, matched = textbook_model(lists, answers, capacities)
    if any(w != -1 and (m, w) not in matched for m, w in enumerate(target)):
        return False, False
    is_target = [x if target[m] == w else z3.Not(x) for (m, w), x in matched.items()]
    if not _satisfiable(solver, is_target):
        return False, False
    solver.add(z3.Not(z3.And(is_target)))
    return True, not _satisfiable(solver, [])


def _satisfiable(solver: Any, assumptions: list[Any]) -> bool:
    if (answer := solver.check(assumptions)) == z3.unknown:
        raise UndecidedError(f"Z3 gave up: {solver.reason_unknown()}")
    return bool(answer == z3.sat)
