import random
from collections import Counter
from itertools import permutations, product

import numpy as np
import oracles
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import markets, true_profile

from matchproof.construct.deferred_acceptance import proposer_optimal, receiver_optimal
from matchproof.construct.optimal import force_optimally
from matchproof.market import lists as lists_module
from matchproof.market.errors import DisagreementError, InputError, UndecidedError
from matchproof.market.lists import Lists
from matchproof.market.model import Market
from matchproof.market.profile import REFUSED, Profile
from matchproof.verifier.bounds import groups
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.stability import definition, direct, engines, ranks, thresholds, z3_engine
from matchproof.verifier.stability.definition import Verdict
from matchproof.verifier.stability.textbook import textbook_check
from matchproof.verifier.stability.truncations import some_truncation_forces

SEATS = (0, 1, 1, 1, 2, 3)
SWAP = Market.numbered([[1, 0], [0, 1]], 2, [[0, 1], [1, 0]], matching=[0, 1])
ENGINES = {"direct": direct.check, "z3": lambda *question: z3_engine.check(*question, Deadline())}


def plain(market):
    return market.proposer_lists.tolist(), market.receiver_lists.tolist(), market.capacities.tolist()


def contrary(market):
    """Receivers who like best those who like them least, which makes for many stable matchings."""
    lists = market.proposer_lists.tolist()
    answers = [
        sorted(row, key=lambda m, w=w: -lists[m].index(w) if w in lists[m] else 0)
        for w, row in enumerate(market.receiver_lists.tolist())
    ]
    return market.with_receiver_lists(Lists.of(answers))


any_markets = markets(5, 4, SEATS) | markets(5, 3, (1, 2)).map(contrary) | markets(4, 4).map(contrary)


@pytest.mark.parametrize("engine", ENGINES)
@given(any_markets, st.randoms(use_true_random=True))
def test_engines_agree_with_brute_force(engine, market, rng):
    lists, answers, capacities = plain(market)
    stable = oracles.stable_matchings(*plain(market))
    seats = [w for w, count in enumerate(capacities) for _ in range(count)] + [-1] * len(lists)
    for target in [*stable, tuple(market.matching.tolist()), tuple(rng.sample(seats, len(lists)))]:
        verdict = ENGINES[engine](market, true_profile(market), market.as_matching(target))
        assert (verdict.stable, verdict.unique, verdict.engine) == (target in stable, [target] == stable, engine)
        assert list(verdict.blocking_pairs) == oracles.blocking(lists, answers, capacities, target)
        unlisted = [(m, w) for m, w in enumerate(target) if w != -1 and (w not in lists[m] or m not in answers[w])]
        assert list(verdict.unacceptable_pairs) == unlisted
        if verdict.other_matching is not None:
            assert tuple(verdict.other_matching.tolist()) in set(stable) - {target}


@pytest.mark.parametrize("engine", ENGINES)
def test_engines_judge_every_matching_of_every_market_of_two_proposers_and_one_receiver(engine):
    for lists, answer, seats in product(product(([], [0]), repeat=2), oracles.all_lists(2), range(3)):
        market = Market.numbered(lists, 1, [answer], [seats])
        stable = oracles.stable_matchings(*plain(market))
        for target in (target for target in product((-1, 0), repeat=2) if target.count(0) <= seats):
            assert ENGINES[engine](market, true_profile(market), market.as_matching(target)).unique == (
                target in stable
            )


@given(markets(3, 2, (0, 1, 2)))
def test_a_pair_blocks_exactly_when_the_definition_says_so(market):
    proposers, receivers = range(len(market.proposers)), range(len(market.receivers))
    for target in product((-1, *receivers), repeat=len(proposers)):
        question = market, true_profile(market), np.array(target, int)
        found = [pair for pair in product(proposers, receivers) if definition.blocks(*question, *pair)]
        assert found == oracles.blocking(*plain(market), target)


@pytest.mark.parametrize("watched", [False, True])
def test_listing_skips_the_matchings_already_known_and_stops_at_its_limit(monkeypatch, watched):
    monkeypatch.setattr(engines, "_QUICK_CLAUSES", -1 if watched else 10**6)
    assert [found.tolist() for found in engines.stable_matchings(SWAP, 9, Deadline(600), [SWAP.matching])] == [[1, 0]]
    assert len(engines.stable_matchings(SWAP, 1, Deadline(600))) == 1


def test_a_free_seat_can_be_what_lets_a_truncation_force_the_target():
    def can_be_forced(list_of_the_third):
        market = Market.numbered([[0, 2, 1], [1, 0]], 3, [[1, 0], [0, 1], list_of_the_third], matching=[0, 1])
        return some_truncation_forces(market, market.matching)

    assert (can_be_forced([0]), can_be_forced([])) == (True, False)


@given(any_markets)
def test_z3_lists_each_stable_matching_once(market):
    found = [tuple(m.tolist()) for m in z3_engine.stable_matchings(market, true_profile(market), Deadline())]
    assert sorted(found) == sorted(oracles.stable_matchings(*plain(market)))


@settings(max_examples=40)
@given(markets(9, 6, SEATS).map(contrary))
def test_thresholds_agree_with_the_textbook_encoding(market):
    for target in (market.matching, proposer_optimal(market), receiver_optimal(market)):
        verdict = z3_engine.check(market, true_profile(market), target, Deadline())
        assert (verdict.stable, verdict.unique) == textbook_check(*plain(market), target.tolist())


@given(markets(5, 4, SEATS), st.randoms(use_true_random=True))
def test_every_rank_lookup_orders_a_compact_profile_as_its_lists_do(market, rng):
    everyone, count = range(len(market.proposers)), len(market.receivers)
    heads, refused = (
        Lists.of([rng.sample(everyone, rng.randint(0, len(everyone))) for _ in range(count)]) for _ in "ab"
    )
    for profile in (Profile.compact(heads, refused, market.receiver_lists, len(everyone)), true_profile(market)):
        for w in range(count):
            pairs = np.array(everyone, np.int64), np.full(len(everyone), w)
            for rank in (
                ranks.table_lookup(profile)(*pairs).tolist(),
                ranks.sorted_lookup(profile)(*pairs).tolist(),
                [profile.ranking(w)(m) for m in everyone],
            ):
                accepted = sorted((m for m in everyone if rank[m] != REFUSED), key=rank.__getitem__)
                assert accepted == profile.list_of(w)
                assert len({rank[m] for m in accepted}) == len(accepted)
                assert min(rank, default=0) >= 0


def test_answers_do_not_depend_on_the_block_size(monkeypatch):
    def answers(market):
        profile, closed = force_optimally(market, market.matching)
        extremes = proposer_optimal(market), receiver_optimal(market)
        verdicts = [direct.check(market, true_profile(market), target) for target in (market.matching, *extremes)]
        return (
            [(v.stable, v.unique, str(v.other_matching)) for v in verdicts],
            [target.tolist() for target in extremes],
            profile.spelled_out().tolist(),
            direct.check(market, profile, market.matching).unique,
            groups.lower_bound(market, market.matching, closed),
        )

    rng = random.Random(1)
    samples = [contrary(oracles.random_market(rng, 8, 8, balanced=True)) for _ in range(60)]
    samples += [contrary(oracles.random_market(rng, 8, 5, SEATS)) for _ in range(60)]
    whole = [answers(market) for market in samples]
    monkeypatch.setattr(lists_module, "BLOCK_ENTRIES", 7)
    assert [answers(market) for market in samples] == whole


@pytest.mark.parametrize(("size", "expected"), [(2, {1: 14, 2: 2}), (3, {1: 34_080, 2: 11_484, 3: 1_092})])
@pytest.mark.slow
def test_counts_of_stable_matchings_are_those_of_oeis_a344666(size, expected):
    orders, counts = list(permutations(range(size))), Counter()
    # Renaming the receivers makes the first proposer's list any of the orders.
    for others, answers in product(product(orders, repeat=size - 1), product(orders, repeat=size)):
        market = Market.numbered([orders[0], *others], size, answers)
        count = sum(1 for _ in z3_engine.stable_matchings(market, true_profile(market), Deadline()))
        assert direct.check(market, true_profile(market), proposer_optimal(market)).unique == (count == 1)
        counts[count] += len(orders)
    assert counts == expected


@pytest.mark.parametrize("length", [1, 2, 3, 4, 5, 8, 9, 64, 65, 1000])
def test_a_long_chain_is_no_cycle_until_it_is_closed(length):
    chain = np.arange(length) - 1
    assert direct.find_cycle(chain) == []
    chain[0] = length - 1
    assert sorted(direct.find_cycle(chain)) == list(range(length))
    chain[0] = 0
    assert direct.find_cycle(chain) == [0]


def test_a_false_witness_is_refused():
    profile, target = true_profile(SWAP), SWAP.matching
    with pytest.raises(DisagreementError):
        definition.unstable("z3", SWAP, profile, target)
    for other in ([0, 1], [-1, -1], [0, 0]):
        with pytest.raises(DisagreementError):
            definition.not_unique("z3", SWAP, profile, target, np.array(other))


def test_an_overfull_matching_is_not_stable():
    market = Market.numbered([[0], [0]], 1, [[0, 1]])
    for is_stable in (definition.is_stable, direct.is_stable):
        assert not is_stable(market, true_profile(market), np.array([0, 0]))


def test_a_false_model_from_z3_is_refused(monkeypatch):
    monkeypatch.setattr(z3_engine.Solver, "true_among", lambda *_: set())
    with pytest.raises(DisagreementError):
        list(z3_engine.stable_matchings(SWAP, true_profile(SWAP), Deadline()))


def test_engines_that_disagree_are_both_disbelieved(monkeypatch):
    monkeypatch.setattr(z3_engine, "check", lambda *_: Verdict("z3"))
    with pytest.raises(DisagreementError):
        engines.check(SWAP, true_profile(SWAP), SWAP.matching, "z3")


def test_a_timeout_is_undecided_for_z3_and_a_named_fallback_for_auto():
    with pytest.raises(UndecidedError):
        engines.check(SWAP, true_profile(SWAP), SWAP.matching, "z3", timeout=0)
    verdict = engines.check(SWAP, true_profile(SWAP), SWAP.matching, "auto", timeout=0)
    assert (verdict.engine, verdict.stable, verdict.unique) == ("direct", True, False)


def test_which_engine_answers(monkeypatch):
    def answering(*engine):
        return engines.check(SWAP, true_profile(SWAP), SWAP.matching, *engine).engine

    assert (answering(), answering("z3"), answering("direct")) == ("z3", "z3", "direct")
    with monkeypatch.context() as patch:
        patch.setattr(engines, "AUTO_SECONDS", 0)
        assert (answering("auto"), answering("z3")) == ("direct", "z3")
    monkeypatch.setattr(engines, "AUTO_CLAUSES", thresholds.clause_estimate(SWAP) - 1)
    assert (answering("auto"), answering("z3")) == ("direct", "z3")
    with pytest.raises(InputError, match="engine"):
        engines.check(SWAP, true_profile(SWAP), SWAP.matching, "quick")


@pytest.mark.parametrize(
    ("reason", "raised"),
    [("interrupted from keyboard", KeyboardInterrupt), ("canceled", KeyboardInterrupt), ("memout", UndecidedError)],
)
def test_unknown_from_z3_is_never_an_answer(monkeypatch, reason, raised):
    import z3

    monkeypatch.setattr(z3.Solver, "check", lambda *_: z3.unknown)
    monkeypatch.setattr(z3.Solver, "reason_unknown", lambda _: reason)
    with pytest.raises(raised):
        engines.check(SWAP, true_profile(SWAP), SWAP.matching, "z3")


@settings(max_examples=50)
@given(any_markets)
def test_the_exported_query_for_a_target_and_the_estimate_of_its_size(market):
    for target in (market.matching, proposer_optimal(market)):
        encoding = thresholds.StableMatchings(market, true_profile(market))
        assert len(list(encoding.formula.clauses())) <= thresholds.clause_estimate(market) + 1
        assert all(encoding.formula.meanings())
        encoding.require(target)
        stable = tuple(target.tolist()) in oracles.stable_matchings(*plain(market))
        assert z3_engine.Solver(encoding.formula).satisfiable(Deadline()) == stable


def test_a_profile_spells_out_its_lists_and_blacklists():
    compact = Profile.compact(Lists.of([[2], []]), Lists.of([[1], []]), Lists.of([[3, 2], [1]]), 4)
    for profile in (compact, Profile.explicit(compact.spelled_out(), 4)):
        assert profile.spelled_out().tolist() == [[2, 3, 0], [1, 0, 2, 3]]
        assert (profile.blacklist_of(0), profile.blacklist_of(1), profile.total) == ([1], [], 1)


def test_short_lists_in_a_large_market():
    ring = Market.numbered([[(m + 1) % 30, m] for m in range(30)], 30, [[w, (w - 1) % 30] for w in range(30)])
    for engine in ENGINES.values():
        verdict = engine(ring, true_profile(ring), np.arange(30))
        assert verdict.other_matching.tolist() == [*range(1, 30), 0]


def test_an_engine_cannot_offer_the_target_as_its_own_rival(monkeypatch):
    monkeypatch.setattr(thresholds.StableMatchings, "matching_in", lambda *_: SWAP.matching)
    stay = direct._Neighbours(np.array([0, 1]), np.array([-1, -1]), np.array([-1, -1]))
    monkeypatch.setattr(direct, "_scan", lambda *_: stay)
    for engine in ENGINES.values():
        with pytest.raises(DisagreementError):
            engine(SWAP, true_profile(SWAP), SWAP.matching)
