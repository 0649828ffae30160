import copy
import json
from importlib.resources import files
from itertools import combinations

import jsonschema
import oracles
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import SIX, markets

import matchproof
from matchproof.market.formats.certificates import certificate_document
from matchproof.market.lists import Lists
from matchproof.verifier.bounds import groups


def certificate_of(result):
    return json.loads(json.dumps(certificate_document(result._claim)))


def is_true(certificate):
    """A second checker, written from docs/trust.md alone."""
    proposers, given = list(certificate["proposers"]), certificate["receivers"]
    receivers = list(given)
    lists = [[receivers.index(w) for w in row] for row in certificate["proposers"].values()]
    target = tuple(receivers.index(w) if (w := certificate["matching"].get(m)) else -1 for m in proposers)
    seats = [certificate.get("capacities", {}).get(w, 1) for w in receivers]
    answers = []
    for w in receivers:
        order = list(certificate["lists"].get(w, []))
        if certificate["others"] == "acceptable":
            order += (given[w] if isinstance(given, dict) else []) + proposers
        answers.append(
            [proposers.index(m) for m in dict.fromkeys(order) if m not in certificate["blacklists"].get(w, [])]
        )
    if oracles.stable_matchings(lists, answers, seats) != [target]:
        return False
    bound = bound_from(lists, seats, target, [[receivers.index(w) for w in group] for group in certificate["groups"]])
    total = sum(len(proposers) - len(row) for row in answers)
    return (total, bound) == (certificate["total"], certificate["lower_bound"])


def bound_from(lists, seats, target, closed):
    suitors = [
        [m for m, row in enumerate(lists) if w in row[: row.index(target[m]) if target[m] in row else None]]
        for w in range(len(seats))
    ]
    free = [w for w in range(len(seats)) if target.count(w) < seats[w]]
    members = [w for group in closed for w in group]
    if len(set(members)) < len(members) or set(members) & set(free) or [] in closed:
        return None
    if any(target[m] not in group for group in closed for w in group for m in suitors[w]):
        return None
    return sum(len(suitors[w]) for w in free) + sum(min(len(suitors[w]) for w in group) for group in closed)


@pytest.fixture(scope="module")
def genuine():
    return certificate_of(matchproof.force(SIX, "receiver-optimal"))


@pytest.mark.parametrize("engine", ["z3", "direct"])
@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        (lambda c: c["lists"].update(V=["a", "b"]), "not stable"),
        (lambda c: c["lists"].update(V=["b", "c"], W=["c", "b"]), "not the only"),
        (lambda c: c.update(blacklists={"U": ["b", "d"], "X": ["e"]}), "not the only"),
        (lambda c: c["blacklists"].pop("X"), "total 2, not 3"),
        (lambda c: c.update(blacklists={"U": ["b", "c"]}, total=2), "not the only"),
        (lambda c: c.update(blacklists={"U": ["a", "b"], "X": ["e"]}), "not stable"),
        (lambda c: c["groups"][0].pop(), "not closed"),
        (lambda c: c["groups"].pop(), "lower bound of 2, not 3"),
        (lambda c: c.update(groups=c["groups"] + c["groups"][:1], lower_bound=5), "twice"),
        (lambda c: c.update(total=2), "total 3, not 2"),
        (lambda c: c.update(lower_bound=4), "lower bound of 3, not 4"),
        (lambda c: c["matching"].update(d="Y", e="X"), "not stable"),
        (lambda c: c["matching"].update(f=None), "not stable"),
        (lambda c: c.update(capacities={"U": 2}), "free seat"),
        (lambda c: c["proposers"].update(f=["U", "Z"]), "not closed"),
    ],
)
def test_one_change_makes_a_certificate_false(cli, write, genuine, change, complaint, engine):
    assert cli("verify", write("good.json", genuine), "--engine", engine).status == 0
    spoilt = copy.deepcopy(genuine)
    change(spoilt)
    run = cli("verify", write("bad.json", spoilt), "--engine", engine, "--json")
    assert (run.status, run.json["verified"], run.json["minimal"]) == (1, False, None)
    assert complaint in " ".join(run.json["problems"])
    assert "Verified" not in cli("verify", "bad.json").out


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"version": 2}, "version"),
        ({"version": True}, "version"),
        ({"format": "other"}, "not a matchproof-certificate"),
        ({"kind": ["blacklists"]}, "'kind'"),
        ({"total": "3"}, "whole number"),
        ({"total": None}, "at 'total': a whole number is needed, not null"),
        ({"groups": [[]]}, "at 'groups' > item 1: this list must not be empty"),
        ({"verified": True}, "unknown key 'verified'"),
        ({"others": "maybe"}, "'others'"),
        ({"others": "blacklisted"}, "must be empty"),
        ({"blacklists": {"U": ["b", "b"]}}, "twice"),
        ({"blacklists": {"Q": ["b"]}}, "'Q' is not a receiver"),
        ({"lists": {"U": [["a", "b"]]}}, "at 'lists' > 'U' > item 1: text is needed, not a list"),
        ({"lists": []}, "an object is needed"),
        ({"groups": [["nobody"]]}, "'nobody' is not a receiver"),
        ({"groups": 3}, "list"),
    ],
)
def test_a_malformed_certificate_is_bad_input(cli, write, genuine, change, complaint):
    run = cli("verify", write("bad.json", {**genuine, **change}))
    assert (run.status, run.out) == (2, "")
    assert complaint in run.err
    assert "bad.json" in run.err


@given(
    markets(4, 3, (0, 1, 1, 2)) | markets(4, 4, balanced=True),
    st.sampled_from(["optimal", "naive"]),
    st.randoms(use_true_random=True),
)
def test_verify_agrees_with_a_second_checker_on_randomly_edited_certificates(market, method, rng):
    certificate = certificate_of(matchproof.force(market, method=method))
    assert is_true(certificate)
    proposers, receivers = list(certificate["proposers"]), list(certificate["receivers"])
    if receivers:
        key = rng.choice(["lists", "blacklists"] if method == "optimal" else ["lists"])
        certificate[key][rng.choice(receivers)] = rng.sample(proposers, rng.randint(0, len(proposers)))
        if method == "optimal":
            certificate["total"] = sum(map(len, certificate["blacklists"].values()))
    assert matchproof.verify(certificate).verified == is_true(certificate)


@given(markets(5, 4, (0, 1, 1, 2)) | markets(4, 4, balanced=True))
def test_every_set_of_groups_is_judged_as_the_definition_says(market):
    everyone = range(len(market.receivers))
    subsets = [list(subset) for size in range(len(everyone) + 1) for subset in combinations(everyone, size)]
    plain = market.proposer_lists.tolist(), market.capacities.tolist(), market.matching.tolist()
    for closed in [[], *([subset] for subset in subsets), *map(list, combinations(subsets[1:], 2))]:
        try:
            bound = groups.lower_bound(market, market.matching, Lists.of(closed))
        except groups.InvalidGroupsError:
            bound = None
        assert bound == bound_from(*plain, closed)


def test_a_larger_total_is_verified_but_not_called_minimal():
    result = matchproof.verify(certificate_of(matchproof.force(SIX, "receiver-optimal", method="naive")))
    assert (result.verified, result.minimal) == (True, None)
    assert "total 30" in result.claim
    assert "less than 3" in result.claim


def test_a_timeout_in_verify_is_undecided(cli, write, genuine):
    run = cli("verify", write("cert.json", genuine), "--engine", "z3", "--timeout", "0", "--json")
    assert (run.status, list(run.json)) == (3, ["undecided"])


def test_the_schemas_accept_what_is_written_and_reject_what_is_not(cli, genuine):
    schemas = {
        name: jsonschema.Draft202012Validator(
            json.loads((files("matchproof.market") / f"{name}.schema.json").read_text())
        )
        for name in ("market", "certificate")
    }
    market = cli("generate", "random", "--capacity", "2").json
    schemas["market"].validate(market)
    schemas["market"].validate(cli("convert", SIX, "--break-ties", "single").json)
    for result in (matchproof.force(market, method="naive"), matchproof.divorces(SIX, "receiver-optimal")):
        schemas["certificate"].validate(certificate_of(result))
    schemas["certificate"].validate(genuine)
    for wrong in ({"reciever": {}}, {"capacities": {"r1": -1}}, {"proposers": {"a": ["X", "X"]}}):
        assert not schemas["market"].is_valid({**market, **wrong})
    for wrong in ({"version": 2}, {"kind": "divorces"}, {"groups": [[]]}, {"divorces": 1}):
        assert not schemas["certificate"].is_valid({**genuine, **wrong})
