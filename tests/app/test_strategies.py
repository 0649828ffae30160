import subprocess
import sys

import pytest
from hypothesis import find, given, settings
from hypothesis import strategies as st
from oracles import stable_matchings

import matchproof
from matchproof import strategies
from matchproof.construct.small_markets import Kind
from matchproof.trials.scope import Scope

SIDES = ("proposers", "receivers")
CLASSICAL = {"sides": "equal", "lists": "complete", "capacities": 1}


def stable_count(market):
    lists, answers = ([[int(name[1:]) - 1 for name in row] for row in market[side].values()] for side in SIDES)
    return len(stable_matchings(lists, answers, list(market["capacities"].values())))


def sizes(market):
    return len(market["proposers"]), len(market["receivers"])


def found(strategy, condition):
    return find(strategy, condition, settings=settings(max_examples=1000))


@pytest.mark.filterwarnings("ignore:--break-ties had no effect")
@settings(max_examples=30)
@given(strategies.markets(min_n=0, max_n=4, lists="mutual", capacities=(0, 2)), st.data())
def test_markets_targets_and_ties_fit_together(market, data):
    pairs = {(m, w) for m, row in market["proposers"].items() for w in row}
    assert pairs == {(m, w) for w, row in market["receivers"].items() for m in row}
    assert set(market["capacities"].values()) <= {0, 2}
    assert matchproof.force(market, data.draw(strategies.targets(market)), engine="direct").verified
    tied = data.draw(strategies.ties(market, proposers=False))
    assert tied["proposers"] == market["proposers"]
    assert matchproof.convert(matchproof.load(tied, break_ties="order"))["receivers"] == market["receivers"]


@pytest.mark.parametrize(
    "kind", [Kind(), Kind("mutual", (0, 2)), Kind("any", (1, 3), True), Kind("complete", (0, 2), True)]
)
@pytest.mark.parametrize("equal_sides", [False, True])
def test_samples_keep_to_their_scope_and_follow_their_seed(kind, equal_sides):
    scope = Scope(kind, equal_sides, 5)
    drawn = [scope.sample(1, index) for index in range(100)]
    assert all(map(scope.has, drawn))
    assert (drawn[-1] == scope.sample(1, 99) != scope.sample(2, 99), max(m.size for m in drawn)) == (True, (5, 5))
    assert not all(map(Scope(kind._replace(with_target=not kind.with_target), False, 5).has, drawn))


def test_failures_shrink_to_the_smallest():
    assert sizes(found(strategies.markets(max_n=3), lambda market: stable_count(market) > 1)) == (2, 2)
    tied = found(strategies.markets(max_n=3).flatmap(strategies.ties), lambda market: "[[" in str(market["receivers"]))
    assert sizes(tied) == (2, 1)


def test_the_hard_cases_are_reached():
    """Uniform lists hardly ever have the most stable matchings, or need the most blacklists."""
    quick = settings(max_examples=1000, phases=["generate"])
    assert find(strategies.markets(min_n=4, max_n=4, **CLASSICAL), lambda m: stable_count(m) == 10, settings=quick)
    targeted = strategies.markets(min_n=6, with_target=True, **CLASSICAL)
    assert find(targeted, lambda market: matchproof.force(market, engine="direct").total == 5, settings=quick)


def test_hypothesis_is_needed_for_the_strategies_alone():
    script = (
        "import sys; sys.modules['hypothesis'] = None; from matchproof import challenge; import matchproof.strategies"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.stderr.endswith("needs Hypothesis; install matchproof's [strategies] extra\n")
