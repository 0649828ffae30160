"""Brute force from the definitions, sharing no code with the product, and small markets to try it on."""

from itertools import permutations, product
from pathlib import Path

from hypothesis import strategies as st

from matchproof import strategies
from matchproof.market.lists import Lists
from matchproof.market.model import Market
from matchproof.market.profile import Profile

ROOT = Path(__file__).resolve().parents[1]
SIX = ROOT / "examples" / "six_couples.json"
SWAP = {
    "proposers": {"a": ["Y", "X"], "b": ["X", "Y"]},
    "receivers": {"X": ["a", "b"], "Y": ["b", "a"]},
    "matching": {"a": "X", "b": "Y"},
}


def blocking(lists, answers, capacities, matching):
    def place(order, member):
        return order.index(member) if member in order else len(order)

    pairs = []
    for m, w in product(range(len(lists)), range(len(answers))):
        held = [k for k, own in enumerate(matching) if own == w]
        if m in answers[w] and place(lists[m], w) < place(lists[m], matching[m]):  # noqa: SIM102
            if len(held) < capacities[w] or any(place(answers[w], m) < place(answers[w], k) for k in held):
                pairs.append((m, w))
    return pairs


def stable_matchings(lists, answers, capacities):
    options = [[-1, *(w for w in row if m in answers[w])] for m, row in enumerate(lists)]
    return [
        matching
        for matching in product(*options)
        if all(matching.count(w) <= seats for w, seats in enumerate(capacities))
        and not blocking(lists, answers, capacities, matching)
    ]


def stable_under(market, profile):
    answers = [profile.list_of(w) for w in range(len(profile))]
    return stable_matchings(market.proposer_lists.tolist(), answers, market.capacities.tolist())


def forces(market, profile):
    return stable_under(market, profile) == [tuple(market.matching.tolist())]


def all_lists(count):
    return [order for length in range(count + 1) for order in permutations(range(count), length)]


def forcing_sizes(market):
    """The blacklist sizes, longest first, of every profile that forces the market's matching."""
    lists, capacities, target = market.proposer_lists.tolist(), market.capacities.tolist(), market.matching.tolist()
    options = [
        [order for order in all_lists(len(lists)) if all(m in order for m, own in enumerate(target) if own == w)]
        for w in range(len(capacities))
    ]
    return {
        tuple(sorted((len(lists) - len(order) for order in answers), reverse=True))
        for answers in product(*options)
        if not blocking(lists, answers, capacities, target) and len(stable_matchings(lists, answers, capacities)) == 1
    }


def true_profile(market):
    return Profile.explicit(market.receiver_lists, len(market.proposers))


def explicit(rows, proposer_count):
    return Profile.explicit(Lists.of(rows), proposer_count)


def random_market(rng, most_proposers, most_receivers, capacities=(1,), balanced=False):
    """Mostly long lists and mostly matched, since that is where cycles are. The target suits the proposers."""
    proposers = rng.randint(0, most_proposers) if rng.random() < 0.3 else most_proposers
    receivers = proposers if balanced else rng.randint(0, most_receivers) if rng.random() < 0.4 else most_receivers
    seats = [rng.choice(capacities) for _ in range(receivers)]

    def order(count):
        return rng.sample(range(count), count if rng.random() < 0.7 else rng.randint(0, count))

    lists, target = [order(receivers) for _ in range(proposers)], []
    for row in lists:
        room = [w for w in range(receivers) if target.count(w) < seats[w]]
        target.append(rng.choice(room) if room and (balanced or rng.random() < 0.9) else -1)
        if target[-1] not in (-1, *row):
            row.append(target[-1])
    return Market.numbered(lists, receivers, [order(proposers) for _ in range(receivers)], seats, target)


@st.composite
def drawn_by_the_product(draw, most, capacities, balanced):
    """With the hard cases of `matchproof.strategies`. A balanced one keeps its perfect target."""
    shape = {"sides": "equal", "lists": "complete"} if balanced else {}
    document = draw(strategies.markets(min_n=min(most, 2), max_n=most, capacities=capacities, **shape))
    proposers, receivers = list(document["proposers"]), list(document["receivers"])
    target = draw(st.permutations(receivers) if balanced else strategies.targets(document).map(dict.values))
    return Market.numbered(
        [list(map(receivers.index, row)) for row in document["proposers"].values()],
        len(receivers),
        [list(map(proposers.index, row)) for row in document["receivers"].values()],
        list(document["capacities"].values()),
        [-1 if own is None else receivers.index(own) for own in target],
    )


@st.composite
def markets(draw, most_proposers, most_receivers, capacities=(1,), balanced=False):
    """One in five is from the public strategies. The rest are nearly always as large as allowed."""
    rng = draw(st.randoms(use_true_random=True))
    if rng.random() < 0.2:
        return draw(drawn_by_the_product(min(most_proposers, most_receivers, 5), capacities, balanced))
    return random_market(rng, most_proposers, most_receivers, capacities, balanced)


def deferred_acceptance(lists, answers, capacities):
    refused = set()
    while True:
        at = [next((w for w in row if (m, w) not in refused), -1) for m, row in enumerate(lists)]
        kept = [[m for m in order if at[m] == w][: capacities[w]] for w, order in enumerate(answers)]
        if not (more := {(m, w) for m, w in enumerate(at) if w != -1 and m not in kept[w]}):
            return at
        refused |= more
