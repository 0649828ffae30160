"""Quick guesses at other stable matchings close to a stable target.

Nothing rests on this file. Any matching is a sound thing to rule out, and when it finds none the Z3 engine
is asked. It is here for speed: near rivals give short constraints, each of which kills many profiles.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations

from matchproof.market.model import NOBODY

_LONGEST_REORDERED = 12


def nearby_rivals(
    proposer_lists: Sequence[Sequence[int]],
    receiver_lists: Sequence[Sequence[int]],
    capacities: Sequence[int],
    target: Sequence[int],
) -> list[tuple[int, ...]]:
    """Break each couple in turn, from either side, and keep the nearest results in which all settles."""
    proposer_ranks = [{w: rank for rank, w in enumerate(choices)} for choices in proposer_lists]
    receiver_ranks = [{m: rank for rank, m in enumerate(choices)} for choices in receiver_lists]
    held = [[m for m, own in enumerate(target) if own == w] for w in range(len(capacities))]
    holding = [[] if own == NOBODY else [own] for own in target]
    rivals = set()
    for m, w in enumerate(target):
        if w == NOBODY:
            continue
        if moves := _break_couple(m, w, proposer_lists, receiver_ranks, holding, held, capacities):
            rival = list(target)
            for proposer, receiver in moves:
                rival[proposer] = receiver
            rivals.add(tuple(rival))
        if moves := _break_couple(w, m, receiver_lists, proposer_ranks, held, holding, [1] * len(target)):
            rival = list(target)
            for receiver, proposer in moves:
                rival[proposer] = receiver
            rivals.add(tuple(rival))
    distances = {rival: sum(a != b for a, b in zip(rival, target, strict=True)) for rival in rivals}
    nearest = {rival for rival in rivals if distances[rival] == min(distances.values())}
    return sorted(nearest.union(*(reorderings(rival, proposer_lists, target) for rival in nearest)))


def reorderings(
    rival: Sequence[int], proposer_lists: Sequence[Sequence[int]], target: Sequence[int]
) -> Iterator[tuple[int, ...]]:
    """The rival with two of its moved couples in each other's places, where all who move still gain.

    Left to itself, Z3 turns these up one model at a time.
    """
    movers = [m for m, own in enumerate(target) if rival[m] != own]
    homes = {target[m] for m in movers}
    if NOBODY in homes or len(homes) < len(movers) or len(movers) > _LONGEST_REORDERED:
        return
    better = {m: set(proposer_lists[m][: proposer_lists[m].index(target[m])]) for m in movers}
    for a, b in combinations(movers, 2):
        proposers, receivers = {a: b, b: a}, {target[a]: target[b], target[b]: target[a]}
        variant = list(rival)
        for m in movers:
            variant[proposers.get(m, m)] = receivers.get(rival[m], rival[m])
        if all(variant[m] in better[m] for m in movers):
            yield tuple(variant)


def _break_couple(
    asker: int,
    deserted: int,
    lists: Sequence[Sequence[int]],
    ranks: Sequence[dict[int, int]],
    partners_of_askers: Sequence[Sequence[int]],
    partners_of_asked: Sequence[Sequence[int]],
    seats: Sequence[int],
) -> list[tuple[int, int]] | None:
    """The acceptances that follow when `asker` moves on and `deserted` waits for someone better."""
    leaver, moves = asker, []
    held: dict[int, list[int]] = {}
    upcoming: dict[int, int] = {}
    while True:
        if asker not in upcoming:
            upcoming[asker] = max(map(lists[asker].index, partners_of_askers[asker])) + 1
        if upcoming[asker] == len(lists[asker]):
            return None
        asked = lists[asker][upcoming[asker]]
        upcoming[asker] += 1
        if asker not in ranks[asked] or not seats[asked]:
            continue
        partners = held.setdefault(asked, list(partners_of_asked[asked]))
        if len(partners) < seats[asked]:
            return None
        worst = max(partners, key=ranks[asked].__getitem__)
        if ranks[asked][asker] < ranks[asked][worst]:
            moves.append((asker, asked))
            if (asked, worst) == (deserted, leaver):
                return moves
            partners[partners.index(worst)] = asker
            asker = worst
