"""Workbooks and typed tables, and the round trip of every table of results."""

import json

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from oracles import ROOT

import matchproof
from matchproof.market import limits

FAULTS = ROOT / "tests" / "inputs" / "faults"
pytestmark = pytest.mark.filterwarnings("ignore::matchproof.InputWarning")


def test_a_formula_that_was_never_calculated_is_refused(cli):
    run = cli("convert", FAULTS / "formula-zero.xlsx")
    assert (run.status, "formula has no saved result" in run.err) == (2, True)


def test_escapes_are_decoded(cli):
    assert cli("convert", FAULTS / "line-breaks.xlsx").json["proposers"] == {"a": ["X", "Y"], "b": ["Y", "X"]}


@pytest.mark.parametrize("name", ["wide", "far-cell", "strict"])
def test_empty_cells_and_the_strict_dialect(cli, name):
    assert cli("convert", FAULTS / f"{name}.xlsx").json["proposers"]["b"] == ["Y", "X"]


NAMES = st.sampled_from(["1", "1.0", "'=x", "=x", "NA", "_x000D_", "a  b", "a b", "\uffff", "a\r\nb", "007", " a"])
NAMES |= st.text("'=,;\"\t\n\r .01aé#_\x01", min_size=1, max_size=4).filter(str.strip)


@settings(max_examples=60)
@example(["1", "1.0"], 0)
@given(st.lists(NAMES, min_size=1, max_size=4, unique=True), st.integers(0, 4))
def test_every_table_of_results_reads_back(tmp_path_factory, names, matched):
    lists = {name: names[place:] * (place < matched) for place, name in enumerate(names)}
    market = {"proposers": lists, "receivers": dict.fromkeys(names, names)}
    result = matchproof.solve(market)
    for suffix in ("csv", "tsv", "xlsx"):
        result.save(path := tmp_path_factory.getbasetemp() / f"results.{suffix}")
        assert matchproof.convert(matchproof.load(market, target=path))["matching"] == result.matching


@pytest.mark.parametrize("library", ["pandas", "polars", "pyarrow"])
def test_typed_tables_stay_typed(library):
    module = pytest.importorskip(library)
    frame = module.table if library == "pyarrow" else module.DataFrame

    def lists(data):
        return matchproof.convert(matchproof.load(frame(data)))["proposers"]

    named = {"student": ["a", "b"], "preferences": [["X, Inc", None, "Y"], ["Y"]]}
    assert lists(named) == {"a": ["X, Inc", "Y"], "b": ["Y"]}
    assert lists({"student": ["a", "a"], "school": ["X", "Y"], "score": [1.125, 900.0]}) == {"a": ["Y", "X"]}
    tied = frame({"student": ["a"], "preferences": [[["X", "Y"]]]})
    assert matchproof.audit(tied, {"a": "Y"}, receivers={"X": ["a"], "Y": ["a"]}).reachable


def test_too_many_cells_are_refused_before_they_are_read(cli, write, monkeypatch):
    monkeypatch.setattr(limits, "TABLE_CELLS", 5)
    assert "6 cells is over the limit" in cli("convert", write("m.csv", 'a,X,"Y,Z"\nb,Y,X\n')).err


def test_an_explanation_is_all_that_is_safe_to_hand_over(cli, write):
    market = {"proposers": {"Ann": ["X"], "Bob": ["X"]}, "receivers": {"X": ["Bob", "Ann"]}, "matching": {"Ann": "X"}}
    run = cli("audit", write("m.json", market), "--explain", "Ann", "--json")
    assert ("Bob" in json.dumps(run.json["explanation"]), "Bob" in run.out) == (False, True)


@pytest.mark.parametrize("name", ["two-sheets.ods", "two-sheets.xls"])
def test_other_kinds_of_workbook_are_read_and_refused_when_cut_short(cli, tmp_path, name):
    market = cli("convert", FAULTS / name).json
    assert market["proposers"] == {"Ann": ["X", "Y"], "Bo": ["Y"], "7": ["X", "Y"]}
    assert market["capacities"] == {"X": 2, "Y": 1}
    (tmp_path / name).write_bytes((FAULTS / name).read_bytes()[:900])
    cut = cli("convert", tmp_path / name, "--json")
    assert (cut.status, name in cut.json["error"]) == (2, True)
