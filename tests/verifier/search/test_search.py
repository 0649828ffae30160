import json
import signal
import subprocess
import sys
import time

import processes
import psutil
import pytest
from hypothesis import given, settings
from oracles import explicit, forces, forcing_sizes, markets

import matchproof
from matchproof.construct.generators import tight_market, tight_partial_market
from matchproof.construct.optimal import force_optimally
from matchproof.market.errors import DisagreementError, UndecidedError
from matchproof.market.model import Market
from matchproof.theorems.census import classes
from matchproof.verifier.sat import isolation
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.search import searcher
from matchproof.verifier.search.demands import Demands, Quota, pattern_quotas
from matchproof.verifier.search.searcher import Searcher, encode

LEVELS = ["definition", "run", searcher.EVERY_PROPOSAL]
PATTERNS = [(), (1,), (2,), (1, 1), (2, 1), (3, 1), (1, 1, 1), (2, 2)]


def search(market, level, *quotas):
    return Searcher(market, market.matching, level, Demands(quotas), Deadline())


def agrees_with_enumeration(market):
    possible = forcing_sizes(market)
    for level in LEVELS:
        least = search(market, level).minimise()
        assert forces(market, least)
        assert least.total == min(map(sum, possible))
        for pattern in PATTERNS:
            padded = [*pattern, 0, 0, 0]
            fits = any(all(size <= most for size, most in zip(sizes, padded, strict=False)) for sizes in possible)
            assert (search(market, level, *pattern_quotas(pattern)).find() is not None) == fits
            exact = any(tuple(filter(None, sizes)) == pattern for sizes in possible)
            assert (search(market, level, *pattern_quotas(pattern, exactly=True)).find() is not None) == exact
    return True


@pytest.mark.parametrize("couples", [1, 2, 3])
def test_all_formulas_agree_with_enumeration_on_every_perfect_market(couples):
    for courtships, _ in classes((couples, 0, 0)):
        lists = [[*courted, m] for m, courted in enumerate(courtships)]
        assert agrees_with_enumeration(Market.numbered(lists, couples, matching=range(couples)))


@settings(max_examples=60)
@given(markets(3, 3, (0, 1, 1, 2)))
def test_all_formulas_agree_with_enumeration_on_partial_targets_and_capacities(market):
    assert agrees_with_enumeration(market)


@pytest.mark.parametrize("level", LEVELS)
@settings(max_examples=60)
@given(markets(6, 3, (1, 2, 2)) | markets(5, 5, balanced=True))
def test_all_formulas_agree_with_optimal_on_larger_markets(level, market):
    assert search(market, level).minimise().total == force_optimally(market, market.matching)[0].total


def test_the_search_is_complete_without_its_shortcut_for_finding_rivals(monkeypatch):
    monkeypatch.setattr(searcher, "nearby_rivals", lambda *_: [])
    assert search(tight_market([3], 4), "definition").minimise().total == 3


def test_a_stalled_descent_still_raises_the_lower_bound(monkeypatch):
    engine, floors = search(tight_market([3], 4), "definition"), []
    find = engine.find

    def slow_at_two(at_most=None, deadline=None):
        if at_most == 2 and 2 not in floors:
            raise searcher.OutOfTimeError
        return find(at_most)

    monkeypatch.setattr(engine, "find", slow_at_two)
    for floor, best in engine.narrow():
        floors.append(floor)
        assert best.total >= 3
    assert sorted(set(floors)) == [0, 1, 2, 3]


@pytest.mark.parametrize("rival", [(0, 1), (0, 0), (1,), (1, 5)])
def test_only_another_matching_may_be_ruled_out(rival):
    market = tight_market([1], 2)
    with pytest.raises(DisagreementError):
        encode(market, market.matching, "definition", Demands())[1].rule_out(rival)


def test_a_profile_that_fails_its_recheck_is_not_reported(monkeypatch):
    monkeypatch.setattr(searcher.every_proposal, "demand_run", lambda _: None)
    with pytest.raises(DisagreementError):
        search(tight_market([1], 2), searcher.EVERY_PROPOSAL).find(0)


@pytest.mark.parametrize(
    ("demands", "met"),
    [
        (Demands((Quota(1, 3), Quota(2, 1, True), Quota(3, 0))), True),
        (Demands((Quota(1, 2),)), False),
        (Demands((Quota(1, 2),), matched_only=True), True),
        (Demands((Quota(2, 2, True),)), False),
        (Demands(disjoint=True), False),
        (Demands(refusing=((1, 0), (0, 2))), True),
        (Demands(refusing=((1, 0), (0, 0))), False),
        (Demands(sparing_one_of=((1, 0), (0, 0))), True),
        (Demands(sparing_one_of=((1, 0), (0, 2))), False),
    ],
)
def test_the_plain_check_of_demands(demands, met):
    market = tight_partial_market([], 2, [[]], [[]])
    assert demands.met_by(explicit([[0], [1, 2], [1, 2]], 3), market.matching) == met


@pytest.mark.parametrize(
    ("options", "status", "answer"),
    [
        ([], 0, {"minimum": 4, "lower_bound": 4, "upper_bound": 4}),
        (["--at-most", 4], 0, {"found": True, "minimum": None}),
        (["--at-most", 3, "--level", "definition"], 1, {"found": False, "lower_bound": 4, "blacklists": None}),
        (["--max-blacklists", 1], 1, {"found": False, "minimum": None}),
        (["--max-longest", 2], 1, {"found": False}),
        (["--pattern", "2,2"], 1, {"found": False}),
        (["--pattern", "1,3", "--max-blacklists", 2, "--max-longest", 3], 0, {"minimum": 4}),
    ],
)
def test_the_command(cli, options, status, answer):
    cli("generate", "tight", "--sizes", "3,1", "-o", "tight.json")
    run = cli("search", "tight.json", *options, "--json", "--lists", "found.json")
    assert (run.status, {key: run.json[key] for key in answer}) == (status, answer)
    assert run.json["assumes"]
    assert cli("check", "found.json").status == (0 if status == 0 else 2)


@pytest.mark.parametrize(("options", "reason"), [(["--timeout", 1], "time limit"), (["--max-memory", 1], "memory cap")])
def test_a_limit_leaves_the_search_undecided(cli, options, reason):
    least = processes.OUT_OF_REACH
    cli("generate", "tight", "--sizes", least, "-o", "hard.json")
    before = psutil.Process().children()
    run = cli("search", "hard.json", "--level", "definition", *options, "--json", "--emit", "evidence")
    assert (run.status, run.json["found"], run.json["minimum"]) == (3, None, None)
    assert reason in run.json["undecided"]
    assert run.json["lower_bound"] <= least <= (run.json["upper_bound"] or least)
    assert psutil.Process().children() == before
    assert cli("replay", "evidence").status == 2


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize("blow", ["SIGINT", "SIGKILL"])
def test_the_solver_does_not_outlive_an_interrupt_or_a_kill(tmp_path, blow):
    matchproof.convert(matchproof.generate_tight([processes.OUT_OF_REACH]), tmp_path / "hard.json")
    command = [sys.executable, "-m", "matchproof", "search", tmp_path / "hard.json", "--level", "definition", "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, preexec_fn=processes.heed_interrupts) as process:
        parent = psutil.Process(process.pid)
        while not (solvers := [child for child in parent.children() if child.cpu_times().user > 0.7]):
            assert process.poll() is None
            time.sleep(0.05)
        process.send_signal(getattr(signal, blow))
        output = process.communicate(timeout=60)[0]
    assert processes.all_end(solvers)
    if blow == "SIGINT":
        assert (process.returncode, json.loads(output)["undecided"], json.loads(output)["found"]) == (
            3,
            "interrupted",
            None,
        )


def test_a_solver_that_dies_is_undecided():
    with pytest.raises(UndecidedError, match="without an answer"):
        list(isolation.isolated(processes.die, (), Deadline()))


def test_a_market_too_large_to_search_is_refused(cli):
    cli("generate", "random", "--size", 300, "-o", "large.json")
    run = cli("search", "large.json")
    assert run.status == 2
    assert "large.json" in run.err
    assert "over the limit" in run.err
