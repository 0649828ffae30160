"""From a market on which something fails to the smallest that can be reached from it."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import product

from matchproof.construct.small_markets import Order, SmallMarket
from matchproof.market.model import NOBODY
from matchproof.market.progress import announce
from matchproof.theorems.workers import Worker
from matchproof.trials.judging import HUNG, WRONG, Failure, Trial
from matchproof.trials.scope import Scope
from matchproof.trials.watching import outcome_afresh, outcome_of
from matchproof.verifier.sat.deadline import Deadline

_SECONDS = 15
_HASTE = 5


def smallest_failure(
    trial: Trial, scope: Scope, market: SmallMarket, failure: Failure
) -> tuple[SmallMarket, Failure, bool]:
    """The market, what is wrong there, and whether that happens again in a fresh process."""

    def is_like(outcome: object) -> bool:
        # Shrinking must not slip from the fault in hand to some other crash. A wrong answer is always of interest.
        same = (failure.kind, failure.origin)
        return isinstance(outcome, Failure) and (outcome.kind == WRONG or (outcome.kind, outcome.origin) == same)

    # Waiting the whole timeout at each step would take minutes. What is found is tried again with all of it.
    hasty = replace(trial, timeout=trial.timeout / _HASTE) if failure.kind == HUNG else trial
    with Worker(quiet=True) as worker:
        small = shrunk(market, scope, lambda tried: is_like(outcome_of(hasty, worker, tried)), Deadline(_SECONDS))
    announce("repeating the failure")
    for tried in dict.fromkeys((small, market)):
        if is_like(again := outcome_afresh(trial, tried)):
            assert isinstance(again, Failure)
            return tried, again, True
    return market, failure, False


def shrunk(market: SmallMarket, scope: Scope, fails: Callable[[SmallMarket], bool], deadline: Deadline) -> SmallMarket:
    tried = {market}
    while True:
        for simpler in filter(scope.has, _simpler(market, scope)):
            if deadline.left() == 0:
                return market
            if simpler not in tried:
                announce("shrinking the failure", len(tried))
                tried.add(simpler)
                if fails(simpler):
                    market = simpler
                    break
        else:
            return market


def _simpler(market: SmallMarket, scope: Scope) -> Iterator[SmallMarket]:
    """Fewer participants, then shorter lists, plainer capacities, and lists more nearly in order."""
    proposers, receivers = map(range, market.size)

    def without(m: int | None, w: int | None, whole: SmallMarket = market) -> SmallMarket:
        return whole.among([k for k in proposers if k != m], [v for v in receivers if v != w])

    for half in (slice(0, min(market.size) // 2), slice(min(market.size) // 2, None)):
        yield market.among(proposers[half], receivers[half])
    yield from (without(m, None) for m in reversed(proposers))
    yield from (without(None, w) for w in reversed(receivers))
    yield from (without(m, w) for m, w in product(reversed(proposers), reversed(receivers)))
    for w, m in product(receivers, proposers):  # Some failures need the receivers to be exactly full.
        yield without(m, None, _with_seats(market, w, market.capacities[w] - 1))
    yield market._replace(lists=((),) * len(proposers), answers=market.answers and ((),) * len(receivers))
    for changed in _with_one_list(market, _shorter):
        yield changed.mutual() if scope.kind.lists == "mutual" else changed
    for m, own in enumerate(target := market.target or ()):
        if own != NOBODY:
            yield market._replace(target=(*target[:m], NOBODY, *target[m + 1 :]))
    for w, seats in product(receivers, sorted(scope.kind.capacities, key=_oddness)):
        if _oddness(seats) < _oddness(market.capacities[w]):
            yield _with_seats(market, w, seats)
    yield from _with_one_list(market, _nearer_to_sorted)


def _with_seats(market: SmallMarket, w: int, seats: int) -> SmallMarket:
    return market._replace(capacities=(*market.capacities[:w], seats, *market.capacities[w + 1 :]))


def _oddness(seats: int) -> int:
    return -1 if seats == 1 else seats


def _with_one_list(market: SmallMarket, changes: Callable[[Order], Iterator[Order]]) -> Iterator[SmallMarket]:
    def changed(rows: tuple[Order, ...]) -> Iterator[tuple[Order, ...]]:
        return ((*rows[:k], new, *rows[k + 1 :]) for k, row in enumerate(rows) for new in changes(row))

    yield from (market._replace(lists=rows) for rows in changed(market.lists))
    yield from (market._replace(answers=rows) for rows in changed(market.answers or ()))


def _shorter(row: Order) -> Iterator[Order]:
    yield ()
    yield from (row[:k] + row[k + 1 :] for k in reversed(range(len(row))))


def _nearer_to_sorted(row: Order) -> Iterator[Order]:
    if (in_order := tuple(sorted(row))) != row:
        yield in_order
    for k in range(len(row) - 1):
        if row[k] > row[k + 1]:
            yield (*row[:k], row[k + 1], row[k], *row[k + 2 :])
