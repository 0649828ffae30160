"""The ladder of the definition level: right with a true hint, and never wrong with a false one."""

import json
import math
import random
from dataclasses import replace

import pytest
import z3
from hypothesis import given, settings
from oracles import forces, forcing_sizes, markets, random_market

import matchproof
from matchproof.construct.generators import tight_market
from matchproof.construct.optimal import force_optimally
from matchproof.verifier.evidence import export
from matchproof.verifier.evidence.statements import SearchStatement
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.sat.formula import FALSE, TRUE
from matchproof.verifier.sat.solver import Solver
from matchproof.verifier.search import searcher
from matchproof.verifier.search.cycle_circuit import cycle_hint
from matchproof.verifier.search.demands import Demands, pattern_quotas
from matchproof.verifier.search.ladder import BadHintError, Rung, climb
from matchproof.verifier.search.profiles import UnknownProfile


def refutes(query):
    return not Solver(query).satisfiable(Deadline())


def with_hint(market, demands=Demands()):  # noqa: B008
    unknown, _ = searcher.encode(market, market.matching, "definition", demands)
    return unknown, cycle_hint(unknown.lists, market.matching.tolist(), unknown.prefers, unknown.variables.stop - 1)


def allows(unknown, total):
    return Solver(unknown.formula).satisfiable(Deadline(), [unknown.total_at_most(total)])


def search(market, few_rivals, *quotas):
    return searcher.Searcher(market, market.matching, "definition", Demands(quotas), Deadline(), few_rivals)


@settings(max_examples=20)
@given(markets(3, 3, (0, 1, 1, 2)))
def test_the_ladder_alone_leaves_exactly_the_patterns_that_enumeration_finds(market):
    possible = forcing_sizes(market)
    for pattern in [(), (1,), (2,), (1, 1), (2, 1)]:
        unknown, hint = with_hint(market, Demands(pattern_quotas(pattern, exactly=True)))
        assert len(climb(unknown, hint, refutes).rungs) == len(hint.rungs)
        assert allows(unknown, 9) == any(tuple(filter(None, sizes)) == pattern for sizes in possible)


@settings(max_examples=25)
@given(markets(6, 3, (1, 2, 2)) | markets(5, 5, balanced=True))
def test_it_agrees_with_ruling_rivals_out_one_by_one(market):
    by_ladder, by_rivals = search(market, 0).minimise(), search(market, math.inf).minimise()
    assert forces(market, by_ladder)
    assert by_ladder.total == by_rivals.total


def test_a_block_of_nine_takes_one_ladder_and_few_rivals():
    market = tight_market([8], 9)
    found = searcher.Searcher(market, market.matching, "definition", Demands(), Deadline())
    assert found.minimise().total == 8
    assert found.ladder
    assert len(found.rivals) < 1000  # Without the ladder there are about 40,000.


def spoilt(hint, rng):
    """One of the circuit, the rival, the rungs and the scopes, made wrong."""
    literals = [sign * abs(x) for gate in hint.gates for x in gate for sign in (1, -1)] + [TRUE, FALSE]

    def changed(rows):
        rows = [list(row) for row in rows]
        for row in rng.choices(rows, k=2) if rows else ():
            if row:
                place = rng.randrange(len(row))
                row[place] = rng.choice([-row[place], rng.choice(literals)])
        return rows

    false_rungs = [Rung([[rng.choice(literals)]], literals), Rung([[]], literals), Rung([[FALSE]], [])]
    return replace(
        hint,
        **rng.choice(
            [
                {"gates": changed(hint.gates)},
                {"rival": changed(hint.rival)},
                {"rival": [[rng.choice([TRUE, FALSE]) for _ in row] for row in hint.rival]},
                {"rungs": [*false_rungs, *hint.rungs]},
                {"rungs": [replace(rung, clauses=changed(rung.clauses)) for rung in hint.rungs]},
                {"scopes": [[] for _ in hint.scopes]},
            ]
        ),
    )


@pytest.mark.parametrize("seed", range(40))
def test_a_wrong_hint_never_changes_the_answer(seed, monkeypatch):
    rng = random.Random(seed)
    market = tight_market([3], 4) if seed % 2 else random_market(rng, 5, 4, (1, 1, 2))
    least = force_optimally(market, market.matching)[0].total
    unknown, hint = with_hint(market)
    wrong = spoilt(hint, rng)
    try:
        climb(unknown, wrong, refutes)
    except BadHintError:
        assert wrong.gates != hint.gates
    assert allows(unknown, least)
    monkeypatch.setattr(searcher, "cycle_hint", lambda *_: wrong)
    assert search(market, 0).minimise().total == least


def test_a_false_rung_is_left_out_and_a_rival_that_is_not_stable_adds_nothing():
    unknown, hint = with_hint(tight_market([3], 4))
    nobody = replace(hint, rival=[[FALSE] * 4] * 4)
    before = list(unknown.formula.clauses())
    assert climb(unknown, nobody, refutes) is None
    assert list(unknown.formula.clauses()) == before
    claims_a_blacklist = Rung([[unknown.refuses[0][1]]], list(unknown.variables))
    assert climb(unknown, replace(hint, rungs=[claims_a_blacklist, *hint.rungs]), refutes) == climb(
        *with_hint(tight_market([3], 4)), refutes
    )


@pytest.mark.parametrize("fault", ["itself", "later", "zero", "beyond", "short"])
def test_a_hint_that_could_do_more_than_define_is_refused(fault):
    market = tight_market([2], 3)
    unknown, hint = UnknownProfile(market, market.matching, Demands()), with_hint(market)[1]
    new = unknown.variables.stop + len(hint.gates)
    change = {
        "itself": {"gates": [*hint.gates, [-new]]},
        "later": {"gates": [*hint.gates, [new + 1], [-new]]},
        "zero": {"gates": [*hint.gates, [2, 0, 3]]},
        "beyond": {"rungs": [Rung([[new]], [])]},
        "short": {"rival": hint.rival[1:]},
    }[fault]
    with pytest.raises(BadHintError):
        climb(unknown, replace(hint, **change), refutes)


def test_the_word_of_the_run_level_that_there_is_no_profile_is_not_taken(monkeypatch):
    monkeypatch.setattr(searcher.Searcher, "_least", None)
    assert search(tight_market([3], 4), 0).minimise().total == 3


def exported(folder, forge=lambda statement: statement):
    found = search(market := tight_market([2], 3), 0)
    lists = found.minimise().heads
    statement = SearchStatement(market, market.matching, "definition", (), None, 2, lists, [], ladder=found.ladder)
    export.write_evidence(export.evidence_files(forge(statement)), folder)
    return folder


def test_every_rung_is_exported_and_replayed(tmp_path, cli):
    rungs = len(list(exported(tmp_path / "e").glob("rung_*.drat")))
    assert rungs > 5
    run = cli("replay", "e")
    assert (run.status, f"rung_*.drat (dratify): {rungs} files" in run.out) == (0, True)
    (tmp_path / "e" / "rung_2.drat").unlink()
    assert "failed: e/rung_2.drat" in cli("replay", "e").out.replace("\\", "/")


@pytest.mark.parametrize("fault", ["false rung", "gate that constrains", "rival that is not stable"])
def test_replay_rejects_a_forged_ladder_whose_last_query_is_truly_refuted(tmp_path, monkeypatch, fault):
    def forge(statement):
        ladder = statement.ladder
        if fault == "false rung":
            ladder = replace(ladder, rungs=[*ladder.rungs, Rung([[2], [-2]], [])])
        elif fault == "rival that is not stable":
            ladder = replace(ladder, rival=[[FALSE] * 3] * 3)
        return replace(statement, ladder=ladder)

    honest = export.refutation
    monkeypatch.setattr(export, "refutation", lambda text: "0\n" if satisfiable(text) else honest(text))
    path = exported(tmp_path, forge) / "claim.json"
    if fault == "gate that constrains":
        claim = json.loads(path.read_text())
        claim["ladder"]["gates"][0] = [-max(abs(x) for gate in claim["ladder"]["gates"] for x in gate)]
        path.write_text(json.dumps(claim))
    failed = [finding.subject for finding in matchproof.replay(tmp_path).findings if finding.status == "failed"]
    assert ("claim.json" if fault == "gate that constrains" else "rung_") in failed[0]


def satisfiable(dimacs):
    solver = z3.Solver()
    solver.from_string(dimacs)
    return solver.check() == z3.sat
