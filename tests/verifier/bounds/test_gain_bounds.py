"""The verifier of `gains` accepts only what is true, whatever it is handed."""

import random
from collections import Counter

import numpy as np
import pytest
from gain_oracle import Runs, contested_market

from matchproof.construct.exchanges import Exchanges, Outset
from matchproof.construct.manipulation import TrueLists
from matchproof.market.model import Market
from matchproof.verifier.bounds.gains import Judge
from matchproof.verifier.bounds.stages import Stage
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.stability.nearby import RefutedError, Truthful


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


def test_no_bound_above_the_truth_is_shown_whichever_rotations_are_left_out():
    rng, checked = random.Random(4), 0
    for _ in range(12):
        runs = Runs(market := contested_market(rng, 24, (1, 2, 3, 4)))
        truthful = Truthful(market, np.array(runs.truthful))

        def show(w, rotations, bound, share, truthful=truthful):
            stage = Stage(truthful, w)
            for minus_rank, p in truthful.partners[w]:
                for receivers in (each for each in rotations[p] if rng.random() < share):
                    stage.rotate(receivers, -minus_rank)
                stage.require_cost(p, -minus_rank, bound)

        for w, fewest in runs.fewest_dropped(runs.single_exchanges).items():
            rotations = all_rotations(market, runs, w)
            assert fewest == 0 or refusal(show, w, rotations, fewest, 1) is None
            assert all(refusal(show, w, rotations, fewest + 1, share) for share in (1, 0.7, 0))
            checked += any(rotations.values())
    assert checked > 20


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
