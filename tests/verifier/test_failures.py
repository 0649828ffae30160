"""Z3 out of memory, signals around it, and what Windows cannot do."""

import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
import z3
from oracles import SWAP

import matchproof
from matchproof.api import searching
from matchproof.construct import generators
from matchproof.theorems import plan, sweep
from matchproof.verifier.evidence import export
from matchproof.verifier.sat import ending, isolation
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.stability import engines


@pytest.mark.parametrize("step", ["from_string", "check"])
@pytest.mark.parametrize("error", [z3.Z3Exception(b"out of memory"), MemoryError()], ids=["Z3", "Python"])
def test_running_out_of_memory_falls_back_or_is_undecided(cli, write, monkeypatch, step, error):
    def run_out(*_):
        raise error

    write("m.json", SWAP)
    monkeypatch.setattr(searching, "isolated", lambda work, arguments, *_: (item for item in work(*arguments)))
    with monkeypatch.context() as patch:
        patch.setattr(z3.Solver, step, run_out)
        assert cli("force", "m.json", "--json").json["checked_by"] == "direct"
        for run in (cli("force", "m.json", "--engine", "z3"), cli("search", "m.json")):
            assert (run.status, "out of memory" in run.out + run.err) == (3, True)
        assert "out of memory" in plan.run_task(["theorem 10", 2, "z3"], None)["undecided"]
        with pytest.raises((matchproof.UndecidedError, MemoryError)):
            export.refutation("p cnf 1 2\n1 0\n-1 0\n")
    assert matchproof.force(SWAP).checked_by == "z3"


def test_another_fault_of_z3_is_not_hidden_by_the_fallback(cli, write, monkeypatch):
    def fail(*_):
        raise z3.Z3Exception(b"parser error")

    monkeypatch.setattr(z3.Solver, "from_string", fail)
    assert cli("force", write("m.json", SWAP)).status == 4


def die(_):
    os._exit(134)


def test_a_large_formula_cannot_abort_the_program_even_with_no_time_limit():
    assert engines.in_time(bool, (), 10**6, Deadline())
    with pytest.raises(matchproof.UndecidedError, match="without an answer"):
        engines.in_time(die, (), 10**6, Deadline())


def test_z3_takes_ctrl_c_only_where_python_would_raise_it(monkeypatch):
    taken, genuine = [], z3.Solver.set

    def record(solver, name, value):
        taken.extend([value] * (name == "ctrl_c"))
        genuine(solver, name, value)

    def takes():
        taken.clear()
        matchproof.check(SWAP, engine="z3")
        return set(taken)

    monkeypatch.setattr(z3.Solver, "set", record)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with ThreadPoolExecutor(1) as pool:
            assert (takes(), pool.submit(takes).result()) == ({True}, {False})
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        assert takes() == {False}
    finally:
        signal.signal(signal.SIGINT, previous)


def test_sigterm_does_not_wait_for_z3_and_a_callers_handler_stays(cli, write, monkeypatch):
    during, genuine = set(), z3.Solver.check
    monkeypatch.setattr(
        z3.Solver, "check", lambda *given: during.add(signal.getsignal(signal.SIGTERM)) or genuine(*given)
    )
    assert cli("force", write("m.json", SWAP)).status == 0
    assert during == {signal.getsignal(signal.SIGTERM)} == {signal.SIG_DFL}
    previous = signal.signal(signal.SIGTERM, signal.SIG_IGN)
    with ending.ending_tidily():
        inside = signal.getsignal(signal.SIGTERM)
    assert (inside, signal.signal(signal.SIGTERM, previous)) == (signal.SIG_IGN, signal.SIG_IGN)


def test_the_watched_child_does_not_wait_on_standard_input(monkeypatch):
    genuine = subprocess.Popen

    def start(*arguments, **options):
        child = genuine(*arguments, **options)
        flush = child.stdin.flush
        # A thread that waited on the pipe would now wake, and end the child.
        child.stdin.flush = lambda: (vars(child.stdin).clear(), flush(), child.stdin.close())
        return child

    monkeypatch.setattr(subprocess, "Popen", start)
    assert isolation.isolated_call(matchproof.generate_random, (2,), Deadline()).matching is not None


@pytest.mark.parametrize(("platform", "workers"), [("win32", 61), ("linux", 128)])
def test_windows_gets_no_more_workers_than_it_allows(monkeypatch, platform, workers):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(128), raising=False)
    monkeypatch.setattr(sys, "platform", platform)
    assert [sweep.worker_count(jobs) for jobs in (None, 128, 2)] == [workers, workers, 2]


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ("--size 7072 -o m.json", "100,026,368 list entries to write"),
        ("--size 7072", "100,026,368 list entries to write"),
        ("--size 1000001 --receivers 90 --length 50 -o m.csv", "100,000,100 list entries to write"),
        ("--size 7071 -o m.xlsx", "not written as .xlsx"),
    ],
)
def test_a_market_that_cannot_be_written_is_never_generated(cli, monkeypatch, arguments, reason):
    monkeypatch.delattr(generators, "random_market")
    run = cli("generate", "random", *arguments.split())
    assert (run.status, reason in run.err) == (2, True)
