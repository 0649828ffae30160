import random
from collections import Counter
from itertools import product

import numpy as np
import oracles
import pytest
from hypothesis import given, settings
from oracles import explicit, forces, forcing_sizes, markets, true_profile

import matchproof
from matchproof.construct import baselines, nights
from matchproof.construct.deferred_acceptance import proposer_optimal, receiver_optimal
from matchproof.construct.generators import tight_market, tight_partial_market
from matchproof.construct.optimal import force_optimally
from matchproof.construct.paper import force_as_in_paper
from matchproof.market.model import Market
from matchproof.verifier.bounds import groups, paper_bounds
from matchproof.verifier.stability import direct

SEATS = (0, 1, 1, 2)


@given(markets(5, 4, SEATS))
def test_deferred_acceptance_gives_the_two_extremes(market):
    lists = [[*row, -1] for row in market.proposer_lists.tolist()]
    stable = oracles.stable_under(market, true_profile(market))
    for extreme, pick in ((proposer_optimal, min), (receiver_optimal, max)):
        assert extreme(market).tolist() == [pick((s[m] for s in stable), key=row.index) for m, row in enumerate(lists)]


@given(markets(6, 4, SEATS))
def test_the_nights_end_in_the_proposer_optimal_matching(market):
    run = list(nights.trace(market, true_profile(market)))
    held = {pair for night in run for pair in night.proposals} - {pair for night in run for pair in night.rejections}
    assert held == {(m, w) for m, w in enumerate(proposer_optimal(market).tolist()) if w != -1}
    for earlier, later in zip(run, run[1:], strict=False):  # noqa: RUF007
        assert {m for m, _ in later.proposals} <= {m for m, _ in earlier.rejections}


def test_sparse_markets_take_the_same_answers_from_their_own_code_paths():
    market = matchproof.generate_random(400, length=3, seed=2)
    for optimal_for in ("proposers", "receivers"):
        assert matchproof.check(market, matchproof.solve(market, optimal_for=optimal_for).matching, engine="z3").stable


@settings(max_examples=120)
@given(markets(3, 3, SEATS) | markets(3, 3, balanced=True) | markets(4, 2, (1, 2)))
def test_optimal_is_the_least_in_total_count_and_length_over_all_profiles(market):
    profile, closed = force_optimally(market, market.matching)
    sizes, possible = profile.blacklist_sizes().tolist(), forcing_sizes(market)
    assert forces(market, profile)
    for measure in (sum, np.count_nonzero, lambda row: max(row, default=0)):
        assert measure(sizes) == min(map(measure, possible))
    assert groups.lower_bound(market, market.matching, closed) == sum(sizes)


@given(markets(30, 12, (0, 1, 2, 3, 4)) | markets(12, 12, balanced=True))
def test_optimal_meets_its_own_lower_bound_on_larger_markets(market):
    result = matchproof.force(market, engine="z3")
    assert result.minimal
    assert not market.one_to_one or not paper_bounds.violations(market, market.matching, result._claim.profile)


def test_a_receiver_keeps_her_true_order_after_her_head():
    market = {"proposers": {m: ["X"] for m in "abcd"}, "receivers": {"X": ["d", "c", "b"]}, "capacities": {"X": 4}}
    assert matchproof.force(market, dict.fromkeys("abcd", "X")).lists == {"X": ["d", "c", "b", "a"]}


def test_paper_forces_within_every_bound_and_takes_every_branch_of_the_proof():
    rng, taken = random.Random(0), Counter()
    for trial in range(4000):
        market = oracles.random_market(rng, rng.randint(2, 9), rng.randint(2, 8), balanced=trial % 2)
        profile, branches = force_as_in_paper(market, market.matching)
        assert direct.check(market, profile, market.matching).unique
        assert paper_bounds.violations(market, market.matching, profile) == []
        taken += branches
    assert set(taken) == {
        "algorithm 2",
        "first case",
        "second case",
        "merged cycle",
        "blacklist at the empty window",
        "demotion",
        "unmatched proposer",
        "unmatched receiver",
    }


def test_in_paper_an_unmatched_receiver_blacklists_only_her_suitors():
    lists = {"a": ["Z", "X"], "b": ["Y", "Z"], "c": ["Z"], "d": []}
    assert matchproof.force(lists, {"a": "X", "b": "Y"}, method="paper").blacklists == {"Z": ["a", "c"]}


def test_paper_refuses_capacities():
    with pytest.raises(matchproof.InputError, match="optimal"):
        matchproof.force({"a": ["X"]}, {"a": "X"}, capacities={"X": 2}, method="paper")


@pytest.mark.parametrize(
    ("answers", "complaints"),
    [
        ([[0, 2, 3, 4], [0, 1, 2, 3, 4], [0, 1, 2, 4], [0, 1, 2, 3, 4]], []),
        ([[0, 1, 2, 4], [0, 1, 2, 4], [0, 1, 2, 3, 4], [0, 1, 2, 3, 4]], ["disjoint"]),
        ([[0, 1, 2, 3], [0, 1, 2, 3, 4], [0, 1, 2, 3, 4], [0, 1, 2, 3, 4]], ["unmatched proposer"]),
        ([[0, 3, 4], [0, 1, 2, 4], [0, 1, 2, 3, 4], [0, 1, 2, 3, 4]], ["theorem's 2"]),
        ([[0, 4], [0, 1, 2, 3, 4], [0, 1, 2, 3, 4], [0, 1, 2, 3, 4]], []),
        ([[0, 2, 3, 4], [0, 1, 3, 4], [0, 1, 2, 4], [0, 1, 2, 3, 4]], ["3 blacklists", "theorem's 1"]),
        ([[0, 4], [1, 2, 3, 4], [0, 1, 2, 3, 4], [0, 1, 2, 3, 4]], ["theorem's 2", "corollary's 3"]),
    ],
)
def test_each_of_the_papers_bounds_can_be_broken(answers, complaints):
    market = tight_partial_market([3], 4, [range(4)], [])
    found = paper_bounds.violations(market, market.matching, explicit(answers, 5))
    assert len(found) == len(complaints)
    assert all(complaint in problem for complaint, problem in zip(complaints, found, strict=True))


def test_receivers_whom_the_unmatched_list_tighten_the_bounds():
    market = tight_partial_market([], 3, [[0]], [[]])
    bounds = paper_bounds.PaperBounds.of(market, market.matching)
    assert (bounds.couples, bounds.helped, bounds.most_blacklists, bounds.largest_total) == (3, 2, 0, 0)
    assert paper_bounds.PaperBounds(2, 2).largest_total == 0


@given(markets(4, 3, SEATS))
def test_truncation_forces_the_target_if_any_truncation_does(market):
    answers = market.receiver_lists.tolist()
    cuts = list(product(*([row[:cut] for cut in range(len(row) + 1)] for row in answers)))
    for target in (market.matching, proposer_optimal(market), receiver_optimal(market)):
        aimed = market.with_matching(target)
        profile = baselines.truncation(aimed, target)
        assert tuple(profile.heads.tolist()) in cuts
        assert forces(aimed, profile) == any(forces(aimed, explicit(cut, len(target))) for cut in cuts)
    assert forces(aimed, profile), "Gale and Sotomayor: the receiver-optimal matching always can be"


@given(markets(4, 4, SEATS))
def test_naive_forces_by_blacklisting_everyone_else(market):
    profile = baselines.naive(market, market.matching)
    assert forces(market, profile)
    assert profile.total == len(market.proposers) * len(market.receivers) - (market.matching != -1).sum()


def test_tight_markets_are_the_papers():
    assert tight_market([2], 4).proposer_lists.tolist() == [[1, 2, 0, 3], [2, 0, 1, 3], [0, 1, 2, 3], [3, 0, 1, 2]]
    result = matchproof.force(matchproof.generate_tight([3, 1]))
    assert sorted(map(len, result.blacklists.values())) == [1, 3]
    partial = matchproof.generate_tight(
        [2], helped=1, unmatched_proposers=1, unmatched_receivers=1, blacklists={"r5": ["p2"]}
    )
    assert matchproof.force(partial).blacklists == {"r1": ["p2", "p3"], "r5": ["p2", "p5"]}


def test_random_markets_follow_their_seed_and_shape():
    first, again, other = (
        matchproof.generate_random(30, receivers=20, length=4, capacity=2, seed=s) for s in (1, 1, 2)
    )
    assert first.proposer_lists.tolist() == again.proposer_lists.tolist() != other.proposer_lists.tolist()
    assert set(first.proposer_lists.lengths().tolist()) == {4}
    assert (len(first.receivers), set(first.capacities.tolist())) == (20, {2})


def test_a_chain_far_longer_than_the_recursion_limit():
    count = 50_000
    lists = np.stack(((np.arange(count) + 1) % count, np.arange(count)), axis=1)
    result = matchproof.force(lists, np.arange(count), engine="direct")
    assert (result.total, result.minimal, len(result.groups[0])) == (1, True, count)
    ladder = Market.numbered(lists.tolist(), count, [[w] if w == 0 else [w, w - 1] for w in range(count)])
    assert (proposer_optimal(ladder) == np.arange(count)).all()
