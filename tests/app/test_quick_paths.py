"""The quick paths for large markets, forced on small ones and held against the plain answers."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import deferred_acceptance, markets, stable_under, true_profile

from matchproof.construct import deferred_acceptance as fast
from matchproof.market import lists
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.stability import direct, thresholds, z3_engine


@given(markets(8, 8, (0, 1, 1, 1)) | markets(6, 6, balanced=True), st.integers(1, 4), st.booleans(), st.booleans())
def test_every_path_gives_the_optimum(market, few, long, sparse):
    plain = market.proposer_lists.tolist(), market.receiver_lists.tolist(), market.capacities.tolist()
    worst = fast.receiver_optimal(market).tolist()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(fast, "_FEW", few)
        patch.setattr(lists, "_LONG", -1 if long else 500)
        patch.setattr(fast, "_is_sparse", lambda *_: sparse)
        best = fast.proposer_optimal(market)
        assert best.tolist() == list(deferred_acceptance(*plain))
        assert fast.receiver_optimal(market).tolist() == worst
        assert direct.is_best_for_proposers(market, true_profile(market), best)


@given(markets(3, 3, (0, 1, 1, 2)))
def test_the_short_test_accepts_the_optimum_alone(market):
    everything = product(range(-1, len(market.receivers)), repeat=len(market.proposers))
    accepted = [m for m in everything if direct.is_best_for_proposers(market, true_profile(market), np.array(m, int))]
    assert accepted == [tuple(fast.proposer_optimal(market).tolist())]


@given(markets(5, 3, (0, 1, 2, 2)))
def test_leaving_out_settled_pairs_changes_no_model(market):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(thresholds, "_AT_EASE", 0)
        found = z3_engine.stable_matchings(market, true_profile(market), Deadline())
        assert sorted(tuple(matching.tolist()) for matching in found) == sorted(
            stable_under(market, true_profile(market))
        )
