"""The built checker's answers. MATCHPROOF_FUZZ_ROUNDS makes the comparison with the Python checker longer."""

import json
import os
import random
import shutil
import subprocess
from collections import Counter

import cases
import pytest
from forgeries import variants
from oracles import ROOT
from specimens import KINDS

import matchproof
from matchproof.market.errors import InputError, UndecidedError
from matchproof.market.progress import listening
from matchproof.verifier.extracted import building, shipped
from matchproof.verifier.extracted.engine import Status, judge
from matchproof.verifier.sat.deadline import Deadline

fcntl = pytest.importorskip("fcntl")
pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(
        not ((shutil.which("coqc") and shutil.which("ocamlopt")) or os.environ.get("MATCHPROOF_REQUIRE_COQ")),
        reason="Coq is not installed",
    ),
]


@pytest.fixture(scope="module", autouse=True)
def cache(tmp_path_factory):
    """One build for all the workers of this run, which leaves what Coq said and the progress that was shown."""
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if os.environ.get("PYTEST_XDIST_WORKER") else base) / "checker-cache"
    folder.mkdir(exist_ok=True)
    prove = building.prove

    def recorded(*arguments):
        (folder / "assumptions").write_text(printed := prove(*arguments))
        return printed

    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(folder))
        patch.setattr(building, "prove", recorded)
        with (folder / "progress").open("a") as log, listening(lambda *said: print(*said, file=log, flush=True)):
            fcntl.flock(log, fcntl.LOCK_EX)
            building.built(folder, Deadline())
        yield folder


def judged(document):
    return judge(document if isinstance(document, bytes) else json.dumps(document).encode(), Deadline())


def python_status(data, folder):
    (path := folder / "certificate.json").write_bytes(data)
    try:
        return Status.VERIFIED if matchproof.verify(path, engine="direct").verified else Status.FALSE
    except InputError:
        return Status.MALFORMED


def test_the_closing_theorem_assumes_nothing(cache):
    assert shipped.own_sources()[shipped.THEOREM].endswith("\nPrint Assumptions checker_is_sound.\n")
    assert (cache / "assumptions").read_text().strip() == "Closed under the global context"


def test_it_is_built_once_with_progress_and_then_needs_no_coq(cache, monkeypatch):
    steps = (cache / "progress").read_text().splitlines()
    assert len(steps) == len(set(steps)) > 30
    assert [path.name for path in cache.glob("matchproof/*/*")] == [building.PROGRAM]
    monkeypatch.setenv("PATH", "")
    assert judged(cases.FORCED).status is Status.VERIFIED


@pytest.mark.parametrize("words", cases.TRUE)
def test_a_true_certificate_is_verified_in_the_checkers_words(words, tmp_path):
    for document in cases.TRUE[words]:
        found = judged(document)
        assert (found.status, found.problems) == (Status.VERIFIED, [])
        assert words in found.claim
        assert found.minimal == (document.get("possible") or document.get("lower_bound") == 1)
        assert python_status(json.dumps(document).encode(), tmp_path) is Status.VERIFIED


@pytest.mark.parametrize(
    ("status", "words", "document"),
    [*((Status.FALSE, *case) for case in cases.FALSE), *((Status.MALFORMED, *case) for case in cases.MALFORMED)],
)
def test_each_check_refuses_something(status, words, document, tmp_path):
    found = judged(document)
    assert (found.status, found.minimal, found.claim is None) == (status, False, status is Status.MALFORMED)
    assert any(words in problem for problem in found.problems), found.problems
    assert python_status(json.dumps(document).encode(), tmp_path) is status


@pytest.mark.parametrize("number", range(len(cases.MISSPELLED)))
def test_bytes_that_spell_no_value_are_malformed(number, tmp_path):
    old, new, words = cases.MISSPELLED[number]
    found = judged(data := json.dumps(cases.FORCED).encode().replace(old, new))
    assert found.status is python_status(data, tmp_path) is Status.MALFORMED
    assert words in found.problems[0]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        *((("\ufeff" + json.dumps(cases.FORCED)).encode(f"utf-{form}"), "as UTF-16") for form in ("16-le", "16-be")),
        *((("\ufeff" + json.dumps(cases.FORCED)).encode(f"utf-{form}"), "UTF-32") for form in ("32-le", "32-be")),
        (cases.changed(cases.FORCED, tie_breaking={"rule": "single", "seed": -(10**200)}), "over 100 characters"),
        (cases.audited(cases.SEPARATE, "one_lottery", False, {"search": True}), "'one_lottery' rests on"),
    ],
    ids=range(6),
)
def test_what_is_not_covered_is_undecided_and_named(data, words, tmp_path):
    found = judged(data)
    assert found.status is Status.UNDECIDED
    assert words in found.problems[0]
    assert python_status(data if isinstance(data, bytes) else json.dumps(data).encode(), tmp_path) is Status.VERIFIED


def test_the_stored_certificates_are_taken_unchanged():
    stored = ROOT / "tests" / "stored"
    paths = [stored / "blacklists_v1.json", stored / "divorces_v1.json", *stored.glob("*/*.cert.json")]
    assert {judge(path, Deadline()).status for path in paths} == {Status.VERIFIED}


def test_sets_may_be_nested_deeply():
    """Each receiver's one suitor is the next one's partner, and the last ones are stuck without a lie."""
    names = [str(number) for number in range(3000)]
    document = cases.changed(
        cases.LIED,
        proposers={m: [names[i - 1], m] for i, m in enumerate(names)},
        receivers={w: [w, names[(i + 1) % len(names)]] for i, w in enumerate(names)},
        matching={m: m for m in names},
        liars=["0"],
        lists={"0": ["0"]},
        sets=[{"price": 0, "receivers": [w], "within": i + 1} for i, w in enumerate(names)],
    )
    document["sets"].append({"price": 2 * len(names) + 2, "receivers": []})
    assert judged(document).status is Status.VERIFIED
    document["sets"][-1]["price"] -= 1
    document["sets"][1500]["price"] += 1
    assert judged(document).problems == ["a receiver can leave some sets for less than their prices"]


def test_the_program_stands_alone(cache, tmp_path):
    def run(*arguments):
        done = subprocess.run([building.built(cache, Deadline()), *arguments], capture_output=True, text=True, env={})
        return done.returncode, done.stdout.splitlines()[0]

    (tmp_path / "empty").touch()
    assert run(ROOT / "tests" / "stored" / "blacklists_v1.json") == (0, "verified")
    assert run(tmp_path / "empty") == run(tmp_path / "absent") == run(tmp_path) == run() == (2, "malformed")


def test_the_command_prints_the_checkers_own_claim_and_has_the_usual_statuses(cli, write):
    def run(document, *more):
        return cli("verify", write("c.json", document), "--engine", "extracted", *more)

    assert run(cases.FORCED).out.startswith(f"Verified: {judged(cases.FORCED).claim}.")
    assert matchproof.verify(cases.FORCED, engine="extracted").minimal
    assert run(cases.changed(cases.FORCED, total=0)).status == 1
    assert run(cases.FORCED, "--against", write("m.json", {"proposers": {"q": ["Q"]}})).status == 1
    twice = run(json.dumps(cases.FORCED).replace('"total"', '"total": 0, "tot\\u0061l"'))
    assert (twice.status, "c.json: " in twice.err) == (2, True)
    assert run(cases.audited(cases.SEPARATE, "one_lottery", False, {"search": True})).status == 3


def test_a_deadline_that_has_passed_is_undecided():
    with pytest.raises(UndecidedError, match="time limit"):
        judge(json.dumps(cases.FORCED).encode(), Deadline(0))


@pytest.mark.parametrize("specimen", KINDS)
def test_it_agrees_with_the_python_checker(specimen, tmp_path):
    statuses, disagreements = Counter(), []
    for seed in range(int(os.environ.get("MATCHPROOF_FUZZ_ROUNDS", "40"))):
        rng = random.Random(seed)
        for data in variants(rng, specimen(rng), 5):
            found, expected = judged(data), python_status(data, tmp_path)
            statuses[found.status.name] += 1
            marked = data[:1] in b"\x00\xfe\xff" and found.status is Status.UNDECIDED
            if found.status is not expected and not marked:
                disagreements.append((seed, expected, found, data))
    print(specimen.__name__, dict(statuses))
    assert disagreements[:3] == []
    assert min(statuses[name] for name in ("VERIFIED", "FALSE", "MALFORMED")) >= 10
