"""Judging a certificate of kind "matching". Each claim is recomputed or has its witness checked."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from matchproof.market import limits
from matchproof.market.claims import MatchingClaim, Witness
from matchproof.market.errors import UndecidedError
from matchproof.market.model import Market
from matchproof.market.profile import Profile
from matchproof.market.ties import TiedMarket
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.search import tie_breakings
from matchproof.verifier.stability import direct, engines, lotteries, ties
from matchproof.verifier.stability.ties import Standing


class MatchingJudge:
    """The claim is true exactly when it has no `problems`. Z3 confirms uniqueness unless the engine is direct."""

    def __init__(self, claim: MatchingClaim, engine: str, deadline: Deadline, standing: Standing | None = None) -> None:
        engines.require_engine(engine)
        self._claim, self._tied, self._engine, self._deadline = claim, claim.tied, engine, deadline
        self._given_standing, self.checked_by = standing, direct.ENGINE

    @cached_property
    def standing(self) -> Standing:
        return self._given_standing or Standing(self._tied)

    def problems(self) -> list[str]:
        found, claims, witnesses = list(self._of_lists()), self._claim.claims, self._claim.witnesses
        for key, shown, subject in (
            ("reachable", self._reachable, "some tie-breaking gives"),
            ("published_lottery", self._published, "the published lottery gives"),
            ("one_lottery", self._one_lottery, "one shared lottery gives"),
        ):
            if key in claims and not shown(bool(claims[key]), witnesses.get(key)):
                found.append(f"it is not shown to be {str(claims[key]).lower()} that {subject} the matching")
        if "published_lottery" in claims and lotteries.unnumbered(self.standing).any():
            found.append("the lottery has no number for someone who stands in a tie")
        return found

    def _of_lists(self) -> Iterator[str]:
        claims, strict, tied = self._claim.claims, self._claim.strict, self._tied
        if strict:
            market = ties.broken_market(tied, strict.proposers, strict.receivers)
            yield from self._of_strict_lists(market) if market else ["the strict lists do more than break ties"]
        elif not claims.keys() & {"best_for", "unique"}:
            yield from self._of_stability(self.standing.stable)
        elif tied.his.has_ties or tied.hers.has_ties:
            yield "the lists have ties, and 'best_for' and 'unique' need them broken"
        else:
            yield from self._of_strict_lists(tied.market)

    def _of_stability(self, stable: bool) -> Iterator[str]:
        if stable != self._claim.claims["stable"]:
            yield f"the matching is {'' if stable else 'not '}stable"

    def _of_strict_lists(self, market: Market) -> Iterator[str]:
        claims, partners = self._claim.claims, self._tied.partners
        profile = Profile.explicit(market.true_lists("a certificate"), len(partners))
        sides = direct.sides_best_for(market, profile, partners)
        stable = bool(sides) or direct.is_stable(market, profile, partners)
        yield from self._of_stability(stable)
        if "best_for" in claims and claims["best_for"] not in sides:
            yield f"it is not the best stable matching for the {claims['best_for']}"
        if claims.get("unique") and len(sides) < 2:
            yield "it is not the only stable matching"
        elif claims.get("unique"):
            self.checked_by = engines.check(market, profile, partners, self._engine, self._deadline.left()).engine
        elif (other := self._claim.witnesses.get("unique", Witness()).matching) is None:
            yield from ["no other stable matching is shown"] * ("unique" in claims and stable)
        elif np.array_equal(other, partners) or not direct.is_stable(market, profile, other):
            yield "the other matching is the same, or is not stable"

    def _reachable(self, yes: bool, witness: Witness | None) -> bool:
        if not yes:
            return _rules_out(self.standing, witness)
        if witness is None:  # A lottery that gives it is such a tie-breaking, and is checked for itself.
            return any(self._claim.claims.get(key) for key in ("published_lottery", "one_lottery"))
        return _gives(self._tied, witness)

    def _published(self, yes: bool, witness: Witness | None) -> bool:
        drawn = self._tied.drawn()
        return witness is not None and _gives(drawn, witness) if yes else _rules_out(Standing(drawn), witness)

    def _one_lottery(self, yes: bool, witness: Witness | None) -> bool:
        tied = self._tied
        if yes:
            if witness is None or sorted(witness.order or ()) != list(range(len(tied.partners))):
                return False
            answers = tied.hers.broken_by(np.argsort(witness.order or [])[tied.receiver_lists.items])
            market = tied.market.rearranged(tied.market.proposer_lists, answers)
            return _gives(replace(tied, market=market, receiver_tiers=answers.positions()), witness)
        if witness is None:
            return self._claim.claims.get("reachable") is False or not self.standing.stable
        if not witness.search:
            return self.standing.stable and lotteries.is_circle_of_winners(self.standing, witness.cycle or ())
        if not self.standing.stable:
            return True
        if (size := tie_breakings.clause_estimate(self.standing, one_lottery=True)) > limits.CLAUSES:
            raise UndecidedError("that no one lottery gives the matching rests on a search, which is too large for Z3")
        self.checked_by = "z3 search"
        return engines.in_time(tie_breakings.run_by_one_lottery, (self.standing,), size, self._deadline) is None


def _gives(tied: TiedMarket, witness: Witness) -> bool:
    return ties.reaches(ties.broken_market(tied, witness.proposers, witness.receivers), tied.partners)


def _rules_out(standing: Standing, witness: Witness | None) -> bool:
    """A matching that is not stable needs no group, and has none."""
    return witness is not None and ties.is_closed(standing, witness.group or ()) if standing.stable else not witness
