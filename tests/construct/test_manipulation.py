"""The fewest liars, against trying every report, and against Z3."""

from itertools import permutations, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import SIX, SWAP, all_lists, deferred_acceptance, markets, stable_matchings

import matchproof
from matchproof.construct import manipulation
from matchproof.construct.arborescence import ROOT, StuckError, cheapest_arborescence
from matchproof.market.claims import Lying, Obstacle
from matchproof.theorems import liars
from matchproof.theorems.plan import run_task
from matchproof.verifier.sat.deadline import Deadline
from matchproof.words.changes import lie_of

SEATS = (0, 1, 1, 1, 2)


def aimed(market, stable):
    return (
        market.with_matching(matchproof.load(matchproof.convert(market), target="receiver-optimal").matching)
        if stable
        else market
    )


def all_costs(market, coalition):
    """The liars and the dropped of every profile of reports that ends in the target."""
    lists, truth, seats = market.proposer_lists.tolist(), market.receiver_lists.tolist(), market.capacities.tolist()
    target = market.matching.tolist()
    options = [
        [
            order
            for order in (all_lists(len(lists)) if w in coalition else [row])
            if all(m in order for m, v in enumerate(target) if v == w)
        ]
        for w, row in enumerate(truth)
    ]
    return {
        (
            sum(list(a) != b for a, b in zip(reports, truth, strict=True)),
            sum(len(set(b) - set(a)) for a, b in zip(reports, truth, strict=True)),
        )
        for reports in product(*options)
        if deferred_acceptance(lists, reports, seats) == target
    }


@settings(max_examples=250)
@given(
    markets(3, 3, SEATS) | markets(3, 3, balanced=True) | markets(4, 2, (1, 2, 2)),
    st.booleans(),
    st.sets(st.integers(0, 2)),
)
def test_it_is_the_cheapest_of_all_reports(market, stable, outsiders):
    market = aimed(market, stable)
    coalition = [w for w in range(len(market.receivers)) if w not in outsiders]
    costs = all_costs(market, coalition)
    for least, reorder_only in product(("liars", "dropped"), (False, True)):
        allowed = [cost for cost in costs if not (reorder_only and cost[1])]
        result = matchproof.manipulate(market, coalition=coalition, least=least, reorder_only=reorder_only)
        assert result.possible == bool(allowed)
        if allowed:
            assert (len(result.liars), result.dropped) == min(allowed, key=lambda c: c if least == "liars" else c[::-1])
            plain = market.proposer_lists.tolist(), list(result.lists.values()), market.capacities.tolist()
            assert deferred_acceptance(*plain) == market.matching.tolist()
            assert result.unique == (len(stable_matchings(*plain)) == 1)


@settings(max_examples=60)
@given(markets(9, 9, balanced=True) | markets(10, 5, SEATS), st.booleans(), st.sampled_from(["liars", "dropped"]))
def test_z3_agrees_on_larger_markets(market, stable, least):
    assert liars._agree(aimed(market, stable), Lying(None, least), Deadline())


@given(markets(25, 25, balanced=True) | markets(30, 8, (2, 3, 4)))
def test_for_a_stable_target_a_liar_moves_one_suitor_or_drops_and_gains(market):
    for lie in matchproof.manipulate(market, "receiver-optimal").lies:
        assert (len(lie.moved + lie.added), bool(lie.dropped)) in ((1, False), (0, True))
        assert lie.outcome in ("better", "same")


@settings(max_examples=100)
@given(markets(5, 3, (1, 2)))
def test_no_report_with_the_same_effect_moves_fewer(market):
    result, target = matchproof.manipulate(market), market.matching.tolist()
    for lie in (lie for lie in result.lies if not lie.dropped and not lie.added):
        w, truth = lie.receiver, market.receiver_lists[lie.receiver]
        courting = {
            m for m, row in enumerate(market.proposer_lists.tolist()) if w in row[: [*row, -1].index(target[m])]
        }

        def effect(order, w=w, courting=courting):
            best = next(m for m in order if m in courting)
            return best, all(order.index(m) < order.index(best) for m in order if target[m] == w)

        rivals = [list(order) for order in permutations(truth) if effect(order) == effect(lie.report)]
        assert len(lie.moved) == min(len(lie_of(w, truth, order, [], []).moved) for order in rivals)


@given(st.lists(st.lists(st.tuples(st.integers(0, 5), st.integers(-1, 4)), max_size=3), min_size=5, max_size=5))
def test_the_arborescence_is_the_cheapest_and_its_prices_add_up_to_it(edges):
    def reaches_root(heads):
        return all(
            ROOT in [node := start, *(node := ROOT if node == ROOT else heads[node] for _ in heads)]
            for start in range(5)
        )

    costs = [sum(c for c, _ in picks) for picks in product(*edges) if reaches_root([head for _, head in picks])]
    try:
        chosen, sets = cheapest_arborescence(np.arange(5), 5, lambda n: [(c, np.array([head])) for c, head in edges[n]])
    except StuckError as stuck:
        assert not costs
        assert all(head in stuck.nodes for node in stuck.nodes for _, head in edges[node])
    else:
        picks = [edges[node][chosen[node][0]] for node in range(5)]
        assert reaches_root([head for _, head in picks])
        assert sum(cost for cost, _ in picks) == sum(sets.prices) == min(costs)


@pytest.mark.parametrize(
    ("report", "gets", "change", "outcome"),
    [
        ("acbd", "a", "X moves c above b", "better"),
        ("bcda", "c", "X moves a below d", "worse"),
        ("aebcd", "b", "X adds e above b", "same"),
        ("ad", "e", "X drops b, c", "worse"),
        ("abde", "", "X drops c, and adds e at the end", "worse"),
        ("dabc", "ae", "X moves d above a", "mixed"),
    ],
)
def test_a_lie_in_words(report, gets, change, outcome):
    lie = lie_of("X", list("abcd"), list(report), list(gets), ["b"])
    assert (lie.change, lie.outcome) == (change, outcome)


def test_the_command(cli, write):
    command = ["manipulate", SIX, "--target", "receiver-optimal"]
    run = cli(*command, "-o", "cert.json", "--lists", "told.json", "--json")
    assert (run.status, run.json["possible"], run.json["minimal"], run.json["verified"]) == (0, True, True, True)
    truth, told = cli("convert", SIX).json["receivers"], cli("convert", "told.json").json
    assert [name for name in truth if truth[name] != told["receivers"][name]] == run.json["liars"]
    assert cli("solve", "told.json", "--json").json["matching"] == told["matching"]
    assert cli("verify", "cert.json").status == 0
    assert "Nobody need lie" in cli("manipulate", SIX, "--target", "proposer-optimal").out

    run = cli(*command, "--coalition", "U, V", "-o", "no.json", "--lists", "none.json", "--json")
    assert (run.status, run.json["possible"], run.json["verified"], bool(run.json["stuck"])) == (1, False, True, True)
    assert (cli("verify", "no.json").status, cli("convert", "none.json").status) == (0, 2)
    assert "did you mean 'U'" in cli(*command, "--coalition", "u").err
    unstable = write("m.json", {**SWAP, "matching": {"a": "Y"}})
    assert "b and X would rather have each other" in cli("manipulate", unstable, "--coalition", "Y").out
    assert "receivers' lists" in cli("manipulate", write("n.json", {**SWAP, "receivers": ["X", "Y"]})).err


def test_search_takes_the_coalition_and_a_bound_on_liars(cli):
    command = [SIX, "--target", "receiver-optimal", "--json"]
    built = cli("manipulate", *command).json
    found = cli("search", *command, "--max-liars", len(built["liars"])).json
    assert (found["minimum"], len(found["liars"])) == (built["dropped"], len(built["liars"]))
    assert cli("search", *command, "--max-liars", len(built["liars"]) - 1).status == 1
    assert cli("search", *command, "--coalition", "U,V").status == 1
    assert cli("search", *command, "--coalition", "U,V", "--emit", "out").status == 2


def test_a_planted_fault_is_caught_by_the_verifier_and_the_sweep(cli, write, monkeypatch):
    assert "counterexamples" not in run_task(["liars", 3, 0], None)
    monkeypatch.setattr(manipulation, "cheapest_reports", lambda *_: Obstacle([0], None))
    assert cli("manipulate", write("m.json", SWAP)).status == 4
    assert "liars" in run_task(["liars", 3, 0], None)["counterexamples"]
