"""Z3's uniqueness check beside the textbook encoding and CP-SAT."""

from functools import partial
from itertools import count
from typing import Any

from measuring import Rows, real_markets, seconds, side_by_side

import matchproof
from matchproof.verifier.stability import textbook

_MINUTE = 60


def forced_random(size: int) -> matchproof.Market:
    market = matchproof.generate_random(size)
    return market.with_receiver_lists(matchproof.force(market, engine="direct")._claim.profile.spelled_out())


def _plain(market: matchproof.Market) -> tuple[list[list[int]], list[list[int]], list[int], list[int]]:
    assert market.matching is not None
    answers = market.true_lists("the benchmark").tolist()
    return market.proposer_lists.tolist(), answers, market.capacities.tolist(), market.matching.tolist()


def by_z3(market: matchproof.Market, timeout: float | None) -> None:
    assert matchproof.check(market, engine="z3", timeout=timeout).unique


def by_textbook(market: matchproof.Market) -> None:
    assert textbook.textbook_check(*_plain(market)) == (True, True)


def by_cp_sat(market: matchproof.Market) -> None:
    """The textbook model, asked only whether another stable matching exists."""
    from ortools.sat.python import cp_model  # pyright: ignore[reportMissingImports]  # Only in [bench].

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
    yield "Z3 uniqueness", "seconds", "beside", "its seconds", "times faster"
    for size, name, rival in ((60, "textbook encoding", by_textbook), (200, "CP-SAT", by_cp_sat)):
        market = forced_random(size)
        ours, theirs = side_by_side(partial(by_z3, market, None), partial(rival, market), rounds=2)
        yield f"forced random, n = {size}", f"{ours:.2f}", name, f"{theirs:.1f}", f"{theirs / ours:.0f}"
    for path in real_markets():
        time = seconds(partial(matchproof.check, path, "receiver-optimal", engine="z3"), 1)
        yield f"{path.stem}, true lists", f"{time:.1f}", "", "", ""
    largest = ("none", "")
    for size in count(400, 200):
        try:
            time = seconds(partial(by_z3, forced_random(size), _MINUTE), 1)
        except (matchproof.UndecidedError, matchproof.TooLargeError):
            break
        if time > _MINUTE:
            break
        largest = (f"{size:,}", f"{time:.0f}")
    yield f"largest n in a minute, in steps of 200: {largest[0]}", largest[1], "", "", ""
