"""The keys of a certificate of kind "matching". docs/trust.md specifies them."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

import numpy as np

from matchproof.market.claims import MatchingClaim, Witness
from matchproof.market.errors import located
from matchproof.market.formats import markets
from matchproof.market.formats.json_writing import NamedLists
from matchproof.market.lists import Lists
from matchproof.market.model import Market
from matchproof.market.names import Side
from matchproof.market.tiers import Lottery, TiedLists, flattened
from matchproof.market.ties import TiedMarket


def matching_claim_document(claim: MatchingClaim) -> dict[str, Any]:
    market, tied = claim.market, claim.tied
    document = {
        "claims": dict(claim.claims),
        "proposers": _by_name(tied.his, market.proposers, market.receivers),
        "receivers": _by_name(tied.hers, market.receivers, market.proposers),
        **markets.all_but_the_lists(market),
        "matching": markets.matching_document(market, tied.partners),
    }
    if claim.strict:
        document["strict"] = _witness_document(claim.strict, market)
    if tied.lottery:
        document["lottery"] = _lottery_document(tied.lottery, tied.receiver_lists, market)
    return document | {"witnesses": {key: _witness_document(each, market) for key, each in claim.witnesses.items()}}


def _by_name(given: TiedLists, owners: Side, others: Side) -> NamedLists | dict[str, Any]:
    if not given.has_ties:
        return NamedLists(given.lists, owners, others)
    return dict(zip(map(str, owners.names), given.named(list(map(str, others.names))), strict=True))


def _lottery_document(lottery: Lottery, answers: Lists, market: Market) -> dict[str, Any]:
    ms, ws = (list(map(str, side.names)) for side in (market.proposers, market.receivers))
    texts, found = list(map(lottery.text, range(len(lottery.numbers)))), dict[str, Any]()
    entries = np.flatnonzero(lottery.places < len(texts))
    entries = entries[np.unique(answers.items[entries], return_index=True)[1]] if lottery.shared else entries
    columns = (answers.items[entries], answers.owners()[entries], lottery.places[entries])
    for m, w, place in zip(*(column.tolist() for column in columns), strict=True):
        if lottery.shared:
            found[ms[m]] = texts[place]
        else:
            found.setdefault(ms[m], {})[ws[w]] = texts[place]
    return found


def _witness_document(witness: Witness, market: Market) -> dict[str, Any]:
    ms, ws = market.proposers, market.receivers

    def named(side: Side, numbers: list[int] | None) -> list[str] | None:
        return None if numbers is None else list(map(str, side.named(numbers)))

    parts = {
        "proposers": markets.rows_by_name(witness.proposers, ms, ws) or None,
        "receivers": markets.rows_by_name(witness.receivers, ws, ms) or None,
        "group": named(ws, witness.group),
        "order": named(ms, witness.order),
        "cycle": named(ms, witness.cycle),
        "search": witness.search or None,
        "matching": None if witness.matching is None else markets.matching_document(market, witness.matching),
    }
    return {key: part for key, part in parts.items() if part is not None}


def read_matching_claim(document: Mapping[str, Any], origin: str) -> MatchingClaim:
    flat, tied = dict(document), {}
    for side in ("proposers", "receivers"):
        rows, tied[side] = flattened(document[side].values())
        flat[side] = dict(zip(document[side], rows, strict=True))
    market = markets.unmatched_market_in(flat, origin)
    with located(origin):
        answers = market.true_lists("a certificate")
        his, hers = TiedLists.of(market.proposer_lists, tied["proposers"]), TiedLists.of(answers, tied["receivers"])
        partners, witnesses = markets.partners_in(document, "matching", market), {}
        with located("'lottery'"):
            lottery = _lottery(document["lottery"], market, answers) if "lottery" in document else None
        with located("'strict'"):
            strict = _witness(document["strict"], market) if "strict" in document else None
        for key, given in document.get("witnesses", {}).items():
            with located(f"'witnesses' > {key!r}"):
                witnesses[key] = _witness(given, market)
    stated = TiedMarket(market, his.tiers, hers.tiers, partners, lottery)
    return MatchingClaim(stated, document["claims"], witnesses, strict)


def _lottery(given: Mapping[str, Any], market: Market, answers: Lists) -> Lottery:
    numbers: list[Decimal | None] = [None] * len(market.proposers)
    own: dict[tuple[int, int], int] = {}
    for m, value in zip(market.proposers.numbers(given), given.values(), strict=True):
        if isinstance(value, str):
            numbers[m] = Decimal(value)
            continue
        for w, text in zip(market.receivers.numbers(value), value.values(), strict=True):
            own[m, w] = len(numbers)
            numbers.append(Decimal(text))
    codes = answers.items
    if own:
        pairs = zip(answers.items.tolist(), answers.owners().tolist(), strict=True)
        codes = np.array([own.get(pair, pair[0]) for pair in pairs], np.int64)
    return Lottery.of(numbers, codes, not own)


def _witness(given: Mapping[str, Any], market: Market) -> Witness:
    ms, ws = market.proposers, market.receivers
    return Witness(
        markets.rows_in(given, "proposers", ms, ws) if "proposers" in given else {},
        markets.rows_in(given, "receivers", ws, ms) if "receivers" in given else {},
        ws.numbers(given["group"]) if "group" in given else None,
        ms.numbers(given["order"]) if "order" in given else None,
        ms.numbers(given["cycle"]) if "cycle" in given else None,
        "search" in given,
        markets.partners_in(given, "matching", market) if "matching" in given else None,
    )
