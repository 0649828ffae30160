"""Files that must not be lost, odd paths and streams, threads, time limits and Ctrl-C."""

import ctypes
import json
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import openpyxl
import processes
import psutil
import pytest
from oracles import SWAP

import matchproof
from matchproof.construct import optimal
from matchproof.verifier.sat import isolation, solver
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.stability import engines, z3_engine

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX files and signals")
PROGRAM = f"{sys.executable} -m matchproof"


def test_a_workbook_that_is_read_by_sheet_is_not_replaced(cli, tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "Students"
    for row in (["name", "choice 1"], ["a", "X"]):
        book.active.append(row)
    book.create_sheet("Matching").append(["a", "X"])
    book.save(tmp_path / "book.xlsx")
    before = (tmp_path / "book.xlsx").read_bytes()
    run = cli("force", "book.xlsx:Students", "--target", "book.xlsx:Matching", "-o", "book.xlsx")
    assert (run.status, "also reads" in run.err, (tmp_path / "book.xlsx").read_bytes()) == (2, True, before)


def test_one_file_under_two_names_is_not_replaced(cli, write, tmp_path):
    os.link(write("m.json", SWAP), tmp_path / "twin.json")
    assert cli("force", "m.json", "-o", "twin.json").status == 2
    assert cli("theorems", "--results", "both.json", "--counterexample", "both.json").status == 2


def test_a_read_only_file_is_left_alone(cli, write):
    (kept := write("kept.json", "mine")).chmod(0o444)
    run = cli("force", write("m.json", SWAP), "-o", kept)
    assert (run.status, "read-only" in run.err, kept.read_text()) == (2, True, "mine")


@pytest.mark.skipif(not hasattr(os, "geteuid") or os.geteuid(), reason="only root can give a file away")
def test_a_replaced_file_keeps_its_owner_and_mode(cli, write, monkeypatch):
    os.chown(theirs := write("theirs.json", "old"), 1234, 4321)
    theirs.chmod(0o640)
    assert cli("force", write("m.json", SWAP), "-o", theirs).status == 0
    assert (theirs.stat().st_uid, theirs.stat().st_gid, theirs.stat().st_mode & 0o777) == (1234, 4321, 0o640)

    def refuse(*_):
        raise PermissionError

    monkeypatch.setattr(os, "chown", refuse)
    assert "would change its owner" in cli("force", "m.json", "-o", theirs).err


@posix
@pytest.mark.parametrize("redirection", ["-o link >> log", "-o log >> log", "-o /dev/fd/3 3>> log"])
def test_a_log_that_output_is_added_to_is_kept(write, tmp_path, redirection):
    write("m.json", SWAP), write("log", "earlier\n"), (tmp_path / "link").symlink_to("/dev/stdout")
    subprocess.run(f"{PROGRAM} convert m.json {redirection}", shell=True, cwd=tmp_path, check=True)
    assert (tmp_path / "log").read_text().startswith('earlier\n{\n "proposers"')


@posix
@pytest.mark.parametrize("path", ["loop", "x" * 5000, "m.json/inside", "/proc/cert.json"], ids=lambda path: path[:13])
@pytest.mark.parametrize(
    "command",
    [
        "force m.json -o",
        "check m.json --emit",
        "search m.json --emit",
        "theorems --results",
        "report",
        "replay",
        "verify",
    ],
)
def test_an_impossible_path_is_bad_input(cli, write, tmp_path, command, path):
    write("m.json", SWAP), (tmp_path / "loop").symlink_to("loop")
    run = cli(*command.split(), path)
    assert (run.status, path[:100] in run.err) == (2, True)


@posix
@pytest.mark.parametrize("command", ["force m.json --seed 1 --json 2>&-", "search m.json --json --seed 1 2>/dev/full"])
def test_the_answer_does_not_need_standard_error(write, tmp_path, command):
    write("m.json", SWAP)
    run = subprocess.run(f"{PROGRAM} {command}", shell=True, cwd=tmp_path, stdout=subprocess.PIPE)
    assert (run.returncode, json.loads(run.stdout)["lower_bound"]) == (0, 1)


def test_a_path_object_on_the_import_path(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "path", [*sys.path, Path(tmp_path)])
    assert matchproof.search(SWAP).minimum == 1


def test_a_file_browsers_litter_does_not_block_emitting_again(cli, write, tmp_path):
    assert cli("check", write("m.json", SWAP), "--emit", "out").status == 1
    write("out/.DS_Store", b"\0")
    assert (cli("check", "m.json", "--emit", "out").status, cli("replay", "out").status) == (1, 0)


def test_two_threads_emit_at_once(tmp_path):
    market = matchproof.generate_random(12)
    forced = market.with_receiver_lists(matchproof.force(market)._claim.profile.spelled_out())
    with ThreadPoolExecutor(2) as pool:
        assert all(pool.map(lambda name: matchproof.check(forced, emit=tmp_path / name).unique, "ab"))
    assert matchproof.replay(tmp_path).verified


def test_the_time_limit_covers_emitting(monkeypatch, tmp_path):
    verdict = engines.check

    def use_up_the_time(*question):
        monkeypatch.setattr(Deadline, "left", lambda _: 0)
        return verdict(*question[:3], "direct")

    monkeypatch.setattr(engines, "check", use_up_the_time)
    with pytest.raises(matchproof.UndecidedError, match="time limit of 100 s"):
        matchproof.check(SWAP, emit=tmp_path / "out", timeout=100)
    assert not (tmp_path / "out").exists()


def test_a_formula_that_is_slow_to_build_is_stopped_with_its_process(monkeypatch):
    monkeypatch.setattr(z3_engine, "check", processes.never_ends)
    monkeypatch.setattr(engines, "AUTO_SECONDS", 0.5)
    market, before = matchproof.generate_random(100), psutil.Process().children()
    assert matchproof.force(market).checked_by == "direct"
    with pytest.raises(matchproof.UndecidedError, match=r"time limit of 0\.5 s"):
        matchproof.force(market, engine="z3", timeout=0.5)
    assert psutil.Process().children() == before


def test_the_memory_cap_counts_a_launchers_children():
    with pytest.raises(matchproof.UndecidedError, match="memory cap"):
        list(isolation.isolated(processes.hoard_in_a_child, (300,), Deadline(), 250))


@pytest.mark.parametrize("disguise", [ctypes.ArgumentError("argument 1"), None])
def test_ctrl_c_is_undecided_even_if_disguised_or_swallowed(cli, write, monkeypatch, disguise):
    genuine = optimal.force_optimally

    def interrupted(*problem):
        try:
            signal.raise_signal(signal.SIGINT)
        except KeyboardInterrupt:
            if disguise:
                raise disguise from None
        return genuine(*problem)

    monkeypatch.setattr(optimal, "force_optimally", interrupted)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    run = cli("force", write("m.json", SWAP))
    signal.signal(signal.SIGINT, previous)
    assert (run.status, run.out) == (3, "")


def test_the_library_unwraps_ctrl_c_from_ctypes():
    with pytest.raises(KeyboardInterrupt), solver.interruptible():
        raise ctypes.ArgumentError("argument 2: KeyboardInterrupt: ")
