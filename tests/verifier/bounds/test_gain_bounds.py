"""The verifier of `gains` accepts only what is true, whatever it is handed."""

import random
from collections import Counter
from itertools import product

import numpy as np
import pytest
from gain_oracle import Runs, contested_market
from oracles import blocking

from matchproof.construct.exchanges import Exchanges, Outset
from matchproof.construct.manipulation import TrueLists
from matchproof.market.model import Market
from matchproof.verifier.bounds.gains import Judge
from matchproof.verifier.bounds.stages import Stage
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.stability.nearby import Nearby, RefutedError, Truthful


def judge_of(market, reorder_only=False):
    return Judge(market, np.array(Runs(market).truthful), reorder_only, Deadline())


def refusal(check, *arguments):
    try:
        check(*arguments)
    except RefutedError as error:
        return str(error)
    return None


def all_rotations(market, runs, w):
    """Those of every partner's whole chain, with no limit on the cost."""
    outset, found = Outset(TrueLists(market, np.array(runs.truthful))), {}
    exchanges = Exchanges(outset, w)
    for place in reversed(outset.held[w]):
        exchanges.giving_up(place, (10**6, True), found.setdefault(outset.proposer_at(w, place), []).append)
    return found


def moves_to(runs, end):
    return {m: v for m, v in enumerate(end) if v != runs.truthful[m]}


def test_a_report_passes_exactly_if_it_is_a_cheapest_gain():
    rng, verdicts = random.Random(2), Counter()
    for _ in range(30):
        runs = Runs(market := contested_market(rng, 4))
        fewest, judge, strict = runs.fewest_dropped(runs.every_report), judge_of(market), judge_of(market, True)
        for w in range(len(runs.seats)):
            rotations = all_rotations(market, runs, w)
            assert (refusal(judge.answer, w, None, {}, rotations) is None) == (w not in fewest)
            assert (refusal(strict.answer, w, None, {}, rotations) is None) == (fewest.get(w) != 0)
            for report in runs.every_report(w):
                end = runs.outcome(w, report)
                given = (w, np.array(report, int), moves_to(runs, end), rotations)
                verdicts[verdict := refusal(judge.answer, *given)] += 1
                assert (verdict is None) == (runs.gains(w, end) and runs.dropped(w, report) == fewest[w])
                if verdict is None:
                    assert (refusal(strict.answer, *given) is None) == (fewest[w] == 0)
    assert verdicts[None] > 20 < verdicts["there is a gain that drops fewer than was claimed possible"]


def test_moves_pass_only_if_the_report_leads_to_them():
    rng, reasons = random.Random(3), set()
    for _ in range(40):
        runs = Runs(market := contested_market(rng, 6))
        judge, everyone = judge_of(market), range(len(runs.lists))
        for w in range(len(runs.seats)):
            for report in list(runs.single_exchanges(w))[:3]:
                # Another receiver's lie gives moves that are nearly right, and a random move gives the rest.
                other = rng.randrange(len(runs.seats))
                lying = Runs(market)
                lying.ranks[other] = dict(list(lying.ranks[other].items())[: rng.randint(1, 6)])
                for end in (runs.outcome(w, report), lying.outcome(w, report)) * 4:
                    moves = moves_to(runs, end)
                    if rng.random() < 0.4:
                        moves[rng.choice(everyone)] = rng.randrange(-1, len(runs.seats))
                    told = rng.choice((report, report, runs.truth[w], rng.sample(everyone, 4), [*report, report[0]]))
                    reasons.add(reason := refusal(judge._run, w, np.array(told), moves))
                    if reason is None:
                        assert moves == moves_to(runs, runs.outcome(w, told))
    assert len(reasons) == 11  # It passed some, and gave each of its reasons.


def test_moves_are_stable_exactly_if_the_definition_says_so():
    rng, verdicts = random.Random(5), Counter()
    for _ in range(40):
        runs = Runs(market := contested_market(rng, 4))
        truthful, liar = Truthful(market, np.array(runs.truthful)), rng.randrange(len(runs.seats))
        lower = [[*row, -1][[*row, -1].index(w) :] for row, w in zip(runs.lists, runs.truthful, strict=True)]
        for end in product(*lower):
            objectors = {w for _, w in blocking(runs.lists, runs.truth, runs.seats, end)}
            objectors |= {w for m, w in enumerate(end) if w != -1 and m not in runs.truth[w]}
            objectors |= {w for w, seats in enumerate(runs.seats) if end.count(w) > seats}
            verdicts[verdict := refusal(Nearby, truthful, liar, moves_to(runs, end))] += 1
            assert (verdict is None) == (objectors <= {liar})
    assert len(verdicts) == 3


def test_a_liar_with_a_free_seat_can_list_no_suitor():
    market = Market.numbered([[0, 1], [1, 0], [0]], 2, [[1, 0], [0, 1]], [2, 1])
    assert judge_of(market).answer(0, np.array([1]), {0: 1, 1: 0}, {}).dropped == 1
    with pytest.raises(RefutedError, match="blocking pair"):
        judge_of(market).answer(0, np.array([1, 2, 0]), {0: 1, 1: 0}, {})


def test_each_exchange_is_shown_to_cost_what_it_does_and_no_more():
    costs = Counter()
    # The last four are rare cases, in which a chain passes a receiver without earning all her marks.
    for seed in (*range(50), 51, 314, 705, 1102):
        runs = Runs(market := contested_market(random.Random(seed), 24, (1, 2, 3, 4)))
        truthful = Truthful(market, np.array(runs.truthful))
        for w in (w for w, seats in enumerate(runs.seats) if seats > 2):
            stage, rotations = Stage(truthful, w), all_rotations(market, runs, w)
            for minus_rank, p in truthful.partners[w]:
                reports = (told for told in runs.single_exchanges(w, p) if runs.gains(w, runs.outcome(w, told)))
                cost = min((runs.dropped(w, told) for told in reports), default=99)
                for receivers in rotations[p]:
                    assert cost == 99 or refusal(stage.require_cost, p, -minus_rank, cost + 1)
                    stage.rotate(receivers, -minus_rank)
                assert cost == 0 or not refusal(stage.require_cost, p, -minus_rank, cost)
                assert cost == 99 or refusal(stage.require_cost, p, -minus_rank, cost + 1)
                costs[min(cost, 2) if cost < 99 else None] += 1
    assert min(costs[cost] for cost in (0, 1, 2, None)) > 5


# Receiver 0 cannot gain. Her partner's chain goes round 1 and 2 before it ends at the free seat of 3.
LOOP = Market.numbered([[0, 1, 3], [1, 2], [2, 1]], 5, [[0], [2, 0, 1], [1, 2], [0], []], [1, 1, 1, 1, 0])


@pytest.mark.parametrize(
    ("rotations", "reason"),
    [
        ([], "is missing"),
        ([[1, 2], [1, 2]], "does not follow"),
        ([[1]], "does not follow"),
        ([[1, 2, 1, 2]], "twice"),
        ([[0, 1]], "names the liar"),
        *(([[w]], "no worst partner") for w in (3, 4, 5, -1)),
    ],
)
def test_a_wrong_rotation_is_refused(rotations, reason):
    assert judge_of(LOOP).answer(0, None, {}, {0: [[1, 2]]}) is None
    with pytest.raises(RefutedError, match=reason):
        judge_of(LOOP).answer(0, None, {}, {0: rotations})
