"""Judging a certificate. Every number in it is recomputed, and nothing in it is believed."""

from dataclasses import dataclass

from matchproof.market.claims import BlacklistClaim, DivorceClaim
from matchproof.verifier.bounds import groups
from matchproof.verifier.divorces import seasons
from matchproof.verifier.stability import engines
from matchproof.verifier.stability.definition import Verdict


@dataclass(frozen=True, eq=False)
class BlacklistJudgement:
    """The claim is true exactly when there are no `problems`."""

    problems: list[str]
    verdict: Verdict


@dataclass(frozen=True, eq=False)
class DivorceJudgement:
    """The claim is true exactly when there are no `problems`."""

    problems: list[str]
    seasons: list[seasons.Season]
    once_each: bool
    each_settles: bool


def judge_blacklists(claim: BlacklistClaim, engine: str = "auto", timeout: float | None = None) -> BlacklistJudgement:
    problems = []
    if claim.total != claim.profile.total:
        problems.append(f"the blacklists total {claim.profile.total}, not {claim.total}")
    try:
        proved = groups.lower_bound(claim.market, claim.target, claim.groups)
    except groups.InvalidGroupsError as error:
        problems.append(str(error))
    else:
        if proved != claim.lower_bound:
            problems.append(f"the groups prove a lower bound of {proved}, not {claim.lower_bound}")
    verdict = engines.check(claim.market, claim.profile, claim.target, engine, timeout)
    if not verdict.stable:
        problems.append("the target is not stable under these lists")
    elif not verdict.unique:
        problems.append("the target is not the only stable matching under these lists")
    return BlacklistJudgement(problems, verdict)


def judge_divorces(claim: DivorceClaim) -> DivorceJudgement:
    outcome, run = seasons.replay(claim.market, claim.profile, claim.plan)
    problems = []
    if claim.profile.total:
        problems.append("the lists have blacklists")
    if outcome != claim.target.tolist():
        problems.append("the run does not end in the target")
    if len(run) - 1 != claim.divorces:
        problems.append(f"the run has {len(run) - 1} divorces, not {claim.divorces}")
    return DivorceJudgement(problems, run, seasons.once_each(run), seasons.each_settles(run, claim.target.tolist()))
