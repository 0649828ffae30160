"""Small markets as plain tuples, and the kinds that they come in."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from matchproof.market.model import NOBODY

Order = tuple[int, ...]


class SmallMarket(NamedTuple):
    """It has either the receivers' lists, as `answers`, or a target."""

    lists: tuple[Order, ...]
    answers: tuple[Order, ...] | None
    capacities: tuple[int, ...]
    target: tuple[int, ...] | None = None

    @property
    def size(self) -> tuple[int, int]:
        return len(self.lists), len(self.capacities)

    def among(self, proposers: Sequence[int], receivers: Sequence[int]) -> "SmallMarket":
        """The market of these participants alone, numbered in the order given."""
        new_proposer, new_receiver = ({old: new for new, old in enumerate(side)} for side in (proposers, receivers))

        def kept(rows: Sequence[Order], owners: Sequence[int], new: dict[int, int]) -> tuple[Order, ...]:
            return tuple(tuple(new[other] for other in rows[owner] if other in new) for owner in owners)

        return SmallMarket(
            kept(self.lists, proposers, new_receiver),
            None if self.answers is None else kept(self.answers, receivers, new_proposer),
            tuple(self.capacities[w] for w in receivers),
            None if self.target is None else tuple(new_receiver.get(self.target[m], NOBODY) for m in proposers),
        )

    def mutual(self) -> "SmallMarket":
        """Without the entries that the other side does not return."""
        lists, answers = self.lists, self.answers or ()
        return self._replace(
            lists=tuple(tuple(w for w in row if m in answers[w]) for m, row in enumerate(lists)),
            answers=tuple(tuple(m for m in row if w in lists[m]) for w, row in enumerate(answers)),
        )

    def document(self) -> dict[str, Any]:
        """The JSON form, with the names that `generate` gives. It always has the capacities."""
        proposers = [f"p{m + 1}" for m in range(len(self.lists))]
        receivers = [f"r{w + 1}" for w in range(len(self.capacities))]

        def named(rows: Sequence[Order], owners: list[str], others: list[str]) -> dict[str, list[str]]:
            return {owner: [others[other] for other in row] for owner, row in zip(owners, rows, strict=True)}

        document: dict[str, Any] = {
            "proposers": named(self.lists, proposers, receivers),
            "receivers": receivers if self.answers is None else named(self.answers, receivers, proposers),
            "capacities": dict(zip(receivers, self.capacities, strict=True)),
        }
        if self.target is not None:
            partners = (None if w == NOBODY else receivers[w] for w in self.target)
            document["matching"] = dict(zip(proposers, partners, strict=True))
        return document


class Kind(NamedTuple):
    """`lists` are "complete", "mutual" or "any". Each receiver has one of the `capacities`.

    A target gives each matched proposer a receiver on his list. With complete lists it matches as many as fit.
    """

    lists: str = "complete"
    capacities: tuple[int, ...] = (1,)
    with_target: bool = False

    def allows_target(self, target: Sequence[int], capacities: Sequence[int]) -> bool:
        full = len(target) - target.count(NOBODY) == min(len(target), sum(capacities))
        fits = all(target.count(w) <= seats for w, seats in enumerate(capacities))
        return fits and (full or self.lists != "complete")

    def has(self, market: SmallMarket) -> bool:
        proposers, receivers = market.size
        if (market.target is not None) != self.with_target or not set(market.capacities) <= set(self.capacities):
            return False
        if market.target is not None:
            listed = all(own in (NOBODY, *row) for own, row in zip(market.target, market.lists, strict=True))
            if not listed or not self.allows_target(market.target, market.capacities):
                return False
        if self.lists == "complete":
            return all(len(row) == receivers for row in market.lists) and all(
                len(row) == proposers for row in market.answers or ()
            )
        return self.lists == "any" or market == market.mutual()
