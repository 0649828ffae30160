import hashlib
import json
import shutil
import sys
from dataclasses import replace
from pathlib import Path

import psutil
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import ROOT, SIX, SWAP

import matchproof
from matchproof.api import replaying, searching
from matchproof.verifier.evidence import export, lemma_scripts
from matchproof.verifier.evidence.checkers import Checkers
from matchproof.verifier.evidence.folders import compressed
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


@pytest.fixture(autouse=True)
def in_this_process(request, monkeypatch):
    """Starting a watched process costs more than a small replay, so only the tests about it do."""
    if "time_limit" not in request.node.name and "missing_tool" not in request.node.name:
        for module in (replaying, searching):
            monkeypatch.setattr(module, "isolated", lambda work, arguments, *_: (item for item in work(*arguments)))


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
        ({"version": 3, "level": "run"}, 2),
        ({"version": 2, "level": "run"}, 1),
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
        Checkers().smtlib("", "(set-logic QF_UF)\n(set-info :status unsat)\n(check-sat)\n", False, {}).status
        == "failed"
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
    findings = [lemma_scripts.ask_z3("", script, Checkers()) for script in lemma_scripts.scripts_of(lemma)]
    assert [finding.detail for finding in findings] == ["unsat", "sat", "sat"]


def test_contradictory_hypotheses_are_noticed():
    vacuous = replace(LEMMAS[3], hypotheses={**LEMMAS[3].hypotheses, "absurd": "(P noM noW noW)"})
    assert lemma_scripts.ask_z3("", lemma_scripts.scripts_of(vacuous)[1], Checkers()).status == "failed"


def failures(run):
    return [(Path(f["subject"]).name, f["checker"]) for f in run.json["findings"] if f["status"] == "failed"]


def test_an_edited_or_extra_lemma_is_rejected(cli, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "cvc5", None)  # The genuine lemmas are solved by another test.
    matchproof.unpack(ROOT / "proofs" / "lemmas", folder := tmp_path / "lemmas")
    (folder / "top-is-free.proof.smt2").write_text("(assert false)(check-sat)")
    (folder / "all-are-unique.proof.smt2").write_text("(check-sat)")
    assert failures(cli("replay", folder, "--json")) == [
        ("top-is-free.proof.smt2", "rebuild"),
        ("all-are-unique.proof.smt2", "inventory"),
    ]


literals = st.integers(-5, 5).filter(bool)


@given(st.lists(st.lists(literals, min_size=1, max_size=3), max_size=8), st.data())
def test_no_proof_refutes_a_satisfiable_formula(clauses, data):
    true = [data.draw(st.sampled_from([n, -n])) for n in range(1, 6)]
    clauses = [[true[0]], *(clause for clause in clauses if set(clause) & set(true))]
    dimacs = f"p cnf 5 {len(clauses)}\n" + "".join(f"{' '.join(map(str, clause))} 0\n" for clause in clauses)
    steps = data.draw(
        st.lists(st.tuples(st.sampled_from(["", "d "]), st.lists(st.integers(-6, 6).filter(bool), max_size=2)))
    )
    drawn = "".join(f"{kind}{' '.join(map(str, clause))} 0\n" for kind, clause in steps)
    for proof in (drawn + "0\n", f"6 {-true[0]} 0\nd 6 {-true[0]} 0\n-6 0\n0\n"):
        assert Checkers().refutation("", dimacs, proof).status == "failed"


def test_the_four_lines_that_fool_a_rat_check_are_rejected(cli, folder):
    fresh = int((folder / "smaller.cnf").read_text().split()[2]) + 1
    (folder / "smaller.drat").write_text(f"{fresh} -1 0\nd {fresh} -1 0\n-{fresh} 0\n0\n")
    assert failures(cli("replay", folder, "--json")) == [("smaller.drat", "dratify")]


@pytest.mark.parametrize(
    ("name", "checker"),
    [
        ("smaller.variables.json", "rebuild"),
        ("target.drat", "inventory"),
        ("bonus.cnf", "inventory"),
        ("RESULTS.md", "inventory"),
        ("smaller.drat.xz", "dratify"),
        ("old claim.json", "inventory"),
    ],
)
def test_every_evidence_file_is_accounted_for(cli, folder, name, checker):
    (folder / name).write_text((folder / "claim.json").read_text())
    (folder / "notes.txt").write_text("mine")
    run = cli("replay", folder, "--json")
    assert (run.status, failures(run), run.json["other_files"]) == (1, [(name, checker)], [str(folder / "notes.txt")])


def test_a_certificate_among_the_evidence_is_verified(cli, write):
    cli("force", write("m.json", SWAP), "-o", "cert.json")
    assert cli("replay", ".").status == 0
    write("cert.json", {**json.loads(Path("cert.json").read_text()), "total": 0})
    assert failures(cli("replay", ".", "--json")) == [("cert.json", "verify")]


DISGUISES = {
    "as it is": lambda text: text,
    "escaped": lambda text: text.replace('"format": "matchproof', '"\\u0066ormat": "\\u006datchproof'),
    "utf-16": lambda text: text.encode("utf-16"),
    "cut short": lambda text: text[:100],
    "cut before its format": lambda text: text[:5],
    "emptied": lambda text: "",
    "beheaded": lambda text: text[1:],
    "wrapped": lambda text: f"[{text}]",
    "misspelt key": lambda text: text.replace('"format"', '"formt"'),
    "misspelt format": lambda text: text.replace("-certificate", "-certifcate"),
}


@pytest.mark.parametrize(
    ("name", "disguise", "status"),
    [
        *((name, "as it is", 1) for name in ("cert.txt", "cert", ".cert.json", ".old/a/cert", "__pycache__/cert")),
        *((name, disguise, 1) for name in ("cert.json", ".cert") for disguise in ("escaped", "utf-16")),
        *((name, "cut short", 2) for name in ("cert.json", "cert.txt", ".cert", ".old/cert")),
        *((name, disguise, 3) for name in ("cert.txt", ".cert") for disguise in ("beheaded", "wrapped")),
        *(("cert.json", disguise, 3) for disguise in ("cut before its format", "emptied", "misspelt key")),
        ("cert.json", "misspelt format", 1),
    ],
)
def test_no_disguise_gets_a_false_certificate_verified(cli, write, tmp_path, name, disguise, status):
    matchproof.force(SWAP, engine="direct").save(true := tmp_path / "true.json")
    (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
    write(name, DISGUISES[disguise](json.dumps({**json.loads(true.read_text()), "total": 0})))
    run = cli("replay", ".")
    assert (run.status, "Verified" in run.out, name in run.out + run.err) == (status, False, True)


def test_what_usually_lies_beside_a_certificate_is_no_obstacle(cli, write, tmp_path):
    cli("force", write("m.json", SWAP), "-o", "cert.txt")
    assert cli("report", "cert.txt", "-o", "page.html").status == 0
    (tmp_path / ".git").mkdir()
    write(".git/packed.xz", b"\0"), write("._cert.json", b"\0\5\26\7"), write("notes.txt", "{ mine")
    run = cli("replay", ".", "--strict", "--json")
    assert (run.status, run.json["other_files"]) == (0, ["m.json", "notes.txt", "page.html"])


@pytest.mark.parametrize(
    ("name", "part", "status"), [("proofs", "tight", 3), ("copy", "optimum.md", 3), ("proofs", "mine", 0)]
)
def test_the_projects_proofs_need_their_theory(cli, tmp_path, name, part, status):
    (folder := tmp_path / name).mkdir()
    (folder / part).touch()
    matchproof.force(SWAP, engine="direct").save(folder / "cert.json")
    run = cli("replay", name)
    assert (run.status, "the Coq theory is missing" in run.out) == (status, status == 3)


def test_a_claim_names_its_market_and_must_be_what_it_is_filed_as(cli, originals, tmp_path):
    shutil.copytree(originals / "2", tmp_path / "tight" / "2")
    cli("generate", "tight", "--sizes", 2, "-o", "market.json")
    digest = hashlib.sha256((tmp_path / "market.json").read_bytes()).hexdigest()[:16]
    run = cli("replay", "tight")
    assert (run.status, f"3 proposers and 3 receivers whose SHA-256 starts {digest}," in run.out) == (0, True)
    for name in ("6", "1-1"):
        shutil.copytree(originals / "2", tmp_path / "tight" / name)
    assert failures(cli("replay", "tight", "--json")) == [("1-1", "filing"), ("6", "filing")]


def test_packed_evidence_unpacks_to_what_emit_writes(cli, folder, tmp_path):
    files = {path.name: path.read_text("utf-8") for path in folder.iterdir()}
    export.write_evidence(export.packed(files), small := tmp_path / "packed")
    assert {path.name for path in small.iterdir()} == {"claim.json", "other.drat.xz", "smaller.drat.xz"}
    assert (cli("replay", small).status, cli("unpack", small, "-o", "plain").status) == (0, 0)
    assert {path.name: path.read_text("utf-8") for path in (tmp_path / "plain").iterdir()} == files
    assert cli("unpack", small, "-o", "plain").status == 2
    (small / "smaller.drat.xz").write_bytes(compressed("0\n"))
    assert failures(cli("replay", small, "--json")) == [("smaller.drat.xz", "dratify")]
    (small / "smaller.drat.xz").unlink()
    assert (cli("replay", small).status, cli("unpack", small, "-o", "other").status) == (1, 2)


def test_a_time_limit_leaves_the_rest_not_checked(cli):
    before = psutil.Process().children()
    run = cli("replay", ROOT / "proofs", "--timeout", 0.5, "--json")
    assert (run.status, run.json["verified"], psutil.Process().children()) == (3, None, before)
    assert run.json["findings"][-1]["status"] == "not checked"


def test_the_committed_proofs_are_small_and_hold_nothing_that_can_be_rebuilt():
    files = [path for path in (ROOT / "proofs").rglob("*") if path.is_file()]
    assert sum(path.stat().st_size for path in files) < 10_000_000
    assert not [path for path in files if path.name.endswith((".cnf", ".smt2", ".drat", ".variables.json"))]
    assert {str(size) for size in range(1, 16)} <= {path.name for path in (ROOT / "proofs" / "tight").iterdir()}
