"""Counts, nouns and lists of names in running text, for errors as much as for answers."""

from collections.abc import Sequence

SHOWN = 10


class Noun(str):
    """What one member of a side is called.

    >>> Noun("applicant").a, Noun("woman").many
    ('an applicant', 'women')
    """

    @property
    def many(self) -> str:
        return f"{self[:-2]}en" if self.endswith("man") else f"{self}s"

    @property
    def a(self) -> str:
        return f"{'an' if self[0] in 'aeio' else 'a'} {self}"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun if number == 1 else Noun(noun).many}"


def some(items: Sequence[object], count: int | None = None) -> str:
    """The first few of `count` items."""
    left_out = (len(items) if count is None else count) - SHOWN
    return ", ".join(map(str, items[:SHOWN])) + (f" and {left_out:,} more" if left_out > 0 else "")
