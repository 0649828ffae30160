"""One shared lottery against trying every order, and published numbers against running them."""

import json
import os
import random
from itertools import chain, permutations, product

import pytest
from oracles import deferred_acceptance

import matchproof
from matchproof.api import audit_claims
from matchproof.construct import one_lottery

ROUNDS = int(os.environ.get("MATCHPROOF_FUZZ_ROUNDS", "40"))
SEPARATE = {
    "proposers": {"a": ["X", "Y", "Z"], "b": ["X", "Y", "Z"], "c": ["Y", "X", "Z"]},
    "receivers": {w: [["a", "b", "c"]] for w in "XYZ"},
    "matching": {"a": "Z", "b": "Y", "c": "X"},
}
ONE_SEAT = {"proposers": {"a": ["X"], "b": ["X"], "c": ["X"]}, "receivers": {"X": [["a", "b", "c"]]}}


def tiers(rng, members, chance):
    found = []
    for member in rng.sample(members, len(members) - (rng.random() < 0.15)):
        found[-1].append(member) if found and rng.random() < chance else found.append([member])
    return found


def tied_market(rng, his_ties):
    ms, ws = range(rng.randint(3, 4)), range(rng.randint(2, 3))
    seats = [rng.choice((0, 1, 1, 1, 1, 1, 2)) for _ in ws]
    return [tiers(rng, ws, his_ties) for _ in ms], [tiers(rng, ms, 0.75) for _ in ws], seats


def breakings(rows):
    return product(*([list(chain(*orders)) for orders in product(*map(permutations, row))] for row in rows))


def drawn(hers, number):
    return [[m for tie in row for m in sorted(tie, key=lambda m: number(m, w))] for w, row in enumerate(hers)]


def document(his, hers, seats, matching=None):
    market = {
        "proposers": dict(enumerate(his)),
        "receivers": dict(enumerate(hers)),
        "capacities": dict(enumerate(seats)),
    }
    return market | ({} if matching is None else {"matching": {m: w for m, w in enumerate(matching) if w >= 0}})


@pytest.mark.parametrize("his_ties", [0, 0.3])
def test_it_agrees_with_trying_every_shared_lottery(his_ties, tmp_path):
    separate_only = 0
    for seed in range(ROUNDS):
        his, hers, seats = tied_market(rng := random.Random(seed), his_ties)
        orders = [drawn(hers, lambda m, _, order=order: order[m]) for order in permutations(range(len(his)))]
        shared = {tuple(deferred_acceptance(*pair, seats)) for pair in product(breakings(his), orders)}
        apart = [drawn(hers, lambda *_, rng=rng: rng.random()) for _ in range(30)]
        others = {tuple(deferred_acceptance(*pair, seats)) for pair in product(breakings(his), apart)} - shared
        separate_only += len(others)
        for matching in [*sorted(shared)[:2], *others]:
            result = matchproof.audit(document(his, hers, seats, matching), certificate=tmp_path / "c.json")
            assert (result.reachable, result.one_lottery) == (True, matching in shared)
            assert result.one_lottery_checked_by.startswith("z3")
            assert matchproof.verify(tmp_path / "c.json").verified
            if not his_ties:
                assert bool(result.lottery_cycle) != result.one_lottery
            if result.one_lottery and not his_ties:
                answers = drawn(hers, lambda m, _, order=result.lottery_order: order.index(m))
                assert tuple(deferred_acceptance([list(chain(*row)) for row in his], answers, seats)) == matching
    assert separate_only >= 3


def test_the_smallest_case_of_separate_lotteries(cli, write):
    run = cli("audit", write("m.json", SEPARATE), "--json")
    assert (run.status, run.json["reachable"], run.json["one_lottery"]) == (0, True, False)
    assert sorted(run.json["lottery_cycle"]) == [["b", "Y"], ["c", "X"]]
    strict = cli("audit", "m.json", "--one-lottery")
    assert strict.status == 1
    assert strict.out.startswith("No one lottery, shared by all receivers, could have given this matching.")
    assert "c won a tie against b at X" in strict.out
    assert cli("report", "m.json", "--audit", "--one-lottery").status == 1
    assert 'aria-label="The cycle of won ties"' in write("unused", "").with_name("report.html").read_text("utf-8")


def test_a_no_that_only_a_search_shows_is_undecided_without_z3(cli, write):
    """X and Y would swap unless c tries X first. Then a has won a tie against c at X, and c one against a at Z."""
    market = {
        "proposers": {"a": ["Y", "Z", "X"], "b": ["X", "Y"], "c": [["Z", "X"]], "d": ["Z"]},
        "receivers": {"X": [["a", "c"], "b"], "Y": ["b", "a"], "Z": [["a", "c", "d"]]},
        "matching": {"a": "X", "b": "Y", "c": "Z"},
    }
    path = write("m.json", market)
    assert cli("audit", path, "--engine", "direct").status == 0
    open_question = cli("audit", path, "--engine", "direct", "--one-lottery", "--certificate", "open.json")
    assert (open_question.status, open_question.out.startswith("It is undecided")) == (3, True)
    assert "one_lottery" not in json.loads(path.with_name("open.json").read_text())["claims"]
    assert cli("audit", path, "--one-lottery", "--certificate", "no.json").status == 1
    assert cli("verify", "no.json", "--json").json["checked_by"] == "z3 search"


def test_z3_finds_a_lottery_where_the_likely_tie_breakings_fail(tmp_path):
    """The same, but X can also be tried by e, against whom no tie is won in return."""
    market = {
        "proposers": {"a": ["Y", "Z", "X"], "b": ["X", "Y"], "c": [["Z", "X"]], "d": ["Z", "W"], "e": [["W", "X"]]},
        "receivers": {"X": [["a", "c", "e"], "b"], "Y": ["b", "a"], "Z": [["a", "c", "d"]], "W": ["e", "d"]},
        "matching": {"a": "X", "b": "Y", "c": "Z", "e": "W"},
    }
    assert matchproof.audit(market, engine="direct").one_lottery is None
    assert matchproof.audit(market, certificate=tmp_path / "c.json").one_lottery
    assert matchproof.verify(tmp_path / "c.json").checked_by == "direct"


def test_a_search_that_is_claimed_falsely_is_rejected(tmp_path):
    matchproof.audit(ONE_SEAT, {"a": "X"}, certificate=(path := tmp_path / "c.json"))
    forged = json.loads(path.read_text()) | {"claims": {"stable": True, "one_lottery": False}}
    assert not matchproof.verify(forged | {"witnesses": {"one_lottery": {"search": True}}}).verified


@pytest.mark.parametrize(
    ("name", "fault", "target"),
    [
        ("shared_order", lambda *_: [0, 1, 2], {"a": "Z", "b": "X", "c": "Y"}),
        ("cycle_of_winners", lambda *_: [1, 2], {"a": "Z", "b": "X", "c": "Y"}),
        ("cycle_of_winners", lambda *_: [], SEPARATE["matching"]),
    ],
)
def test_a_planted_fault_is_caught_without_z3(monkeypatch, name, fault, target):
    monkeypatch.setattr(one_lottery, name, fault)
    with pytest.raises(matchproof.DisagreementError):
        matchproof.audit(SEPARATE, target, engine="direct")


def test_z3_is_a_second_opinion(monkeypatch):
    monkeypatch.setattr(audit_claims.tie_breakings, "run_by_one_lottery", lambda *_: None)
    with pytest.raises(matchproof.DisagreementError, match="shared lottery"):
        matchproof.audit(ONE_SEAT, {"a": "X"})


@pytest.mark.filterwarnings("ignore::matchproof.InputWarning")
@pytest.mark.parametrize("shared", [True, False])
def test_published_numbers_give_their_outcome_and_equal_ones_are_refused_just_where_they_matter(shared, tmp_path):
    refused = 0
    for seed in range(ROUNDS):
        his, hers, seats = tied_market(rng := random.Random(seed), 0)
        lists = [list(chain(*row)) for row in his]
        numbers = {m: dict.fromkeys(range(3), n) for m in range(len(his)) for n in [rng.randint(1, 6)]}
        numbers = {
            m: {w: n if shared else rng.randint(1, 6) for w, n in row.items() if w < len(hers)}
            for m, row in numbers.items()
        }
        left = [
            [[m for m in tie if numbers[m][w] == n] for tie in row for n in range(1, 7)] for w, row in enumerate(hers)
        ]
        outcomes = {tuple(deferred_acceptance(lists, answers, seats)) for answers in breakings(left)}
        market, lottery = document(his, hers, seats), {m: row[0] for m, row in numbers.items()} if shared else numbers
        if len(outcomes) > 1:
            refused += 1
            with pytest.raises(matchproof.InputError, match="have the same lottery number"):
                matchproof.load(market, lottery=lottery)
            continue
        loaded, (outcome,) = matchproof.load(market, lottery=lottery), outcomes
        solved = matchproof.solve(loaded, certificate=tmp_path / "c.json").matching
        assert [-1 if w is None else w for w in solved.values()] == list(outcome)
        assert matchproof.verify(tmp_path / "c.json", against=market, lottery=lottery).verified
        assert matchproof.audit(loaded, solved).published_lottery
        other = deferred_acceptance(lists, drawn(hers, lambda *_, rng=rng: rng.random()), seats)
        try:
            result = matchproof.audit(
                document(his, hers, seats, other), lottery=lottery, certificate=tmp_path / "c.json"
            )
        except matchproof.InputError:
            assert tuple(other) != outcome
            continue
        assert result.published_lottery == (tuple(other) == outcome)
        assert list(result.differences) == [m for m, w in enumerate(outcome) if other[m] != w]
        assert matchproof.verify(tmp_path / "c.json").verified
    assert 3 <= refused < ROUNDS - 3


STUDENTS = "student,choice 1,choice 2\na,X,Y\nb,X,Y\nc,Y,X\n"
WITH_NUMBERS = "student,choice 1,draw,choice 2\na,X,10,Y\nb,X,9.5,Y\nc,Y,30,X\n"
RANKS = "school,student,rank\nX,a,1\nX,b,1\nX,c,1\nY,a,1\nY,b,1\nY,c,1\n"
FORMS = {
    "beside the choices": ({"s.csv": WITH_NUMBERS}, ["--lottery", "draw"]),
    "by its number": ({"s.csv": WITH_NUMBERS}, ["--lottery", "3"]),
    "own table": ({"l.csv": "number;name\n0,3;c\n0,1;a\n0,05;b\n"}, ["--lottery", "l.csv"]),
    "no header": ({"l.csv": "a,2\nb,1\nc,3\n"}, ["--lottery", "l.csv"]),
    "json": ({"l.json": {"a": "2", "b": -1, "c": 2.5}}, ["--lottery", "l.json"]),
    "applications": (
        {"l.csv": "student,school,lottery\na,X,2\nb,X,1\nc,X,3\na,Y,1\nb,Y,2\nc,Y,3\n"},
        ["--lottery", "l.csv"],
    ),
    "matrix": ({"l.csv": "student,Y,X\na,1,2\nb,2,1\nc,3,3\n"}, ["--lottery", "l.csv"]),
    "beside the priorities": (
        {"r.csv": "school,student,rank,draw\nX,a,1,2\nX,b,1,1\nX,c,1,3\nY,a,1,1\nY,b,1,2\nY,c,1,3\n"},
        ["--receivers", "r.csv", "--lottery", "draw"],
    ),
    "beside the results": (
        {"r.csv": RANKS, "t.csv": "student,draw,school\na,20,Y\nb,10,X\nc,30,\n"},
        ["--receivers", "r.csv", "--lottery", "draw"],
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_place_for_the_numbers_and_its_saved_reading(cli, write, form):
    files, options = FORMS[form]
    for name, text in {"s.csv": STUDENTS, "t.csv": "student,school\na,Y\nb,X\n", **files}.items():
        write(name, text)
    run = cli("audit", "s.csv", "--target", "t.csv", *options, "--certificate", "c.json", "--json")
    assert (run.status, run.json.get("published_lottery")) == (0, True), run.err
    assert cli("convert", "s.csv", "--target", "t.csv", *options, "--save-reading", "r.toml").status == 0
    assert cli("solve", "r.toml", "--json").json["matching"] == {"a": "Y", "b": "X", "c": None}
    assert cli("verify", "c.json", "--against", "r.toml", "--json").json["compared"] == ["market", "target", "lottery"]
    wrong = cli("audit", "r.toml", "--target", write("w.csv", "student,school\na,X\nb,Y\n"), "--json")
    assert (wrong.status, wrong.json["reachable"], wrong.json["differences"]) == (1, True, {"a": "Y", "b": "X"})


@pytest.mark.parametrize(
    ("numbers", "message"),
    [
        ("name,number\na,1\nb,\nc,3\n", "l.csv, line 3, the column 'number': the lottery number of 'b' is missing"),
        ("name,number\na,1\nc,3\n", "l.csv: 'b' has no row"),
        (
            "name,number\na,1\nb,1.0\nc,3\n",
            "l.csv: 'a' and 'b' have the same lottery number and the same priority at 'X'",
        ),
        ("name,number\na,1\nb,2\nb,3\nc,3\n", "line 4: 'b' has another number in an earlier row"),
        (f"name,number\na,1\nb,2\nc,{10**41}\n", "over 40 digits"),
    ],
)
def test_bad_numbers_are_clear_errors(cli, write, numbers, message):
    run = cli("solve", write("m.json", ONE_SEAT), "--lottery", write("l.csv", numbers).name)
    assert (run.status, message in run.err) == (2, True), run.err


def test_equal_numbers_that_do_not_matter_are_an_assumption():
    (assumed,) = matchproof.solve(matchproof.load(ONE_SEAT, lottery={"a": 1, "b": 2, "c": 2})).assumed
    assert assumed.startswith("equal lottery numbers")


def test_explain_gives_the_own_number_and_the_cut_off():
    result = matchproof.audit(ONE_SEAT, {"b": "X"}, lottery={"a": "0.25", "b": "0.5", "c": "0.75"})
    assert result.explain("c")[1:] == [
        "c's lottery number is 0.75.",
        "X (choice 1) is full. c's priority there, 1, is the cut-off. The last seat went to lottery number 0.5, and "
        "c's is 0.75.",
    ]
    assert result.explain("a")[-2].endswith("a's is 0.25, so a should have got that seat.")
    assert result.explain("X") == ["The receiver X filled 1 of 1 seats, down to priority 1 and lottery number 0.5."]


@pytest.mark.parametrize(
    ("numbers", "words"),
    [
        ("student,age,lottery\na,14,0x1f\nb,13,0x2a\nc,12,0x3b\n", "must be a decimal number"),
        ("student,grade,lottery number\na,7,\nb,8,\nc,9,\n", "is missing"),
        ("No.,student,age\n1,a,14\n2,b,13\n3,c,12\n", "several columns could hold the lottery numbers"),
        ("student,age\na,14\nb,13\nc,12\n", "Assumed: l.csv: the column 'age' holds the lottery numbers"),
        ("student,lottery id,age\na,1,14\nb,2,13\nc,3,12\n", "a - X"),
        ("student,school,lottery\na,X,1\nb,X,2\nc,X,3\n", "Assumed: l.csv: each number also counts"),
    ],
)
def test_no_other_column_is_taken_for_the_lottery_in_silence(cli, write, numbers, words):
    run = cli("solve", write("m.json", ONE_SEAT), "--lottery", write("l.csv", numbers).name)
    assert words in run.out + run.err


@pytest.mark.parametrize(("header", "settled"), [("lottery id,student", True), ("Los,Schüler", False)])
def test_numbered_names_are_not_mistaken_for_the_numbers(cli, write, header, settled):
    write("m.json", {"proposers": {m: ["X"] for m in "123"}, "receivers": {"X": [list("123")]}})
    command = ("solve", "m.json", "--lottery", write("l.csv", f"{header}\n1,3\n2,1\n3,2\n").name, "--json")
    assert cli(*command).status == (0 if settled else 2)
    options = [] if settled else ["--name-column", "lottery=Schüler"]
    assert cli(*command, *options).json["matching"] == {"1": None, "2": None, "3": "X"}


def test_other_questions_refuse_equal_numbers():
    market = matchproof.load(ONE_SEAT, lottery={"a": 1, "b": 2, "c": 2}, target={"a": "X"})
    for question in (matchproof.check, matchproof.gains, lambda m: matchproof.solve(m, optimal_for="receivers")):
        with pytest.raises(matchproof.InputError, match="'b' and 'c' have the same lottery number"):
            question(market)


@pytest.mark.filterwarnings("ignore::matchproof.InputWarning")
@pytest.mark.parametrize("published", [False, True])
def test_with_a_rule_the_ties_are_kept_and_one_lottery_is_still_about_them(published, tmp_path):
    for seed in range(ROUNDS):
        his, hers, seats = tied_market(rng := random.Random(seed), 0.3)
        lists = [[w for tie in row for w in rng.sample(tie, len(tie))] for row in his]
        outcome = deferred_acceptance(lists, drawn(hers, lambda *_, rng=rng: rng.random()), seats)
        market, path = document(his, hers, seats, outcome), tmp_path / "c.json"
        reading = {"break_ties": "multiple", "lottery": {m: m for m in range(len(his))} if published else None}
        result = matchproof.audit(market, **reading, certificate=path, engine="direct")
        assert result.one_lottery == matchproof.audit(market, engine="direct").one_lottery
        assert matchproof.verify(path, against=market, **reading).verified
        assert matchproof.verify(path, against=market).verified


def test_a_claim_about_broken_lists_or_idle_numbers_does_not_pass_for_one_about_your_lottery(tmp_path):
    apart = {"a": dict.fromkeys("XYZ", 3), "b": {"X": 2, "Y": 1, "Z": 1}, "c": {"X": 1, "Y": 2, "Z": 2}}
    matchproof.audit(matchproof.convert(matchproof.load(SEPARATE, lottery=apart)), certificate=tmp_path / "c.json")
    assert matchproof.verify(tmp_path / "c.json").verified
    assert not matchproof.verify(tmp_path / "c.json", against=SEPARATE, lottery=apart).verified
    numbers = {"a": 2, "b": 1, "c": 3}
    result = matchproof.audit(ONE_SEAT, {"a": "X"}, lottery=numbers, certificate=tmp_path / "c.json")
    assert result.explain("b")[-1] == "By the published lottery, b should have got X."
    forged = json.loads((tmp_path / "c.json").read_text())
    del forged["claims"]["published_lottery"]
    assert matchproof.verify(forged).verified
    assert not matchproof.verify(forged, against=ONE_SEAT, lottery=numbers).verified
