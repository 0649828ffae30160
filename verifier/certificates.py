"""Judging a certificate. Every number in it is recomputed, and nothing in it is believed."""

from dataclasses import dataclass

from matchproof.market.claims import BlacklistClaim, DivorceClaim, ManipulationClaim, Obstacle
from matchproof.verifier.bounds import groups, prices
from matchproof.verifier.divorces import seasons
from matchproof.verifier.stability import definition, engines
from matchproof.verifier.stability.definition import Verdict
from matchproof.verifier.stability.reports import Outcome, outcome_of, reported_profile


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


def judge_manipulation(claim: ManipulationClaim, outcome: Outcome | None = None) -> list[str]:
    """The claim's problems, of which a true one has none. `outcome` saves finding that of its reports again."""
    market, answer = claim.market, claim.answer
    options = prices.Options.of(market, claim.target, claim.lying)
    if isinstance(answer, Obstacle):
        problems = (
            [] if prices.is_stuck(options, answer.receivers) else ["the set of receivers is empty or can be left"]
        )
        if (pair := answer.blocking_pair) is not None:
            truth = reported_profile(market, {})
            if answer.receivers != [pair[1]] or not definition.blocks(market, truth, claim.target, *pair):
                problems.append("the pair does not block the target, or its receiver is not the whole set")
        return problems
    outcome = outcome or outcome_of(market, claim.target, answer.lists)
    checks = {
        "deferred acceptance does not end in the target under these reports": not outcome.reaches_target,
        "the liars are not those whose reports differ from their true lists": outcome.liars != sorted(answer.liars),
        "a liar is outside the coalition": not claim.lying.may_lie(len(market.receivers))[outcome.liars].all(),
        f"the reports drop {outcome.dropped} proposers, not {answer.dropped}": outcome.dropped != answer.dropped,
        "the reports drop someone, where only reordering is allowed": claim.lying.reorder_only and outcome.dropped > 0,
        f"the target is {'' if outcome.unique else 'not '}the only stable matching": outcome.unique != answer.unique,
    }
    problems = [problem for problem, broken in checks.items() if broken]
    per_liar, per_drop = claim.lying.weights(market)
    cost = per_liar * len(outcome.liars) + per_drop * outcome.dropped
    try:
        if (proved := prices.least_cost(options, answer.sets, per_liar, per_drop)) != cost:
            problems.append(f"the prices add up to {proved}, and the reports cost {cost}")
    except prices.InvalidSetsError as error:
        problems.append(str(error))
    return problems
