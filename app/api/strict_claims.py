"""The certificate of an answer about strict lists, which keeps any ties that they came from."""

from collections.abc import Mapping
from dataclasses import replace

from matchproof.market.claims import MatchingClaim, Witness
from matchproof.market.errors import DisagreementError
from matchproof.market.lists import Ints
from matchproof.market.model import Market
from matchproof.market.ties import TiedMarket
from matchproof.verifier.matchings import MatchingJudge
from matchproof.verifier.sat.deadline import Deadline


def about_strict_lists(
    market: Market, partners: Ints, shown: Mapping[str, bool | str], other: Ints | None = None
) -> MatchingClaim:
    """What was `shown` of the market's own lists, as the verifier confirms it. `other` is another stable matching."""
    tied, claims, strict = TiedMarket.of(market, partners, market.ties), dict(shown), None
    witnesses = {} if other is None else {"unique": Witness(matching=other)}
    if market.ties:
        his = tied.market.proposer_lists.changes_in(market.proposer_lists)
        strict = Witness(his, tied.receiver_lists.changes_in(market.true_lists("a certificate")))
        if tied.lottery and claims.get("best_for") == "proposers":
            claims["published_lottery"], witnesses["published_lottery"] = True, Witness(his)
        else:
            tied = replace(tied, lottery=None)  # No claim would vouch for it.
    claim = MatchingClaim(tied, claims, witnesses, strict)
    if problems := MatchingJudge(claim, "direct", Deadline()).problems():
        raise DisagreementError(f"the verifier rejects the certificate: {problems[0]}")
    return claim
