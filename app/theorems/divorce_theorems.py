"""Theorem 10, and Proposition 8 both as stated and under the condition that repairs it."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import combinations, permutations, product

from matchproof.construct.conversions import blacklist_to_divorces, divorces_to_blacklist
from matchproof.construct.generators import tight_market
from matchproof.market.claims import DivorcePlan, Strategy
from matchproof.market.formats.certificates import plan_document
from matchproof.market.model import Market
from matchproof.market.profile import REFUSED
from matchproof.theorems.outcome import Outcome, target_in
from matchproof.verifier.certificates import judge_divorces
from matchproof.verifier.divorces import seasons
from matchproof.verifier.divorces.divorce_model import reachable_within
from matchproof.verifier.divorces.fewest_divorces import fewest_divorces
from matchproof.verifier.sat.deadline import Deadline

Order = tuple[int, ...]
Conduct = tuple[Order, Strategy]  # a receiver's list and her strategy


def theorem_10(outcome: Outcome, deadline: Deadline, couples: int, method: str) -> None:
    market = tight_market([couples - 1], couples)
    target = target_in(market)
    if method == "z3":
        outcome.record("10 z3", not reachable_within(market, target, couples - 2, deadline), market)
        outcome.record("10 control", reachable_within(market, target, couples - 1, deadline), market)
    else:
        claim = fewest_divorces(market, target, deadline)
        outcome.record("10 search", claim.divorces >= couples - 1, market, claim.profile, divorces=claim.divorces)
        outcome.record("10 control", claim.divorces <= couples - 1 and not judge_divorces(claim).problems, market)


def _orders(count: int, complete: bool) -> list[Order]:
    return [
        order for length in range(count if complete else 0, count + 1) for order in permutations(range(count), length)
    ]


def _subsets(members: Sequence[int]) -> Iterator[frozenset[int]]:
    return (frozenset(subset) for size in range(len(members) + 1) for subset in combinations(members, size))


@cache
def _ranking(order: Order) -> Callable[[int], int]:
    ranks = {proposer: rank for rank, proposer in enumerate(order)}
    return lambda proposer: ranks.get(proposer, REFUSED)


def proposer_profiles(couples: int) -> list[tuple[Order, ...]]:
    """Every profile for two couples. For three, complete lists only."""
    return list(product(_orders(couples, couples > 2), repeat=couples))


def proposition_8(outcome: Outcome, deadline: Deadline, couples: int, others: str, first: int, stop: int) -> None:
    """Receiver 0 converts. `others` is "any" for every set of partners to divorce, or "tails"."""
    conducts: list[Conduct] = []
    for order in _orders(couples, couples > 2):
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
                _, run = setting.play((everyone, strategy))
                divorced = [season.divorce[0] for season in run if season.divorce and season.divorce[1] == 0]
                rejections = [(m, kept) for season in run for w, m, kept in season.rejections if w == 0]
                kept = tuple(divorces_to_blacklist(everyone, divorced, rejections))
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
