"""What surrounds the checker: its sources, its build, and the reading of its answer. Nothing here builds it."""

import os
import re
import shutil
import sys
import tomllib
from fnmatch import fnmatch
from pathlib import Path

import pytest
from oracles import ROOT

from matchproof.market.errors import InputError, UndecidedError
from matchproof.verifier.evidence.folders import Folder
from matchproof.verifier.extracted import running, shipped
from matchproof.verifier.extracted.engine import judge, judgement_of
from matchproof.verifier.extracted.rechecking import replay_checker
from matchproof.verifier.sat.deadline import Deadline

needs_coq = pytest.mark.skipif(
    not ((shutil.which("coqc") and shutil.which("ocamlopt")) or os.environ.get("MATCHPROOF_REQUIRE_COQ")),
    reason="Coq is not installed",
)
PROVED = "Theorem sound : True. Proof. exact I. Qed. Print Assumptions sound."
ASSUMED = "Axiom sound : False. Print Assumptions sound."


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def stand_in(monkeypatch):
    """Sources that take a moment to build."""

    def use(theorem, driver='print_string "malformed\\nproblem: none\\n"; exit 2'):
        extraction = 'Require Import Extraction. Extraction "extracted.ml" negb.'
        sources = {shipped.THEOREM: theorem, shipped.EXTRACTION: extraction, shipped.DRIVER: driver}
        monkeypatch.setattr(shipped, "BORROWED", ())
        monkeypatch.setattr(shipped, "read_sources", lambda folder: (sources, []))

    return use


def test_the_digests_cover_every_source_and_the_wheel_carries_them():
    names = set(shipped.own_sources())
    assert names == Folder(shipped.SOURCES).names
    data = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]["setuptools"]["package-data"]
    patterns = data["matchproof.verifier.extracted.sources"]
    assert all(any(fnmatch(name, pattern) for pattern in patterns) for name in names)


def test_make_compiles_the_same_files_in_the_same_order():
    sources = shipped.own_sources()
    borrowed, own = re.findall(r"^(?:BORROWED|OWN) = (.*)", sources["Makefile"].replace("\\\n", ""), re.MULTILINE)
    assert tuple(f"{name}.v" for name in borrowed.split()) == shipped.BORROWED
    assert [*(f"{name}.v" for name in own.split()), shipped.THEOREM, shipped.EXTRACTION] == list(sources)[:-2]


def test_nothing_is_assumed_or_replaced_by_unproved_code():
    text = "".join(text for name, text in shipped.own_sources().items() if name.endswith(".v"))
    assert not re.search(r"\b(Admitted|admit|Axiom|Parameter|Unset|Extract (Constant|Inlined|Inductive))\b", text)
    assert re.findall(r"Extr[A-Z]\w+", text) == ["ExtrOcamlBasic"]


@pytest.mark.parametrize(("present", "missing"), [((), "Coq"), (("coqc",), "ocamlopt")])
def test_it_says_what_to_install(present, missing, monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda name: name if name in present else None)
    with pytest.raises(UndecidedError, match=f"built with {missing}, which was not found.*apt install coq"):
        judge(b"{}", Deadline())


def test_a_missing_certificate_is_named_before_anything_is_built(tmp_path, cache):
    with pytest.raises(InputError, match=r"absent\.json: cannot be read"):
        judge(tmp_path / "absent.json", Deadline())
    assert not cache.exists()


def test_a_changed_source_is_neither_built_nor_replayed(tmp_path, monkeypatch):
    copy = shutil.copytree(shipped.SOURCES, tmp_path / "checker", ignore=shutil.ignore_patterns("build"))
    (copy / "driver.ml").write_text("exit 0")
    (copy / "Grammar.v").unlink()
    findings = list(replay_checker(folder := Folder(copy), tmp_path))
    assert {(Path(f.subject).name, f.status) for f in findings} == {("driver.ml", "failed"), ("Grammar.v", "failed")}
    assert not folder.unread
    monkeypatch.setattr(shipped, "SOURCES", copy)
    with pytest.raises(UndecidedError, match=r"Grammar\.v is changed or missing"):
        shipped.own_sources()


@needs_coq
@pytest.mark.parametrize(
    ("sources", "words"),
    [((ASSUMED,), "free of assumptions"), (("Nonsense.",), "does not compile with"), ((PROVED, "("), "ocamlopt stop")],
)
def test_a_failed_build_leaves_no_program(sources, words, stand_in, cache):
    stand_in(*sources)
    with pytest.raises(UndecidedError, match=words):
        judge(b"{}", Deadline())
    assert not list(cache.glob("matchproof/*/*"))


@needs_coq
def test_it_works_where_there_can_be_no_cache(stand_in, cache):
    stand_in(PROVED)
    cache.touch()
    assert judge(b"{}", Deadline()).problems == ["none"]


@needs_coq
@pytest.mark.parametrize(
    ("theorem", "statuses"),
    [(PROVED, ["passed"] * 3), (ASSUMED, ["passed", "failed", "passed"]), ("Nonsense.", ["not checked"])],
)
def test_replay_proves_it_afresh(theorem, statuses, stand_in, tmp_path):
    stand_in(theorem)
    assert not list(replay_checker(Folder(tmp_path), tmp_path))
    assert [finding.status for finding in replay_checker(Folder(shipped.SOURCES), tmp_path)] == statuses


@pytest.mark.parametrize(
    ("status", "printed"),
    [
        (0, ""),
        (0, "verified\n"),
        (0, "false\nclaim: c\nproblem: p\n"),
        (0, "verified\nclaim: c\nproblem: p\n"),
        (1, "verified\nclaim: c\n"),
        (2, "Fatal error: exception Not_found\n"),
        (-9, "verified\nclaim: c\n"),
    ],
)
def test_a_status_without_its_words_is_undecided(status, printed):
    with pytest.raises(UndecidedError, match="no answer"):
        judgement_of(status, printed)


def test_a_program_that_never_ends_or_cannot_start_is_undecided(tmp_path):
    with pytest.raises(UndecidedError, match="time"):
        running.run(Path(sys.executable), ["-c", "import time; time.sleep(600)"], tmp_path, Deadline(0.2))
    with pytest.raises(UndecidedError, match="could not be run"):
        running.run(tmp_path / "absent", [], tmp_path, Deadline())
