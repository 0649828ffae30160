"""Strict reading of the JSON files that matchproof itself writes."""

from collections.abc import Mapping
from typing import Any

from matchproof.market.errors import InputError, located
from matchproof.market.formats.options import ReadOptions
from matchproof.market.formats.preferences import named_lists
from matchproof.market.formats.sections import Section, kind_of
from matchproof.market.lists import Lists
from matchproof.market.model import Market
from matchproof.market.names import suggestion


def require_format(document: Any, name: str, newest: int) -> None:
    if not isinstance(document, Mapping) or document.get("format") != name:
        raise InputError(f"this is not a {name} file: its 'format' key does not say so")
    if type(document.get("version")) is not int or not 1 <= document["version"] <= newest:
        raise InputError(
            f"'version' is {document.get('version')!r:.40}, and the newest that this release reads is {newest}"
        )


def require_keys(document: Mapping[str, Any], required: tuple[str, ...], optional: tuple[str, ...] = ()) -> None:
    for key in document:
        if key not in required + optional:
            raise InputError(f"unknown key {key!r}{suggestion(key, required + optional)}")
    for key in required:
        if document.get(key) is None:
            raise InputError(f"the key {key!r} is missing")


def count_at(document: Mapping[str, Any], key: str) -> int:
    if type(value := document[key]) is not int:
        raise InputError(f"{key!r} must be a whole number, not {value!r:.40}")
    return value


def receivers_lists(given: object, market: Market, origin: str) -> Lists:
    """Lists by receiver, in any order. One who is left out has an empty list."""
    with located(origin):
        if not isinstance(given, Mapping):
            raise InputError(f"each receiver's name must map to a list; this is {kind_of(given)}")
        rows: dict[object, object] = dict.fromkeys(market.receivers.names)
        rows.update((market.receivers[market.receivers.number(name)], row) for name, row in given.items())
    return named_lists(Section(rows, origin), market.proposers, ReadOptions())


def flag_at(document: Mapping[str, Any], key: str) -> bool:
    if not isinstance(value := document.get(key), bool):
        raise InputError(f"{key!r} must be true or false")
    return value
