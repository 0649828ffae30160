"""Whether a night-by-night account is the run of deferred acceptance."""

from collections.abc import Iterable, Sequence

from matchproof.market.model import Market
from matchproof.market.profile import REFUSED, Profile

Pairs = Sequence[tuple[int, int]]


def is_the_run(market: Market, profile: Profile, nights: Iterable[tuple[Pairs, Pairs]]) -> bool:
    """Each night is its (proposer, receiver) proposals and rejections."""
    untried = [choices[::-1] for choices in market.proposer_lists.tolist()]
    rankings = [profile.ranking(receiver) for receiver in range(len(profile))]
    held: list[set[int]] = [set() for _ in rankings]
    free = list(range(len(untried)))
    for proposals, rejections in nights:
        if sorted(proposals) != sorted((m, untried[m].pop()) for m in free if untried[m]):
            return False
        for proposer, receiver in proposals:
            held[receiver].add(proposer)
        due = []
        for w in {receiver for _, receiver in proposals}:
            kept = sorted((m for m in held[w] if rankings[w](m) != REFUSED), key=rankings[w])[: market.capacities[w]]
            due += [(m, w) for m in held[w].difference(kept)]
            held[w] = set(kept)
        if sorted(rejections) != sorted(due):
            return False
        free = [proposer for proposer, _ in due]
    return not any(untried[proposer] for proposer in free)
