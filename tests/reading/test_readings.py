"""Saying how a table was read, stating it, and never reading nonsense."""

import json
import random
import re
from collections import Counter
from functools import partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from untidy import indirect_market, is_the_market, outcome, stacked, untidy_market

STUDENTS = "Timestamp,Name,first,second,topics\n3/4/25 9:00,s1,A,B,art\n3/4/25 9:01,s2,B,A,law\n"
PROJECTS = "project,n,choice 1,choice 2\nA,2,s2,s1\nB,1,s1,s2\n"
LISTS = {"s1": ["A", "B"], "s2": ["B", "A"]}


def convert(cli, write, saved, *more):
    for part, text in saved.files.items():
        write(f"{part}.txt", text)
    return cli("convert", *saved.command(), *more)


@settings(max_examples=100)
@given(rng=st.randoms(use_true_random=True))
def test_any_layout_gives_the_market_or_a_refusal(cli, write, rng):
    saved = untidy_market(rng)
    run = convert(cli, write, saved)
    assert run.status == 2 or (run.status == 0 and is_the_market(run.out, saved.expected))


@pytest.mark.parametrize(
    ("style", "at_once", "as_likeliest"),
    [({}, 48, 57), ({"decoys": True}, 20, 54), ({"foreign": True}, 24, 54), ({"decoys": True, "foreign": True}, 5, 40)],
)
def test_the_right_market_or_a_question_that_offers_it_or_an_assumption(cli, write, style, at_once, as_likeliest):
    outcomes = Counter()
    for seed in range(60):
        saved = untidy_market(random.Random(seed), ("short", "words", "projects"), **style)
        outcomes[outcome(partial(convert, cli, write, saved), saved.expected)] += 1
    assert outcomes.keys() <= {"right", "accepted", "answered", "assumed"}, outcomes
    assert outcomes["right"] >= at_once, outcomes
    assert outcomes["right"] + outcomes["accepted"] >= as_likeliest, outcomes


@pytest.mark.parametrize(("foreign", "as_likeliest"), [(False, 20), (True, 8)])
def test_indirect_forms_give_the_market_within_one_round(cli, write, foreign, as_likeliest):
    markets = [indirect_market(random.Random(seed), foreign) for seed in range(20)]
    outcomes = Counter(outcome(partial(convert, cli, write, saved), saved.expected) for saved in markets)
    assert outcomes.keys() <= {"accepted", "answered"}, outcomes
    assert outcomes["accepted"] >= as_likeliest, outcomes


def test_one_sides_table_under_the_others(cli, write):
    markets = (untidy_market(random.Random(seed), ("short", "words"), foreign=bool(seed % 2)) for seed in range(120))
    outcomes = Counter(
        outcome(partial(convert, cli, write, s), s.expected) for s in filter(None, map(stacked, markets))
    )
    assert "misread" not in outcomes, outcomes
    assert 2 * outcomes["accepted"] > outcomes.total(), outcomes


@pytest.fixture
def both(cli, write):
    files = write("s.csv", STUDENTS).name, "--receivers", write("p.csv", PROJECTS).name
    return lambda *options: cli("convert", *files, *options)


def test_each_table_gets_a_line(both):
    assert both("--capacity-column", "n").err.splitlines() == [
        "matchproof: note: s.csv: read 2 proposers from 'Name', with choices in 'first', 'second'; "
        "left out 'Timestamp', 'topics'",
        "matchproof: note: p.csv: read 2 projects from 'project', with choices in 'choice 1', 'choice 2', "
        "and 3 seats in 'n'",
    ]


@pytest.mark.parametrize("options", [[], ["--choice-columns", "receivers=3-4"]])
def test_unexplained_numbers_beside_the_receivers_are_asked_about(both, options):
    run = both(*options)
    assert (run.status, "--capacity-column receivers=n" in run.err, "--ignore" in run.err) == (2, True, False)
    assert "2 seats, one each; left out 'n'" in both(*options, "--capacity-column", "none").err


def test_explain_shows_each_column_and_its_options_work(both):
    run = both("--capacity-column", "n", "--explain")
    assert re.search(r"column 1 'Timestamp' +left out +--choice-columns proposers=", run.out)
    assert re.search(r"column 2 'n' +the capacities", run.out)
    assert run.out.endswith("The market has 2 proposers, and 2 projects with 3 seats.\n")
    students, _ = both("--capacity-column", "n", "--explain", "--json").json["readings"]
    assert [column["role"] for column in students["columns"]] == ["unused", "name", "choice", "choice", "unused"]
    option = students["columns"][2]["change_with"].replace("COLUMNS", "second,first")
    assert both("--capacity-column", "n", *option.split()).json["proposers"]["s1"] == ["B", "A"]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("s1/A/B\ns2/B/A\n", ["--delimiter", "proposers=/"]),
        ("x,y,z,w\nB,s1,A,B\nA,s2,B,A\n", ["--name-column", "y", "--choice-columns", "z,w", "--header", "yes"]),
        ("name,a,b,c\ns1,B,A,A\ns2,A,B,A\n", ["--choice-columns", "b", "--choice-columns", "a"]),
        ("s1,s2\nA,B\nB,A\n", ["--lists-run", "down"]),
        ("name,list\ns1,A+B\ns2,B+A\n", ["--separator", "+"]),
        ("s1,x,A,B\ns2,y,B,A\n", ["--ignore-column", "2"]),
    ],
)
def test_a_stated_reading(cli, write, text, options):
    run = cli("convert", write("s.csv", text), *options)
    assert (run.json["proposers"], "no effect" in run.err) == (LISTS, False)


def test_rows_with_no_names_are_numbered(cli, write):
    path = write("m.csv", "2,3,1\n1,2,3\n")
    assert cli("convert", path, "--name-column", "none").json["proposers"] == {"1": list("231"), "2": list("123")}
    assert cli("convert", path, "--name-column", "none", "--values", "ranks").json["proposers"]["1"] == list("312")


def test_an_option_can_be_for_one_file(cli, write):
    files = [write("s.csv", "s1;A;B\ns2;B;A\n"), "--receivers", write("p.csv", PROJECTS.replace(",n,", ",seats,"))]
    files += ["--target", write("t.csv", "student,seats,wanted,got\ns1,2,A,A\ns2,2,B,A\n")]
    assert re.search("likeliest: .* --partner-column target=got\n.* target=wanted", cli("convert", *files).err)
    run = cli("convert", *files, "--partner-column", "target=got", "--ignore-column", "target=seats")
    assert (run.json["capacities"], run.json["matching"]) == ({"A": 2, "B": 1}, {"s1": "A", "s2": "A"})


def test_an_option_for_all_files_does_not_spoil_one(cli, write):
    files = [write("s.csv", "x,y,z\ns1,A,B\ns2,B,A\n"), "--receivers", write("p.csv", "A,s2,s1\nB,s1,s2\n")]
    assert "would leave out 'A'" in cli("convert", *files, "--header", "yes").err
    run = cli("convert", *files, "--header", "yes,no", "--target", write("t.csv", "s1,A\ns2,B\n"))
    assert run.json["matching"] == {"s1": "A", "s2": "B"}
    files = [write("s.csv", "who,whom,rank\ns1,A,1\ns1,B,2\n"), "--receivers", write("p.csv", "x,s1\nA,1\nB,2\n")]
    assert "--values receivers=scores" in cli("convert", *files).err
    assert "the header says ranks" in cli("convert", *files, "--values", "scores").err


@pytest.mark.parametrize(
    "option",
    [
        "--ignore-column colour",
        "--name-column receivers=who",
        "--choice-columns a,b",
        "--values scores",
        "--rows receivers",
        "--delimiter target=comma",
        "--decimal target=point",
        "--break-ties order",
        "--repeats keep-first",
        "--seed 3",
        "--keep-zero-scores",
    ],
)
def test_an_option_that_matches_nothing_gets_a_note(both, option):
    run = both("--capacity-column", "n", *option.split())
    assert run.status == 0
    assert re.search(rf"note: {option.split()[0]}\b.* had no effect", run.err)


def test_a_misspelt_column_among_others_is_an_error(both):
    assert "'secnd', which is not a column here; did you mean 'second'" in both("--choice-columns", "first,secnd").err


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("name,choice 1,choice 2\ns1,A,Z\ns2,B,\n", "'Z' is not a receiver"),
        ("name,main,spare\ns1,A,b\ns2,B,\n", "did you mean 'B'"),
        ("name,choice 1,now at\ns1,A,B\ns2,B,B\n", "'now at' may or may not hold choices"),
        ("name,wanted,avoid\ns1,A,B\ns2,B,A\n", "'avoid' may or may not hold choices"),
        ("Timestamp,Name,first\n3/4/25 9:00,s1,A\n3/4/25 9:01,s2,B\n3/4/25 9:02,s1,B\n", "'s1' already has a row"),
    ],
)
def test_what_may_be_a_choice_is_never_left_out(cli, write, text, words):
    run = cli("convert", write("s.csv", text), "--receivers", write("p.csv", "A,s2,s1\nB,s1,s2\n"))
    assert (run.status, words in run.err) == (2, True), run.err


@pytest.mark.parametrize("header", ["time slots", "student number"])
def test_a_count_is_asked_about_whatever_its_header_suggests(cli, write, header):
    files = write("s.csv", STUDENTS), "--receivers", write("p.csv", PROJECTS.replace(",n,", f",{header},"))
    run = cli("convert", *files)
    assert (run.status, "may be capacities" in run.err) == (2, True)
    assert cli("convert", *files, "--capacity-column", header).out.count('"A": 2') == 1


@pytest.mark.parametrize("rows", ["s1,high,low\ns2,low,high\n", "s1,x,\ns2,x,x\n"])
def test_ratings_in_words_are_not_taken_for_names(cli, write, rows):
    run = cli("convert", write("s.csv", "student,A,B\n" + rows))
    assert (run.status, "scores or ratings" in run.err) == (2, True)


def test_a_receiver_may_be_called_like_a_rating(cli, write):
    assert cli("convert", write("s.csv", "student,A,B\ns1,high,low\n"), "--choice-columns", "2-3").status == 0
    assert cli("convert", write("s.csv", "student,choice 1\ns1,x\ns2,x\n")).status == 0


def test_unnamed_matrices_and_vectors_from_r(cli, write):
    students = write("s.csv", '"","V1","V2","V3"\n"1",1,1,2\n"2",2,2,1\n')
    projects = write("p.csv", '"","V1","V2"\n"1",3,1\n"2",1,2\n"3",2,3\n')
    seats = write("c.csv", '"","x"\n"1",2\n"2",1\n')
    run = cli("convert", students, "--receivers", projects, "--capacities", seats, "--lists-run", "down")
    assert json.loads(run.out) == {
        "proposers": {"1": ["1", "2"], "2": ["1", "2"], "3": ["2", "1"]},
        "receivers": {"1": ["3", "1", "2"], "2": ["1", "2", "3"]},
        "capacities": {"1": 2, "2": 1},
    }
