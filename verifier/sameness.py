"""Whether a certificate is about a given market. The order in which participants are declared does not matter."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from matchproof.market.claims import Claim, MatchingClaim
from matchproof.market.lists import Ints, Lists
from matchproof.market.model import NOBODY, Market
from matchproof.market.names import Side
from matchproof.market.tiers import TiedLists, Ties
from matchproof.verifier.stability.ties import entries_of

_UNBROKEN = "your options break ties that the certificate leaves unbroken, so it claims nothing of the result"


@dataclass(frozen=True, eq=False)
class Own:
    """The user's market, read with its ties kept unless the options break them, and any target."""

    market: Market
    partners: Ints | None

    def lists(self) -> tuple[Ties, Ties]:
        """As they were given, and as the user's options left them."""
        given, strict = self.market.ties or _strict(self.market), _strict(self.market)
        his = strict.proposers if given.by_rule else given.proposers
        return given, Ties(his, strict.receivers if given.by_rule or given.lottery else given.receivers)


def _strict(market: Market) -> Ties:
    answers = market.receiver_lists
    return Ties(TiedLists.of(market.proposer_lists), None if answers is None else TiedLists.of(answers))


def differences(claim: Claim, own: Own) -> Iterator[str]:
    """The first is a difference, if there is any. Those after it may not be meaningful."""
    theirs, ours = claim.market, own.market
    for side, other in ((theirs.proposers, ours.proposers), (theirs.receivers, ours.receivers)):
        for has, lacks, where in (
            (other, side, "your files, and not in the certificate"),
            (side, other, "the certificate, and not in your files"),
        ):
            if (stranger := next((name for name in has.names if name not in lacks), None)) is not None:
                yield f"the {other.noun} {stranger!r} is in {where}"
                return
    comparison = _Comparison(theirs, ours)
    for w in np.flatnonzero(theirs.capacities[comparison.ws] != ours.capacities)[:1]:
        seats = theirs.capacities[comparison.ws[w]], ours.capacities[w]
        yield _contrast(f"the capacity of {ours.receivers[w]!r}", *seats)
    given, broken = own.lists()
    stated = _strict(theirs)
    if isinstance(claim, MatchingClaim):
        stated = Ties(claim.tied.his, claim.tied.hers)
    # What is claimed of all the ways to break some ties says nothing of your ties unless it is about those very ones.
    about_ties = isinstance(claim, MatchingClaim) and claim.claims.keys() - {"stable", "best_for", "unique"}
    yield from comparison.lists(stated, given, given if about_ties else broken)
    if isinstance(claim, MatchingClaim) and (given.by_rule or given.lottery):
        yield from comparison.breaking(claim, given, broken)
    if own.partners is not None:
        placed = claim.target[comparison.ms]
        for m in np.flatnonzero(placed != np.append(comparison.ws, NOBODY)[own.partners])[:1]:
            found = ((theirs, placed[m]), (ours, own.partners[m]))
            partners = ("nobody" if w == NOBODY else repr(str(market.receivers[w])) for market, w in found)
            yield _contrast(f"the partner of {ours.proposers[m]!r}", *partners)


def _contrast(subject: str, theirs: object, ours: object) -> str:
    return f"{subject} is {theirs} in the certificate, and {ours} in your files"


class _Comparison:
    """`ms` and `ws` give the certificate's number for each of the user's participants."""

    def __init__(self, theirs: Market, ours: Market) -> None:
        self._theirs, self._ours = theirs, ours
        self.ms = np.array(theirs.proposers.numbers(map(str, ours.proposers.names)), np.int64)
        self.ws = np.array(theirs.receivers.numbers(map(str, ours.receivers.names)), np.int64)

    def lists(self, stated: Ties, given: Ties, broken: Ties) -> Iterator[str]:
        """Each side's must be the user's, with their ties or as the user's options break them."""
        if any(self._side(stated.proposers, given.proposers, True)):
            yield from self._side(stated.proposers, broken.proposers, True)
        if stated.receivers and given.receivers and broken.receivers:
            if any(self._side(stated.receivers, given.receivers, False)):
                yield from self._side(stated.receivers, broken.receivers, False)
        elif stated.receivers or given.receivers:
            has, lacks = ("the certificate", "your files")[:: 1 if stated.receivers else -1]
            yield f"the {self._ours.receivers.noun.many} have lists in {has}, and none in {lacks}"

    def breaking(self, claim: MatchingClaim, given: Ties, broken: Ties) -> Iterator[str]:
        """Where the user breaks ties too, the certificate must break them alike."""
        tied, strict = claim.tied, claim.strict
        if given.by_rule and strict:
            yield from self._side(TiedLists.of(tied.his.lists.replacing(strict.proposers)), broken.proposers, True)
        elif given.by_rule and tied.his.has_ties:
            yield _UNBROKEN
        if given.lottery and given.receivers and tied.lottery and "published_lottery" in claim.claims:
            answers, ours = given.receivers.lists, self._ours
            entries = entries_of(tied.receiver_lists, len(self.ms), self.ws[answers.owners()], self.ms[answers.items])
            places = {number: place for place, number in enumerate(tied.lottery.numbers)}
            expected = np.array([*(places.get(number, -1) for number in given.lottery.numbers), len(places)])
            applied = entries_of(ours.proposer_lists, len(self.ws), answers.items, answers.owners()) >= 0
            for e in np.flatnonzero(applied & (expected[given.lottery.places] != tied.lottery.places[entries]))[:1]:
                texts = tied.lottery.text(tied.lottery.places[entries[e]]), given.lottery.text(given.lottery.places[e])
                whose = f"{ours.proposers[answers.items[e]]!r} at {ours.receivers[answers.owners()[e]]!r}"
                yield _contrast(f"the lottery number of {whose}", *(text or "missing" for text in texts))
        elif strict and broken.receivers:
            yield from self._side(TiedLists.of(tied.hers.lists.replacing(strict.receivers)), broken.receivers, False)
        elif tied.hers.has_ties:
            yield _UNBROKEN

    def _side(self, stated: TiedLists, own: TiedLists, his: bool) -> Iterator[str]:
        owners, members = (self.ms, self.ws) if his else (self.ws, self.ms)
        entries = entries_of(stated.lists, len(members), owners[own.lists.owners()], members[own.lists.items])
        differs = stated.lists.lengths()[owners] != own.lists.lengths()
        differs[own.lists.owners()[np.append(stated.tiers, -1)[entries] != own.tiers]] = True
        for owner in np.flatnonzero(differs)[:1].tolist():
            theirs, ours = (
                (market.proposers, market.receivers)[:: 1 if his else -1] for market in (self._theirs, self._ours)
            )
            rows = _tiers(stated, int(owners[owner]), theirs[1]), _tiers(own, owner, ours[1])
            place = next(k for k, (a, b) in enumerate(zip(*([*row, []] for row in rows), strict=False)) if a != b)
            here = [[*row, []][place] for row in rows]
            shown = (_shown(tie, other) for tie, other in (here, here[::-1]))
            yield _contrast(f"place {place + 1} in the list of {ours[0][owner]!r}", *shown)


def _tiers(lists: TiedLists, owner: int, others: Side) -> list[list[str]]:
    part = slice(*lists.lists.starts[owner : owner + 2])
    items = lists.lists.items[part]
    (row,) = TiedLists(Lists.from_lengths([len(items)], items), lists.tiers[part]).named(list(map(str, others.names)))
    return [sorted(entry) if isinstance(entry, list) else [entry] for entry in row]


def _shown(tie: list[Any], other: list[Any]) -> str:
    if len(tie) < 2:
        return repr(tie[0]) if tie else "empty"
    extra = sorted(set(tie).difference(other))
    return f"a tie of {len(tie):,}" + (f" with {extra[0]!r} in it" if extra else "")
