"""Z3's second opinion on an audit: does any tie-breaking admit a run that ends in the published matching?

The unknowns are which tied receivers each proposer puts above his partner, each receiver's best suitor, and the order
in which the receivers get their last partners. The clauses are those of `last_steps.py`.
"""

import numpy as np

from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.sat.formula import FALSE, TRUE, Formula
from matchproof.verifier.stability.ties import Standing


def clause_estimate(standing: Standing) -> int:
    sure, possible = standing.suitors()
    counts = np.bincount(standing.receivers[sure | possible], minlength=len(standing.loads))
    return len(counts) * (len(counts) + int(counts.sum())) + int((counts**2).sum())


def some_run_ends_there(standing: Standing, deadline: Deadline) -> bool:
    """The published matching must be feasible."""
    from matchproof.verifier.sat.solver import Solver

    formula, count, (sure, possible) = Formula(), len(standing.loads), standing.suitors()
    # Row w says after how many others she gets her last partner. The extra row is for giving up, which can wait.
    after = np.full((count + 1, count + 1), TRUE, np.int32)
    after[:count, 1:count] = formula.variables(count * max(count - 1, 0), str).reshape(count, max(count - 1, 0))
    after[:count, count] = FALSE
    formula.add_each(-after[:count, 1:].ravel(), after[:count, :-1].ravel())
    for w in range(count):
        deadline.remaining()
        entries = np.flatnonzero((sure | possible) & (standing.receivers == w))
        priority, heads = standing.priority[entries], standing.tied.partners[standing.proposers[entries]]
        courts = np.where(sure[entries], TRUE, formula.variables(len(entries), str))
        best, nobody = formula.variables(len(entries), str), formula.variable("no suitor")
        formula.add(nobody, *best.tolist())
        formula.add_each(np.full(len(entries), -nobody), -courts)
        formula.add_each(-best, courts)
        formula.add_each(-courts[standing.free[w] | (priority < standing.cutoff[w])])
        worse, better = np.nonzero(priority[:, None] > priority)
        formula.add_each(-best[worse], -courts[better])
        formula.add_each(np.repeat(-best, count), np.tile(-after[w, :-1], len(best)), after[heads, 1:].ravel())
    return Solver(formula).satisfiable(deadline)
