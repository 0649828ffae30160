"""Holding a document to a JSON Schema of `market/`, so that a file's stated form and its reader cannot differ.

This covers the keywords that those schemas use, and refuses any other. The tests compare it with `jsonschema`, which
is too slow for a city's certificate. It is stricter in one way: 2.0 is not a whole number, since 2.0000000000000000001
is parsed as the same float.
"""

import json
import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from matchproof.market.errors import InputError
from matchproof.market.names import suggestion

_TYPES = {
    "object": "an object",
    "array": "a list",
    "string": "text",
    "integer": "a whole number",
    "boolean": "true or false",
    "null": "null",
}
_TYPE_OF = {dict: "object", list: "array", str: "string", int: "integer", bool: "boolean", type(None): "null"}
_KEYWORDS = {
    *("$schema", "$defs", "title", "description", "$ref", "type", "const", "enum", "allOf", "if", "then", "else"),
    *("required", "propertyNames", "properties", "additionalProperties"),
    *("items", "minItems", "maxItems", "uniqueItems", "pattern", "minimum", "maximum"),
}

Schema = dict[str, Any]


class _FlawError(Exception):
    """What is wrong, and the keys that lead there, innermost first."""

    def __init__(self, cause: str) -> None:
        self.cause, self.keys = cause, list[str | int]()


def require_form(document: object, reference: str, origin: object) -> None:
    """Refuse a document that does not fit `reference`: a schema's path from `market/`, and perhaps a part of it."""
    try:
        _Check().value(document, _schema(reference))
    except _FlawError as flaw:
        place = " > ".join(f"item {key + 1}" if isinstance(key, int) else f"{key!r:.80}" for key in flaw.keys[::-1])
        raise InputError(f"{origin}{', at ' * bool(place)}{place}: {flaw.cause}") from None


def kind_of(value: object) -> str:
    """What the value is, in a message's words."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return "a number"
    return _TYPES.get("string" if isinstance(value, str) else _type_of(value), f"a {type(value).__name__}")


def _type_of(value: object) -> str:
    return _TYPE_OF.get(type(value)) or ("object" if isinstance(value, Mapping) else "")


@cache
def _schema(reference: str) -> Schema:
    name, pointer = re.split("#(?=/.defs/[^/]*$)|$", reference, maxsplit=1)
    schema: Schema = json.loads((Path(__file__).parents[1] / name).read_text("utf-8"))
    for key in pointer.split("/")[1:]:
        schema = schema[key]
    return _linked(schema, name)


def _linked(schema: Schema, name: str) -> Schema:
    """The schema with its shorthands spelled out, and its references naming their file."""
    if unknown := schema.keys() - _KEYWORDS:
        raise NotImplementedError(f"{name} uses {min(unknown)}, which would not be enforced")
    linked = {**schema, "alone": True} if schema.keys() == {"$ref"} else dict(schema)
    for key in schema.keys() & {"if", "then", "else", "propertyNames", "additionalProperties", "items"}:
        linked[key] = schema[key] and _linked(schema[key], name)
    linked["properties"] = {key: _linked(part, name) for key, part in schema.get("properties", {}).items()}
    linked["allOf"] = [_linked(part, name) for part in schema.get("allOf", ())]
    if schema.get("$ref", "").startswith("#"):
        linked["$ref"] = name + schema["$ref"]
    if isinstance(schema.get("type"), str):
        linked["type"] = [schema["type"]]
    if "const" in schema:
        linked["enum"] = [schema["const"]]
    return linked


class _Check:
    def __init__(self) -> None:
        # The texts that have passed each schema of items. A name stands in many lists, and is looked at once.
        self._passed: defaultdict[int, set[str]] = defaultdict(set)

    def value(self, value: Any, schema: Schema) -> None:
        if "$ref" in schema:
            self.value(value, _schema(schema["$ref"]))
            if "alone" in schema:
                return
        found = _type_of(value)
        if found not in schema.get("type", (found,)):
            shown = str(value) if isinstance(value, float) else kind_of(value)
            raise _FlawError(f"{' or '.join(_TYPES[name] for name in schema['type'])} is needed, not {shown:.40}")
        if "enum" in schema and not any(found == _type_of(known) and value == known for known in schema["enum"]):
            shown = kind_of(value) if found in ("object", "array", "") else f"{json.dumps(value):.40}"
            raise _FlawError(f"{' or '.join(map(json.dumps, schema['enum']))} is needed, not {shown}")
        if found == "object":
            self._object(value, schema)
        elif found == "array":
            self._array(value, schema)
        elif found == "string" and "pattern" in schema and not re.search(schema["pattern"], value):
            raise _FlawError(
                "a name is blank" if "title" not in schema else f"{schema['title']} is needed, not {value!r:.60}"
            )
        elif found == "integer" and not schema.get("minimum", value) <= value <= schema.get("maximum", value):
            bound = "minimum" if value < schema.get("minimum", value) else "maximum"
            raise _FlawError(f"the {bound} here is {schema[bound]:,}")
        for part in schema["allOf"]:
            self.value(value, part)
        if "if" in schema and (branch := schema.get("then" if self._fits(value, schema["if"]) else "else")):
            self.value(value, branch)

    def _fits(self, value: Any, schema: Schema) -> bool:
        try:
            self.value(value, schema)
        except _FlawError:
            return False
        return True

    def _within(self, key: str | int, value: Any, schema: Schema) -> None:
        try:
            self.value(value, schema)
        except _FlawError as flaw:
            flaw.keys.append(key)
            raise

    def _object(self, value: Mapping[Any, Any], schema: Schema) -> None:
        named, others, keys = schema["properties"], schema.get("additionalProperties"), schema.get("propertyNames")
        for key, part in value.items():
            if type(key) is not str:
                raise _FlawError(f"the key {key!r:.40} is not text")
            if (others is False and key not in named) or (keys and "enum" in keys and key not in keys["enum"]):
                raise _FlawError(f"unknown key {key!r:.80}{suggestion(key, keys['enum'] if keys else named)}")
            if keys:
                self._within(key, key, keys)
            if inner := named.get(key, others):
                self._within(key, part, inner)
        for key in schema.get("required", ()):
            if key not in value:
                raise _FlawError(f"the key {key!r} is missing")

    def _array(self, value: list[Any], schema: Schema) -> None:
        if not schema.get("minItems", 0) <= len(value) <= schema.get("maxItems", len(value)):
            if not value or schema.get("maxItems") == 0:
                raise _FlawError(f"this list must {'' if value else 'not '}be empty")
            raise _FlawError(f"this list cannot have a length of {len(value)}")
        try:
            distinct = set(value)
        except TypeError:  # It holds lists or objects, which no schema here asks to be unique.
            distinct = None
        if "items" in schema and (distinct is None or not distinct <= self._passed[id(schema["items"])]):
            passed = self._passed[id(schema["items"])]
            for place, item in enumerate(value):
                if type(item) is not str or item not in passed:
                    self._within(place, item, schema["items"])
            passed.update(item for item in value if type(item) is str)
        if schema.get("uniqueItems") and distinct is not None and len(distinct) < len(value):
            raise _FlawError(f"{Counter(value).most_common(1)[0][0]!r:.80} is in the list twice")
