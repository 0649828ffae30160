"""The Z3 engine: is the target stable, is anything else, and what are all the stable matchings."""

from collections.abc import Iterable, Iterator

from matchproof.market.errors import DisagreementError
from matchproof.market.model import Market, Matching
from matchproof.market.profile import Profile
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.sat.solver import Solver
from matchproof.verifier.stability import definition
from matchproof.verifier.stability.definition import Verdict
from matchproof.verifier.stability.thresholds import StableMatchings

ENGINE = "z3"


def check(market: Market, profile: Profile, target: Matching, deadline: Deadline) -> Verdict:
    encoding = StableMatchings(market, profile)
    solver = Solver(encoding.formula)
    if not solver.satisfiable(deadline, encoding.literals_of(target)):
        return definition.unstable(ENGINE, market, profile, target)
    encoding.exclude(target)
    if not solver.satisfiable(deadline):
        return Verdict(ENGINE)
    other = encoding.matching_in(solver.true_among(encoding.her_or_better.tolist()))
    return definition.not_unique(ENGINE, market, profile, target, other)


def stable_matchings(
    market: Market, profile: Profile, deadline: Deadline, besides: Iterable[Matching] = ()
) -> Iterator[Matching]:
    encoding = StableMatchings(market, profile)
    for matching in besides:
        encoding.exclude(matching)
    solver = Solver(encoding.formula)
    while solver.satisfiable(deadline):
        matching = encoding.matching_in(solver.true_among(encoding.her_or_better.tolist()))
        if not definition.is_stable(market, profile, matching):
            raise DisagreementError("a stable matching from Z3 fails the definition")
        yield matching
        encoding.exclude(matching)
