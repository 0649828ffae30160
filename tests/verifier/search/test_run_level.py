"""The `run` level's smaller formula, clause family by clause family, and at the sizes that it is for."""

import random
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import all_lists, explicit, forces, markets, random_market, stable_matchings

import matchproof
from matchproof.construct.generators import tight_market
from matchproof.construct.optimal import force_optimally
from matchproof.market.errors import DisagreementError
from matchproof.market.model import NOBODY, Market
from matchproof.verifier.evidence.checkers import Checkers
from matchproof.verifier.evidence.statements import SearchStatement
from matchproof.verifier.sat import sums
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.sat.formula import FALSE, Formula
from matchproof.verifier.sat.solver import Solver
from matchproof.verifier.search.demands import Demands, Quota
from matchproof.verifier.search.last_steps import LastSteps
from matchproof.verifier.search.run_level import UnknownRun
from matchproof.verifier.search.searcher import Searcher

ANY_BLACKLIST = Demands((Quota(99, 0, exactly=True),))
SMALL = [tight_market([2], 3), tight_market([1], 3), Market.numbered([[1, 0], [2, 1], [2]], 3, matching=[0, 1, 2])]
SMALL += [random_market(random.Random(seed), 3, 2, (1, 2)) for seed in range(6)]


def optimal_for_proposers(market, answers):
    lists = market.proposer_lists.tolist()
    stable = stable_matchings(lists, answers, market.capacities.tolist())
    best = min(stable, key=lambda matching: sum([*row, -1].index(w) for row, w in zip(lists, matching, strict=True)))
    return best == tuple(market.matching.tolist())


def is_exact(market):
    """Whether the formula admits just those blacklists and best suitors under which a run ends in the target."""
    everyone, target = range(len(market.proposers)), market.matching.tolist()
    unknown = UnknownRun(market, market.matching, ANY_BLACKLIST)
    solver, steps = Solver(unknown.formula), unknown._steps
    options = [
        [order for order in all_lists(len(everyone)) if all(target[m] != w for m in order[len(hers) :])]
        for w, hers in enumerate(steps.partners)
    ]
    options = [
        list({(frozenset(o), best_of(o, steps.suitors[w])): o for o in row}.values()) for w, row in enumerate(options)
    ]
    for answers in product(*options):
        facts = [
            row[m] * (-1 if m in order else 1)
            for row, order in zip(unknown.refuses, answers, strict=True)
            for m in everyone
        ]
        if solver.satisfiable(Deadline(), facts):
            true = solver.true_among(unknown.variables)
            if not forces(market, explicit(unknown.lists_in(true), len(everyone))):
                return False
        for w, order in enumerate(answers):
            facts += [
                literal if s == best_of(order, steps.suitors[w]) else -literal for s, literal in steps.best[w].items()
            ]
        if solver.satisfiable(Deadline(), facts) != optimal_for_proposers(market, answers):
            return False
    return True


def best_of(order, suitors):
    return next((m for m in order if m in suitors), NOBODY)


def test_the_formula_is_exact():
    assert all(map(is_exact, SMALL))


FAMILIES = [
    (LastSteps, "_someone_is_best"),
    (LastSteps, "_best_leaves_only_if_she_is_full"),
    (LastSteps, "_best_leaves_after_her_partners_come"),
    (UnknownRun, "_she_lists_her_partners"),
    (UnknownRun, "_she_lists_her_best_suitor"),
    (UnknownRun, "_with_no_best_she_lists_no_suitor"),
]
HINTS = [(LastSteps, "_hint_that_some_suitor_is_later"), (LastSteps, "_hint_that_places_are_counted_in_order")]


@pytest.mark.parametrize(("owner", "family"), FAMILIES)
def test_leaving_out_a_family_is_noticed(monkeypatch, owner, family):
    monkeypatch.setattr(owner, family, lambda *_: None)
    assert not all(map(is_exact, SMALL))


@pytest.mark.parametrize(("owner", "family"), FAMILIES + HINTS)
@pytest.mark.parametrize("dropped", [0, -1])
def test_strengthening_a_family_is_noticed(monkeypatch, owner, family, dropped):
    genuine = getattr(owner, family)

    def without_a_literal(self, *given):
        with monkeypatch.context() as patch:
            for name in ("add", "add_each"):
                add = getattr(Formula, name)
                patch.setattr(Formula, name, lambda formula, *parts, add=add: add(formula, *spoilt(parts)))
            genuine(self, *given)

    def spoilt(parts):
        parts = list(parts)
        parts[dropped] = parts[dropped] * 0 + FALSE
        return parts

    monkeypatch.setattr(owner, family, without_a_literal)
    assert not all(map(is_exact, SMALL))


def test_the_hints_change_no_answer_and_let_propagation_refute_a_block(monkeypatch):
    def by_propagation():
        market = tight_market([5], 6)
        (query,) = SearchStatement(market, market.matching, "run", (), 4, None, None, []).queries()
        return Checkers().refutation("", query.formula.dimacs(), "0\n").status

    assert by_propagation() == "passed"
    for owner, hint in HINTS:
        monkeypatch.setattr(owner, hint, lambda *_: None)
    monkeypatch.setattr(LastSteps, "receivers_side_by_side", lambda steps: range(len(steps.suitors)))
    assert by_propagation() == "failed"
    assert all(map(is_exact, SMALL))


@given(markets(7, 5, (0, 1, 2)))
def test_the_order_of_the_sum_has_each_receiver_once(market):
    order = LastSteps(Formula(), market, market.matching).receivers_side_by_side()
    assert sorted(order) == list(range(len(market.receivers)))


@given(st.lists(st.lists(st.booleans(), max_size=4), max_size=4), st.integers(0, 9))
def test_a_sum_allows_a_bound_exactly_when_it_holds(rows, bound):
    formula = Formula()
    literals = [[formula.variable("") for _ in row] for row in rows]
    total = sums.total(formula, [sums.count(formula, [*row, FALSE], bound + 1, "") for row in literals], bound + 1, "")
    facts = [
        v if true else -v
        for row, truths in zip(literals, rows, strict=True)
        for v, true in zip(row, truths, strict=True)
    ]
    assert Solver(formula).satisfiable(Deadline(), [*facts, sums.at_most(total, bound)]) == (
        sum(map(sum, rows)) <= bound
    )


@settings(max_examples=30)
@given(markets(14, 14, balanced=True) | markets(14, 6, (0, 2, 3)))
def test_it_agrees_with_closed_groups_on_larger_markets(market):
    searcher = Searcher(market, market.matching, "run", Demands(), Deadline())
    steps = [(floor, best.total) for floor, best in searcher.narrow()]
    least = force_optimally(market, market.matching)[0].total
    assert steps[-1] == (least, least)
    assert all(floor <= least <= total for floor, total in steps)


def test_a_wrong_model_fails_its_recheck(monkeypatch):
    monkeypatch.setattr(UnknownRun, "lists_in", lambda *_: [[0, 1], [1, 0]])
    market = tight_market([1], 2)
    with pytest.raises(DisagreementError):
        Searcher(market, market.matching, "run", Demands(), Deadline()).find()


def test_thirty_couples_in_shuffled_blocks_with_evidence(tmp_path):
    blocks, rng = tight_market([11, 9, 4, 2], 30), np.random.default_rng(0)
    order, names = rng.permutation(30), rng.permutation(30)
    lists = names[np.array(blocks.proposer_lists.tolist())[order]]
    assert matchproof.search(lists, names[order], emit=tmp_path).minimum == 26
    assert '"version": 2' in (tmp_path / "claim.json").read_text()
    assert matchproof.replay(tmp_path).verified
