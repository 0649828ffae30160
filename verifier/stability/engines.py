"""Choosing who answers "is it stable, and is it the only one"."""

from matchproof.market.errors import DisagreementError, InputError, UndecidedError
from matchproof.market.model import Market, Matching
from matchproof.market.profile import Profile
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.stability import direct
from matchproof.verifier.stability.definition import Verdict
from matchproof.verifier.stability.thresholds import clause_estimate

ENGINES = ("auto", "z3", "direct")

# What `auto` gives Z3: about as many clauses as it loads and solves in the time allowed.
AUTO_CLAUSES = 1_300_000
AUTO_SECONDS = 10.0


def check(
    market: Market, profile: Profile, target: Matching, engine: str = "auto", timeout: float | None = None
) -> Verdict:
    """The verdict, naming the engine that gave it. Z3's verdict stands only if `direct` agrees."""
    if engine not in ENGINES:
        raise InputError(f"the engine must be one of {', '.join(ENGINES)}, not {engine!r}")
    by_direct = direct.check(market, profile, target)
    if engine == "direct" or (engine == "auto" and clause_estimate(market) > AUTO_CLAUSES):
        return by_direct

    from matchproof.verifier.stability import z3_engine

    if engine == "auto":
        timeout = AUTO_SECONDS if timeout is None else min(timeout, AUTO_SECONDS)
    try:
        by_z3 = z3_engine.check(market, profile, target, Deadline(timeout))
    except UndecidedError:
        if engine == "auto":
            return by_direct
        raise
    if (by_z3.stable, by_z3.unique) != (by_direct.stable, by_direct.unique):
        raise DisagreementError("the z3 and direct engines disagree about this market")
    return by_z3
