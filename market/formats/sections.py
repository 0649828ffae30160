"""A market between its files and its model: plain data, with the place each part came from."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from matchproof.market.errors import InputError
from matchproof.market.formats.vocabulary import SECTION_KEYS
from matchproof.market.names import suggestion


@dataclass
class Section:
    """The proposers, receivers, capacities or matching as given. A nested list of names is a tie."""

    data: Any
    origin: str
    places: dict[Any, str] = field(default_factory=dict)

    def place_of(self, name: object) -> str:
        return self.places.get(name) or f"{self.origin}, at {name!r}"

    def put(self, name: str, value: object, place: str) -> None:
        if name in self.data:
            raise InputError(f"{place}: {name!r} already has a row ({self.places[name]})")
        self.data[name], self.places[name] = value, place


Sections = dict[str, Section]


def sections_of(document: object, origin: str | None) -> Sections:
    """Split a document in the JSON form, under any of the sides' usual names."""
    prefix = f"{origin}: " if origin else ""
    if not isinstance(document, Mapping):
        raise InputError(f"{prefix}a market is an object with a 'proposers' key, not {kind_of(document)}")
    if str(document.get("format")).startswith("matchproof-"):
        raise InputError(f"{prefix}this is a {document['format']} file, not a market; see verify and replay")
    keys = {**SECTION_KEYS, "tie_breaking": "tie_breaking"}
    sections: Sections = {}
    for key, data in document.items():
        if key not in keys:
            hint = suggestion(key, keys) or "; the keys are proposers, receivers, capacities and matching"
            raise InputError(f"{prefix}unknown top-level key {key!r}{hint}")
        if keys[key] in sections:
            raise InputError(f"{prefix}{key!r} gives the {keys[key]} a second time")
        if data is not None:
            sections[keys[key]] = Section(data, f"{origin}, in {key!r}" if origin else str(key))
    if "proposers" not in sections:
        raise InputError(f"{prefix}the key 'proposers' is missing")
    return sections


def kind_of(value: object) -> str:
    kinds = {dict: "an object", list: "a list", str: "text", bool: "true or false", type(None): "null"}
    return kinds.get(type(value), "a number" if isinstance(value, int | float) else f"a {type(value).__name__}")
