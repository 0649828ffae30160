"""`gains` against every report on small markets, and against whole runs of single exchanges on larger ones."""

import random
from collections import Counter

import pytest
from gain_oracle import Runs, contested_market
from hypothesis import given
from oracles import ROOT, all_lists, markets

import matchproof
from matchproof.market.model import Market


def agrees(market, runs, fewest):
    """Both answers have these gainers, and each report does what is said of it when it is run from the start."""
    for reorder_only in (False, True):
        result = matchproof.gains(market, reorder_only=reorder_only)
        wanted = {w: count for w, count in fewest.items() if not (count and reorder_only)}
        assert {w: gain.dropped for w, gain in result.gainers.items()} == wanted
        assert result.cannot_gain == [w for w in range(len(runs.seats)) if w not in wanted]
        for w, gain in result.gainers.items():
            end = runs.outcome(w, gain.report)
            assert runs.gains(w, end)
            assert runs.dropped(w, gain.report) == gain.dropped
            assert gain.partners == [m for m in runs.truth[w] if end[m] == w]
            assert gain.truthful_partners == [m for m in runs.truth[w] if runs.truthful[m] == w]
            assert gain.losers == {m: v for m, v in enumerate(end) if v != runs.truthful[m]}
            assert all(runs.lists[m].index(v) > runs.lists[m].index(runs.truthful[m]) for m, v in gain.losers.items())


def test_no_report_at_all_does_better():
    rng, seen = random.Random(0), Counter()
    for size in [4] * 90 + [5] * 20:
        runs = Runs(market := contested_market(rng, size))
        agrees(market, runs, fewest := runs.fewest_dropped(runs.every_report))
        seen.update((min(count, 2), runs.seats[w] > 1) for w, count in fewest.items())
    assert len(seen) == 6  # Gains with no drop, one and more, each with one seat and with several.


@given(markets(3, 3, (0, 1, 1, 2)))
def test_empty_sides_short_lists_and_no_seats(market):
    runs = Runs(market)
    agrees(market, runs, runs.fewest_dropped(runs.every_report))


def test_shared_rotations_give_what_separate_runs_do():
    rng, seen = random.Random(1), Counter()
    for _ in range(25):
        runs = Runs(market := contested_market(rng, 24, (1, 2, 3, 4)))
        agrees(market, runs, fewest := runs.fewest_dropped(runs.single_exchanges))
        seen.update(min(count, 3) for count in fewest.values())
    assert min(seen[count] for count in range(4)) > 5


def test_the_published_case_of_teo_sethuraman_and_tan():
    gain = matchproof.gains(ROOT / "examples" / "five_couples.json", reorder_only=True).gainers["r1"]
    assert (gain.truthful_partners, gain.partners) == (["p5"], ["p3"])
    assert sorted(gain.report) == ["p1", "p2", "p3", "p4", "p5"]


def test_with_seats_there_can_be_a_gain_though_only_one_matching_is_stable():
    market = Market.numbered([[0, 1], [1, 0]], 2, [[1, 0], [0, 1]], [2, 1])
    assert len(matchproof.solve(market, all=True).matchings) == 1
    assert {w: gain.report for w, gain in matchproof.gains(market).gainers.items()} == {0: [1]}


def test_trading_one_seat_against_another_is_no_gain():
    market = Market.numbered([[1, 0], [0, 1], [0, 1]], 2, [[0, 1, 2], [1, 2, 0]], [2, 2])
    assert Runs(market).outcome(0, [0]) == [0, 1, 1]  # Her favourite comes, at the price of both partners.
    assert matchproof.gains(market).cannot_gain == [0]


@pytest.mark.parametrize("seed", range(3))
def test_no_proposer_gains_alone(seed):
    rng = random.Random(seed)
    runs = Runs(contested_market(rng, 5, (1, 2)))
    for m, truth in enumerate(runs.lists):
        better = truth[: [*truth, -1].index(runs.truthful[m])]
        for report in all_lists(len(runs.seats)):
            runs.lists[m] = report
            assert runs.outcome(None, ())[m] not in better
        runs.lists[m] = truth
