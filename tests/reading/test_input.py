"""The JSON and YAML forms, Python data, and what is said about bad input."""

import json

import numpy as np
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from oracles import SWAP, markets

import matchproof
from matchproof.market import limits
from matchproof.market.formats.markets import market_document
from matchproof.market.formats.saving import write_atomically


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ({**SWAP, "proposers": {"a": ["Y", "x"], "b": []}}, ["'a'", "'x' is not a receiver", "did you mean 'X'"]),
        ({**SWAP, "receivers": {"X": ["a", "c"], "Y": []}}, ["'X'", "'c' is not a proposer"]),
        ({"proposers": {"a": ["Nroth"]}, "receivers": ["North"]}, ["did you mean 'North'"]),
        ({**SWAP, "proposers": {"a": ["X", "Y", "X"], "b": []}}, ["'a' lists 'X' twice", "--repeats"]),
        ('{"proposers": {"a": [],\n"a": ["X"]}}', ["'a' is given twice", "line 1, 2"]),
        ({**SWAP, "capacites": {}}, ["'capacites'", "did you mean 'capacities'"]),
        ({**SWAP, "men": {}}, ["'men'", "second time"]),
        ({**SWAP, "matching": {"a": "X", "b": "X"}}, ["'X' is over-full"]),
        ({**SWAP, "capacities": {"X": 0}}, ["'X' is over-full"]),
        ({**SWAP, "matching": {"c": "X"}}, ["'c' is not a proposer"]),
        ({**SWAP, "matching": {"X": ["a"], "Y": ["a"]}}, ["'a' is matched twice"]),
        ({**SWAP, "proposers": {"a": ["Y"], "b": ["Y"]}}, ["'a' with 'X'", "does not list"]),
        *(({**SWAP, "capacities": {"X": bad}}, ["'X'", "whole number"]) for bad in (-1, 1.5, True, "2", None, 10**30)),
        ({**SWAP, "capacities": {"Z": 1}}, ["'Z' is not a receiver"]),
        ({**SWAP, "receivers": ["X", "Y", "X"]}, ["'X' is given twice"]),
        ({"proposers": {"a": "XY"}}, ["'a'", "list of names is needed"]),
        ({"proposers": {"a": [1, True]}, "receivers": [1]}, ["True is not a name"]),
        ({"proposers": {"a": [None]}}, ["None is not a name"]),
        ({"proposers": {"a": [["X", "Y"]]}}, ["'X' and 'Y' are tied", "--break-ties"]),
        ({"proposers": {"": []}}, ["blank"]),
        ({"proposers": {"a": ["X"]}}, ["--target"]),
        ({"receivers": {}}, ["'proposers' is missing"]),
        ([], ["not a list"]),
        ('{"proposers": {"a": ["X",]}}', ["line 1, column"]),
        ("", ["empty"]),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", ["text"]),
        pytest.param("[" * 100_000, ["nested deeper"], id="deep"),
        pytest.param('{"proposers": ' + "9" * 5000 + "}", ["digits"], id="long number"),
    ],
)
def test_bad_input_names_the_file_the_place_and_the_cause(cli, write, content, words):
    run = cli("force", write("market.json", content))
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert [word for word in ["market.json", *words] if word not in run.err] == []


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("proposers:\n  a: [X]\n  a: [Y]\n", "line 3: the key 'a' is given twice"),
        ("proposers: {a: [X}\n", "line 1: not YAML"),
        ("proposers: {}\n---\nproposers: {}\n", "2 YAML documents"),
        ("proposers: &p {a: *p}\n", "refers to nothing"),
        ("proposers: " + "[" * 50 + "]" * 50, "nested deeper"),
        pytest.param(
            "a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n},' * 9}]\n" for n in range(12)),
            "over the limit",
            id="bomb",
        ),
    ],
)
def test_bad_yaml(cli, write, content, words):
    run = cli("convert", write("market.yaml", content))
    assert run.status == 2
    assert words in run.err


json_values = st.recursive(
    st.none() | st.booleans() | st.integers(-2, 3) | st.floats() | st.sampled_from(["a", "b", "X", "Y", ""]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["a", "b", "X", "Y", "1"]), inner),
    max_leaves=8,
)


@given(st.dictionaries(st.sampled_from([*SWAP, "capacities", "tie_breaking"]), json_values, min_size=1, max_size=2))
def test_any_json_is_a_market_or_an_input_error(changes):
    try:
        assert matchproof.force({**SWAP, **changes}, engine="direct").verified
    except matchproof.InputError as error:
        assert str(error)


def test_yaml_names_stay_as_typed(cli, write):
    text = "men:\n  No: [007, 1.10, null]\n  off: &same [7]\n  1e3: *same\n  x:\nwomen: [007, 7, 1.10, null]\n"
    read = cli("convert", write("market.yml", text + "capacities: {7: 2}\nmatching: {No: 007, off: ~}\n")).json
    assert read["proposers"] == {"No": ["007", "1.10", "null"], "off": ["7"], "1e3": ["7"], "x": []}
    assert (read["capacities"]["7"], read["matching"]) == (2, {"No": "007", "off": None, "1e3": None, "x": None})


@pytest.mark.parametrize(
    "sides", [("men", "women"), ("residents", "hospitals"), ("students", "schools"), ("suitors", "reviewers")]
)
def test_other_names_for_the_sides_and_mixed_ids(cli, write, sides):
    document = dict(zip(sides, ({"1": [2, "3"]}, {"2": ["1"], "3": [1]}), strict=True))
    expected = {"proposers": {"1": ["2", "3"]}, "receivers": {"2": ["1"], "3": ["1"]}}
    assert cli("convert", write("m.json", document)).json == expected
    assert cli("convert", write("m.yaml", yaml.safe_dump(document))).json == expected


def test_a_json_file_for_each_side(cli, write):
    files = {key: write(f"{key}.json", part) for key, part in SWAP.items()}
    assert (
        cli("convert", files["proposers"], "--receivers", files["receivers"], "--target", files["matching"]).json
        == SWAP
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "cp1252"])
def test_encodings(cli, write, encoding):
    run = cli("convert", write("m.json", '{"proposers": {"é": ["X"]}}'.encode(encoding)))
    assert run.json["proposers"] == {"é": ["X"]}
    assert ("--encoding" in run.err) == (encoding == "cp1252")


def test_a_named_encoding(cli, write):
    path = write("m.json", '{"proposers": {"ж": []}}'.encode("cp1251"))
    assert cli("convert", path, "--encoding", "cp1251").json["proposers"] == {"ж": []}
    assert cli("convert", path, "--encoding", "nonesuch").status == 2


def test_ties_are_broken_as_told_and_the_certificate_says_how(cli, write, tmp_path):
    tie = [f"w{number}" for number in range(8)]
    path = write("ties.json", {"proposers": {"a": [tie, "z"], "b": [tie]}, "matching": {"a": "z"}})

    def lists(*options):
        read = cli("convert", path, "--break-ties", *options).json["proposers"]
        assert read["a"].pop() == "z"
        return read["a"], read["b"]

    assert lists("order") == (tie, tie)
    single, multiple = lists("single", "--seed", 1), lists("multiple", "--seed", 1)
    assert single[0] == single[1] != tie
    assert multiple[0] != multiple[1]
    assert single == lists("single", "--seed", 1) != lists("single", "--seed", 2)
    cli("convert", path, "--break-ties", "multiple", "--seed", 5, "-o", "strict.json")
    assert cli("force", "strict.json", "-o", "cert.json").status == 0
    assert json.loads((tmp_path / "cert.json").read_text())["tie_breaking"] == {"rule": "multiple", "seed": 5}


def test_receivers_who_differ_only_in_case_get_a_note(cli, write):
    assert (
        "did you mean 'North'" in cli("convert", write("m.json", {"proposers": {"a": ["North"], "b": ["north"]}})).err
    )


def test_a_likely_typo_among_undeclared_receivers_gets_a_note(cli, write):
    lists = {"a": ["Harbour"], "b": ["Harbour"], "c": ["Harbuor"]}
    assert "did you mean 'Harbour'" in cli("convert", write("m.json", {"proposers": lists})).err


def test_stray_spaces_and_decomposed_accents_name_the_same_participant(cli, write):
    run = cli("convert", write("m.json", {"proposers": {"a": [" X", "e\u0301"]}, "receivers": ["X", "é"]}))
    assert run.json["proposers"] == {"a": ["X", "é"]}
    assert "' X' is read as the receiver 'X'" in run.err


@pytest.mark.parametrize("name", ["Тула".encode("cp1251"), b"\xe9 and " + "é".encode()])
def test_text_that_is_not_western_is_not_guessed_at(cli, write, name):
    run = cli("convert", write("m.json", b'{"proposers": {"' + name + b'": []}}'))
    assert (run.status, "--encoding" in run.err) == (2, True)


IDENTICAL = {"proposers": {f"m{n}": [f"w{k}" for k in range(100)] for n in range(100)}}
IDENTICAL["receivers"] = {f"w{n}": list(IDENTICAL["proposers"]) for n in range(100)}


@pytest.mark.parametrize("side", ["proposers", "receivers"])
@pytest.mark.parametrize(
    ("market", "matching"),
    [
        ({"proposers": {"a": ["X"], "b": ["X"]}, "receivers": {"X": ["b"]}}, {"a": None, "b": "X"}),
        ({"proposers": {"a": ["X"], "b": ["X"]}, "receivers": {"X": ["a", "b"], "Y": ["a"]}}, {"a": "X", "b": None}),
        ({"proposers": {"a": [], "b": ["X"]}, "receivers": {"X": ["a", "b"]}}, {"a": None, "b": "X"}),
        ({"proposers": {"a": ["X", "Y"]}, "receivers": {"X": [], "Y": ["a"]}}, {"a": "Y"}),
        ({"proposers": {"a": ["X", "Y"]}, "receivers": {"X": ["a"], "Y": ["a"]}, "capacities": {"X": 0}}, {"a": "Y"}),
        ({"proposers": {}, "receivers": {}}, {}),
        (IDENTICAL, {f"m{n}": f"w{n}" for n in range(100)}),
    ],
    ids=["omitted applicant", "non-applicant", "empty proposer", "empty receiver", "capacity 0", "nobody", "identical"],
)
def test_markets_that_break_other_libraries(market, matching, side):
    assert matchproof.solve(market, optimal_for=side).matching == matching
    assert matchproof.check(market, matching, engine="z3").unique
    assert matchproof.force(market, matching).minimal


@given(markets(4, 4, (0, 1, 2)), st.sampled_from(["json", "csv", "tsv", "yaml"]), st.booleans())
def test_what_is_written_reads_back_the_same(tmp_path_factory, market, suffix, with_lists):
    document = market_document(market)
    if not with_lists:
        document["receivers"] = list(document["receivers"])
    path = tmp_path_factory.getbasetemp() / f"written.{suffix}"
    matchproof.convert(document, path)
    again = market_document(matchproof.load(path))
    assert again == document or (not document["receivers"] and not again["receivers"])


def test_arrays():
    lists, answers = np.array([[1, 0], [0, 1], [1, -1]]), np.array([[0, 1, -1], [1, 0, 2]])
    assert matchproof.solve(lists, receivers=answers, capacities=np.array([1, 2])).matching == {0: 1, 1: 0, 2: 1}
    market = matchproof.load(lists[:2], receivers=3, target=[0, 1])
    lists[:] = 0
    assert matchproof.force(market).blacklists == {0: [1]}
    with pytest.raises(ValueError, match="read-only"):
        market.proposer_lists.items[0] = 0


@pytest.mark.parametrize(
    ("lists", "target", "complaint"),
    [
        ([[0, 0]], [0], "twice"),
        ([[-1, 0]], [0], "after a -1"),
        ([[0.5]], [0], "whole numbers"),
        ([[2**32]], [0], "not a participant"),
        ([[0]], [2**32], "not a receiver"),
        ([[0]], [0, 0], "each of 1 proposers"),
        ([0], [0], "must map"),
    ],
)
def test_bad_arrays(lists, target, complaint):
    with pytest.raises(matchproof.InputError, match=complaint):
        matchproof.force(np.array(lists), np.array(target))


def test_integer_names_come_back_as_integers():
    assert matchproof.solve({1: [10]}, receivers={10: ["1"]}).matching == {1: 10}
    with pytest.raises(matchproof.InputError, match="twice"):
        matchproof.load({1: [], "1": []})


@pytest.mark.parametrize(
    ("limit", "command"),
    [
        ("FILE_BYTES", ["check"]),
        ("PARTICIPANTS", ["check"]),
        ("ENTRIES", ["check"]),
        ("CLAUSES", ["check", "--engine", "z3"]),
        ("CLAUSES", ["check", "--emit", "out"]),
        ("WRITTEN_ENTRIES", ["force", "--lists", "out", "-o", "cert"]),
    ],
)
def test_limits_refuse_and_write_nothing(cli, write, tmp_path, monkeypatch, limit, command):
    monkeypatch.setattr(limits, limit, 1)
    run = cli(*command, write("market.json", SWAP))
    assert (run.status, [path.name for path in tmp_path.iterdir()]) == (2, ["market.json"])
    assert "over the limit of 1" in run.err


def test_a_failed_write_leaves_the_old_file(write, tmp_path):
    def pieces():
        yield "half"
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        write_atomically(write("old.json", "whole"), pieces())
    assert [path.read_text() for path in tmp_path.iterdir()] == ["whole"]
