"""A matching as people and other libraries hold it."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from matchproof.market.errors import InputError, located
from matchproof.market.formats.schemas import kind_of
from matchproof.market.model import NOBODY, Market, Matching
from matchproof.market.names import Side
from matchproof.reading.sections import Section

# algmatch returns both sides' views, and puts a letter in front of each id.
_ALGMATCH_VIEWS = {"man_sided": ("woman_sided", "mw"), "resident_sided": ("hospital_sided", "rh")}


def read_matching(section: Section, market: Market) -> Matching:
    partners = read_partners(section, market)
    try:
        return market.as_matching(partners)
    except InputError as error:  # The partners are valid by now, so a receiver is over-full.
        advice = "; if receivers have several seats, give them with --capacities" if market.one_to_one else ""
        raise InputError(f"{section.origin}: {error}{advice}") from None


def read_partners(section: Section, market: Market) -> Matching:
    """Accepts proposer to receiver, receiver to list of proposers, pairs, or an array of numbers."""
    data, letters = section.data, "  "
    if isinstance(data, np.ndarray) or (isinstance(data, list) and data and all(type(x) is int for x in data)):
        with located(section.origin):
            return market.as_partners(data)
    for view, (other_view, prefixes) in _ALGMATCH_VIEWS.items():
        # With any other key beside the views, the pairs stated there would be lost.
        if isinstance(data, Mapping) and isinstance(data.get(view), Mapping) and set(data) <= {view, other_view}:
            data, letters = data[view], prefixes
    if letters == "  " and (exact := _all_at_once(data, market)) is not None:
        return exact
    partners = [NOBODY] * len(market.proposers)
    seen = set()
    for key, proposer, receiver in _pairs(data, section.origin):
        try:
            number = _number(market.proposers, proposer, letters[0])
            if number in seen:
                raise InputError(f"{market.proposers[number]!r} is matched twice")
            seen.add(number)
            if receiver is not None and not (isinstance(receiver, str) and not receiver):
                partners[number] = _number(market.receivers, receiver, letters[1])
        except InputError as error:
            raise InputError(f"{section.place_of(key)}: {error}") from None
    with located(section.origin):
        return market.as_partners(np.array(partners, np.int64))


def _all_at_once(data: Any, market: Market) -> Matching | None:
    """The partners, if a dict maps each proposer's exact name to a receiver's or to None."""
    if type(data) is not dict or not set(map(type, data.values())) <= {str, type(None)}:
        return None
    proposers = market.proposers.exact_numbers(data)
    receivers = market.receivers.exact_numbers(name for name in data.values() if name is not None)
    if proposers is None or receivers is None:
        return None
    partners = np.full(len(market.proposers), NOBODY)
    partners[np.array(proposers, np.intp)[np.array([name is not None for name in data.values()], bool)]] = receivers
    return market.as_partners(partners)


def _pairs(data: Any, origin: str) -> Iterator[tuple[Any, Any, Any]]:
    if isinstance(data, Mapping):
        # By key, because the `matching` library's results keep their contents apart from the dict they extend.
        for key in data.keys():  # noqa: SIM118
            if isinstance(value := data[key], list | tuple | set):
                yield from ((key, proposer, key) for proposer in value)
            else:
                yield key, key, value
    elif isinstance(data, list | tuple) and all(isinstance(pair, list | tuple) and len(pair) == 2 for pair in data):
        yield from ((str(proposer), proposer, receiver) for proposer, receiver in data)
    else:
        raise InputError(f"{origin}: a matching maps each proposer to a receiver; this is {kind_of(data)}")


def _number(side: Side, value: Any, letter: str) -> int:
    name = getattr(value, "name", value)  # The `matching` library's players.
    if letter != " " and isinstance(name, str) and name[1:] in side:
        name = name.removeprefix(letter)
    return side.number(name)
