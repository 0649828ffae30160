"""Certificates of manipulation: a forgery of each field, and priced sets against their definition."""

import json
from importlib.resources import files

import jsonschema
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import SIX, SWAP, blocking, markets

import matchproof
from matchproof.market.claims import Lying, PricedSets
from matchproof.market.formats.certificates import certificate_document
from matchproof.verifier.bounds import prices

SCHEMA = json.loads(files("matchproof.market").joinpath("certificate.schema.json").read_text())


def certificate(market, target=None, **options):
    return json.loads(json.dumps(certificate_document(matchproof.manipulate(market, target, **options)._claim)))


YES, NO = certificate(SWAP), certificate(SIX, "receiver-optimal", coalition=["U", "V"])
PAIR = certificate({**SWAP, "matching": {"a": "Y"}}, coalition=["Y"])
WHOLE = YES["sets"][0]


@pytest.mark.parametrize("genuine", [YES, NO, PAIR])
def test_the_genuine_ones_verify_and_fit_the_schema(genuine):
    assert matchproof.verify(genuine).verified
    jsonschema.validate(genuine, SCHEMA)
    for spoilt in ({**genuine, "possible": not genuine["possible"]}, {**genuine, "groups": []}):
        with pytest.raises(jsonschema.ValidationError):
            jsonschema.validate(spoilt, SCHEMA)


@pytest.mark.parametrize(
    ("genuine", "change", "complaint"),
    [
        (YES, {"lists": {}, "liars": [], "dropped": 0, "sets": []}, "does not end in the target"),
        (YES, {"liars": ["Y"]}, "the liars are not"),
        (YES, {"liars": ["X", "Y"]}, "the liars are not"),
        (YES, {"dropped": 0}, "drop 1 proposers, not 0"),
        (YES, {"unique": False}, "is the only stable"),
        (YES, {"coalition": ["Y"]}, "outside the coalition"),
        (YES, {"reorder_only": True}, "only reordering"),
        (YES, {"least": "dropped"}, "less than their prices"),
        (YES, {"matching": {"a": "Y", "b": "X"}}, "does not end in the target"),
        (YES, {"capacities": {"Y": 2}}, "does not end in the target"),
        (YES, {"proposers": {"a": ["X", "Y"], "b": ["X", "Y"]}}, "less than their prices"),
        (YES, {"receivers": {"X": ["a", "b"], "Y": ["b"]}}, "less than their prices"),
        (YES, {"lists": {"X": ["a"], "Y": ["b"]}, "liars": ["X", "Y"], "dropped": 2}, "prices add up to 6"),
        (YES, {"sets": []}, "prices add up to 0"),
        (YES, {"sets": [{**WHOLE, "price": 7}]}, "less than their prices"),
        (YES, {"sets": [{**WHOLE, "receivers": ["X"]}]}, "less than their prices"),
        (YES, {"sets": [{**WHOLE, "receivers": []}]}, "empty"),
        (YES, {"sets": [{**WHOLE, "within": 0}]}, "must come before"),
        (YES, {"sets": [{**WHOLE, "within": 1}]}, "must come before"),
        (YES, {"sets": [{**WHOLE, "price": 3}] * 2}, "two sets"),
        (YES, {"sets": [{**WHOLE, "price": 2**64}]}, "absurdly"),
        (NO, {"stuck": NO["stuck"][:1]}, "can be left"),
        (NO, {"coalition": None}, "can be left"),
        (NO, {"blocking_pair": ["a", NO["stuck"][0]]}, "does not block"),
        (PAIR, {"coalition": ["X"]}, "can be left"),
        (PAIR, {"blocking_pair": ["a", "X"]}, "does not block"),
        (PAIR, {"blocking_pair": ["b", "Y"]}, "not the whole set"),
        (certificate(SWAP, reorder_only=True), {"reorder_only": False}, "can be left"),
    ],
)
def test_a_forgery_is_rejected(cli, write, genuine, change, complaint):
    run = cli("verify", write("cert.json", {**genuine, **change}))
    assert (run.status, complaint in run.out) == (1, True), run.out


@pytest.mark.parametrize(
    "change",
    [
        {"possible": False},
        {"possible": 1},
        {"sets": [{**WHOLE, "price": 7, "within": 1}, {"price": -1, "receivers": []}]},
        {"least": "both"},
        {"unique": "yes"},
        {"dropped": 1.0},
        {"liars": ["X", "X"]},
        {"coalition": ["Q"]},
        {"lists": {"X": ["a", "a"]}},
        {"sets": [[6]]},
        {"sets": [{**WHOLE, "within": -1}]},
        {"receivers": ["X", "Y"]},
        {"stuck": ["X"]},
    ],
)
def test_a_malformed_one_is_bad_input(cli, write, change):
    assert cli("verify", write("cert.json", {**YES, **change})).status == 2


def test_the_checker_rejects_what_no_file_can_state():
    options = prices.Options.of(market := matchproof.load(SWAP), market.matching, Lying())
    assert not prices.is_stuck(options, [])
    with pytest.raises(prices.InvalidSetsError, match="negative"):
        prices.least_cost(options, PricedSets([7, -1], [[0, 1], []], [1, -1]), 5, 1)


def edges_of(market, lying):
    """Each pointer that a receiver can have, with the liars and the dropped that it takes."""
    lists, truth, seats = market.proposer_lists.tolist(), market.receiver_lists.tolist(), market.capacities.tolist()
    target = market.matching.tolist()
    blockers = {w for _, w in blocking(lists, truth, seats, target)}
    for w, order in enumerate(truth):
        suitors = [m for m, row in enumerate(lists) if seats[w] and w in row[: [*row, -1].index(target[m])]]
        listed = [m for m in order if m in suitors]
        if w not in blockers and all(m in order for m, own in enumerate(target) if own == w):
            yield w, target[listed[0]] if listed else -1, 0, 0
        if w in lying.coalition:
            yield from ((w, target[m], 1, 0) for m in suitors if target.count(w) == seats[w])
            if not (listed and lying.reorder_only):
                yield w, -1, 1, len(listed)


@settings(max_examples=500)
@given(markets(5, 5, (0, 1, 1, 2)) | markets(5, 5, balanced=True), st.randoms(use_true_random=True))
def test_any_sets_are_judged_as_the_definition_says(market, rng):
    everyone, count = range(len(market.receivers)), rng.randint(1, 5)
    lying = Lying(tuple(w for w in everyone if rng.random() < 0.8), reorder_only=rng.random() < 0.4)
    options, edges = prices.Options.of(market, market.matching, lying), list(edges_of(market, lying))
    homes = [rng.randrange(-1, count) for _ in everyone]
    sets = PricedSets(
        [rng.choice([0, 0, 1, 2]) for _ in range(count)],
        [[w for w in everyone if homes[w] == number] for number in range(count)],
        [
            rng.choice([-1, *[number + 1] * 3 * (number + 1 < count), *range(number + 1, count)])
            for number in range(count)
        ],
    )
    whole = [set(members) for members in sets.members]
    for number, parent in enumerate(sets.parents):
        if parent != -1:
            whole[parent] |= whole[number]
    valid = all(whole) and all(
        sum(price for price, group in zip(sets.prices, whole, strict=True) if w in group and head not in group)
        <= 2 * lies + drops
        for w, head, lies, drops in edges
    )
    try:
        assert prices.least_cost(options, sets, 2, 1) == sum(sets.prices)
        assert valid
    except prices.InvalidSetsError:
        assert not valid
    for group in whole:
        assert prices.is_stuck(options, sorted(group)) == bool(
            group and all(h in group for w, h, *_ in edges if w in group)
        )
