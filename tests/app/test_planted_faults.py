"""Nothing in `construct` is trusted: a fault planted there ends in status 4, never in a wrong answer."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from oracles import SIX, SWAP, explicit, forces, markets, stable_under, true_profile

from matchproof.api import forcing
from matchproof.construct import baselines, deferred_acceptance, nights, optimal
from matchproof.market.lists import Lists
from matchproof.verifier.stability import direct, traces
from matchproof.verifier.stability.truncations import some_truncation_forces

GENUINE = {name: getattr(deferred_acceptance, name) for name in ("proposer_optimal", "receiver_optimal")}
TRACE = nights.trace


def nobody(market):
    return np.full(len(market.proposers), -1, np.int32)


def no_blacklists(market, target):
    return explicit([range(len(target))] * len(market.receivers), len(target)), Lists.empty(0)


@pytest.mark.parametrize(
    ("module", "name", "fault", "command"),
    [
        (optimal, "force_optimally", no_blacklists, "force --method paper --target receiver-optimal"),
        (optimal, "force_optimally", no_blacklists, "force --method naive --target receiver-optimal"),
        (deferred_acceptance, "receiver_optimal", nobody, "force --target receiver-optimal"),
        (deferred_acceptance, "receiver_optimal", GENUINE["proposer_optimal"], "check --target receiver-optimal"),
        (deferred_acceptance, "receiver_optimal", GENUINE["proposer_optimal"], "solve --optimal-for receivers"),
        (deferred_acceptance, "proposer_optimal", GENUINE["receiver_optimal"], "solve"),
        (deferred_acceptance, "proposer_optimal", GENUINE["receiver_optimal"], "convert --target proposer-optimal"),
        (nights, "trace", lambda *given: list(TRACE(*given))[:-1], "solve --trace"),
        (nights, "trace", lambda *given: list(TRACE(*given))[:-1], "report --target receiver-optimal"),
    ],
)
def test_a_fault_is_caught(cli, monkeypatch, module, name, fault, command):
    assert cli(*command.split(), SIX).status in (0, 1)
    monkeypatch.setattr(module, name, fault)
    run = cli(*command.split(), SIX)
    assert (run.status, run.out, "DisagreementError" in run.err) == (4, "", True)


@pytest.mark.parametrize(
    ("baseline", "method"), [("truncation", "truncation"), ("truncation", "optimal"), ("naive", "optimal")]
)
def test_a_baseline_that_fails_is_not_called_impossible(cli, write, monkeypatch, baseline, method):
    monkeypatch.setitem(forcing._BASELINES, baseline, lambda market, _: true_profile(market))
    assert cli("force", write("m.json", SWAP), "--method", method).status == 4


@given(markets(4, 3, (0, 1, 1, 2)))
def test_the_best_for_each_side_is_that_of_brute_force(market):
    profile, lists = true_profile(market), market.proposer_lists.tolist()
    stable = stable_under(market, profile)
    stable.sort(key=lambda matching: sum([*row, -1].index(w) for row, w in zip(lists, matching, strict=True)))
    for matching in [*stable, tuple(market.matching.tolist())]:
        verdicts = [
            side in direct.sides_best_for(market, profile, np.array(matching, int))
            for side in ("proposers", "receivers")
        ]
        assert verdicts == [matching == stable[0], matching == stable[-1]]


@given(markets(3, 3, (0, 1, 1, 2)))
def test_truncation_is_called_impossible_only_if_every_one_fails(market):
    for target in [market.matching, *map(list, stable_under(market, true_profile(market)))]:
        aimed = market.with_matching(np.array(target, int))
        cuts = product(*([row[:n] for n in range(len(row) + 1)] for row in market.receiver_lists.tolist()))
        possible = any(forces(aimed, explicit(cut, len(target))) for cut in cuts)
        assert some_truncation_forces(aimed, aimed.matching) == possible
        assert forces(aimed, baselines.truncation(aimed, aimed.matching)) == possible


@given(markets(4, 3, (0, 1, 2)))
def test_only_the_true_nights_pass(market):
    profile = true_profile(market)
    run = [(night.proposals, night.rejections) for night in TRACE(market, profile)]
    assert traces.is_the_run(market, profile, run)
    for number, (proposals, rejections) in enumerate(run):
        for spoilt in ((proposals[1:], rejections), (proposals, rejections[1:] if rejections else proposals)):
            assert not traces.is_the_run(market, profile, [*run[:number], spoilt, *run[number + 1 :]])
