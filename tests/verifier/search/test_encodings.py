"""The search's formulas against the definition of each demand, and against their released text."""

import random
import tarfile
from itertools import combinations_with_replacement, product
from operator import le

import pytest
from oracles import ROOT, all_lists, explicit, forces, random_market

import matchproof
from matchproof.construct.generators import tight_market, tight_partial_market
from matchproof.market import limits
from matchproof.market.errors import DisagreementError, TooLargeError
from matchproof.verifier.evidence.folders import Folder
from matchproof.verifier.evidence.replay import statement_in
from matchproof.verifier.evidence.statements import rebuilt_files
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.search.demands import Demands, Quota, pattern_quotas
from matchproof.verifier.search.searcher import EVERY_PROPOSAL, Searcher, encode

LEVELS = ["definition", "run", EVERY_PROPOSAL]
MARKETS = [tight_market([1], 2), tight_market([2], 3), tight_partial_market([1], 2, [[0, 1]], [])]
MARKETS += [
    tight_partial_market([], 1, [[0]], [[0]]),
    *(random_market(random.Random(n), 3, 2, (0, 1, 2)) for n in range(8)),
]
DEMANDS = [
    Demands(),
    Demands(pattern_quotas([1])),
    Demands(pattern_quotas([2, 1], exactly=True)),
    Demands(pattern_quotas([1, 1], exactly=True), disjoint=True),
    Demands(pattern_quotas([2, 2], exactly=True), disjoint=True),
    Demands((Quota(1, 0),), matched_only=True),
    Demands((Quota(1, 1, exactly=True),), matched_only=True),
    Demands((Quota(2, 0),), refusing=((1, 0),)),
    Demands(disjoint=True, refusing=((1, 0),)),
    Demands(sparing_one_of=((0, 1), (1, 0))),
    Demands(sparing_one_of=((0, 1),)),
]


def meets(demands, blacklists, target):
    counted = [m for m, w in enumerate(target) if w != -1 or not demands.matched_only]
    owners = [w for w in target if w != -1] if demands.matched_only else range(len(blacklists))
    reaching = [sum(len(blacklists[w].intersection(counted)) >= quota.size for w in owners) for quota in demands.quotas]
    entries = [m for w in target if w != -1 for m in blacklists[w]]
    return (
        all(
            n == quota.count or (n < quota.count and not quota.exactly)
            for n, quota in zip(reaching, demands.quotas, strict=True)
        )
        and not (demands.disjoint and (len(set(entries)) < len(entries) or any(target[m] == -1 for m in entries)))
        and all(m in blacklists[w] for m, w in demands.refusing)
        and not (demands.sparing_one_of and all(m in blacklists[w] for m, w in demands.sparing_one_of))
    )


@pytest.mark.parametrize(
    "market", [market for market in MARKETS if min(len(market.proposers), len(market.receivers)) > 1]
)
def test_each_formula_finds_the_least_total_that_meets_each_demand(market):
    everyone, target = set(range(len(market.proposers))), market.matching.tolist()
    options = [
        [
            order
            for order in all_lists(len(everyone))
            if all(target[m] == w for m in order[: target.count(w)]) and len(order) >= target.count(w)
        ]
        for w in range(len(market.receivers))
    ]
    forcing = [rows for rows in product(*options) if forces(market, explicit(rows, len(everyone)))]
    for demands in DEMANDS:
        totals = []
        for rows in forcing:
            profile = explicit(rows, len(everyone))
            fits = meets(demands, [everyone - set(row) for row in rows], target)
            assert demands.met_by(profile, market.matching) == fits
            totals += [profile.total] * fits
        for level in LEVELS:
            least = Searcher(market, market.matching, level, demands, Deadline()).minimise()
            assert (least and least.total) == min(totals, default=None)


@pytest.mark.parametrize("pattern", [[], [0], [1], [3], [2, 2], [3, 1], [1, 0, 2]])
def test_the_quotas_of_a_pattern_admit_just_the_blacklists_that_fit_it(pattern):
    allowed = sorted([*pattern, 0, 0, 0, 0][:4], reverse=True)
    within, exactly = Demands(pattern_quotas(pattern)), Demands(pattern_quotas(pattern, exactly=True))
    for sizes in combinations_with_replacement(range(4, -1, -1), 4):
        blacklists, target = [set(range(size)) for size in sizes], [-1] * 4
        assert meets(within, blacklists, target) == all(map(le, sizes, allowed))
        assert meets(exactly, blacklists, target) == (list(sizes) == allowed)


@pytest.mark.parametrize("name", ["evidence_v1/run", "evidence_v1/definition", "evidence_v1/quotas", "evidence_v2/run"])
def test_the_formulas_of_stored_evidence_are_rebuilt_to_the_letter(tmp_path, name):
    with tarfile.open(ROOT / "tests" / "stored" / f"{name.partition('/')[0]}.tar.gz") as archive:
        archive.extractall(tmp_path, filter="data")
    statement = statement_in(folder := Folder(tmp_path / name))
    for file, text in rebuilt_files(statement, statement.queries()[-1]).items():
        assert folder.text(file) == text


@pytest.mark.parametrize("level", LEVELS)
def test_a_formula_past_the_limit_is_refused(monkeypatch, level):
    market = tight_market([3], 4)
    unknown = encode(market, market.matching, level, Demands())[0]
    monkeypatch.setattr(limits, "SEARCH_CLAUSES", 20)
    for too_large in (lambda: unknown.total_at_most(2), lambda: encode(market, market.matching, level, Demands())):
        with pytest.raises(TooLargeError, match=r"clauses for Z3 is over the limit of 20; exhaustive search"):
            too_large()


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize(("receivers", "capacity"), [(4, 1), (2, 2), (3, 2)])
def test_the_readable_twin_finds_the_certified_least_total(receivers, capacity, seed):
    market = matchproof.generate_random(receivers * capacity, receivers=receivers, capacity=capacity, seed=seed)
    least = Searcher(market, market.matching, EVERY_PROPOSAL, Demands(), Deadline()).minimise()
    assert least.total == matchproof.force(market, engine="direct").total


@pytest.mark.parametrize("rival", [[0], [0, 1], [1, 0], [0, 0]], ids=["short", "the target", "unlisted", "overfull"])
def test_only_another_matching_can_be_ruled_out(rival):
    market = matchproof.load({"a": ["X"], "b": ["X", "Y"]}, target={"a": "X", "b": "Y"})
    level = encode(market, market.matching, "definition", Demands())[1]
    level.rule_out([-1, 0])
    with pytest.raises(DisagreementError, match="not a matching that could rival"):
        level.rule_out(rival)
    assert level.rivals == [[-1, 0]]
