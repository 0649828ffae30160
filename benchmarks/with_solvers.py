"""Z3's uniqueness check beside the textbook encoding and CP-SAT, and how far the search reaches."""

import os
from functools import partial
from itertools import count
from pathlib import Path
from time import perf_counter
from typing import Any

from measuring import Rows, seconds, verdict

import matchproof
from matchproof.verifier.stability import textbook

_MINUTE, _SEARCH_SECONDS = 60, 120


def forced_random(size: int) -> matchproof.Market:
    market = matchproof.generate_random(size)
    return market.with_receiver_lists(matchproof.force(market, engine="direct")._claim.profile.spelled_out())


def _plain(market: matchproof.Market) -> tuple[list[list[int]], list[list[int]], list[int], list[int]]:
    assert market.matching is not None
    answers = market.true_lists("the benchmark").tolist()
    return market.proposer_lists.tolist(), answers, market.capacities.tolist(), market.matching.tolist()


def by_z3(market: matchproof.Market) -> None:
    assert matchproof.check(market, engine="z3", timeout=_MINUTE).unique


def by_textbook(market: matchproof.Market) -> None:
    assert textbook.textbook_check(*_plain(market)) == (True, True)


def by_cp_sat(market: matchproof.Market) -> None:
    """The textbook model, asked only whether another stable matching exists."""
    from ortools.sat.python import cp_model

    lists, answers, _, target = _plain(market)
    model = cp_model.CpModel()
    pairs: dict[tuple[int, int], Any] = {(m, w): model.new_bool_var("") for w, row in enumerate(answers) for m in row}
    his = [[(w, pairs[m, w]) for w in row if (m, w) in pairs] for m, row in enumerate(lists)]
    hers = [[pairs[m, w] for m in row] for w, row in enumerate(answers)]
    for m, row in enumerate(his):
        variables = [variable for _, variable in row]
        model.add_at_most_one(variables)
        for place, (w, _) in enumerate(row):
            model.add_bool_or(variables[: place + 1] + hers[w][: answers[w].index(m)])
    for variables in hers:
        model.add_at_most_one(variables)
    model.add_bool_or([~pairs[pair] for pair in enumerate(target)])
    assert cp_model.CpSolver().solve(model) == cp_model.INFEASIBLE


def uniqueness() -> Rows:
    yield "Z3 uniqueness", "seconds", "beside", "its seconds", "times faster", "target"
    for size, name, rival, goal in ((60, "textbook encoding", by_textbook, 50), (200, "CP-SAT", by_cp_sat, 1)):
        market = forced_random(size)
        ours, theirs = seconds(partial(by_z3, market)), seconds(partial(rival, market), 1)
        ratio = theirs / ours
        yield (
            f"forced random, n = {size}",
            f"{ours:.2f}",
            name,
            f"{theirs:.1f}",
            f"{ratio:.0f}",
            f"{goal}: {verdict(ratio >= goal)}",
        )
    for path in sorted(Path(folder).glob("wpi_*.json")) if (folder := os.environ.get("MATCHPROOF_MARKETS")) else ():
        time = seconds(partial(matchproof.check, path, "receiver-optimal", engine="z3"), 1)
        yield f"{path.stem}, true lists", f"{time:.1f}", "", "", "", f"60 s: {verdict(time < _MINUTE)}"
    largest = ("none", "")
    for size in count(400, 200):
        try:
            time = seconds(partial(by_z3, forced_random(size)), 1)
        except (matchproof.UndecidedError, matchproof.TooLargeError):
            break
        if time > _MINUTE:
            break
        largest = (f"{size:,}", f"{time:.0f}")
    yield f"largest n in a minute, in steps of 200: {largest[0]}", largest[1], "", "", "", ""


def reach() -> Rows:
    yield "search on the cyclic block", "seconds for the minimum", "first n undecided in 120 s", "target"
    for level, goal in (("definition", 6), ("run", 7)):
        times = []
        for size in count(6):
            start = perf_counter()
            result = matchproof.search(matchproof.generate_tight([size - 1]), level=level, timeout=_SEARCH_SECONDS)
            if result.undecided:
                break
            assert result.minimum == size - 1
            times.append(f"n = {size}: {perf_counter() - start:.1f}")
        yield level, "; ".join(times), str(size), f"n = {goal}: {verdict(size > goal)}"
