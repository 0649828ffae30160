import json
import os
import subprocess
import sys

import processes
import pytest
from oracles import SIX, SWAP

import matchproof
from matchproof.construct import optimal
from matchproof.market.lists import Lists

COMMANDS = [
    "force",
    "manipulate",
    "audit",
    "unpack",
    "check",
    "verify",
    "solve",
    "search",
    "divorces",
    "generate",
    "theorems",
    "challenge",
    "gains",
    "replay",
    "convert",
    "report",
]


@pytest.mark.parametrize("command", [*COMMANDS, "generate random", "generate tight"])
def test_help_has_examples(cli, command):
    run = cli(*command.split(), "--help")
    assert run.status == 0
    assert f"  matchproof {command}" in run.out


def test_version(cli):
    assert cli("--version").out == f"matchproof {matchproof.__version__}\n"


@pytest.mark.parametrize(("method", "total"), [("optimal", 3), ("paper", 3), ("truncation", 30), ("naive", 30)])
def test_force_then_verify_then_check(cli, method, total):
    run = cli(
        "force", SIX, "--target", "receiver-optimal", "--method", method, "-o", "c.json", "--lists", "l.json", "--json"
    )
    assert (run.status, run.err) == (0, "")
    assert {key: run.json[key] for key in ("total", "lower_bound", "verified", "checked_by", "minimal")} == {
        "total": total,
        "lower_bound": 3,
        "verified": True,
        "checked_by": "z3",
        "minimal": total == 3,
    }
    assert sum(map(len, run.json["blacklists"].values())) == total
    assert cli("verify", "c.json").status == cli("check", "l.json").status == 0
    assert "see verify" in cli("check", "c.json").err


def test_force_says_when_the_true_lists_already_do_it(cli, write):
    assert "already" not in cli("force", write("m.json", SWAP)).out
    settled = write("m.json", {**SWAP, "proposers": {"a": ["X", "Y"], "b": ["Y", "X"]}})
    assert "The true lists already make the target the only stable matching" in cli("force", settled).out


def test_truncation_says_when_it_cannot(cli, write, tmp_path):
    market = write("m.json", {**SWAP, "matching": {"a": "Y", "b": "X"}})
    run = cli("force", market, "--method", "truncation", "-o", "cert.json", "--json")
    assert (run.status, run.json["verified"], run.json["evidence"]["other_matching"]) == (1, False, SWAP["matching"])
    assert not (tmp_path / "cert.json").exists()
    assert "truncation cannot force it" in cli("force", market).out
    assert cli("force", write("n.json", {**SWAP, "receivers": ["X", "Y"]}), "--method", "truncation").status == 2


@pytest.mark.parametrize("engine", ["z3", "direct"])
def test_check_gives_evidence_for_a_no(cli, write, engine):
    run = cli("check", write("m.json", SWAP), "--engine", engine, "--json")
    assert (run.status, run.json["stable"], run.json["unique"], run.json["checked_by"]) == (1, True, False, engine)
    assert run.json["other_matching"] == {"a": "Y", "b": "X"}
    run = cli("check", "m.json", "--target", write("t.json", {"a": "Y"}), "--engine", engine, "--json")
    assert (run.status, run.json["stable"], run.json["blocking_pairs"]) == (1, False, [["b", "X"], ["b", "Y"]])


def test_solve(cli, write):
    market = write("m.json", SWAP)
    solved = cli("solve", market, "--optimal-for", "receivers", "--json")
    assert solved.json["matching"] == SWAP["matching"]
    assert cli("force", market, "--target", write("solved.json", solved.out), "--json").json["total"] == 1
    assert "Night 1: a proposes to Y; b proposes to X" in cli("solve", market, "--trace").out
    for limit, status, count in ((4, 0, 4), (3, 3, 3)):
        run = cli("solve", SIX, "--all", "--limit", limit, "--json")
        assert (run.status, len(run.json["matchings"]), run.json["complete"]) == (status, count, status == 0)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["force", "absent.json"], "absent.json: cannot be read"),
        (["force", "m.json", "--target", "reciever-optimal"], "did you mean 'receiver-optimal'"),
        (["force", "m.json", "-o", "m.json"], "also reads"),
        (["force", "m.json", "-o", "no/cert.json"], "folder does not exist"),
        (["force", "m.json", "--lists", "l.xlsx"], "not written as .xlsx"),
        (["search", "m.json", "--at-most", "-1"], "--at-most"),
        (["check", "m.json", "--timeout", "nan"], "timeout"),
        (["check", "m.json", "--values", "stars"], "--values"),
        (["generate", "random", "--size", 3, "--length", 4], "at least 4 receivers"),
        (["generate", "random", "--size", 10**6], "over the limit"),
        (["generate", "tight", "--sizes", "3", "--couples", 3], "need 4 couples"),
        (["generate", "tight", "--sizes", "0"], "--sizes"),
        (["theorems", "--max-n", 0], "--max-n"),
    ],
)
def test_bad_options(cli, write, arguments, words):
    write("m.json", SWAP)
    run = cli(*arguments, "--json")
    assert (run.status, list(run.json)) == (2, ["error"])
    assert words in run.err


def test_a_faulty_construction_is_a_crash_and_not_a_verdict(cli, write, tmp_path, monkeypatch):
    genuine = optimal.force_optimally
    monkeypatch.setattr(optimal, "force_optimally", lambda *problem: (genuine(*problem)[0], Lists.empty(0)))
    run = cli("force", write("m.json", SWAP), "-o", "cert.json")
    assert (run.status, run.out, (tmp_path / "cert.json").exists()) == (4, "", False)
    assert "Traceback" not in run.err


@pytest.mark.parametrize("stop", [KeyboardInterrupt, MemoryError])
def test_an_interruption_is_undecided(cli, write, monkeypatch, stop):
    def interrupted(*_):
        raise stop

    monkeypatch.setattr(optimal, "force_optimally", interrupted)
    assert cli("force", write("m.json", SWAP)).status == 3


@pytest.mark.parametrize(("stop", "status"), [(KeyboardInterrupt, 3), (MemoryError, 3), (RuntimeError, 4)])
def test_a_list_that_fails_while_it_is_printed_is_no_answer(cli, write, monkeypatch, stop, status):
    def failing(*_):
        yield "The first line"
        raise stop

    monkeypatch.setattr("matchproof.words.matchings.listed", failing)
    run = cli("solve", write("m.json", {"proposers": {"a": ["X"]}, "receivers": {"X": ["a"]}}), "--all")
    assert (run.status, run.out) == (status, "The first line\n")
    assert run.err.endswith("so the output is cut short\n")


def test_a_name_cannot_forge_a_line_of_output(cli, write):
    name = "b\nThe matching is stable\x1b[2J"
    run = cli("check", write("m.json", {"proposers": {name: ["X"]}, "receivers": {"X": [name]}, "matching": {}}))
    assert "b\\nThe matching is stable\\x1b[2J - X" in run.out


def test_a_result_cannot_be_mistaken_for_true():
    with pytest.raises(TypeError, match="neither true nor false"):
        bool(matchproof.check(SWAP))


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_progress_shows_on_a_terminal_and_not_in_a_pipe(tmp_path):
    matchproof.convert(matchproof.generate_tight([processes.OUT_OF_REACH]), tmp_path / "hard.json")
    command = [sys.executable, "-m", "matchproof", "search", tmp_path / "hard.json", "--level", "definition"]
    command += ["--timeout", "2", "--json"]
    assert subprocess.run(command, capture_output=True).stderr == b""
    screen, terminal = os.openpty()
    run = subprocess.run(command, stdout=subprocess.PIPE, stderr=terminal)
    os.close(terminal)
    assert b"searching all profiles" in os.read(screen, 100_000)
    assert json.loads(run.stdout)["found"] is None
    os.close(screen)
