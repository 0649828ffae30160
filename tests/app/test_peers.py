"""The inputs and results of the `matching` and `algmatch` packages, certified in one call."""

import random

import pytest

import matchproof


def complete(owners, others, rng):
    return {owner: rng.sample(others, len(others)) for owner in owners}


@pytest.mark.parametrize("seed", range(5))
def test_matching(seed):
    games, rng = pytest.importorskip("matching.games"), random.Random(seed)
    suitors, reviewers = complete("abcdef", "UVWXYZ", rng), complete("UVWXYZ", "abcdef", rng)
    for side, ours in (("suitor", "proposers"), ("reviewer", "receivers")):
        theirs = games.StableMarriage.create_from_dictionaries(suitors, reviewers).solve(side)
        assert matchproof.check(suitors, theirs, receivers=reviewers).stable
        assert (
            matchproof.force(suitors, theirs).target
            == matchproof.solve(suitors, receivers=reviewers, optimal_for=ours).matching
        )

    residents, hospitals, seats = (
        complete(range(7), [0, 1, 2], rng),
        complete([0, 1, 2], range(7), rng),
        {0: 2, 1: 3, 2: 1},
    )
    theirs = games.HospitalResident.create_from_dictionaries(residents, hospitals, seats).solve()
    market = matchproof.load(residents, receivers=hospitals, capacities=seats)
    assert matchproof.force(market, theirs).target == matchproof.solve(market).matching


@pytest.mark.parametrize("seed", range(5))
def test_algmatch(seed):
    algmatch, rng = pytest.importorskip("algmatch"), random.Random(seed)
    five, three = [1, 2, 3, 4, 5], [1, 2, 3]
    marriage = {"men": complete(five, three, rng), "women": complete(three, five, rng)}
    hospitals = {h: {"capacity": 1 + h % 2, "preferences": row} for h, row in complete(three, [*five, 6], rng).items()}
    residency = {"residents": complete([*five, 6], three, rng), "hospitals": hospitals}
    for problem, market in ((algmatch.SM, marriage), (algmatch.HR, residency)):
        theirs = problem(dictionary=market).get_stable_matching()
        assert matchproof.check(market, theirs).stable
        assert matchproof.force(market, theirs).target == matchproof.solve(market).matching


def test_a_wrong_result_from_a_peer_is_caught():
    market = {"men": {1: [1, 2], 2: [1, 2]}, "women": {1: [1, 2], 2: [1, 2]}}
    wrong = {"man_sided": {"m1": "w2", "m2": "w1"}, "woman_sided": {"w1": "m2", "w2": "m1"}}
    assert matchproof.check(market, wrong).blocking_pairs == [(1, 1)]
