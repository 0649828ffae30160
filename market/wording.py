"""Counts and lists of names in running text."""

from collections.abc import Sequence

SHOWN = 10


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def some(items: Sequence[object], count: int | None = None) -> str:
    """The first few of `count` items."""
    left_out = (len(items) if count is None else count) - SHOWN
    return ", ".join(map(str, items[:SHOWN])) + (f" and {left_out:,} more" if left_out > 0 else "")
