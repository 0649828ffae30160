"""Audits against trying every tie-breaking, their evidence, their tables, and priorities for goods."""

import csv
import json
from itertools import chain, permutations, product

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import SWAP, deferred_acceptance, markets, stable_matchings

import matchproof
from matchproof.construct import tie_breaking
from matchproof.construct.tie_breaking import Stuck
from matchproof.verifier.stability import ties

SCHOOLS = {
    "proposers": {"a": ["W", "X", "Y", "Z", "V"], "b": ["X"], "c": ["Y"], "d": []},
    "receivers": {"W": [], "X": ["b", "a"], "Y": [["a", "c"]], "Z": ["a"], "V": ["a"]},
    "capacities": {"Z": 0},
    "matching": {"a": "V", "b": "X", "c": "Y"},
}


def with_ties(rows, rng):
    tied = [[] for _ in rows]
    for tiers, row in zip(tied, rows, strict=True):
        for member in row:
            tiers[-1].append(member) if tiers and len(tiers[-1]) < 3 and rng.random() < 0.3 else tiers.append([member])
    return tied


def breakings(rows):
    return product(*([list(chain(*orders)) for orders in product(*map(permutations, tiers))] for tiers in rows))


@settings(max_examples=150)
@given(
    markets(3, 3, (0, 1, 1, 2)) | markets(3, 3, balanced=True) | markets(4, 2, (1, 2)), st.randoms(use_true_random=True)
)
def test_it_agrees_with_trying_every_tie_breaking(market, rng):
    his, hers = (with_ties(lists.tolist(), rng) for lists in (market.proposer_lists, market.receiver_lists))
    seats, reached, stable = market.capacities.tolist(), set(), set()
    for lists, answers in product(breakings(his), list(breakings(hers))):
        reached.add(tuple(deferred_acceptance(lists, answers, seats)))
        stable.update(stable_matchings(lists, answers, seats))
    sides = {"receivers": dict(enumerate(hers)), "capacities": dict(enumerate(seats))}
    for matching in {*stable, tuple(market.matching.tolist())}:
        result = matchproof.audit(dict(enumerate(his)), np.array(matching, int), **sides, engine="z3")
        assert (result.stable, result.reachable) == (matching in stable, matching in reached)
        assert bool(result.exchange) == (result.stable and not result.reachable)
        if result.reachable:
            assert matchproof.solve(result.strict_lists).matching == result.strict_lists["matching"]


def is_closed(his, hers, seats, matching, group):
    """Straight from the definition in proofs/ties.md."""

    def tier(tiers, member):
        return next((place for place, tied in enumerate(tiers) if member in tied), 99)

    for w in group:
        callers = [m for m in chain(*hers[w]) if seats[w] and matching[m] != w and tier(his[m], w) < 99]
        sure = [tier(hers[w], m) for m in callers if tier(his[m], w) < tier(his[m], matching[m])]
        cutoff = max((tier(hers[w], m) for m, own in enumerate(matching) if own == w), default=-1)
        suitors = [m for m in callers if tier(his[m], w) <= tier(his[m], matching[m])]
        if not sure or any(matching[m] not in group for m in suitors if cutoff <= tier(hers[w], m) <= min(sure)):
            return False
    return bool(group)


@given(markets(4, 3, (0, 1, 1, 2)) | markets(3, 3, balanced=True), st.randoms(use_true_random=True))
def test_a_group_is_accepted_exactly_when_it_is_closed(market, rng):
    his, hers = (with_ties(lists.tolist(), rng) for lists in (market.proposer_lists, market.receiver_lists))
    seats, matching = market.capacities.tolist(), market.matching.tolist()
    sides = {"receivers": dict(enumerate(hers)), "capacities": dict(enumerate(seats))}
    standing = matchproof.audit(dict(enumerate(his)), market.matching, **sides, engine="direct")._standing
    for members in product((False, True), repeat=len(seats)):
        group = np.flatnonzero(members).tolist()
        assert ties.is_closed(standing, group) == is_closed(his, hers, seats, matching, group)


def test_each_finding_exits_1_with_its_evidence(cli, write):
    def audit(market, *options):
        run = cli("audit", write("m.json", market), "--json", *options)
        assert run.status == (0 if run.json["reachable"] else 1)
        return run.json

    assert audit(SCHOOLS, "--lists", "strict.json")["checked_by"] == "z3"
    assert cli("solve", "strict.json", "--json").json["matching"] == {**SCHOOLS["matching"], "d": None}
    assert audit({**SCHOOLS, "matching": {"a": "X", "c": "Y"}})["blocking_pairs"] == [["b", "X"]]
    crowded = audit({**SCHOOLS, "matching": {"a": "X", "b": "X", "d": "W"}})
    assert (crowded["feasible"], crowded["overfull"], crowded["unacceptable_pairs"]) == (False, ["X"], [["d", "W"]])
    assert audit(SCHOOLS, "--target", write("t.csv", "a,Y\nb,X\nc,Y\n"))["overfull"] == ["Y"]
    wasteful = audit(SWAP)
    assert (wasteful["stable"], wasteful["group"], sorted(wasteful["exchange"])) == (
        True,
        ["X", "Y"],
        [["a", "Y"], ["b", "X"]],
    )
    assert "b to X, a to Y" in cli("audit", "m.json").out


def test_explain_gives_each_reason_and_names_no_other_proposer(cli, write):
    assert cli("audit", write("m.json", SCHOOLS), "--explain", "a", "--json").json["explanation"] == [
        "a got V (choice 5).",
        "W (choice 1) does not list a.",
        "X (choice 2) is full of higher priorities, down to a cut-off of 1. a's priority there is 2.",
        "Y (choice 3) is full. a's priority there, 1, is the cut-off, so a lost a tie.",
        "Z (choice 4) has no seats.",
    ]
    wrong = matchproof.audit({**SCHOOLS, "matching": {"a": "X"}})
    assert "lower priority" in wrong.explain("b")[1]
    assert "free seat" in wrong.explain("c")[1]
    assert wrong.explain("X") == ["The receiver X filled 1 of 1 seats, down to priority 2."]
    assert "did you mean 'a'" in cli("audit", "m.json", "--explain", "A").err


@pytest.mark.parametrize(
    ("market", "fault"),
    [
        (SWAP, lambda tied, _: tied.market),
        (SWAP, lambda tied, _: matchproof.load({**SWAP, "proposers": {"a": ["X", "Y"], "b": ["Y", "X"]}})),
        (SWAP, lambda tied, _: matchproof.load({**SWAP, "receivers": {"X": ["a"], "Y": ["b"]}})),
        (SWAP, lambda tied, _: Stuck([0], [(1, 0), (0, 1)])),
        (SWAP, lambda tied, _: Stuck([], [(1, 0), (0, 1)])),
        (SWAP, lambda tied, _: Stuck([0, 1], [(1, 0)])),
        (SWAP, lambda tied, _: Stuck([0, 1], [(0, 0)])),
        (SWAP, lambda tied, _: Stuck([0, 1], [])),
        ({**SWAP, "matching": {"a": "Y", "b": "X"}}, lambda tied, _: Stuck([0, 1], [(0, 0), (1, 1)])),
    ],
)
def test_false_evidence_is_rejected(monkeypatch, market, fault):
    monkeypatch.setattr(tie_breaking, "break_ties", fault)
    with pytest.raises(matchproof.DisagreementError):
        matchproof.audit(market, engine="direct")


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("names", [["=1+1", "007", "@x", "#N/A", "=X"], ["1", "2", "3", "2", "1"]])
def test_results_stay_text_and_read_back(cli, write, tmp_path, suffix, names):
    a, b, c, x, y = names
    market = {"proposers": {a: [x, y], b: [x, y], c: []}, "receivers": {x: [b, a], y: [a], "idle": []}}
    run = cli("solve", write("m.json", market), "-o", f"out.{suffix}")
    assert "Choices obtained: 1 first, 1 second, 0 third, 0 later, 1 unmatched." in run.out
    assert cli("convert", "m.json", "--target", f"out.{suffix}").json["matching"] == {a: y, b: x, c: None}
    if suffix == "xlsx":
        book = openpyxl.load_workbook(tmp_path / "out.xlsx")
        assert list(book["Matching"].values)[1:3] == [(a, y, 2), (b, x, 1)]
        assert list(book["Cut-offs"].values)[1:] == [(x, 1, 1, 1), (y, 1, 1, 1), ("idle", 1, 0, None)]
        assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}
    else:
        rows = list(csv.reader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines()))
        assert (rows[1][2:], rows[-1]) == (["2", "1", "1", "1"], ["", "idle", "", "1", "0", ""])
        assert not [cell for row in rows for cell in row if cell.startswith(("=", "@", "#", "0" * 2))]
    assert cli("audit", "m.json", "--target", f"out.{suffix}", "-o", "again.json").status == 2


def test_priorities_supply_the_receivers_side(cli, write, tmp_path):
    path = write("m.json", {name: ["X", "Y", "Z"] for name in "abcdefgh"})

    def lists(*options):
        return list(cli("convert", path, "--priorities", *options).json["receivers"].values())

    assert "--priorities" in cli("solve", path).err
    assert lists("order") == [list("abcdefgh")] * 3
    single, multiple = lists("single", "--seed", 1), lists("multiple", "--seed", 1)
    assert (single[0] == single[1] != list("abcdefgh"), multiple[0] != multiple[1]) == (True, True)
    assert single == lists("single", "--seed", 1) != lists("single", "--seed", 2)
    run = cli("solve", path, "--priorities", "single", "--seed", 1, "--json")
    assert (run.json["priorities"], run.json["matching"][single[0][0]]) == (
        {"rule": "single", "seed": 1, "column": None},
        "X",
    )
    assert matchproof.solve(path, priorities="single", seed=1).matching == run.json["matching"]
    assert cli("audit", path, "--priorities", "tied", "--target", write("t.json", run.out)).status == 0
    assert cli("manipulate", path, "--priorities", "order", "--target", "t.json", "-o", "cert.json").status == 0
    assert json.loads((tmp_path / "cert.json").read_text())["priorities"]["rule"] == "order"
    assert cli("verify", "cert.json").status == 0
    assert "lists of their own" in cli("solve", write("s.json", SWAP), "--priorities", "order").err


def test_a_column_of_grades(cli, write):
    text = "name,GPA,choice 1,choice 2,x\na,3.1,X,Y,\nb,3.9,X,Y,\nc,3.1,Y,X,\n"
    command = ["convert", write("s.csv", text), "--priorities", "gpa"]
    assert "'a' and 'c' are tied" in cli(*command).err
    run = cli(*command, "--break-ties", "order")
    assert (run.json["receivers"]["X"], "grades in 'GPA', the highest best" in run.err) == (["b", "a", "c"], True)
    assert cli(*command, "--break-ties", "order", "--best-grade", "lowest").json["receivers"]["X"] == ["a", "c", "b"]
    assert cli("audit", "s.csv", "--priorities", "GPA", "--target", write("t.csv", "b,X\nc,Y\n")).status == 0
    assert "none of those" in cli("solve", "s.csv", "--priorities", "marks", "--ignore-column", "GPA").err
    assert "--best-grade" in cli("solve", write("s.csv", text.replace("GPA", "Note")), "--priorities", "Note").err
    assert (
        "line 3, the column 'GPA': the number is missing"
        in cli("solve", write("s.csv", text.replace("3.9", "")), "--priorities", "GPA").err
    )
