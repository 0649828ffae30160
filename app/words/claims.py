"""What a certificate claims, and whether that was confirmed."""

from matchproof.market.claims import BlacklistClaim, Claim, DivorceClaim, ManipulationClaim, Obstacle
from matchproof.market.model import NOBODY
from matchproof.market.wording import counted, some
from matchproof.words.common import Facts, sides


def _target(claim: Claim) -> str:
    return (
        f"the target ({counted(int((claim.target != NOBODY).sum()), 'pair')} among {' and '.join(sides(claim.market))})"
    )


def of_blacklists(claim: BlacklistClaim) -> str:
    floor = "" if claim.total == claim.lower_bound else f" than {claim.lower_bound}"
    return (
        f"{_target(claim)} is the only stable matching under the given lists; "
        f"their blacklists total {claim.total}, and no lists do so with less{floor}"
    )


def of_divorces(claim: DivorceClaim, once_each: bool, each_settles: bool) -> str:
    text = f"with no blacklists, the run ends in {_target(claim)} after {claim.divorces} divorces"
    if claim.divorces and once_each:
        text += f", each by a different {claim.market.receivers.noun}"
        text += " who ends that season as in the target" if each_settles else ""
    return text


def of_manipulation(claim: ManipulationClaim) -> str:
    lying, answer, m = claim.lying, claim.answer, claim.market.proposers.noun
    limits = [f"nobody may drop {m.a}"] * lying.reorder_only
    if lying.coalition is not None:
        limits.insert(0, f"only {some(claim.market.receivers.named(lying.coalition)) or 'nobody'} may lie")
    within = f"where {' and '.join(limits)}, " if limits else ""
    if isinstance(answer, Obstacle):
        return f"{within}no reports make deferred acceptance end in {_target(claim)}"
    return (
        f"{within}the cheapest reports under which deferred acceptance ends in {_target(claim)} have "
        f"{counted(len(answer.liars), 'liar')} and drop {counted(answer.dropped, m)}, counting "
        f"{'liars' if lying.least == 'liars' else 'the dropped'} first; under the given ones it is "
        f"{'' if answer.unique else 'not '}the only stable matching"
    )


def verdict(result: Facts) -> str:
    return f"Verified: {result['claim']}." if result["verified"] else f"Rejected: {'; '.join(result['problems'])}."
