"""Random certificates of every kind, as plain data. Most are true."""

from oracles import deferred_acceptance, random_market

import matchproof
from matchproof.api.loading import market_of, target_of
from matchproof.market.formats.certificates import certificate_document, read_certificate
from matchproof.verifier.divorces import seasons

HEAD = {"format": "matchproof-certificate", "version": 1}


def shuffled(rng, things):
    return rng.sample(list(things), len(things))


def some(rng, things):
    return rng.sample(list(things), rng.randint(0, len(things)))


def any_market(rng, **options):
    most = rng.choice([2, 3, 4, 5, 7, 10])
    return random_market(rng, most, rng.choice([most, most, 3]), **options)


def blacklists(rng):
    market = any_market(rng, capacities=rng.choice([(1,), (0, 1, 2, 3)]), balanced=rng.random() < 0.3)
    claim = matchproof.force(market, engine="direct")._verified_claim()
    document = certificate_document(claim)
    if rng.random() < 0.3:
        lists = {str(w): list(map(str, claim.profile.list_of(w))) for w in range(len(claim.profile))}
        document |= {"lists": lists, "others": "blacklisted", "blacklists": {}}
    if rng.random() < 0.2:
        document["receivers"] = list(document["receivers"])
    return document


def manipulation(rng):
    market = any_market(rng, capacities=rng.choice([(1,), (1,), (0, 1, 2)]), balanced=rng.random() < 0.6)
    if rng.random() < 0.4:
        market = market.with_matching(target_of(market_of(market, target="receiver-optimal")))
    coalition = None if rng.random() < 0.6 else some(rng, market.receivers.names) or None
    options = {"least": rng.choice(["liars", "dropped"]), "reorder_only": rng.random() < 0.25}
    return certificate_document(matchproof.manipulate(market, coalition=coalition, **options)._claim)


def divorces(rng):
    at_once = rng.random() < 0.5
    market = any_market(rng, balanced=rng.random() < 0.5)
    document = certificate_document(matchproof.divorces(market, at_once=at_once)._claim)
    if rng.random() < 0.6:  # Any strategies at all, with the outcome that they have.
        proposers, receivers = list(document["proposers"]), list(document["receivers"])
        moments = "nights" if document.get("at_once") else "seasons"
        document["strategies"] = {
            w: {"partners": some(rng, proposers)[:2], moments: some(rng, range(1, 7))} for w in some(rng, receivers)
        }
        document["priority"] = some(rng, receivers)
        claim = read_certificate(document, "a specimen")
        ends, run = seasons.replay(claim.market, claim.profile, claim.plan)
        document["matching"] = {m: None if w < 0 else receivers[w] for m, w in zip(proposers, ends, strict=True)}
        document["divorces"] = len(run) - 1
    return document


def _tied(rng, count, chance):
    ties = []
    for name in shuffled(rng, range(count)) if rng.random() < 0.8 else some(rng, range(count)):
        if ties and rng.random() < chance:
            ties[-1].append(name)
        else:
            ties.append([name])
    return ties


def _named(rows):
    return {str(owner): list(map(str, row)) for owner, row in enumerate(rows)}


def _written(rows):
    return {
        str(owner): [list(map(str, tie)) if tie[1:] else str(tie[0]) for tie in row] for owner, row in enumerate(rows)
    }


def matching(rng):
    """The outcome of some tie-breaking or lottery, or any matching, with claims and witnesses that are guesses."""
    size, count = rng.randint(2, 5), rng.randint(2, 4)
    seats = [rng.choice([1, 1, 1, 1, 2, 0]) for _ in range(count)]
    his, hers = rng.choice([(0, 0), (0, 0.5), (0, 1), (0.4, 0.6)])
    wishes, priorities = [_tied(rng, count, his) for _ in range(size)], [_tied(rng, size, hers) for _ in range(count)]
    order, shared = shuffled(rng, range(size)), rng.random() < 0.5
    draws = [order if shared else shuffled(rng, order) for _ in range(count)]
    lists = [[w for tie in row for w in shuffled(rng, tie)] for row in wishes]
    answers = [[m for tie in row for m in sorted(tie, key=draws[w].index)] for w, row in enumerate(priorities)]
    best = deferred_acceptance(lists, answers, seats)
    other = [-1] * size
    if max(seats) == 1:
        courting = [row if seat else [] for row, seat in zip(answers, seats, strict=True)]
        held = deferred_acceptance(courting, lists, [1] * size)
        other = [held.index(m) if m in held else -1 for m in range(size)]
    ends = rng.choice([best, best, other, other, [rng.randrange(-1, count) for _ in range(size)]])

    def pairs(partners):
        return {str(m): None if w < 0 else str(w) for m, w in enumerate(partners)}

    def number(place):
        return rng.choice(["{}", "{}.0", "0{}.00", "{}.5"]).format(place // coarseness) if place else "-0.25"

    coarseness = rng.choice([1, 1, 2])
    breaking = {"proposers": _named(lists), **({"receivers": _named(answers)} if rng.random() < 0.8 else {})}
    lottery = {
        str(m): number(order.index(m)) if shared else {str(w): number(draws[w].index(m)) for w in range(count)}
        for m in range(size)
    }
    group = {"group": list(map(str, shuffled(rng, range(count))[: rng.randint(2, count)]))}
    cycle = {"cycle": list(map(str, order[: rng.choice([2, 2, 3])]))}
    evidence = {
        "unique": (None, {"matching": pairs(other if ends == best else best)}),
        "reachable": (breaking, group),
        "published_lottery": (breaking, group),
        "one_lottery": ({"order": list(map(str, order)), "proposers": _named(lists)}, cycle),
    }
    claims, witnesses = {"stable": rng.random() < (0.95 if ends in (best, other) else 0.2)}, {}
    for key in shuffled(rng, evidence)[: rng.choice([0, 1, 1, 1, 2, 4])]:
        claims[key] = rng.random() < (0.8 if ends == best else 0.1)
        if (witness := evidence[key][not claims[key]]) and rng.random() < (0.9 if claims["stable"] else 0.2):
            witnesses[key] = witness
    if rng.random() < 0.25:
        claims["best_for"] = "proposers" if (ends == best) == (rng.random() < 0.8) else "receivers"
    return {
        **HEAD,
        "kind": "matching",
        "proposers": _written(wishes),
        "receivers": _written(priorities),
        "capacities": {str(w): seat for w, seat in enumerate(seats)},
        "matching": pairs(ends),
        **({"strict": breaking} if rng.random() < (0.8 if {"unique", "best_for"} & set(claims) else 0.2) else {}),
        **({"lottery": lottery} if "published_lottery" in claims else {}),
        "claims": claims,
        **({"witnesses": witnesses} if witnesses else {}),
    }


KINDS = (blacklists, manipulation, divorces, matching)
