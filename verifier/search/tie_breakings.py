"""Z3's second opinion on an audit: does any tie-breaking admit a run that ends in the published matching?

The unknowns are which tied receivers each proposer puts above his partner, each receiver's best suitor, and the order
in which the receivers get their last partners. The clauses are those of `last_steps.py`. For one shared lottery, an
order of the proposers is unknown too, and decides each tie that the run meets.
"""

import numpy as np

from matchproof.market import limits
from matchproof.market.lists import Flags
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.sat.formula import FALSE, TRUE, Formula
from matchproof.verifier.sat.orders import order_clauses, unknown_order
from matchproof.verifier.stability.ties import Standing


def _contenders(standing: Standing) -> list[int]:
    """Those whom a receiver ties with a possible suitor of hers, or who are one in such a tie."""
    sure, possible = standing.suitors()
    ties = standing.receivers.astype(np.int64) << 32 | standing.priority
    involved = (sure | possible | standing.own) & np.isin(ties, ties[sure | possible])
    found, counts = np.unique(ties[involved], return_counts=True)
    contenders: list[int] = np.unique(standing.proposers[involved & np.isin(ties, found[counts > 1])]).tolist()
    return contenders


def clause_estimate(standing: Standing, one_lottery: bool = False) -> int:
    sure, possible = standing.suitors()
    counts = np.bincount(standing.receivers[sure | possible], minlength=len(standing.loads))
    size = len(counts) * (len(counts) + int(counts.sum())) + int((counts**2).sum())
    if one_lottery and size <= limits.CLAUSES:
        return size + int((counts * standing.loads).sum()) + order_clauses(len(_contenders(standing)))
    return size


def some_run_ends_there(standing: Standing, deadline: Deadline) -> bool:
    """The published matching must be feasible."""
    return _courtships(standing, False, deadline) is not None


def run_by_one_lottery(standing: Standing, deadline: Deadline) -> Flags | None:
    """The entries to which a proposer applies in vain in some run by one shared lottery, if there is such a run."""
    return _courtships(standing, True, deadline)


def _courtships(standing: Standing, one_lottery: bool, deadline: Deadline) -> Flags | None:
    from matchproof.verifier.sat.solver import Solver

    formula, count, (sure, possible) = Formula(), len(standing.loads), standing.suitors()
    earlier = unknown_order(formula, _contenders(standing) if one_lottery else [], "m{} is drawn before m{}".format)
    courting = np.full(len(sure), FALSE)
    # Row w says after how many others she gets her last partner. The extra row is for giving up, which can wait.
    after = np.full((count + 1, count + 1), TRUE, np.int32)
    after[:count, 1:count] = formula.variables(count * max(count - 1, 0), str).reshape(count, max(count - 1, 0))
    after[:count, count] = FALSE
    formula.add_each(-after[:count, 1:].ravel(), after[:count, :-1].ravel())
    for w in range(count):
        deadline.remaining()
        entries = np.flatnonzero((sure | possible) & (standing.receivers == w))
        priority, heads = standing.priority[entries], standing.tied.partners[standing.proposers[entries]]
        courts = courting[entries] = np.where(sure[entries], TRUE, formula.variables(len(entries), str))
        best, nobody = formula.variables(len(entries), str), formula.variable("no suitor")
        formula.add(nobody, *best.tolist())
        formula.add_each(np.full(len(entries), -nobody), -courts)
        formula.add_each(-best, courts)
        formula.add_each(-courts[standing.free[w] | (priority < standing.cutoff[w])])
        worse, better = np.nonzero(priority[:, None] > priority)
        formula.add_each(-best[worse], -courts[better])
        formula.add_each(np.repeat(-best, count), np.tile(-after[w, :-1], len(best)), after[heads, 1:].ravel())
        if one_lottery:
            suitors = list(
                zip(*(part.tolist() for part in (standing.proposers[entries], priority, courts, best)), strict=True)
            )
            seated = np.flatnonzero(standing.own & (standing.receivers == w))
            winners = [(int(standing.proposers[entry]), standing.priority[entry], TRUE) for entry in seated]
            for winner, level, wins in [*winners, *((s, level, is_best) for s, level, _, is_best in suitors)]:
                for loser, other_level, loses, _ in suitors:
                    if level == other_level and winner != loser:
                        formula.add(-wins, -loses, earlier[winner, loser])
    if not (solver := Solver(formula)).satisfiable(deadline):
        return None
    return np.isin(courting, [TRUE, *solver.true_among(courting[possible].tolist())])
