"""A market whose lists have ties, with a published result that nobody has checked."""

from dataclasses import dataclass, replace

from matchproof.market.lists import Ints, Lists
from matchproof.market.model import Market
from matchproof.market.tiers import Lottery, TiedLists, Ties


@dataclass(frozen=True, eq=False)
class TiedMarket:
    """`market` has each tie in the order of the file. A tier counts from 0, and there is one for each list entry.

    `partners` may put a receiver over her capacity, or with someone whom either does not list.
    """

    market: Market
    proposer_tiers: Ints
    receiver_tiers: Ints
    partners: Ints
    lottery: Lottery | None = None

    @classmethod
    def of(cls, market: Market, partners: Ints, ties: Ties | None = None) -> "TiedMarket":
        """The market with `ties` in place of its lists, or with its lists as they are."""
        if ties is None or ties.receivers is None:
            return cls(market, market.proposer_lists.positions(), market.true_lists("an audit").positions(), partners)
        listed = market.rearranged(ties.proposers.lists, ties.receivers.lists)
        return cls(listed, ties.proposers.tiers, ties.receivers.tiers, partners, ties.lottery)

    @property
    def receiver_lists(self) -> Lists:
        return self.market.true_lists("an audit")

    @property
    def his(self) -> TiedLists:
        return TiedLists(self.market.proposer_lists, self.proposer_tiers)

    @property
    def hers(self) -> TiedLists:
        return TiedLists(self.receiver_lists, self.receiver_tiers)

    def drawn(self) -> "TiedMarket":
        """The market once its lottery has broken the receivers' ties. Only equal numbers stay tied."""
        assert self.lottery is not None
        hers, places = self.hers.refined_by(self.lottery.places), self.lottery.places
        lottery = replace(self.lottery, places=places[self.hers.order_by(places)])
        return TiedMarket.of(self.market, self.partners, Ties(self.his, hers, lottery))
