"""Who gains alone, by running reports from the start, and markets in which somebody often does."""

from oracles import all_lists

from matchproof.market.model import Market


def contested_market(rng, proposers, capacities=(0, 1, 1, 1, 1, 2, 2, 2, 3)):
    """About as many seats as proposers, and receivers who tend to want those who want them least."""
    seats = []
    while sum(seats) < proposers + rng.choice((-1, 0, 0, 1)):
        seats.append(rng.choice(capacities))
    lists = [rng.sample(range(len(seats)), len(seats)) for _ in range(proposers)]
    noise = rng.choice((1, 2, 9, 99))
    answers = [
        sorted(range(proposers), key=lambda m: noise * rng.random() - lists[m].index(w)) for w in range(len(seats))
    ]
    lists, answers = ([row[: len(row) - (rng.random() < 0.2)] for row in rows] for rows in (lists, answers))
    return Market.numbered(lists, len(seats), answers, seats)


class Runs:
    def __init__(self, market):
        self.lists, self.truth = market.proposer_lists.tolist(), market.receiver_lists.tolist()
        self.seats = market.capacities.tolist()
        self.ranks = [{m: rank for rank, m in enumerate(row)} for row in self.truth]
        self.truthful = self.outcome(None, ())

    def outcome(self, liar, report):
        told = {m: rank for rank, m in enumerate(report)}
        held, end = [[] for _ in self.seats], [-1] * len(self.lists)
        upcoming, free = list(map(iter, self.lists)), list(range(len(self.lists)))
        for m in free:
            end[m] = w = next(upcoming[m], -1)
            if w != -1:
                ranks = told if w == liar else self.ranks[w]
                held[w] = sorted([*held[w], m], key=lambda k: ranks.get(k, len(end)))
                if m not in ranks or len(held[w]) > self.seats[w]:
                    free.append(held[w].pop())
        return end

    def gains(self, w, end):
        """Seat by seat. An empty one is worse than all whom she lists, and better than the rest."""

        def seats(matching):
            ranks = [self.ranks[w].get(m, len(end) + 1) for m, v in enumerate(matching) if v == w]
            return sorted(ranks + [len(end)] * (self.seats[w] - len(ranks)))

        now, before = seats(end), seats(self.truthful)
        return now != before and all(new <= old for new, old in zip(now, before, strict=True))

    def dropped(self, w, report):
        return len(set(self.truth[w]) - set(report))

    def every_report(self, _):
        return all_lists(len(self.lists))

    def single_exchanges(self, w, only=None):
        """The reports that suffice by Theorem P and Lemma P3, for markets too large to try all."""
        truth = self.truth[w]
        partners = [m for m in truth if self.truthful[m] == w]
        for p in partners if only is None else [only]:
            end = self.outcome(w, [m for m in truth if m != p and (m in partners or truth.index(m) < truth.index(p))])
            if self.gains(w, end):
                held = [m for m in truth if end[m] == w]
                suitors = [m for m, row in enumerate(self.lists) if w in row[: [*row, -1].index(end[m])]]
                yield [m for m in truth if m not in suitors]
                yield from (list(dict.fromkeys([*held, s, *truth])) for s in suitors)

    def fewest_dropped(self, reports):
        found = {
            w: [self.dropped(w, report) for report in reports(w) if self.gains(w, self.outcome(w, report))]
            for w in range(len(self.seats))
        }
        return {w: min(counts) for w, counts in found.items() if counts}
