"""Trying the other answers to each doubt, so that what they lead to is told in the same round."""

import warnings
from collections.abc import Callable
from dataclasses import replace

from matchproof.market.errors import InputWarning
from matchproof.reading.doubts import Doubt, Sequel

# Each trial reads all the tables again. These keep the trials of one question to a few seconds.
_MOST_TRIALS, _MOST_CELLS = 24, 1_000_000


def with_sequels(
    doubts: list[Doubt], codes: tuple[str, ...], attempt: Callable[[tuple[str, ...]], Sequel], cells: int
) -> list[Doubt]:
    """`codes` accept the likeliest reading. Every second answer is tried before any third."""
    others = [(place, doubt.codes[0], code) for doubt in doubts for place, code in enumerate(doubt.codes)]
    others = sorted((other for other in others if other[0]), key=lambda other: other[0])
    sequels = {}
    for _, usual, other in others[: min(_MOST_TRIALS, _MOST_CELLS // max(cells, 1))]:
        with warnings.catch_warnings(action="ignore", category=InputWarning):
            sequels[other] = attempt(tuple(other if code == usual else code for code in codes))
    return [replace(doubt, sequels=sequels) for doubt in doubts]
