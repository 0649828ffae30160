"""The keys of a certificate of kind "manipulation", beyond its market. docs/trust.md specifies them."""

from collections.abc import Mapping
from typing import Any

from matchproof.market.claims import Lying, ManipulationClaim, Obstacle, PricedSets, Reports
from matchproof.market.errors import located
from matchproof.market.formats.markets import rows_by_name, rows_in
from matchproof.market.model import Market, Matching


def manipulation_document(claim: ManipulationClaim) -> dict[str, Any]:
    market, lying, answer = claim.market, claim.lying, claim.answer

    def names(receivers: Any) -> list[str]:
        return list(map(str, market.receivers.named(receivers)))

    coalition = None if lying.coalition is None else names(lying.coalition)
    question = {"coalition": coalition, "least": lying.least, "reorder_only": lying.reorder_only}
    if isinstance(answer, Obstacle):
        pair = list(map(str, market.name_pairs([answer.blocking_pair])[0])) if answer.blocking_pair else None
        return {**question, "possible": False, "stuck": names(answer.receivers), "blocking_pair": pair}
    sets = zip(answer.sets.prices, answer.sets.members, answer.sets.parents, strict=True)
    return {
        **question,
        "possible": True,
        "liars": names(answer.liars),
        "dropped": answer.dropped,
        "unique": answer.unique,
        "lists": rows_by_name(answer.lists, market.receivers, market.proposers),
        "sets": [{"price": p, "receivers": names(own), "within": None if up < 0 else up} for p, own, up in sets],
    }


def read_manipulation(document: Mapping[str, Any], market: Market, target: Matching) -> ManipulationClaim:
    coalition = None if document.get("coalition") is None else tuple(_receivers(document, "coalition", market))
    lying = Lying(coalition, document["least"], document["reorder_only"])
    return ManipulationClaim(market, target, lying, (_reports if document["possible"] else _obstacle)(document, market))


def _receivers(document: Mapping[str, Any], key: str, market: Market) -> list[int]:
    with located(repr(key)):
        return market.receivers.numbers(document[key])


def _obstacle(document: Mapping[str, Any], market: Market) -> Obstacle:
    pair = None
    if given := document.get("blocking_pair"):
        with located("'blocking_pair'"):
            pair = (market.proposers.number(given[0]), market.receivers.number(given[1]))
    return Obstacle(_receivers(document, "stuck", market), pair)


def _reports(document: Mapping[str, Any], market: Market) -> Reports:
    lists = rows_in(document, "lists", market.receivers, market.proposers)
    with located("'sets'"):
        sets = PricedSets(
            [entry["price"] for entry in document["sets"]],
            [_receivers(entry, "receivers", market) for entry in document["sets"]],
            [-1 if entry.get("within") is None else entry["within"] for entry in document["sets"]],
        )
    return Reports(lists, _receivers(document, "liars", market), document["dropped"], document["unique"], sets)
