"""The quick ways of numbering and writing names give what the plain ones give."""

import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from matchproof.market import lists, names
from matchproof.market.formats.json_writing import NamedLists, json_pieces
from matchproof.market.lists import Lists
from matchproof.market.names import Side

NAMES = st.lists(st.text(st.characters() | st.sampled_from('{}"\0\ud800,]')).map("n{}".format), min_size=1, unique=True)


@given(NAMES, st.data(), st.booleans())
def test_lists_are_written_as_their_plain_form_is(texts, data, ascii_only):
    side = Side("proposer", texts)
    rows = [data.draw(st.lists(st.integers(0, len(texts) - 1))) for _ in texts]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(lists, "BLOCK_ENTRIES", 5)
        named = NamedLists(Lists.of(rows), side, side)
        text = "".join(json_pieces({"key": named}, ascii_only))
    assert text == "".join(json_pieces({"key": named.plain()}, ascii_only))
    assert json.loads(text)["key"] == json.loads(json.dumps(named.plain(), ensure_ascii=ascii_only))


class Impostor(str):
    def __hash__(self):
        return hash("n1")


def test_a_guess_by_hash_counts_only_if_the_name_is_that_one(monkeypatch):
    monkeypatch.setattr(names, "_BEYOND_THE_CACHE", 0)
    side = Side("receiver", [f"n{number}" for number in range(500)])
    rows = np.random.default_rng(0).integers(0, 500, (100, 9)).tolist()
    assert side._lists_by_hash([side.named(row) for row in rows]).tolist() == rows
    for stranger in ("n500", Impostor("n2"), ["n1"], 1, None):
        assert side.exact_lists([["n0", stranger]]) is None


@given(st.lists(st.lists(st.integers(0, 6), max_size=6), min_size=1), st.data())
def test_long_lists_are_treated_as_short_ones_are(rows, data):
    wanted = np.array([data.draw(st.integers(-1, 6)) for _ in rows])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(lists, "_LONG", data.draw(st.sampled_from([-1, 500])))
        repeats = any(len(set(row)) < len(row) for row in rows)
        assert (Lists.of(rows).first_repeat() is not None) == repeats
        expected = [[*row, item].index(item) for row, item in zip(rows, wanted, strict=True)]
        assert repeats or Lists.of(rows).places_of(wanted).tolist() == expected
