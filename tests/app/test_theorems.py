import json
import os
import shutil
import subprocess
import sys
from dataclasses import replace

import psutil
import pytest
from oracles import ROOT, explicit
from processes import all_end, eventually

import matchproof
from matchproof.construct import baselines
from matchproof.construct.generators import tight_market
from matchproof.market.claims import DivorcePlan
from matchproof.theorems import census, divorce_theorems, plan, sweep, tightness
from matchproof.theorems import cluster as clusters
from matchproof.theorems.audit import audit_sweep
from matchproof.theorems.divorce_runs import some_run
from matchproof.theorems.journal import open_journal, read_journal
from matchproof.theorems.plan import Reach, key_of, run_task
from matchproof.verifier.evidence.folders import Folder

COMMITTED = ROOT / "proofs" / "sweep.jsonl"
THEOREMS = [sys.executable, "-m", "matchproof", "theorems", "--max-n", "3", "--json"]


@pytest.fixture
def in_process(monkeypatch):
    """So that a planted fault reaches the tasks."""
    monkeypatch.setattr(sweep, "on_cores", lambda tasks, timeout, _: (run_task(task, timeout) for task in tasks))


def lines_in(path):
    return path.read_bytes().count(b"\n") if path.exists() else 0


def holds_each_task_once_as_committed(path):
    records, committed = read_journal(path)[1], read_journal(COMMITTED)[1]
    assert sorted(records) == sorted(map(key_of, Reach(3).tasks()))
    common = records.keys() & committed.keys()
    assert len(common) > 50
    return all(records[key] == committed[key] for key in common)


def test_the_patterns_are_the_partitions():
    assert [len(list(tightness.patterns(n))) for n in (1, 2, 3, 4, 5, 10, 20)] == [1, 2, 3, 5, 7, 42, 627]
    assert sorted(tightness.patterns(4)) == [[], [1], [1, 1], [2], [3]]


@pytest.mark.parametrize(
    ("shape", "count"), [((3, 0, 0), 125), ((4, 0, 0), 65_536), ((2, 1, 1), 400), ((1, 2, 2), 1280)]
)
def test_the_census_weights_add_up_to_every_market(shape, count):
    assert sum(weight for _, weight in census.classes(shape)) == census.market_count(shape) == count


@pytest.mark.slow
def test_a_killed_sweep_resumes_with_nothing_lost_or_repeated(tmp_path):
    results = tmp_path / "sweep.jsonl"
    with subprocess.Popen([*THEOREMS, "--results", results], cwd=tmp_path, stderr=subprocess.DEVNULL) as process:
        assert eventually(lambda: lines_in(results) > 5)
        workers = psutil.Process(process.pid).children()
        process.kill()
    assert all_end(workers)
    before = results.read_bytes()
    assert before.count(b"\n") <= len(Reach(3).tasks())
    results.write_bytes(before + b'{"task": ["cen')
    run = subprocess.run([*THEOREMS, "--results", results], cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0
    assert "cut short" in run.stderr
    assert results.read_bytes().startswith(before)
    assert holds_each_task_once_as_committed(results)

    rows = json.loads(run.stdout)["rows"]
    assert {row["key"]: row["status"] for row in rows if row["status"] != "confirmed"} == {
        "8.1 any": "refuted-as-stated",
        "8.2 any": "refuted-as-stated",
    }
    for found in (row["counterexample"] for row in rows if row["counterexample"]):
        assert matchproof.play_divorces(found["market"], found["plan"]).verified
        found["market"]["receivers"]["0"] = found["converted_list"]
        assert not matchproof.play_divorces(found["market"], found["converted_plan"]).verified


@pytest.mark.slow
def test_the_sweep_on_a_dask_cluster_that_loses_a_worker(tmp_path):
    distributed = pytest.importorskip("distributed")
    results = tmp_path / "sweep.jsonl"
    cluster = distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0", local_directory=tmp_path
    )
    with cluster, distributed.Client(cluster) as client:
        victim = psutil.Process(min(client.run(os.getpid).values()))
        command = [*THEOREMS, "--results", results, "--scheduler", cluster.scheduler_address]
        with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE) as process:
            assert eventually(lambda: lines_in(results) > 5)
            victim.kill()
            assert lines_in(results) <= len(Reach(3).tasks())
            output = process.communicate(timeout=300)[0]
    assert (process.returncode, json.loads(output).get("undecided"), json.loads(output).get("error")) == (0, None, None)
    assert holds_each_task_once_as_committed(results)


def easy_market(_sizes, couples):
    return tight_market([], couples)


def never_divorces(market, target):
    return replace(some_run(market, target), plan=DivorcePlan())


def naive_as_paper(market, target):
    return baselines.naive(market, target), {}


@pytest.mark.parametrize(
    ("module", "name", "fault", "task", "rows"),
    [
        (tightness, "tight_market", easy_market, ["theorem 5", 3, [2], "run"], {"5.2 run"}),
        (tightness, "tight_market", easy_market, ["theorem 5", 3, [2], "definition"], {"5.2 definition"}),
        (
            tightness,
            "tight_market",
            lambda _, n: tight_market([n - 1], n),
            ["theorem 5", 3, [1], "run"],
            {"5.1", "5 control"},
        ),
        (tightness, "tight_market", lambda _, n: tight_market([1, 1], n), ["blocks", 4, 4], {"5 blocks"}),
        (census, "force_as_in_paper", naive_as_paper, ["census", 2, 0, 0, 0], {"4 paper"}),
        (census, "force_as_in_paper", naive_as_paper, ["census", 2, 1, 0, 0], {"6 paper"}),
        (divorce_theorems, "tight_market", easy_market, ["theorem 10", 3, "search"], {"10 search"}),
        (divorce_theorems, "tight_market", easy_market, ["theorem 10", 3, "z3"], {"10 z3"}),
        (divorce_theorems, "tight_market", easy_market, ["theorem 10", 3, "z3 at once"], {"10 z3 at once"}),
        (divorce_theorems, "tight_market", easy_market, ["theorem 10", 3, "search at once"], {"10 search at once"}),
        (divorce_theorems, "some_run", never_divorces, ["divorces", 2, 0, 0, 0], {"9 at once"}),
        (divorce_theorems, "some_run", never_divorces, ["divorces", 1, 1, 1, 0], {"9 partial"}),
        (
            divorce_theorems,
            "divorces_to_blacklist",
            lambda listed, *_: listed,
            ["proposition 8", 2, "tails", 0, 25],
            {"8.2 tails"},
        ),
    ],
)
def test_a_planted_fault_gives_a_counterexample(monkeypatch, module, name, fault, task, rows):
    assert "counterexamples" not in run_task(task, None)
    monkeypatch.setattr(module, name, fault)
    assert set(run_task(task, None)["counterexamples"]) == rows


def test_theorem_7_fails_on_markets_that_are_not_its_own(monkeypatch):
    genuine = tightness.tight_partial_market
    monkeypatch.setattr(
        tightness, "tight_partial_market", lambda _, n, men, women: genuine([], n, men, [[] for _ in women])
    )
    assert set(run_task(["theorem 7", 2, 0, 1, 0, 1], None)["counterexamples"]) == {"7.2 definition", "7.2 run"}


def test_a_failure_exits_1_and_is_saved(cli, tmp_path, monkeypatch, in_process):
    monkeypatch.setattr(census, "force_as_in_paper", naive_as_paper)
    run = cli("theorems", "--max-n", 2)
    assert run.status == 1
    saved = json.loads((tmp_path / "counterexample.json").read_text())["Theorem 4: paper keeps its bounds"]
    assert matchproof.check(saved["market"]).unique


def test_a_timeout_confirms_nothing_and_is_tried_again(cli, in_process):
    run = cli("theorems", "--max-n", 2, "--timeout", 0, "--results", "sweep.jsonl", "--json")
    assert (run.status, run.json["confirmed"]) == (3, None)
    assert {row["status"] for row in run.json["rows"] if row["key"].startswith(("4", "5", "7"))} == {"undecided"}
    assert cli("theorems", "--max-n", 2, "--results", "sweep.jsonl").status == 0


@pytest.mark.parametrize("content", ["notes\n", "no newline", '{"format": "matchproof-sweep", "version": 1}\n[1]\n'])
def test_a_file_that_is_not_a_sweep_is_left_alone(cli, write, content):
    path = write("mine.jsonl", content)
    assert (cli("theorems", "--results", path).status, path.read_text()) == (2, content)


@pytest.mark.parametrize(
    "record",
    [
        {},
        {"cases": {"5.1": 0}},
        {"cases": {"x": 0}},
        {"cases": {"5.1": 1}},
        {"cases": {"5.1": 1, "5.2 run": 1, "5 control": 1}},
        {"cases": {"5.1": 1, "5.2 run": 1, "5 control": 2, "5.2 definition": 1}},
        {"cases": {"5.1": 1, "5.2 run": 1, "5 control": 2}, "tally": {"2 0 0 minimum 1": 1}},
        {"cases": {"5.1": 1, "5.2 run": 1, "5 control": 2}, "task": ["theorem 5", 2, [7], "run"]},
    ],
)
def test_a_record_must_fill_the_rows_of_its_task(cli, write, record):
    header = {"format": "matchproof-sweep", "version": 1, "max_n": 2, "full": False}
    lines = [header, {"task": ["theorem 5", 2, [1], "run"], **record}]
    path = write("sweep.jsonl", "".join(json.dumps(line) + "\n" for line in lines))
    run = cli("theorems", "--max-n", 2, "--results", path)
    assert (run.status, "line 2: this is not the result" in run.err) == (2, True)


def test_a_failure_beyond_the_header_is_not_passed_over(cli, tmp_path, monkeypatch, in_process):
    assert cli("theorems", "--max-n", 1, "--results", "sweep.jsonl").status == 0
    path, first_header = tmp_path / "sweep.jsonl", (tmp_path / "sweep.jsonl").read_text().partition("\n")[0]
    monkeypatch.setattr(tightness, "tight_market", easy_market)
    assert cli("theorems", "--max-n", 2, "--results", path).status == 1
    header, _, records = path.read_text().partition("\n")
    assert (json.loads(header)["max_n"], json.loads(header)["written_by"]) == (2, [matchproof.__version__])
    for line in (header, first_header):
        path.write_text(f"{line}\n{records}")
        assert next(audit_sweep(Folder(tmp_path), path.name, False)).status == "failed"


@pytest.mark.slow
def test_what_is_not_rerun_is_counted_apart_until_a_full_rerun(cli, tmp_path, in_process):
    cli("theorems", "--max-n", 1, "--results", "mine.jsonl")
    assert cli("replay", ".").out.endswith(" 0 failed, 0 not checked.\n")
    larger = {"task": ["theorem 10", 6, "search"], "cases": {"10 search": 1, "10 control": 1}}
    forged = {"task": ["census", 4, 0, 0, 0], "cases": {"4 optimal": 1, "4 paper": 1, "9": 1}}
    with (tmp_path / "mine.jsonl").open("a") as file:
        file.writelines(json.dumps(record) + "\n" for record in (larger, forged))
    run = cli("replay", ".", "--json")
    assert (run.status, run.json["verified"], run.json["taken_on_trust"]) == (0, None, 2)
    run = cli("replay", ".", "--strict")
    assert run.status == 3
    assert ("Verified" in run.out, "Taken on trust: 2 tasks" in run.out) == (False, True)
    run = cli("replay", ".", "--full")
    assert (run.status, '["census", 4, 0, 0, 0] did not give its record again' in run.out) == (1, True)


def test_a_construction_that_fails_only_on_completed_lists_is_caught(monkeypatch):
    genuine = census.force_as_in_paper

    def partners_last(market, target):
        if market.target_positions(target).any():
            return genuine(market, target)
        return explicit([sorted(range(len(target)), key=lambda m: m == w) for w in range(len(target))], len(target)), {}

    monkeypatch.setattr(census, "force_as_in_paper", partners_last)
    assert "counterexamples" not in run_task(["census", 2, 0, 0, 0], None)
    record = run_task(["completed", 2, 0, 0, 0], None)
    assert record["counterexamples"]["4 completed"]["market"]["proposers"] == {"0": ["0", "1"], "1": ["1", "0"]}
    assert (record["cases"], record["tally"]) == ({"4 completed": 4}, {"2 0 0 representatives": 3})


def test_a_cluster_that_cannot_do_the_work_is_refused(cli, tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(clusters, "_PATIENCE_SECONDS", 0.5)
    cluster = distributed.LocalCluster(
        n_workers=0, threads_per_worker=1, host="127.0.0.1", dashboard_address=None, local_directory=tmp_path
    )
    with cluster, distributed.Client(cluster) as client:
        command = ["theorems", "--max-n", 1, "--scheduler", cluster.scheduler_address]
        assert "has no workers" in cli(*command).err
        cluster.scale(1)
        client.wait_for_workers(1)
        client.run(exec, "import matchproof; matchproof.__version__ = '9.9'", {})
        assert "has matchproof 9.9" in cli(*command).err
        client.run(exec, "import sys; sys.modules['matchproof'] = None", {})
        run = cli(*command)
        assert (run.status, "has no matchproof" in run.err) == (2, True)


@pytest.mark.skipif(sys.platform == "win32", reason="needs file locks")
def test_two_sweeps_cannot_share_a_file(cli, tmp_path):
    with open_journal(tmp_path / "sweep.jsonl", Reach(1)):
        assert "another sweep" in cli("theorems", "--results", "sweep.jsonl").err


@pytest.mark.parametrize(
    ("spoil", "statuses"),
    [
        (lambda text: text.replace('"1 0 0 minimum 0": 1', '"1 0 0 minimum 1": 1'), ["failed", "failed"]),
        (lambda text: text[: text.rindex('{"task"')], ["not checked", "failed"]),
        (lambda text: text.replace('"9": 1}', '"9": 2}'), ["passed", "failed", "failed"]),
    ],
)
def test_the_audit_rejects_edited_results(tmp_path, spoil, statuses):
    shutil.copy(COMMITTED.with_name("RESULTS.md"), tmp_path)
    (tmp_path / "sweep.jsonl").write_text(spoil(COMMITTED.read_text()))
    findings = audit_sweep(Folder(tmp_path), "sweep.jsonl", False)
    assert [next(findings).status for _ in statuses] == statuses


def test_every_kind_of_task_is_in_the_default_sweep():
    assert {task[0] for task in Reach(5).tasks()} == set(plan._KINDS)


def test_z3_survives_a_profiler_that_frees_its_objects_from_another_thread():
    script = """
import sys, threading, time
from matchproof.theorems.plan import Reach, run_task

tasks = [task for task in Reach(3).tasks() if task[0] in ("census", "theorem 7")]
worker = threading.Thread(target=lambda: print(len([run_task(task, None) for task in tasks]) == len(tasks)))
worker.start()
while worker.is_alive():
    frame, stack = sys._current_frames().get(worker.ident), []
    while frame:
        stack.append(frame)
        frame = frame.f_back
    time.sleep(0.002)
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (run.returncode, run.stdout) == (0, "True\n"), run.stderr
