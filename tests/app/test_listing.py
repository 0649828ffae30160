"""`solve --all` on a large market, which small ones are made to stand for."""

import dataclasses
from itertools import islice, product

import numpy as np
import pytest
from hypothesis import given
from oracles import SIX, markets, stable_under, true_profile

import matchproof
from matchproof.api import listing
from matchproof.construct import deferred_acceptance, rotations
from matchproof.market.lists import Lists
from matchproof.verifier.stability import engines, reduction

WALK = rotations.stable_matchings_from


def with_contrary_receivers(market):
    """Receivers who favour those who like them least make for many stable matchings."""
    proposers = range(len(market.proposers))
    rows = [
        sorted(proposers, key=lambda m: -[*market.proposer_lists[m], w].index(w)) for w in range(len(market.receivers))
    ]
    return market.with_receiver_lists(Lists.of(rows))


@pytest.fixture
def as_if_large(monkeypatch):
    monkeypatch.setattr(engines, "AUTO_CLAUSES", -1)


@given(markets(5, 5, balanced=True) | markets(6, 3, (1, 2, 2)))
def test_the_reduced_market_has_the_same_stable_matchings(market):
    for tried in (market, with_contrary_receivers(market)):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(engines, "AUTO_CLAUSES", -1)
            result = matchproof.solve(tried, all=True)
        listed = [tuple(-1 if w is None else w for w in matching.values()) for matching in result.matchings]
        assert (listed, bool(result.assumes)) == (sorted(stable_under(tried, true_profile(tried))), True)


@pytest.mark.parametrize(("receivers", "capacity"), [(12, 1), (4, 3)])
def test_rotations_leave_nothing_for_z3(receivers, capacity):
    market = with_contrary_receivers(matchproof.generate_random(12, receivers=receivers, capacity=capacity))
    expected = matchproof.solve(market, all=True).matchings
    walked = WALK(market, deferred_acceptance.proposer_optimal(market))
    assert len(expected) > 3
    assert [market.name_matching(matching) for matching in sorted(walked, key=list)] == expected


@given(markets(3, 3, (0, 1, 2)))
def test_the_recheck_accepts_the_stable_matchings_and_no_others(market):
    is_stable = reduction.stability_test(market, deferred_acceptance.proposer_optimal(market))
    everything = product(range(-1, len(market.receivers)), repeat=len(market.proposers))
    accepted = [matching for matching in everything if is_stable(np.array(matching, np.int32))]
    assert accepted == sorted(stable_under(market, true_profile(market)))


@pytest.mark.usefixtures("as_if_large")
def test_z3_finds_what_the_rotations_miss_or_repeat(monkeypatch):
    expected = matchproof.solve(SIX, all=True).matchings
    monkeypatch.setattr(rotations, "stable_matchings_from", lambda *given: 9 * list(islice(WALK(*given), 1)))
    result = matchproof.solve(SIX, all=True, limit=len(expected))
    assert (result.matchings, result.complete, result.checked_by) == (expected, True, "z3")


@pytest.mark.usefixtures("as_if_large")
def test_an_unstable_matching_from_the_rotations_is_caught(cli, monkeypatch):
    monkeypatch.setattr(rotations, "stable_matchings_from", lambda _, best: [best[::-1]])
    assert cli("solve", SIX, "--all").status == 4


@pytest.mark.usefixtures("as_if_large")
def test_a_list_cut_short_does_not_credit_z3(cli):
    run = cli("solve", SIX, "--all", "--limit", "2")
    assert (run.status, "there are more" in run.out, "z3" in run.out) == (3, True, False)


@pytest.mark.usefixtures("as_if_large")
def test_a_large_listing_is_spelled_out_only_on_use_and_prints_the_same(cli, monkeypatch):
    expected = matchproof.solve(SIX, all=True).matchings
    monkeypatch.setattr(listing, "_FEW_PAIRS", 0)
    result = matchproof.solve(SIX, all=True, optimal_for="receivers")
    assert list(result.each_matching()) == expected
    assert not isinstance(vars(result)["matchings"], list)
    assert dataclasses.asdict(result)["matchings"] == result.matchings == expected
    assert cli("solve", SIX, "--all", "--json").json["matchings"] == expected
    moving = [m for m in expected[0] if len({matching[m] for matching in expected}) > 1]
    assert f"\n  {', '.join(f'{m} - {expected[-1][m]}' for m in moving)}\n" in cli("solve", SIX, "--all").out
