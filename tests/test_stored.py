"""Files written by each release, which every later release must open whole."""

import json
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


@pytest.mark.parametrize("path", sorted(STORED.glob("at_*/*.cert.json")), ids=lambda p: f"{p.parent.name}/{p.name}")
def test_each_kind_of_certificate_of_each_release(path):
    assert matchproof.verify(path).verified


@pytest.mark.parametrize("release", ["at_b9ba0f1", "at_39a6411"])
def test_markets_with_odd_names(release):
    expected = json.loads((STORED / release / "odd_names.market.json").read_text("utf-8"))
    assert matchproof.convert(STORED / release / "odd_names.market.json") == expected
    del expected["tie_breaking"]  # A table does not record it.
    assert matchproof.convert(STORED / release / "odd_names.market.csv") == expected


@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx"])
def test_tables_of_results(suffix):
    market = STORED / "at_39a6411" / "odd_names.market.json"
    read = matchproof.load(market, target=market.with_name(f"odd_names.result.{suffix}"))
    assert matchproof.convert(read) == matchproof.convert(market)


def test_version_2_of_evidence_and_sweeps(tmp_path):
    with tarfile.open(STORED / "evidence_v2.tar.gz") as archive:
        archive.extractall(tmp_path, filter="data")
    shutil.copy(STORED / "at_39a6411" / "sweep_v2.jsonl", tmp_path)
    assert matchproof.replay(tmp_path).verified


def test_version_3_of_evidence(tmp_path):
    with tarfile.open(STORED / "evidence_v3.tar.gz") as archive:
        archive.extractall(tmp_path, filter="data")
    assert matchproof.replay(tmp_path).verified


def test_version_1_of_readings():
    expected = json.loads((STORED / "reading_v1" / "market.json").read_text("utf-8"))
    assert matchproof.convert(STORED / "reading_v1" / "reading.toml") == expected
