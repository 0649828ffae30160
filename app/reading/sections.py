"""A market between its files and its model: plain data, with the place each part came from."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import Any

import numpy as np

from matchproof.market.errors import InputError
from matchproof.market.formats.schemas import kind_of
from matchproof.market.lists import Lists
from matchproof.market.names import suggestion
from matchproof.reading.vocabulary import SECTION_KEYS, noun_in


@dataclass
class Section:
    """The proposers, receivers, capacities or matching as given. A nested list of names is a tie."""

    data: Any
    origin: str
    places: dict[Any, str] = field(default_factory=dict)
    declares: bool = False  # of capacities: that there are no other receivers
    noun: str | None = None  # what its file calls one of those who have the lists

    def place_of(self, name: object) -> str:
        return self.places.get(name) or f"{self.origin}, at {name!r}"

    def put(self, name: str, value: object, place: str) -> None:
        if name in self.data:
            raise InputError(f"{place}: {name!r} already has a row ({self.places[name]})")
        self.data[name], self.places[name] = value, place


class WholeDecimal(str):
    """YAML's unquoted `2.0`: as typed where a name is expected, and 2 where a number is."""


class CodedLists(Mapping[str, list[str]]):
    """Lists by owner whose entries are indices into `words`, so that each distinct name is looked up once."""

    def __init__(self, owners: Iterable[str], lists: Lists, words: Sequence[str]) -> None:
        self._numbers, self.lists, self.words = dict(zip(owners, count())), lists, words

    def __getitem__(self, owner: str) -> list[str]:
        return [self.words[code] for code in self.lists[self._numbers[owner]]]

    def __iter__(self) -> Iterator[str]:
        return iter(self._numbers)

    def __len__(self) -> int:
        return len(self._numbers)

    def codes(self) -> list[int]:
        """Those that stand in some list."""
        found: list[int] = np.flatnonzero(np.bincount(self.lists.items)).tolist()
        return found


Sections = dict[str, Section]


def sections_of(document: object, origin: str | None) -> Sections:
    """Split a document in the JSON form, under any of the sides' usual names."""
    prefix = f"{origin}: " if origin else ""
    if not isinstance(document, Mapping):
        raise InputError(f"{prefix}a market is an object with a 'proposers' key, not {kind_of(document)}")
    if str(document.get("format")).startswith("matchproof-"):
        raise InputError(f"{prefix}this is a {document['format']} file, not a market; see verify and replay")
    keys = {**SECTION_KEYS, "tie_breaking": "tie_breaking", "priorities": "priorities"}
    sections: Sections = {}
    for key, data in document.items():
        if key not in keys:
            hint = suggestion(key, keys) or "; the keys are proposers, receivers, capacities and matching"
            raise InputError(f"{prefix}unknown top-level key {key!r}{hint}")
        if keys[key] in sections:
            raise InputError(f"{prefix}{key!r} gives the {keys[key]} a second time")
        if data is not None:
            sections[keys[key]] = Section(data, f"{origin}, in {key!r}" if origin else str(key), noun=noun_in(key))
    if "proposers" not in sections:
        raise InputError(f"{prefix}the key 'proposers' is missing")
    return sections
