"""The keys of a certificate of kind "manipulation", beyond its market. docs/trust.md specifies them."""

from collections.abc import Mapping
from typing import Any

from matchproof.market.claims import LEAST, Lying, ManipulationClaim, Obstacle, PricedSets, Reports
from matchproof.market.errors import InputError, located
from matchproof.market.formats.documents import count_at, flag_at, receivers_lists, require_keys
from matchproof.market.formats.preferences import entries_of
from matchproof.market.model import Market, Matching

_QUESTION = ("least", "reorder_only", "possible")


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
        "lists": {
            names([w])[0]: list(map(str, market.proposers.named(row.tolist()))) for w, row in answer.lists.items()
        },
        "sets": [{"price": p, "receivers": names(own), "within": None if up < 0 else up} for p, own, up in sets],
    }


def read_manipulation(document: Mapping[str, Any], market: Market, target: Matching) -> ManipulationClaim:
    market.true_lists("a certificate of manipulation")
    if possible := flag_at(document, "possible"):
        require_keys(document, (*_QUESTION, "liars", "dropped", "unique", "lists", "sets"), ("coalition",))
    else:
        require_keys(document, (*_QUESTION, "stuck"), ("coalition", "blocking_pair"))
    if document["least"] not in LEAST:
        raise InputError("'least' must be 'liars' or 'dropped'")
    coalition = None if document.get("coalition") is None else tuple(_receivers(document, "coalition", market))
    lying = Lying(coalition, document["least"], flag_at(document, "reorder_only"))
    return ManipulationClaim(market, target, lying, (_reports if possible else _obstacle)(document, market))


def _receivers(document: Mapping[str, Any], key: str, market: Market) -> list[int]:
    with located(repr(key)):
        numbers = market.receivers.numbers(entries_of(document[key]))
        if len(set(numbers)) < len(numbers):
            raise InputError("a receiver is named twice")
    return numbers


def _obstacle(document: Mapping[str, Any], market: Market) -> Obstacle:
    pair = None
    if (given := document.get("blocking_pair")) is not None:
        with located("'blocking_pair'"):
            if len(entries_of(given)) != 2:
                raise InputError("give a proposer and a receiver")
            pair = (market.proposers.number(given[0]), market.receivers.number(given[1]))
    return Obstacle(_receivers(document, "stuck", market), pair)


def _reports(document: Mapping[str, Any], market: Market) -> Reports:
    rows = receivers_lists(document["lists"], market, "'lists'")
    lists = {w: rows.items[rows.starts[w] : rows.starts[w + 1]] for w in market.receivers.numbers(document["lists"])}
    sets = PricedSets([], [], [])
    with located("'sets'"):
        for entry in entries_of(document["sets"]):
            if not isinstance(entry, Mapping):
                raise InputError("each is an object with 'price', 'receivers' and 'within'")
            require_keys(entry, ("price", "receivers"), ("within",))
            sets.prices.append(count_at(entry, "price"))
            sets.members.append(_receivers(entry, "receivers", market))
            sets.parents.append(-1 if entry.get("within") is None else count_at(entry, "within"))
            if entry.get("within") is not None and sets.parents[-1] < 0:
                raise InputError("'within' is a set's number from 0, or null")
    liars = _receivers(document, "liars", market)
    return Reports(lists, liars, count_at(document, "dropped"), flag_at(document, "unique"), sets)
