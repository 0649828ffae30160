"""A market in the JSON form, in which every name is text. What is read here has already passed its schema."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from matchproof.market import limits
from matchproof.market.errors import located
from matchproof.market.formats.json_writing import NamedLists, plain
from matchproof.market.lists import Ints, Lists
from matchproof.market.model import NOBODY, Market, Matching, Priorities, TieBreaking
from matchproof.market.names import Side


def market_in(document: Mapping[str, Any], source: str) -> Market:
    """The market with its matching. Every name must be declared, to the letter."""
    market = unmatched_market_in(document, source)
    with located(source):
        return market.with_matching(matching_in(document, "matching", market))


def unmatched_market_in(document: Mapping[str, Any], source: str) -> Market:
    with located(source):
        proposers, receivers = Side("proposer", document["proposers"]), Side("receiver", document["receivers"])
        choices = lists_in(document, "proposers", proposers, receivers)
        listed = isinstance(document["receivers"], Mapping)
        answers = lists_in(document, "receivers", receivers, proposers) if listed else None
        capacities, seats = np.ones(len(receivers), np.int64), document.get("capacities", {})
        with located("'capacities'"):
            capacities[receivers.numbers(seats)] = list(seats.values())
        ties = TieBreaking(**document["tie_breaking"]) if "tie_breaking" in document else None
        priorities = Priorities(**document["priorities"]) if "priorities" in document else None
        return Market(proposers, receivers, choices, answers, capacities, None, ties, source, priorities)


def lists_in(document: Mapping[str, Any], key: str, owners: Side, others: Side) -> Lists:
    """Lists by owner, in any order. One who is left out has an empty list."""
    rows: list[Sequence[str]] = [()] * len(owners)
    with located(repr(key)):
        for number, row in zip(owners.numbers(document[key]), document[key].values(), strict=True):
            rows[number] = row
    if (lists := others.exact_lists(rows)) is not None:
        return lists
    numbered = []
    for owner, row in zip(owners.names, rows, strict=True):
        with located(f"{key!r} > {owner!r}"):
            numbered.append(others.numbers(row))
    return Lists.of(numbered)


def matching_in(document: Mapping[str, Any], key: str, market: Market) -> Matching:
    partners = partners_in(document, key, market)
    with located(repr(key)):
        return market.as_matching(partners)


def partners_in(document: Mapping[str, Any], key: str, market: Market) -> Ints:
    """Each key is a proposer, and each value a receiver or null. One who is left out is unmatched."""
    partners, pairs = np.full(len(market.proposers), NOBODY), document[key]
    with located(repr(key)):
        receivers = [NOBODY if name is None else market.receivers.number(name) for name in pairs.values()]
        partners[market.proposers.numbers(pairs)] = receivers
    return market.as_partners(partners)


def require_writable_size(market: Market) -> None:
    entries = sum(len(lists.items) for lists in (market.proposer_lists, market.receiver_lists) if lists is not None)
    limits.require_within(entries, limits.WRITTEN_ENTRIES, "list entries to write")


def rows_in(document: Mapping[str, Any], key: str, owners: Side, others: Side) -> dict[int, Ints]:
    """The lists of only those owners who are there."""
    rows = lists_in(document, key, owners, others)
    return {owner: rows.items[rows.starts[owner] : rows.starts[owner + 1]] for owner in owners.numbers(document[key])}


def rows_by_name(rows: Mapping[int, Ints], owners: Side, others: Side) -> dict[str, list[str]]:
    names = np.array([str(name) for name in others.names], dtype=object)
    return {str(owners[owner]): names[row].tolist() for owner, row in rows.items()}


def matching_document(market: Market, matching: Matching) -> dict[str, str | None]:
    partners = np.array([*map(str, market.receivers.names), None], dtype=object)[matching].tolist()
    return dict(zip(map(str, market.proposers.names), partners, strict=True))


def market_document(market: Market) -> dict[str, Any]:
    """The JSON form, in which every name is text."""
    return plain(market_outline(market))


def market_outline(market: Market) -> dict[str, Any]:
    """The same for writing, with its lists not spelled out."""
    proposers, receivers, answers = market.proposers, market.receivers, market.receiver_lists
    return {
        "proposers": NamedLists(market.proposer_lists, proposers, receivers),
        "receivers": list(map(str, receivers.names)) if answers is None else NamedLists(answers, receivers, proposers),
        **all_but_the_lists(market),
    }


def all_but_the_lists(market: Market) -> dict[str, Any]:
    document: dict[str, Any] = {}
    if not market.one_to_one:
        document["capacities"] = dict(zip(map(str, market.receivers.names), market.capacities.tolist(), strict=True))
    if market.matching is not None:
        document["matching"] = matching_document(market, market.matching)
    if market.tie_breaking:
        document["tie_breaking"] = {"rule": market.tie_breaking.rule, "seed": market.tie_breaking.seed}
    if market.priorities:
        document["priorities"] = asdict(market.priorities)
    return document
