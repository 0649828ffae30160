"""Matrices of ranks and scores as arrays, NumPy's subclasses, and DataFrames."""

import subprocess
import sys

import numpy as np
import pytest

import matchproof

pytestmark = pytest.mark.filterwarnings("error::matchproof.InputWarning")

HIS = np.array([[2, 0, 1], [1, 2, 0], [1, 0, 2]])
HERS = np.array([[2, 0, 1], [1, 2, 0], [0, 1, 2]])
MATCHING = {0: 2, 1: 0, 2: 1}


def lists(market, **options):
    return [list(map(int, row)) for row in matchproof.convert(matchproof.load(market, **options))["proposers"].values()]


@pytest.mark.parametrize(
    ("his", "hers", "options"),
    [
        (HIS, HERS, {"values": "ranks", "layout": "matrix", "rows": "proposers,receivers"}),
        (HIS + 1, HERS.T + 1, {"values": "ranks", "rows": "proposers"}),
        (HIS.tolist(), HERS.tolist(), {"values": "ranks"}),
        ((3 - HIS).astype(np.uint8), 1 / (1 + HERS), {"values": "scores"}),
        (HIS, 3 - HERS, {"values": {"proposers": "ranks", "receivers": "scores"}}),
        (HIS.argsort(axis=1).T, HERS.argsort(axis=1).T, {"lists_run": "down"}),
        (np.asarray(HIS.argsort(axis=1)).view(np.matrix), HERS.argsort(axis=1).view(np.matrix), {}),
    ],
)
def test_matrices(his, hers, options):
    assert matchproof.solve(matchproof.load(his, receivers=hers, **options)).matching == MATCHING


def test_what_marks_the_unacceptable():
    assert lists(np.array([[1, -1, 0], [np.nan, 0, np.inf]]), values="ranks") == [[2, 0], [1]]
    assert lists(np.ma.array([[2, 1, 3]], mask=[[0, 1, 0]]), values="scores") == [[2, 0]]
    assert lists(np.ma.array([[1, 0], [0, 1]], mask=[[0, 0], [0, 1]])) == [[1, 0], [0]]
    with pytest.warns(matchproof.InputWarning, match="2 scores of 0 or less.*keep_zero_scores=True"):
        assert lists(np.array([[0, 2, -1]]), values="scores") == [[1]]
    assert lists(np.array([[0, 2, -1]]), values="scores", keep_zero_scores=True) == [[1, 0, 2]]
    target = np.ma.array([1, 0], mask=[0, 1])
    assert matchproof.force(np.array([[1, 0], [0, 1]]), target).target == {0: 1, 1: None}


def test_ties_in_a_matrix():
    with pytest.raises(matchproof.InputError, match="0 and 2 are tied"):
        lists(np.array([[2, 1, 2]]), values="ranks")
    assert lists(np.array([[2, 1, 2]]), values="ranks", break_ties="order", capacities=np.ones(3, int)) == [[1, 0, 2]]


@pytest.mark.parametrize(
    ("market", "options", "words"),
    [
        (np.array([[1, 0], [1, 2]]), {"values": "ranks"}, "0 could mean best or unacceptable"),
        (HIS, {"layout": "matrix"}, "ranks or scores"),
        (HIS[:2], {"receivers": HERS[:2], "values": "ranks"}, "rows="),
        (HIS, {"capacities": np.ma.array([1, 1, 1], mask=[0, 1, 0])}, "masked"),
    ],
)
def test_refusals(market, options, words):
    with pytest.raises(matchproof.InputError, match=words):
        matchproof.load(market, **options)


def test_an_option_that_does_not_apply_gets_a_note():
    with pytest.warns(matchproof.InputWarning, match="--values ranks had no effect"):
        matchproof.load({"a": ["X"]}, values="ranks")


def test_data_frames():
    pandas = pytest.importorskip("pandas")
    frame, wanted = pandas.DataFrame, {"a": ["Y", "X"], "b": ["X"]}
    for table, options in (
        (frame({"name": ["a", "b"], "choice 1": ["Y", "X"], "choice 2": ["X", None]}), {}),
        (frame([["Y", "X"], ["X", None]], index=["a", "b"]), {}),
        (frame({"a": ["Y", "X"], "b": ["X", np.nan]}), {}),
        (frame({"student": ["a", "b"], "preferences": list(wanted.values())}), {}),
        (frame({"student": ["a", "a", "b"], "school": ["X", "Y", "X"], "rank": [2, 1, 1]}), {}),
        (frame([[0.5, 0.7], [1, np.nan]], index=["a", "b"], columns=["X", "Y"]), {"values": "scores"}),
    ):
        with pytest.warns(matchproof.InputWarning, match="no effect"):
            assert matchproof.convert(matchproof.load(table, seed=1, **options))["proposers"] == wanted
    market = matchproof.load(frame(HIS + 1), receivers=frame(HERS + 1), values="ranks")
    assert matchproof.solve(market).matching == MATCHING
    seats, pairs = pandas.Series({"X": 2, "Y": 1}), frame({"school": ["X", "X"], "student": ["a", "b"]})
    assert matchproof.force(wanted, pairs, capacities=seats).target == {"a": "X", "b": "X"}
    assert matchproof.force(wanted, pandas.Series({"a": "X", "b": None})).target == {"a": "X", "b": None}


def test_pandas_is_not_imported():
    script = "import sys, matchproof; matchproof.load({'a': ['X']}); sys.exit('pandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
