"""JSON, written a participant to a line."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from matchproof.market.lists import Lists
from matchproof.market.names import Side

_NEXT = ",\n  "


@dataclass(frozen=True, eq=False)
class NamedLists:
    """An object of lists by name in a document. Writing it from the arrays is many times quicker than building it."""

    lists: Lists
    owners: Side
    others: Side

    def plain(self) -> dict[str, list[str]]:
        entries = np.array(list(map(str, self.others.names)), dtype=object)[self.lists.items].tolist()
        rows = (entries[start:stop] for start, stop in pairwise(self.lists.starts.tolist()))
        return dict(zip(map(str, self.owners.names), rows, strict=True))

    def pieces(self, ascii_only: bool) -> Iterator[str]:
        """Each name is padded with null bytes, which JSON never holds, so that NumPy can lay them all out."""
        words = _encoded(self.others, ", {}", ascii_only) + _encoded(self.owners, "]" + _NEXT + "{}: [", ascii_only)
        if not len(self.lists.items) or max(map(len, words)) * len(words) > 8 * sum(map(len, words)):
            yield from _object_pieces(self.plain(), ascii_only)
            return
        words[len(self.others)] = b"{" + words[len(self.others)][2:]
        table = np.array(words)
        for first, block in self.lists.blocks():
            openings = len(self.others) + first + np.arange(len(block))
            laid = table[np.insert(block.items, block.starts[:-1], openings)]
            firsts = (block.starts[:-1] + np.arange(len(block)) + 1)[block.lengths() > 0]
            laid.view(np.uint8).reshape(len(laid), -1)[firsts, :2] = 0  # No comma stands before a list's first name.
            yield laid.tobytes().translate(None, b"\0").decode(errors="surrogatepass")
        yield "]\n }"


def _encoded(side: Side, form: str, ascii_only: bool) -> list[bytes]:
    before, after = form.split("{}")
    text = json.dumps(list(map(str, side.names)), ensure_ascii=ascii_only, separators=(f"{after}\0{before}", ""))
    return f"{before}{text[1:-1]}{after}".encode(errors="surrogatepass").split(b"\0") if len(side) else []


def plain(document: Mapping[str, Any]) -> dict[str, Any]:
    return {key: part.plain() if isinstance(part, NamedLists) else part for key, part in document.items()}


def json_pieces(document: Mapping[str, Any], ascii_only: bool = False) -> Iterator[str]:
    """The text of `document` in pieces, with each entry of an inner object on a line of its own."""
    encode = json.JSONEncoder(ensure_ascii=ascii_only).encode
    yield "{"
    for index, (key, value) in enumerate(document.items()):
        yield f"{',' if index else ''}\n {encode(key)}: "
        if isinstance(value, NamedLists):
            yield from value.pieces(ascii_only)
        else:
            yield from _object_pieces(value, ascii_only) if isinstance(value, Mapping) else [encode(value)]
    yield "\n}\n"


def _object_pieces(value: Mapping[Any, Any], ascii_only: bool) -> Iterator[str]:
    if type(value) is dict and set(map(type, value.values())) <= {str, int, type(None)}:
        inside = json.dumps(value, ensure_ascii=ascii_only, separators=(_NEXT, ": "))[1:-1]
        yield f"{{\n  {inside}\n }}" if value else "{}"
        return
    encode = json.JSONEncoder(ensure_ascii=ascii_only).encode
    for place, (name, entry) in enumerate(value.items()):
        yield f"{',' if place else '{'}\n  {encode(str(name))}: {encode(entry)}"
    yield "\n }" if value else "{}"
