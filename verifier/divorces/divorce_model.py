"""A second opinion on the fewest divorces: the run as a bounded model for Z3, with the lists as unknowns.

Unlike the breadth-first search, it keeps the paper's nights and makes no argument about which choices
fit a list.
"""

from functools import partial
from itertools import permutations

from matchproof.market.model import NOBODY, Market, Matching
from matchproof.verifier.divorces.fewest_divorces import routes_to
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.sat.formula import FALSE, TRUE, Formula
from matchproof.verifier.sat.orders import unknown_order
from matchproof.verifier.sat.solver import Solver


def reachable_within(
    market: Market, target: Matching, divorces: int, deadline: Deadline, at_once: bool = False
) -> bool:
    """Whether some complete lists and strategies end in `target` after at most this many divorces.

    With `at_once`, any number may come on any night.
    """
    routes = routes_to(market, target)
    proposers = range(len(routes))
    formula = Formula()
    prefers = [
        unknown_order(formula, proposers, partial("w{} prefers m{} to m{}".format, receiver))
        for receiver in range(len(market.receivers))
    ]
    at = {(m, w): TRUE if w == route[0] else FALSE for m, route in enumerate(routes) for w in route}
    divorced = []
    # Every night but the last moves someone down his route, so this many are enough.
    for night in range(sum(len(route) - 1 for route in routes)):
        beaten: dict[tuple[int, int], list[int]] = {pair: [] for pair in at}
        for m, rival in permutations(proposers, 2):
            for w in set(routes[m]) & set(routes[rival]) - {NOBODY}:
                beaten[m, w].append(_all_of(formula, at[m, w], at[rival, w], prefers[w][rival, m]))
        quiet = _all_of(formula, *(-loss for losses in beaten.values() for loss in losses))
        tonight, following = [], {}
        for m, route in enumerate(routes):
            arrives = FALSE
            for w in route:
                divorce = formula.variable(f"w{w} divorces m{m} on night {night}")
                formula.add(-divorce, _all_of(formula, TRUE if at_once else quiet, at[m, w]))
                tonight.append(divorce)
                leaves = -_all_of(formula, -divorce, *(-loss for loss in beaten[m, w]))
                following[m, w] = -_all_of(formula, -arrives, -_all_of(formula, at[m, w], -leaves))
                arrives = leaves
            formula.add(-arrives)  # He never leaves his target.
        if at_once:
            divorced += tonight
        else:
            formula.add(-formula.counter(tonight, 2, f"divorces on night {night}")(2))
            divorced.append(-_all_of(formula, *(-divorce for divorce in tonight)))
        at = following
    for m, route in enumerate(routes):
        formula.add(at[m, route[-1]])
    formula.add(-formula.counter(divorced, divorces + 1, "divorces happen")(divorces + 1))
    return Solver(formula).satisfiable(deadline)


def _all_of(formula: Formula, *literals: int) -> int:
    if FALSE in literals:
        return FALSE
    gate = formula.variable("a conjunction")
    formula.add(gate, *(-literal for literal in literals))
    for literal in literals:
        formula.add(-gate, literal)
    return gate
