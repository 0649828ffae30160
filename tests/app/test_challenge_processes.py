"""`challenge` with real workers: hangs, hard crashes, interruptions and clusters."""

import os
import signal
import subprocess
import sys
import threading

import psutil
import pytest
from processes import all_end, eventually, heed_interrupts

import matchproof

TINY = {"lists": "complete", "capacities": 1, "max_n": 1, "jobs": 1}
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs signals")


def test_a_script_with_no_guard_challenges_a_lambda_that_prints(write):
    script = """import matchproof
limit = 2
claim = lambda market: print("noise") or len(market.pop("proposers")) < limit
print(list(matchproof.challenge(claim, jobs=2).counterexample["proposers"]))"""
    run = subprocess.run([sys.executable, write("script.py", script)], capture_output=True, text=True)
    assert (run.stdout, run.stderr) == ("['p1', 'p2']\n", "")


def test_a_hang_fails_a_solver_and_leaves_a_claim_undecided():
    def spins(_):
        return 10**10**10 > 0  # No other thread runs meanwhile.

    solver, claim = (matchproof.challenge(**{role: spins}, timeout=0.2, **TINY) for role in ("solver", "claim"))
    assert (solver.survived, "no answer within 0.2 s" in solver.problem) == (False, True)
    assert (claim.survived, claim.counterexample, "no answer within 0.2 s" in claim.undecided) == (None, None, True)


@posix
def test_a_hard_crash_is_a_failure_unless_it_comes_only_once(tmp_path):
    def dies_once(market):
        if not (tmp_path / "died").exists():
            (tmp_path / "died").touch()
            os._exit(0)
        return {"p1": "r1"}

    result = matchproof.challenge(solver=lambda _: os.kill(os.getpid(), signal.SIGKILL), **TINY)
    assert (result.survived, "killed by signal 9" in result.problem) == (False, True)
    assert matchproof.challenge(solver=dies_once, **TINY).survived is None


def test_a_function_that_cannot_travel_is_refused():
    lock = threading.Lock()
    with pytest.raises(matchproof.InputError, match="put it in a file"):
        matchproof.challenge(lambda _: lock.locked())


@posix
@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 3), (9, -9)])
def test_no_process_is_left_behind(tmp_path, number, status):
    """The program leaves an orphan, which is nobody's descendant."""
    program = "sh -c '(sleep 600 & echo $! > pid.part; mv pid.part pid); sleep 600' {}"
    command = [sys.executable, "-m", "matchproof", "challenge", "--program", program, "--jobs", "1", "--timeout", "99"]
    environment = {**os.environ, "TMPDIR": str(tmp_path)}
    with subprocess.Popen(
        command, cwd=tmp_path, env=environment, stderr=subprocess.DEVNULL, preexec_fn=heed_interrupts
    ) as process:
        assert eventually((tmp_path / "pid").exists)
        started = [psutil.Process(int((tmp_path / "pid").read_text())), *psutil.Process(process.pid).children(True)]
        process.send_signal(number)
    assert (process.returncode, all_end(started)) == (status, True)
    assert number == 9 or not list(tmp_path.glob("matchproof-*"))


def test_a_cluster_gives_the_answer_of_the_cores(tmp_path):
    distributed = pytest.importorskip("distributed")
    options = {"largest": True, "max_n": 2, "exhaust": 1, "samples": 8}
    cluster = distributed.LocalCluster(
        n_workers=1,
        threads_per_worker=2,
        processes=False,
        protocol="tcp",
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        local_directory=tmp_path,
    )
    with cluster:
        remote = matchproof.challenge(lambda m: len(str(m)), scheduler=cluster.scheduler_address, **options)
    assert remote == matchproof.challenge(lambda m: len(str(m)), jobs=1, **options)
    assert (remote.survived, remote.tried) == (True, 9)
