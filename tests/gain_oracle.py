"""Who gains alone, by trying every report, and small markets in which somebody often does."""

from oracles import all_lists, deferred_acceptance

from matchproof.market.model import Market


def contested_market(rng, proposers):
    """About as many seats as proposers, and receivers who tend to want those who want them least."""
    seats = []
    while sum(seats) < proposers + rng.choice((-1, 0, 0, 1)):
        seats.append(rng.choice((0, 1, 1, 1, 1, 2, 2, 2, 3)))
    lists = [rng.sample(range(len(seats)), len(seats)) for _ in range(proposers)]
    noise = rng.choice((1, 2, 9))
    answers = [
        sorted(range(proposers), key=lambda m: noise * rng.random() - lists[m].index(w)) for w in range(len(seats))
    ]
    lists, answers = ([row[: len(row) - (rng.random() < 0.2)] for row in rows] for rows in (lists, answers))
    return Market.numbered(lists, len(seats), answers, seats)


def outcome(market, w=None, report=None):
    answers = [report if v == w else row for v, row in enumerate(market.receiver_lists.tolist())]
    return deferred_acceptance(market.proposer_lists.tolist(), answers, market.capacities.tolist())


def seats_of(market, w, matching):
    """Her true ranks of her seats, best first. An empty one is worse than all whom she lists, and beats the rest."""
    truth = market.receiver_lists[w]
    ranks = [truth.index(m) if m in truth else len(truth) + 1 for m, v in enumerate(matching) if v == w]
    return sorted(ranks + [len(truth)] * (market.capacities[w] - len(ranks)))


def improves(now, before):
    return now != before and all(new <= old for new, old in zip(now, before, strict=True))


def gaining_reports(market, w):
    """Each report by which she gains, with the number that it drops and its outcome."""
    before, truth = seats_of(market, w, outcome(market)), set(market.receiver_lists[w])
    runs = ((list(report), outcome(market, w, report)) for report in all_lists(len(market.proposers)))
    return [(told, len(truth - set(told)), end) for told, end in runs if improves(seats_of(market, w, end), before)]


def fewest_dropped(market):
    found = {w: gaining_reports(market, w) for w in range(len(market.receivers))}
    return {w: min(dropped for _, dropped, _ in reports) for w, reports in found.items() if reports}
