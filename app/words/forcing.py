"""What `force` and `search` found."""

from collections.abc import Iterator, Mapping
from typing import Any

from matchproof.market.claims import BlacklistClaim
from matchproof.market.model import Market
from matchproof.market.profile import Profile
from matchproof.market.wording import counted, some
from matchproof.words.common import Facts, blacklists, objections, possessive


def not_forced(claim: BlacklistClaim, evidence: Facts) -> Iterator[str]:
    yield "The target cannot be forced by truncation; --method optimal can force it. With the lists cut:"
    yield from objections(evidence, claim.market.name_matching(claim.target))


def forced(claim: BlacklistClaim, result: Facts) -> Iterator[str]:
    market, bound = claim.market, result["paper_bound"]
    yield "Forced: the target is the only stable matching."
    yield from blacklists(market, claim.profile)
    total = f"The blacklists hold {counted(claim.total, 'name')} in all."
    if result["minimal"]:
        yield f"{total} That is minimal: no lists force the target with fewer."
    else:
        yield f"{total} That is not minimal: the least is {claim.lower_bound:,}."
    if result["already_unique"]:
        yield "The true lists already make the target the only stable matching, so none of them need change."
    yield "For comparison:"
    if bound is not None and result["matched_total"] == claim.total:
        yield f"  The paper proves that such a market never needs more than {bound:,}."
    elif bound is not None:
        whose, hold = possessive(market.receivers.noun.many), f"{result['matched_total']:,}"
        yield f"  The matched {whose} blacklists hold {hold}, and by the paper never need more than {bound:,}."
    if (truncation := result["baselines"]["truncation"]) is not None:
        yield f"  Cutting each true list short (truncation) would blacklist {truncation:,}."
    elif market.receiver_lists is not None:
        yield "  Cutting each true list short would not do: truncation cannot force it."
    yield f"  Listing only the target partners (naive) would blacklist {result['baselines']['naive']:,}."


def searched(market: Market, result: Facts, best: Profile | None, bounds: Mapping[str, Any]) -> Iterator[str]:
    """`result` has `liars` if the search was for those."""
    given = {key.replace("_", "-"): value for key, value in bounds.items() if value is not None}
    asked = [f"--{key} {some(value) if isinstance(value, list) else value}" for key, value in given.items()]
    within, lying = f" within {' '.join(asked)}" if asked else "", "liars" in result
    total, minimum = f"number of {market.proposers.noun.many} dropped" if lying else "total", result["minimum"]
    if result["undecided"]:
        yield f"Undecided: {result['undecided']}."
        reached = "no profile was found" if result["upper_bound"] is None else f"{result['upper_bound']} is enough"
        yield f"So far{within}: the {total} is at least {result['lower_bound']}, and {reached}."
    elif minimum is not None:
        below = f": a profile has it, and none has {minimum - 1} or less" if minimum else ""
        yield f"The least {total}{within} is {minimum}{below}."
    else:
        goal = "makes deferred acceptance end in" if lying else "forces"
        yield f"{'A' if result['found'] else 'No'} profile {goal} the target{within}."
    if best is not None and lying:
        yield f"  The liars in it: {some(result['liars'] or ['nobody'])}"
        yield "That profile was rechecked by the direct engine."
    elif best is not None:
        yield from blacklists(market, best)
        yield "That profile was rechecked for uniqueness by z3."
    yield f"Level {result['level']} assumes {result['assumes']}."
