"""The command `gains`, its files and its page."""

import csv
import json
import re
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from gain_oracle import Runs
from oracles import ROOT, SWAP

import matchproof
from matchproof.construct import exchanges, gains
from matchproof.market.progress import listening
from matchproof.report.gains import gains_section

FIVE = ROOT / "examples" / "five_couples.json"
CHEAPEST = gains.Finder.cheapest_gain
ODD = {
    "students": {"=1+1": ["Y", "<b>X"], "Lee, <i>": ["<b>X", "Y"]},
    "schools": {"<b>X": ["=1+1", "Lee, <i>"], "Y": ["Lee, <i>", "=1+1"], "007": []},
    "capacities": {"<b>X": 1, "Y": 1, "007": 2},
}


def test_the_summary_comes_first_and_the_status_says_whether_anybody_gains(cli, write):
    run = cli("gains", FIVE)
    assert run.status == 0
    assert run.out.startswith("4 of 5 receivers could gain by lying alone, 1 of them without dropping anyone.\n")
    run = cli("gains", write("m.json", SWAP), "--reorder-only")
    assert run.status == 1
    assert "No receiver can gain by any list that drops nobody." in run.out
    assert "No proposer can gain alone" in run.out


def test_the_json_keys_are_attributes_at_every_level(cli, write):
    path = write("m.json", {**SWAP, "receivers": {"X": [["a", "b"]], "Y": ["b", "a"]}})
    assert cli("gains", path).status == 2
    data, result = cli("gains", path, "--break-ties", "order", "--json").json, matchproof.load(path, break_ties="order")
    result = matchproof.gains(result)
    assert data.pop("gainers") == {w: vars(gain) for w, gain in result.gainers.items()} != {}
    assert data.pop("tie_breaking") == vars(result.tie_breaking)
    assert data == {key: getattr(result, key) for key in data}
    assert "likes equally" in result.assumes[-1]


def test_sentences_use_the_files_nouns_and_name_what_is_assumed(cli, write):
    path = write("m.json", ODD)
    text = "".join(cli("gains", path, *more).out for more in ([], *(["--explain", n] for n in ("Y", "007", "=1+1"))))
    assert not re.search(r"proposer|receiver|\b(he|she|him|his|her)\b", text)
    assert text.count("Trading one seat against another") == 4
    for sentence in (
        "Y cannot gain by dropping fewer students.",
        "007 cannot gain by any list.",
        "  No student can gain",
    ):
        assert sentence in text


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("--explain r9", 2, "'r9' is not a participant"),
        ("--certificate c.json", 2, "name that receiver with --explain"),
        ("--explain r1 --certificate m.json", 2, "also reads or writes that file"),
        ("--explain r4 --certificate c.json", 0, "c.json is not written"),
        ("-o t.txt", 2, "name the file .csv"),
        ("--timeout -1", 2, "from 0 up"),
        ("--timeout 0 -o t.csv", 3, "time limit"),
    ],
)
def test_what_cannot_be_done_is_said_and_writes_nothing(cli, write, tmp_path, arguments, status, message):
    run = cli("gains", write("m.json", FIVE.read_text()), *arguments.split())
    assert (run.status, message in run.err, bool(run.out)) == (status, True, status == 0)
    assert [path.name for path in tmp_path.iterdir()] == ["m.json"]


def test_the_receivers_lists_are_needed(cli, write):
    assert "m.json: gains needs the receivers' lists" in cli("gains", write("m.json", SWAP["proposers"])).err


@pytest.mark.parametrize("name", ["r1", "r2"])
def test_a_lie_is_a_certificate_that_verify_accepts(cli, tmp_path, name):
    gain = cli("gains", FIVE, "--explain", name, "--certificate", "c.json", "--json").json["gainers"][name]
    certificate = json.loads((tmp_path / "c.json").read_text())
    assert (certificate["lists"], certificate["dropped"]) == ({name: gain["report"]}, gain["dropped"])
    assert cli("verify", "c.json").status == 0
    with pytest.raises(matchproof.InputError, match="cannot gain"):
        matchproof.gains(FIVE).save_certificate("r4", tmp_path / "none.json")


def test_tables_have_a_row_for_each_receiver_and_names_stay_text(cli, write, tmp_path):
    assert [cli("gains", write("m.json", ODD), "-o", name).status for name in ("t.csv", "t.xlsx")] == [0, 0]
    rows = list(csv.DictReader((tmp_path / "t.csv").read_text("utf-8-sig").splitlines()))
    assert [(row["receiver"], row["can gain"]) for row in rows] == [("'<b>X", "yes"), ("Y", "yes"), ("'007", "no")]
    assert (rows[0]["dropped"], rows[0]["gets"], rows[0]["gives up"]) == ("1", "'=1+1", '\'"Lee, <i>"')
    book = openpyxl.load_workbook(tmp_path / "t.xlsx")
    assert (book["Gains"]["E2"].value, book["Gains"]["E2"].data_type) == ("=1+1", "s")
    assert book["About"]["A1"].value.startswith("2 of 3 schools could gain")
    assert cli("gains", "m.json", "--reorder-only", "-o", "t.tsv").status == 1
    assert '\t"can gain without dropping"\t' in (tmp_path / "t.tsv").read_text("utf-8")


def test_a_list_too_long_for_a_workbook_is_refused(tmp_path):
    result = matchproof.gains(json.loads(json.dumps(SWAP).replace('"a"', f'"{"a" * 40_000}"')))
    with pytest.raises(matchproof.TooLargeError, match=r"write a \.csv"):
        result.save(tmp_path / "t.xlsx")


def test_pages_keep_names_as_text(tmp_path):
    result = matchproof.gains(ODD)
    result.save_report(tmp_path / "page.html")
    page, part = (tmp_path / "page.html").read_text("utf-8"), gains_section(result._market, vars(result))
    for html in (page, part, result._repr_html_()):
        assert "&lt;b&gt;X" in html
        assert not re.search("<[bi]>", html)
    for html in (page, part):
        assert all(
            text in html for text in ("2 of 3 schools could gain", "one liar at a time", "X drops Lee, &lt;i&gt;")
        )


def test_progress_counts_the_receivers():
    heard = []
    with listening(lambda *state: heard.append(state[1:])):
        matchproof.gains(FIVE)
    assert heard[-5:] == [(done, 5) for done in range(5)]


def spoiling(change):
    return lambda *given: change(found) if (found := CHEAPEST(*given)).report is not None else found


@pytest.mark.parametrize(
    ("owner", "name", "fault", "options"),
    [
        (gains.Finder, "cheapest_gain", spoiling(lambda found: replace(found, report=None)), []),
        (gains.Finder, "cheapest_gain", spoiling(lambda found: replace(found, report=None)), ["--reorder-only"]),
        (gains.Finder, "cheapest_gain", spoiling(lambda found: replace(found, report=found.report[::-1])), []),
        (gains.Finder, "cheapest_gain", spoiling(lambda found: replace(found, report=found.report[:-1])), []),
        (gains.Finder, "cheapest_gain", spoiling(lambda found: replace(found, report=np.append(found.report, 9))), []),
        (gains.Finder, "cheapest_gain", spoiling(lambda found: replace(found, moves={})), []),
        (gains.Finder, "cheapest_gain", lambda self, w, _, tick: CHEAPEST(self, w, False, tick), ["--reorder-only"]),
        (exchanges.Exchanges, "_paths", lambda self, _: {}, []),
        (exchanges.Exchanges, "_paths", lambda self, _: {self._liar: -1}, []),
    ],
)
def test_a_fault_in_construct_is_caught(cli, monkeypatch, owner, name, fault, options):
    monkeypatch.setattr(owner, name, fault)
    run = cli("gains", FIVE, *options)
    assert (run.status, run.out, "the verifier rejects" in run.err) == (4, "", True)


def test_the_lies_in_a_real_market_work_when_run_from_the_start(shared):
    market = matchproof.load(shared / "markets" / "wpi_2017.json")
    runs, gainers = Runs(market), matchproof.gains(market).gainers
    assert gainers
    for name, gain in gainers.items():
        w = market.receivers.number(name)
        assert runs.gains(w, runs.outcome(w, market.proposers.numbers(gain.report)))
