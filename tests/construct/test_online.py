import pytest
from hypothesis import given
from hypothesis import strategies as st

import matchproof
from matchproof.verifier.bounds import paper_bounds


@given(st.integers(0, 9), st.booleans(), st.randoms(use_true_random=True))
def test_against_proposers_who_make_up_their_lists_as_they_go(count, stubborn, rng):
    receivers = [f"w{number}" for number in range(count)]
    target = dict(zip(range(count), rng.sample(receivers, count), strict=True))
    strategy, asked, holder = matchproof.OnlineStrategy(target), {m: [] for m in target}, {}
    while (proposer := strategy.next_proposer) is not None:
        options = [w for w in receivers if w not in (asked[proposer] or [row[0] for row in asked.values() if row])]
        # A stubborn proposer has seen how it goes, and puts his target partner off as long as he can.
        receiver = rng.choice([w for w in options if not stubborn or w != target[proposer]] or options)
        asked[proposer].append(receiver)
        if strategy.propose(receiver):
            holder[receiver] = proposer
        else:
            assert strategy.next_proposer == proposer
    assert {m: row[-1] for m, row in asked.items()} == target
    assert holder == {w: m for m, w in target.items()}

    result = strategy.result()
    assert paper_bounds.violations(result._claim.market, result._claim.target, result._claim.profile) == []
    completed = {m: row + [w for w in rng.sample(receivers, count) if w not in row] for m, row in asked.items()}
    assert matchproof.check(completed, target, receivers=result.lists).unique


def test_the_rules_are_enforced():
    strategy = matchproof.OnlineStrategy({"a": "X", "b": "Y"})
    strategy.propose("Y")
    for receiver, complaint in (("Y", "distinct"), ("Q", "not a receiver")):
        with pytest.raises(matchproof.InputError, match=complaint):
            strategy.propose(receiver)
    strategy.propose("X")
    with pytest.raises(matchproof.InputError, match="already proposed"):
        strategy.propose("X")
    with pytest.raises(matchproof.InputError, match="not over"):
        strategy.result()
    with pytest.raises(matchproof.InputError, match="given twice"):
        matchproof.OnlineStrategy({"a": "X", "b": "X"})
