"""Every small market, up to renaming: Z3's minimum beside what each construction achieves."""

from collections.abc import Iterator
from functools import cache
from math import factorial, perm

from matchproof.construct.divorces import force_by_divorces
from matchproof.construct.enumeration import cut_lists
from matchproof.construct.online import OnlineRun
from matchproof.construct.optimal import force_optimally
from matchproof.construct.paper import force_as_in_paper
from matchproof.market.claims import BlacklistClaim, DivorceClaim
from matchproof.market.model import NOBODY, Market
from matchproof.market.profile import Profile
from matchproof.theorems.outcome import PERHAPS, SOME, Outcome, Rows, target_in
from matchproof.verifier.bounds import paper_bounds
from matchproof.verifier.certificates import judge_blacklists, judge_divorces
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.search.demands import Demands
from matchproof.verifier.search.searcher import Searcher
from matchproof.verifier.stability import direct

# The numbers of couples, unmatched proposers and unmatched receivers.
Shape = tuple[int, int, int]
Courtships = tuple[tuple[int, ...], ...]


def market_count(shape: Shape) -> int:
    couples, single_proposers, single_receivers = shape
    receivers = couples + single_receivers
    matched, unmatched = (sum(perm(n, k) for k in range(n + 1)) for n in (receivers - 1, receivers))
    return int(matched**couples * unmatched**single_proposers)


def part_count(shape: Shape) -> int:
    """Into how many tasks to cut a shape, so that each has a few dozen markets."""
    return market_count(shape) // (factorial(shape[0]) * factorial(shape[1]) * factorial(shape[2]) * 60) + 1


@cache
def classes(shape: Shape) -> list[tuple[Courtships, int]]:
    """One market for each class under renaming, as each proposer's list above his partner, and the class's size."""
    couples, single_proposers, single_receivers = shape
    found = cut_lists((*range(couples), *[NOBODY] * single_proposers), couples + single_receivers)
    return [((*(row[:-1] for row in lists[:couples]), *lists[couples:]), weight) for lists, weight in found]


def representatives(
    couples: int, single_proposers: int, single_receivers: int, part: int
) -> Iterator[tuple[Market, int]]:
    """One part of a shape's markets, with lists cut at the target partner, each with the size of its class."""
    shape = (couples, single_proposers, single_receivers)
    target = [*range(couples), *[NOBODY] * single_proposers]
    for courtships, weight in classes(shape)[part :: part_count(shape)]:
        lists = [[*courted, m] if m < couples else list(courted) for m, courted in enumerate(courtships)]
        yield Market.numbered(lists, couples + single_receivers, matching=target), weight


def census(outcome: Outcome, deadline: Deadline, *share: int) -> None:
    perfect, label = share[1:3] == (0, 0), "{} {} {}".format(*share)
    for market, weight in representatives(*share):
        minimum, by_paper = _compare_blacklists(outcome, market, "4" if perfect else "6", weight, deadline)
        outcome.tally[f"{label} minimum {minimum}"] += weight
        outcome.tally[f"{label} paper above"] += weight * (by_paper > minimum)
        _divorce(outcome, market, perfect, weight)
        if perfect and (profile := _online(market)):
            outcome.record("11", _keeps_bounds(market, profile), market, profile, weight)


def census_rows(_couples: int, single_proposers: int, single_receivers: int, _part: int) -> Rows:
    if not single_proposers and not single_receivers:
        return {"4 optimal": SOME, "4 paper": SOME, "9": SOME, "11": PERHAPS}
    return {"6 optimal": SOME, "6 paper": SOME, "corollary 2": SOME, "9 remark": PERHAPS if single_receivers else SOME}


def completed(outcome: Outcome, deadline: Deadline, *share: int) -> None:
    """Cut lists leave no rival that is worse for a proposer, so each profile must hold when they go on, too."""
    (row,) = completed_rows(*share)
    for cut, weight in representatives(*share):
        deadline.remaining()
        outcome.tally["{} {} {} representatives".format(*share)] += 1
        built = _profiles(cut, row == "4 completed")
        failure = next(
            (
                (market, profile)
                for market in _completions(cut)
                for method, profile in [*built.items(), *_profiles(market, row == "4 completed").items()]
                if not _keeps_bounds(market, profile) or (method == "optimal" and profile.total != built[method].total)
            ),
            None,
        )
        market, profile = failure or (cut, None)
        outcome.record(row, failure is None, market, profile, weight)


def completed_rows(_couples: int, single_proposers: int, single_receivers: int, _part: int) -> Rows:
    return {"6 completed" if single_proposers or single_receivers else "4 completed": SOME}


def _completions(cut: Market) -> Iterator[Market]:
    """Each matched proposer goes on to list every other receiver, in rising order and then in falling order."""
    receivers, target = range(len(cut.receivers)), target_in(cut).tolist()
    for order in (receivers, receivers[::-1]):
        rows = zip(cut.proposer_lists.tolist(), target, strict=True)
        lists = [row if own == NOBODY else list(dict.fromkeys([*row, *order])) for row, own in rows]
        yield Market.numbered(lists, len(receivers), matching=target)


def _profiles(market: Market, perfect: bool) -> dict[str, Profile]:
    target = target_in(market)
    built = {"optimal": force_optimally(market, target)[0], "paper": force_as_in_paper(market, target)[0]}
    return built | ({"online": online} if perfect and (online := _online(market)) else {})


def _keeps_bounds(market: Market, profile: Profile) -> bool:
    target = target_in(market)
    return direct.check(market, profile, target).unique and not paper_bounds.violations(market, target, profile)


def _compare_blacklists(
    outcome: Outcome, market: Market, theorem: str, weight: int, deadline: Deadline
) -> tuple[int, int]:
    target = target_in(market)
    profile, groups = force_optimally(market, target)
    # Two questions settle Z3's minimum when optimal is right; a full descent is needed only when it is not.
    searcher = Searcher(market, target, "definition", Demands(), deadline)
    least = searcher.find(profile.total)
    if least is None or (least.total and searcher.find(least.total - 1) is not None):
        least = searcher.minimise()
    minimum = -1 if least is None else least.total
    agrees = not judge_blacklists(
        BlacklistClaim(market, target, profile, groups, minimum, minimum, "optimal"), "direct"
    ).problems
    outcome.record(f"{theorem} optimal", agrees, market, least, weight, optimal=profile.total)
    by_paper = force_as_in_paper(market, target)[0]
    outcome.record(f"{theorem} paper", _keeps_bounds(market, by_paper), market, by_paper, weight)
    if theorem == "6" and least is not None:
        of_matched = int(least.blacklist_sizes()[market.loads(target) > 0].sum())
        bound = paper_bounds.PaperBounds.of(market, target).largest_total
        outcome.record("corollary 2", of_matched <= bound, market, least, weight)
    return minimum, by_paper.total


def _divorce(outcome: Outcome, market: Market, perfect: bool, weight: int) -> None:
    target = target_in(market)
    all_receivers_matched = bool(market.loads(target).all())
    row = "9" if perfect else "9 remark"
    if (claim := force_by_divorces(market, target)) is None:
        outcome.tally["divorces refused"] += weight
        if all_receivers_matched:
            outcome.record(row, False, market)
        return
    judgement = judge_divorces(claim)
    few = claim.divorces <= paper_bounds.PaperBounds.of(market, target).largest_total
    holds = not judgement.problems and judgement.once_each and spares_the_helped(claim)
    holds &= (few and judgement.each_settles) or not all_receivers_matched
    outcome.record(row, holds, market, claim.profile, weight)


def spares_the_helped(claim: DivorceClaim) -> bool:
    """Whether no matched receiver whom an unmatched proposer lists has to divorce."""
    lists, target = claim.market.proposer_lists.tolist(), claim.target.tolist()
    helped = {w for choices, own in zip(lists, target, strict=True) if own == NOBODY for w in choices}
    return not helped.intersection(claim.plan.strategies, target)


def _online(market: Market) -> Profile | None:
    """The lists behind Theorem 11's strategy, if first choices are distinct."""
    lists = market.proposer_lists.tolist()
    if len({choices[0] for choices in lists}) < len(lists):
        return None
    run, choices = OnlineRun(target_in(market).tolist()), [iter(choices) for choices in lists]
    while run.mover is not None:
        run.propose(next(choices[run.mover]))
    return run.profile()
