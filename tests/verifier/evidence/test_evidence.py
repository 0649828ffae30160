import json
import shutil
import sys
from dataclasses import replace

import pytest
from oracles import ROOT, SIX, SWAP

import matchproof
from matchproof.verifier.evidence import lemma_scripts
from matchproof.verifier.evidence.checkers import check_smtlib
from matchproof.verifier.evidence.lemmas import LEMMAS


@pytest.fixture(scope="module")
def originals(tmp_path_factory):
    folder = tmp_path_factory.mktemp("originals")
    for size in (2, 3):
        matchproof.search(matchproof.generate_tight([size]), level="definition", emit=folder / str(size))
    return folder


@pytest.fixture
def folder(originals, tmp_path):
    return shutil.copytree(originals / "3", tmp_path / "evidence")


def edit_claim(folder, **changes):
    path = folder / "claim.json"
    path.write_text(json.dumps({**json.loads(path.read_text()), **changes}))


@pytest.mark.parametrize(
    ("command", "status", "files"),
    [
        (["check", "swap.json"], 1, {"other.cnf", "other.smt2"}),
        (["check", "forced.json"], 0, {"other.cnf", "other.smt2", "other.drat"}),
        (["check", "swap.json", "--target", "empty.json"], 1, {"target.cnf", "target.drat"}),
        (["check", "seats.json"], 0, {"other.drat"}),
        (["search", "swap.json", "--level", "definition"], 0, {"other.drat", "smaller.drat", "smaller.smt2"}),
        (["search", SIX, "--target", "receiver-optimal"], 0, {"other.drat", "smaller.drat"}),
        (["search", "swap.json", "--at-most", 0], 1, {"smaller.drat"}),
        (["search", "swap.json", "--at-most", 1], 0, {"other.drat"}),
        (["search", "swap.json", "--max-longest", 0, "--level", "definition"], 1, {"smaller.drat"}),
    ],
)
def test_each_kind_of_answer_replays(cli, write, tmp_path, command, status, files):
    cli("force", write("swap.json", SWAP), "--lists", "forced.json")
    cli("generate", "random", "--size", 12, "--receivers", 4, "--capacity", 3, "-o", "random.json")
    cli("force", "random.json", "--lists", "seats.json")
    write("empty.json", {})
    assert cli(*command, "--emit", "out").status == status
    assert files <= {path.name for path in (tmp_path / "out").iterdir()}
    run = cli("replay", "out", "--json")
    assert (run.status, run.json["verified"]) == (0, True)


def test_names_stay_out_of_the_queries(tmp_path):
    name = "|) (assert false) ;é"
    matchproof.check({name: ["X"]}, {name: "X"}, receivers={"X": [name]}, emit=tmp_path / "out")
    assert not [path for path in (tmp_path / "out").glob("other.[cds]*") if "assert false" in path.read_text()]
    legend = json.loads((tmp_path / "out" / "other.variables.json").read_text("utf-8"))
    assert (legend["proposers"], legend["variables"]["2"]) == ({"m0": name}, "m0 gets w0 or better")


@pytest.mark.parametrize(
    "spoil",
    [
        lambda proof: "",
        lambda proof: "0\n",
        lambda proof: proof[: len(proof) // 2],
        lambda proof: proof.removesuffix("0\n"),
        lambda proof: "".join(proof.splitlines(True)[:5]) + "0\n",
        lambda proof: "not a proof\n0\n",
    ],
)
def test_a_truncated_or_empty_proof_is_rejected(cli, folder, spoil):
    (folder / "smaller.drat").write_text(spoil((folder / "smaller.drat").read_text()))
    run = cli("replay", folder)
    assert run.status == 1
    assert f"failed: {folder / 'smaller.drat'}" in run.out


@pytest.mark.parametrize("names", [["smaller.drat"], ["smaller.drat", "smaller.cnf"], ["smaller.smt2"], ["other.cnf"]])
def test_files_swapped_in_from_another_claim_are_rejected(cli, folder, originals, names):
    for name in names:
        shutil.copy(originals / "2" / name, folder / name)
    assert cli("replay", folder).status == 1


@pytest.mark.parametrize("name", ["smaller.drat", "smaller.cnf", "other.smt2", "claim.json"])
def test_a_missing_file_is_rejected(cli, folder, name):
    (folder / name).unlink()
    assert cli("replay", folder).status == 1


@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ({"minimum": 4}, 1),
        ({"minimum": None, "lists": None, "at_most": 3}, 1),
        ({"lists": None}, 1),
        ({"quotas": [[1, 0]]}, 1),
        ({"level": "run"}, 1),
        ({"rivals": [[0, 1, 2, 3]]}, 1),
        ({"rivals": []}, 1),
        ({"lists": {"r1": ["p1"], **{f"r{n}": ["p1", "p2", "p3", "p4"] for n in (2, 3, 4)}}}, 1),
        ({"version": 2}, 2),
        ({"rivals": [[0]]}, 2),
        ({"minimum": -1}, 2),
        ({"market": []}, 2),
    ],
)
def test_a_changed_claim_is_rejected(cli, folder, changes, status):
    edit_claim(folder, **changes)
    assert cli("replay", folder).status == status


@pytest.mark.parametrize(
    "changes",
    [{"other_matching": None}, {"stable": False}, {"other_matching": SWAP["matching"]}, {"other_matching": {}}],
)
def test_a_changed_verdict_of_check_is_rejected(cli, tmp_path, changes):
    matchproof.check(SWAP, emit=tmp_path / "out")
    edit_claim(tmp_path / "out", **changes)
    assert cli("replay", "out").status == 1


@pytest.mark.parametrize("tool", ["dratify", "cvc5"])
def test_a_missing_tool_is_not_checked(cli, folder, monkeypatch, tool):
    monkeypatch.setitem(sys.modules, tool, None)
    run = cli("replay", folder, "--json")
    assert (run.status, run.json["verified"]) == (3, None)
    assert {finding["checker"] for finding in run.json["findings"] if finding["status"] == "not checked"} == {tool}


def test_cvc5_can_contradict_a_claim():
    assert (
        check_smtlib("", "(set-logic QF_UF)\n(set-info :status unsat)\n(check-sat)\n", False, 60, {}).status == "failed"
    )


def test_emit_keeps_clear_of_other_files_and_replaces_its_own(cli, write, folder, tmp_path):
    market = write("swap.json", SWAP)
    assert cli("check", market, "--emit", tmp_path).status == 2
    assert cli("check", market, "--emit", "new", "--engine", "direct").status == 2
    assert cli("check", market, "--emit", folder).status == 1
    assert not list(folder.glob("smaller.*"))
    (tmp_path / "empty").mkdir()
    assert cli("replay", "empty").status == 2


@pytest.mark.parametrize("lemma", LEMMAS, ids=lambda lemma: lemma.name)
def test_each_lemma_is_proved_has_a_model_and_needs_its_key_hypothesis(lemma):
    findings = [lemma_scripts.ask_z3("", script, 100) for script in lemma_scripts.scripts_of(lemma)]
    assert [finding.detail for finding in findings] == ["unsat", "sat", "sat"]


def test_contradictory_hypotheses_are_noticed():
    vacuous = replace(LEMMAS[3], hypotheses={**LEMMAS[3].hypotheses, "absurd": "(P noM noW noW)"})
    assert lemma_scripts.ask_z3("", lemma_scripts.scripts_of(vacuous)[1], 100).status == "failed"


def test_an_edited_lemma_is_rejected(tmp_path):
    folder = shutil.copytree(ROOT / "proofs" / "lemmas", tmp_path / "lemmas")
    (folder / "top-is-free.proof.smt2").write_text("(assert false)(check-sat)")
    assert next(lemma_scripts.replay_lemmas(folder, 100)).status == "failed"


def test_the_committed_proofs_stay_under_five_megabytes():
    assert sum(path.stat().st_size for path in (ROOT / "proofs").rglob("*") if path.is_file()) < 5_000_000
