"""What `manipulate` found."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from matchproof.market.claims import ManipulationClaim, Obstacle, Reports
from matchproof.market.wording import SHOWN, counted, some
from matchproof.words.changes import Lie

Pairs = Sequence[tuple[int, int]]

_OUTCOMES = {
    "better": "is better off than if all told the truth",
    "worse": "is worse off than if all told the truth",
    "same": "fares the same as if all told the truth",
    "mixed": "gains in some seats and loses in others",
}


def reached(claim: ManipulationClaim, lies: Iterable[Lie]) -> Iterator[str]:
    (m, w), lying, answer = claim.market.nouns, claim.lying, claim.answer
    assert isinstance(answer, Reports)
    if not (count := len(answer.liars)):
        yield "Nobody need lie: with the true lists, deferred acceptance already ends in the target."
    else:
        dropping = counted(answer.dropped, m) if answer.dropped else "nobody"
        yield (
            f"Deferred acceptance ends in the target if {counted(count, w)} lie{'s' * (count == 1)}, "
            f"dropping {dropping}."
        )
        yield from (f"  {lie.change}, and {_OUTCOMES[lie.outcome]}." for lie in islice(lies, SHOWN))
        if count > SHOWN:
            yield f"  ... and {count - SHOWN:,} more (--json gives them all)"
        within = " within those limits" * (lying.coalition is not None or lying.reorder_only)
        if lying.least == "liars":
            yield f"Minimal{within}: fewer liars cannot do it, and as few cannot drop fewer {m.many}."
        else:
            yield f"Minimal{within}: it cannot be done by dropping fewer {m.many}, or as few with fewer liars."
    yield f"The target is {'then ' * bool(count)}{'' if answer.unique else 'not '}the only stable matching."


def obstructed(claim: ManipulationClaim, blocking: Pairs, unlisted: Pairs) -> Iterator[str]:
    who = f"The {claim.market.receivers.noun.many}" if claim.lying.coalition is None else "This coalition"
    means = " by reordering alone" * claim.lying.reorder_only
    yield f"{who} cannot make deferred acceptance end in the target{means}."
    yield f"  {obstacle(claim, blocking, unlisted)}"


def obstacle(claim: ManipulationClaim, blocking: Pairs, unlisted: Pairs) -> str:
    """Why a verified obstacle is one, given the pairs that block the target or are unlisted under the true lists."""
    market, answer = claim.market, claim.answer
    assert isinstance(answer, Obstacle)
    stuck, may_lie = set(answer.receivers), claim.lying.may_lie(len(market.receivers))
    free = market.loads(claim.target) < market.capacities
    for pair in [answer.blocking_pair] if answer.blocking_pair else blocking:
        if pair[1] in stuck and (free[pair[1]] or not may_lie[pair[1]]):
            ((m, w),) = market.name_pairs([pair])
            reason = f"has a free seat and may not drop {m}" if may_lie[pair[1]] else "is outside the coalition"
            return f"{m} and {w} would rather have each other, and {w} {reason}."
    for m, w in market.name_pairs([pair for pair in unlisted if pair[1] in stuck and not may_lie[pair[1]]][:1]):
        return f"The target gives {m} to {w}, but {w} does not list {m} and is outside the coalition."
    return (
        f"Whatever the reports, each of {some(market.receivers.named(answer.receivers))} can keep a suitor whom the "
        f"target gives to another of them, so the {market.proposers.noun.many} do better than the target."
    )
