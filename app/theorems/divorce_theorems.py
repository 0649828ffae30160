"""Theorems 9 and 10, and Proposition 8 both as stated and under the condition that repairs it."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import combinations, product

from matchproof.construct.conversions import blacklist_to_divorces, divorces_to_blacklist
from matchproof.construct.enumeration import all_orders
from matchproof.construct.generators import tight_market
from matchproof.construct.small_markets import Order
from matchproof.market.claims import DivorcePlan, Strategy
from matchproof.market.formats.certificates import plan_document
from matchproof.market.model import Market
from matchproof.market.profile import REFUSED
from matchproof.theorems.census import representatives, spares_the_helped
from matchproof.theorems.divorce_runs import by_nights, run_with_repeats, some_run
from matchproof.theorems.outcome import SOME, Outcome, Rows, target_in
from matchproof.verifier.certificates import judge_divorces
from matchproof.verifier.divorces import seasons
from matchproof.verifier.divorces.divorce_model import reachable_within
from matchproof.verifier.divorces.fewest_divorces import fewest_at_once, fewest_divorces
from matchproof.verifier.sat.deadline import Deadline

Conduct = tuple[Order, Strategy]  # a receiver's list and her strategy


def theorem_10(outcome: Outcome, deadline: Deadline, couples: int, method: str) -> None:
    market = tight_market([couples - 1], couples)
    target, at_once, row = target_in(market), method.endswith("at once"), f"10 {method}"
    if method.startswith("z3"):
        outcome.record(row, not reachable_within(market, target, couples - 2, deadline, at_once), market)
        outcome.record("10 control", reachable_within(market, target, couples - 1, deadline, at_once), market)
    elif at_once:
        fewest = fewest_at_once(market, target, deadline)
        outcome.record(row, fewest >= couples - 1, market, divorces=fewest)
        outcome.record("10 control", fewest <= couples - 1, market)
    else:
        claim = fewest_divorces(market, target, deadline)
        outcome.record(row, claim.divorces >= couples - 1, market, claim.profile, divorces=claim.divorces)
        outcome.record("10 control", claim.divorces <= couples - 1 and not judge_divorces(claim).problems, market)


def whole_census(outcome: Outcome, deadline: Deadline, *share: int) -> None:
    """Theorem 9 with divorces that come at once, and for partial targets its remark."""
    (row,) = whole_census_rows(*share)
    for market, weight in representatives(*share):
        deadline.remaining()
        claim = some_run(market, target_in(market))
        if row == "9 at once":
            judgement = judge_divorces(by_nights(claim))
            holds = judgement.once_each and judgement.each_settles and claim.divorces < max(share[0], 1)
        else:
            # One divorce each can need a helped receiver's, so the run that spares them all may be another.
            judgement, sparing = judge_divorces(claim), run_with_repeats(market, target_in(market))
            holds = spares_the_helped(sparing) and not judge_divorces(sparing).problems
            outcome.tally["repeated divorces"] += weight * (not judgement.once_each)
        outcome.record(row, holds and not judgement.problems, market, claim.profile, weight)


def whole_census_rows(_couples: int, single_proposers: int, single_receivers: int, _part: int) -> Rows:
    return {"9 partial" if single_proposers or single_receivers else "9 at once": SOME}


def _subsets(members: Sequence[int]) -> Iterator[frozenset[int]]:
    return (frozenset(subset) for size in range(len(members) + 1) for subset in combinations(members, size))


@cache
def _ranking(order: Order) -> Callable[[int], int]:
    ranks = {proposer: rank for rank, proposer in enumerate(order)}
    return lambda proposer: ranks.get(proposer, REFUSED)


def proposer_profiles(couples: int) -> list[tuple[Order, ...]]:
    """Every profile for two couples. For three, complete lists only."""
    return list(product(all_orders(couples, couples > 2), repeat=couples))


def proposition_8(outcome: Outcome, deadline: Deadline, couples: int, others: str, first: int, stop: int) -> None:
    """Receiver 0 converts. `others` is "any" for every set of partners to divorce, or "tails"."""
    conducts: list[Conduct] = []
    for order in all_orders(couples, couples > 2):
        tails = (frozenset(order[cut:]) for cut in range(len(order) + 1))
        conducts += [(order, Strategy(partners)) for partners in (tails if others == "tails" else _subsets(order))]
    everyone = tuple(range(couples))
    # Renaming lets her list follow the proposers' numbers, and the other receivers keep their order of priority.
    priorities = [(*everyone[1 : place + 1], 0, *everyone[place + 1 :]) for place in everyone]
    strategies = [Strategy(partners) for partners in _subsets(everyone)]
    if couples == 2:
        strategies += [Strategy(seasons=numbers) for numbers in _subsets((1, 2, 3, 4)) if numbers]
    for lists in proposer_profiles(couples)[first:stop]:
        for rest, priority in product(product(conducts, repeat=couples - 1), priorities):
            deadline.remaining()
            setting = _Setting(outcome, lists, rest, priority)
            for length in everyone:
                listed, strategy = blacklist_to_divorces(everyone[:length], couples)
                setting.compare(f"8.1 {others}", (everyone[:length], Strategy()), (tuple(listed), strategy))
            for strategy in strategies:
                history = seasons.history_of(setting.play((everyone, strategy))[1], 0)
                kept = tuple(divorces_to_blacklist(everyone, *history))
                setting.compare(f"8.2 {others}", (everyone, strategy), (kept, Strategy()))


class _Setting:
    """Everything but the conduct of the receiver who converts."""

    def __init__(self, outcome: Outcome, lists: Sequence[Order], rest: Sequence[Conduct], priority: Order) -> None:
        self._outcome, self._lists, self._rest, self._priority = outcome, lists, rest, priority
        self.play = cache(self._play)

    def _plan(self, hers: Conduct) -> DivorcePlan:
        return DivorcePlan({w: strategy for w, (_, strategy) in enumerate([hers, *self._rest])}, self._priority)

    def _play(self, hers: Conduct) -> tuple[list[int], list[seasons.Season]]:
        return seasons.play(self._lists, [_ranking(order) for order, _ in [hers, *self._rest]], self._plan(hers))

    def compare(self, row: str, before: Conduct, after: Conduct) -> None:
        ends = self.play(before)[0], self.play(after)[0]
        if ends[0] == ends[1] or row in self._outcome.counterexamples:
            self._outcome.cases[row] += 1
            return
        answers = [order for order, _ in [before, *self._rest]]
        market = Market.numbered(self._lists, len(answers), answers, matching=ends[0])
        self._outcome.record(
            row,
            False,
            market,
            plan=plan_document(self._plan(before), market),
            converted_list=list(after[0]),
            converted_plan=plan_document(self._plan(after), market),
            converted_outcome=ends[1],
        )
