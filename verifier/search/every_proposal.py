"""The readable twin of the `run` level, and the formula of version 1 evidence: a whole run that ends in the target.

Such a run makes exactly the proposals down to each proposer's target partner, one at a time in an unknown
order. That order costs n^6 clauses, so tests use this formula and searches do not.
"""

from matchproof.market import limits
from matchproof.market.model import NOBODY
from matchproof.verifier.sat.orders import order_clauses, unknown_order
from matchproof.verifier.search.profiles import TOO_LARGE, UnknownProfile

ASSUMES = "that deferred acceptance, in any order of proposals, ends in the proposer-optimal stable matching"


def demand_run(unknown: UnknownProfile) -> None:
    formula, market = unknown.formula, unknown.market
    positions, target = market.target_positions(unknown.target).tolist(), unknown.target.tolist()
    # An unmatched proposer's last step, to NOBODY, is giving up.
    routes = [[*choices[: positions[m]], target[m]] for m, choices in enumerate(unknown.lists)]
    steps = [(m, w) for m, route in enumerate(routes) for w in route]
    limits.require_within(order_clauses(len(steps)), limits.SEARCH_CLAUSES, "clauses for Z3", TOO_LARGE)
    before = unknown_order(formula, steps, lambda first, second: f"{_step(*first)} before {_step(*second)}")

    for w, capacity in enumerate(market.capacities.tolist()):
        prefers = unknown.prefers[w]
        callers = [m for m, receiver in steps if receiver == w]
        for kept in (m for m in callers if target[m] == w):
            formula.add(prefers[kept, NOBODY])
            for rejected in (m for m in callers if target[m] != w):
                formula.add(prefers[kept, rejected])
        # He moves on only if she blacklists him, or enough better proposers have come to fill her.
        for m in (m for m in callers if target[m] != w):
            following = routes[m][routes[m].index(w) + 1]
            formula.add(before[(m, w), (m, following)])
            betters = []
            for rival in (rival for rival in callers if rival != m):
                betters.append(formula.variable(f"m{rival} is above m{m} at w{w}, and comes before he moves on"))
                formula.add(-betters[-1], prefers[rival, m])
                formula.add(-betters[-1], before[(rival, w), (m, following)])
            if capacity != 1:
                betters = [formula.counter(betters, capacity, f"rivals of m{m} at w{w} do so")(capacity)]
            formula.add(prefers[NOBODY, m], *betters)


def _step(proposer: int, receiver: int) -> str:
    return f"m{proposer} gives up" if receiver == NOBODY else f"m{proposer} proposes to w{receiver}"
