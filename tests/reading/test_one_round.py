"""A question tells what each answer leads to, so that none brings a second round or an unannounced error."""

import warnings

import pytest

import matchproof
from matchproof.reading import sequels

NUMBERS = "name,p1,p2,p3\nAnn,2,3,1\nBob,1,2,3\nCy,3,2,1\nDi,2,1,3\n"
SEATS = "school,seats\nOak,1\nElm,2\n"


def candidate(doubts, words):
    return next(c for doubt in doubts for c in doubt["candidates"] if words in c["meaning"])


def test_another_answer_brings_its_own_doubts_along(cli, write):
    command = "convert", write("s.csv", NUMBERS), "--json"
    first = cli(*command)
    matrix = candidate(first.json["doubts"], "each column is about")
    further = matrix["then"]["doubts"]
    assert "then also answer: " in first.json["error"]
    codes = [matrix["accept"], *(candidate(further, words)["accept"] for words in ("the proposers", "ranks, so"))]
    assert cli(*command, "--accept", ",".join(codes)).json["proposers"]["Ann"] == ["p3", "p1", "p2"]


def test_an_answer_that_leads_to_an_error_says_so(cli, write):
    students = write("s.csv", "name,choice 1,choice 2,points\nAnn,Oak,Elm,7\nBob,Elm,Oak,9\n")
    command = "convert", students, "--capacities", write("c.csv", SEATS), "--json"
    taken = candidate(cli(*command).json["doubts"], "it does not")
    assert taken["then"] is None
    (other,) = cli(*command).json["doubts"][0]["candidates"][1:]
    assert other["then"]["error"] == cli(*command, "--accept", other["accept"]).json["error"]
    assert f"then this must be mended: {other['then']['error']}" in cli(*command[:-1]).err


def test_an_answer_that_avoids_the_error_says_so(cli, write):
    students = write("s.csv", "name,choice 1,backup\nAnn,Oak,Elm\nBob,Elm,Yew\n")
    run = cli("convert", students, "--capacities", write("c.csv", SEATS))
    assert "then the error below is not met" in run.err


def test_trials_leave_no_notes(write):
    with warnings.catch_warnings(action="error"), pytest.raises(matchproof.InputError, match="then also answer"):
        matchproof.load(write("s.csv", "name,choice 1,choice 2,points\nAnn,North,Elm,0\nBob,Elm,North,0\n"))


def test_large_tables_are_not_read_again_for_each_answer(cli, write, monkeypatch):
    monkeypatch.setattr(sequels, "_MOST_CELLS", 10)
    doubts = cli("convert", write("s.csv", NUMBERS), "--json").json["doubts"]
    assert {c["then"] for doubt in doubts for c in doubt["candidates"]} == {None}


def test_a_rule_for_ties_has_one_code_whichever_tie_is_met_first(cli, write):
    write("s.csv", "student,school,rank,score\nAnn,Oak,1,5\nAnn,Elm,1,6\nBob,Elm,1,7\nBob,Oak,2,7\n")
    asked = cli("convert", "s.csv", "--json").json
    column, ties = asked["doubts"]
    codes = column["candidates"][1]["accept"], ties["candidates"][0]["accept"]
    assert cli("convert", "s.csv", "--accept", ",".join(codes)).json["proposers"]["Ann"] == ["Elm", "Oak"]


def test_two_answers_to_one_doubt_are_refused(cli, write):
    write("s.csv", "student,school,rank\nAnn,Oak,1\nAnn,Elm,1\nBob,Elm,1\nBob,Oak,2\n")
    (doubt,) = cli("convert", "s.csv", "--json").json["doubts"]
    run = cli("convert", "s.csv", "--accept", ",".join(each["accept"] for each in doubt["candidates"][:2]))
    assert (run.status, "both answer that; pass one" in run.err) == (2, True)
