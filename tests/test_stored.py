"""Files written by the release of version 1, which every later release must open whole."""

import shutil
import tarfile

import pytest
from oracles import ROOT, SIX

import matchproof

STORED = ROOT / "tests" / "stored"


@pytest.mark.parametrize("name", ["blacklists", "divorces"])
def test_certificates(name):
    assert matchproof.verify(STORED / f"{name}_v1.json").verified


def test_markets():
    assert matchproof.convert(STORED / "market_v1.json") == matchproof.convert(matchproof.generate_tight([2]))
    six = matchproof.load(SIX, target="receiver-optimal")
    assert matchproof.convert(STORED / "market_v1.csv") == matchproof.convert(six)


@pytest.mark.parametrize("name", ["run", "definition", "quotas", "check"])
def test_evidence(tmp_path, name):
    with tarfile.open(STORED / "evidence_v1.tar.gz") as archive:
        archive.extractall(tmp_path, filter="data")
    assert matchproof.replay(tmp_path / "evidence_v1" / name).verified


@pytest.mark.parametrize("name", ["sweep_v1.jsonl", "sweep_resumed_v1.jsonl"])
def test_sweeps(cli, tmp_path, name):
    path = shutil.copy(STORED / name, tmp_path / "sweep.jsonl")
    if name == "sweep_v1.jsonl":
        shutil.copy(STORED / "sweep_v1.md", tmp_path / "RESULTS.md")
    assert cli("replay", tmp_path, "--json").json["verified"]
    assert cli("theorems", "--max-n", 2, "--results", path).status == 0
    assert set((STORED / name).read_text().splitlines()[1:]) <= set(path.read_text().splitlines())
