"""Choosing who answers "is it stable, and is it the only one"."""

import sys
from collections.abc import Callable, Sequence
from itertools import islice
from typing import Any, TypeVar

from matchproof.market import limits
from matchproof.market.errors import DisagreementError, InputError, UndecidedError
from matchproof.market.model import Market, Matching
from matchproof.market.profile import Profile
from matchproof.market.progress import announce
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.stability import direct
from matchproof.verifier.stability.definition import Verdict
from matchproof.verifier.stability.thresholds import clause_estimate

Answer = TypeVar("Answer")

ENGINES = ("auto", "z3", "direct")

# What `auto` gives Z3: about as many clauses as it loads and solves in the time allowed.
AUTO_CLAUSES = 1_300_000
AUTO_SECONDS = 10.0
_QUICK_CLAUSES = 50_000
_SAFE_CLAUSES = 500_000


def require_engine(engine: str) -> None:
    if engine not in ENGINES:
        raise InputError(f"the engine must be one of {', '.join(ENGINES)}, not {engine!r}")


def check(
    market: Market, profile: Profile, target: Matching, engine: str = "auto", timeout: float | None = None
) -> Verdict:
    """The verdict, naming the engine that gave it. Z3's verdict stands only if `direct` agrees."""
    require_engine(engine)
    deadline = Deadline(timeout)
    by_direct = direct.check(market, profile, target)
    if engine == "direct" or (engine == "auto" and clause_estimate(market) > AUTO_CLAUSES):
        return by_direct
    try:
        by_z3 = _ask_z3(market, profile, target, deadline.within(AUTO_SECONDS) if engine == "auto" else deadline)
    except UndecidedError:
        if engine == "auto":
            return by_direct
        raise
    if (by_z3.stable, by_z3.unique) != (by_direct.stable, by_direct.unique):
        raise DisagreementError("the z3 and direct engines disagree about this market")
    return by_z3


def _ask_z3(market: Market, profile: Profile, target: Matching, deadline: Deadline) -> Verdict:
    from matchproof.verifier.stability import z3_engine

    return in_time(z3_engine.check, (market, profile, target), clause_estimate(market), deadline)


def in_time(work: Callable[..., Answer], arguments: tuple[Any, ...], clauses: int, deadline: Deadline) -> Answer:
    """`work(*arguments, deadline)`, in a watched process if the formula is large.

    Z3's timeout covers neither building nor loading, and when memory runs out Z3 may abort its process.
    """
    if clauses <= (_SAFE_CLAUSES if deadline.seconds is None else _QUICK_CLAUSES):
        try:
            return work(*arguments, deadline)
        except MemoryError:
            raise UndecidedError("the solver ran out of memory") from None
    from matchproof.verifier.sat.isolation import isolated_call

    return isolated_call(work, (*arguments, Deadline()), deadline)


def stable_matchings(
    market: Market, limit: int, deadline: Deadline, besides: Sequence[Matching] = ()
) -> list[Matching]:
    """Up to `limit` more of those under the market's own lists, by Z3."""
    limits.require_within(clauses := clause_estimate(market), limits.CLAUSES, "clauses for Z3 to list stable matchings")
    return in_time(_first_stable_matchings, (market, limit, besides), clauses, deadline)


def _first_stable_matchings(
    market: Market, limit: int, besides: Sequence[Matching], deadline: Deadline
) -> list[Matching]:
    from matchproof.verifier.stability import z3_engine

    found = []
    profile = Profile.explicit(market.true_lists("solve"), len(market.proposers))
    for matching in islice(z3_engine.stable_matchings(market, profile, deadline, besides), min(limit, sys.maxsize)):
        found.append(matching)
        announce("listing stable matchings", len(found))
    return found
