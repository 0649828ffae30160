"""Theorems 5 and 7: by Z3 over all profiles, and past its reach by closed groups."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice, product

from matchproof.construct.generators import tight_market, tight_partial_market
from matchproof.construct.optimal import force_optimally
from matchproof.market.claims import BlacklistClaim
from matchproof.market.lists import Lists
from matchproof.market.model import Market
from matchproof.market.profile import Profile
from matchproof.theorems.outcome import Outcome, Rows, target_in
from matchproof.verifier.bounds import groups
from matchproof.verifier.certificates import judge_blacklists
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.search.demands import Demands, Pair, Quota, pattern_quotas
from matchproof.verifier.search.searcher import Searcher


def patterns(room: int, longest: int | None = None) -> Iterator[list[int]]:
    """Every admissible l1 >= l2 >= ... > 0, which is those whose sum and count together fit in `room`."""
    yield []
    for first in range(1, min(room - 1, longest or room) + 1):
        yield from ([first, *rest] for rest in patterns(room - first - 1, first))


def _ask(market: Market, level: str, demands: Demands, deadline: Deadline) -> Profile | None:
    return Searcher(market, target_in(market), level, demands, deadline).find()


def _confirm(
    outcome: Outcome,
    theorem: str,
    market: Market,
    sizes: Sequence[int],
    level: str,
    part_one: Demands,
    deadline: Deadline,
) -> None:
    """Part 1, and of part 2 that some distinct receivers have blacklists as long as `sizes`."""
    exact = replace(part_one, quotas=pattern_quotas(sizes, exactly=True), disjoint=True)
    outcome.record(f"{theorem}.1", _ask(market, level, exact, deadline) is not None, market, sizes=sizes)
    # Such receivers exist exactly when, for each size, as many blacklists reach it as sizes do.
    for size in sorted(set(sizes)):
        needed = sum(other >= size for other in sizes)
        too_few, *loosened = (
            Demands((quota,), matched_only=part_one.matched_only)
            for quota in (Quota(size, needed - 1), Quota(size, needed), Quota(size + 1, needed - 1))
        )
        smaller = _ask(market, level, too_few, deadline)
        outcome.record(f"{theorem}.2 {level}", smaller is None, market, smaller, sizes=sizes)
        for control in loosened:
            outcome.record(
                f"{theorem} control", _ask(market, level, control, deadline) is not None, market, sizes=sizes
            )


def theorem_5(outcome: Outcome, deadline: Deadline, couples: int, sizes: list[int], level: str) -> None:
    _confirm(outcome, "5", tight_market(sizes, couples), sizes, level, Demands(), deadline)


def theorem_5_rows(_couples: int, sizes: list[int], level: str) -> Rows:
    return {"5.1": 1} | ({f"5.2 {level}": len(set(sizes)), "5 control": 2 * len(set(sizes))} if sizes else {})


def _subsets(count: int) -> list[list[int]]:
    return [[member for member in range(count) if mask >> member & 1] for mask in range(1 << count)]


@dataclass(frozen=True)
class _Case:
    """One market of Theorem 7: the unmatched participants' blacklists, and a pattern that they admit."""

    sizes: list[int]
    by_proposers: tuple[list[int], ...]
    by_receivers: tuple[list[int], ...]
    given: tuple[Pair, ...]
    needed: tuple[Pair, ...]  # The proof's profile, less the entries for proposers who do not list her anyway.
    spare: tuple[Pair, ...]  # A pair that need not be blacklisted, if there is one.


def _cases_with(
    couples: int, by_proposers: tuple[list[int], ...], by_receivers: tuple[list[int], ...]
) -> Iterator[_Case]:
    receivers = range(couples + len(by_receivers))
    listing = {(m, w) for m, refused in enumerate(by_proposers, couples) for w in receivers if w not in refused}
    given = {(m, w) for w, refused in enumerate(by_receivers, couples) for m in refused}
    needed = {(m, w) for m, w in given if m < couples} | {(m, w) for m, w in listing if w >= couples}
    spare = tuple(sorted(given - needed))[:1] or (((0, 0),) if couples else ())
    for sizes in patterns(couples - len({w for _, w in listing if w < couples})):
        yield _Case(sizes, by_proposers, by_receivers, tuple(sorted(given)), tuple(sorted(needed)), spare)


def _cases(couples: int, single_proposers: int, single_receivers: int, part: int, parts: int) -> Iterator[_Case]:
    choices = product(
        product(_subsets(couples + single_receivers), repeat=single_proposers),
        product(_subsets(couples + single_proposers), repeat=single_receivers),
    )
    for by_proposers, by_receivers in islice(choices, part, None, parts):
        yield from _cases_with(couples, by_proposers, by_receivers)


def _confirm_case(outcome: Outcome, theorem: str, couples: int, case: _Case, level: str, deadline: Deadline) -> None:
    market = tight_partial_market(case.sizes, couples, case.by_proposers, case.by_receivers)
    _confirm(outcome, theorem, market, case.sizes, level, Demands(matched_only=True, refusing=case.given), deadline)
    if case.needed:
        smaller = _ask(market, level, Demands(sparing_one_of=case.needed), deadline)
        outcome.record(f"{theorem}.2 {level}", smaller is None, market, smaller, sizes=case.sizes)
    if case.needed and case.spare:
        control = _ask(market, level, Demands(sparing_one_of=case.needed + case.spare), deadline)
        outcome.record(f"{theorem} control", control is not None, market, sizes=case.sizes)


def theorem_7(outcome: Outcome, deadline: Deadline, couples: int, *share: int) -> None:
    """Every choice of the unmatched participants' blacklists, and every pattern that it admits."""
    for case, level in product(_cases(couples, *share), ("definition", "run")):
        _confirm_case(outcome, "7", couples, case, level, deadline)


def _one_unmatched_a_side(couples: int, sizes: list[int]) -> tuple[tuple[list[int]], tuple[list[int]]]:
    """Their blacklists. The unmatched proposer helps every spare couple, and all court the unmatched receiver."""
    return (list(range(sum(sizes) + len(sizes))),), (list(range(couples + 1)),)


def theorem_7_pattern(outcome: Outcome, deadline: Deadline, couples: int, sizes: list[int]) -> None:
    (case,) = (case for case in _cases_with(couples, *_one_unmatched_a_side(couples, sizes)) if case.sizes == sizes)
    _confirm_case(outcome, "7 pattern", couples, case, "definition", deadline)


def theorem_7_pattern_rows(_couples: int, sizes: list[int]) -> Rows:
    bounds = len(set(sizes))
    return {"7 pattern.1": 1, "7 pattern.2 definition": bounds + 1, "7 pattern control": 2 * bounds + 1}


def theorem_7_rows(*share: int) -> Rows:
    cases = list(_cases(*share))
    bounds = sum(len(set(case.sizes)) + bool(case.needed) for case in cases)
    controls = 2 * sum(2 * len(set(case.sizes)) + bool(case.needed and case.spare) for case in cases)
    rows = {"7.1": 2 * len(cases), "7.2 definition": bounds, "7.2 run": bounds, "7 control": controls}
    return {row: count for row, count in rows.items() if count}


def _certify(outcome: Outcome, row: str, market: Market, sizes: list[int], of_singles: list[int]) -> None:
    target = target_in(market)
    profile, closed = force_optimally(market, target)
    total = sum(sizes) + sum(of_singles)
    claim = BlacklistClaim(market, target, profile, closed, total, total, "optimal")
    holds = not judge_blacklists(claim, "direct").problems
    if holds:
        free, cheapest = groups.unavoidable_blacklists(market, target, closed)
        exact = Demands(pattern_quotas(sizes, exactly=True), matched_only=True, disjoint=True)
        holds = (
            free.tolist() == of_singles and sorted(cheapest.tolist()) == sorted(sizes) and exact.met_by(profile, target)
        )
    outcome.record(row, holds, market, sizes=sizes)
    if sizes and holds:
        first, *others = closed.tolist()
        outcome.record("certificate control", _rejected(market, Lists.of([first[1:], *others])), market)


def _rejected(market: Market, spoilt: Lists) -> bool:
    try:
        groups.lower_bound(market, target_in(market), spoilt)
    except groups.InvalidGroupsError:
        return True
    return False


def certified_patterns(outcome: Outcome, deadline: Deadline, couples: int) -> None:
    for sizes in patterns(couples):
        deadline.remaining()
        _certify(outcome, "5 certificate", tight_market(sizes, couples), sizes, [])
        partial = tight_partial_market(sizes, couples, *_one_unmatched_a_side(couples, sizes))
        _certify(outcome, "7 certificate", partial, sizes, [couples + 1])


def certified_patterns_rows(couples: int) -> Rows:
    count = sum(1 for _ in patterns(couples))
    # The empty pattern has no group to spoil, and the others have one in each of the two markets.
    return {"5 certificate": count, "7 certificate": count} | (
        {"certificate control": 2 * count - 2} if count > 1 else {}
    )


def certified_blocks(outcome: Outcome, deadline: Deadline, first: int, last: int) -> None:
    for couples in range(first, last + 1):
        deadline.remaining()
        _certify(outcome, "5 blocks", tight_market([couples - 1], couples), [couples - 1], [])


def certified_blocks_rows(first: int, last: int) -> Rows:
    return dict.fromkeys(("5 blocks", "certificate control"), last - first + 1)
