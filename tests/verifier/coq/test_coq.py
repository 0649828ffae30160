"""One file, so that a worker that has compiled the theory goes on to use it."""

import json
import os
import random
import re
import shutil
import signal
import subprocess
import sys
import tarfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import product
from pathlib import Path

import processes
import psutil
import pytest
from oracles import ROOT, SIX, SWAP, explicit, random_market, stable_under

import matchproof
from matchproof.market.claims import BlacklistClaim
from matchproof.market.formats.certificates import load_certificate
from matchproof.market.lists import Lists
from matchproof.verifier.certificates import judge_blacklists
from matchproof.verifier.coq import printing, programs, rechecking, theory
from matchproof.verifier.sat.deadline import Deadline

needs_coq = pytest.mark.skipif(
    not (shutil.which("coqc") or os.environ.get("MATCHPROOF_REQUIRE_COQ")), reason="Coq is not installed"
)
needs_shell = pytest.mark.skipif(os.name != "posix", reason="the stand-in for coqc is a shell script")


@pytest.fixture(autouse=True)
def cache(tmp_path_factory, monkeypatch):
    """One cache for all the workers of this run, and never the user's own."""
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if os.environ.get("PYTEST_XDIST_WORKER") else base) / "coq-cache"
    monkeypatch.setenv("XDG_CACHE_HOME", str(folder))
    return folder


@pytest.fixture
def library(tmp_path):
    return theory.compiled(tmp_path, Deadline())


@pytest.fixture
def certificate(cli):
    assert cli("force", SIX, "--target", "receiver-optimal", "--engine", "direct", "-o", "cert.json").status == 0
    return json.loads(Path("cert.json").read_text())


@pytest.fixture
def released_theory(tmp_path):
    with tarfile.open(Path(__file__).with_name("theory_at_39a6411.tar.gz")) as archive:
        archive.extractall(tmp_path / "released", filter="data")
    return tmp_path / "released"


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    """Put first on the path a coqc that builds nothing, and runs the given commands on a claim."""

    def install(on_claim, on_diagnosis="exit 9"):
        (folder := tmp_path / "bin").mkdir()
        cases = f"*Claim.v) {on_claim};; *Diagnosis.v) {on_diagnosis};;"
        (folder / "coqc").write_text(f'#!/bin/sh\ncase "$*" in {cases} esac\n')
        (folder / "coqc").chmod(0o755)
        monkeypatch.setenv("PATH", f"{folder}{os.pathsep}{os.environ['PATH']}")
        monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))

    return install


def answers(texts, folder, library):
    """The list of booleans that each text prints, from one run of Coq."""
    batch = "".join(f"Module Case{number}.\n{text}End Case{number}.\n" for number, text in enumerate(texts))
    printed = programs.compile_text("Batch.v", batch, folder, library, Deadline())
    return [[word == "true" for word in re.findall("true|false", part)] for part in printed.split("=")[1:]]


@needs_coq
def test_a_true_certificate_is_proved_in_a_file_that_compiles_alone_and_replays(cli, write, library, tmp_path):
    names = {"a": "a *) Axiom no : False. (*", "b": 'b"\n\u202e'}
    hostile = json.dumps(SWAP)
    for name, text in names.items():
        hostile = hostile.replace(f'"{name}"', json.dumps(text))
    (folder := tmp_path / "out").mkdir()
    assert cli("force", write("market.json", hostile), "--engine", "direct", "-o", "out/cert.json").status == 0
    run = cli("verify", "out/cert.json", "--engine", "coq", "--emit", "out/claim.v", "--json")
    assert (run.status, run.json["verified"], run.json["checked_by"], run.json["minimal"]) == (0, True, "coq", True)
    text = (folder / "claim.v").read_text("ascii")
    assert "Theorem claim : certified the_market submitted target 1 1." in text
    assert "(* proposer a <U+002A><U+0029> Axiom no <U+003A> False. <U+0028><U+002A> *)" in text

    findings = matchproof.replay(folder).findings
    assert [(finding.checker, finding.status) for finding in findings] == [("verify", "passed"), ("coqc", "passed")]
    assert sorted(path.name for path in folder.iterdir()) == ["cert.json", "claim.v"]
    alone = subprocess.run(["coqc", "-Q", library, "Matchproof", "claim.v"], cwd=folder, capture_output=True, text=True)
    assert (alone.returncode, alone.stdout.strip()) == (0, "Closed under the global context")


@needs_coq
def test_a_false_certificate_is_rejected_with_its_faults(cli, write, certificate):
    run = cli("verify", write("forged.json", {**certificate, "blacklists": {}, "lower_bound": 4}), "--engine", "coq")
    assert run.status == 1
    assert run.out == (
        "Rejected: the blacklists do not total 3; the groups do not prove a lower bound of 4; "
        "the target is not the only stable matching under these lists.\nChecked by Coq.\n"
    )


@needs_coq
def test_stable_in_coq_is_stable_by_brute_force(tmp_path, library):
    rng, texts, expected = random.Random(1), [], []
    for _ in range(25):
        market = random_market(rng, 3, 3, capacities=(0, 1, 1, 1, 2))
        profile = explicit(market.receiver_lists.tolist(), len(market.proposers))
        claim = BlacklistClaim(market, market.matching, profile, Lists.of([]), 0, 0, "")
        lots = [-1, *range(len(market.receivers))]
        stable = stable_under(market, profile)
        expected.append([matching in stable for matching in product(lots, repeat=len(market.proposers))])
        options = "; ".join("None" if w < 0 else f"Some {w}" for w in lots)
        texts.append(
            printing.diagnosis_text(claim).partition("Eval")[0]
            + "Eval vm_compute in map (fun lots => Checker.check_stable the_market submitted"
            " (fun m => nth (N.to_nat m) lots None))"
            f" (Nat.iter {len(market.proposers)} (fun tails => flat_map (fun lot => map (cons lot) tails)"
            f" ([{options}] : list (option N))) [[]]).\n"
        )
    assert answers(texts, tmp_path, library) == expected
    assert any(sum(row) > 1 for row in expected)


def forgeries(claim, rng):
    count, receivers = len(claim.market.proposers), range(len(claim.market.receivers))
    rows = [claim.profile.list_of(w) for w in receivers]
    shuffled = explicit([rng.sample(row, len(row)) for row in rows], count)
    partners_first = [sorted(range(count), key=lambda m, w=w: (claim.target[m] != w, rng.random())) for w in receivers]
    yield replace(claim, profile=shuffled)
    yield replace(claim, profile=explicit(partners_first, count), total=0)
    yield replace(claim, groups=Lists.of([rng.sample(receivers, rng.randint(0, len(receivers)))]))
    yield replace(claim, **{rng.choice(["total", "lower_bound"]): claim.total + 1})


@needs_coq
def test_the_two_checkers_agree_on_true_and_forged_certificates(tmp_path, library):
    rng, claims = random.Random(2), []
    for number in range(16):
        market = random_market(rng, 4, 4, capacities=(1, 1, 2, 0) if number % 2 else (1,), balanced=number % 2 == 0)
        method = "paper" if number % 4 == 0 else "optimal"
        matchproof.force(market, method=method, engine="direct").save(tmp_path / "cert.json")
        claim = load_certificate(tmp_path / "cert.json")
        claims += [claim, *forgeries(claim, rng)]
    # Proposer-optimal and not unique, so only the down pointers can tell.
    swap = matchproof.load(SWAP)
    claims.append(BlacklistClaim(swap, swap.as_matching([1, 0]), explicit([[0, 1], [1, 0]], 2), Lists.of([]), 0, 0, ""))

    computed = answers(map(printing.diagnosis_text, claims), tmp_path, library)
    for claim, checks in zip(claims, computed, strict=True):
        judgement = judge_blacklists(claim, "direct")
        assert all(checks) == (not judgement.problems)
        assert (checks[2], checks[2] and checks[3]) == (judgement.verdict.stable, bool(judgement.verdict.unique))
    assert all(all(checks) for checks in computed[:-1:5])
    assert computed[-1] == [True, True, True, False, True, True, True]
    assert all(not all(column) for column in list(zip(*computed, strict=True))[2:])


@needs_coq
@pytest.mark.parametrize(
    ("source", "statuses"),
    [
        ("Theorem t : True. Proof. exact I. Qed.", ["passed", "passed", "passed"]),
        ("Theorem t : False. Proof. exact I. Qed.", ["not checked"]),
        ("Lemma gap : False. Admitted.\nTheorem t : False. Proof. exact gap. Qed.", ["passed", "failed"]),
        ("Axiom no : False.\nExample t : False. Proof. exact no. Qed.", ["passed", "failed"]),
        (
            "Unset Guard Checking.\nFixpoint f (n : nat) : False := f n.\nTheorem t : False. Proof. exact (f 0). Qed.",
            ["passed", "failed"],
        ),
    ],
)
def test_a_planted_gap_fails_the_audit(tmp_path, source, statuses):
    findings = rechecking.check_theory("planted", {"Planted.v": source}, tmp_path)
    assert [next(findings).status for _ in statuses] == statuses


@needs_coq
def test_coqchk_rejects_a_proof_about_a_definition_that_has_changed(tmp_path):
    proof = "Require Import Matchproof.Base.\nTheorem t : n = 0. Proof. reflexivity. Qed."
    findings = rechecking.check_theory("planted", {"Base.v": "Definition n := 0.", "Top.v": proof}, tmp_path)
    assert [next(findings).status, next(findings).status] == ["passed", "passed"]
    theory.build({"Base.v": "Definition n := 1."}, tmp_path, Deadline())
    assert [(finding.checker, finding.status) for finding in findings] == [("coqchk", "failed")]


def test_the_digests_are_those_of_the_whole_theory_in_its_order():
    folder = ROOT / "proofs" / "coq"
    files = [f"{name}.v" for name in theory.modules(theory.own_sources())]
    assert (folder / "_CoqProject").read_text().split() == ["-Q", ".", "Matchproof", *files]
    assert sorted(path.name for path in folder.glob("*.v")) == sorted(files)
    for name, text in theory.own_sources().items():
        assert text == (folder / name).read_text()
        assert not re.search(r"\b(Admitted|admit|Axiom|Parameter|Conjecture|Unset|FinFun)\b", text), name


def test_replay_fails_a_weakened_missing_or_extra_file(cli, tmp_path):
    folder = shutil.copytree(ROOT / "proofs" / "coq", tmp_path / "coq")
    spec = (folder / "Spec.v").read_text()
    (folder / "Spec.v").write_text(spec.replace("forall Q, forces Q mu ->", "forall Q, False ->"))
    (folder / "Runs.v").unlink()
    (folder / "More.v").write_text("Theorem t : True. Proof. exact I. Qed.\n")
    run = cli("replay", folder, "--json")
    found = {(Path(finding["subject"]).name, finding["status"]) for finding in run.json["findings"]}
    assert (run.status, found) == (1, {("Spec.v", "failed"), ("Runs.v", "failed"), ("More.v", "failed")})


@needs_coq
@pytest.mark.slow
def test_a_stored_copy_of_the_released_theory_replays_and_is_named(released_theory):
    findings = matchproof.replay(released_theory).findings
    assert [finding.status for finding in findings] == ["passed"] * 3
    assert all("earlier edition of the theory, of commit 39a6411" in finding.detail for finding in findings)


@pytest.mark.parametrize("name", ["Spec.v", "Finite.v", "LastSteps.v"])
def test_a_mixture_of_editions_fails(released_theory, name, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    shutil.copy(ROOT / "proofs" / "coq" / name, released_theory)
    assert [finding.status for finding in matchproof.replay(released_theory).findings].count("failed") == 1


def test_replay_names_only_the_damaged_files_of_a_released_theory(released_theory):
    (released_theory / "Spec.v").write_text("Definition forces := True.\n")
    (released_theory / "Runs.v").unlink()
    found = {(Path(finding.subject).name, finding.status) for finding in matchproof.replay(released_theory).findings}
    assert found == {("Spec.v", "failed"), ("Runs.v", "failed")}


def test_without_coq_the_file_is_written_and_nothing_passes(cli, certificate, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    run = cli("verify", "cert.json", "--engine", "coq", "--emit", "claim.v")
    assert (run.status, run.out) == (3, "")
    assert "install Coq" in run.err
    shutil.copytree(ROOT / "proofs" / "coq", "coq")
    Path("weaker.v").write_text(Path("claim.v").read_text().replace("target 3 3", "target 3 0"))
    statuses = {Path(finding.subject).name: finding.status for finding in matchproof.replay(".").findings}
    assert statuses == {"cert.json": "passed", "claim.v": "not checked", "coq": "not checked", "weaker.v": "failed"}


@needs_shell
@pytest.mark.parametrize(
    "behaviour",
    [
        ["kill -9 $$"],
        ["echo 'Error: Out of memory.'; exit 1", "echo '= [true;true;false;true;true;true;true] : list bool'"],
        ["echo 'Error: no.'; exit 1", "echo '= [true;true;true;true;true;true;true] : list bool'"],
        ["echo 'Error: no.'; exit 1", "echo 'Error: false'; exit 1"],
        ["echo 'Error: no.'; exit 1", "echo false"],
        ["echo 'Axioms: no : False'"],
        ["true"],
    ],
)
def test_a_crash_or_an_assumption_is_undecided(cli, certificate, stand_in, behaviour):
    stand_in(*behaviour)
    run = cli("verify", "cert.json", "--engine", "coq")
    assert (run.status, run.out) == (3, "")


def only_program(name, script, tmp_path, monkeypatch):
    (folder := tmp_path / "bin").mkdir()
    (folder / name).write_text(f"#!/bin/sh\n{script}\n")
    (folder / name).chmod(0o755)
    monkeypatch.setenv("PATH", str(folder))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))


@needs_shell
def test_rocq_alone_is_enough(tmp_path, monkeypatch):
    script = """case "$*" in
        "compile --version") echo "The Rocq Prover, version 9.1.0";;
        compile*Audit.v) echo "Closed under the global context";;
        compile*.v | "check -silent"*) ;;
        *) exit 9;;
    esac"""
    only_program("rocq", script, tmp_path, monkeypatch)
    findings = list(rechecking.check_theory("theory", theory.own_sources(), tmp_path))
    assert ([finding.status for finding in findings], "Rocq 9.1.0" in findings[0].detail) == (["passed"] * 3, True)


@needs_shell
def test_a_coq_that_cannot_compile_the_theory_is_named_and_rejects_nothing(cli, certificate, tmp_path, monkeypatch):
    script = 'case "$1" in --version) echo "The Coq Proof Assistant, version 8.9.1";; *) echo Error: no; exit 1;; esac'
    only_program("coqc", script, tmp_path, monkeypatch)
    for run in (cli("replay", ROOT / "proofs" / "coq"), cli("verify", "cert.json", "--engine", "coq")):
        assert (run.status, "does not compile with Coq 8.9.1" in run.out + run.err) == (3, True)


@needs_shell
@pytest.mark.parametrize(
    ("command", "name"),
    [
        (["-m", "matchproof", "verify", "cert.json", "--engine", "coq"], "SIGTERM"),
        (["-c", "import matchproof; matchproof.verify('cert.json', engine='coq')"], "SIGHUP"),
        (["-m", "matchproof", "replay", ROOT / "proofs" / "coq"], "SIGHUP"),
        (["-m", "matchproof", "replay", ROOT / "proofs" / "coq"], "SIGKILL"),
    ],
)
def test_coq_and_its_scratch_folders_end_with_the_program(certificate, tmp_path, monkeypatch, command, name):
    script = f'[ "$1" = --version ] || {{ {shutil.which("sleep")} 60 & : > "{tmp_path}/began"; wait; }}'
    only_program("coqc", script, tmp_path, monkeypatch)
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setenv("TMPDIR", str(scratch))
    previous = signal.signal(signal.SIGHUP, signal.SIG_DFL)  # The tests may be run under nohup.
    with subprocess.Popen([sys.executable, *command], stdout=subprocess.PIPE) as program:
        signal.signal(signal.SIGHUP, previous)
        assert processes.eventually((tmp_path / "began").exists)
        family = psutil.Process(program.pid).children(recursive=True)
        program.send_signal(number := getattr(signal, name))
        assert (program.communicate()[0], program.returncode, processes.all_end(family)) == (b"", -number, True)
    assert name == "SIGKILL" or not [*scratch.iterdir(), *tmp_path.glob("cache/matchproof/.*")]


@needs_shell
def test_a_time_limit_is_undecided_and_stops_coq(cli, certificate, stand_in):
    stand_in("exec sleep 60")
    before = psutil.Process().children()
    run = cli("verify", "cert.json", "--engine", "coq", "--timeout", 0.3)
    assert (run.status, psutil.Process().children()) == (3, before)
    assert "time limit of 0.3 s" in run.err


@needs_shell
def test_builds_at_once_leave_one_whole_copy_and_no_cache_is_needed(stand_in, tmp_path, monkeypatch, write):
    stand_in("true")
    with ThreadPoolExecutor(3) as pool:
        (library,) = set(pool.map(lambda _: theory.compiled(tmp_path, Deadline()), range(3)))
    assert list((tmp_path / "cache" / "matchproof").iterdir()) == [library]
    assert (library / "Examples.v").exists()
    monkeypatch.setenv("XDG_CACHE_HOME", str(write("a_file", "")))
    assert (theory.compiled(tmp_path, Deadline()) / "Examples.v").exists()


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (["cert.json", "--emit", "claim.v"], "needs --engine coq"),
        (["cert.json", "--engine", "coq", "--emit", "my-claim.v"], "Coq needs a name"),
        (["cert.json", "--engine", "coq", "--emit", "nowhere/claim.v"], "nowhere"),
        (["cert.v", "--engine", "coq", "--emit", "./cert.v"], "also reads that file"),
        (["negative.json", "--engine", "coq"], "negative.json, at 'lower_bound': the minimum"),
    ],
)
def test_bad_requests(cli, write, certificate, arguments, reason):
    write("cert.v", certificate)
    write("negative.json", {**certificate, "lower_bound": -1})
    run = cli("verify", *arguments)
    assert run.status == 2
    assert reason in run.err
    assert json.loads(Path("cert.v").read_text()) == certificate


@pytest.mark.parametrize("verb", ["divorces", "manipulate"])
def test_other_kinds_of_certificate_are_refused(cli, verb):
    assert cli(verb, SIX, "--target", "receiver-optimal", "-o", "cert.json").status == 0
    run = cli("verify", "cert.json", "--engine", "coq")
    assert run.status == 2
    assert 'only certificates of the kind "blacklists"' in run.err


@pytest.mark.parametrize(("proposers", "receivers"), [(printing.MOST_ON_A_SIDE + 1, 1), (600, 600)])
def test_a_market_past_the_limit_is_refused(cli, write, certificate, proposers, receivers):
    sides = {"proposers": {f"m{m}": [] for m in range(proposers)}, "receivers": [f"w{w}" for w in range(receivers)]}
    empty = {"matching": {}, "lists": {}, "blacklists": {}, "groups": [], "capacities": {}}
    run = cli("verify", write("large.json", {**certificate, **sides, **empty}), "--engine", "coq", "--emit", "large.v")
    assert (run.status, Path("large.v").exists()) == (2, False)
    assert "for Coq is over the limit" in run.err
