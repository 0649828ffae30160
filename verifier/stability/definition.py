"""Stability in plain Python, straight from its definition. Every witness is rechecked here."""

from dataclasses import dataclass

from matchproof.market.errors import DisagreementError
from matchproof.market.model import NOBODY, Market, Matching
from matchproof.market.profile import REFUSED, Profile

Pair = tuple[int, int]


@dataclass(frozen=True, eq=False)
class Verdict:
    """Whether a matching is stable and whether it is the only one, with the evidence for a no."""

    engine: str
    blocking_pairs: tuple[Pair, ...] = ()
    unacceptable_pairs: tuple[Pair, ...] = ()
    other_matching: Matching | None = None

    @property
    def stable(self) -> bool:
        return not self.blocking_pairs and not self.unacceptable_pairs

    @property
    def unique(self) -> bool:
        return self.stable and self.other_matching is None


def objections(market: Market, profile: Profile, matching: Matching) -> tuple[list[Pair], list[Pair]]:
    """The blocking pairs, and the matched pairs in which one does not list the other.

    A pair blocks if each lists the other, he prefers her to his lot, and she has a free seat or
    prefers him to one of her partners. A matching is stable if both lists are empty.
    """
    suitors: list[list[int]] = [[] for _ in range(len(market.receivers))]
    partners: list[list[int]] = [[] for _ in range(len(market.receivers))]
    blocking: list[Pair] = []
    unacceptable: set[Pair] = set()
    for proposer, own in enumerate(matching.tolist()):
        choices = market.proposer_lists[proposer]
        if own != NOBODY:
            partners[own].append(proposer)
            if own not in choices:
                unacceptable.add((proposer, own))
        for receiver in choices:
            if receiver == own:
                break
            suitors[receiver].append(proposer)
    for receiver, capacity in enumerate(market.capacities.tolist()):
        rank = profile.ranking(receiver)
        held = partners[receiver]
        unacceptable.update((proposer, receiver) for proposer in held if rank(proposer) == REFUSED)
        bar = REFUSED if len(held) < capacity else max(map(rank, held), default=0)
        blocking.extend((proposer, receiver) for proposer in suitors[receiver] if rank(proposer) < bar)
    return sorted(blocking), sorted(unacceptable)


def blocks(market: Market, profile: Profile, matching: Matching, proposer: int, receiver: int) -> bool:
    choices, rank = [*market.proposer_lists[proposer], NOBODY], profile.ranking(receiver)
    held = (matching == receiver).nonzero()[0].tolist()
    bar = REFUSED if len(held) < market.capacities[receiver] else max(map(rank, held), default=0)
    own = choices.index(matching[proposer] if matching[proposer] in choices else NOBODY)
    return receiver in choices[:own] and rank(proposer) < bar


def is_stable(market: Market, profile: Profile, matching: Matching) -> bool:
    overfull = (market.loads(matching) > market.capacities).any()
    return not overfull and objections(market, profile, matching) == ([], [])


def unstable(engine: str, market: Market, profile: Profile, target: Matching) -> Verdict:
    """The verdict of an engine that found `target` unstable, if the definition agrees."""
    blocking, unacceptable = objections(market, profile, target)
    if not blocking and not unacceptable:
        raise DisagreementError(f"the {engine} engine calls a matching unstable, but no pair objects to it")
    return Verdict(engine, tuple(blocking), tuple(unacceptable))


def not_unique(engine: str, market: Market, profile: Profile, target: Matching, other: Matching) -> Verdict:
    """The verdict of an engine that found a second stable matching, if the definition agrees."""
    if (other == target).all() or not is_stable(market, profile, other):
        raise DisagreementError(f"the {engine} engine's second stable matching fails the definition")
    return Verdict(engine, other_matching=other)
