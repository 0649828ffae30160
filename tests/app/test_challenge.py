"""What `challenge` finds and says. Most run here, without workers; test_challenge_processes.py has real ones."""

import json
import shlex
import sys
from dataclasses import asdict

import pytest
from oracles import ROOT, SWAP

import matchproof
from matchproof.construct.small_markets import Kind, SmallMarket
from matchproof.theorems.workers import Worker
from matchproof.trials import judging
from matchproof.trials.scope import Scope
from matchproof.trials.shrinking import shrunk
from matchproof.verifier.sat.deadline import Deadline

EXAMPLES = ROOT / "examples" / "challenge"
SOLVE = f"{EXAMPLES / 'solvers.py'}:solve"
FEW = {"exhaust": 20, "samples": 20}
SHORT = ["--exhaust", 20, "--samples", 20]


@pytest.fixture(autouse=True)
def in_process(monkeypatch):
    monkeypatch.setattr(Worker, "stream", lambda _, work, *arguments, patience=None: iter(work(*arguments)))
    monkeypatch.setattr("matchproof.trials.hunt.worker_count", lambda jobs: jobs or 1)
    for name in ("path", "argv"):
        monkeypatch.setattr(sys, name, list(getattr(sys, name)))
    judging._loaded.cache_clear()
    yield
    for name in ("mine", "solvers", "claims", "peers", "challenged"):
        sys.modules.pop(name, None)


def sizes(market):
    return len(market["proposers"]), len(market["receivers"])


def test_a_survivor_is_told_exactly_what_was_tried(cli, write):
    write("mine.py", "def holds(market):\n    return True")
    options = ["mine.py:holds", "--lists", "complete", "--capacities", 1, "--sides", "equal", "--samples", 7]
    data, run = cli("challenge", *options, "--json").json, cli("challenge", *options)
    assert (run.status, data["survived"], data["counterexample"], data["in_part"]) == (0, True, None, [])
    counts = [(family["proposers"], family["tried"], family["markets"]) for family in data["exhausted"]]
    assert (counts, data["sampled"], data["tried"]) == ([(1, 1, 1), (2, 5, 16), (3, 1300, 46656)], 7, 1313)
    assert ("not a proof" in run.out, "Assumed: the claim answers alike" in run.out) == (True, True)
    result = matchproof.challenge("mine.py:holds", lists="complete", capacities=1, sides="equal", samples=7)
    assert data == {key: asdict(result)[key] for key in data}
    assert (result.exhausted[2].covered, result.sampling.seed, f"{result}\n") == (46656, 0, run.out)


def test_what_is_counted_is_what_the_claim_saw(write, tmp_path):
    log = tmp_path / "seen"
    claim = write("mine.py", f"def holds(m):\n    with open({str(log)!r}, 'a') as f: print(m, file=f)\n    return True")
    result = matchproof.challenge(f"{claim}:holds", exhaust=100, samples=30, capacities=[0, 2], jobs=3)
    expected = [
        market
        for family in result.exhausted
        for market, _ in matchproof.all_markets(
            family.proposers, family.receivers, lists=family.lists, capacities=family.capacities
        )
    ]
    seen = log.read_text().splitlines()
    assert (len(seen), set(map(str, expected)) - set(seen)) == (result.tried, set())
    assert result.tried == len(expected) + 30


@pytest.mark.parametrize(
    ("fault", "size", "problem"),
    [
        ("ignores_no_seats", (1, 1), "puts 1 proposer at r1, with 0 seats"),
        ("trusts_proposers", (1, 1), "r1 does not list p1"),
        ("compares_three", (4, 1), "not stable"),
        ("swaps_sides", (3, 3), "stable but not the best for the proposers"),
    ],
)
def test_a_planted_fault_is_found_small_and_its_command_repeats_it(cli, tmp_path, fault, size, problem):
    run = cli("challenge", "--solver", SOLVE.replace(":solve", f":{fault}"), "--exhaust", 0, "--json")
    assert (run.status, sizes(run.json["counterexample"]), problem in run.json["problem"]) == (1, size, True)
    assert json.loads((tmp_path / "counterexample.json").read_text()) == run.json["counterexample"]
    again = cli(*shlex.split(run.json["command"])[1:], "--json")
    assert (again.status, again.json["problem"]) == (1, run.json["problem"])
    assert cli("challenge", "--solver", SOLVE, "--market", "counterexample.json").status == 0


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("peer", ["matching", "algmatch"])
def test_the_peers_crash_on_a_hospital_with_no_seats(peer):
    pytest.importorskip("matching"), pytest.importorskip("algmatch")
    result = matchproof.challenge(solver=f"{EXAMPLES / 'peers.py'}:with_{peer}")
    found = result.counterexample
    assert (found["proposers"], found["capacities"], "raised" in result.problem) == ({"p1": ["r1"]}, {"r1": 0}, True)


@pytest.mark.parametrize(
    ("answer", "side", "problem"),
    [
        ({"a": "Y", "b": "X"}, "proposers", None),
        ({"Y": ["a"], "X": ["b"]}, "proposers", None),
        ({"matching": [["a", "X"], ["b", "Y"]]}, "any", None),
        ({"a": "X", "b": "Y"}, "receivers", None),
        ({"a": "X", "b": "Y"}, "proposers", "not the best for the proposers. The best has a - Y, b - X."),
        ({"a": "Y", "b": "X"}, "receivers", "not the best for the receivers"),
        ({"a": "Y"}, "any", "b would rather have X, and X lists b and has a free seat"),
        ({"a": "X", "b": "X"}, "any", "puts 2 proposers at X, with 1 seat"),
        ({"X": ["a"], "Y": ["a"]}, "any", "'a' is matched twice"),
        ({"a": "Q"}, "any", "'Q' is not a receiver"),
        (None, "any", "gave no matching"),
    ],
)
def test_the_verifier_judges_the_output(answer, side, problem):
    result = matchproof.challenge(solver=lambda _: answer, optimal_for=side, market=SWAP)
    assert result.survived is (problem is None)
    assert problem is None or problem in result.problem


def test_a_solver_cannot_pass_by_changing_the_market():
    def clears(market):
        for row in market["proposers"].values():
            row.clear()
        return {}

    assert matchproof.challenge(solver=clears, **FEW).counterexample["proposers"] == {"p1": ["r1"]}
    assert matchproof.challenge(solver=matchproof.solve, **FEW).survived


def test_the_worst_least_total_is_the_papers():
    result = matchproof.challenge(
        f"{EXAMPLES / 'claims.py'}:least_total", largest=True, with_target=True, max_n=5, exhaust=100, samples=120
    )
    assert [(case.proposers, case.value, case.exhaustive) for case in result.largest] == [
        (n, n - 1, n < 4) for n in range(1, 6)
    ]
    assert all(matchproof.force(case.market, engine="direct").total == case.value for case in result.largest)


def test_a_size_is_not_exhaustive_because_its_complete_markets_are():
    result = matchproof.challenge(lambda market: 0.5, largest=True, lists="any", exhaust=10, samples=0)
    assert [(case.proposers, case.value, case.exhaustive) for case in result.largest] == [
        (1, 0.5, True),
        (2, 0.5, False),
    ]


def test_the_first_failure_does_not_depend_on_the_cores():
    def short(market):
        return sum(map(len, market["proposers"].values())) < 19

    one, three = (matchproof.challenge(short, exhaust=20, jobs=jobs) for jobs in (1, 3))
    assert one == three
    assert sum(map(len, one.counterexample["proposers"].values())) == 19


def test_shrinking_stays_among_the_markets_asked_for():
    scope = Scope(Kind("complete", (2, 3)), True, 8)
    small = shrunk(scope.sample(0, 95), scope, lambda market: len(market.lists) > 1, Deadline())
    assert small == SmallMarket(((0, 1), (0, 1)), ((0, 1), (0, 1)), (2, 2))


def test_a_failure_that_does_not_come_again_says_so(write):
    claim = write("mine.py", "calls = []\ndef holds(market):\n    calls.append(1)\n    return len(calls) != 3")
    result = matchproof.challenge(f"{claim}:holds")
    assert (result.survived, result.repeatable, "In a fresh process it passed" in str(result)) == (False, False, True)


def test_what_was_not_decided_is_not_passed(cli, write):
    write("mine.py", "import matchproof\ndef holds(market):\n    raise matchproof.UndecidedError('no time')")
    for options in ([], ["--seconds", 0], ["--samples", 0, "--exhaust", 0]):
        run = cli("challenge", "mine.py:holds", *options, "--json")
        assert (run.status, run.json["survived"], run.json["counterexample"]) == (3, None, None)


def test_a_run_goes_on_from_its_results(cli, write, tmp_path):
    write("mine.py", "def size(m):\n    with open('calls', 'a') as f: f.write('x')\n    return len(str(m))")
    command = ["challenge", "mine.py:size", "--largest", "--lists", "any", "--exhaust", 200, "--json", "--samples"]
    whole, path = cli(*command, 50).json, tmp_path / "run.jsonl"
    cli(*command, 30, "--results", path)
    lines = path.read_text().splitlines(keepends=True)
    lost = sum(json.loads(line)["count"] for line in (lines.pop(2), lines[-1]))
    path.write_text("".join(lines)[:-9])
    (tmp_path / "calls").unlink()
    run = cli(*command, 50, "--results", path)
    assert (run.json | {"assumed": whole["assumed"]}, "cut short" in run.err) == (whole, True)
    assert (len((tmp_path / "calls").read_text()), "run.jsonl records" in run.json["assumed"][-1]) == (lost + 20, True)


@pytest.mark.parametrize(
    ("name", "spoil", "complaint"),
    [
        ("mine.py", lambda text: text.replace("True", "False"), "before it changed"),
        ("run.jsonl", lambda text: text.replace('"claim"', '"any"'), "another question"),
        ("run.jsonl", lambda text: text.replace('"version": 1', '"version": 2'), "at 'version'"),
        ("run.jsonl", lambda text: text.replace('"count": 2', '"count": "2"'), "line 2, at 'count'"),
        ("run.jsonl", lambda text: text + text.splitlines()[-1] + "\n", "repeats markets"),
        ("run.jsonl", lambda text: "notes", "not a matchproof-challenge file"),
    ],
)
def test_results_that_do_not_fit_are_refused_and_left_alone(cli, write, tmp_path, name, spoil, complaint):
    write("mine.py", "def holds(market):\n    return True")
    command = ["challenge", "mine.py:holds", *SHORT, "--results", "run.jsonl"]
    assert cli(*command).status == 0
    write(name, spoil((tmp_path / name).read_text()))
    before, run = (tmp_path / "run.jsonl").read_text(), cli(*command)
    assert (run.status, complaint in run.err, (tmp_path / "run.jsonl").read_text()) == (2, True, before)


@pytest.mark.parametrize(
    ("source", "arguments", "complaint"),
    [
        ("", [], "give one thing"),
        ("", ["mine.py"], "mine.py:holds"),
        ("", ["other.py:f"], "other.py: cannot be read"),
        ("def f(:", ["mine.py:f"], "SyntaxError"),
        ("\nimport nonesuch", ["mine.py:f"], "mine.py, line 2"),
        ("raise SystemExit", ["mine.py:f"], "__main__"),
        ("def holds(m): pass", ["mine.py:hold"], "did you mean 'holds'"),
        ("f = 1", ["mine.py:f"], "not a function"),
        ("def f(a, b): pass", ["--solver", "mine.py:f"], "its one argument"),
        ("def f(m): pass", ["mine.py:f"], "True or False, not None"),
        ("def f(m): return 1", ["mine.py:f"], "pass --largest"),
        ("def f(m): return float('nan')", ["mine.py:f", "--largest"], "finite number"),
        ("", ["mine.py:f", "--counterexample", "mine.py"], "also reads or writes"),
        ("", ["mine.py:f", "--optimal-for", "any"], "not for a claim"),
        ("", ["mine.py:f", "--seconds", "nan"], "--seconds"),
        ("", ["mine.py:f", "--jobs", 0], "--jobs"),
        ("", ["--solver", "mine.py:f", "--with-target"], "needs the receivers' lists"),
        ("", ["--program", "nonesuch {}"], "no such program"),
        ("", ["--program", "mine.py {}"], "interpreter in front"),
        ("", ["--program", "cat"], "write {}"),
        ("", ["--program", "cat '{}"], "cannot be split"),
    ],
)
def test_bad_input(cli, write, source, arguments, complaint):
    write("mine.py", source)
    run = cli("challenge", *arguments)
    assert (run.status, run.out, complaint in run.err) == (2, "", True), run.err


@pytest.mark.parametrize(
    ("source", "problem"),
    [
        ("assert len(sys.argv) == 3 and sys.argv[1] == '$HOME; {x}'; print('a,Y\\nb X')", None),
        ("print(open(sys.argv[2]).read())", "not the best for the proposers"),
        ("print('solving the market now')", "line 1: 'solving the market now' is neither JSON"),
        ("sys.exit('no licence')", "ended with status 1, after saying 'no licence'"),
        ("while True: print('a' * 10**6)", "bytes long"),
    ],
)
def test_a_program_gets_the_path_as_one_argument(write, tmp_path, monkeypatch, source, problem):
    (tmp_path / "a b").mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "a b"))
    words = [sys.executable, "-S", str(write("my solver.py", f"import sys\n{source}")), "$HOME; {x}", "{}"]
    if problem and "saying" in problem:  # A single market shows its complaints, and does not keep them.
        result = matchproof.challenge(program=shlex.join(words), exhaust=0, samples=1, max_n=1, lists="complete")
    else:
        result = matchproof.challenge(program=shlex.join(words), market=SWAP)
    assert result.survived is (problem is None)
    assert problem is None or problem in result.problem
