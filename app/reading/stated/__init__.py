"""A reading, and the market that it gives. Nothing here guesses.

A reading is the plain data of a TOML file, specified in docs/formats.md. Each of its parts is a *block*, which names a
file and says how to unpivot it.
"""

from typing import Any

Reading = dict[str, Any]
Block = dict[str, Any]


def blocks_of(reading: Reading, part: str) -> list[Block]:
    """A part may be put together from several."""
    found = reading.get(part, [])
    return found if isinstance(found, list) else [found]


def is_stated(block: Block) -> bool:
    """Whether it says how to read a table, and does not only name a file."""
    return not block.keys().isdisjoint(("who", "whom", "row"))


def columns_in(key: Block) -> list[Any]:
    """Those that hold the numbers of a key which looks in a table."""
    return key.get("across") or [key["column"]]


def in_one_table(one: Block, other: Block) -> bool:
    return all(one.get(key) == other.get(key) for key in ("file", "sheet", "within", "piece", "align_ends"))
