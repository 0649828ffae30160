"""What a certificate claims, and whether that was confirmed."""

from collections.abc import Iterator

from matchproof.market.claims import BlacklistClaim, Claim, DivorceClaim, ManipulationClaim, MatchingClaim, Obstacle
from matchproof.market.model import NOBODY
from matchproof.market.wording import counted, some
from matchproof.words.common import Facts, sides


def _target(claim: Claim, noun: str = "target") -> str:
    return (
        f"the {noun} ({counted(int((claim.target != NOBODY).sum()), 'pair')} among {' and '.join(sides(claim.market))})"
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


def of_matching(claim: MatchingClaim) -> str:
    (m, w), stated = claim.market.nouns, claim.claims
    phrases = {
        "unique": ("it is the only stable matching", "it is not the only stable matching"),
        "reachable": ("some way of breaking the ties gives it", "no way of breaking the ties gives it"),
        "published_lottery": ("the published lottery gives it", "the published lottery does not give it"),
        "one_lottery": (
            f"one lottery shared by all {w.many} can give it",
            f"no lottery shared by all {w.many} gives it",
        ),
    }
    if claim.tied.his.has_ties or (claim.tied.lottery and claim.tied.drawn().hers.has_ties):
        left = "with some order of the ties that it leaves, the published lottery gives it"
        phrases["published_lottery"] = (left, phrases["published_lottery"][1])
    parts = [f"{_target(claim, 'matching')} is {'' if stated['stable'] else 'not '}stable"]
    if side := stated.get("best_for"):
        parts.append(f"it is the best stable matching for the {(m if side == 'proposers' else w).many}")
    if claim.strict:
        parts[0] = f"with the ties broken as stated, {parts[0]}"
    return "; ".join([*parts, *(pair[not stated[key]] for key, pair in phrases.items() if key in stated)])


def verdict(result: Facts) -> str:
    return f"Verified: {result['claim']}." if result["verified"] else f"Rejected: {'; '.join(result['problems'])}."


def comparison(result: Facts) -> Iterator[str]:
    if result["verified"] and result["compared"]:
        *rest, last = result["compared"]
        yield f"It is about your files: the same {', '.join(rest)}{' and ' * bool(rest)}{last}."
    if result["verified"] and result["not_compared"]:
        yield f"Your files have no {' or '.join(result['not_compared'])} to compare with the certificate's."
