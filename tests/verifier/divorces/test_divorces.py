import json
from functools import cache
from itertools import permutations, product
from pathlib import Path

import oracles
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import SIX, SWAP, markets, true_profile

import matchproof
from matchproof.construct.conversions import blacklist_to_divorces, divorces_to_blacklist
from matchproof.construct.deferred_acceptance import proposer_optimal
from matchproof.construct.divorces import force_by_divorces
from matchproof.construct.generators import tight_market
from matchproof.market.claims import DivorcePlan, Strategy
from matchproof.verifier.bounds import paper_bounds
from matchproof.verifier.certificates import judge_divorces
from matchproof.verifier.divorces import seasons
from matchproof.verifier.divorces.divorce_model import reachable_within
from matchproof.verifier.divorces.fewest_divorces import fewest_at_once, fewest_divorces, routes_to
from matchproof.verifier.sat.deadline import Deadline


@given(markets(5, 5))
def test_without_divorces_the_replay_is_deferred_acceptance(market):
    outcome, run = seasons.replay(
        market, true_profile(market), DivorcePlan({0: Strategy()} if len(market.receivers) else {})
    )
    assert (outcome, len(run)) == (proposer_optimal(market).tolist(), 1)


@settings(max_examples=600)
@given(markets(12, 12, balanced=True) | markets(5, 5, balanced=True))
def test_theorem_9(market):
    claim = force_by_divorces(market, market.matching)
    judgement = judge_divorces(claim)
    assert (judgement.problems, judgement.once_each, judgement.each_settles) == ([], True, True)
    assert claim.divorces <= max(len(market.proposers) - 1, 0)


def one_each_exists(market):
    """By trying every choice of who moves on and who divorces."""
    routes = routes_to(market, market.matching)

    @cache
    def finishes(places, divorced):
        at = [route[place] for route, place in zip(routes, places, strict=True)]
        rivals = [m for m, w in enumerate(at) if w != -1 and at.count(w) > 1]
        movers = [m for m in rivals or range(len(at)) if places[m] + 1 < len(routes[m])]
        return not movers or any(
            finishes((*places[:m], places[m] + 1, *places[m + 1 :]), divorced if rivals else divorced | {at[m]})
            for m in movers
            if rivals or at[m] not in divorced
        )

    return finishes((0,) * len(routes), frozenset())


@settings(max_examples=400)
@given(markets(7, 5) | markets(5, 6) | markets(3, 4))
def test_every_target_is_reached_and_with_one_divorce_each_if_a_small_market_allows(market):
    result = matchproof.divorces(market)
    divorcers = [season.divorce[1] for season in result.seasons[1:]]
    helped = {w for m, row in enumerate(market.proposer_lists.tolist()) if market.matching[m] == -1 for w in row}
    assert (result.verified, result.one_each) == (True, len(set(divorcers)) == len(divorcers))
    if market.loads(market.matching).all():
        assert (result.one_each, helped & set(divorcers)) == (True, set())
        assert result.divorces <= paper_bounds.PaperBounds.of(market, market.matching).largest_total
    elif len(market.proposers) <= 3:
        assert result.one_each == one_each_exists(market)


def test_one_divorce_replaces_an_unmatched_receivers_whole_blacklist_but_not_always(cli, write):
    assert matchproof.divorces({m: ["Z", m.upper()] for m in "abc"}, {m: m.upper() for m in "abc"}).divorces == 1
    result = matchproof.divorces({"a": ["Y", "X"], "b": ["Z", "Y"], "c": ["Y", "Z"]}, {"a": "X", "b": "Y"})
    assert [season.divorce[1] for season in result.seasons[1:]] == ["Z"]
    crossed = write("m.json", {"proposers": {"a": ["X", "Y"], "b": ["Y", "X"]}, "matching": {}})
    assert "divorces more than once: no run with one each was found" in cli("divorces", crossed, "-o", "c.json").out
    assert cli("verify", "c.json").status == 0
    assert matchproof.divorces(crossed, minimum=True).divorces == 3
    assert matchproof.divorces(matchproof.generate_random(200, receivers=250)).verified


def test_a_divorce_that_comes_at_once_can_change_the_outcome(cli, write):
    market = {"proposers": {"a": ["X"], "b": ["Y", "X"], "c": ["Y"]}, "receivers": {"X": ["a", "b"], "Y": ["c", "b"]}}
    plan = {"strategies": {"X": {"partners": ["a"]}}}
    assert matchproof.play_divorces(market, plan).matching["b"] is None
    assert matchproof.play_divorces(market, {**plan, "at_once": True}).matching["b"] == "X"
    both = {"strategies": {"X": {"nights": [1]}, "Y": {"nights": [1]}}, "at_once": True}
    assert matchproof.play_divorces(market, both).matching == {"a": None, "b": "X", "c": None}
    made = cli("divorces", write("m.json", SWAP), "--at-once", "--minimum", "-o", "c.json", "--json").json
    assert (made["plan"]["at_once"], made["minimal"], cli("verify", "c.json").status) == (True, True, 0)
    late = {**json.loads(Path("c.json").read_text()), "strategies": {"X": {"nights": [2]}}}
    assert (
        cli("verify", write("c.json", late)).status,
        cli("verify", write("c.json", {**late, "at_once": False})).status,
    ) == (1, 2)


@settings(max_examples=40)
@given(markets(4, 4, balanced=True) | markets(3, 3))
def test_the_search_and_the_z3_model_agree_when_divorces_come_at_once(market):
    fewest = fewest_at_once(market, market.matching, Deadline())
    assert reachable_within(market, market.matching, fewest, Deadline(), at_once=True)
    assert not fewest or not reachable_within(market, market.matching, fewest - 1, Deadline(), at_once=True)
    result = matchproof.divorces(market, minimum=True, at_once=True)
    assert (result.divorces, result.minimal) == (fewest, True)


@given(markets(4, 4), st.randoms(use_true_random=True))
def test_the_public_exchanges_keep_the_outcome_there_and_back(market, rng):
    lists = market.receiver_lists.tolist()
    plan = {"strategies": {w: {"partners": row[rng.randint(0, len(row)) :]} for w, row in enumerate(lists) if w}}
    if lists:
        before = matchproof.play_divorces(market, plan).matching
        divorcing = matchproof.blacklist_to_divorces(market, 0, plan)
        proposers = dict(enumerate(market.proposer_lists.tolist()))
        back = matchproof.divorces_to_blacklist(proposers, 0, divorcing.plan, receivers=divorcing.lists)
        assert divorcing.matching == back.matching == before
        assert (len(divorcing.lists[0]), back.plan["strategies"]["0"]) == (len(proposers), "never")


@pytest.mark.parametrize(
    ("exchange", "strategies", "complaint"),
    [
        ("divorces_to_blacklist", {"Y": {"partners": ["b"]}}, "'Y' does not divorce exactly a tail"),
        ("blacklist_to_divorces", {"Y": {"seasons": [1]}}, "'Y' does not divorce exactly a tail"),
        ("blacklist_to_divorces", {"X": {"partners": ["a"]}}, "already divorces"),
        ("divorces_to_blacklist", {}, "already has a blacklist"),
    ],
)
def test_the_exchanges_check_their_condition(exchange, strategies, complaint):
    market = {**SWAP, "receivers": {"X": ["a"], "Y": ["b", "a"]}}
    with pytest.raises(matchproof.InputError, match=complaint):
        getattr(matchproof, exchange)(market, "X", {"strategies": strategies})


@settings(max_examples=60)
@given(markets(4, 4, balanced=True) | markets(3, 3))
def test_the_search_and_the_z3_model_agree_on_the_fewest(market):
    claim = fewest_divorces(market, market.matching, Deadline())
    assert judge_divorces(claim).problems == []
    assert reachable_within(market, market.matching, claim.divorces, Deadline())
    assert not claim.divorces or not reachable_within(market, market.matching, claim.divorces - 1, Deadline())


@settings(max_examples=25)
@given(markets(3, 3, balanced=True))
def test_the_fewest_is_that_of_trying_every_list_and_script(market):
    everyone, lists = range(len(market.proposers)), market.proposer_lists.tolist()
    counts = []
    for answers in product(permutations(everyone), repeat=len(everyone)):
        for script in (script for length in range(3) for script in product(everyone, repeat=length)):
            plan = {w: Strategy(seasons=frozenset(n for n, v in enumerate(script, 1) if v == w)) for w in everyone}
            outcome, run = seasons.play(lists, [order.index for order in answers], DivorcePlan(plan))
            if outcome == market.matching.tolist():
                counts.append(len(run) - 1)
    assert fewest_divorces(market, market.matching, Deadline()).divorces == min(counts)


def test_two_hundred_couples():
    assert matchproof.divorces(tight_market([199], 200)).divorces == 199
    assert matchproof.divorces(matchproof.generate_random(200)).divorces < 200


def test_the_checks_of_theorem_9s_promises_can_fail():
    twice = seasons.play(
        [[0], [1, 0]], [[0, 1].index] * 2, DivorcePlan({w: Strategy(frozenset({0, 1})) for w in (0, 1)})
    )[1]
    assert [season.divorce for season in twice] == [None, (0, 0), (1, 1), (1, 0)]
    assert not seasons.once_each(twice)
    assert seasons.each_settles(twice, [-1, -1])
    assert not seasons.each_settles(twice, [-1, 0])


def test_the_order_of_priority_decides_who_divorces_first():
    strategies = {"X": {"seasons": [1]}, "Y": {"seasons": [1]}}
    for priority, first in (([], ("b", "X")), (["Y"], ("a", "Y"))):
        result = matchproof.play_divorces(SWAP, {"strategies": strategies, "priority": priority})
        assert (result.seasons[1].divorce, result.divorces, result.verified) == (first, 1, True)


def test_proposition_8s_counterexample():
    market = {"proposers": SWAP["proposers"], "receivers": {"X": ["a", "b"], "Y": ["a", "b"]}}
    both = {"X": {"partners": ["a"]}, "Y": {"partners": ["a"]}}
    played = matchproof.play_divorces(market, {"strategies": both})
    assert played.matching == {"a": None, "b": "Y"}
    run = seasons.replay(played._claim.market, played._claim.profile, played._claim.plan)[1]
    assert divorces_to_blacklist([0, 1], [0], [(m, k) for s in run for w, m, k in s.rejections if w == 0]) == []
    market["receivers"]["X"] = []
    assert matchproof.play_divorces(market, {"strategies": {**both, "X": "never"}}).matching == {"a": None, "b": None}


@given(markets(5, 5), st.randoms(use_true_random=True))
def test_a_blacklist_and_its_divorces_give_the_same_outcome(market, rng):
    count, answers, strategies = len(market.proposers), market.receiver_lists.tolist(), {}
    for w in rng.sample(range(len(answers)), len(answers) // 2):
        answers[w], strategies[w] = blacklist_to_divorces(answers[w], count)
    outcome, _ = seasons.replay(market, oracles.explicit(answers, count), DivorcePlan(strategies))
    assert outcome == proposer_optimal(market).tolist()


@pytest.mark.parametrize(
    ("change", "status", "complaint"),
    [
        ({"divorces": 2}, 1, "3 divorces, not 2"),
        ({"strategies": {}, "divorces": 0}, 1, "does not end in the target"),
        ({"blacklists": {"Z": ["a"]}}, 1, "have blacklists"),
        ({"lists": {"U": ["c", "a"]}}, 1, "does not end in the target"),
        ({"strategies": {"U": {"seasons": [0]}}}, 2, "the minimum here is 1"),
        ({"strategies": {"U": "always"}}, 2, '"never" is needed'),
        ({"priority": ["U", "U"]}, 2, "twice"),
        ({"capacities": {"U": 2}}, 2, "one-to-one"),
    ],
)
def test_a_changed_certificate_is_rejected(cli, write, tmp_path, change, status, complaint):
    made = cli("divorces", SIX, "--target", "receiver-optimal", "-o", "cert.json", "--json")
    assert (made.status, made.json["divorces"], made.json["verified"], cli("verify", "cert.json").status) == (
        0,
        3,
        True,
        0,
    )
    run = cli("verify", write("bad.json", {**json.loads((tmp_path / "cert.json").read_text()), **change}))
    assert run.status == status
    assert complaint in run.out + run.err


def test_the_command(cli, write):
    market = write("swap.json", SWAP)
    assert "Season 2: " in cli("divorces", market).out
    assert cli("divorces", market, "--minimum", "--json").json["minimal"] is True
    assert cli("divorces", market, "--plan", write("never.json", {"strategies": {"X": "never"}})).status == 1
    assert cli("divorces", market, "--plan", write("once.yaml", "strategies:\n  X: {partners: [b]}\n")).status == 0
    cli("generate", "tight", "--sizes", 11, "-o", "hard.json")
    assert cli("divorces", "hard.json", "--minimum", "--timeout", 0.2).status == 3
