"""YAML with every scalar kept as typed, so that `No` and `007` stay names."""

import re
from collections.abc import Iterator
from typing import Any

import yaml

from matchproof.market import limits
from matchproof.market.errors import InputError, TooLargeError
from matchproof.reading.sections import WholeDecimal

_WHOLE_NUMBER = re.compile(r"0|-?[1-9][0-9]{0,17}")
_WHOLE_DECIMAL = re.compile(r"(0|[1-9][0-9]{0,17})\.0*")
_NULLS = ("", "~", "null", "Null", "NULL")


def parse_yaml(text: str, origin: object) -> Any:
    try:
        events = yaml.parse(text, Loader=getattr(yaml, "CSafeLoader", yaml.SafeLoader))
        reader = _Reader(events, origin)
        documents = [reader.value(next(events), 0) for event in events if isinstance(event, yaml.DocumentStartEvent)]
    except yaml.MarkedYAMLError as error:
        place = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError(f"{origin}{place}: not YAML: {error.problem}") from None
    except yaml.YAMLError as error:
        raise InputError(f"{origin}: not YAML: {str(error).splitlines()[0]}") from None
    documents = [document for document in documents if document != ""]
    if len(documents) != 1:
        raise InputError(f"{origin}: holds {len(documents)} YAML documents, where one is needed")
    return documents[0]


def _unquoted(text: str) -> int | str:
    if _WHOLE_NUMBER.fullmatch(text):
        return int(text)
    return WholeDecimal(text) if _WHOLE_DECIMAL.fullmatch(text) else text


class _Reader:
    def __init__(self, events: Iterator[Any], origin: object) -> None:
        self._events, self._origin = events, origin
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._size = 0  # with aliases expanded, which is what later steps pay for

    def value(self, event: Any, depth: int) -> Any:
        if depth > limits.NESTING:
            raise TooLargeError(f"{self._place(event)}: nested deeper than the limit of {limits.NESTING}")
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise InputError(f"{self._place(event)}: the alias *{event.anchor} refers to nothing before it")
            value, size = self._anchors[event.anchor]
            self._size += size
            limits.require_within(self._size, limits.ENTRIES, f"entries in {self._place(event)}")
            return value
        before = self._size
        self._size += 1
        if isinstance(event, yaml.ScalarEvent):
            value = event.value if event.style else _unquoted(event.value)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = [self.value(item, depth + 1) for item in self._children()]
        else:
            value = self._mapping(depth)
        if event.anchor:
            self._anchors[event.anchor] = (value, self._size - before)
        return value

    def _mapping(self, depth: int) -> dict[str, Any]:
        result: dict[str, Any] = {}
        merged: set[str] = set()  # Keys brought in by `<<`, which the mapping's own may replace.
        for key_event in self._children():
            key = self.value(key_event, depth + 1)
            if isinstance(key, list | dict):
                raise InputError(f"{self._place(key_event)}: a key must be a name")
            if str(key) in result and str(key) not in merged:
                raise InputError(f"{self._place(key_event)}: the key {key!r} is given twice")
            event = next(self._events)
            value = self.value(event, depth + 1)
            others = value if isinstance(value, list) else [value]
            if key == "<<" and not key_event.style and others and all(isinstance(other, dict) for other in others):
                for other in others:
                    merged.update(new := {name: entry for name, entry in other.items() if name not in result})
                    result.update(new)
                continue
            merged.discard(str(key))
            nothing = isinstance(event, yaml.ScalarEvent) and not event.style and value in _NULLS
            result[str(key)] = None if nothing else value
        return result

    def _children(self) -> Iterator[Any]:
        while not isinstance(event := next(self._events), yaml.CollectionEndEvent):
            yield event

    def _place(self, event: Any) -> str:
        return f"{self._origin}, line {event.start_mark.line + 1}"
