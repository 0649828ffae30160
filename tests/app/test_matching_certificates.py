"""Certificates of solve, check and audit, and holding a certificate of any kind against the user's own files."""

import json
from copy import deepcopy

import pytest
from oracles import SIX, SWAP

import matchproof

TIED = {
    "proposers": {"a": ["X", "Y"], "b": [["Y", "X"]], "c": ["X", "Y"]},
    "receivers": {"X": [["c", "a"], "b"], "Y": ["a", ["c", "b"]]},
    "capacities": {"X": 1, "Y": 2},
}
OFFERS = {"a": "X", "b": "Y", "c": "Y"}
STABLE, BEST = {"stable": True}, {"stable": True, "best_for": "proposers"}
CASES = {
    "solve": (["solve"], SWAP, 0, BEST),
    "for the receivers": (["solve", "--optimal-for", "receivers"], SWAP, 0, {**STABLE, "best_for": "receivers"}),
    "ties broken": (["solve", "--break-ties", "single", "--seed", "3"], TIED, 0, BEST),
    "not unique": (["check"], SWAP, 1, {**STABLE, "unique": False}),
    "unique": (["check", "--break-ties", "order", "--target", "proposer-optimal"], TIED, 0, {**STABLE, "unique": True}),
    "not stable": (["check"], {**SWAP, "matching": {}}, 1, {"stable": False}),
    "reachable": (["audit"], {**TIED, "matching": OFFERS}, 0, {**STABLE, "reachable": True, "one_lottery": True}),
    "not reachable": (["audit"], SWAP, 1, {**STABLE, "reachable": False, "one_lottery": False}),
    "overfull": (
        ["audit"],
        {**TIED, "matching": dict.fromkeys("abc", "X")},
        1,
        dict.fromkeys(("stable", "reachable", "one_lottery"), False),
    ),
    "one breaking": (
        ["audit", "--break-ties", "order", "--target", "proposer-optimal"],
        TIED,
        0,
        {**BEST, "reachable": True, "one_lottery": True},
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_each_answer_has_a_certificate_that_states_what_was_shown(cli, write, tmp_path, case):
    (command, *options), market, status, claims = CASES[case]
    (tmp_path / "kept").mkdir()
    run = cli(command, write("m.json", market), *options, "--certificate", "kept/c.json")
    assert (run.status, "It holds everybody's lists." in run.out) == (status, True)
    stated = json.loads((tmp_path / "kept" / "c.json").read_text())
    assert (stated["kind"], stated["claims"]) == ("matching", claims)
    assert (stated["proposers"], stated["receivers"]) == (market["proposers"], market["receivers"])
    reading = options[: 4 if "--seed" in options else 2] if "--break-ties" in options else []
    lists = write("lists.json", {key: part for key, part in market.items() if key != "matching"})
    assert cli("verify", "kept/c.json", "--against", lists, *reading).status == 0
    assert cli("report", "kept/c.json").status == 0
    for key, value in claims.items():
        forged = {
            **stated,
            "claims": {**claims, key: {"proposers": "receivers", "receivers": "proposers"}.get(value, not value)},
        }
        forged["witnesses"] = {name: witness for name, witness in stated["witnesses"].items() if name != key}
        if not (key == "best_for" and market is TIED):  # There the one stable matching is best for both.
            assert cli("verify", write("kept/c.json", forged)).status == 1, key
            assert cli("report", "kept/c.json").status == 1


def test_replay_takes_it(cli, tmp_path):
    matchproof.audit(TIED, OFFERS, certificate=(path := tmp_path / "c.json"))
    assert cli("replay", tmp_path, "--strict").status == 0
    path.write_text(path.read_text().replace('"stable": true', '"stable": false'))
    assert cli("replay", tmp_path).status == 1


def test_the_certificate_may_not_replace_an_input(cli, write):
    run = cli("check", write("m.json", SWAP), "--certificate", "m.json")
    assert (run.status, json.loads(write("x", "").with_name("m.json").read_text())) == (2, SWAP)


def shuffled(market):
    return {key: dict(reversed(part.items())) if isinstance(part, dict) else part for key, part in market.items()}


@pytest.fixture(scope="module")
def certificates(tmp_path_factory):
    folder, six = tmp_path_factory.mktemp("kinds"), matchproof.load(SIX, target="receiver-optimal")
    for name in ("force", "manipulate", "divorces"):
        getattr(matchproof, name)(six).save(folder / name)
    matchproof.check(six, certificate=folder / "check")
    return folder, matchproof.convert(six)


@pytest.mark.parametrize("kind", ["force", "manipulate", "divorces", "check"])
def test_any_kind_is_held_against_the_users_files(certificates, kind):
    folder, market = certificates
    result = matchproof.verify(folder / kind, against=shuffled(market))
    assert (result.verified, result.compared) == (True, ["market", "target"])
    (m, other, *_), (w, *_) = market["proposers"], market["receivers"]
    changes = {
        f"place 1 in the list of {m!r}": lambda own: own["proposers"][m].reverse(),
        f"in the list of {w!r}": lambda own: own["receivers"][w].pop(),
        f"the capacity of {w!r} is 1 in the certificate, and 2": lambda own: own.update(capacities={w: 2}),
        "'new' is in your files, and not in the certificate": lambda own: own["proposers"].update(new=[]),
        f"the partner of {m!r}": lambda own: own["matching"].update({m: own["matching"][other]}),
        "have lists in the certificate, and none in your files": lambda own: own.update(receivers=[*own["receivers"]]),
    }
    for words, change in changes.items():
        change(own := deepcopy(market))
        result = matchproof.verify(folder / kind, against=shuffled(own))
        assert (result.verified, result.minimal, words in result.problems[0]) == (False, None, True), result.problems


def test_ties_their_breaking_and_the_lottery_are_compared(tmp_path):
    def problem(market=TIED, **reading):
        return "".join(matchproof.verify(path, against=market, **reading).problems)

    numbers = {"a": 1, "b": 2, "c": 3}
    matchproof.audit(TIED, OFFERS, lottery=numbers, certificate=(path := tmp_path / "c.json"))
    assert problem({**TIED, "receivers": {"Y": ["a", ["b", "c"]], "X": [["a", "c"], "b"]}}, lottery=numbers) == ""
    assert matchproof.verify(path, against=TIED).not_compared == ["target", "lottery"]
    assert "is a tie of 2 with 'c' in it in the certificate, and 'a' in" in problem(
        {**TIED, "receivers": {**TIED["receivers"], "X": ["a", "c", "b"]}}
    )
    assert "number of 'c' at 'X' is 3 in the certificate, and 4 in your files" in problem(lottery={**numbers, "c": 4})
    assert "leaves unbroken" in problem(break_ties="order")
    matchproof.solve(matchproof.load(TIED, break_ties="order", lottery=numbers), certificate=path)
    assert problem(break_ties="order", lottery=numbers) == ""
    assert "in the list of 'X'" in problem(break_ties="order")
    matchproof.force(matchproof.load(TIED, break_ties="order", target=OFFERS)).save(path)
    assert problem(break_ties="order") == ""
    assert "place 1 in the list of 'b' is 'Y' in the certificate, and a tie of 2" in problem()


def test_reading_options_need_a_market(cli, certificates):
    run = cli("verify", certificates[0] / "force", "--target", "receiver-optimal")
    assert (run.status, "--target is for reading a market, so it needs --against" in run.err) == (2, True)
